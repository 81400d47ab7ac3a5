"""Saves a scenario under a name, asking before it replaces another."""

from dataclasses import replace

import streamlit as st

from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.storage.documents import Scenario
from megablock.storage.store import OverwriteError


def save_box(work: Work, scenario: Scenario, key: str, suggestion: str = "") -> None:
    with st.form(key, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(_("Scenario name"), suggestion, max_chars=120, width=320)
        saving = st.form_submit_button(_("Save scenario"), icon=":material/save:")
    clash: tuple[str, OverwriteError] | None = None if saving else work.recall(key)
    revision = 0
    if clash is not None:
        with (question := st.empty()).container(horizontal=True, vertical_alignment="center"):
            say([str(clash[1])])
            saving = st.button(_("Replace it"), key=f"{key}_replace")
            if st.button(_("Cancel"), key=f"{key}_cancel") or saving:
                work.keep(key, None)
                question.empty()
        name, revision = clash[0], clash[1].revision
    if not saving:
        return
    try:
        work.store.save(replace(scenario, name=name), revision)
    except OverwriteError as error:
        work.keep(key, (name, error))
        st.rerun()
    except InputError as error:
        complain(error)
    else:
        work.keep(key, None)
        st.success(_("Saved."), icon=":material/check:")
