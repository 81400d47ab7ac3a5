"""Undo as a state machine, on the real pages.

The model is a stack of all that the planner could see or had stored before each thing that they
did. It knows nothing of how the dashboard finds its steps.
"""

import random
from collections import Counter
from dataclasses import replace

import pytest

from megablock.dashboard.state.forms import Upload
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.opening import open_sheets
from megablock.storage.store import Store
from tests.support.screen import Screen

LIST = """block,length,earliest_start,latest_start,finish,priority,size
A,300,0,0,5,30,11
B,300,5,6,30,20,12
C,60,3,5,{finish},30,13
D,60,41,41,{finish},5,14
"""
HEADERS = BlockFile(
    open_sheets(LIST.format(finish=60).encode()), Upload("", b"", 0).understanding
).headers


def stored(screen):
    """What outlives a restart."""
    work = screen.work
    week, pending = work.forms.week, work.forms.pending_list
    return {
        "scenario": replace(work.scenario, name=""),
        "mapping": Store().mapping(HEADERS) or {},
        "pending": pending and (pending.name, pending.pending.blocks),
        "entries": (dict(week.ticks), dict(week.postponed)),
    }


def seen(screen):
    work = screen.work
    upload, draft = work.forms.upload, work.draft
    return stored(screen) | {
        "upload": upload and (upload.name, upload.understanding),
        "re-plan": draft and (draft[0].result.plan, draft[0].decisions),
        "question": dict(work.question_form.column),
    }


class Planner:
    """Each `do_` method gives the words by which Undo has to name it, or None if it cannot be."""

    def __init__(self, monkeypatch, seed):
        self.monkeypatch, self.rng = monkeypatch, random.Random(seed)
        self.screen = Screen(monkeypatch)
        self.done, self.undone, self.count, self.taken_back = [], [], 0, Counter()

    @property
    def work(self):
        return self.screen.work

    def fresh(self):
        self.count += 1
        return self.count

    def at_weekly_step(self, number):
        if self.work.result is None:
            return False
        self.screen.go("replan")
        if is_open := self.screen.can_click(f"{number} ·") and not self.work.forms.week.issued:
            self.screen.click(f"{number} ·")
        elif self.screen.can_click("Begin the next week"):
            self.screen.click("Begin the next week")
        return is_open

    def do_upload(self):
        self.screen.go("blocks")
        name = f"list{self.fresh()}.csv"
        self.screen.upload(name, LIST.format(finish=60 + self.count))
        return f"giving the file {name}"

    def do_mapping(self):
        if self.work.forms.upload is None:
            return None
        self.screen.go("replan" if self.work.forms.pending_list else "blocks")
        if (box := self.screen.find("selectbox", "Column G")) is None:
            return None
        self.screen.set("selectbox", "Column G", "weight" if box.value == "width" else "width")
        return "how list"

    def do_edit(self):
        if not self.work.scenario.inputs.blocks:
            return None
        self.screen.go("blocks")
        self.screen.type_in_table(3, priority=str(100 + self.fresh()))
        return "the change to D"

    def do_length(self):
        if not self.work.scenario.inputs.blocks:
            return None
        self.screen.go("plan")
        self.screen.fill("Yard length (m)", f"{400 + self.fresh()},5")
        assert self.work.scenario.inputs.bays == 400.5 + self.count
        return "Yard"

    def do_plan(self):
        if not self.work.scenario.inputs.blocks or self.work.is_sound:
            return None
        self.screen.go("plan")
        self.screen.click("Make the plan")
        return "plan"

    def do_question(self):
        if not self.work.is_sound:
            return None
        self.screen.go("what_if")
        self.screen.type_in_table(0, new=str(200 + self.fresh()))
        return "your question"

    def do_accept(self):
        if not (self.work.forms.pending_list and self.at_weekly_step(1)):
            return None
        self.screen.click("Accept this list")
        return "accepting the list"

    def do_today(self):
        if self.work.result is None or self.work.forms.week.issued or not self.work.draft:
            return None
        self.at_weekly_step(3)
        self.screen.fill("Today", self.work.forms.week.today + 1)
        return "Today"

    def do_tick(self):
        if not (self.at_weekly_step(2) and self.screen.app.dataframe):
            return None
        day = self.work.forms.week.today + 6 + self.fresh()
        self.screen.type_in_table(0, state="standing", leaves=str(day))
        return "what you said of"

    def do_postpone(self):
        if not self.at_weekly_step(2):
            return None
        self.screen.find("selectbox", "Block or ship").set_value(("", "D"))
        self.screen.find("text_input", "Days later").set_value(str(self.fresh()))
        self.screen.click("Postpone")
        return "the postponement"

    def do_replan(self):
        if self.work.draft or not self.at_weekly_step(2):
            return None
        self.screen.click("That is what happened")
        return "this week's re-plan"

    def do_choice(self):
        if not (
            self.work.draft and self.at_weekly_step(3) and self.screen.can_click("Send it out")
        ):
            return None
        self.screen.click("Send it out")
        return "missed window"

    def act(self, name):
        before = seen(self.screen)
        if (words := getattr(self, f"do_{name}")()) is None:
            return
        after = seen(self.screen)
        assert after != before, name
        self.done, self.undone = [*self.done, (name, words, before, after)], []

    def move(self, label, source, target, side):
        self.screen.go(self.rng.choice(["plan", "blocks", "replan", "decisions", "what_if"]))
        assert self.screen.can_click(label) == bool(source)
        if source:
            target.append(step := source.pop())
            self.screen.click(label)
            assert step[1] in self.screen.app.toast[0].value.replace("\\", "")
            assert seen(self.screen) == step[side], step[0]
            self.taken_back[step[0]] += 1

    def undo(self):
        self.move("Undo", self.done, self.undone, 2)

    def redo(self):
        self.move("Redo", self.undone, self.done, 3)

    def issue(self):
        if self.work.draft and self.at_weekly_step(4):
            count = len(self.work.scenario.revisions)
            self.screen.click("Issue revision")
            assert len(self.work.scenario.revisions) == count + 1
            self.done, self.undone = [], []

    def withdraw(self, earlier_list=None):
        if self.work.scenario.last_revision is None:
            return
        self.screen.go("replan")
        self.screen.open_tab("Revisions")
        self.screen.set("selectbox", "Revision", self.work.scenario.last_revision.revision.number)
        if choice := self.screen.find("radio", "Was the list wrong?"):
            choice.set_value(self.rng.random() < 0.5 if earlier_list is None else earlier_list)
        self.screen.click("Withdraw revision")
        self.screen.open_tab("This week")
        self.done, self.undone = [], []

    def restart(self):
        before = stored(self.screen)
        self.screen = Screen(self.monkeypatch, "replan")
        after = stored(self.screen)
        for each in (before, after):  # a stored plan keeps no record of its search
            result = each["scenario"].result
            each["scenario"] = replace(each["scenario"], result=None), result and result.plan
        assert after == before
        self.done, self.undone = [], []

    def take(self, name):
        getattr(self, name)() if hasattr(self, name) else self.act(name)


