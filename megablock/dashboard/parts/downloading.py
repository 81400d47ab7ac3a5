"""Buttons that make a file and hand it to the browser.

Streamlit's own download button forgets its file whenever the page is drawn anew, and knows nothing
of an edit that is still on its way. An ordinary button takes its turn after that edit.
"""

import base64
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from megablock.dashboard.parts.widgets import complain
from megablock.model import InputError, _
from megablock.model.language import current_language, speaking

KEPT_SECONDS = 20  # within which the browser has surely had the file
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "made_file"


def download(label: str, make: Callable[[], bytes | str], file_name: str, **look: Any) -> None:
    if not st.button(label, icon=":material/download:", **look):
        return
    try:
        with speaking(current_language()):  # a file keeps the hints that the screen leaves out
            content = make()
    except InputError as error:
        complain(error, _("The file could not be made."))
        return
    text = base64.b64encode(content.encode() if isinstance(content, str) else content).decode()
    file = {"serial": uuid.uuid4().hex, "name": file_name, "content": text}
    st.session_state[_KEY] = time.monotonic(), file


def hand_over_file() -> None:
    """Sends the browser the file that was last made."""
    made_at, file = st.session_state.get(_KEY, (0, None))
    if file is not None and time.monotonic() - made_at < KEPT_SECONDS:
        st.components.v2.component("megablock_download", js=_SCRIPT)(key="handed_over", data=file)
    else:
        st.session_state.pop(_KEY, None)
