"""Next week's plan from this week's."""

from datetime import date
from typing import Any

import streamlit as st

from megablock.analysis.changes import Comparison
from megablock.analysis.figures import period
from megablock.analysis.weekly.replanning import default_change_cost, replan
from megablock.dashboard.board.tabs import export_buttons
from megablock.dashboard.parts.side_by_side import show_side_by_side
from megablock.dashboard.parts.upload import file_box, read_upload, upload_report
from megablock.dashboard.parts.widgets import amount_input, day_input, download
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import csv_bytes
from megablock.exports.findings import change_table
from megablock.model import Day, Plan, Problem, _, ordinal
from megablock.model.units import MAX_SCORE
from megablock.reading.plans import read_plan


def page(work: Work) -> None:
    read_upload(work)
    with st.sidebar:
        file_box(work, _("The new list"))
        st.caption(_("Or change the list under Blocks and yard."))
    upload_report(work)
    if work.scenario.inputs.blocks:
        with st.sidebar:
            previous = _previous_plan(work)
        problem = work.problem()
        with st.sidebar:
            _ask(
                work,
                problem,
                read_plan(previous, problem) if isinstance(previous, bytes) else previous,
            )
    if (comparison := work.answers.replan.get(work.scenario.inputs)) is not None:
        _show(work, comparison)
        return
    st.subheader(_("Bring the plan up to date without reshuffling it"), anchor=False)
    st.write(
        _(
            "Give the new list and today's date. What has finished or started stays as it is, "
            "nothing new starts in the past, and any other block changes only where that pays."
        )
    )


def _previous_plan(work: Work) -> Plan | bytes | None:
    if work.result is not None and not st.toggle(_("Start from an exported plan instead")):
        return work.result.plan
    file = st.file_uploader(_("The previous plan"), help=_("As exported: CSV or Excel."))
    return None if file is None else file.getvalue()


def _ask(work: Work, problem: Problem, previous: Plan | None) -> None:
    as_of = day_input(_("Today"), _likely_today(problem), problem.dated, work.key("as_of"))
    frozen = st.number_input(
        _("Frozen period (days)"),
        0,
        3650,
        0,
        key="frozen_days",
        persist_state="session",
        help=_("Blocks due to start this soon change only if they have to."),
    )
    cost = amount_input(
        _("Cost of changing a block"),
        default_change_cost(problem),
        work.key("change_cost"),
        most=MAX_SCORE,
        help=_("A change is made only where it gains more than this. Raise it for a stiller plan."),
    )
    inputs, options, locked = work.scenario.inputs, work.scenario.options, work.locked
    settings: dict[str, Any] = {"frozen_days": frozen, "change_cost": cost, "locked": locked}

    def task(job: Job) -> Comparison:
        assert previous is not None
        return replan(problem, previous, as_of, **settings, **job.run_with(options))

    ready = previous is not None and as_of is not None and work.job is None
    if st.button(_("Re-plan"), type="primary", width="stretch", disabled=not ready):
        work.forms.upload = None
        work.start(_("Re-plan"), task, lambda found: work.answers.replan.put(found, inputs))


def _likely_today(problem: Problem) -> Day:
    first, end = period(problem)
    if problem.dated and first <= ordinal(date.today()) < end:
        return date.today()
    return problem.day(first) if problem.as_of is None else problem.as_of


def _show(work: Work, comparison: Comparison) -> None:
    after, changes = comparison.after, comparison.changes
    with st.container(horizontal=True):
        if st.button(_("Make this the plan"), type="primary", icon=":material/check:"):
            work.adopt(after)
            st.switch_page("pages/plan.py")
        download(_("Changes"), lambda: csv_bytes(*change_table(changes)), "megablock_changes.csv")
        export_buttons(after, changes)
    show_side_by_side(comparison, _("The previous plan"), _("The new plan"), "replan")
