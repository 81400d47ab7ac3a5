"""A failed write names its cause, and leaves the folder as it was."""

import errno
import io
import os
import stat
from pathlib import Path

import pytest

from megablock import InputError, write
from megablock.exports.files import write_bytes
from megablock.exports.writing import expect_format


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "plan.csv").write_text("old")
    return path


def failing(number, winerror=None):
    def fail(*_arguments, **_options):
        error = OSError(number, os.strerror(number))
        error.winerror = winerror
        raise error

    return fail


def refusal(path):
    with pytest.raises(InputError) as raised:
        write_bytes(path, b"new")
    assert [(each, each.read_text()) for each in path.parent.iterdir()] == [(path, "old")]
    return str(raised.value).removeprefix(f"Cannot write {path}. ")


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        (errno.EROFS, "The disk is read-only."),
        (errno.EACCES, "You do not have permission to write there."),
        (errno.ENOSPC, "The disk is full."),
        (errno.EIO, f"{os.strerror(errno.EIO)}."),
    ],
)
def test_a_folder_that_takes_no_file(path, monkeypatch, number, cause):
    for name in ("touch", "chmod", "unlink"):
        monkeypatch.setattr(Path, name, failing(number))
    assert refusal(path) == cause
    with pytest.raises(InputError, match=cause):  # before a long solve, too
        expect_format(path)


def test_a_disk_that_fills_up(path, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    assert refusal(path) == "The disk is full."


@pytest.mark.parametrize("winerror", [5, 32, 33])
def test_a_file_that_is_open_on_windows(path, monkeypatch, winerror):
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES, winerror))
    assert refusal(path).startswith("It is open in another program")


def test_a_read_only_file(path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_details: False)  # root may write anything
    assert refusal(path) == "The file is read-only."


def test_a_read_only_draft_is_cleared_away_on_windows(path, monkeypatch):
    usual = Path.unlink

    def unlink(file, **options):
        writable = file.stat().st_mode & stat.S_IWUSR
        (usual if writable else failing(errno.EACCES, 5))(file, **options)

    path.chmod(0o444)
    monkeypatch.setattr(os, "access", lambda *_details: True)
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES, 5))
    monkeypatch.setattr(Path, "unlink", unlink)
    assert "permission to replace it" in refusal(path)


@pytest.mark.parametrize("attempt", [expect_format, lambda path: write_bytes(path, b"new")])
def test_paths_that_cannot_be_files(tmp_path, attempt):
    (folder := tmp_path / "plan.csv").mkdir()
    with pytest.raises(InputError, match="It is a folder"):
        attempt(folder)
    with pytest.raises(InputError, match="There is no folder"):
        attempt(tmp_path / "missing" / "plan.csv")
    with pytest.raises(InputError, match="Cannot write"):
        attempt(tmp_path / f"{'x' * 300}.csv")
    assert list(tmp_path.rglob("*")) == [folder]


def test_a_file_is_replaced_and_keeps_its_mode(path):
    path.chmod(0o640)
    mode = path.stat().st_mode
    assert (expect_format(path), path.read_text()) == (".csv", "old")
    write_bytes(path, b"new")
    assert (list(path.parent.iterdir()), path.read_text()) == ([path], "new")
    assert path.stat().st_mode == mode


@pytest.mark.parametrize("target", ["plan.pdf", "plan.csv", io.BytesIO()])
def test_a_format_that_there_is_not_is_refused(paper_optimum, tmp_path, target):
    with pytest.raises(InputError, match="The format is"):
        write(paper_optimum, tmp_path / target if isinstance(target, str) else target, format="pdf")
    assert list(tmp_path.iterdir()) == []
