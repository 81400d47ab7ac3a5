"""Questions put to the plan. Each kind has a form on the left and its answer beside it."""

import streamlit as st

from megablock.dashboard.pages.what_if import (
    all_priorities,
    change,
    close_calls,
    outsource_less,
    sweep,
)
from megablock.dashboard.parts.run_settings import current_plan
from megablock.dashboard.state.work import Work
from megablock.model import N_, _
from megablock.model.amounts import Points

KINDS = {
    "change": (N_("Change and compare"), change.show),
    "column": (Points.all_worths, all_priorities.show),
    "sweep": (N_("Sweep"), sweep.show),
    "length": (N_("How long a yard?"), outsource_less.show_length),
    "trade-off": (N_("Blocks or compression?"), outsource_less.show_trade_off),
    "close calls": (N_("Close calls"), close_calls.show),
}


def page(work: Work) -> None:
    if (baseline := current_plan(work)) is None:
        return
    form, unit = work.question_form, baseline.problem.aim.unit
    form.kind = st.segmented_control(
        _("What if"),
        KINDS,
        format_func=lambda kind: _(unit.all_worths if kind == "column" else KINDS[kind][0]),
        default=form.kind,
        required=True,
        key=work.key(f"kind_of_question_{form.cleared}"),
        label_visibility="collapsed",
    )
    KINDS[form.kind][1](work, baseline)
