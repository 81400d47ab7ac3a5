"""Consoles that lack letters, and standard streams that fail."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from megablock import cli
from megablock.cli.terminal import guarded_streams, say, say_table
from tests.support.lists import ROOT, SAMPLES

SOLVE = ["solve", str(SAMPLES / "paper_example.csv"), "--yard-length", "50", "--iterations", "99"]


def console(monkeypatch, encoding):
    """Gives a function for what has been printed."""
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(screen := io.BytesIO(), encoding))
    return lambda: screen.getvalue().decode(encoding)


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        super().write(text)
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.parametrize(
    ("encoding", "dash", "name"),
    [("cp949", "-", "선수"), ("ascii", "-", r"\uc120\uc218"), ("utf-8", "–", "선수")],
)
def test_explain_on_any_console(monkeypatch, tmp_path, encoding, dash, name):
    rows = "block,length,start,finish,priority\n선수,10,0,5,9\nB,10,0,5,1"
    (path := tmp_path / "list.csv").write_text(rows, encoding="utf-8")
    shown = console(monkeypatch, encoding)
    assert cli.run(["explain", str(path), "--yard-length", "10"]) == 0
    assert (f"0 {dash} 4" in shown(), name in shown()) == (True, True)


def test_punctuation_degrades_and_columns_stay_in_line(monkeypatch):
    shown = console(monkeypatch, "ascii")
    with guarded_streams():
        say("‘a’ — “b” → é…")
        say_table([["선…", 1], ["A", 2]])
    assert shown().splitlines() == ["'a' - \"b\" -> \\xe9...", r"\uc120...  1", "A          2"]


@pytest.mark.parametrize(
    "words", [SOLVE, [*SOLVE, "--json"], ["--help"]], ids=["text", "json", "help"]
)
@pytest.mark.parametrize(
    ("number", "code", "message"),
    [
        (errno.EPIPE, 1, ""),
        (errno.EINVAL, 1, ""),  # a closed pipe on Windows
        (errno.ENOSPC, 2, "Cannot write to standard output. The disk is full.\n"),
    ],
)
@pytest.mark.usefixtures("paper_optimum")  # so that no wait for compiling is announced
def test_standard_output_fails(monkeypatch, words, number, code, message):
    monkeypatch.setattr(sys, "stdout", Failing(number))
    monkeypatch.setattr(sys, "stderr", errors := io.StringIO())
    assert (cli.run(words), errors.getvalue()) == (code, message)


def test_a_lost_message_does_not_change_the_exit_code(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Failing(errno.ENOSPC))
    assert cli.run(["solve", "missing.csv", "--yard-length", "50"]) == 2


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_nothing_more_is_said_as_the_process_ends(unbuffered):
    with Path("/dev/full").open("wb") as full:
        ended = subprocess.run(
            [sys.executable, "-m", "megablock", "--help"],
            stdout=full,
            stderr=subprocess.PIPE,
            cwd=ROOT,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            text=True,
        )
    message = "Cannot write to standard output. The disk is full.\n"
    assert (ended.returncode, ended.stderr) == (2, message)
