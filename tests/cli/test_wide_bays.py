import csv
import json
from pathlib import Path

import pytest

LIST = """block,length,width,earliest_start,latest_start,finish,priority
A,10,30,0,0,20,30
B,20,10,0,0,20,20
C,20,10,10,12,30,10
"""
YARD = ["--bay", "North=30x20", "--closed", "crane=North:20-30x10-20", "--allow-rotation"]


@pytest.fixture
def run_on_list(run):
    Path("list.csv").write_text(LIST)
    return lambda command, *words: run(command, "list.csv", *words)


def test_a_plan_goes_out_as_csv_and_is_checked_as_it_comes_back(run_on_list):
    assert run_on_list("solve", *YARD, "--out", "plan.csv")[0] == 0
    text = Path("plan.csv").read_text(encoding="utf-8-sig")
    rows = [
        (r["position"], r["position_across"], r["rotated"])
        for r in csv.DictReader(text.splitlines())
    ]
    assert rows == [("0", "0", "yes"), ("0", "10", "no"), ("", "", "")]
    assert run_on_list("check", "plan.csv", *YARD)[0] == 0
    Path("plan.csv").write_text(text.replace("North,0,10,no", "North,1,9,no"))
    code, *said = run_on_list("check", "plan.csv", *YARD)
    assert code == 1
    assert all(words in "".join(said) for words in ("A and B overlap", "closed ground 'crane'"))


def test_a_week_takes_where_a_block_really_stands(run_on_list):
    run_on_list("solve", *YARD, "--out", "plan.csv")
    fact = "B=started,on=0,at=0,across=0,rotated=yes"
    words = "--previous", "plan.csv", "--as-of", 1, "--fact", fact, "--json"
    changes = {c["block"]: c for c in json.loads(run_on_list("solve", *YARD, *words)[1])["changes"]}
    assert [changes["B"]["after"][name] for name in ("position_across", "rotated")] == [0, True]
    assert changes["A"]["why"].startswith("B was set down on its ground.")


def test_a_bay_with_a_width_alone_stays_one_row(run_on_list):
    _code, out, _errors = run_on_list(
        "solve", "--bay", "Annex=30,width=30", "--out", "plan.csv", "--json"
    )
    assert json.loads(out)["objective"] == 50
    assert "position_across" not in Path("plan.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (["--bay", "N=30x20,width=9"], "must look like"),
        (["--bay", "N=30x20,roads=north"], "'north' is none of: front, back, left, right"),
        (["--bay", "N=30x20", "--closed", "c=N:0-5x10-25"], "reaches to 25 m, past the bay's 20 m"),
    ],
)
def test_a_wrong_yard_is_named(run_on_list, options, fault):
    code, _out, errors = run_on_list("solve", *options)
    assert (code, fault in errors) == (2, True)
