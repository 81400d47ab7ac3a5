"""Load and edit the list, and describe the yard."""

from dataclasses import replace
from functools import partial

import streamlit as st

from megablock.dashboard.parts.block_table import block_table
from megablock.dashboard.parts.cost_form import cost_form
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.samples import sample_buttons, template_button
from megablock.dashboard.parts.saved_yards import saved_yard_choice, yard_keeping
from megablock.dashboard.parts.upload import file_box, paste_box, read_upload, upload_report
from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.parts.yard_form import yard_form
from megablock.dashboard.plan_view.yard_drawing import yard_drawing
from megablock.dashboard.state.work import Work
from megablock.exports.workbooks import list_workbook
from megablock.model import InputError, _
from megablock.model.language import current_language
from megablock.model.oddities import oddities


def page(work: Work) -> None:
    read_upload(work)
    blocks_tab, yard_tab, costs_tab = st.tabs(
        [_("Blocks"), _("Yard"), _("Costs")], key=f"inputs_{current_language()}", on_change="rerun"
    )
    told = False  # of what is wrong
    if yard_tab.open:
        with yard_tab:
            told = _yard(work)
    elif costs_tab.open:
        with costs_tab:
            cost_form(work)
    else:
        with blocks_tab:
            _blocks(work)
    inputs, problem = work.scenario.inputs, work.problem_or_error()
    told |= work.scenario.typed is not None and bool(blocks_tab.open)
    if inputs.blocks and isinstance(problem, InputError) and not told:
        complain(problem)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(_("On to the plan"), type="primary", icon=":material/arrow_forward:"):
            st.switch_page("pages/plan.py")
        if inputs.blocks:
            download(
                _("List and yard as Excel"),
                partial(list_workbook, replace(inputs, blocks=work.scenario.blocks)),
                "megablock_list.xlsx",
            )


def _yard(work: Work) -> bool:
    """Tells whether it has complained of the yard."""
    form, drawing = st.columns([3, 2], gap="medium")
    with form:
        yard_form(work)
    with drawing, st.container(key="yard_side", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            saved_yard_choice(work)
            yard_keeping(work)
        yard_drawing(work)
        try:
            work.scenario.inputs.yard()
        except InputError as error:
            complain(error)
            return True
    return False


def _blocks(work: Work) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        file_box(work, _("Your block list"))
        paste_box(work)
        template_button()
        with st.popover(_("Samples"), icon=":material/science:"), st.container(width=760):
            sample_buttons(work)
    upload_report(work)
    if work.scenario.inputs.blocks:
        say(oddities(work.scenario.blocks))
    block_table(work)
