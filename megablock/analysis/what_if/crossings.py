"""Which blocks change sides along a sweep of priorities, and at which values."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from megablock.analysis.comparison import differences
from megablock.analysis.what_if.priority_sweeps import present_worth
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.model import Block


class Crossing(NamedTuple):
    """Who changes sides as the priority rises from the value `below` to the value `above`."""

    below: Decimal
    above: Decimal
    came_in: tuple[Block, ...]
    went_out: tuple[Block, ...]


def crossings(points: Sequence[SweepPoint]) -> list[Crossing]:
    """Lists, in rising order, the steps between two values at which blocks change sides.

    A value between two others is passed over if it is the break-even, where either side will do.
    """
    ties = {point.value for point in points[1:-1] if float(point.value) == point.break_even}
    decided = [(p.value, p.caused) for p in points if p.caused and p.value not in ties]
    found = []
    for (below, lower), (above, higher) in pairwise(decided):
        changes = differences(lower.after.plan, higher.after.plan)
        came_in, went_out = (
            tuple(change.block for change in changes if change.kind == kind)
            for kind in ("came in", "went out")
        )
        if came_in or went_out:
            found.append(Crossing(below, above, came_in, went_out))
    return found


def varied_blocks(points: Sequence[SweepPoint]) -> list[Block]:
    """Gives the blocks whose priority the sweep varies, as the planner's plan has them."""
    answers = [point.caused for point in points if point.caused]
    changed = {
        b.key
        for each in answers
        for b in {*each.after.problem.blocks} - {*each.before.problem.blocks}
    }
    return [b for each in answers[:1] for b in each.before.problem.blocks if b.key in changed]


def present_value(points: Sequence[SweepPoint]) -> Decimal:
    """Gives the median priority that the varied blocks have in the planner's plan."""
    problem = next(point.caused for point in points if point.caused).before.problem
    keys = [block.key for block in varied_blocks(points)]
    return present_worth(problem, keys) if keys else points[0].value
