"""Above the board: the key figures, the coming week's business, and the downloads."""

from collections.abc import Iterator
from datetime import date

import streamlit as st

from megablock.dashboard.parts.widgets import as_markdown, figure_row, table, without_maths
from megablock.dashboard.plan_view.downloads import download_menu
from megablock.dashboard.plan_view.table_tabs import opens_panel
from megablock.dashboard.state.work import Work
from megablock.model import _, ngettext
from megablock.model.changes import describe_place
from megablock.model.naming import some_of
from megablock.planning.business import WEEK_DAYS, late_blocks, list_age, moves_in_the_week
from megablock.planning.revisions import revision_name
from megablock.solver import Result
from megablock.wording.outsourcing import decisions_due
from megablock.wording.records import Value
from megablock.wording.risk import coming_line
from megablock.wording.summary import METHODS, about_the_score, useful_proof


def show_head(work: Work, result: Result) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="plan_head"):
        figure_row(result)
        st.space("stretch")
        if not work.faults:
            download_menu(work, result)
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="plan_week"):
        _week(work, result)
        st.caption(
            without_maths(" · ".join(filter(None, _facts(work, result)))),
            text_alignment="right",
            help=about_the_score(result.problem),
        )


def _week(work: Work, result: Result) -> None:
    """Each matter leads to the page on which it is dealt with."""
    handout = work.handout(result)
    first = result.problem.day(handout.first_day)
    name = _("This week") if first == handout.day else _("The week from {day}", day=first)
    st.markdown(f"**{name}**", width="content")
    starts, lifts, drives = moves_in_the_week(handout)
    moves = (
        _("{starts} to set down, {lifts} to lift off, {drives} to drive out")
        if drives
        else _("{starts} to set down, {lifts} to lift off")
    )
    st.markdown(moves.format(starts=starts, lifts=lifts, drives=drives), width="content")
    _late_blocks(work, result)
    for label, page, names in _matters(work, result):
        st.page_link(
            f"pages/{page}.py", label=label, help=as_markdown(some_of(names)) if names else None
        )


def _late_blocks(work: Work, result: Result) -> None:
    if not (late := late_blocks(work.handout(result))):
        return
    label = ngettext("{count} block late", "{count} blocks late", len(late))
    with st.popover(label, type="tertiary", key="late_blocks"), st.container(width=460):
        stays = [result.plan.by_key[block.key] for block in late]
        rows: list[list[Value | float]] = [
            [each.block.label, describe_place(each, result.problem.yard), each.block.finish]
            for each in stays
        ]
        table([_("Block"), _("Position"), _("Erection day")], rows, 8, opens_panel(work, stays))


def _matters(work: Work, result: Result) -> Iterator[tuple[str, str, list[str]]]:
    handout, upload = work.handout(result), work.forms.upload
    if work.out_of_date:
        yield _("Re-plan with few changes"), "replan", []
    if due := [str(row[0]) for row in decisions_due(handout, WEEK_DAYS)[1]]:
        text = ngettext("{count} decision due", "{count} decisions due", len(due))
        yield text, "decisions", due
    if (days := list_age(work.scenario, date.today())) >= WEEK_DAYS:
        yield _("The list is {days} days old", days=days), "replan", []
    if upload and (count := len(upload.queries)):
        text = ngettext(
            "{count} question about the file", "{count} questions about the file", count
        )
        yield text, "blocks", []


def _facts(work: Work, result: Result) -> Iterator[str]:
    if work.scenario.revisions:
        yield revision_name(result)
    if result.method != "auto":
        yield _(METHODS[result.method])
    if result.spending:
        yield _("Planned by costs, not priorities")
    else:
        yield _("Score {score:,}", score=result.objective)
    if result.risk:
        count = coming_line(result.risk, work.handout(result).first_day)[1]
        yield _("about {count:.1f} stranded in eight weeks", count=count)
    if result.stopped and not result.settled:
        yield _("stopped early")
    yield useful_proof(result)
