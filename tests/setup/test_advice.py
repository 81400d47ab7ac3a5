"""Other computers, as mocks."""

import re
import runpy
import sys

import pytest

from launcher import SetupError, commands, installing, machines, tools
from tests.support.lists import ROOT


@pytest.fixture
def pretend(monkeypatch, tmp_path, short_paths):
    """Nothing may be run on the computer that is pretended."""
    monkeypatch.setattr(installing, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(tools, "failure", lambda *command: pytest.fail(f"ran {command}"))

    def be(system, machine, *, build="", bits=64, python="3.12", kind="CPython", no_gil=0):
        monkeypatch.setattr("platform.system", lambda: system)
        monkeypatch.setattr("platform.machine", lambda: machine)
        monkeypatch.setattr("platform.python_implementation", lambda: kind)
        monkeypatch.setattr("sysconfig.get_platform", lambda: build)
        monkeypatch.setattr("sysconfig.get_config_var", {"Py_GIL_DISABLED": no_gil}.get)
        monkeypatch.setattr(sys, "maxsize", 2 ** (bits - 1) - 1)
        monkeypatch.setattr(machines, "python_version", lambda: python)

    return be


@pytest.mark.parametrize(
    ("system", "machine", "more", "cause", "advice"),
    [
        ("Darwin", "x86_64", {}, "Intel Macs", "docs/serving.md"),
        ("Windows", "ARM64", {"build": "win-arm64"}, "ARM64 Python", "install the x64 Python"),
        ("Windows", "AMD64", {"bits": 32}, "32-bit Python", "Install the 64-bit Python"),
        ("Windows", "AMD64", {"python": "3.15"}, "Python 3.15", "Install the standard Python"),
        ("Linux", "x86_64", {"no_gil": 1}, "free-threaded", "Install the standard Python"),
        ("Linux", "x86_64", {"kind": "PyPy"}, "PyPy", "Install the standard Python"),
        ("FreeBSD", "amd64", {}, "FreeBSD on amd64", "docs/serving.md"),
    ],
)
def test_with_no_wheels_it_says_what_to_do(pretend, capsys, system, machine, more, cause, advice):
    pretend(system, machine, **more)
    assert commands.main([]) == 1
    first, *_, last = capsys.readouterr().err.split("\n", 3)
    assert cause in first
    assert advice in last


@pytest.mark.parametrize(
    ("system", "machine", "build", "name"),
    [
        ("Windows", "AMD64", "win-amd64", "windows"),
        ("Windows", "ARM64", "win-amd64", "windows"),
        ("Darwin", "arm64", "macosx-10.13-universal2", "macos"),
        ("Linux", "aarch64", "linux-aarch64", "linux-arm"),
    ],
)
def test_computers_with_wheels_are_let_through(pretend, system, machine, build, name):
    pretend(system, machine, build=build)
    assert machines.this_platform() == name


def test_a_missing_visual_cpp_runtime_is_named_before_anything_is_installed(
    pretend, monkeypatch, capsys
):
    def load(name):
        raise FileNotFoundError(f"Could not find module '{name}'")

    pretend("Windows", "AMD64")
    monkeypatch.setattr("ctypes.CDLL", load)
    assert commands.main([]) == 1
    said = capsys.readouterr().err
    assert "MSVCP140.dll" in said
    assert "vc_redist.x64.exe" in said


def test_with_the_visual_cpp_runtime_it_goes_on(pretend, monkeypatch):
    pretend("Windows", "AMD64")
    monkeypatch.setattr("ctypes.CDLL", (loaded := []).append)
    machines.check_visual_cpp()
    assert loaded == ["msvcp140.dll"]


def test_an_old_python_is_told_so(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as end:
        patch.setattr(sys, "version_info", (3, 10, 13))
        runpy.run_path(str(ROOT / "run.py"), run_name="__main__")
    assert "needs Python 3.11 or newer, and this is 3.10" in str(end.value)


def test_a_lost_connection_is_not_taken_for_a_lack_of_wheels(monkeypatch):
    said = "WARNING: Retrying (Retry(total=0))\nERROR: No matching distribution found for hull"
    monkeypatch.setattr(tools, "failure", lambda *command: said)
    with pytest.raises(SetupError, match=r"could not reach(.|\n)*run.py bundle"):
        tools.run_pip("pip", if_not_found="no wheel")


def test_the_double_click_file_is_ascii_with_crlf_and_knows_every_python():
    text = (ROOT / "Megablock.cmd").read_bytes().decode("ascii")
    assert text.count("\n") == text.count("\r\n")
    assert re.findall(r"py -(3\.\d+)", text) == list(reversed(machines.PYTHONS))
    assert set(re.findall(r"goto (\w+)", text)) == set(re.findall(r"^:(\w+)", text, re.MULTILINE))
