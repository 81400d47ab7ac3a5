"""Runs Python, venv and pip so that the locale's encoding does not matter."""

import os
import re
import subprocess
import sys
from pathlib import Path

from launcher import ROOT, SetupError

Word = str | Path

PIP_OPTIONS = ("--quiet", "--disable-pip-version-check", "--no-input")
NO_CONNECTION = (
    "pip could not reach the package index. Check the connection and any proxy, and try again.\n"
    "For a computer with no internet, see `python run.py bundle` in docs/installing.md."
)
_CONNECTION_TROUBLE = re.compile(r"Retrying \(|Could not fetch URL|HTTP error|Connection|timed out")


def named_in_utf8(folder: Path) -> bool:
    """Outside Windows a name is bytes. Read in another encoding, this one breaks venv and pip."""
    name = os.fsencode(folder)
    is_utf8 = name.decode(errors="replace").encode() == name
    return sys.platform != "win32" and is_utf8 and not name.isascii()


def environment() -> dict[str, str]:
    return os.environ | ({"PYTHONUTF8": "1"} if named_in_utf8(ROOT) else {})


def failure(*command: Word) -> str | None:
    """What the command said if it failed; else None."""
    settings = environment() | {"PYTHONIOENCODING": "utf-8:backslashreplace"}
    try:
        done = subprocess.run(command, cwd=ROOT, env=settings, capture_output=True)
    except OSError as error:
        return str(error)
    said = (done.stdout + done.stderr).decode(errors="replace").replace("\r", "").strip()
    return None if done.returncode == 0 else said or f"Exit code {done.returncode}."


def brief(path: Path) -> Path:
    """As seen from this folder, if it is in it."""
    return path.relative_to(ROOT) if path.is_relative_to(ROOT) else path


def python_in(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def make_venv(venv: Path) -> None:
    if said := failure(sys.executable, "-m", "venv", "--clear", venv):
        raise SetupError(
            f"{said}\n\nCould not make {venv}. Close Megablock if it is running, and see that you\n"
            "may write to that folder. On Debian or Ubuntu, install python3-venv first."
        )


def run_pip(*command: Word, if_not_found: str) -> None:
    if said := failure(*command, *PIP_OPTIONS):
        if _CONNECTION_TROUBLE.search(said):
            advice = NO_CONNECTION
        elif "No matching distribution" in said:
            advice = if_not_found
        else:
            advice = "pip failed; its message is above. Mend what it names, and try again."
        raise SetupError(f"{said}\n\n{advice}")


def requirements(file: Path) -> list[str]:
    """Read here, because pip would read the file in the locale's encoding."""
    found = []
    for line in file.read_text(encoding="utf-8-sig", errors="replace").splitlines():
        wanted = line.partition("#")[0].strip()
        if wanted.startswith("-r "):
            found += requirements(file.parent / wanted[3:].strip())
        elif wanted:
            found.append(wanted)
    return found
