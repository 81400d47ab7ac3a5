"""Brings the venv up to date, from the package index or from a bundle's wheels."""

import hashlib
import platform
import sys
from pathlib import Path

from launcher import ROOT, SetupError, bundling, folders, linking, machines, tools

VENV = folders.venv_for(ROOT)
PYTHON = tools.python_in(VENV)
_PIP_INSTALL = PYTHON, "-m", "pip", "install"
_TRIAL = Path(__file__).with_name("trial.py")
_WHICH_PYTHON = "import sys, sysconfig; sys.exit(f'{sys.version} {sysconfig.get_platform()}')"


def install(for_tests: bool) -> None:
    """Does nothing if this very set-up, in this very folder, has been finished before."""
    folders.check_lengths(ROOT, VENV)
    linking.drop_editable_install(VENV)
    state, stamp = _state(), VENV / "installed"
    wanted = {state, f"{state}+tests"} if for_tests else {state}
    done = set(stamp.read_text("ascii", "replace").split()) if stamp.exists() else set()
    if wanted <= done and linking.is_linked(VENV) and not tools.failure(PYTHON, "-c", "pass"):
        return
    bundling.check_python()
    machines.check_visual_cpp()
    where = tools.brief(VENV)
    print(f"Installing what Megablock needs into {where}. This takes a few minutes, once.")
    stamp.unlink(missing_ok=True)
    if not _venv_will_do():
        tools.make_venv(VENV)
    _install_libraries(offline=bundling.is_bundle())
    if for_tests:  # not all of these come as wheels, but none needs a compiler
        tools.run_pip(
            *_PIP_INSTALL,
            *tools.requirements(ROOT / "requirements-dev.txt"),
            if_not_found="The tools for the tests come from the package index, which lacks one.",
        )
    linking.link(VENV)
    _check_that_it_works()
    stamp.write_text(" ".join(wanted), "ascii")


def _state() -> str:
    """Holds the trial and the runtime too: a pass says nothing once either has changed."""
    sources = [_TRIAL, ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    parts = [bytes(ROOT), linking.version().encode(), *(each.read_bytes() for each in sources)]
    return hashlib.sha256(b"".join(parts) + machines.visual_cpp()).hexdigest()


def _venv_will_do() -> bool:
    """It must work, and be made of this Python, which is the one that was checked."""
    ours, its = (tools.failure(each, "-c", _WHICH_PYTHON) for each in (sys.executable, PYTHON))
    return ours == its and not tools.failure(PYTHON, "-m", "pip", "--version")


def _install_libraries(offline: bool) -> None:
    source = ["--no-index", "--find-links", bundling.WHEELS] if offline else []
    if offline:
        advice = (
            f"The folder `{bundling.WHEELS}` lacks that library, or has none for this system.\n"
            "Make the bundle again with `python run.py bundle`, and copy all of it."
        )
    else:
        advice = (
            "The package index has no wheel of that library for this computer. If the index is\n"
            "your company's own, ask for the library to be added."
        )
    tools.run_pip(
        *_PIP_INSTALL,
        "--only-binary=:all:",
        *source,
        *tools.requirements(ROOT / "requirements.txt"),
        if_not_found=f"{advice}\n{machines.SUPPORTED}",
    )


def _check_that_it_works() -> None:
    if said := tools.failure(PYTHON, "-P", _TRIAL):
        advice = f"Delete the folder {tools.brief(VENV)} and start Megablock again."
        if platform.system() == "Windows":
            cause = "The likely cause is a Visual C++ runtime older than 14.40."
            advice = f"{cause}\n{machines.GET_VISUAL_CPP}\nIf that does not help: {advice}"
        raise SetupError(f"Megablock fails its trial run: {said.splitlines()[-1]}\n{advice}")
