"""Saving on screen: under a name, and what autosave has to report."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.state.week_keeping import resume_week
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _, ngettext
from megablock.planning.scenario import Scenario
from megablock.storage.store import Draft, OverwriteError, StoreError
from megablock.wording.weekly_tables import local_time

RETRY_SECONDS = 3


def save_box(work: Work, make: Callable[[], Scenario], key: str, suggestion: str = "") -> None:
    with st.form(key, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(_("Scenario name"), suggestion, max_chars=120, width=320)
        saving = st.form_submit_button(_("Save scenario"), icon=":material/save:")
    taken = work.forms.name_taken
    clash = None if saving else taken.get(key)
    revision = 0
    if clash is not None:
        with (question := st.empty()).container(horizontal=True, vertical_alignment="center"):
            say([str(clash[1])])
            saving = st.button(_("Replace it"), key=f"{key}_replace")
            if st.button(_("Cancel"), key=f"{key}_cancel") or saving:
                taken.pop(key, None)
                question.empty()
        name, revision = clash[0], clash[1].revision
    if not saving:
        return
    try:
        work.store.save(replace(scenario := make(), name=name), revision)
    except OverwriteError as error:
        taken[key] = name, error
        st.rerun()
    except InputError as error:
        complain(error)
    else:
        taken.pop(key, None)
        if scenario is work.scenario:
            work.update(name=name.strip())
        st.success(_("Saved."), icon=":material/check:")


def new_plan_button(work: Work) -> None:
    if st.button(
        _("New plan"),
        help=_("Starts afresh. What you have now is kept under Scenarios."),
        disabled=not (work.scenario.inputs.blocks or work.scenario.typed),
    ):
        work.open(Scenario(options=work.scenario.options.for_a_new_plan()))
        work.forms.go_to = "plan"
        st.rerun()


def offer_last_work(work: Work) -> None:
    """Offers the latest work to a browser that has none, since Safari soon forgets its cookie."""
    if work.autosave.revision or work.autosave.error:
        return
    with suppress(StoreError):
        if (last := next((d for d in work.store.drafts() if not d.is_set_aside), None)) is None:
            return
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            is_asked = st.button(_("Go on with the last work"), icon=":material/history:")
            say([describe_draft(last)])
        if is_asked:
            work.open(work.store.draft(last.owner)[0])
            resume_week(work, last)
            st.rerun()


def describe_draft(draft: Draft) -> str:
    count = ngettext("{count} block", "{count} blocks", draft.blocks)
    return " · ".join(filter(None, (draft.name, count, local_time(draft.saved_at, "seconds"))))


def saving_messages(work: Work) -> None:
    autosave = work.autosave
    if autosave.unreadable is not None:
        headline = _("Your earlier work could not be opened. It has been left as it was.")
        complain(autosave.unreadable, headline)
        st.button(_("Go on without it"), on_click=lambda: setattr(autosave, "unreadable", None))
    if autosave.clashes:
        st.warning(_("This work has been changed in another tab."))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(_("Take the other tab's work"), on_click=work.settle_tabs, args=[False])
            st.button(_("Keep this tab's work"), on_click=work.settle_tabs, args=[True])
            st.caption(_("The one that you do not choose is kept under Scenarios."))
    if autosave.error is not None:
        complain(autosave.error, _("Your work is not being saved. Megablock keeps trying."))
        _retry(work, time.monotonic())


@st.fragment(run_every=RETRY_SECONDS)
def _retry(work: Work, failed_at: float) -> None:
    if time.monotonic() - failed_at > RETRY_SECONDS / 2:
        work.save()
        if work.autosave.error is None:
            st.rerun()
