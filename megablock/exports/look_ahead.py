"""For the floor: what is lifted and set down in the next two weeks, and where."""

from collections import defaultdict
from datetime import date
from typing import Any, NamedTuple

from megablock.charts.floor_plan import CHANGED, FloorView, floor_plan_chart
from megablock.exports.pages import PAGE_WIDTH, chart_html, render
from megablock.model import Placement, _, ordinal, plain
from megablock.model.areas import FOREVER
from megablock.model.changes import Change, describe_stay, with_spot
from megablock.model.place import Patch
from megablock.planning.handout import Handout
from megablock.wording.summary import WEEKDAYS

WEEKS = 2
FLOOR_PIXELS, HALF_PAGE_PIXELS = 450, 160  # a taller floor gives each week a page


class Move(NamedTuple):
    is_lift: bool
    block: str
    verb: str
    place: str
    changed: bool


def moves_by_day(handout: Handout) -> dict[int, list[Move]]:
    """Lifts come first, since they free the ground, and each kind in order along the yard."""
    yard, days = handout.result.problem.yard, defaultdict(list)
    changed = {change.block.key for change in _news(handout)}

    def move(is_lift: bool, verb: str, each: Placement, ground: Patch) -> Move:
        block = each.block
        place = with_spot(yard, each, ground.describe() + f", {_('turned')}" * each.rotated)
        weight = f" · {plain(block.weight)} t" if is_lift and block.weight else ""
        return Move(is_lift, block.label, f"{verb}{weight}", place, block.key in changed)

    in_order = sorted(handout.result.plan.in_house, key=lambda each: (each.bay, each.position))
    stays = [(each, stages) for each in in_order if (stages := each.patches)]
    for each, stages in stays:
        verb = _("Drive out") if each.block.leaves_by == "transporter" else _("Lift off")
        days[stages[-1].finish].append(move(True, verb, each, stages[-1]))
    for each, stages in stays:
        days[stages[0].start].append(move(False, _("Set down"), each, stages[0]))
    return days


def look_ahead_page(handout: Handout) -> bytes:
    problem, plan = handout.result.problem, handout.result.plan
    moves, weeks = moves_by_day(handout), list[dict[str, Any]]()
    for first in range(handout.first_day, handout.first_day + 7 * WEEKS, 7):
        days = [problem.day(number) for number in range(first, first + 7)]
        news = _of_the_week(handout, first)
        view = FloorView(
            day=first,
            morning=True,
            days_ahead=7,
            changes=news,
            width=PAGE_WIDTH,
            height=FLOOR_PIXELS,
        )
        figure = floor_plan_chart(problem, plan, view)
        weeks.append(
            {
                "heading": _(
                    "The week from {day}",
                    day=days[0] if problem.dated else _("day {number}", number=days[0]),
                ),
                "chart": chart_html(figure, f"week-{first}"),
                "changes": [
                    _(
                        "{block} {change}. Before: {before}.",
                        block=c.block.label,
                        change=c.describe(),
                        before=describe_stay(c.before, problem.yard) or "–",
                    )
                    for c in news
                ],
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
    return render(
        "look_ahead.html",
        handout,
        kind=_("The next two weeks"),
        sheets=[weeks] if figure.layout.height <= HALF_PAGE_PIXELS else [[week] for week in weeks],
        sign=CHANGED,
        changes_heading=_("Changes since the last revision"),
    )


def _news(handout: Handout) -> list[Change]:
    """What has begun where it was to, or has left, is no news on the floor."""
    return [
        change
        for change in handout.changes or ()
        if change.kind == "moved"
        or not (change.after and change.after.block.started_on is not None)
        if ordinal(change.block.finish) >= handout.first_day
        if any(each and each.in_house for each in (change.before, change.after))
    ]


def _of_the_week(handout: Handout, first: int) -> list[Change]:
    """Those that start in it, or were to. The first week also has those that have started."""
    since = -FOREVER if first == handout.first_day else first
    return [
        change
        for change in _news(handout)
        for starts in [
            [e.start for e in (change.before, change.after) if e and e.start is not None]
        ]
        if any(since <= ordinal(start) < first + 7 for start in starts)
    ]
