"""Sets Megablock up in `.venv` and starts it. Needs only Python.

python run.py [--port N] [--no-browser]          the dashboard
python run.py test [--quick] [PYTEST OPTIONS]    the tests; --quick leaves out browser and installs
python run.py bundle --platform NAME             a folder for a computer with no internet
"""

import argparse
import io
import os
import subprocess
import sys
from pathlib import Path

from launcher import (
    ROOT,
    SetupError,
    WrongPythonError,
    bundling,
    choosing,
    installing,
    machines,
    tools,
)

QUICK = ["--ignore=tests/browser", "-m", "not slow"]


def main(arguments: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Western console cannot show a Korean folder
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return _obey(arguments)
    except SetupError as error:
        print(error, file=sys.stderr)
    except OSError as error:
        advice = "Megablock needs a folder that you may write to, on a disk with 2 GB free."
        print(error, advice, sep="\n", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1


def _obey(arguments: list[str]) -> int:
    match arguments:
        case ["-h" | "--help", *_]:
            print(__doc__)
            return 0
        case ["--any-python", *others]:  # from Megablock.cmd, where the user has named none
            try:
                return _obey(others)
            except WrongPythonError as refusal:
                python = choosing.another_python(refusal)
            return subprocess.call([python, ROOT / "run.py", *others])
        case ["--check-python"]:
            bundling.check_python()
            return 0
        case ["bundle", *options]:
            return _bundle(options)
        case ["test", *options]:
            installing.install(for_tests=True)
            return _become("pytest", *_pytest_options(options))
        case _:
            installing.install(for_tests=False)
            return _become("megablock", "app", *arguments)


def _pytest_options(options: list[str]) -> list[str]:
    """The user's own come last, and so win: `-n0` runs the tests in one process."""
    own = [option for option in options if option != "--quick"]
    return ["-nauto", *QUICK * ("--quick" in options), *own]


def _become(module: str, *arguments: str) -> int:
    command = [str(installing.PYTHON), "-m", module, *arguments]
    os.chdir(ROOT)
    if sys.platform != "win32":  # so that whatever ends this process ends the program
        os.execve(command[0], command, tools.environment())
    return subprocess.call(command)


def _bundle(options: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python run.py bundle",
        description="Makes a folder with Megablock and all it needs, to install with no internet.",
    )
    parser.add_argument("--platform", required=True, choices=machines.PLATFORMS)
    parser.add_argument(
        "--python",
        choices=machines.PYTHONS,
        default=machines.python_version(),
        help="the version on the other computer (default: %(default)s)",
    )
    parser.add_argument("--out", type=Path, help="a new folder (default: one in dist)")
    asked = parser.parse_args(options)
    if asked.python not in machines.PYTHONS:
        parser.error(f"name the other computer's version with --python: {machines.PYTHON_RANGE}")
    out = asked.out or ROOT / "dist" / f"megablock-{asked.platform}-python{asked.python}"
    bundling.make(asked.platform, asked.python, out.absolute())
    start = "double-click Megablock.cmd" if asked.platform == "windows" else "run `python run.py`"
    print(f"Made {out}")
    print(f"Copy it to a computer that has Python {asked.python}, and {start} in it.")
    return 0
