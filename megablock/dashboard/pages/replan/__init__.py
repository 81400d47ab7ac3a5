"""The weekly round in four steps, the revisions that it issues, and plan against actual."""

import streamlit as st

from megablock.dashboard.pages.replan import issuing, new_list, revisions, settings, what_happened
from megablock.dashboard.pages.replan.missed import is_asking
from megablock.dashboard.parts.upload import read_upload
from megablock.dashboard.state.work import Work
from megablock.model import N_, _
from megablock.model.language import current_language

STEPS = (
    (N_("The new list"), new_list.show),
    (N_("What happened"), what_happened.show),
    (N_("What changes"), issuing.show_changes),
    (N_("Issue it"), issuing.show_issue),
)


def page(work: Work) -> None:
    read_upload(work, for_review=True)
    views = {
        _("This week"): _steps,
        _("Revisions"): revisions.show_revisions,
        _("Plan against actual"): revisions.show_lateness,
    }
    tabs = st.tabs(
        list(views), key=f"weekly_{current_language()}_{work.forms.uploads}", on_change="rerun"
    )
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(work)


def _steps(work: Work) -> None:
    week = work.forms.week
    is_issued = week.issued is not None and week.issued is work.result
    if work.scenario.inputs.blocks and not is_issued:  # or its day would be next week's already
        with st.sidebar:
            settings.show(work)
    reached = 0 if work.forms.pending_list or week.today is None else 3 if work.draft else 1
    reached -= reached == 3 and is_asking(work)
    if work.scenario.result is None and week.previous is None:
        reached = 0
    if week.issued is not None and week.issued is not work.result:
        week.issued, week.step = None, 0
    step = week.step = 3 if week.issued else min(week.step, reached)
    with st.container(horizontal=True, gap="xsmall", key="steps"):
        for number, (title, _show) in enumerate(STEPS):
            st.button(
                f"{number + 1} · {_(title)}",
                key=f"step_{number}",
                type="primary" if number == step else "secondary",
                disabled=number > reached and number != step,
                on_click=week.go_to,
                args=[number],
                width="stretch",
            )
    STEPS[step][1](work)
