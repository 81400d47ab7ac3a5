"""Project files of versions 4 and 5 and a store of version 3 open with all in them, and go on.

The examples are never written again. floor_v5.json and floor_v3.sqlite hold the same synthetic
yard on day 14: the three blocks and P in a row, and three more in a wide bay. Its third revision is
withdrawn. floor_list.csv is its list, with lengths in millimetres.
"""

import shutil
from pathlib import Path

import pytest

import megablock as mb
from megablock.storage.store import Store
from megablock.storage.weeks import KeptWeek
from tests.released.support import FULL, OUT, Has, Saying, kinds, march, rows, spots

HERE = Path(__file__).parent
SAVED_AT = "2026-12-24T11:41:40+00:00"
BROWSER = "0123456789abcdef0123456789abcdef"

FIRST = FULL | {"A": ("Q", 0, 0), "B": ("Q", 0, 10), "C": OUT, "P": ("Q", 0, 45)}
SECOND = FIRST | {"B": ("Q", 0, 14), "T": ("W", 20, 6, 0, True)}
THIRD = SECOND | {"P": ("Q", 0, 48)}


@pytest.fixture
def project(tmp_path):
    return Path(shutil.copyfile(HERE / "floor_v5.json", tmp_path / "yard.json"))


@pytest.fixture
def store(tmp_path):
    """It lies where the command line looks for it."""
    (tmp_path / "data").mkdir(exist_ok=True)
    shutil.copyfile(HERE / "floor_v3.sqlite", tmp_path / "data" / "scenarios.sqlite")
    return Store()


def assert_the_yard(yard):
    drawn = {"map_x": 40, "map_y": 5, "map_angle": 90}
    assert yard.bays == (
        Has(name="Q", length=10, wide=False),
        Has(name="W", length=30, width=20, wide=True, roads=("right",), **drawn),
    )
    closed = {"left": 20, "right": 30, "front": 10, "back": 20, "first_day": 55, "last_day": 58}
    assert yard == Has(allow_rotation=True, closures=(Has(name="paving", bay="W", **closed),))
    assert yard.spots == (
        Has(name="Fore", bay="W", left=0, right=20, front=0, back=10),
        Has(name="Aft", bay="W", left=0, right=20, front=10, back=20),
        Has(name="Side", bay="W", left=20, right=30, front=0, back=20),
    )


def assert_the_revisions(revisions):
    issued = {"author": "Planning", "source": "week.csv", "issued_at": SAVED_AT}
    gone = {"withdrawn_at": SAVED_AT, "withdrawn_by": "Control", "withdrawn_because": "Wrong day"}
    assert [each.revision for each in revisions] == [
        Has(**issued, number=1, day=0, note="First", withdrawn_at=""),
        Has(**issued, number=2, day=14, note="Second", withdrawn_at=""),
        Has(**issued, number=3, day=21, note="Third", **gone),
    ]
    assert [spots(each.plan) for each in revisions] == [FIRST, SECOND, THIRD]
    # In the first, B loses a day a quarter of the time, and its 18 points in another quarter.
    assert list(revisions) == [
        Has(objective=113, aim=113 - 1 / 4 - 18 / 4, risk=Has(expected_stranded=0.25)),
        Has(objective=108, aim=108, counts=(6, 1, 7)),
        Has(objective=108, aim=108, status="optimal", method="auto"),
    ]
    _first, second, third = (each.record for each in revisions)
    assert second == Has(name="Floor", own_title="Spring floor", locked={("H3", "P")})
    assert kinds(second.changes) == {"T": "starts later", "B": "starts later"}
    assert third.changes == (Has(block=Has(name="P"), why=Saying("48", "49")),)
    assert third.notes == (Has(kind="assumed", blocks=("H1 B",)),)
    for each in revisions:
        assert mb.check(each.problem, each.plan) == []


def assert_the_work(work):
    assert work == Has(name="Floor", source="week.csv", given_on=march(1), locked={("H3", "P")})
    assert work == Has(out_of_date=False, faults=[], spread=(2, 1, 0, 1))
    assert work.options == Has(title="Spring floor", change_cost=1)
    assert work.result == work.last_revision == work.revision(2)
    assert_the_yard(work.problem().yard)
    assert_the_revisions(work.revisions)
    assert {block.name: block for block in work.blocks} == Has(
        B=Has(latest_start=15, rule="in-house"),
        S=Has(position=0, position_across=0, rotated="no"),
        N=Has(length=20, width=10, rotated="no", leaves_by="crane"),
        T=Has(rotated="either", leaves_by="transporter"),
        P=Has(earliest_start=45, finish=60),
    )
    assert {(*each.key, each.about, each.value, each.listed) for each in work.decisions} == {
        ("H1", "B", "rule", "in-house", ""),
        ("H1", "B", "days", "8 15 40", "8 12 40"),
    }
    assert {fact.block: fact for fact in work.facts} == Has(
        A=Has(state="erected", erected_on=10, said_after=1),
        T=Has(state="started", started_on=6, bay="W", position=20, position_across=0, rotated=True),
    )
    assert work.result.plan.by_key["H3", "N"].block == Has(finish=52, listed_finish=50)


