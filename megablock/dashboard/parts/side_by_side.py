"""Two plans side by side."""

from collections.abc import Iterator, Sequence

import streamlit as st

from megablock.analysis.changes import Change, Comparison
from megablock.analysis.figures import period
from megablock.charts.length_time import View, length_time_chart
from megablock.dashboard.parts.widgets import chart, figure_row, say, table
from megablock.exports.findings import change_table
from megablock.model import Day, _, ordinal

MARGIN_DAYS, MOST_DAYS, CHART_HEIGHT, MOST_NAMED = 10, 400, 480, 8


def show_side_by_side(
    comparison: Comparison, before_name: str, after_name: str, key: str, marked: bool = True
) -> None:
    """The names are plain text. Unrelated plans are not `marked` with their changes."""
    before, after, changes = comparison.before, comparison.after, comparison.changes
    old, new = comparison.scores
    if after.stopped:
        st.info(_("Partial: the search was stopped, and this is the best that it had found."))
    with st.container(horizontal=True, gap="large"):
        with st.container(horizontal=True, gap="medium", width="content"):
            figure_row(after, before)
        with st.container(gap=None):
            say(_in_and_out(changes) if marked else ())
            st.caption(
                _("Score under the same priorities: {before:,} → {after:,}.", before=old, after=new)
            )
    if not changes:
        st.info(_("No difference was found: every block keeps its place and its start."))
        return
    both_charts(comparison, before_name, after_name, key, marked)
    if marked:
        table(*change_table(changes))


def both_charts(
    comparison: Comparison, before_name: str, after_name: str, key: str, marked: bool = True
) -> None:
    before, after, changes = comparison.before, comparison.after, comparison.changes
    same_days = before.problem.dated == after.problem.dated
    marks = {change.block.key: change.kind for change in changes} if marked else {}
    view = View(
        marks=marks,
        days=_days_of_interest(comparison) if same_days else None,
        height=CHART_HEIGHT,
        narrow=True,
    )
    sides = (before, before_name), (after, after_name)
    for number, (place, (result, name)) in enumerate(zip(st.columns(2), sides, strict=True)):
        with place:
            st.text(name)
            chart(length_time_chart(result.problem, result.plan, view), f"{key}_{number}")


def _in_and_out(changes: Sequence[Change]) -> Iterator[str]:
    for kind, headline in (("came in", _("Came in")), ("went out", _("Went out"))):
        if names := [change.block.label for change in changes if change.kind == kind]:
            yield f"{headline}: {', '.join(names[:MOST_NAMED])}{' …' * (len(names) > MOST_NAMED)}"


def _days_of_interest(comparison: Comparison) -> tuple[Day, Day]:
    problem, blocks = comparison.after.problem, [change.block for change in comparison.changes]
    first, end = period(problem, with_past=True)
    begins = min(ordinal(block.earliest_start) for block in blocks)
    ends = max(ordinal(block.finish) for block in blocks)
    first = min(begins, max(first, begins - MARGIN_DAYS))
    return problem.day(first), problem.day(
        min(max(ends, min(end, ends + MARGIN_DAYS)), first + MOST_DAYS)
    )
