"""The form of the genetic algorithm's parameters, and the estimate of its time."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from megablock.dashboard.parts.number_fields import amount_input
from megablock.dashboard.parts.run_settings import seed_input
from megablock.dashboard.state.work import Work
from megablock.model import N_, _
from megablock.model.units import exact
from megablock.solver import (
    MAX_POPULATION,
    MAX_REPEATS,
    GAParameters,
    Pace,
    compiling_message,
    measure_pace,
)
from megablock.wording.genetic_algorithm import PARAMETERS, about_so_long

# The least and the most of each, and the line that explains it.
FIELDS: dict[str, tuple[float, float, str]] = {
    "population": (2, MAX_POPULATION, N_("Plans bred side by side.")),
    "generations": (0, 10**9, N_("Rounds of breeding in each repeat.")),
    "crossover": (0.0, 1.0, N_("The chance that two plans mix.")),
    "mutation": (0.0, 1.0, N_("The chance that a block's order changes.")),
    "elites": (0, MAX_POPULATION, N_("Best plans that pass on unchanged.")),
    "repeats": (1, MAX_REPEATS, N_("Fresh starts. The best one counts.")),
}


def parameter_form(work: Work) -> None:
    ga, values = work.scenario.options.ga, {}
    with st.container(key="ga_parameters"):
        for name, (low, high, line) in FIELDS.items():
            with st.container(gap=None):
                label, value = _(PARAMETERS[name]), exact(getattr(ga, name))
                is_whole = isinstance(low, int)
                typed = amount_input(label, value, work.key(name), low, high, whole=is_whole)
                values[name] = int(typed) if is_whole else float(typed)
                st.caption(_(line))
        if values["elites"] >= values["population"]:
            values["elites"] = values["population"] - 1
            text = _("Elites must be fewer than the population. A run uses {count}.")
            st.warning(text.format(count=values["elites"]))
        if (changed := replace(ga, **values)) != ga:  # type: ignore[arg-type]
            work.step(options=replace(work.scenario.options, ga=changed))
        with st.container(gap=None):
            seed_input(work)
            st.caption(_("The same seed gives the same run."))
    if changed != GAParameters():
        label = _("Back to the paper's values")
        st.button(label, type="tertiary", on_click=use_parameters, args=(work, GAParameters()))


def use_parameters(work: Work, ga: GAParameters) -> None:
    """Puts these values into the form, and leaves a running job alone."""
    work.step(options=replace(work.scenario.options, ga=ga))
    work.generation += 1


def time_estimate(work: Work, seconds_at: Callable[[Pace], float]) -> None:
    """Says how long the work would take. The pace is measured only while no job takes the cores."""
    problem, slot = work.problem(), work.answers.pace
    if (pace := slot.get(problem)) is None and work.job is None:
        with st.spinner(compiling_message()):  # it shows only if there is a wait
            pace = slot.put(measure_pace(problem), problem)
    if pace is not None:
        st.caption(about_so_long(seconds_at(pace)))
