"""For the floor: what is lifted and set down in the next two weeks, and where."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

from megablock.charts.floor_plan import CHANGED, FloorView, floor_plan_chart
from megablock.exports.pages import PAGE_WIDTH, chart_html, render
from megablock.model import Placement, _, ordinal, plain
from megablock.model.changes import Change, GroundChange, with_spot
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
    changed = {change.block.key for change in _news(handout, _every_change(handout))}

    def move(is_lift: bool, verb: str, each: Placement, ground: Patch) -> Move:
        block = each.block
        place = with_spot(yard, each, ground.describe() + f", {_('turned')}" * each.rotated)
        weight = f" · {plain(block.weight)} t" if is_lift and block.weight else ""
        return Move(is_lift, block.label, f"{verb}{weight}", place, block.key in changed)

    in_order = sorted(handout.result.plan.in_house, key=lambda each: (each.bay, each.position))
    stays = [(each, stages) for each in in_order if (stages := each.patches)]
    for each, stages in stays:
        verb = _("Drive out") if each.block.is_driven_out else _("Lift off")
        days[stages[-1].finish].append(move(True, verb, each, stages[-1]))
    for each, stages in stays:
        days[stages[0].start].append(move(False, _("Set down"), each, stages[0]))
    return days


def look_ahead_page(handout: Handout) -> bytes:
    problem, plan = handout.result.problem, handout.result.plan
    moves, weeks = moves_by_day(handout), list[dict[str, Any]]()
    for first in range(handout.first_day, handout.first_day + 7 * WEEKS, 7):
        days = [problem.day(number) for number in range(first, first + 7)]
        view = FloorView(
            day=first,
            morning=True,
            days_ahead=7,
            changes=_of_the_week(handout, _every_change(handout), first),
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
                "changes": list(_paragraphs(handout, first)),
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
        notices=[
            _("Revision {number} has been withdrawn.", number=e.number) for e in handout.withdrawn
        ],
    )


def _paragraphs(handout: Handout, first: int) -> Iterator[tuple[str, list[str]]]:
    """Gives the week's changes since the last revision, and against each withdrawn one."""
    lists = [(_("Changes since the last revision"), handout.all_changes, handout.ground)]
    lists += (
        (_("Against withdrawn rev. {number}", number=each.number), each.changes, each.ground)
        for each in handout.withdrawn
    )
    for heading, changes, ground in lists:
        blocks = _of_the_week(handout, changes, first)
        said = [_of_a_block(handout, each) for each in blocks if each.erection_days_later]
        said += (_of_ground(each) for each in ground if _is_felt_in_the_week(each, first))
        said += (_of_a_block(handout, each) for each in blocks if not each.erection_days_later)
        if said:
            yield heading, said


def _of_a_block(handout: Handout, change: Change) -> str:
    before, after = change.describe_spots(handout.result.problem.yard)
    if change.before and change.is_of_erection_alone:
        before, after = str(change.before.block.finish), str(change.block.finish)
    return f"{change.block.label} {change.describe()}: {before or '–'} → {after or '–'}."


def _of_ground(change: GroundChange) -> str:
    sides = " → ".join(filter(None, change.describe_sides())).rstrip()
    return f"{_('Ground')} {_(change.kind)}: {sides}" + "." * (not sides.endswith("."))


def _is_felt_in_the_week(change: GroundChange, first: int) -> bool:
    patches = (each.patch for each in (change.before, change.after) if each)
    return any(each.start < first + 7 and first < each.finish for each in patches)


def _every_change(handout: Handout) -> list[Change]:
    return [*handout.all_changes, *(c for each in handout.withdrawn for c in each.changes)]


def _news(handout: Handout, changes: Iterable[Change]) -> list[Change]:
    """Leaves out what has begun where it was to and keeps its erection day, and what has left."""
    return [
        change
        for change in changes
        if change.kind == "moved"
        or change.erection_days_later
        or not (change.after and change.after.block.started_on is not None)
        if max(_erection_days(change)) >= handout.first_day
        if change.erection_days_later
        or any(e and e.in_house for e in (change.before, change.after))
    ]


def _erection_days(change: Change) -> list[int]:
    return [ordinal(each.block.finish) for each in (change.before, change.after) if each]


def _of_the_week(handout: Handout, changes: Iterable[Change], first: int) -> list[Change]:
    """Picks those with an old or a new day in it. The first week also has those of earlier days."""

    def days(change: Change) -> list[int]:
        sides = () if change.is_of_erection_alone else (change.before, change.after)
        starts = [ordinal(each.start) for each in sides if each and each.start is not None]
        return starts + _erection_days(change) * bool(change.erection_days_later)

    return [
        change
        for change in _news(handout, changes)
        if any(first <= max(day, handout.first_day) < first + 7 for day in days(change))
    ]
