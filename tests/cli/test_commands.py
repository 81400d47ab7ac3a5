import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.scale import hear_ctrl_c
from tests.support.lists import SAMPLES

PAPER = SAMPLES / "paper_example.csv", "--yard-length", 50


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_ga_claims_no_proof(run):
    answer = json.loads(run("solve", *PAPER, "--method", "ga", "--json")[1])
    assert (answer["bound"], answer["gap"], answer["status"]) == (None, None, "feasible")
    assert answer["objective"] <= 143


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_json(run, method):
    code, out, _err = run("solve", *PAPER, "--method", method, "--json")
    expected = {
        "objective": 143,
        "bound": 143,
        "status": "optimal",
        "in_house": 11,
        "outsourced": 1,
        "compression_days": 7,
    }
    assert code == 0
    assert json.loads(out).items() >= expected.items()
    assert json.loads(out)["seconds"] > 0


def test_the_summary_and_the_plan_are_printed(run):
    _code, out, _err = run("solve", *PAPER)
    assert "Optimal" in out
    assert out.count("in-house ") == 12  # the figure, and eleven rows


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_check_accepts_what_solve_wrote(run, suffix):
    assert run("solve", *PAPER, "--out", f"plan.{suffix}")[0] == 0
    code, out, _err = run("check", PAPER[0], f"plan.{suffix}", *PAPER[1:])
    assert (code, "objective 143" in out) == (0, True)


def test_check_finds_a_broken_plan(run, tmp_path):
    run("solve", *PAPER, "--out", "plan.csv")
    path = tmp_path / "plan.csv"
    path.write_bytes(path.read_bytes().replace(b"2,in-house,18,", b"2,in-house,5,"))
    code, out, _err = run("check", PAPER[0], path, *PAPER[1:])
    assert (code, "overlap" in out, "must stay there" in out) == (1, True, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.csv", "--yard-length", 50], "Cannot read"),
        ([PAPER[0]], "--yard-length"),
        ([PAPER[0], "--yard-length", "long"], "not a number"),
        ([PAPER[0], "--yard-length", 45], "Row 4, column position"),
        ([PAPER[0], "--bay", "A"], "must look like"),
        ([*PAPER, "--out", "plan.pdf"], "must end in"),
        ([*PAPER, "--out", PAPER[0]], "is the block list"),
        ([*PAPER, "--method", "magic"], "magic"),
        ([*PAPER, "--mutation", 2], "from 0 to 1"),
        ([*PAPER, "--as-of", 3], "--previous"),
    ],
)
def test_bad_input_exits_with_2(run, words, message):
    code, out, err = run("solve", *words)
    assert (code, out, message in err) == (2, "", True)


def test_rules_in_conflict_exit_with_1(run, tmp_path):
    (tmp_path / "list.csv").write_text(
        "block,length,start,finish,rule\nA,6,0,5,in-house\nB,6,0,5,in-house"
    )
    code, _out, err = run("solve", "list.csv", "--yard-length", 10)
    assert (code, "A, B" in err) == (1, True)


def test_names_cannot_steer_the_terminal(run, tmp_path):
    (tmp_path / "list.csv").write_text("block,length,start,finish\n[red]\x1b[2J,6,0,5")
    assert "[red]\\x1b[2J" in run("solve", "list.csv", "--yard-length", 10)[1]


def test_a_whole_yard_in_options(run, tmp_path):
    (tmp_path / "list.csv").write_text(
        "Teil,length,start,finish,weight\nA,20,2027-03-01,2027-03-20,950"
    )
    yard = ["--bay", "N=50,crane=900", "--bay", "S=30", "--closed", "road=S:0-10", "--clearance", 2]
    options = [*yard, "--holidays", "KR", "--max-compression", 3, "--column", "block=Teil"]
    assert run("solve", "list.csv", *options, "--out", "plan.csv")[0] == 0
    [row] = rows(tmp_path / "plan.csv")
    assert [row[name] for name in ("bay", "position", "start", "compression")] == [
        "S",
        "10",
        "2027-03-02",
        "0",
    ]
    assert run("check", "list.csv", "plan.csv", *options)[0] == 0


def test_explain(run):
    [told] = json.loads(run("explain", *PAPER, "--json")[1])["outsourced"]
    assert (told["block"] in ("10", "12"), told["break_even_priority"], told["proven"]) == (
        True,
        10,
        True,
    )
    assert "Held up by" in run("explain", *PAPER)[1]


def test_sweep(run, tmp_path):
    assert (
        run("sweep", *PAPER, "--vary", "yard-length", "--values", "50:52:1", "--out", "sweep.csv")[
            0
        ]
        == 0
    )
    assert [row["objective"] for row in rows(tmp_path / "sweep.csv")] == ["143", "153", "157"]
    assert ",153," in run("sweep", *PAPER, "--vary", "priority", "--block", 10, "--values", 20)[1]


def test_replan(run, tmp_path):
    header = "block,length,earliest_start,latest_start,finish,priority\n"
    (tmp_path / "old.csv").write_text(f"{header}done,10,0,0,2,9\nA,10,2,2,5,9\nB,10,5,8,12,9")
    (tmp_path / "new.csv").write_text(f"{header}A,10,2,2,7,9\nB,10,5,8,12,9")
    run("solve", "old.csv", "--yard-length", 10, "--out", "before.csv")
    options = ["--yard-length", 10, "--as-of", 3]
    assert (
        run(
            "solve",
            "new.csv",
            *options,
            "--previous",
            "before.csv",
            "--out",
            "after.csv",
            "--changes",
            "changes.csv",
        )[0]
        == 0
    )
    assert [(row["block"], row["start"]) for row in rows(tmp_path / "after.csv")] == [
        ("done", "0"),
        ("A", "2"),
        ("B", "7"),
    ]
    assert [row["Why"] for row in rows(tmp_path / "changes.csv")] == [
        "Its erection day was changed, in the list or by the planner.",
        "A now stays until 7.",
    ]
    assert run("check", "new.csv", "after.csv", *options)[0] == 0


@pytest.mark.skipif(os.name == "nt", reason="needs a Unix terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan():
    screen, terminal = os.openpty()
    words = ["solve", SAMPLES / "year.xlsx", "--time-limit", "600", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "megablock", *words],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=hear_ctrl_c,
    ) as process:
        os.close(terminal)
        shown = b""
        while b"best " not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate(timeout=60)[0])
    os.close(screen)
    assert (process.returncode, answer["stopped"], answer["in_house"] > 0) == (0, True, True)


def test_lateness_and_money_add_their_figures_to_solve_and_check(run):
    Path("list.csv").write_text(
        "block,length,start,finish,outsourcing_cost\nA,9,0,10,500\nB,9,10,20,200"
    )
    words = ["list.csv", "--yard-length", 9, "--lateness", "90,10", "--json"]
    solved = json.loads(run("solve", *words, "--iterations", 50, "--out", "plan.csv")[1])
    checked = json.loads(run("check", words[0], "plan.csv", *words[1:])[1])
    expected = {
        "objective": 700,
        "expected_objective": 680,
        "expected_stranded": 0.1,
        "cost": 0,
        "expected_cost": 20,
    }
    assert solved.items() >= expected.items() <= checked.items()