def test_version_5_opens_and_is_saved_again(project):
    opened = mb.open_project(project)
    mb.save_project(opened, project)
    for work in (opened, mb.open_project(project)):
        assert_the_work(work)


def test_version_5_goes_on_and_remembers_how_its_list_is_read(project, ask):
    shutil.copyfile(HERE / "floor_list.csv", "next.csv")
    answer = ask("week next.csv --project yard.json --as-of 21 --workers 1 --issue")
    assert answer == Has(revision=4, objective=108, list_changes=[])
    work = mb.open_project(project)
    assert_the_revisions(work.revisions[:3])
    assert spots(work.revision(4).plan) == SECOND


def test_a_withdrawal_takes_back_what_was_stored_since(project):
    back = mb.open_project(project).withdrawn()
    assert (spots(back.result.plan), back.facts, back.decisions) == (FIRST, (), ())


@pytest.mark.parametrize("saved", ["--project yard.json", "--scenario Floor"])
def test_the_exports(project, store, shell, saved):
    assert shell(f"export {saved} --out now.csv --out now.html")[0] == 0
    assert {row["block"]: row for row in rows("now.csv")} == Has(
        B=Has(bay="Q", position_across="0", rotated="no", start="14", revision="2"),
        N=Has(spot="W Aft", position_across="10", finish="52", listed_finish="50"),
        T=Has(spot="W Side", position="20", rotated="yes", leaves_by="transporter"),
    )
    assert Path("now.html").read_text(encoding="utf-8") == Saying("Spring floor")


def test_the_store_opens_and_is_saved_again(store):
    for saves in (0, 1):
        figures = {"built": 6, "outsourced": 1, "compression_days": 7}
        assert store.entries() == [Has(name="Floor", revision=1 + saves, **figures)]
        assert_the_work(store.open("Floor"))
        assert_the_work(store.draft(BROWSER)[0])
        assert store.yard_names() == ["Dock"]
        assert_the_yard(store.yard("Dock").yard())
        store.save(store.open("Floor"), replacing=1 + saves)


def test_the_store_keeps_a_week_that_is_under_way(store):
    week = KeptWeek.load(store.week(BROWSER))
    assert week == Has(saving=1, step=2, today=21, also=(("H1", "B"),), postponed=((("H2",), 2),))
    assert kinds(week.found.changes) == {"B": "starts later"}
    assert spots(mb.open_project(week.draft.encode()).result.plan) == SECOND | {"B": ("Q", 0, 15)}
    name, digest = week.upload
    how = {"yard": store.yard("Dock").yard(), "units": {"length": "mm"}, "on_notice": str}
    uploaded = mb.read(store.workbook(digest), **how)
    assert (name, store.open("Floor").list_changes(uploaded)) == ("week.xlsx", ())


def test_a_saved_yard_on_the_command_line(store, ask):
    shutil.copyfile(HERE / "floor_list.csv", "next.csv")
    line = "solve next.csv --yard Dock --unit length=mm --method exact --workers 1"
    assert ask(line) == Has(objective=113, status="optimal")


def test_version_4_opens_is_saved_again_and_goes_on(tmp_path):
    opened = mb.open_project(HERE.parent / "storage" / "examples" / "weeks_v4.json")
    mb.save_project(opened, tmp_path / "yard.json")
    late = {"A": ("", 0, 7), "B": ("", 0, 35)}
    for work in (opened, mb.open_project(tmp_path / "yard.json")):
        assert work == Has(name="Spring", list_day=7, out_of_date=False, result=work.revision(2))
        assert [each.revision for each in work.revisions] == [
            Has(number=1, day=2, author="Planning", issued_at="2026-12-21T04:57:46+00:00"),
            Has(number=2, day=7, note="A starts late", withdrawn_at=""),
            Has(number=3, day=372, withdrawn_by="Planning", withdrawn_because="Wrong year"),
        ]
        assert [(each.objective, spots(each.plan)) for each in work.revisions] == [
            (70, {"A": ("", 0, 2), "B": ("", 0, 30)}),
            (65, late),
            (65, late),
        ]
        assert kinds(work.revision(2).record.changes) == dict.fromkeys("AB", "starts later")
        assert work.blocks == (
            Has(name="A", latest_start=9, rule="in-house", stages=((10, 15),)),
            Has(name="B", earliest_start=35, latest_start=36, finish=55),
        )
        fourth = work.replanned(14, workers=1)[0].issued().result
        assert (fourth.revision.number, spots(fourth.plan)) == (4, late)
