"""Decides whether to build the blocks that take far more ground than the others.

No single move can refill such a block's ground, or clear it, so annealing leaves it on the side
where it began. The price of its ground chooses that side, and close calls are tried both ways.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from itertools import chain, combinations

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Longs, Solution
from megablock.solver.kernels.bench import Guide
from megablock.solver.run import Run
from megablock.solver.search.cooling import Cooling, sizes
from megablock.solver.search.local import cooled, filled
from megablock.solver.search.threads import Mask

GIANT = 4  # times the ground of the median block
DOUBT = 0.3  # the share of its ground's price within which a giant's worth is a close call
MOVES_PER_BLOCK, MOST_MOVES = 600, 60_000  # on each side of a trial
MOST_RUNS = MOST_CROSSED = 2


def giants(arrays: Arrays) -> Mask:
    blocks = arrays.blocks
    ground = sizes(blocks) * (blocks["finish"] - blocks["earliest"])
    has_choice = (blocks["fixed"] == OUT) & ~blocks["required"]
    return np.asarray(has_choice & (ground >= GIANT * np.median(ground)))


def try_both_ways(
    run: Run,
    guide: Guide,
    cooling: Cooling,
    typical: float,
    pool: Executor,
    may_spend: Callable[[int], bool],
) -> Longs:
    """The best plan, with each doubtful giant on its better side. `may_spend` allows the moves.

    Two that want the same days are also tried in each other's stead. Sides that end within
    a `typical` block's worth of each other are run again.
    """
    arrays, positions = run.encoding.arrays, run.best.positions
    doubtful = _doubtful(arrays, guide, positions)
    pairs = (list(pair) for pair in combinations(doubtful, 2) if _during(arrays, pair[0])[pair[1]])
    for crossing in chain(([giant] for giant in doubtful), pairs):
        is_in = positions != OUT
        if len(crossing) > 1 and is_in[crossing].sum() != 1:
            continue
        near = np.any([_near(arrays, giant) for giant in crossing], axis=0)
        moves = min(MOST_MOVES, MOVES_PER_BLOCK * int(near.sum()))
        crossed = is_in.copy()
        crossed[crossing] ^= True
        search = partial(_rebuilt, arrays, guide, cooling, positions, near, moves, crossing[0])
        bests: list[Solution] = []
        for seed in range(MOST_RUNS):
            if not may_spend(2 * moves):
                break
            sides = [
                pool.submit(search, wanted, seed, lambda _share: run.over)
                for wanted in (is_in, crossed)
            ]
            run.wait_for(sides, bool)
            found = [side.result() for side in sides]
            bests = list(map(_better, found, bests or found))
            if abs(bests[0].worth - bests[1].worth) > typical:
                break
        if not bests:
            break
        positions, worth = _better(*bests)
        run.offer(positions, worth)
    return positions


def with_giants_crossed(
    arrays: Arrays, guide: Guide, cooling: Cooling, best: Solution, stop: Callable[[], bool]
) -> Solution:
    """Near an earlier plan, which is its own control: only those on the wrong side are tried."""
    for giant in _doubtful(arrays, guide, best.positions, 0)[:MOST_CROSSED]:
        near, wanted = _near(arrays, giant), best.positions != OUT
        wanted[giant] ^= True
        moves = min(MOST_MOVES, MOVES_PER_BLOCK * int(near.sum()))
        search = partial(_rebuilt, arrays, guide, cooling, best.positions, near, moves, giant)
        best = _better(best, search(wanted, 0, lambda _share: stop()))
    return best


def _better(one: Solution, other: Solution) -> Solution:
    return other if other.worth > one.worth else one


def _doubtful(arrays: Arrays, guide: Guide, positions: Longs, share: float = DOUBT) -> list[int]:
    """Those whose side the prices doubt the most come first."""
    numbers = np.flatnonzero(giants(arrays))
    surplus = guide.surplus[numbers]
    against = np.where(positions[numbers] == OUT, surplus, -surplus)
    doubt = against + share * (arrays.blocks["worth"][numbers] - surplus)
    return [int(numbers[n]) for n in np.argsort(-doubt, kind="stable") if doubt[n] > 0]


def _during(arrays: Arrays, giant: int, margin: float = 0) -> Mask:
    blocks, own = arrays.blocks, arrays.blocks[giant]
    has_begun = blocks["earliest"] < own["finish"] + margin
    return np.asarray(has_begun & (blocks["finish"] > own["earliest"] - margin))


def _near(arrays: Arrays, giant: int) -> Mask:
    blocks = arrays.blocks
    margin = float(np.median(blocks["finish"] - blocks["earliest"])) / 2
    return np.asarray(_during(arrays, giant, margin) & (blocks["fixed"] == OUT))


def _rebuilt(
    arrays: Arrays,
    guide: Guide,
    cooling: Cooling,
    positions: Longs,
    near: Mask,
    moves: int,
    tried: int,
    wanted: Mask,
    seed: int,
    stop_after: Callable[[float], bool],
) -> Solution:
    """With the `wanted` giants, of which the one that is `tried` goes first.

    Both sides begin from cleared ground, or the one that the plan is on would be ahead.
    """
    is_giant = giants(arrays)
    free = near & (wanted | ~is_giant)
    turn = is_giant.astype(np.int32)
    turn[tried] += 1
    order = np.lexsort((-guide.urgency, -turn)).astype(np.int32)
    cleared = np.where(near & ~arrays.blocks["required"], OUT, positions)
    start = filled(arrays, guide, cleared, order[free[order]])
    return cooled(
        arrays,
        guide,
        cooling,
        start,
        free,
        moves,
        MOST_RUNS * tried + seed,
        stop_after,
    )
