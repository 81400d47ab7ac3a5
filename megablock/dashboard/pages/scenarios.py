"""Saved scenarios: save, open, rename, copy, delete, compare, and pass on as a file."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from megablock.analysis.comparison import compare
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.saving import describe_draft, new_plan_button, save_box
from megablock.dashboard.parts.widgets import complain, say, table
from megablock.dashboard.plan_view.side_by_side import show_side_by_side
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.planning.scenario import Scenario
from megablock.storage import documents
from megablock.storage.store import Entry
from megablock.wording.weekly_tables import local_time


def page(work: Work) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        if work.scenario.inputs.blocks:
            save_box(work, lambda: work.scenario, work.key("save_current"), work.scenario.name)
            st.caption(_("A scenario holds the list, the yard, the settings and the plan."))
            with st.container(horizontal=True):
                new_plan_button(work)
                dump = partial(documents.dump, work.scenario)
                download(_("This work as a file"), dump, "megablock_project.json")
    with right:
        file = st.file_uploader(_("Open a project file"), key=work.key("project"))
        if file is not None:
            _open(work, documents.open_project(file.getvalue()))
    _scenarios(work)
    _drafts(work)


def _scenarios(work: Work) -> None:
    entries = {entry.name: entry for entry in work.store.entries()}
    if not entries:
        st.info(_("No scenario is saved yet."))
        return
    table(
        [_("Scenario"), _("Saved"), _("Built in-house"), _("Outsourced"), _("Compression days")],
        [
            [e.name, local_time(e.saved_at), e.built, e.outsourced, e.compression_days]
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


def _drafts(work: Work) -> None:
    drafts = [draft for draft in work.store.drafts() if draft.owner != work.autosave.owner]
    if not drafts:
        return
    st.markdown(f"**{_('Work that was not saved under a name')}**")
    st.caption(_("What you had before you opened other work, and the work of other browsers."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        draft = st.selectbox(
            _("Unnamed work"),
            drafts,
            format_func=describe_draft,
            width=480,
            key=f"draft_{hash(drafts[0])}",
        )
        if st.button(_("Open this work"), icon=":material/folder_open:"):
            _open(work, work.store.draft(draft.owner)[0])
        if st.button(_("Discard"), icon=":material/delete:"):
            discard = partial(work.store.delete_draft, draft)
            st.dialog(_("Discard this work?"))(_confirm_deletion)(describe_draft(draft), discard)


def _open(work: Work, scenario: Scenario) -> None:
    work.open(scenario)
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
        st.dialog(_("Delete this scenario?"))(_confirm_deletion)(
            name, partial(store.delete, name, entry.revision)
        )


def _confirm_deletion(name: str, delete: Callable[[], None]) -> None:
    say([name, _("This cannot be undone. Any revisions in it go with it.")])
    with st.container(horizontal=True):
        if st.button(_("Delete for good"), type="primary"):
            try:
                delete()
            except InputError as error:
                complain(error)
                return
            st.rerun()
        if st.button(_("Cancel")):
            st.rerun()
