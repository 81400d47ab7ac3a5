"""The page of the genetic algorithm: its parameters on the left, and three views of it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from megablock.dashboard.pages.genetic_algorithm import decoding, runs, study
from megablock.dashboard.pages.genetic_algorithm.parameters import parameter_form, time_estimate
from megablock.dashboard.pages.genetic_algorithm.running import start_run
from megablock.dashboard.parts.run_settings import mention_an_unfinished_week
from megablock.dashboard.parts.widgets import complain
from megablock.dashboard.state.work import Work
from megablock.model import N_, Problem, _

VIEWS = {"runs": N_("Runs"), "study": N_("Study of parameters"), "decoding": N_("How it works")}


def page(work: Work) -> DeltaGenerator | None:
    if not (work.scenario.inputs.blocks or work.scenario.typed):
        st.page_link(
            "pages/plan.py", label=_("Give a list to run it on"), icon=":material/arrow_forward:"
        )
        decoding.papers_example(work)
        return None
    form, problem = work.forms.ga, work.problem_or_error()
    with st.sidebar:
        top = st.container(gap="xsmall")
        parameter_form(work)
    is_ready = isinstance(problem, Problem) and work.job is None
    if top.button(
        _("Run"),
        type="primary",
        width="stretch",
        icon=":material/play_arrow:",
        disabled=not is_ready,
    ):
        form.show("runs")
        start_run(work)
    form.view = st.segmented_control(
        _("Genetic algorithm"),
        VIEWS,
        format_func=lambda view: _(VIEWS[view]),
        default=form.view,
        required=True,
        key=work.key(f"ga_view_{form.choices}"),
        label_visibility="collapsed",
    )
    mention_an_unfinished_week(work)
    job_place = st.container()
    if not isinstance(problem, Problem):
        complain(problem)
    {"runs": runs.show, "study": study.show, "decoding": decoding.show}[form.view](work)
    if isinstance(problem, Problem):
        with top:  # last, since the first estimate may have to wait for the solver to compile
            time_estimate(work, lambda pace: pace.of_a_run(work.scenario.options.ga))
    return job_place
