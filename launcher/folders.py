"""Keeps paths within the 259 characters that Windows allows unless an administrator lifts that."""

import hashlib
import platform
from pathlib import Path

from launcher import SetupError

MAX_PATH = 259
DEEPEST_IN_VENV = len("\\Lib\\site-packages\\") + 120  # a template that Streamlit ships
DEEPEST_IN_SOURCE = 69  # of Megablock's own files and a bundle's wheels, with some to spare


def venv_for(root: Path) -> Path:
    """`.venv` if the libraries fit there; else a folder of this copy's own in the user's home."""
    if _has_room(root / ".venv", DEEPEST_IN_VENV):
        return root / ".venv"
    # Not in AppData: the Python from the Microsoft Store has its writes to that redirected.
    return Path.home() / ".megablock" / hashlib.sha256(bytes(root)).hexdigest()[:8]


def check_lengths(root: Path, venv: Path) -> None:
    if not (_has_room(root, DEEPEST_IN_SOURCE) and _has_room(venv, DEEPEST_IN_VENV)):
        raise SetupError(
            f"The path of this folder is too long for Windows:\n{root}\n"
            "Move the folder to a short path, such as C:\\Megablock, and start it there."
        )


def _has_room(folder: Path, below: int) -> bool:
    length = len(str(folder).encode("utf-16-le", "surrogatepass")) // 2  # as Windows counts
    return platform.system() != "Windows" or length + below <= MAX_PATH
