"""Steps 3 and 4: read the changes, and issue the plan as a revision."""

from datetime import date
from typing import Any

import streamlit as st

from megablock.analysis.comparison import Comparison, baseline_for
from megablock.dashboard.pages.replan.missed import ask_about_missed, is_asking
from megablock.dashboard.parts.widgets import figure_row, say, table
from megablock.dashboard.plan_view.downloads import download_buttons
from megablock.dashboard.plan_view.side_by_side import both_charts, in_and_out
from megablock.dashboard.state.work import Work
from megablock.model import _, ngettext
from megablock.planning.revisions import revision_name, stamps
from megablock.planning.scenario import Scenario
from megablock.solver import Result
from megablock.wording.findings import comparison_table
from megablock.wording.lead_figures import against_baseline
from megablock.wording.sections import withdrawal_notices


def show_changes(work: Work) -> None:
    assert work.draft is not None
    comparison = work.draft[1]
    if is_asking(work):
        ask_about_missed(work, comparison)
        return
    comparison = work.last_week.since_last_revision(comparison)
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        st.button(
            _("On to issuing it"),
            type="primary",
            icon=":material/arrow_forward:",
            on_click=work.forms.week.go_to,
            args=[3],
        )
        with st.container(horizontal=True, gap="medium", width="content"):
            figure_row(comparison.after, comparison.before)
    _against_earlier_plans(work, comparison)
    if comparison.after.stopped:
        st.info(_("Partial: the search was stopped, and this is the best that it had found."))
    _flags(comparison)
    if not (count := len(comparison.all_changes) + len(comparison.ground)):
        st.success(_("No block changes its place, its start or its erection day."))
    else:
        in_and_out(comparison)
        heading = ngettext("{count} change", "{count} changes, the most pressing first", count)
        st.markdown(f"**{heading}**")
        headers, rows = comparison_table(comparison)
        order = [0, 1, *range(4, len(headers)), 2, 3]  # so that the reasons are in view
        table([headers[n] for n in order], [[row[n] for n in order] for row in rows])
    if assumed := [note.message for note in comparison.notes if note.kind == "assumed"]:
        with st.expander(_("What was assumed"), expanded=True):
            say(assumed)
    if comparison.all_changes:
        before = comparison.before
        name = revision_name(before) if before.revision else _("The previous plan")
        both_charts(comparison, name, _("The new plan"), "replan")


def show_issue(work: Work) -> None:
    week = work.forms.week
    if week.issued is not None:
        _issued(work, week.issued)
        return
    assert work.draft is not None
    scenario, comparison = work.draft
    last = stamps(scenario.revisions)[-1] if scenario.revisions else None
    number = len(scenario.revisions) + 1
    _against_earlier_plans(work, work.last_week.since_last_revision(comparison))
    _flags(comparison)
    with st.container(width=640):
        text = _(
            "Revision {number} will be the plan as of {day}. Once issued, it cannot be altered."
        )
        st.write(text.format(number=number, day=week.today))
        kept: dict[str, Any] = {"persist_state": "session"}  # over a look at the steps before
        key = f"{work.opened}_{week.number}"
        usual = last.author if last else ""
        author = st.text_input(_("Author"), usual, 120, f"author_{key}", **kept)
        note = st.text_area(_("Note"), max_chars=2000, height=80, key=f"note_{key}", **kept)
        doubt = work.last_week.doubt_about(week.today) if week.today is not None else None
        if doubt:
            st.warning(doubt, icon=":material/event_busy:")
        is_meant = not doubt or st.checkbox(_("The year is right"))
        with st.container(horizontal=True):
            issue = st.button(
                _("Issue revision {number}", number=number),
                type="primary",
                icon=":material/approval:",
            )
            keep = st.button(_("Make it the plan without issuing"))
    if (issue or keep) and not is_meant:
        st.error(_("Correct the day on the left, or confirm the year."))
    elif issue or keep:
        if doubt:  # withdrawing it would not bring back work that was never issued
            work.autosave.to_set_aside.append(work.scenario)
        _finish(work, scenario.issued(author, note) if issue else scenario)
        if keep:
            st.switch_page("pages/plan.py")
        st.rerun()


def _finish(work: Work, scenario: Scenario) -> None:
    assert scenario.result is not None
    if scenario.result.revision is not None:
        work.put_on_record(scenario)
        work.forms.next_week().issued = scenario.result
        return
    today = work.forms.week.today
    work.go_on_with(scenario)
    work.forms.next_week().today = today


def _issued(work: Work, result: Result) -> None:
    assert result.revision is not None
    st.success(
        _("Revision {number} is issued.", number=result.revision.number), icon=":material/check:"
    )
    with st.container(border=True, width=560, gap="xsmall"):
        download_buttons(work, result)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.page_link("pages/plan.py", label=_("See the plan"), icon=":material/arrow_forward:")
        if st.button(_("Begin the next week")):
            work.forms.next_week()
            st.rerun()


def _against_earlier_plans(work: Work, comparison: Comparison) -> None:
    assert work.draft is not None
    before, after = comparison.before, comparison.after
    name = revision_name(before) if before.revision else _("The previous plan")
    figures = against_baseline(baseline_for(after, before), after)
    notices = withdrawal_notices(work.draft[0].handout(after, date.today()))
    say([f"{_('Against: {plan}.', plan=name)} {figures}", *notices])


def _flags(comparison: Comparison) -> None:
    if flags := [str(note) for note in comparison.notes if note.kind != "assumed"]:
        count = len(flags)
        st.warning(
            ngettext("{count} thing needs your eye.", "{count} things need your eye.", count),
            icon=":material/flag:",
        )
        say(flags)
