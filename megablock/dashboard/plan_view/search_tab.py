"""How the search went, and what the other methods would give."""

import streamlit as st

from megablock.charts.curves import convergence_chart
from megablock.dashboard.parts.run_settings import ga_link
from megablock.dashboard.parts.widgets import chart, without_maths
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.planning.kept_runs import automatic_for
from megablock.solver import Result
from megablock.wording.answers import automatic_sentence
from megablock.wording.summary import about_the_score, quality_line


def offer_automatic(work: Work, result: Result) -> None:
    """Offers the plan that Automatic made as a yardstick for the genetic algorithm's."""
    if (kept := automatic_for(work.scenario.runs, result.problem, work.scenario.held)) is None:
        return
    better, is_busy = kept.result, work.job is not None
    with st.container(gap="xxsmall"):
        if better.problem.aim.rank(better.plan) <= result.problem.aim.rank(result.plan):
            st.caption(_("Automatic found no better plan."))
            return
        st.caption(without_maths(automatic_sentence(result, better)))
        if st.button(_("Take Automatic's plan"), icon=":material/check:", disabled=is_busy):
            work.adopt(better, better.problem)
            st.rerun()


def search_tab(work: Work, result: Result) -> None:
    st.caption(without_maths(f"{quality_line(result)} {about_the_score(result.problem)}"))
    if result.history:
        chart(
            convergence_chart(result.history, result.seconds, result.problem.aim.unit),
            "convergence",
        )
    ga_link(_("Compare with the paper's genetic algorithm"))
