"""One HTML file with the chart and the tables. It works offline and prints in landscape."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

import jinja2
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from megablock.analysis.figures import period
from megablock.charts.length_time import View, length_time_chart
from megablock.exports.csv_files import value_text
from megablock.exports.findings import Findings
from megablock.exports.records import plan_records
from megablock.exports.summary import (
    METHODS,
    figure_lines,
    revision_lines,
    revision_name,
    setting_lines,
)
from megablock.model import Day, Problem, _, ordinal
from megablock.model.language import current_language
from megablock.solver.result import Result

DAYS_PER_PAGE, MOST_PAGES = 91, 60
CHART_WIDTH, CHART_HEIGHT = 1010, 620  # fits A4 and Letter inside the margins


def plan_report(result: Result, more: Mapping[str, Findings]) -> bytes:
    problem, plan = result.problem, result.plan
    built = sorted(plan.in_house, key=lambda placement: ordinal(placement.start or 0))
    schedule = plan_records(problem, built, translated=True).without(
        "status", "rule", "latest_start", extras=False
    )
    schedule = schedule.without(*(f for f in schedule.fields if f.startswith(("stage", "grows"))))
    outsourced = plan_records(problem, plan.outsourced)
    outsourced = outsourced.without(*set(outsourced.fields) - _OUTSOURCED_FIELDS, extras=False)
    tables = [
        (_("Outsourced"), outsourced.titles, outsourced.rows),
        *((name, *findings) for name, findings in more.items()),
        (_("Schedule"), schedule.titles, schedule.rows),
    ]
    charts = []
    for number, (first, last) in enumerate(_pages(problem)):
        figure = length_time_chart(problem, plan, View(days=(first, last), height=CHART_HEIGHT))
        figure.update_layout(width=CHART_WIDTH, template="plotly_white")
        config = {"displayModeBar": False, "showSendToCloud": False}
        html = figure.to_html(
            full_html=False, include_plotlyjs=False, config=config, div_id=f"chart{number}"
        )
        charts.append((f"{first} – {last}", Markup(html)))
    template = (Path(__file__).parent / "report.html").read_text(encoding="utf-8")
    page = jinja2.Environment(autoescape=True).from_string(template)
    return page.render(
        language=current_language(),
        title=_("Mega-block plan") + (f" · {revision_name(result)}" if result.revision else ""),
        figures=figure_lines(result),
        settings=[
            *revision_lines(result),
            (_("Method"), _(METHODS[result.method])),
            *setting_lines(problem),
        ],
        charts=charts,
        tables=[table for table in tables if table[2]],
        plotly=Markup(get_plotlyjs()),
        text=value_text,
    ).encode()


_OUTSOURCED_FIELDS = {
    *("block", "ship", "length", "earliest_start", "latest_start", "finish", "priority", "reason"),
    "decide_by",
}


def _pages(problem: Problem) -> Iterator[tuple[Day, Day]]:
    """Equal stretches of about three months."""
    first, end = period(problem, with_past=True)
    count = min(MOST_PAGES, max(1, round((end - first) / DAYS_PER_PAGE)))
    days = math.ceil((end - first) / count)
    for start in range(first, end, days):
        yield problem.day(start), problem.day(min(start + days, end))
