"""Mounts the board or the yard's drawing in the page, and passes on what the planner does there."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

Event = dict[str, Any]


def _source(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


_MAP = ("svg.js", "labels.js", "ground.js")
_FILES: dict[str, dict[str, Any]] = {
    "board": {
        "html": _source("board.html"),
        "css": _source("board.css", "ground.css", "floor.css"),
        "js": _source(
            *_MAP,
            *("geometry.js", "verdict.js", "zoom.js", "overview.js", "picture.js"),
            *("pane.js", "gestures.js", "floor.js", "stays.js", "hand.js", "board.js"),
        ),
    },
    "yard": {
        "html": _source("yard.html"),
        "css": _source("ground.css", "yard.css"),
        "js": _source(*_MAP, "yard.js"),
    },
}


def mount(
    key: str,
    drawing: str,
    view: str,
    on_event: Callable[[Event], object] | None = None,
    **state: Any,
) -> None:
    """Boards of one `view` share their zoom. Only one that takes events can be edited."""
    # Only this older kind of component can have the server hand out a folder's files.
    library = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    data = {
        "plotly": f"component/{library.name}/plotly.min.js",
        "drawing": drawing,
        "view": view,
        "main": on_event is not None,
    }
    _mount("board", key, data | state, on_event)


def mount_yard(key: str, on_event: Callable[[Event], object], **data: Any) -> None:
    _mount("yard", key, data, on_event)


def _mount(
    kind: str, key: str, data: dict[str, Any], on_event: Callable[[Event], object] | None
) -> None:
    answered = f"{key}_answered"

    def received() -> None:
        for event in st.session_state[key].get("events") or ():
            if on_event and event["number"] > st.session_state.get(answered, 0):
                st.session_state[answered] = event["number"]
                on_event(event)

    component = st.components.v2.component(f"megablock_{kind}", **_FILES[kind])
    data = data | {"answered": st.session_state.get(answered, 0)}
    component(key=key, data=data, on_events_change=received)