ACTS = [name.removeprefix("do_") for name in vars(Planner) if name.startswith("do_")]
A_WEEK = ["upload", "mapping", "accept", "tick", "postpone", "replan", "choice", "issue"]


def test_each_kind_of_step_is_undone_and_redone_on_any_page(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "mapping", "edit", "length", "plan", "question", *A_WEEK[:-1], "today"):
        planner.act(name)
    count = len(planner.done)
    for move in (planner.undo, planner.redo):
        for _step in range(count + 1):
            move()
    assert set(planner.taken_back) == set(ACTS)


@pytest.mark.parametrize("seed", range(4))
def test_undo_takes_back_the_last_thing_whatever_came_before(monkeypatch, seed):
    planner, rng = Planner(monkeypatch, seed), random.Random(seed)
    for name in ("upload", "plan", *A_WEEK, *A_WEEK):
        planner.take(name)
        while rng.random() < 0.55:
            planner.take(rng.choice([*ACTS, *["undo"] * 7, *["redo"] * 3, "restart", "withdraw"]))
    planner.undo()
    assert planner.taken_back


def test_a_mapping_that_is_undone_is_not_applied_to_the_next_upload(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "mapping", "undo", "upload"):
        planner.take(name)
    assert [block.width for block in planner.work.scenario.blocks] == [None] * 4


def test_read_it_so_applies_no_preset_of_its_own(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "mapping"):
        planner.take(name)
    planner.screen.click("Read it so")
    assert [(b.ship, b.width) for b in planner.work.scenario.blocks][:2] == [("", 11), ("", 12)]


def test_the_work_is_named_after_this_weeks_list(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "plan", "upload", "accept"):
        planner.take(name)
    planner.screen.go("plan")
    assert "list2.csv · 4 blocks" in planner.screen.text
    assert "list1" not in planner.screen.text


def test_a_browser_that_has_lost_its_cookie_is_offered_the_last_work_and_its_week(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "plan", "tick"):
        planner.take(name)
    screen = Screen(monkeypatch, owner="1" * 32)
    assert "list1.csv · 4 blocks" in screen.text
    screen.click("Go on with the last work")
    assert screen.work.result.plan == planner.work.result.plan
    assert screen.work.forms.week.ticks == planner.work.forms.week.ticks != {}


def test_issuing_the_plan_as_it_is_leaves_the_unfinished_week_alone(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "plan", "tick", "postpone", "upload"):
        planner.take(name)
    before = stored(planner.screen)
    planner.screen.open_tab("Revisions")
    planner.screen.click("Issue as revision 1")
    assert stored(planner.screen) | {"scenario": None} == before | {"scenario": None}
    assert not planner.screen.can_click("Undo")


def test_a_withdrawal_offers_the_earlier_list(monkeypatch):
    planner = Planner(monkeypatch, 0)
    for name in ("upload", "plan", *["replan", "issue", "upload", "accept"] * 2, "replan", "issue"):
        planner.take(name)
    planner.withdraw(earlier_list=True)
    assert (planner.work.scenario.source, planner.work.is_sound) == ("list2.csv", True)
