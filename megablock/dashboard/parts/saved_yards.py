"""A yard that was set up once: kept under a name, or passed on as a workbook."""

from dataclasses import replace
from functools import partial

import streamlit as st

from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.widgets import complain, list_uploader
from megablock.dashboard.state.work import Work
from megablock.exports.workbooks import list_workbook
from megablock.model import InputError, _
from megablock.model.inputs import Inputs
from megablock.reading.yard_sheets import settings_of_yard
from megablock.storage.store import StoreError


def saved_yard_choice(work: Work) -> None:
    """Nothing, until some yard has been saved."""
    key = work.key("saved_yard")

    def chosen() -> None:
        try:
            _use(work, work.store.yard(st.session_state[key]))
        except InputError as error:
            work.error = error

    if names := _names(work):
        st.selectbox(
            _("Use a saved yard"),
            names,
            None,
            key=key,
            on_change=chosen,
            placeholder=_("Choose"),
            width=260,
        )


def yard_keeping(work: Work) -> None:
    yard = Inputs(**work.scenario.inputs.of_the_yard)
    with st.popover(_("Save or open a yard"), icon=":material/save:"), st.container(width=420):
        name = st.text_input(_("Name of the yard"), max_chars=120).strip()
        is_taken = name in _names(work)
        with st.container(horizontal=True):
            try:
                if st.button(
                    _("Replace the saved yard") if is_taken else _("Save the yard"), type="primary"
                ):
                    work.store.save_yard(name, yard)
                    st.toast(_("Saved."))
                    st.rerun()
                if is_taken and st.button(_("Delete")):
                    work.store.delete_yard(name)
                    st.rerun()
            except InputError as error:
                complain(error)
            download("Excel", partial(list_workbook, yard), "megablock_yard.xlsx")
        file = list_uploader(_("Take the yard from a workbook"), key=work.key("yard_file"))
        if file is not None:
            try:
                _use(work, settings_of_yard(file.getvalue()).inputs())
                st.rerun()
            except InputError as error:
                complain(error, _("The file was not loaded."))


def _names(work: Work) -> list[str]:
    try:
        return work.store.yard_names()
    except StoreError:  # the page tells of that
        return []


def _use(work: Work, yard: Inputs) -> None:
    inputs = replace(work.scenario.inputs, **yard.of_the_yard, holidays=())
    work.go_on_with(replace(work.scenario, inputs=inputs))
