"""What a plan asks of its planner in the coming week."""

from datetime import date

from megablock.analysis.months import today_in
from megablock.model import Block, ordinal
from megablock.planning.handout import Handout
from megablock.planning.scenario import Scenario

WEEK_DAYS = 7


def moves_in_the_week(handout: Handout) -> tuple[int, int]:
    """How many blocks are set down, and how many lifted off."""
    week = range(handout.first_day, handout.first_day + WEEK_DAYS)
    stays = [(e.start, e.block.finish) for e in handout.result.plan if e.start is not None]
    return sum(ordinal(a) in week for a, _z in stays), sum(ordinal(z) in week for _a, z in stays)


def late_blocks(handout: Handout) -> list[Block]:
    """Gives those that stand past their day, which every export marks as late."""
    return [each.block for each in handout.result.plan if each.block.progress == "late"]


def list_age(scenario: Scenario, today: date) -> int:
    """In days, by the calendar or by the re-plans that were made with it, whichever is more."""
    ages, as_of, first_used = [0], scenario.inputs.as_of, scenario.list_day
    if as_of is not None and first_used is not None:
        ages.append(ordinal(as_of) - ordinal(first_used))
    is_running = scenario.result and today_in(scenario.result.problem, today) == ordinal(today)
    if isinstance(given := scenario.given_on or first_used, date) and is_running:
        ages.append((today - given).days)
    return max(ages)
