"""Lets a tab's requests take turns, so that each is carried out whole and in its order.

Left to itself, Streamlit drops a run as soon as the browser asks for another. The click or the
edit which that run carried is then lost, and so is a plan that it was just taking from its job.
No setting prevents this, so `take_turns` puts a queue in front of Streamlit's own session. That
rests on two of the session's private fields, which is why Streamlit's version is pinned.
"""

import asyncio
from collections import deque
from functools import cache
from weakref import WeakKeyDictionary

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession

LOOK_AGAIN_SECONDS = 0.01

_run_now = AppSession.request_rerun
_waiting: WeakKeyDictionary[AppSession, deque[ClientState]] = WeakKeyDictionary()


@cache
def take_turns() -> None:
    AppSession.request_rerun = _run_in_turn  # type: ignore[method-assign,assignment]


def _run_in_turn(session: AppSession, request: ClientState | None) -> None:
    queue = _waiting.setdefault(session, deque())
    if request is None or not (queue or _is_busy(session)):
        _run_now(session, request)
    elif request.is_auto_rerun:
        return  # a part of the page that redraws itself will ask again
    elif queue and _is_outdone(queue[-1], request):
        queue[-1] = request
    else:
        queue.append(request)
        if len(queue) == 1:
            _go_on(session, queue)


def _go_on(session: AppSession, queue: deque[ClientState]) -> None:
    if not _is_busy(session):
        request = queue.popleft()
        # A second click on a button that has led to another page must not lead back.
        if not _is_a_click(request) or request.page_script_hash == _page_of(session):
            _run_now(session, request)
    if queue:
        asyncio.get_running_loop().call_later(LOOK_AGAIN_SECONDS, _go_on, session, queue)


def _is_busy(session: AppSession) -> bool:
    return session._scriptrunner is not None


def _page_of(session: AppSession) -> str:
    return session._client_state.page_script_hash


def _is_outdone(earlier: ClientState, later: ClientState) -> bool:
    """Says whether the later request does all that the earlier would. Each holds every value."""
    places = {(each.page_script_hash, each.fragment_id) for each in (earlier, later)}
    return len(places) == 1 and not (_is_a_click(earlier) or _is_a_click(later))


def _is_a_click(request: ClientState) -> bool:
    states = request.widget_states.widgets
    return any(each.trigger_value or each.json_trigger_value for each in states)
