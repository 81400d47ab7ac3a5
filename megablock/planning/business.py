"""What a plan asks of its planner in the coming week."""

from datetime import date

from megablock.analysis.months import today_in
from megablock.model import Block, ordinal
from megablock.planning.handout import Handout
from megablock.planning.scenario import Scenario

WEEK_DAYS = 7


def moves_in_the_week(handout: Handout) -> tuple[int, int, int]:
    """Counts the blocks that are set down, those lifted off by crane, and those driven out."""
    week = range(handout.first_day, handout.first_day + WEEK_DAYS)
    stays = handout.result.plan.in_house
    starts = sum(each.start is not None and ordinal(each.start) in week for each in stays)
    leaving = [each.block for each in stays if ordinal(each.block.finish) in week]
    drives = sum(block.is_driven_out for block in leaving)
    return starts, len(leaving) - drives, drives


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
