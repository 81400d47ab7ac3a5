"""Folders as deep as under a company's OneDrive. Windows is a mock."""

import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

from launcher import SetupError, commands, folders, installing, linking, tools
from tests.support.lists import ROOT

HOME = Path("/Users/홍길동")


def folder_of(length, letter="가"):
    return Path("/" + letter * (length - 1))


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr("platform.system", lambda: "Windows")
    monkeypatch.setattr(Path, "home", lambda: HOME)


def test_past_114_characters_each_copy_installs_in_the_users_home(windows):
    assert folders.venv_for(folder_of(114)) == folder_of(114) / ".venv"
    one, other = (folders.venv_for(folder_of(115, letter)) for letter in "ab")
    assert one.parent == other.parent == HOME / ".megablock"
    assert other != one == folders.venv_for(folder_of(115, "a"))
    folders.check_lengths(folder_of(190), one)


def test_an_emoji_counts_twice(windows):
    assert folders.venv_for(folder_of(112) / "🚢").is_relative_to(HOME)


def test_other_systems_have_no_such_limit(monkeypatch):
    monkeypatch.setattr("platform.system", lambda: "Darwin")
    root = folder_of(250)
    assert folders.venv_for(root) == root / ".venv"
    folders.check_lengths(root, root / ".venv")


def test_a_folder_too_deep_for_the_source_is_to_be_moved(windows, monkeypatch, capsys):
    monkeypatch.setattr(installing, "ROOT", folder_of(191))
    assert commands.main([]) == 1
    assert "Move the folder to a short path" in capsys.readouterr().err


def test_so_it_is_if_the_home_is_too_deep_as_well(windows, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: folder_of(110))
    with pytest.raises(SetupError, match="Move the folder"):
        folders.check_lengths(root := folder_of(130), folders.venv_for(root))


def test_a_venv_elsewhere_is_linked_to_the_source_in_ascii(monkeypatch, tmp_path):
    root, venv = tmp_path / "김철수's 계획", tmp_path / "venv"
    root.mkdir()
    tools.python_in(venv).parent.mkdir(parents=True)
    (root / "hull.py").touch()

    def unpack(*command, if_not_found):
        with zipfile.ZipFile(root / command[-1]) as wheel:
            wheel.extractall(venv / "site")

    project = linking.project()
    monkeypatch.setattr(linking, "project", lambda: project)
    monkeypatch.setattr(linking, "version", lambda: "1.0")
    monkeypatch.setattr(linking, "ROOT", root)
    monkeypatch.setattr(tools, "run_pip", unpack)
    linking.link(venv)
    assert (venv / "site" / linking.PTH).read_bytes().isascii()
    code = "import site; site.addsitedir('site'); import hull"
    subprocess.run([sys.executable, "-c", code], cwd=venv, check=True)


def test_no_file_is_deeper_than_is_allowed_for():
    # Not bytecode, which pip and Python do without if they cannot write it.
    installed = [file for file in metadata.files("streamlit") if file.suffix != ".pyc"]
    assert max(len(f"/Lib/site-packages/{file}") for file in installed) <= folders.DEEPEST_IN_VENV
    ours = [
        f"/{file.relative_to(ROOT)}"
        for folder in ("megablock", "pages", "sample_data")
        for file in (ROOT / folder).rglob("*")
        if "__pycache__" not in file.parts
    ]
    assert max(map(len, ours)) <= folders.DEEPEST_IN_SOURCE
