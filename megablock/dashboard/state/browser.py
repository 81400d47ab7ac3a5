"""What the dashboard knows of the browser: whose work it holds, and its language."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from megablock.model import _
from megablock.model.language import LANGUAGES, Audience
from megablock.storage.store import new_owner

Watcher = Callable[[], bool]

LANGUAGE_KEY = "language"
_OWNER_COOKIE, _LANGUAGE_COOKIE = "megablock_work", "megablock_language"
_TELL_OTHER_TABS = """<script>{
    const [key, revision] = ["megablock_saved_%s", %d];
    if (revision > localStorage[key] || !(key in localStorage)) localStorage[key] = revision;
    window.onstorage = (event) =>
        event.key === key && document.querySelector(".st-key-look_again button")?.click();
}</script>"""
_COOKIE_SECONDS = 400 * 86_400  # the longest that browsers allow; every visit renews it


def owner() -> str:
    """A random name under which this browser's current work is kept."""
    cookie = str(st.context.cookies.get(_OWNER_COOKIE))
    return cookie if re.fullmatch("[0-9a-f]{32}", cookie) else new_owner()


def audience() -> Audience:
    in_a_page = get_script_run_ctx(suppress_warning=True) is not None
    return Audience(language(), on_screen=True) if in_a_page else Audience()


def language() -> str:
    """The switch, else the last choice made in this browser, else the browser's own language."""
    wishes = st.session_state.get(LANGUAGE_KEY), st.context.cookies.get(_LANGUAGE_COOKIE)
    return next((wish for wish in wishes if wish in LANGUAGES), _own_language())


def remember(work_owner: str) -> None:
    chosen = "" if language() == _own_language() else language()
    lines = [
        f'document.cookie = "{name}={value}; max-age={_COOKIE_SECONDS}; path=/; samesite=strict";'
        for name, value in ((_OWNER_COOKIE, work_owner), (_LANGUAGE_COOKIE, chosen))
    ]
    lines.append(f'document.documentElement.lang = "{language()}";')
    st.html(f"<script>{''.join(lines)}</script>", unsafe_allow_javascript=True)


def tell_other_tabs(work_owner: str, revision: int) -> None:
    """Each of them presses its hidden button at once, and so finds that it is behind."""
    st.button(_("Look again"), key="look_again")
    st.html(_TELL_OTHER_TABS % (work_owner, revision), unsafe_allow_javascript=True)


def tab_watcher() -> Watcher:
    """Tells any thread whether this tab is still connected."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    return partial(runtime.get_instance().is_active_session, context.session_id)


def _own_language() -> str:
    code = str(st.context.locale)[:2].lower()
    return code if code in LANGUAGES else "en"
