"""Saved scenarios: save, open, rename, copy, delete, compare, and pass on as a file."""

from datetime import datetime

import streamlit as st

from megablock.analysis.changes import compare
from megablock.dashboard.parts.save_box import save_box
from megablock.dashboard.parts.side_by_side import show_side_by_side
from megablock.dashboard.parts.widgets import complain, download, say, table
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.reading.tables.opening import read_bytes
from megablock.storage import documents
from megablock.storage.documents import MAX_PROJECT_BYTES, Scenario
from megablock.storage.store import Entry


def page(work: Work) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        if work.scenario.inputs.blocks:
            save_box(work, work.scenario, work.key("save_current"), work.scenario.name)
            st.caption(_("A scenario holds the list, the yard, the settings and the plan."))
    with right:
        file = st.file_uploader(_("Open a project file"), key=work.key("project"))
        if file is not None:
            _open(work, documents.load(read_bytes(file.getvalue(), MAX_PROJECT_BYTES)))

    entries = {entry.name: entry for entry in work.store.entries()}
    if not entries:
        st.info(_("No scenario is saved yet."))
        return
    table(
        [_("Scenario"), _("Saved"), _("Built in-house"), _("Outsourced"), _("Compression days")],
        [
            [e.name, _local_time(e), e.built, e.outsourced, e.compression_days]
            for e in entries.values()
        ],
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(_("Scenario"), list(entries), width=280)
        _actions(work, entries[name])
    others = [other for other in entries if other != name and entries[other].built is not None]
    if others and entries[name].built is not None:
        other = st.selectbox(_("Compare it with"), others, None, placeholder=_("Choose"), width=280)
        if other is not None:
            before, after = work.store.open(name).result, work.store.open(other).result
            if before and after:
                show_side_by_side(compare(before, after), name, other, "scenarios")


def _open(work: Work, scenario: Scenario) -> None:
    work.open(scenario)
    work.keep("upload", None)
    work.save()
    st.switch_page("pages/plan.py")


def _actions(work: Work, entry: Entry) -> None:
    store, name = work.store, entry.name
    if st.button(_("Open"), type="primary", icon=":material/folder_open:"):
        _open(work, store.open(name))
    for action, label, icon in (
        (store.rename, _("Rename"), "edit"),
        (store.copy, _("Copy"), "content_copy"),
    ):
        with (
            st.popover(label, icon=f":material/{icon}:"),
            st.form(icon, clear_on_submit=True, border=False),
        ):
            new_name = st.text_input(_("New name"), max_chars=120)
            asked = st.form_submit_button(label)
        if asked:
            action(name, new_name)
            st.rerun()
    download(_("Project file"), lambda: documents.dump(store.open(name)), "megablock_project.json")
    if st.button(_("Delete"), icon=":material/delete:"):
        st.dialog(_("Delete this scenario?"))(_confirm_deletion)(work, entry)


def _confirm_deletion(work: Work, entry: Entry) -> None:
    say([entry.name, _("This cannot be undone.")])
    with st.container(horizontal=True):
        if st.button(_("Delete for good"), type="primary"):
            try:
                work.store.delete(entry.name, entry.revision)
            except InputError as error:
                complain(error)
                return
            st.rerun()
        if st.button(_("Cancel")):
            st.rerun()


def _local_time(entry: Entry) -> str:
    return f"{datetime.fromisoformat(entry.saved_at).astimezone():%Y-%m-%d %H:%M}"
