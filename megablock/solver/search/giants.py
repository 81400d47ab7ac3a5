"""Decides whether to build the blocks that take far more ground than the others.

No single move can refill such a block's ground, or clear it, so annealing leaves it on the side
where it began. The price of its ground chooses that side, and close calls are tried both ways.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Ints, Solution
from megablock.solver.kernels.annealing import Guide
from megablock.solver.run import Run
from megablock.solver.search.cooling import Cooling
from megablock.solver.search.local import cooled, filled
from megablock.solver.search.threads import Mask

GIANT = 4  # times the ground of the median block
DOUBT = 0.3  # the share of its ground's price within which a giant's worth is a close call
MOVES_PER_BLOCK, MOST_MOVES = 600, 60_000  # on each side of a trial


def giants(arrays: Arrays) -> Mask:
    blocks = arrays.blocks
    ground = blocks["length"] * (blocks["finish"] - blocks["earliest"]).astype(np.int64)
    has_choice = (blocks["fixed"] == OUT) & ~blocks["required"]
    return np.asarray(has_choice & (ground >= GIANT * np.median(ground)))


def try_both_ways(
    run: Run, guide: Guide, cooling: Cooling, pool: Executor, may_spend: Callable[[int], bool]
) -> Ints:
    """The best plan, with each doubtful giant on its better side. `may_spend` allows the moves."""
    arrays, positions = run.encoding.arrays, run.best.positions
    for giant in _doubtful(arrays, guide, positions):
        near = _near(arrays, giant)
        moves = min(MOST_MOVES, MOVES_PER_BLOCK * int(near.sum()))
        if not may_spend(2 * moves):
            break
        search = partial(_rebuilt, run, guide, cooling, positions, giant, near, moves)
        sides = [pool.submit(search, with_it) for with_it in (False, True)]
        run.wait_for(sides, bool)
        positions, worth = max((side.result() for side in sides), key=lambda each: each.worth)
        run.offer(positions, worth)
    return positions


def _doubtful(arrays: Arrays, guide: Guide, positions: Ints) -> Iterator[int]:
    """Those whose side the prices doubt the most come first."""
    numbers = np.flatnonzero(giants(arrays))
    surplus = guide.surplus[numbers]
    against = np.where(positions[numbers] == OUT, surplus, -surplus)
    doubt = against + DOUBT * (arrays.blocks["worth"][numbers] - surplus)
    return (int(numbers[n]) for n in np.argsort(-doubt, kind="stable") if doubt[n] > 0)


def _near(arrays: Arrays, giant: int) -> Mask:
    blocks, own = arrays.blocks, arrays.blocks[giant]
    margin = np.median(blocks["finish"] - blocks["earliest"]) / 2
    meets = (blocks["earliest"] < own["finish"] + margin) & (
        blocks["finish"] > own["earliest"] - margin
    )
    return np.asarray(meets & (blocks["fixed"] == OUT))


def _rebuilt(
    run: Run,
    guide: Guide,
    cooling: Cooling,
    positions: Ints,
    giant: int,
    near: Mask,
    moves: int,
    with_it: bool,
) -> Solution:
    """Both sides begin from cleared ground, or the one that the plan is on would be ahead."""
    arrays, free = run.encoding.arrays, near.copy()
    cleared = near & ~arrays.blocks["required"]
    first = giants(arrays) & cleared & (positions != OUT)
    others = cleared & ~giants(arrays)
    first[giant], free[giant] = False, with_it
    urgent = np.argsort(-guide.urgency, kind="stable")
    order = np.array(
        [*[giant] * with_it, *urgent[first[urgent]], *urgent[others[urgent]]], np.int32
    )
    start = filled(arrays, guide, np.where(cleared, OUT, positions).astype(np.int32), order)
    return cooled(arrays, guide, cooling, start, free, moves, giant, lambda _share: run.over)
