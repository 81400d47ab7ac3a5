import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from megablock import Block, Calendar, GAParameters, InputError, Problem, Yard, solve
from megablock.model import workdays
from megablock.model.inputs import Inputs
from megablock.planning.options import Options
from megablock.planning.scenario import Scenario
from megablock.storage import documents, store
from megablock.storage.store import OverwriteError, Store, StoreError
from tests.support.lists import random_list

STORED = Path(__file__).parent / "examples"


def scenario_of(result, name="base"):
    options = Options(method="ga", seed=3, ga=GAParameters(population=7))
    locked = frozenset([result.problem.blocks[0].key])
    return Scenario(
        name=name,
        inputs=Inputs.of(result.problem),
        options=options,
        result=replace(result, history=()),
        locked=locked,
    )


@pytest.fixture
def saved(paper_optimum):
    (kept := Store()).save(scenario_of(paper_optimum))
    return kept


@pytest.mark.parametrize("seed", range(40))
def test_a_project_file_holds_everything(seed):
    scenario = scenario_of(solve(random_list(seed, rules=False), iterations=100))
    out_of_date = replace(
        scenario, inputs=replace(scenario.inputs, blocks=scenario.inputs.blocks[1:])
    )
    for each in (scenario, out_of_date):
        assert documents.load(documents.dump(each)) == each


def assert_is_the_stored_example(scenario):
    inputs, result = scenario.inputs, scenario.result
    assert (scenario.name, scenario.locked) == ("봄 계획", {("H1", "B")})
    assert scenario.options == Options(
        method="ga", time_limit=2.5, seed=3, ga=GAParameters(population=7)
    )
    assert [(bay.name, bay.length, bay.crane_capacity) for bay in inputs.bays] == [
        ("N", 50, None),
        ("S", 30, 900),
    ]
    assert (inputs.closures[0].name, inputs.clearance, inputs.country) == (
        "paving",
        Decimal("0.5"),
        "KR",
    )
    assert (inputs.blocks[1].stages[0].length, inputs.blocks[1].extra) == (10, (("비고", "note"),))
    assert (result.problem, result.objective, result.status) == (inputs.problem(), 29, "optimal")
    assert [each.status for each in result.plan] == ["in-house", "in-house", "outsourced"]


@pytest.mark.parametrize("version", range(1, documents.VERSION + 1))
def test_each_version_of_the_project_file_opens(version):
    assert_is_the_stored_example(documents.load((STORED / f"project_v{version}.json").read_bytes()))


@pytest.mark.parametrize("version", range(1, store.VERSION + 1))
def test_each_version_of_the_store_opens(version, tmp_path):
    old = Store(Path(shutil.copy(STORED / f"scenarios_v{version}.sqlite", tmp_path)))
    assert_is_the_stored_example(old.open("봄 계획"))
    assert_is_the_stored_example(old.draft("browser")[0])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda document: document.update(version=99), "newer"),
        (lambda document: document.update(format="other"), "damaged"),
        (lambda document: document.pop("inputs"), "damaged"),
        (lambda document: document["result"]["spots"].pop(), "damaged"),
        (lambda document: document["result"].update(bound="high"), "damaged"),
    ],
)
def test_a_newer_or_damaged_project_is_refused(paper_optimum, spoil, words):
    document = json.loads(documents.dump(scenario_of(paper_optimum)))
    spoil(document)
    with pytest.raises(InputError, match=words):
        documents.load(json.dumps(document))


def test_rename_copy_and_delete(saved):
    saved.rename("base", "spring")
    saved.copy("spring", "summer")
    saved.delete("spring", revision=1)
    assert [(entry.name, entry.outsourced) for entry in Store().entries()] == [("summer", 1)]
    assert saved.open("summer").result.objective == 143


def test_nothing_is_overwritten_unasked(saved):
    with pytest.raises(OverwriteError) as clash:
        saved.save(Scenario(name="base"))
    saved.copy("base", "other")
    with pytest.raises(OverwriteError):
        saved.rename("other", "base")
    saved.save(Scenario(name="base"), clash.value.revision)
    with pytest.raises(InputError, match="changed elsewhere"):
        saved.delete("base", revision=1)


def test_two_tabs_do_not_overwrite_each_other(saved):
    revision = saved.save_draft("me", Scenario(name="start"), 0)
    saved.save_draft("me", Scenario(name="first tab"), revision)
    with pytest.raises(OverwriteError):
        saved.save_draft("me", Scenario(name="second tab"), revision)
    assert saved.draft("me")[0].name == "first tab"


@pytest.mark.parametrize("words", ["newer", "not a database"])
def test_a_newer_or_damaged_store_is_left_untouched(saved, words):
    with closing(sqlite3.connect(saved.path)) as db:
        db.execute("PRAGMA user_version = 99")
    if words != "newer":
        saved.path.write_bytes(b"damaged" * 1000)
    before = saved.path.read_bytes()
    with pytest.raises(InputError, match=words):
        saved.save(Scenario(name="new"))
    assert saved.path.read_bytes() == before


KILLED_IN_A_SAVE = """
import os
from megablock.storage.store import Store

with Store()._transaction() as db:
    db.execute("UPDATE scenarios SET document = ?", ["half written " * 1_000_000])
    os._exit(9)
"""


def test_a_kill_during_a_save_loses_nothing(saved):
    assert subprocess.run([sys.executable, "-c", KILLED_IN_A_SAVE]).returncode == 9
    assert saved.path.with_suffix(".sqlite-journal").exists()
    assert saved.open("base").result.objective == 143


