"""What the commands write, and what they refuse to write over."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from megablock.model.inputs import Inputs
from megablock.planning.scenario import Scenario
from megablock.storage.documents import save_project
from megablock.storage.store import Store
from tests.support.lists import SAMPLES

PAPER = SAMPLES / "paper_example.csv", "--yard-length", 50
REPLAN = "solve", *PAPER, "--as-of", 3, "--previous"


@pytest.mark.parametrize(
    "words",
    [
        (*REPLAN, "p.csv", "--changes", "p.csv"),
        (*REPLAN, "p.csv", "--changes", "link.csv"),
        (*REPLAN, "p.csv", "--out", "x.csv", "--changes", "./X.csv"),
        (*REPLAN, "p.html", "--out", "p.html"),
        ("sweep", *PAPER, "--vary=yard-length", "--values=51", "--plan=p.csv", "--out=p.csv"),
        ("export", "--project", "p.csv", "--out", "p.csv"),
    ],
)
def test_no_output_overwrites_an_input_or_another_output(run, tmp_path, words):
    run("solve", *PAPER, "--out", "p.csv")
    Path("link.csv").hardlink_to("p.csv")
    shutil.copy("p.csv", "p.html")
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*")}
    code, _out, err = run(*words)
    assert (code, "Write to another file" in err) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before


def test_a_plan_can_be_brought_up_to_date_in_place(run):
    run("solve", *PAPER, "--out", "p.csv")
    assert run(*REPLAN, "p.csv", "--out", "p.csv")[0] == 0
    assert run("check", PAPER[0], "p.csv", *PAPER[1:], "--as-of", 3)[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["explain", *PAPER, "--workers", -1], "Workers must be"),
        (["explain", *PAPER, "--plan", "p.csv", "--workers", -1], "Workers must be"),
        (
            ["sweep", *PAPER, "--plan=p.csv", "--workers=-1", "--vary=yard-length", "--values=5"],
            "Wor",
        ),
        (["solve", *PAPER, "--holidays", "MON"], "no public holidays for 'MON'"),
        (["solve", *PAPER, "--holidays", "XX"], "no public holidays for 'XX'"),
    ],
)
def test_bad_options_are_refused_in_words(run, words, message):
    run("solve", *PAPER, "--out", "p.csv")
    code, _out, err = run(*words)
    assert (code, message in err) == (2, True)


@pytest.mark.parametrize(("year", "told"), [(1940, True), (2027, False), (2300, True)])
def test_years_with_no_known_holidays_are_named(run, year, told):
    Path("list.csv").write_text(f"block,length,start,finish\nA,5,{year}-03-04,{year}-03-20")
    err = run("solve", "list.csv", "--yard-length", 9, "--holidays", "KR")[2]
    assert (f"are known for {year}" in err) == told


@pytest.fixture
def spring(paper_optimum):
    return Scenario(name="봄", inputs=Inputs.of(paper_optimum.problem), result=paper_optimum)


@pytest.mark.parametrize("source", [("--scenario", "봄"), ("--project", "spring.json")])
def test_export_writes_saved_work(run, spring, source):
    Store().save(spring)
    save_project(spring, "spring.json")
    for name in ("plan.csv", "plan.xlsx"):
        assert run("export", *source, "--out", name) == (0, "", "")
        assert "objective 143" in run("check", PAPER[0], name, *PAPER[1:])[1]
    run("export", *source, "--out", "plan.html")
    assert "Mega-block plan" in Path("plan.html").read_text(encoding="utf-8")


def test_export_says_what_stands_in_its_way(run, spring):
    Store().save(replace(spring, result=None))
    save_project(replace(spring, inputs=replace(spring.inputs, bays=60)), "changed.json")
    for words, code, message in (
        ([], 2, "either --scenario or --project"),
        (["--scenario", "autumn"], 2, "Saved: 봄"),
        (["--scenario", "봄"], 2, "no plan yet"),
        (["--project", PAPER[0]], 2, "not a Megablock project"),
        (["--project", "changed.json"], 0, "out of date"),
    ):
        answer = run("export", *words, "--out", "plan.csv")
        assert (answer[0], message in answer[2]) == (code, True), words
