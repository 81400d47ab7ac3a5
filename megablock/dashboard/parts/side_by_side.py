"""Two plans side by side."""

from collections.abc import Iterator, Sequence

import streamlit as st

from megablock.analysis.changes import Change, Comparison, stretches_that_differ
from megablock.charts.length_time import View, length_time_chart
from megablock.dashboard.parts.widgets import chart, figure_row, say, table
from megablock.exports.findings import change_table
from megablock.model import Day, _

MARGIN_DAYS, MOST_DAYS, CHART_HEIGHT, MOST_NAMED = 4, 100, 460, 8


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
        days=_weeks_to_show(comparison, key) if same_days else None,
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


def _weeks_to_show(comparison: Comparison, key: str) -> tuple[Day, Day]:
    """It opens on the first weeks in which a block came in or went out."""
    day, stretches = (
        comparison.after.problem.day,
        stretches_that_differ(comparison.changes, MOST_DAYS),
    )
    crossings = [sum(c.kind in ("came in", "went out") for c in own) for _a, _z, own in stretches]
    number = next((n for n, count in enumerate(crossings) if count), 0)
    if len(stretches) > 1:
        text = _("{first} – {last} · changes: {count}, in or out: {crossings}")
        names = [
            text.format(first=day(first), last=day(end), count=len(own), crossings=count)
            for (first, end, own), count in zip(stretches, crossings, strict=True)
        ]
        chosen = st.selectbox(
            _("Weeks that differ"), names, number, key=f"{key}_{hash(tuple(names))}", width=440
        )
        number = names.index(chosen)
    first, end, _changes = stretches[number]
    return day(first - MARGIN_DAYS), day(end + MARGIN_DAYS)
