"""Finds the dashboard's files and starts its server."""

import os
import subprocess
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# app.py, pages, .streamlit and sample_data: in an installed package, or beside it in a checkout.
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent


def launch(port: int | None, open_browser: bool) -> int:
    """Streamlit reads its settings from the `.streamlit` folder beside app.py."""
    command = [sys.executable, "-m", "streamlit", "run", str(SITE / "app.py")]
    if port is not None:
        command += ["--server.port", str(port)]
    if not open_browser:
        command += ["--server.headless", "true"]
    if sys.platform != "win32":  # become the server, so that whatever ends this process ends it
        os.execv(sys.executable, command)
    return subprocess.call(command)
