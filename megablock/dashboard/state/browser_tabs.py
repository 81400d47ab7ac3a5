"""Hands a tab its work. A refresh is a new tab, which takes over the work that the old one left."""

import threading
import time

import streamlit as st

from megablock.dashboard.state import browser
from megablock.dashboard.state.week_keeping import resume_week
from megablock.dashboard.state.work import Work
from megablock.storage.store import Store

MOST_WAITING = 20  # closed tabs whose run, answers and undo steps are held in memory
CLOSING_SECONDS = 0.6  # for the server to hear that a refreshed tab has gone

_lock = threading.Lock()
_works: list[Work] = []  # the most recently used last


def current_work() -> Work:
    work: Work | None = st.session_state.get("work")
    # A tab that lost its connection for a while may find that another has taken its work over.
    if work is None or work.is_watched is not st.session_state["watcher"]:
        st.session_state["watcher"] = watcher = browser.tab_watcher()
        owner = browser.owner()
        if (work := _left_behind(owner, watcher)) is not None:
            work.catch_up()
        else:
            resume_week(work := Work(owner, Store(), watcher))
            work.forget_steps()
            work.history.let_forms_settle()
        st.session_state["work"] = work
    with _lock:
        closed = [each for each in _works if not each.is_watched()][:-MOST_WAITING]
        _works[:] = [*(each for each in _works if each is not work and each not in closed), work]
    return work


def _left_behind(owner: str, watcher: browser.Watcher) -> Work | None:
    deadline = time.monotonic() + CLOSING_SECONDS
    while True:
        with _lock:
            own = [each for each in _works if each.autosave.owner == owner]
            if own and not own[-1].is_watched():
                own[-1].is_watched = watcher
                return own[-1]
            if not own or time.monotonic() > deadline:
                closed = [each for each in own if each.job and not each.is_watched()]
                for each in closed[-1:]:
                    each.is_watched = watcher
                return closed[-1] if closed else None
        time.sleep(0.05)
