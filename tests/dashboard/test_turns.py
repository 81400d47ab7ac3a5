"""The queue in front of Streamlit's session, with a session that runs when it is told to."""

import asyncio
from decimal import Decimal

import pytest
from streamlit.proto.ClientState_pb2 import ClientState

from megablock.dashboard.parts.number_fields import typed_number
from megablock.dashboard.state import turns


class Session:
    def __init__(self):
        self._scriptrunner, self._client_state, self.ran = None, ClientState(), []

    def start(self, request):
        self._scriptrunner, self._client_state = object(), request
        self.ran.append(request.query_string)


def request(name, page="plan", click=False, **more):
    state = ClientState(query_string=name, page_script_hash=page, **more)
    state.widget_states.widgets.add(id=name, trigger_value=click)
    return state


def ran(monkeypatch, *requests, leads_to=None):
    monkeypatch.setattr(turns, "_run_now", Session.start)
    monkeypatch.setattr(turns, "LOOK_AGAIN_SECONDS", 0)
    session = Session()

    async def serve():
        for each in requests:
            turns._run_in_turn(session, each)
        assert len(session.ran) == 1
        if leads_to:
            session._client_state = request("", leads_to)
        while turns._waiting[session]:
            session._scriptrunner = None
            await asyncio.sleep(0)

    asyncio.run(serve())
    return session.ran


def test_every_click_and_the_edit_before_it_has_its_own_run(monkeypatch):
    asked = request("a", click=True), request("b"), request("c", click=True), request("d")
    assert ran(monkeypatch, *asked, request("link", "blocks")) == [*"abcd", "link"]


def test_of_values_that_wait_the_last_will_do_and_a_poll_does_not_wait(monkeypatch):
    poll = request("poll", is_auto_rerun=True, fragment_id="x")
    assert ran(monkeypatch, request("a"), request("b"), poll, request("c")) == ["a", "c"]


def test_a_double_click_does_not_lead_back_to_the_page_that_it_has_left(monkeypatch):
    clicks = (request(name, "what_if", click=True) for name in "ab")
    assert ran(monkeypatch, *clicks, leads_to="plan") == ["a"]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *(("87,5", "87.5"), ("0,050", "0.05"), ("1,200", "1200"), ("1,200.5", "1200.5")),
        *((" ８７.５ ", "87.5"), ("-3", "-3"), ("1.200,5", None), ("8 7", None), ("nan", None)),
        ("", None),
    ],
)
def test_a_typed_number_keeps_its_comma_or_is_refused(text, number):
    assert typed_number(text) == (number and Decimal(number))
