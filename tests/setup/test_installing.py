"""The steps around an install, with no venv and no pip."""

import hashlib
import sys

import pytest

from launcher import SetupError, installing, linking, machines, tools
from tests.support.lists import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Python needs the real SYSTEMROOT")

# As under an old runtime: it loads, builds a model, and then ends the process without a word.
CRASHING_SOLVER = """
import os
from unittest.mock import Mock
CpModel = Mock()
CpSolver = lambda: Mock(solve=lambda model: os._exit(5))
"""


@pytest.fixture
def windows(monkeypatch, tmp_path, short_paths):
    """Where pip has nothing left to do. Gives the runtime's file."""
    (runtime := tmp_path / "System32" / "msvcp140.dll").parent.mkdir()
    runtime.write_text("14.44")
    (venv := tmp_path / ".venv").mkdir()
    monkeypatch.setenv("SYSTEMROOT", str(tmp_path))
    monkeypatch.setattr("platform.system", lambda: "Windows")
    monkeypatch.setattr(machines, "check_visual_cpp", lambda: None)
    monkeypatch.setattr(installing, "VENV", venv)
    monkeypatch.setattr(installing, "PYTHON", sys.executable)
    monkeypatch.setattr(installing, "_venv_will_do", lambda: True)
    monkeypatch.setattr(tools, "run_pip", lambda *command, if_not_found: None)
    monkeypatch.setattr(linking, "link", lambda venv: None)
    monkeypatch.setattr(linking, "is_linked", lambda venv: True)
    return runtime


@pytest.fixture
def crashing(monkeypatch, tmp_path):
    """From the call on, new processes find these in place of the real packages."""

    def start():
        for file, text in {
            "megablock/__init__.py": "",
            "megablock/cli.py": "",
            "ortools/__init__.py": "",
            "ortools/sat/python/cp_model.py": CRASHING_SOLVER,
        }.items():
            (path := tmp_path / "site" / file).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "ascii")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))

    return start


def assert_the_runtime_is_blamed():
    with pytest.raises(SetupError, match=r"(?s)Exit code 5.*14\.40.*vc_redist\.x64\.exe"):
        installing.install(for_tests=False)


def test_a_crash_in_the_first_solve_gives_the_advice_at_every_start(windows, crashing):
    crashing()
    assert_the_runtime_is_blamed()
    assert_the_runtime_is_blamed()


def test_an_install_stamped_without_a_solve_is_tried(windows, crashing):
    sources = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    parts = [bytes(ROOT), linking.version().encode(), *(each.read_bytes() for each in sources)]
    (installing.VENV / "installed").write_text(hashlib.sha256(b"".join(parts)).hexdigest())
    windows.unlink()  # as where Python brings its own, so that only the trial is new
    crashing()
    assert_the_runtime_is_blamed()


def test_the_real_solver_passes_and_is_tried_again_only_with_another_runtime(windows, crashing):
    installing.install(for_tests=False)
    crashing()
    installing.install(for_tests=False)
    windows.write_text("14.29")
    assert_the_runtime_is_blamed()
