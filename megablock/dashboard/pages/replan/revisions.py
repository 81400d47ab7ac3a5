"""The issued revisions, and how the yard has kept to them."""

import streamlit as st

from megablock.analysis.comparison import baseline_for, compare
from megablock.charts.curves import lateness_chart
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.widgets import as_markdown, chart, say, table
from megablock.dashboard.plan_view.downloads import download_menu, issue_form
from megablock.dashboard.plan_view.side_by_side import show_side_by_side
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import csv_bytes
from megablock.model import _
from megablock.planning.revisions import in_force, revision_name
from megablock.planning.scenario import Scenario
from megablock.solver import faults_of
from megablock.wording.lead_figures import risk_bought_off
from megablock.wording.weekly_tables import (
    lateness_summary,
    lateness_table,
    revision_table,
    withdrawn_sentence,
)


def show_revisions(work: Work) -> None:
    scenario, count = work.scenario, len(work.scenario.revisions)
    if work.is_sound and work.result is not None and work.result.revision is None:
        issue_form(work, "issue_as_it_is")
    if not count:
        st.info(_("No revision has been issued yet."))
        return

    table(*revision_table(scenario.revisions[::-1]))
    numbers = list(range(count, 0, -1))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = scenario.revision(number := st.selectbox(_("Revision"), numbers, width=140))
        other = st.selectbox(
            _("Compare it with"), numbers, None, placeholder=_("Choose"), width=180
        )
        if not faults_of(chosen):
            download_menu(work, chosen)
        if chosen is scenario.last_revision:
            _withdraw(work, number)
    if other is not None:
        pair = [scenario.revision(each) for each in sorted((number, other))]
        say(risk_bought_off(baseline_for(pair[1], pair[0]), pair[1]))
        show_side_by_side(
            compare(*pair), revision_name(pair[0]), revision_name(pair[1]), "revisions"
        )


def show_lateness(work: Work) -> None:
    rows = work.scenario.lateness()
    st.write(lateness_summary(rows))
    st.caption(_("Each block is set against the last revision that was issued before it started."))
    if not rows:
        return
    days = [each.days_late or 0 for each in rows if each.block.state == "erected"]
    if days:
        chart(lateness_chart(days), "lateness")
    findings = lateness_table(rows)
    table(*findings)
    download("CSV", lambda: csv_bytes(*findings), "megablock_plan_against_actual.csv")


def _withdraw(work: Work, number: int) -> None:
    with (
        st.popover(_("Withdraw"), key=f"withdraw_{number}", disabled=work.job is not None),
        st.form("withdraw", enter_to_submit=False, border=False, width=420),
    ):
        st.write(
            _(
                "It stays on record, marked as withdrawn. The plan and the day go back to the "
                "revision before, and what you have ticked off since has to be ticked again."
            )
        )
        if len(in_force(work.scenario.revisions)) == 1 and work.scenario.inputs.as_of is not None:
            st.warning(_("There is no revision before it, so the plan will have to be made again."))
        earlier_list = _wants_earlier_list(work.scenario)
        author = st.text_input(_("Withdrawn by"), max_chars=120)
        reason = st.text_input(_("Reason"), max_chars=2000)
        asked = st.form_submit_button(
            _("Withdraw revision {number}", number=number), type="primary"
        )
    if asked:
        if earlier_list or work.result is not work.scenario.last_revision:  # else it would be lost
            work.autosave.to_set_aside.append(work.scenario)
        work.put_on_record(work.scenario.withdrawn(author, reason, earlier_list))
        work.forms.next_week()
        work.forms.to_tell = withdrawn_sentence(number, work.scenario)
        st.rerun()


def _wants_earlier_list(scenario: Scenario) -> bool:
    """Asks which list to go on with, if the revision before was made from another."""
    if (earlier := scenario.list_before_last_revision) is None:
        return False
    choices = {
        False: _("Keep the list that I have now {file}", file=_in_brackets(scenario.source)),
        True: _(
            "Go back to the list of revision {number} {file}",
            number=earlier.revision,
            file=_in_brackets(earlier.source),
        ),
    }
    return st.radio(_("Was the list wrong?"), choices, format_func=choices.__getitem__)


def _in_brackets(file: str) -> str:
    return as_markdown(f"({file})") if file else ""
