"""The ways of looking at one plan."""

import streamlit as st

from megablock.dashboard.plan_view.board_tab import show_board
from megablock.dashboard.plan_view.head import show_head
from megablock.dashboard.plan_view.risk_tab import risk_tab
from megablock.dashboard.plan_view.search_tab import search_tab
from megablock.dashboard.plan_view.table_tabs import schedule_tab
from megablock.dashboard.plan_view.workload_tab import workload_tab
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.model.language import current_language
from megablock.solver import Result


def show_plan(work: Work, result: Result) -> None:
    show_head(work, result)
    views = {_("Board"): show_board, _("Schedule"): schedule_tab, _("Workload"): workload_tab}
    if not work.faults:  # nothing can be worked out from a plan that breaks the rules
        views[_("Late blocks")] = risk_tab
    if with_search := work.forms.shows_search and not work.faults:
        views[_("The search")] = search_tab
    tabs = st.tabs(
        list(views),
        default=_("The search") if with_search else None,
        key=f"view_{current_language()}_{with_search}",
        on_change="rerun",
    )
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(work, result)
