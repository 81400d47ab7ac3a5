import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace

import pytest

from megablock.dashboard.state.work import Work
from megablock.model.inputs import Inputs
from megablock.planning.scenario import Scenario
from megablock.storage import store
from megablock.storage.store import Store


@pytest.fixture
def monday(paper, monkeypatch):
    """Work that the browser 'me' has in the store."""
    monkeypatch.setattr(store, "PATIENCE_SECONDS", 0)
    scenario = Scenario(name="Monday", inputs=Inputs.of(paper))
    Store().save_draft("me", scenario, 0)
    return scenario


def tab():
    return Work("me", Store(), lambda: True)


@contextmanager
def locked(how):
    with closing(sqlite3.connect(Store().path, isolation_level=None)) as other:
        other.executescript(f"BEGIN {how}; SELECT * FROM drafts")
        yield


def names_in_store():
    return sorted(draft.name for draft in Store().drafts())


@pytest.mark.parametrize("how", ["DEFERRED", "IMMEDIATE", "EXCLUSIVE"])
def test_a_tab_that_opens_under_a_lock_gets_its_work_and_saves_again(monday, how):
    with locked(how):
        work = tab()
        work.save()
    work.save()
    assert work.scenario == monday
    with locked(how):
        work.update(name="Tuesday")
        work.save()
        assert "Another program" in str(work.autosave.error)
    work.save()
    assert (work.autosave.error, names_in_store()) == (None, ["Tuesday"])


@pytest.mark.parametrize("keep_own", [True, False])
def test_work_begun_under_a_lock_and_the_stored_work_are_both_kept(monday, keep_own):
    with locked("EXCLUSIVE"):
        work = tab()
        work.open(replace(monday, name="Meanwhile"))
        work.save()
    work.save()
    work.settle_tabs(keep_own)
    work.save()
    assert work.scenario.name == ("Meanwhile" if keep_own else "Monday")
    assert names_in_store() == ["Meanwhile", "Monday"]


def test_opening_other_work_keeps_the_unsaved_even_through_a_lock(monday):
    work = tab()
    with locked("IMMEDIATE"):
        work.open(replace(monday, name="Other"))
        work.save()
    work.save()
    assert (names_in_store(), work.autosave.has_set_aside) == (["Monday", "Other"], True)


def test_unreadable_work_is_left_alone_and_new_work_is_saved(monday):
    with closing(sqlite3.connect(Store().path, isolation_level=None)) as db:
        db.execute("UPDATE drafts SET document = 'garbled'")
        work = tab()
        work.open(replace(monday, name="Afresh"))
        work.save()
        assert db.execute("SELECT document FROM drafts WHERE owner = 'me'").fetchone() == (
            "garbled",
        )
    assert "damaged" in str(work.autosave.unreadable)
    assert Store().draft(work.autosave.owner)[0].name == "Afresh"


def test_a_tab_that_clashes_with_another_is_kept_before_the_planner_chooses(monday):
    one, other = tab(), tab()
    for work, name in ((other, "Other"), (one, "First try"), (one, "Second try")):
        work.update(name=name)
        work.save()
    assert (one.autosave.clashes, names_in_store()) == (True, ["Other", "Second try"])


def test_undoing_the_opening_of_work_sets_it_aside(monday):
    work = tab()
    work.open(replace(monday, name="Other"))
    work.undo()
    work.save()
    assert "Other" in names_in_store()