MONDAY = date(2027, 5, 3)


def library_with(monkeypatch, *days):
    """As if another version of the holidays library were installed."""
    known = frozenset(days)
    monkeypatch.setattr(workdays, "_public_holidays", lambda _country, _year: known)


def planned_on_monday():
    block = Block("A", 5, MONDAY, date(2027, 5, 5), date(2027, 5, 20), 9)
    return scenario_of(solve(Problem([block], Yard(10, calendar=Calendar(country="KR")))))


def test_stored_work_keeps_its_holidays_and_tells_of_newer_ones(monkeypatch):
    library_with(monkeypatch, date(2027, 1, 1))
    document = documents.dump(planned_on_monday())
    library_with(monkeypatch, MONDAY)
    opened = documents.load(documents.dump(documents.load(document)))
    assert (opened.faults, opened.out_of_date, opened.result.status) == ([], False, "optimal")
    assert opened.inputs.calendar().news() == ([MONDAY], [date(2027, 1, 1)])
    updated = replace(opened, inputs=replace(opened.inputs, holidays=()))
    assert updated.out_of_date
    assert solve(updated.problem()).plan.placements[0].start == date(2027, 5, 4)


@pytest.mark.parametrize("version", [1, 2])
def test_work_opens_when_its_country_is_no_longer_known(monkeypatch, version):
    monkeypatch.setattr(workdays, "_public_holidays", lambda _country, _year: None)
    assert_is_the_stored_example(documents.open_project(STORED / f"project_v{version}.json"))


def test_a_version_1_plan_that_starts_on_a_new_holiday_opens_with_its_fault(monkeypatch):
    start = documents.open_project(STORED / "project_v1.json").result.plan.placements[1].start
    library_with(monkeypatch, start)
    opened = documents.open_project(STORED / "project_v1.json")
    assert list(map(str, opened.faults)) == [f"H1 B: It starts on {start}, a day off."]
    assert (opened.result.status, opened.result.bound) == ("feasible", None)
    assert documents.load(documents.dump(opened)) == opened


def test_a_stored_list_that_breaks_a_rule_opens_with_its_fault():
    document = json.loads((STORED / "project_v1.json").read_bytes())
    document["inputs"]["blocks"][2]["latest_start"] = "2027-03-01"
    opened = documents.load(json.dumps(document))
    assert len(opened.result.plan) == 3
    assert "before the earliest start" in str(opened.faults[0])


@pytest.mark.parametrize("version", [1, 2])
def test_reading_neither_waits_for_a_reader_nor_writes(version, tmp_path, monkeypatch):
    monkeypatch.setattr(store, "PATIENCE_SECONDS", 0)
    old = Store(Path(shutil.copy(STORED / f"scenarios_v{version}.sqlite", tmp_path)))
    before = old.path.read_bytes()
    with closing(sqlite3.connect(old.path, isolation_level=None)) as other:
        other.executescript("BEGIN; SELECT * FROM drafts")
        assert [(draft.name, draft.blocks) for draft in old.drafts()] == [("봄 계획", 3)]
        with pytest.raises(StoreError, match="Another program"):
            old.save(Scenario(name="new"))
    assert old.path.read_bytes() == before
    old.save(Scenario(name="new"))
    assert_is_the_stored_example(old.open("봄 계획"))


def test_work_is_set_aside_once_and_only_if_it_is_not_saved(saved, paper_optimum):
    same, changed = scenario_of(paper_optimum), scenario_of(paper_optimum, "changed")
    kept = [saved.set_aside(each) for each in (Scenario(), same, changed, changed)]
    assert kept == [False, False, True, True]
    [draft] = saved.drafts()
    assert saved.draft(draft.owner)[0] == changed
    saved.delete_draft(draft)
    assert saved.drafts() == []


def test_weeks_of_version_4_open_whole():
    scenario = documents.open_project(STORED / "weeks_v4.json")
    assert [bool(each.revision.withdrawn_at) for each in scenario.revisions] == [False, False, True]
    assert [each.objective for each in scenario.revisions] == [70, 65, 65]
    assert [change.why for change in scenario.revision(2).record.changes] == [
        "It did not start on 2.",
        "It may now start from 35 to 36.",
    ]
    assert {(each.key[1], each.about) for each in scenario.decisions} == {
        ("A", "days"),
        ("A", "rule"),
        ("B", "days"),
    }
    assert (scenario.out_of_date, scenario.replanned(14)[1].changes) == (False, ())


def test_the_yards_of_store_3_open_whole(tmp_path):
    old = Store(Path(shutil.copy(STORED / "scenarios_v3.sqlite", tmp_path)))
    yard = old.yard(*old.yard_names()).yard()
    assert (yard.bays[0].map_angle, yard.spots[0].label, yard.clearance) == (90, "N 1", 2)


def test_wide_bays_of_version_5_open_whole():
    scenario = documents.open_project(STORED / "wide_v5.json")
    yard = scenario.problem().yard
    assert (yard.bays[0].wide, yard.bays[0].roads, yard.closures[0].front) == (True, ("front",), 10)
    assert [each.spot for each in scenario.revision(1).plan] == [
        ("W", 0, 0, 0, True),
        ("W", 0, 0, 10, False),
    ]
    [moved] = [c for c in scenario.revision(2).record.changes if c.kind == "moved"]
    assert (moved.after.spot, scenario.facts[0].rotated) == (("W", 0, 0, 0, True), True)
    assert (scenario.out_of_date, scenario.replanned(2)[1].changes) == (False, ())
