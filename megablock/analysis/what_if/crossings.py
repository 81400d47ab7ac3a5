"""Which blocks change sides along a sweep of priorities, and at which values."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.model import Block, Plan


class Crossing(NamedTuple):
    """Who changes sides on reaching `value`, as the priority is raised or lowered from today's."""

    value: Decimal
    is_raised: bool
    came_in: tuple[Block, ...]
    went_out: tuple[Block, ...]


def crossings(points: Sequence[SweepPoint]) -> list[Crossing]:
    """Lists the values at which blocks change sides: upward from today's, and then downward."""
    answered = [(point.value, point.caused) for point in points if point.caused]
    if not answered:
        return []
    planners, today = answered[0][1].before.plan, present_value(points)
    plans = [(value, answer.after.plan) for value, answer in answered]
    raised = [pair for pair in plans if pair[0] >= today]
    lowered = [pair for pair in reversed(plans) if pair[0] < today]
    return [*_along(planners, raised, True), *_along(planners, lowered, False)]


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
    aim = next(point.caused for point in points if point.caused).before.problem.aim
    return median([*map(aim.worth, varied_blocks(points))] or [points[0].value])


def _along(plan: Plan, steps: list[tuple[Decimal, Plan]], is_raised: bool) -> Iterator[Crossing]:
    for value, after in steps:
        crossed = [
            new for old, new in zip(plan, after, strict=True) if old.in_house != new.in_house
        ]
        if crossed:
            came_in = tuple(each.block for each in crossed if each.in_house)
            went_out = tuple(each.block for each in crossed if not each.in_house)
            yield Crossing(value, is_raised, came_in, went_out)
        plan = after
