import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace

import pytest

from megablock import Block, InputError, Question, what_if
from megablock.dashboard.plan_view import actions
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.week_keeping import keep_week, resume_week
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
    assert [each.name for each in Store().drafts() if not each.is_set_aside] == ["Other"]


def test_undoing_the_opening_of_work_sets_it_aside(monday):
    work = tab()
    work.open(replace(monday, name="Other"))
    work.undo()
    work.save()
    assert "Other" in names_in_store()


@pytest.fixture
def two_tabs(paper_optimum):
    """The second has issued revision 1, and the first has made a step without knowing."""
    Store().save_draft("me", Scenario.of(paper_optimum, "Monday"), 0)
    one, other = tab(), tab()
    one.step(locked=frozenset([("", "4")]))
    other.put_on_record(other.scenario.issued("Planning"))
    return one, other


@pytest.mark.parametrize("keep_own", [True, False])
def test_neither_a_second_tab_nor_undo_takes_a_revision_away(two_tabs, keep_own):
    one, other = two_tabs
    one.save()
    one.settle_tabs(keep_own)
    assert bool(one.locked) == keep_own
    one.undo()
    one.save()
    assert Store().draft("me")[0].revisions == other.scenario.revisions != ()


def test_a_tab_that_is_behind_issues_no_second_revision_1(two_tabs):
    one, _other = two_tabs
    one.undo()
    with pytest.raises(InputError, match="which tab"):
        one.put_on_record(one.scenario.issued())
    assert (one.autosave.clashes, one.scenario.revisions) == (True, ())


def test_edits_made_while_keep_runs_are_kept(paper, paper_optimum):
    work = tab()
    work.open(Scenario.of(paper_optimum))
    answer = what_if(paper_optimum, Question(keep=["10"]))
    new = Block("N", 5, 60, 60, 70, 9)
    edited = [replace(b, priority=77) if b.name == "4" else b for b in paper.blocks]
    work.step(**vars(work.scenario.with_edited([*edited, new])))
    work.set_inputs(bays=55)
    work.adopt(answer.after, paper)
    blocks = {block.name: block for block in work.problem().blocks}
    assert (blocks["4"].priority, blocks["10"].rule, blocks["N"]) == (77, "in-house", new)
    assert (work.scenario.inputs.bays, work.result.plan.by_key["", "10"].in_house) == (55, True)


def test_settings_that_cannot_be_are_saved_and_told_in_words(monday):
    work = tab()
    work.set_inputs(weekdays_off=range(7), country="KR")
    work.save()
    assert Store().draft("me")[0] == work.scenario
    assert "not all seven" in str(work.problem_or_error())


def test_keep_says_so_if_the_locks_change_while_it_runs(paper_optimum):
    work, started = tab(), []
    work.open(Scenario.of(paper_optimum))
    work.start = lambda _title, task, done: started.append(Job("", task, done, lambda: True))
    actions.keep(work, work.result, paper_optimum.plan.outsourced[0].block.key)
    work.step(locked=frozenset([("", "5")]))
    [job] = started
    assert job.finished(wait=300)
    job.then(job.value)
    assert work.result is paper_optimum
    assert "so no room was made" in work.forms.news


def test_a_kept_week_resumes_unless_another_tab_has_gone_on_with_the_work(monday):
    def resumed():
        resume_week(work := tab())
        return work.forms.week.step, work.forms.week.today

    first, second = tab(), tab()
    first.forms.week.step, first.forms.week.today = 1, 10
    keep_week(first)
    assert resumed() == (1, 10)
    second.step(name="Tuesday")
    second.save()
    assert resumed() == (0, None)
