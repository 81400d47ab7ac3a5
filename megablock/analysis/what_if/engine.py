"""The one engine behind what-ifs, break-evens and sweeps: a control beside every trial.

Two problems are searched alike from the planner's plan, and each side is offered the other's best.
Their difference is the effect. Searches count moves and have fixed seeds, so separate calls agree.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from statistics import median

from megablock.analysis.nearby import blocks_during, span
from megablock.model import Block, Key, Problem
from megablock.solver import Best, Effort, Side


def control_and_trial(
    control: Side, trial: Side, free: Collection[Key] | None, effort: Effort
) -> tuple[Best, Best]:
    """Neither ends below a plan of the other's that it could use, so the effect's sign is true."""
    first, again, last = effort.part(0.25), effort.part(0.2), effort.part(0.05)
    old, new = effort.both(lambda: control.best(free, first), lambda: trial.best(free, first))
    if control.is_ahead_of(old, free):  # so the trial is behind too, and the effect would be low
        for found in effort.both(*(partial(trial.best, free, again, seed) for seed in (1, 2))):
            new = trial.offered(new, found.plan)
    else:
        again.stop_after(2)
    old, new = effort.both(
        lambda: control.crossed(old, new, free, last),
        lambda: trial.crossed(new, old, free, last),
    )
    [old, new] = shared([control, trial], [old, new])
    return old, new


def shared(sides: Sequence[Side], found: Iterable[Best]) -> list[Best]:
    """Passes plans between neighbouring sides until none gains by it."""
    bests = list(found)
    pairs = [
        (n, n + step) for n in range(len(sides)) for step in (-1, 1) if 0 <= n + step < len(sides)
    ]
    while pairs:
        taker, giver = pairs.pop()
        if (better := sides[taker].offered(bests[taker], bests[giver].plan)) is not bests[taker]:
            bests[taker] = better
            pairs += [(n, taker) for n in (taker - 1, taker + 1) if 0 <= n < len(sides)]
    return bests


def around(problem: Problem, blocks: Iterable[Block]) -> set[Key]:
    """The blocks within one typical stay of these."""
    margin = int(median(end - first for first, end in (span(problem, b) for b in problem.blocks)))
    return {block.key for block in blocks_during(problem, blocks, margin)}


def reach(old: Problem, new: Problem) -> set[Key] | None:
    """The blocks that a change can bear on; None for all of them."""
    closed = set(old.yard.closures) ^ set(new.yard.closures)
    before, after = (e.settings | {"yard": replace(e.yard, closures=())} for e in (old, new))
    # Where no block is ever late, notice has no bearing on which plan is best.
    idle = () if old.lateness or new.lateness else ("notice_days", "short_notice_cost")
    if any(before[name] != after[name] for name in before if name not in idle):
        return None
    focus = list({*old.blocks} ^ {*new.blocks})
    for block in new.blocks if closed else ():
        first, end = span(new, block)
        if any(first < each.patch.finish and each.patch.start < end for each in closed):
            focus.append(block)
    return around(old, focus) | around(new, focus)
