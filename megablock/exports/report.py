"""The report. Its first page tells the whole story; the charts and the tables follow."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from megablock.analysis.figures import fullest_day
from megablock.analysis.months import months, opening_days, pages_of_months, stretch_name
from megablock.charts.floor_plan import FloorView, floor_plan_chart
from megablock.charts.length_time import length_time_chart
from megablock.charts.scene import View
from megablock.exports.pages import PAGE_WIDTH, chart_html, render
from megablock.model import Problem, _, ordinal
from megablock.model.changes import nearness
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings
from megablock.wording.outsourcing import DUE_DAYS, by_month, by_ship, decisions_due
from megablock.wording.records import Value, plan_records
from megablock.wording.sections import sections
from megablock.wording.summary import METHODS, about_the_score, figure_lines, setting_lines

COMING_HEIGHT, CHART_HEIGHT, FLOOR_HEIGHT = 420, 665, 325
FLOORS_A_PAGE = 4
ROWS_A_BOX = 8
_OUTSOURCED_FIELDS = {
    *(
        "block",
        "ship",
        "length",
        "earliest_start",
        "finish",
        "priority",
        "reason",
        "decide_by",
        "plan_cost",
    ),
}

Rows = Sequence[Sequence[Value | float]]
_Drawings = list[tuple[str, Markup]]  # of one page, each with its heading


class _Box(NamedTuple):
    """The head of a table, for the first page."""

    heading: str
    headers: Sequence[str]
    columns: Sequence[Rows]
    note: str


def plan_report(handout: Handout) -> bytes:
    result = handout.result
    problem, plan = result.problem, result.plan
    built = sorted(plan.in_house, key=lambda placement: ordinal(placement.start or 0))
    schedule = plan_records(problem, built, translated=True).without(
        "status",
        "rule",
        "latest_start",
        "outsourcing_cost",
        "day_cost",
        "late_risk",
        "listed_finish",
        extras=False,
    )
    schedule = schedule.without(*(f for f in schedule.fields if f.startswith(("stage", "grows"))))
    out = sorted(plan.outsourced, key=lambda placement: ordinal(placement.block.earliest_start))
    outsourced = plan_records(problem, out, handout.reasons)
    outsourced = outsourced.without(*set(outsourced.fields) - _OUTSOURCED_FIELDS, extras=False)
    if result.spending:
        schedule, outsourced = schedule.without("priority"), outsourced.without("priority")
    tables = [
        (_("Outsourced"), outsourced.titles, outsourced.rows),
        *((name, *findings) for name, findings in sections(handout).items()),
        (_("Schedule"), schedule.titles, schedule.rows),
    ]
    *figures, stranded, mean, spread, proof = figure_lines(result, handout.risk, handout.first_day)
    lesser = (f"{name}: {value}." for name, value in (stranded, mean))
    small_print = " ".join([str(proof[1]), *lesser, f"{spread[0]}: {spread[1]}"])
    return render(
        "report.html",
        handout,
        figures=[
            (name, f"{value:,}" if isinstance(value, int | float) else value)
            for name, value in figures
        ],
        small_print=small_print,
        coming=_coming(handout),
        boxes=list(_boxes(handout)),
        chart_pages=list(_floors(handout) if problem.yard.has_wide_bays else _charts(handout)),
        tables=[table for table in tables if table[2]],
        settings_heading=_("Settings"),
        settings=[
            *handout.heading_lines(),
            (_("Method"), _(METHODS[result.method])),
            *setting_lines(problem),
            (_("Score"), about_the_score(problem)),
        ],
    )


def _coming(handout: Handout) -> Markup:
    problem, day = handout.result.problem, handout.first_day
    if not problem.yard.has_wide_bays:
        return _chart(handout, opening_days(problem, day), COMING_HEIGHT)
    view = FloorView(day=day, days_ahead=7, width=PAGE_WIDTH, height=COMING_HEIGHT)
    return chart_html(floor_plan_chart(problem, handout.result.plan, view), "floor")


def _charts(handout: Handout) -> Iterator[_Drawings]:
    problem = handout.result.problem
    for first, end in pages_of_months(problem):
        yield [(stretch_name(problem, first, end), _chart(handout, (first, end)))]


def _floors(handout: Handout) -> Iterator[_Drawings]:
    problem, plan, width = handout.result.problem, handout.result.plan, PAGE_WIDTH // 2

    def floor(first: int, end: int) -> tuple[str, Markup]:
        day = fullest_day(problem, plan, (first, end))
        view = FloorView(day=day, legend=False, width=width, height=FLOOR_HEIGHT)
        heading = _(
            "{month}: its fullest day, {day}",
            month=months(problem, first, end)[0].name,
            day=problem.day(day),
        )
        return heading, chart_html(floor_plan_chart(problem, plan, view), f"floor-{first}", width)

    floors = [floor(*days) for days in pages_of_months(problem, each=1)]
    return (floors[n : n + FLOORS_A_PAGE] for n in range(0, len(floors), FLOORS_A_PAGE))


def _chart(handout: Handout, days: tuple[int, int], height: int = CHART_HEIGHT) -> Markup:
    problem = handout.result.problem
    view = View(
        days=(problem.day(days[0]), problem.day(days[1])),
        today=ordinal(handout.day) if problem.dated else None,
        locked=handout.locked,
        height=height,
    )
    figure = length_time_chart(problem, handout.result.plan, view)
    # The border keeps a legend of several lines clear of the bays' names.
    legend = {"font_size": 10, "borderwidth": 8, "bordercolor": "rgba(0,0,0,0)"}
    return chart_html(figure.update_layout(margin_r=4, legend=legend), f"chart-{days[0]}-{height}")


def _boxes(handout: Handout) -> Iterator[_Box]:
    result, none = handout.result, _("none")
    headers, rows = by_month(result)
    yield _box(
        _("Outsourcing by month"), _outsourced_only(result.problem, headers, rows), none, columns=2
    )
    headers, rows = by_ship(result)
    if rows:
        most_first = sorted(rows, key=lambda row: row[2], reverse=True)  # type: ignore[arg-type,return-value]
        yield _box(
            _("Outsourcing by ship"),
            _outsourced_only(result.problem, headers, most_first),
            none,
            columns=2,
        )
    headers, rows = decisions_due(handout)
    heading = _("Decisions due in {days} days", days=DUE_DAYS)
    yield _box(heading, (headers[:3], [row[:3] for row in rows]), none)
    changes = sorted(
        handout.changes or (), key=lambda c: (c.kind not in ("came in", "went out"), nearness(c))
    )
    yield _box(
        _("Changes since the last revision"),
        ([_("Block"), _("Change")], [[each.block.label, each.describe()] for each in changes]),
        _("There is no earlier revision.") if handout.changes is None else none,
    )


def _outsourced_only(problem: Problem, headers: Sequence[str], rows: Rows) -> Findings:
    sums: Any = rows
    unit = problem.aim.unit
    return [headers[0], _("Out / all"), *[_("Cost")] * bool(unit.currency)], [
        [
            name,
            f"{out} / {count}",
            *([unit.amount(sum(more[2:]), short=True)] if more[2:] else []),
        ]
        for name, count, out, *more in sums
        if out
    ]


def _box(heading: str, findings: Findings, if_empty: str, columns: int = 1) -> _Box:
    headers, rows = findings
    shown = rows[: ROWS_A_BOX * columns]
    note = "" if rows else if_empty
    if len(rows) > len(shown):
        note = _("And {count} more: see the tables.", count=len(rows) - len(shown))
    parts = [shown[n : n + ROWS_A_BOX] for n in range(0, len(shown), ROWS_A_BOX)]
    return _Box(heading, headers, parts, note)
