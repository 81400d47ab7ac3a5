"""The best plan with one block, and the best without it."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from itertools import count

from megablock.model import Block, ConflictError, Key
from megablock.model.ruled_out import never_fits
from megablock.solver.encoding.arrays import OUT, Solution
from megablock.solver.trials.effort import Effort
from megablock.solver.trials.side import Best, Side

# Two searches run side by side in each of three rounds: their moves, and their heat.
FIRST, SECOND, CROSSING = (100_000, 0.7), (100_000, 0.5), (40_000, 0.2)


def with_and_without(
    side: Side, block: Block, around: Collection[Key], effort: Effort, times: float
) -> tuple[Best | ConflictError, Best]:
    """Only the blocks `around` it move. An error says that it cannot be built."""
    improver, each = side.improver, effort.part(1 / 6)
    start = improver.fitted(side.plan)
    if (number := improver.numbers.get(block.key)) is None:
        why = never_fits(side.problem, block) or ""
        return ConflictError(why, [block.label]), Best(improver.plan(start))
    forced, near = improver.forcing_in(number, effort.stop), improver.among(around)
    others = near.copy()
    others[number] = False
    kept, sent = (
        forced.solution(start.positions),
        improver.solution(start.without(number)),
    )
    if not forced.keeps_rules(kept):
        try:
            kept = _first_way_in(
                side, block, forced.improved(kept, near, 2_000, 0, 0, effort.part(0)), effort
            )
        except ConflictError as error:
            return error, Best(improver.plan(sent))

    seeds = count()

    def search(with_it: bool, start: Solution, how: tuple[int, float]) -> Callable[[], Solution]:
        own, free = (forced, near) if with_it else (improver, others)
        start = start if with_it else Solution(start.without(number), 0)
        return partial(own.improved, start, free, int(how[0] * times), how[1], next(seeds), each)

    both, was_in = effort.both, side.plan.by_key[block.key].in_house
    at_first = (kept if was_in else sent).worth
    kept, sent = both(search(True, kept, FIRST), search(False, sent, FIRST))
    # Where the plan could not be bettered on its own side, both searches go to the other.
    if (kept if was_in else sent).worth > at_first:
        kept, sent = both(search(True, kept, SECOND), search(False, sent, SECOND))
    elif was_in:
        sent = _best(*both(search(False, sent, SECOND), search(False, sent, FIRST)))
    else:
        kept = _best(*both(search(True, kept, SECOND), search(True, kept, FIRST)))
    crossed = both(search(True, sent, CROSSING), search(False, kept, CROSSING))
    kept = _best(kept, crossed[0])
    sent = _best(sent, crossed[1], improver.solution(kept.without(number)))
    return Best(improver.plan(kept)), Best(improver.plan(sent))


def _first_way_in(side: Side, block: Block, tried: Solution, effort: Effort) -> Solution:
    """Where a short search finds none, the exact model does, or proves that there is none."""
    number = side.improver.numbers[block.key]
    if tried.positions[number] != OUT and side.improver.keeps_rules(tried):
        return tried
    if effort.stop():
        raise ConflictError("", [block.label], proven=False)
    ruled = replace(side, problem=side.problem.with_block(replace(block, rule="in-house")))
    return side.improver.fitted(ruled.improver.plan(ruled.start(effort)))


def _best(*solutions: Solution) -> Solution:
    return max(solutions, key=lambda solution: solution.worth)
