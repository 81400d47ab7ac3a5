"""`week --issue` does all or nothing, and one at a time."""

import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import megablock
from megablock.cli import weekly

HEADER = "block,length,earliest_start,latest_start,finish,priority"
LIST = f"{HEADER}\nA,20,0,0,10,10\nB,20,10,13,30,20\nC,20,40,45,60,30"
WEEK = "week", "list.csv", "--project", "yard.json", "--as-of"
LATE = "--fact", "A=standing,until=15"


@pytest.fixture(autouse=True)
def first_week(run):
    Path("list.csv").write_text(LIST)
    points = "--compression-cost", 2, "--short-notice-cost", 30, "--notice-days", 14
    assert run(*WEEK, 0, "--yard-length", 20, *points, "--issue")[0] == 0


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def notes():
    return [each.revision.note for each in megablock.open_project("yard.json").revisions]


def test_of_two_at_once_one_is_refused(run, monkeypatch):
    usual = weekly.files_of

    def while_another_runs(*given):
        monkeypatch.setattr(weekly, "files_of", usual)
        assert run(*WEEK, 7, *LATE, "--issue", "--note", "quick")[0] == 0
        return usual(*given)

    monkeypatch.setattr(weekly, "files_of", while_another_runs)
    code, out, err = run(*WEEK, 7, "--issue", "--note", "slow", "--out", "slow.csv")
    assert (code, "was changed while this ran" in err, "Issued" in out) == (2, True, False)
    assert (notes(), sorted(files())) == (["", "quick"], ["list.csv", "yard.json"])


@pytest.mark.parametrize("in_use", ["new.csv", "plan.xlsx", "yard.json"])
def test_a_file_that_cannot_be_replaced_leaves_all_as_it_was(run, monkeypatch, in_use):
    Path("plan.xlsx").write_text("last week's")
    before, usual = files(), Path.replace

    def replace(draft, target):
        if target.name == in_use:
            raise OSError(errno.EBUSY, "")
        return usual(draft, target)

    monkeypatch.setattr(Path, "replace", replace)
    code, _out, err = run(*WEEK, 7, *LATE, "--issue", "--out", "new.csv", "--out", "plan.xlsx")
    assert (code, f"Cannot write {in_use}" in err, files()) == (2, True, before)


def test_files_are_put_back_even_if_the_disk_has_filled_up(run, monkeypatch):
    before, usual = files(), Path.replace

    def full(*_given, **_named):
        raise OSError(errno.ENOSPC, "")

    def replace(draft, target):
        if target.name == "new.csv":
            monkeypatch.setattr(Path, "touch", full)
            full()
        return usual(draft, target)

    monkeypatch.setattr(Path, "replace", replace)
    assert run(*WEEK, 7, *LATE, "--issue", "--out", "new.csv")[0] == 2
    assert files() == before


def test_at_no_moment_is_there_a_handout_of_a_revision_that_the_project_lacks(run, monkeypatch):
    usual, moments = Path.replace, []

    def replace(draft, target):
        usual(draft, target)
        moments.append((len(notes()), Path("new.csv").exists()))  # what a kill now would leave

    monkeypatch.setattr(Path, "replace", replace)
    assert run(*WEEK, 7, *LATE, "--issue", "--out", "new.csv")[0] == 0
    assert moments == [(2, False), (2, True)]


def test_it_says_that_it_has_issued_even_if_it_cannot_print(run, monkeypatch):
    def full(*_lines):
        raise megablock.InputError("Cannot write to standard output.")

    monkeypatch.setattr(weekly, "say_replan", full)
    assert "Issued as revision 2." in run(*WEEK, 7, "--issue")[2]


def test_week_and_export_give_one_handout(run):
    outs = [word for kind in ("csv", "xlsx", "html") for word in ("--out", f"week.{kind}")]
    run(*WEEK, 7, *LATE, "--issue", *outs)
    run(*WEEK, 14, "--issue")
    run(
        "export",
        "--project",
        "yard.json",
        "--revision",
        2,
        *(w.replace("week", "later") for w in outs),
    )
    written = files()
    for kind in ("csv", "xlsx", "html"):
        assert written[f"week.{kind}"] == written[f"later.{kind}"]
    assert b"short notice" in written["later.html"]


@pytest.mark.parametrize(
    "words",
    ["solve", "what-if --keep B", "sweep --vary compression-cost --values 1"],
)
def test_each_out_is_written(run, words):
    name, *more = words.split()
    assert (
        run(name, "list.csv", "--yard-length", 20, *more, "--out", "a.csv", "--out", "b.csv")[0]
        == 0
    )
    assert files()["a.csv"] == files()["b.csv"] != b""


def test_a_mistyped_year_is_asked_about_and_can_be_withdrawn(run):
    code, _out, err = run(*WEEK, 372, "--issue")
    assert (code, "372 days after 0" in err, notes()) == (2, True, [""])
    assert run(*WEEK, 372, "--issue", "--far-ahead")[0] == 0
    revisions = "revisions", "--project", "yard.json"
    assert "which is 2" in run(*revisions, "--withdraw", 1)[2]
    code, out, err = run(*revisions, "--withdraw", 2, "--note", "wrong year")
    assert (code, "wrong year" in out, "revision 1 again" in err) == (0, True, True)
    answer = json.loads(run(*WEEK, 7, "--issue", "--json")[1])
    assert (answer["revision"], answer["changes"]) == (3, [])
    listed = json.loads(run(*revisions, "--json")[1])["revisions"]
    assert [each["withdrawn_because"] for each in listed] == ["", "wrong year", ""]


def test_points_do_not_become_won(run):
    money = "--outsourcing-cost", 9_000_000, "--short-notice-cost", 30
    err = run(*WEEK, 7, *money, "--issue")[2]
    assert "These were points, so give them anew: Cost of a day of compression (2)." in err
    inputs = megablock.open_project("yard.json").inputs
    assert (inputs.compression_cost, inputs.short_notice_cost) == (1, 30)


@pytest.mark.skipif(sys.platform != "linux", reason="only here is a file's name any bytes")
def test_a_list_whose_name_is_in_a_korean_code_page(run):
    name = shutil.copy("list.csv", os.fsdecode("블록.csv".encode("cp949")))
    assert run("solve", name, "--yard-length", 20, "--out", "x.xlsx", "--out", "x.html")[0] == 0
    assert dict(openpyxl.load_workbook("x.xlsx")["Summary"].values)["Source file"] == "블록.csv"
    assert run("week", name, *WEEK[2:], 7, "--issue")[0] == 0
    assert megablock.open_project("yard.json").source == "블록.csv"


KILLED_IN_A_SAVE = """
import os, megablock
os.fsync = lambda _file: os._exit(9)
megablock.save_project(megablock.open_project("yard.json"), "yard.json")
"""


def test_what_a_killed_save_leaves_is_cleared_by_the_next(run):
    assert subprocess.run([sys.executable, "-c", KILLED_IN_A_SAVE]).returncode == 9
    assert any(name.endswith(".tmp") for name in files())
    assert run(*WEEK, 7, "--issue")[0] == 0
    assert sorted(files()) == ["list.csv", "yard.json"]


def test_a_project_with_an_unknown_method_is_refused_in_words(run):
    code, _out, err = run("revisions", "--project", Path(__file__).with_name("bad_method.json"))
    assert (code, err) == (2, "This is not a Megablock project file, or it is damaged.\n")
