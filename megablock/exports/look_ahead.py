"""One page for the floor: what is lifted and set down in the next two weeks, and where."""

from collections import defaultdict
from datetime import date
from typing import Any, NamedTuple

from megablock.charts.from_above import from_above_chart
from megablock.exports.pages import chart_html, render
from megablock.model import Placement, Plan, _, ordinal, plain
from megablock.model.place import Patch
from megablock.planning.handout import Handout
from megablock.wording.summary import WEEKDAYS

WEEKS = 2
FRAME_PIXELS, YARD_PIXELS, LEAST_BAY_PIXELS, FLOOR_PIXELS = 34, 100, 42, 170


class Move(NamedTuple):
    is_lift: bool
    block: str
    verb: str
    place: str


def moves_by_day(plan: Plan) -> dict[int, list[Move]]:
    """Lifts come first, since they free the ground, and each kind in order along the yard."""
    days = defaultdict(list)
    in_order = sorted(plan.in_house, key=lambda each: (each.bay, each.position))
    stays = [(each, stages) for each in in_order if (stages := each.patches)]
    for each, stages in stays:
        verb = _("Drive out") if each.block.leaves_by == "transporter" else _("Lift off")
        days[stages[-1].finish].append(_move(True, verb, each, stages[-1]))
    for each, stages in stays:
        days[stages[0].start].append(_move(False, _("Set down"), each, stages[0]))
    return days


def _move(is_lift: bool, verb: str, placement: Placement, ground: Patch) -> Move:
    block = placement.block
    place = f"{placement.bay} {ground.describe()}".strip()
    place += f", {_('turned')}" if placement.rotated else ""
    weight = f" · {plain(block.weight)} t" if is_lift and block.weight else ""
    return Move(is_lift, block.label, f"{verb}{weight}", place)


def look_ahead_page(handout: Handout) -> bytes:
    problem, plan = handout.result.problem, handout.result.plan
    moves, weeks = moves_by_day(plan), list[dict[str, Any]]()
    bay_pixels = max(YARD_PIXELS // len(problem.yard.bays), LEAST_BAY_PIXELS)
    ground = FLOOR_PIXELS if problem.yard.has_wide_bays else bay_pixels * len(problem.yard.bays)
    for first in range(handout.first_day, handout.first_day + 7 * WEEKS, 7):
        days = [problem.day(number) for number in range(first, first + 7)]
        figure = from_above_chart(
            problem, plan, problem.day(first - 1), bay_pixels=bay_pixels, most_pixels=ground
        )
        height = FRAME_PIXELS + ground
        figure.update_layout(height=height, xaxis_title=None, xaxis_ticksuffix=" m", margin_r=10)
        weeks.append(
            {
                "heading": _(
                    "The yard from above on the morning of {day}",
                    day=days[0] if problem.dated else _("day {number}", number=days[0]),
                ),
                "chart": chart_html(figure, f"week-{first}"),
                "days": [
                    {
                        "name": f"{day:%m-%d} {_(WEEKDAYS[day.weekday()])}"
                        if isinstance(day, date)
                        else f"{_('Day')} {day}",
                        "is_working": problem.yard.calendar.is_working(day),
                        "moves": moves[ordinal(day)],
                    }
                    for day in days
                ],
            }
        )
    return render("look_ahead.html", handout, kind=_("The next two weeks"), weeks=weeks)
