"""Hears of cells that are pasted anywhere on a page, before a table can lay them out."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def catch_pastes(key: str, on_paste: Callable[[str], object]) -> None:
    """Calls back with the text of each paste that holds more than one cell."""

    def pasted() -> None:
        if text := st.session_state[key].get("pasted"):
            on_paste(text)

    component = st.components.v2.component("megablock_paste_catcher", js=_SCRIPT)
    component(key=key, on_pasted_change=pasted)
