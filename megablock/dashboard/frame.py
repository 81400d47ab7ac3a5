"""What every page stands in: navigation, language, the running job and the saved work."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from megablock.dashboard.parts.downloading import hand_over_file
from megablock.dashboard.parts.job_panel import job_panel
from megablock.dashboard.parts.saving import saving_messages
from megablock.dashboard.parts.widgets import as_markdown, complain
from megablock.dashboard.state import browser
from megablock.dashboard.state.browser_tabs import current_work
from megablock.dashboard.state.history import Step
from megablock.dashboard.state.jobs import compile_in_background
from megablock.dashboard.state.step_names import step_name
from megablock.dashboard.state.turns import take_turns
from megablock.dashboard.state.week_keeping import keep_week
from megablock.dashboard.state.work import Work
from megablock.model import N_, ConflictError, InputError, _
from megablock.model.language import LANGUAGES, ask_for_audience

PAGES = {
    "plan": N_("Plan"),
    "blocks": N_("Blocks and yard"),
    "edit": N_("Plan"),  # a second address of the board
    "genetic_algorithm": N_("Genetic algorithm"),
    "what_if": N_("What if"),
    "replan": N_("Re-plan"),
    "decisions": N_("Decisions"),
    "scenarios": N_("Scenarios"),
    "how_it_works": N_("How it works"),  # a second address of the paper's example
}

TOLD_SECONDS = 8
_STYLE = (Path(__file__).parent / "frame.css").read_text(encoding="utf-8")
_ICON = (Path(__file__).parent / "icon.svg").read_text(encoding="utf-8")
_OPEN_CELL = (Path(__file__).parent / "open_cell.js").read_text(encoding="utf-8")
_UNLISTED = ("edit", "how_it_works")
_routed = ContextVar("routed", default="")  # the name of the page

ask_for_audience(browser.audience)
take_turns()


def route() -> None:
    # No page has a Material icon: Streamlit would fetch it from Google for the browser's tab.
    pages = [
        st.Page(
            f"pages/{name}.py",
            title=_(title),
            default=name == "plan",
            visibility="hidden" if name in _UNLISTED else "visible",
        )
        for name, title in PAGES.items()
    ]
    chosen = st.navigation(pages, position="top")
    st.set_page_config(f"{chosen.title} · Megablock", _ICON, layout="wide")
    token = _routed.set(chosen.url_path or "plan")
    try:
        chosen.run()
    finally:
        _routed.reset(token)


def show(page: Callable[[Work], DeltaGenerator | None]) -> None:
    """Draws a page in the frame. A page may give the place in which a running job is to show."""
    if not _routed.get():  # opened first by its address, so Streamlit skipped app.py
        route()
        return
    compile_in_background()
    work = current_work()
    with st.container(key="chrome", horizontal=True, vertical_alignment="center"):
        st.html(f"<style>{_STYLE}{_uploader_words()}</style>")
        steps = st.container(horizontal=True, width="content", gap="xxsmall", key="undoing")
        st.segmented_control(
            _("Language"),
            LANGUAGES,
            format_func=LANGUAGES.__getitem__,
            default=browser.language(),
            required=True,
            key=browser.LANGUAGE_KEY,
            label_visibility="collapsed",
            persist_state="session",
        )
        browser.remember(work.autosave.owner)
        st.html(f"<script>{_OPEN_CELL}</script>", unsafe_allow_javascript=True)
        unseen = st.container(width="content", gap=None)
    work.notice_other_tabs()
    work.arrive_on(_routed.get())
    if (target := work.forms.go_to) is not None:
        work.forms.go_to = None
        st.switch_page(f"pages/{target}.py")
    work.collect_job()
    messages = st.container(key="messages")
    job_place = None
    try:
        job_place = page(work)
    except (InputError, ConflictError) as error:
        complain(error)
    work.end_step()
    with steps:  # drawn last, so that they know of the step that was just made
        if work.scenario.inputs.blocks or work.history.done or work.history.undone:
            _undo_buttons(work)
    work.save()
    keep_week(work)
    with unseen:
        browser.tell_other_tabs(work.autosave.owner, work.autosave.revision)
        hand_over_file()
    with messages:
        saving_messages(work)
    _tell(work)
    with job_place or messages:
        job_panel(work)


def _tell(work: Work) -> None:
    """Shows the passing messages last, since a run that begins again would drop them."""
    said = [work.forms.to_tell]
    said += [_("The work that you had is kept under Scenarios.")] * work.autosave.has_set_aside
    if text := " ".join(filter(None, said)):
        st.toast(as_markdown(text), duration=TOLD_SECONDS)
    work.forms.to_tell, work.autosave.has_set_aside = "", False


def _undo_buttons(work: Work) -> None:
    def press(move: Callable[[], Step | None], text: str) -> None:
        if (step := move()) is not None:
            work.history.let_forms_settle()
            work.forms.to_tell = text.format(step=step_name(step))

    for label, icon, move, steps, told in (
        (_("Undo"), "undo", work.undo, work.history.done, _("Undone: {step}.")),
        (_("Redo"), "redo", work.redo, work.history.undone, _("Redone: {step}.")),
    ):
        st.button(
            label,
            key=icon,
            icon=f":material/{icon}:",
            help=as_markdown(f"{label}: {step_name(steps[-1])}") if steps else label,
            on_click=press,
            args=(move, told),
            disabled=not steps or work.job is not None,
        )


def _uploader_words() -> str:
    """Streamlit's upload box speaks only English, so the style sheet puts these in its place."""
    return (
        f':root {{ --choose-file: "{_("Choose a file")}"; --drop-file: "{_("or drop it here")}"; }}'
    )
