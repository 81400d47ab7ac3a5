"""A study of one or two of the genetic algorithm's parameters."""

from decimal import Decimal

import streamlit as st

from megablock.analysis.ga_study import STUDIED, GAStudy, ga_study, settings_of
from megablock.analysis.what_if.sweeps import values_from
from megablock.charts.genetic_algorithm import study_chart
from megablock.dashboard.pages.genetic_algorithm.parameters import time_estimate, use_parameters
from megablock.dashboard.pages.genetic_algorithm.running import yardstick
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.making import Readied
from megablock.dashboard.parts.widgets import chart, complain, headline, table, without_maths
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import study_csv
from megablock.model import InputError, Problem, _
from megablock.solver import GAParameters, Pace
from megablock.wording.genetic_algorithm import (
    PARAMETERS,
    about_the_error,
    study_sentence,
    study_table,
)

SUGGESTED = {  # each holds the default
    "crossover": "0.1, 0.34, 0.6, 0.9",
    "mutation": "0.005, 0.01, 0.02, 0.04, 0.08",
    "population": "25, 50, 100, 200",
    "generations": "50, 100, 200, 400",
    "elites": "0, 2, 10, 30",
}


def show(work: Work) -> None:
    if not isinstance(problem := work.problem_or_error(), Problem):
        return
    st.caption(
        _(
            "Each setting is run as many times as there are repeats, as the paper did to choose "
            "its rates. The other parameters are those on the left."
        )
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = _form(work)
        button = st.container(width="content")
    try:
        vary = {name: _values(name, text) for name, text in typed.items()}
        settings = settings_of(vary, work.scenario.options.ga) if vary else []
    except InputError as error:
        complain(error)
        vary, settings = {}, []
    if button.button(_("Run the study"), type="primary", disabled=not vary or work.job is not None):
        _start(work, problem, vary)
    estimate = st.container()
    if (study := work.answers.study.get(problem, work.scenario.held)) is not None:
        _show_study(work, study)
    if settings:
        with estimate:
            time_estimate(work, lambda pace: _seconds(pace, settings))


def _form(work: Work) -> dict[str, str]:
    form = work.forms.ga
    form.studied = st.multiselect(
        _("Vary one or two"),
        STUDIED,
        form.studied,
        format_func=lambda name: _(PARAMETERS[name]),
        max_selections=2,
        placeholder=_("Choose"),
        key=work.key("studied"),
        width=300,
    )
    for name in form.studied:
        form.values[name] = st.text_input(
            _("{parameter}: values", parameter=_(PARAMETERS[name])),
            form.values.get(name, SUGGESTED[name]),
            key=work.key(f"values_of_{name}"),
            help=_("With commas between them, or as from:to:step."),
        )
    return {name: form.values[name] for name in form.studied}


def _values(name: str, text: str) -> list[Decimal]:
    try:
        return values_from(text)
    except InputError as error:
        raise InputError(f"{_(PARAMETERS[name])}: {error}") from None


def _seconds(pace: Pace, settings: list[GAParameters]) -> float:
    return sum(each.repeats * pace.of_one_repeat(each) for each in settings) / pace.cores


def _start(work: Work, problem: Problem, vary: dict[str, list[Decimal]]) -> None:
    scenario, options = work.scenario, work.scenario.options

    def task(job: Job) -> GAStudy:
        known = yardstick(Readied.of(scenario).ready, job).result
        job.title, locked = _("Study of parameters"), scenario.held & known.plan.by_key.keys()
        how = {"ga": options.ga, "seed": options.seed, "locked": locked, "stop": job.stopping}
        return ga_study(known, vary, on_progress=job.count, **how)  # type: ignore[arg-type]

    work.start(
        _("Seeing what Automatic reaches"),
        task,
        lambda study: work.answers.study.put(study, problem, scenario.held),
    )


def _show_study(work: Work, study: GAStudy) -> None:
    headline(study_sentence(study))
    if (best := study.best) is None:
        return
    if study.stopped:
        st.info(_("Partial: it was stopped, and these are the settings that it had finished."))
    picture, figures = st.columns(2)
    with picture:
        chart(study_chart(study, [_(PARAMETERS[name]) for name in study.varied]), "study")
    with figures:
        table(*study_table(study), most_rows=8)
    st.caption(without_maths(about_the_error(study, work.problem().aim.unit)))
    with st.container(horizontal=True):
        st.button(
            _("Use the best setting"),
            icon=":material/check:",
            on_click=use_parameters,
            args=(work, best.parameters),
            disabled=best.parameters == work.scenario.options.ga,
        )
        download("CSV", lambda: study_csv(study), "megablock_study.csv")
