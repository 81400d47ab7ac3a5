"""The running job's progress, with Stop."""

from collections.abc import Callable

import streamlit as st

from megablock.charts.curves import convergence_chart
from megablock.dashboard.parts.widgets import chart, complain
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.solver import compiling_message, is_compiling

POLL_SECONDS, REDRAW_SECONDS = 0.4, 1.5


def job_panel(work: Work) -> None:
    if work.error is not None:
        complain(work.error)
    if work.job is not None:
        _progress(work)


@st.fragment(run_every=POLL_SECONDS)
def _progress(work: Work) -> None:
    job = work.job
    if job is None or job.finished():
        st.rerun()
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            note = f"{job.title} · {_('{seconds:.0f} s', seconds=job.seconds)}"
            note = compiling_message() if is_compiling() else note
            st.progress(job.fraction or 0.0, note)
            if st.button(_("Stop"), icon=":material/stop:", help=_("Keeps the best found so far.")):
                job.stop()
                job.finished(wait=0.5)
                st.rerun()
        if history := list(job.history):
            if history[-1].settled:
                st.caption(
                    _("It has stopped improving. You can stop it here, and lose little or nothing.")
                )
            inputs = work.scenario.inputs
            figure = convergence_chart(
                history, history[-1].seconds, inputs.costs.unit_for(inputs.blocks)
            )
            chart(figure.update_layout(height=190), "live")


def as_they_come(work: Work, draw: Callable[[], object]) -> None:
    """Draws a part of the page, and again and again while a job is adding to it."""
    if work.job is None:
        draw()
    else:
        _again_and_again(draw)


@st.fragment(run_every=REDRAW_SECONDS)
def _again_and_again(draw: Callable[[], object]) -> None:
    draw()
