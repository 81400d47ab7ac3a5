"""Finds a Python that will do, when the one that Megablock.cmd came upon will not."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from launcher import ROOT, SetupError, WrongPythonError, tools


def another_python(refusal: WrongPythonError) -> Path:
    """Each is asked itself: neither its name nor its place tells what kind it is."""
    tried = [f"    {sys.executable}"]
    for python in dict.fromkeys([*_registered(), *_on_the_path()]):
        if python != Path(sys.executable) and os.path.lexists(python):
            said = tools.failure(python, ROOT / "run.py", "--check-python")
            if said is None:
                return python
            tried.append(f"    {python}: {said.splitlines()[0]}")
    heading = "No Python on this computer will do. These were tried:"
    raise SetupError("\n".join([heading, *tried, "", str(refusal)]))


def _on_the_path() -> list[Path]:
    return [Path(folder.strip('"'), "python.exe") for folder in os.get_exec_path() if folder]


def _registered() -> list[Path]:
    """As PEP 514 has it. `py -3.13` would give only one of the builds of that version."""
    found: list[Path] = []
    if sys.platform == "win32":
        import winreg

        access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY  # this Python may be a 32-bit one

        def below(hive: int, path: str) -> Iterator[str]:
            with suppress(OSError), winreg.OpenKey(hive, path, 0, access) as key:
                for index in range(winreg.QueryInfoKey(key)[0]):
                    yield rf"{path}\{winreg.EnumKey(key, index)}"

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            for company in below(hive, r"Software\Python"):
                for tag in below(hive, company):
                    place = rf"{tag}\InstallPath"
                    with suppress(OSError), winreg.OpenKey(hive, place, 0, access) as key:
                        found.append(Path(winreg.QueryValueEx(key, "ExecutablePath")[0]))
    return found
