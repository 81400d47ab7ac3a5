"""How the search went, and what the other methods would give."""

import streamlit as st

from megablock.analysis.comparison import compare
from megablock.charts.curves import convergence_chart
from megablock.dashboard.parts.widgets import chart, without_maths
from megablock.dashboard.plan_view.side_by_side import show_side_by_side
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.solver import Result, solve_anchored
from megablock.wording.answers import automatic_sentence
from megablock.wording.summary import about_the_score, quality_line


def offer_automatic(work: Work, result: Result) -> None:
    if (better := work.answers.by_auto.get(result, work.scenario.held)) is None:
        return
    with st.container(gap="xxsmall"):
        if better.problem.aim.rank(better.plan) <= result.problem.aim.rank(result.plan):
            st.caption(_("Automatic found no better plan."))
            return
        st.caption(without_maths(automatic_sentence(result, better)))
        if st.button(_("Take Automatic's plan"), icon=":material/check:"):
            work.step(result=better)
            st.rerun()


def search_tab(work: Work, result: Result) -> None:
    st.caption(without_maths(f"{quality_line(result)} {about_the_score(result.problem)}"))
    if result.history:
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
