"""The ways of looking at one plan."""

import streamlit as st

from megablock.analysis.comparison import compare
from megablock.charts.curves import convergence_chart, demand_chart
from megablock.dashboard.parts.widgets import chart, figure_row, without_maths
from megablock.dashboard.plan_view.board_tab import show_board
from megablock.dashboard.plan_view.downloads import export_buttons, own_workbook_button
from megablock.dashboard.plan_view.risk_tab import risk_tab
from megablock.dashboard.plan_view.side_by_side import show_side_by_side
from megablock.dashboard.plan_view.table_tabs import outsourced_tab, schedule_table
from megablock.dashboard.plan_view.workload_tab import workload_tab
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.model.language import current_language
from megablock.planning.revisions import revision_name
from megablock.solver import Result, solve_anchored
from megablock.wording.answers import automatic_sentence
from megablock.wording.risk import coming_line
from megablock.wording.summary import METHODS, about_the_score, quality


def show_plan(work: Work, result: Result) -> None:
    facts = [_(METHODS[result.method])]
    facts += [_("score {score:,}", score=result.objective)] * (not result.spending)
    if result.risk:
        count = coming_line(result.risk, work.handout(result).first_day)[1]
        facts.append(_("about {count:.1f} stranded in eight weeks", count=count))
    facts += [revision_name(result)] * bool(work.scenario.revisions)
    facts += [_("stopped early")] * (result.stopped and not result.settled)
    facts += [_("had stopped improving")] * (result.settled and result.status != "optimal")
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="plan_head"):
        figure_row(result)
        text = f"**{quality(result)}**  \n:gray[{' · '.join(facts)}]"
        st.markdown(text, width="stretch", help=about_the_score(result.problem))
        with st.container(horizontal=True, width="content", gap="xxsmall"):
            if not work.faults:
                export_buttons(work.handout(result))
                if (box := st.popover(_("More"), key="more_files", on_change="rerun")).open:
                    with box:
                        own_workbook_button(work, work.handout(result))
    if result.method == "ga" and work.is_sound:
        _offer_automatic(work, result)

    views = {
        _("Board"): show_board,
        _("Demand"): _demand,
        _("Schedule"): schedule_table,
        _("Outsourced"): outsourced_tab,
        _("Late blocks"): risk_tab,
        _("Crane and crews"): workload_tab,
        _("The search"): _search,
    }
    if work.faults:  # nothing can be worked out from a plan that breaks the rules
        del views[_("Outsourced")], views[_("Late blocks")], views[_("The search")]
    tabs = st.tabs(list(views), key=f"view_{current_language()}", on_change="rerun")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(work, result)


def _offer_automatic(work: Work, result: Result) -> None:
    if (better := work.answers.by_auto.get(result, work.scenario.held)) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if better.problem.aim.rank(better.plan) <= result.problem.aim.rank(result.plan):
            st.caption(_("Automatic found no better plan."))
            return
        st.caption(without_maths(automatic_sentence(result, better)), width="content")
        if st.button(_("Take Automatic's plan"), type="tertiary", icon=":material/check:"):
            work.step(result=better)
            st.rerun()


def _demand(_work: Work, result: Result) -> None:
    st.caption(
        _("Where the blocks want more than the open ground, some must start late or go out.")
    )
    chart(demand_chart(result.problem, result.plan), "demand")


def _search(work: Work, result: Result) -> None:
    if result.history:
        st.caption(about_the_score(result.problem))
        chart(
            convergence_chart(result.history, result.seconds, result.problem.aim.unit),
            "convergence",
        )
    if result.method == "ga":
        return
    options = work.scenario.options

    def task(job: Job) -> Result:
        return solve_anchored(result.problem, None, job.run_with(options, "ga"))

    if (by_ga := work.answers.by_ga.get(result.problem)) is not None:
        st.markdown(f"**{_('This plan against the genetic algorithm of the paper')}**")
        show_side_by_side(
            compare(by_ga, result), _("Genetic algorithm"), _("This plan"), "ga", marked=False
        )
    elif st.button(_("Compare with the paper's genetic algorithm"), disabled=work.job is not None):
        work.start(
            _("Genetic algorithm"),
            task,
            lambda found: work.answers.by_ga.put(found, result.problem),
        )
