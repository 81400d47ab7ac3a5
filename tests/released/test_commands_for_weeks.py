"""`week`, `revisions` and `export`, on the three blocks."""

from dataclasses import replace
from pathlib import Path

import pytest

import megablock as mb
from tests.released.support import LIST, Has, Saying, rows

WEEK = "week list.csv --project yard.json --workers 1"


@pytest.fixture(autouse=True)
def project(shell, solved):
    mb.save_project(mb.Scenario.of(solved).issued(), "yard.json")


@pytest.fixture
def first(ask, project):
    Path("yard.json").unlink()
    return ask(f"{WEEK} --as-of 0 --yard-length 10 --issue --author Planning --note First")


def test_the_first_week(first):
    assert first == Has(objective=48, in_house=2, revision=1, changes=[], list_changes=[], notes=[])


def test_a_week_is_kept_only_if_it_is_issued(ask):
    saved = Path("yard.json").read_bytes()
    Path("list.csv").write_text(LIST.replace("0,0,10,30", "0,0,11,30"))
    answer = ask(f"{WEEK} --as-of 5 --time-limit 60 --out next.csv --changes changes.csv")
    assert answer == Has(objective=47, changes=[Has(block="B", change="starts later")])
    assert answer["list_changes"] == [
        Has(block="A", ship="H1", kind="changed", field="finish", before=10, after=11)
    ]
    assert [row["start"] for row in rows("next.csv")] == ["0", "11", ""]
    assert rows("changes.csv") == [
        Has(Block="H1 A", Change=Saying("erection")),  # the floor was wrongly not told of this
        Has(Block="H1 B", Why=Saying()),
    ]
    assert ("revision" in answer, Path("yard.json").read_bytes()) == (False, saved)


@pytest.mark.parametrize(
    ("day", "fact", "row", "expected"),
    [
        (11, "B=not-started", 1, Has(start="11", status="in-house")),
        (12, "B=started,on=11,at=0", 1, Has(start="11", position="0", state="started")),
        (9, "A=standing,until=12", 0, Has(finish="12", state="late")),
        (11, "A=standing", 0, Has(finish="14")),
        (9, "A=erected,on=7", 0, Has(finish="7", state="erected")),
        (5, "B=contracted", 1, Has(status="outsourced", state="contracted")),
    ],
)
def test_each_fact(shell, day, fact, row, expected):
    assert shell(f"{WEEK} --as-of {day} --fact {fact} --out next.csv")[0] == 0
    assert rows("next.csv")[row] == expected


def test_a_cancelled_block(ask):
    answer = ask(f"{WEEK} --as-of 5 --fact B=cancelled")
    assert answer == Has(objective=30, changes=[Has(block="B", change="dropped", after=None)])


def test_a_rename_and_a_start_in_another_bay(ask):
    Path("list.csv").write_text(LIST.replace("H1,B", "H1,Z"))
    assert ask(f"{WEEK} --as-of 5 --fact Z=renamed,from=B --out next.csv")["changes"] == []
    assert rows("next.csv")[1] == Has(block="Z", was_called="B", start="10")
    bays = "week list.csv --project bays.json --bay N=10 --bay S=15 --as-of 1 --out next.csv"
    ask(f"{bays} --fact C=started,on=0,at=3,bay=S")
    assert rows("next.csv")[2] == Has(bay="S", position="3", start="0")


@pytest.mark.parametrize(
    ("flags", "objective"), [("", 55), ("--frozen-days 6", 48), ("--change-cost 8", 48)]
)
def test_what_holds_a_block(ask, flags, objective):
    Path("list.csv").write_text(f"{LIST}H2,D,10,10,10,20,25\n")
    assert ask(f"{WEEK} --as-of 5 {flags}")["objective"] == objective


def test_the_project_remembers_its_lateness(shell, ask):
    assert ask(f"{WEEK} --as-of 1 --lateness 2,1,0,1 --issue")["expected_objective"] == 43.25
    assert ask(f"{WEEK} --as-of 2")["lateness"] == [2, 1, 0, 1]
    assert "lateness" not in ask(f"{WEEK} --as-of 2 --lateness off")
    assert shell(f"{WEEK} --as-of 2 --lateness learned")[0] == 2


def test_lateness_is_learned_from_thirty_finishes(ask):
    past = (f"P{n},10,{3 * n},{3 * n + 1},0,{3 * n},{3 * n + 1 + (n < 10)}" for n in range(30))
    header = "block,length,earliest_start,finish,position,started_on,erected_on"
    Path("past.csv").write_text("\n".join([header, *past, "N,10,200,210,,,"]))
    line = "week past.csv --project past.json --yard-length 10 --workers 1"
    ask(f"{line} --as-of 100 --issue")
    assert ask(f"{line} --as-of 107 --lateness learned")["lateness"] == [20, 10]


def test_revisions_and_their_exports(first, shell, ask):
    assert ask(f"{WEEK} --as-of 12 --fact A=erected,on=12 --issue")["revision"] == 2
    answer = ask("revisions --project yard.json --compare 1 2 --actual")
    stamp = {"number": 1, "day": 0, "author": "Planning", "note": "First", "source": "list.csv"}
    assert answer["revisions"] == [
        Has(**stamp, issued_at=Saying("T"), revision=1, objective=48, in_house=2, outsourced=1),
        Has(number=2, day=12, author="", note="", objective=46, compression_days=4),
    ]
    assert answer["changes"] == [Has(block="B", before=Has(start=10), after=Has(start=12))]
    late = {"revision": 1, "planned_start": 0, "planned_finish": 10, "start_days_late": 0}
    assert answer["lateness"] == [Has(block="A", ship="H1", state="erected", days_late=2, **late)]
    assert shell("revisions --project yard.json")[:2] == (0, Saying("Planning", "First"))
    assert shell("revisions --project yard.json --compare 1 3")[0] == 2
    for flag, number, start in (("", "2", "12"), ("--revision 1", "1", "10")):
        assert shell(f"export --project yard.json {flag} --out out.csv")[0] == 0
        assert rows("out.csv")[1] == Has(block="B", revision=number, start=start)


def test_the_look_ahead(shell):
    assert shell("export --project yard.json --look-ahead --out floor.html")[0] == 0
    assert Path("floor.html").read_text(encoding="utf-8") == Saying("<html", "H1 A", "H1 B")
    assert shell("export --project yard.json --look-ahead --out floor.csv")[0] == 2


def test_a_broken_plan_is_not_exported(shell):
    first = mb.open_project("yard.json")
    early = replace(first.result.plan.placements[1], start=9)
    broken = replace(first.result, plan=first.result.plan.with_placements([early]), revision=None)
    mb.save_project(replace(first, result=broken), "broken.json")
    assert set(mb.open_project("broken.json").faults[0].blocks) == {"H1 A", "H1 B"}
    assert shell("export --project broken.json --out out.csv") == (1, "", Saying("H1 B"))
    assert not Path("out.csv").exists()
