"""Sets Megablock up in `.venv` and starts it. Needs only Python.

python run.py [--port N] [--no-browser]    the dashboard
python run.py test [PYTEST OPTIONS]        the tests
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command: object) -> bool:
    try:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0
    except OSError:
        return False


def must(advice: str, *command: object) -> None:
    if subprocess.call(list(map(str, command)), cwd=ROOT) != 0:
        sys.exit(advice)


def install(requirements: str) -> None:
    """Does nothing if this very set-up, in this very folder, has been finished before."""
    sources = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    state = hashlib.sha256(b"".join([bytes(ROOT), *(each.read_bytes() for each in sources)]))
    stamp = VENV / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == state.hexdigest() and PYTHON.exists():
        return
    print("Installing what Megablock needs into .venv. This takes a few minutes, once.", flush=True)
    if not succeeds(PYTHON, "-m", "pip", "--version"):
        advice = "Could not make .venv. On Debian or Ubuntu, install python3-venv first."
        must(advice, sys.executable, "-m", "venv", "--clear", VENV)
    pip = PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"
    advice = "The install failed; pip's message is above. Check the connection and try again."
    must(advice, *pip, "--requirement", requirements, "--editable", ".")
    stamp.write_text(state.hexdigest())


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Megablock needs Python 3.11 or newer.")
    if {"-h", "--help"} & set(arguments[:1]):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        command = [str(PYTHON), "-m", "pytest", *arguments[1:]]
    else:
        install("requirements.txt")
        command = [str(PYTHON), "-m", "megablock", "app", *arguments]
    os.chdir(ROOT)
    if os.name != "nt":  # become the program, so that whatever ends this process ends it
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
