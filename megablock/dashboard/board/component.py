"""Mounts the board in the page, and passes on what the planner does there."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

Event = dict[str, Any]


def _source(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


_FILES: dict[str, Any] = {
    "html": _source("board.html"),
    "css": _source("board.css"),
    "js": _source("geometry.js", "zoom.js", "pane.js", "overview.js", "gestures.js", "board.js"),
}


def mount(
    key: str,
    drawing: str,
    view: str,
    on_event: Callable[[Event], object] | None = None,
    **state: Any,
) -> None:
    """Boards of one `view` share their zoom. Only one that takes events can be edited."""
    answered = f"{key}_answered"

    def received() -> None:
        for event in st.session_state[key].get("events") or ():
            if on_event and event["number"] > st.session_state.get(answered, 0):
                st.session_state[answered] = event["number"]
                on_event(event)

    # Only this older kind of component can have the server hand out a folder's files.
    library = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    data = {
        "plotly": f"component/{library.name}/plotly.min.js",
        "drawing": drawing,
        "view": view,
        "main": on_event is not None,
        "answered": st.session_state.get(answered, 0),
    }
    board = st.components.v2.component("megablock_board", **_FILES)
    board(key=key, data=data | state, on_events_change=received)
