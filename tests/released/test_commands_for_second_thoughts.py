"""The gentle what-if, the choices of `week`, and withdrawing, on the three blocks."""

import shlex
from pathlib import Path

import pytest

import megablock as mb
from tests.released.support import Has, Saying, rows

WHAT_IF = "what-if list.csv --yard-length 10 --plan plan.csv --workers 1"
WEEK = "week list.csv --project yard.json --workers 1"
MISSED = f"{WEEK} --as-of 13 --fact B=not-started"


@pytest.fixture(autouse=True)
def files(shell, solved):
    """D gains 7 over B, whose ground it needs."""
    Path("rival.csv").write_text("ship,block,length,start,finish,priority\nH2,D,10,10,20,25\n")
    mb.save_project(mb.Scenario.of(solved).issued(), "yard.json")


def built(path):
    return [row["block"] for row in rows(path) if row["status"] == "in-house"]


def test_both_answers_of_a_what_if(ask):
    answer = ask(f"{WHAT_IF} --add rival.csv --change-cost 8 --out out.csv --out again.csv")
    assert answer == Has(objective=55, effect=7, notes=[])
    assert answer["gentle"] == Has(
        objective=48, in_house=2, outsourced=2, answer=Saying(), notes=[], before=Has(objective=48)
    )
    assert answer["gentle"]["changes"] == [Has(block="D", change="added", before=None)]
    assert built("out.csv") == built("again.csv") == ["A", "D"]


@pytest.mark.parametrize(
    ("flags", "objective", "blocks"),
    [
        ("", 55, ["A", "D"]),
        ("--change-cost 8", 48, ["A", "B"]),
        ("--as-of 0 --frozen-days 11", 48, ["A", "B"]),
        ("--as-of 0 --frozen-days 10", 55, ["A", "D"]),
    ],
)
def test_the_gentle_answer_alone(ask, flags, objective, blocks):
    answer = ask(f"{WHAT_IF} --add rival.csv --gentle {flags} --out out.csv")
    assert answer == Has(objective=objective, effect=None, gentle=Has(objective=objective))
    assert built("out.csv") == blocks


def test_priorities_from_a_file(ask):
    Path("new.csv").write_text("block,priority\nC,40\n")
    line = f"{WHAT_IF} --priorities-from new.csv"
    assert [ask(f"{line} {more}")["objective"] for more in ("", "--priority C=50")] == [60, 70]


def test_a_later_start_in_a_what_if(ask):
    """A leaves a day after B's latest start."""
    line = f"{WHAT_IF} --slip A=3"
    assert [ask(f"{line} {more}")["objective"] for more in ("", "--start-by B=13")] == [30, 45]


def test_proven_break_evens_have_no_range(ask):
    explained = ask("explain list.csv --yard-length 10 --plan plan.csv --workers 1")
    assert explained["outsourced"] == [Has(block="C", break_even_range=None)]
    assert (
        ask(f"{WHAT_IF} --close-calls")["close_calls"] == [Has(break_even_range=None, gain=0)] * 3
    )


def test_the_choices_for_a_missed_window(ask):
    assert ask(f"{WEEK} --as-of 5")["missed_windows"] == []
    answer = ask(MISSED)
    assert answer == Has(objective=30, missed_windows=[Has(block="B", ship="H1")])
    choices = {each["choice"]: each for each in answer["missed_windows"][0]["choices"]}
    for choice, flags, objective in (
        ("start late", ["--start-by", "H1 B=15"], 45),
        ("postpone", ["--postpone", "H1 B=5", "--keep", "H1 B"], 50),
        ("send out", ["--outsource", "H1 B"], 30),
    ):
        plan = Has(objective=objective, changes=[Has(block="B")])
        assert choices[choice] == Has(flags=flags, plan=plan)
        assert ask(f"{MISSED} {shlex.join(flags)}") == Has(objective=objective, missed_windows=[])


@pytest.mark.parametrize(
    ("flags", "objective"),
    [
        ("--keep C --change-cost 1", 25),
        ("--outsource B", 30),
        ("--postpone B=1 --postpone B=1", 50),
    ],
)
def test_a_decision_is_kept_in_the_project(ask, flags, objective):
    assert ask(f"{WEEK} --as-of 0 {flags} --issue") == Has(objective=objective, revision=2)
    assert ask(f"{WEEK} --as-of 1") == Has(objective=objective, changes=[])


def test_the_finish_of_the_list_is_exported(ask):
    ask(f"{WEEK} --as-of 9 --fact A=standing,until=12 --out out.csv")
    assert [(row["finish"], row["listed_finish"]) for row in rows("out.csv")] == [
        ("12", "10"),
        ("20", ""),
        ("8", ""),
    ]


def test_a_day_far_ahead_is_issued_only_if_it_is_meant(shell, ask):
    saved = Path("yard.json").read_bytes()
    assert shell(f"{WEEK} --as-of 370 --issue") == (2, "", Saying("--far-ahead"))
    assert Path("yard.json").read_bytes() == saved
    assert ask(f"{WEEK} --as-of 370 --issue --far-ahead")["revision"] == 2


def test_withdrawing(shell, ask):
    ask(f"{WEEK} --as-of 12 --fact A=erected,on=12 --issue")
    line = "revisions --project yard.json"
    assert [shell(f"{line} {flags}")[0] for flags in ("--withdraw 1", "--author Me")] == [2, 2]
    stamp = {"withdrawn_by": "Control", "withdrawn_because": "Wrong day"}
    expected = [
        Has(number=1, objective=48, withdrawn_at="", withdrawn_by="", withdrawn_because=""),
        Has(number=2, objective=46, withdrawn_at=Saying("T"), **stamp),
    ]
    assert ask(f"{line} --withdraw 2 --author Control --note 'Wrong day'")["revisions"] == expected
    assert ask(line)["revisions"] == expected
    for flag, number, start in (("", "1", "10"), ("--revision 2", "2", "12")):
        assert shell(f"export --project yard.json {flag} --out out.csv")[0] == 0
        assert rows("out.csv")[1] == Has(block="B", revision=number, start=start)
    assert ask(f"{WEEK} --as-of 5 --issue") == Has(revision=3, objective=48)
