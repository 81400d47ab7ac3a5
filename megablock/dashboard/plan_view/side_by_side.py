"""Plans to look at and not to edit: two side by side, or one alone."""

from collections.abc import Sequence
from datetime import date

import streamlit as st

from megablock.analysis.comparison import Comparison, stretches_that_differ
from megablock.analysis.figures import period
from megablock.analysis.months import opening_days, today_in
from megablock.charts.scene import Scene, View
from megablock.dashboard.board.component import mount
from megablock.dashboard.board.drawing import drawing_json
from megablock.dashboard.parts.widgets import figure_row, table, without_maths
from megablock.model import Problem, _, ordinal
from megablock.model.changes import Change
from megablock.solver import Result
from megablock.wording.answers import in_and_out_table
from megablock.wording.findings import comparison_table
from megablock.wording.lead_figures import figures_sentence
from megablock.wording.summary import about_the_score

MARGIN_DAYS, DAYS_IN_VIEW, CHART_HEIGHT = 4, 56, 290
ONE_CHART_HEIGHT = 400


def show_side_by_side(
    comparison: Comparison, before_name: str, after_name: str, key: str, marked: bool = True
) -> None:
    """The names are plain text. Unrelated plans are not `marked` with their changes."""
    before, after, changes = comparison.before, comparison.after, comparison.all_changes
    if after.stopped:
        st.info(_("Partial: the search was stopped, and this is the best that it had found."))
    with st.container(horizontal=True, gap="large", vertical_alignment="center"):
        with st.container(horizontal=True, gap="medium", width="content"):
            figure_row(after, before)
        if before.problem.dated == after.problem.dated:
            st.caption(
                without_maths(figures_sentence(before, after)), help=about_the_score(after.problem)
            )
    if not (changes or comparison.ground):
        st.info(_("No difference was found: every block keeps its place and its start."))
        return
    in_and_out(comparison)
    both_charts(comparison, before_name, after_name, key, marked)
    if marked:
        table(*comparison_table(comparison))


def in_and_out(comparison: Comparison) -> None:
    headers, rows = in_and_out_table(comparison)
    if rows:
        table(headers, rows, most_rows=5)


def both_charts(
    comparison: Comparison, before_name: str, after_name: str, key: str, marked: bool = True
) -> None:
    """They zoom together, and open on the first weeks in which a block came in or went out."""
    sides = [(before_name, comparison.before), (after_name, comparison.after)]
    problem = comparison.after.problem
    if comparison.before.problem.dated != problem.dated:  # they have no days in common
        del sides[0]
    firsts, ends = zip(
        *(period(each.problem, with_past=True) for _name, each in sides), strict=True
    )
    first, end = min(firsts), max(ends)
    changes = comparison.all_changes if len(sides) > 1 else ()
    crossings = [change for change in changes if change.kind in ("came in", "went out")]
    stops = _stops(problem, changes)
    whole = "", first, min(end, first + DAYS_IN_VIEW), period(problem)[0]
    _name, begins, ends_on, day = next(iter(_stops(problem, crossings) or stops), whole)
    opening = begins, ends_on
    view = View(
        marks={change.block.key: change.kind for change in comparison.all_changes}
        if marked
        else {},
        days=(problem.day(first), problem.day(end)),
        days_in_view=min(end - first, opening[1] - opening[0]),
        today=today_in(problem, date.today()),
        height=CHART_HEIGHT,
    )
    scenes = [(name, Scene(each.problem, each.plan, view), each.plan) for name, each in sides]
    drawing = drawing_json(
        scenes,
        opening,
        stops=stops,
        day=max(day, ordinal(problem.as_of or day)),
        home=_("First change"),
    )
    mount(f"{key}_charts", drawing, f"{key} {hash((*stops, first, end))}")


def one_chart(result: Result, name: str, key: str) -> None:
    """Draws a plan that cannot be edited. The planner's zoom holds while the plan changes."""
    problem = result.problem
    today = today_in(problem, date.today())
    opening = opening_days(problem, today)
    view = View(days_in_view=opening[1] - opening[0], today=today, height=ONE_CHART_HEIGHT)
    drawing = drawing_json([(name, Scene(problem, result.plan, view), result.plan)], opening)
    mount(f"{key}_chart", drawing, f"{key} {period(problem)}")


def _stops(problem: Problem, changes: Sequence[Change]) -> list[tuple[str, int, int, int]]:
    """The stretches of days that hold the changes, each with a name and the day to show."""
    stops = []
    for first, end, own in stretches_that_differ(changes, DAYS_IN_VIEW):
        name = _(
            "{first} – {last} · changes: {count}, in or out: {crossings}",
            first=problem.day(first),
            last=problem.day(end),
            count=len(own),
            crossings=sum(change.kind in ("came in", "went out") for change in own),
        )
        margin = max(MARGIN_DAYS, (DAYS_IN_VIEW - end + first) // 2)
        sides = (each for each in (own[0].after, own[0].before) if each and each.start is not None)
        day = max((ordinal(each.start or 0) for each in sides), default=first)
        stops.append((name, first - margin, end + margin, day))
    return stops
