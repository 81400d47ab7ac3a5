"""Which Python Megablock.cmd ends up with. The other Pythons and the registry are mocks."""

import os
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from launcher import bundling, choosing, commands, installing, machines, tools
from tests.support.lists import ROOT

OTHER_VERSION = next(each for each in machines.PYTHONS if each != machines.python_version())


@pytest.fixture
def bundle_for(monkeypatch, tmp_path):
    def label(platform, python):
        (tmp_path / "wheels").mkdir(exist_ok=True)
        (tmp_path / "wheels" / "made-for.txt").write_text(f"{platform} {python}\n")
        monkeypatch.setattr(bundling, "ROOT", tmp_path)

    return label


@pytest.fixture
def computer(monkeypatch, tmp_path, short_paths):
    """`has` puts a Python on the PATH, with what it says against itself."""
    answers, started = {}, []

    def has(name, objection=None):
        (python := tmp_path / name / "python.exe").parent.mkdir()
        python.touch()
        answers[python, ROOT / "run.py", "--check-python"] = objection
        monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{python.parent}")
        return python

    monkeypatch.setenv("PATH", str(tmp_path / "no Python here"))
    monkeypatch.setattr(installing, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(choosing, "_registered", list)
    monkeypatch.setattr(tools, "failure", lambda *command: answers[command])
    monkeypatch.setattr("subprocess.call", lambda command: started.append(command) or 7)
    return SimpleNamespace(has=has, started=started)


@pytest.fixture(params=["32-bit", "ARM64", "free-threaded", "too new", "not the bundle's"])
def wrong_python(request, monkeypatch, bundle_for):
    """Makes the running Python one that will not do, on Windows."""
    kind = request.param
    monkeypatch.setattr("platform.system", lambda: "Windows")
    monkeypatch.setattr("sysconfig.get_platform", lambda: "win-arm64" * (kind == "ARM64"))
    monkeypatch.setattr("sysconfig.get_config_var", lambda _name: kind == "free-threaded")
    if kind == "32-bit":
        monkeypatch.setattr(sys, "maxsize", 2**31 - 1)
    if kind == "too new":
        monkeypatch.setattr(machines, "python_version", lambda: "3.99")
    bundle_for("windows", OTHER_VERSION)


@pytest.mark.usefixtures("wrong_python")
def test_it_goes_on_with_the_first_python_that_will_do(computer):
    computer.has("store", "Python was not found")
    good = computer.has("good")
    computer.has("also good")
    assert commands.main(["--any-python", "--port", "9"]) == 7
    assert computer.started == [[good, ROOT / "run.py", "--port", "9"]]


@pytest.mark.usefixtures("wrong_python")
def test_if_none_will_do_it_says_why_and_names_the_version_of_the_bundle(computer, capsys):
    old = computer.has("old", "This is 3.9.\nInstall another.")
    assert (commands.main(["--any-python"]), computer.started) == (1, [])
    said = capsys.readouterr().err
    assert f"{old}: This is 3.9.\n\n" in said
    assert f"Python {OTHER_VERSION}" in said.split("\n", 5)[5].replace(machines.PYTHON_RANGE, "")


@pytest.mark.usefixtures("wrong_python")
@pytest.mark.parametrize("arguments", [[], ["--check-python"]])
def test_a_python_that_was_named_speaks_for_itself_alone(computer, arguments):
    computer.has("good")
    assert (commands.main(arguments), computer.started) == (1, [])


def test_no_python_is_sought_for_a_bundle_of_another_system(computer, bundle_for, capsys):
    computer.has("good")
    bundle_for("elsewhere", OTHER_VERSION)
    assert (commands.main(["--any-python"]), computer.started) == (1, [])
    assert capsys.readouterr().err.startswith("This bundle is for elsewhere")


def test_the_python_of_these_tests_really_passes_the_check():
    assert tools.failure(sys.executable, ROOT / "run.py", "--check-python") is None


def test_the_double_click_file_lets_the_launcher_choose():
    assert b" run.py --any-python %*\r\n" in (ROOT / "Megablock.cmd").read_bytes()


def test_every_build_in_the_registry_is_found(monkeypatch):
    def build(path):
        return {"InstallPath": {"ExecutablePath": path}}

    def open_key(key, path, _reserved, access):
        assert access == 0x101
        for name in path.split("\\"):
            if name not in key:
                raise FileNotFoundError(path)
            key = key[name]
        return nullcontext(key)

    core = {"3.13-arm64": build("arm"), "3.12": {}, "3.13": build("홍길동")}
    winreg = SimpleNamespace(
        HKEY_CURRENT_USER={},
        HKEY_LOCAL_MACHINE={"Software": {"Python": {"PyLauncher": {}, "PythonCore": core}}},
        KEY_READ=0x1,
        KEY_WOW64_64KEY=0x100,
        OpenKey=open_key,
        QueryInfoKey=lambda key: (len(key), 0, 0),
        EnumKey=lambda key, index: list(key)[index],
        QueryValueEx=lambda key, name: (key[name], 1),
    )
    monkeypatch.setitem(sys.modules, "winreg", winreg)
    monkeypatch.setattr(choosing, "sys", SimpleNamespace(platform="win32"))
    assert choosing._registered() == [Path("arm"), Path("홍길동")]
