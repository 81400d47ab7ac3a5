"""Synthetic weeks that did not go to plan, through the command line."""

import csv
import json
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
SMALL, LARGE = "--yard-length 20 --as-of", "--yard-length 40 --as-of"

# Flags; each block's (bay,) position, start and finish, with None for any; words in the notes.
WEEKS = {
    "overstay": (f"{SMALL} 12", {"A": (0, 0, 15), "B": (0, 15, 30)}, "A now stays until 15"),
    "overstay_B_window_moved": (f"{SMALL} 12", {"B": (0, 15, 30)}, "may now start from 15"),
    "overstay_B_started_on": (f"{SMALL} 14", {"A": (0, 0, 12), "B": (0, 12, 30)}, "has started"),
    "started_late": (f"{SMALL} 14", {"B": (0, 13, 30)}, "has started: 0 m, from 13"),
    "not_started_postponed": (f"{SMALL} 12", {"C": (0, 14, 38), "B": (0, 40, 60)}, "not to have"),
    "elsewhere": (f"{LARGE} 12", {"B": (20, 10, 30)}, "has started: 20 m"),
    "other_bay": (
        "--bay N=20 --bay S=20 --as-of 12",
        {"B": ("S", 0, 10, 30), "C": ("N", 0, 14, 28)},
        "has started: S 0 m",
    ),
    "dropped_early": (
        f"{SMALL} 25",
        {"B": (0, 10, 30), "C": ("", "", 45)},
        "B has left the list, but keeps its ground until 30. To free",
    ),
    "renamed": (f"{LARGE} 12", {"B2": (0, 10, 30), "B": None}, "B2 looks like B"),
    "renamed_standing": (f"{LARGE} 12", {"B2": (0, 10, 30), "B": None}, "B2 looks like B"),
    "length_fix": (f"{LARGE} 12", {"A": (0, 0, 30), "B": (20, 0, 30)}, "A and B both stand"),
    "closed_for_good": (f"--closed walkway=0-2 {SMALL} 20", {"C": (25, 45)}, "not in the previous"),
    "finish_dateslip_past": (
        f"--changeover 3 {SMALL} 14",
        {"C": (0, 16, 30)},
        "not in the previous",
    ),
    "frozen_vs_rule": (f"{SMALL} 8", {"B": (0, 16, 30)}, "B is in the frozen period, but has to"),
    "frozen_redated": (f"{SMALL} 12", {"A": (0, 60, 90)}, "may now start from 60"),
    "earlier_says_stays": (f"{SMALL} 5", {"B": (0, 17, 37)}, "B now comes earlier, on 17"),
}


def replan(run, name):
    flags = WEEKS[name][0].split()
    frozen = ["--frozen-days", 7] * name.startswith("frozen")
    files = CASES / f"{name}.csv", "--previous", CASES / f"{name}.plan.csv"
    code, out, err = run("solve", *files, *flags, *frozen, "--out", "next.csv")
    assert code == 0, err
    return flags, out + err


@pytest.mark.parametrize("name", WEEKS)
def test_the_right_result(run, name):
    _flags, said = replan(run, name)
    with Path("next.csv").open(encoding="utf-8-sig") as file:
        rows = {row["block"]: row for row in csv.DictReader(file)}
    for block, expected in WEEKS[name][1].items():
        columns = ("bay", "position", "start", "finish")[-len(expected or "") :]
        found = tuple(rows[block][column] for column in columns) if block in rows else None
        assert found == (expected and tuple(map(str, expected))), block
    assert WEEKS[name][2] in said


@pytest.mark.parametrize("name", WEEKS)
def test_every_command_takes_the_output(run, name):
    flags, _said = replan(run, name)
    listed = CASES / f"{name}.csv"
    assert run("check", listed, "next.csv", *flags)[0] == 0
    assert run("explain", listed, "--plan", "next.csv", *flags)[0] == 0
    sweep = "--vary", "compression-cost", "--values", 2
    assert run("sweep", listed, "--plan", "next.csv", *sweep, *flags)[0] == 0
    again = run("solve", listed, "--previous", "next.csv", *flags, "--json", "--out", "next.xlsx")
    assert json.loads(again[1])["changes"] == []
    assert run("check", listed, "next.xlsx", *flags)[0] == 0


def test_check_refuses_a_block_planned_on_one_that_stands_in_another_bay(run):
    Path("bad.csv").write_text("block,bay,position,start\nB,N,0,10\nC,S,0,14")
    code, out, _err = run(
        "check", CASES / "other_bay.csv", "bad.csv", *WEEKS["other_bay"][0].split()
    )
    assert (code, "B: It stands in bay S" in out) == (1, True)


def test_explain_says_nothing_false_of_a_kept_start_or_a_frozen_block(run):
    header = "block,length,earliest_start,latest_start,finish,priority"
    Path("list.csv").write_text(f"{header}\nA,5,10,15,30,10\nB,5,10,12,30,10")
    Path("old.csv").write_text("block,position,start\nA,0,11\nB,,")
    flags = "--yard-length", 20, "--as-of", 8
    run(
        "solve", "list.csv", "--previous", "old.csv", "--frozen-days", 7, *flags, "--out", "new.csv"
    )
    told = json.loads(run("explain", "list.csv", "--plan", "new.csv", *flags, "--json")[1])
    assert told["outsourced"][0]["reason"].startswith("There is room for it")
    assert told["compressed"][0]["waits_for"] == "its start was kept as it was set"
