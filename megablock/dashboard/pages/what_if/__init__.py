"""Questions put to the plan. Each kind has a form on the left and its answer beside it."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from megablock.dashboard.pages.what_if import (
    change,
    close_calls,
    outsource_less,
    priorities,
    sweep,
)
from megablock.dashboard.parts.run_settings import current_plan, mention_an_unfinished_week
from megablock.dashboard.state.work import Work
from megablock.model import N_, _
from megablock.model.amounts import Points
from megablock.solver import Result

KINDS: dict[str, tuple[str, Callable[[Work, Result], DeltaGenerator | None]]] = {
    "priorities": (Points.worths, priorities.show),
    "change": (N_("Change and compare"), change.show),
    "sweep": (N_("Sweep"), sweep.show),
    "length": (N_("How long a yard?"), outsource_less.show_length),
    "trade-off": (N_("Blocks or compression?"), outsource_less.show_trade_off),
    "close calls": (N_("Close calls"), close_calls.show),
}


def page(work: Work) -> DeltaGenerator | None:
    if (baseline := current_plan(work)) is None:
        return None
    form, unit = work.question_form, baseline.problem.aim.unit
    form.kind = st.segmented_control(
        _("What if"),
        KINDS,
        format_func=lambda kind: _(unit.worths if kind == "priorities" else KINDS[kind][0]),
        default=form.kind,
        required=True,
        key=work.key(f"kind_of_question_{form.cleared}"),
        label_visibility="collapsed",
    )
    mention_an_unfinished_week(work)
    return KINDS[form.kind][1](work, baseline)
