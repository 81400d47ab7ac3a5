"""Facts, re-plans, and a scenario over the weeks."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

import megablock as mb
from tests.released.support import BEST, OUT, THREE, A, B, C, Has, Saying, kinds, march, spots

A_IS_LATE = mb.Fact("A", "standing", leaves_on=12)
# A rival for B's ground, which gains 7 over it.
RIVAL = mb.Block("D", 10, 10, 10, 20, 25, ship="H2")


@pytest.fixture
def first(solved):
    return mb.Scenario.of(result=solved, name="Yard").issued(author="Planning", note="First")


def test_a_fact():
    given = {"block": "A", "state": "erected", "ship": "H1", "started_on": 1, "position": 2}
    given |= {"bay": "N", "erected_on": 9, "leaves_on": None, "was_called": "Z"}
    fact = mb.Fact(**given)
    assert fact == Has(**given, key=A.key)
    assert fact.applied_to(block=A) == Has(
        state="erected", started_on=1, position=2, bays=("N",), erected_on=9, was_called="Z"
    )
    assert A_IS_LATE.after(earlier=fact) == Has(
        state="standing", started_on=1, position=2, bay="N", leaves_on=12, erected_on=None
    )
    assert A_IS_LATE.applied_to(A).finish == 12
    assert (fact.a_week_on(), mb.Fact("A", "standing").a_week_on().state) == (fact, "started")
    with pytest.raises(mb.InputError):
        mb.Fact("A", "painted")


@pytest.mark.parametrize(
    ("fact", "day", "expected", "changes"),
    [
        (A_IS_LATE, 9, BEST | {"B": ("", 0, 12)}, {"B": "starts later"}),
        (mb.Fact("A", "standing", leaves_on=13), 9, BEST | {"B": OUT}, {"B": "went out"}),
        (mb.Fact("B", "contracted"), 5, BEST | {"B": OUT}, {"B": "went out"}),
        (mb.Fact("B", "not started"), 11, BEST | {"B": ("", 0, 11)}, {"B": "starts later"}),
        (
            mb.Fact("B", "started", started_on=11),
            12,
            BEST | {"B": ("", 0, 11)},
            {"B": "starts later"},
        ),
        (
            mb.Fact("A", "erected", erected_on=6),
            7,
            BEST | {"B": ("", 0, 8)},
            {"B": "starts earlier"},
        ),
        (mb.Fact("B", "cancelled"), 5, {"A": BEST["A"], "C": OUT}, {"B": "dropped"}),
    ],
)
def test_each_fact_in_a_replan(solved, fact, day, expected, changes):
    week = mb.replan(THREE, previous=solved, as_of=day, facts=[fact], change_cost=0.5, workers=1)
    assert (spots(week.after.plan), kinds(week.changes)) == (expected, changes)
    assert [each.why for each in week.changes] == [Saying()]
    assert mb.check(week.after.problem, week.after.plan) == []


def test_a_renamed_block_keeps_its_place(solved):
    problem = replace(THREE, blocks=[A, replace(B, name="Z"), C])
    week = mb.replan(problem, solved, 5, facts=[mb.Fact("Z", "renamed", was_called="B")], workers=1)
    assert (week.changes, spots(week.after.plan)["Z"]) == ((), BEST["B"])


def test_a_week_with_no_news(solved):
    week = mb.replan(THREE, solved, 5, workers=1)
    assert (week.changes, spots(week.after.plan)) == ((), BEST)
    assert week.notes == (Has(kind="assumed", message=Saying(), blocks=("H1 A",), routine=True),)
    assert week.after.problem.blocks[0] == Has(state="assumed started", position=0, started_on=0)


@pytest.mark.parametrize(
    ("options", "built"),
    [
        ({}, "D"),
        ({"change_cost": 8}, "B"),
        ({"frozen_days": 6}, "B"),
        ({"frozen_days": 5}, "D"),
        ({"locked": ["B"]}, "B"),
    ],
)
def test_what_holds_a_block(solved, options, built):
    week = mb.replan(replace(THREE, blocks=[A, B, C, RIVAL]), solved, 5, workers=1, **options)
    assert [each.block.name for each in week.after.plan.in_house] == ["A", built]


def test_the_flags_of_a_replan(solved):
    problem, late = replace(THREE, notice_days=3), mb.Fact("A", "standing", leaves_on=13)
    week = mb.replan(problem, solved, 9, facts=[late], locked=["B"], workers=1)
    assert {"short notice", "gave way"} <= {n.kind for n in week.notes if "H1 B" in n.blocks}


def test_an_empty_scenario():
    empty = mb.Scenario()
    assert empty == Has(blocks=(), held=set(), faults=[], out_of_date=False, result=None)
    assert empty == Has(locked=set(), by_hand=set(), inputs=Has(blocks=(), bays=None))
    assert empty.options == Has(
        method="auto", time_limit=10, seed=0, frozen_days=0, change_cost=None
    )
    assert (empty.lateness(), empty.days_late()) == ((), [])


def test_a_scenario_built_by_hand(first):
    given = {"name": "Yard", "source": "list.csv", "inputs": first.inputs, "result": first.result}
    given |= {"options": replace(first.options, seed=3), "revisions": first.revisions}
    given |= {"locked": frozenset({A.key}), "by_hand": frozenset({B.key}), "list_day": 2}
    given |= {"decisions": (), "facts": (mb.Fact("C", "contracted", "H2"),), "typed": None}
    assert mb.Scenario(**given) == Has(**given, held={A.key, B.key})


def test_issuing(first):
    assert first == Has(name="Yard", blocks=THREE.blocks, out_of_date=False, faults=[])
    assert (first.problem(), first.revisions) == (THREE, (first.revision(number=1),))
    stamp = first.result.revision
    assert stamp == Has(number=1, day=0, author="Planning", note="First", source="")
    assert datetime.fromisoformat(stamp.issued_at).utcoffset() == timedelta(0)
    for refused in (first.issued, first.with_yard(mb.Yard(9)).issued, lambda: first.revision(2)):
        with pytest.raises(mb.InputError):
            refused()


def test_a_new_list(first):
    new = [replace(A, finish=11), replace(B, name="Z", was_called="B"), RIVAL]
    assert {(each.block.name, each.kind): each for each in first.list_changes(new=new)} == {
        ("A", "changed"): Has(field="finish", before=10, after=11),
        ("Z", "renamed"): Has(field="block", before="H1 B", after="H1 Z"),
        ("D", "added"): Has(block=RIVAL, field="", before=None, after=None),
        ("C", "dropped"): Has(block=C),
    }
    assert kinds(first.list_changes([A, replace(B, name="Z"), C])) == {"Z": "looks renamed"}
    assert first.list_changes(THREE) == ()
    assert first.with_list(new=new) == Has(blocks=tuple(new), out_of_date=True, result=first.result)


def test_decisions_outlive_a_list(first):
    decided = first.with_edited(blocks=[A, replace(B, priority=25), C])
    assert decided.decisions == (Has(key=B.key, about="priority", value="25", listed="20"),)
    assert decided.with_list(THREE).blocks[1].priority == 25
    assert decided.rescored() == Has(out_of_date=False, result=Has(objective=53))
    assert decided.rescored().revision(1).objective == 48


def test_another_yard_and_another_spread(first):
    assert first.with_yard(yard=mb.Yard(20)).problem() == replace(THREE, yard=mb.Yard(20))
    assert first.spread == (58, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1)
    assert first.assuming(spread=(3, 1)) == Has(spread=(3, 1), out_of_date=False)


def test_a_fact_is_told_and_lifted(first):
    told = first.with_facts(facts=[mb.Fact("C", "contracted")])
    assert told.facts == (Has(key=C.key, state="contracted"),)
    assert told.problem().blocks[2].state == "contracted"
    lifted = told.without_fact(key=C.key)
    assert (lifted.facts, lifted.problem()) == ((), THREE)


def test_taking_a_what_if(first):
    answer = mb.what_if(first.result, mb.Question(keep=["C"], lengths={"": 20}), workers=1)
    taken = first.taking(result=answer.after)
    assert taken == Has(out_of_date=False, result=Has(objective=55), revisions=first.revisions)
    assert taken.decisions == (Has(key=C.key, about="rule", value="in-house", listed=""),)
    assert taken.problem().yard.length == 20


def test_a_morning_before_the_replan(first):
    morning = first.on(as_of=5)
    assert (morning.list_day, morning.problem().as_of) == (5, 5)
    settled = morning.settled()
    assert settled == Has(problem=morning.problem(), renamed={}, notes=(Has(kind="assumed"),))
    assert spots(settled.previous) == BEST
    with pytest.raises(mb.InputError):
        morning.on(4)


def test_three_weeks(first, tmp_path):
    second, week = first.replanned(as_of=11, facts=[A_IS_LATE], workers=1)
    assert (kinds(week.changes), second.result.objective) == ({"B": "starts later"}, 46)
    assert second.lateness() == (Has(block=Has(name="A"), start_days_late=0, days_late=1),)
    handout = second.handout(result=second.result, today=march(1))
    assert handout == Has(result=second.result, name="Yard", today=march(1), spread=second.spread)
    assert kinds(handout.changes) == {"B": "starts later"}

    third, week = second.replanned(13, [mb.Fact("A", "erected", erected_on=12)], workers=1)
    assert week.changes == ()
    assert kinds(second.since_last_revision(comparison=week).changes) == {"B": "starts later"}
    assert mb.save_project(scenario=third.issued("Planning"), path=tmp_path / "yard.json") is None
    for source in (tmp_path / "yard.json", (tmp_path / "yard.json").read_bytes()):
        opened = mb.open_project(source=source)
        assert [(each.revision.day, each.objective) for each in opened.revisions] == [
            (0, 48),
            (13, 46),
        ]
        assert opened.days_late() == [2]
        assert opened.lateness() == (
            Has(revision=1, planned_start=0, planned_finish=10, start_days_late=0, days_late=2),
            Has(revision=1, planned_start=10, planned_finish=20, start_days_late=2, days_late=None),
        )


@pytest.mark.parametrize("content", [b"{}", b'{"format": "megablock-project", "version": 999}'])
def test_a_project_that_cannot_be_opened(content):
    with pytest.raises(mb.InputError):
        mb.open_project(content)
