import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from megablock import GAParameters, InputError, solve
from megablock.model.inputs import Inputs
from megablock.storage import documents, store
from megablock.storage.documents import Options, Scenario
from megablock.storage.store import OverwriteError, Store
from tests.support.lists import random_problem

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
    scenario = scenario_of(solve(random_problem(seed, rules=False), iterations=100))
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
        (lambda document: document["plan"]["spots"].pop(), "damaged"),
        (lambda document: document["plan"]["spots"][0].__setitem__(1, "7"), "damaged"),
        (lambda document: document["plan"].update(bound="high"), "damaged"),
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
