"""The report. Its first page tells the whole story; the charts and the tables follow."""

from collections.abc import Iterator

from markupsafe import Markup

from megablock.analysis.figures import fullest_day
from megablock.analysis.months import (
    chart_pages,
    months,
    opening_days,
    pages_of_months,
    stretch_name,
)
from megablock.charts.floor_plan import FloorView, floor_plan_chart
from megablock.charts.length_time import length_time_chart
from megablock.charts.scene import View
from megablock.exports import report_tables as tables
from megablock.exports.pages import PAGE_WIDTH, chart_html, render
from megablock.model import _, ordinal
from megablock.planning.handout import Handout
from megablock.wording.risk import risk_lines
from megablock.wording.sections import since_last_revision
from megablock.wording.summary import (
    METHODS,
    about_the_score,
    key_lines,
    setting_lines,
    useful_proof,
)

COMING_HEIGHT, CHART_HEIGHT, FLOOR_HEIGHT = 420, 665, 325
FLOORS_A_PAGE = 4
MOST_PAGES, MOST_CHART_PAGES = 8, 5  # of a year's report
_Drawings = list[tuple[str, Markup]]  # of one page, each with its heading


def plan_report(handout: Handout) -> bytes:
    result, problem = handout.result, handout.result.problem
    charts = list(_floors(handout) if problem.yard.has_wide_bays else _charts(handout))
    pages = [[tables.outsourced_table(handout)]] * bool(result.plan.outsourced)
    is_short = len(result.plan.in_house) <= tables.ROWS_A_PAGE
    if handout.full_tables or (is_short and len(charts) + len(pages) + 3 <= MOST_PAGES):
        pages.append([tables.schedule_table(handout)])
    coming, *whole_plan = risk_lines(result, handout.risk, handout.first_day)
    return render(
        "report.html",
        handout,
        text=tables.cell_text,
        figures=[
            (name, f"{value:,}" if isinstance(value, int | float) else value)
            for name, value in key_lines(result)
        ],
        small_print=" · ".join(filter(None, (useful_proof(result), f"{coming[0]}: {coming[1]}"))),
        since_heading=_("Since the last revision"),
        since=" ".join(since_last_revision(handout)),
        sign_off=_("Sign-off"),
        roles=(_("Prepared"), _("Reviewed"), _("Approved")),
        coming=_coming(handout),
        boxes=list(tables.boxes(handout)),
        chart_pages=charts,
        table_pages=[*pages, list(tables.section_tables(handout))],
        one_page_each=not handout.full_tables,
        settings_heading=_("Settings"),
        settings=[
            (_("Method"), _(METHODS[result.method])),
            *setting_lines(problem),
            *(whole_plan[:-1] if problem.lateness else whole_plan),  # a setting says the last
            *[(_("About the score"), about_the_score(problem))] * (not result.spending),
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
    for first, end in chart_pages(problem, MOST_CHART_PAGES):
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
