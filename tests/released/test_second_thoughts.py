"""What-ifs with few changes, missed windows, postponements and withdrawn revisions."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

import megablock as mb
from tests.released.support import BEST, OUT, THREE, A, B, C, Has, Saying, kinds, march, spots

# It gains 7 over B, whose ground it needs.
RIVAL = mb.Block("D", 10, 10, 10, 20, 25, ship="H2")
NOT_STARTED = [mb.Fact("B", "not started")]


@pytest.fixture
def first(solved):
    return mb.Scenario.of(solved).issued("Planning", "First")


@pytest.mark.parametrize(("cost", "objective", "built"), [(None, 55, "D"), (8, 48, "B")])
def test_a_what_if_has_two_answers(solved, cost, objective, built):
    found, counts = [], []
    answer = mb.what_if(
        solved,
        mb.Question(add=[RIVAL]),
        change_cost=cost,
        on_gentle=found.append,
        on_progress=lambda *n: counts.append(n),
        workers=1,
    )
    assert answer == Has(effect=7, after=Has(objective=55))
    assert answer.gentle == Has(before=solved, after=Has(objective=objective), effect=None)
    assert [each.block.name for each in answer.gentle.after.plan.in_house] == ["A", built]
    assert found == [answer.gentle]
    assert counts
    assert all(done <= count for done, count in counts)


@pytest.mark.parametrize(("days", "objective"), [(5, 55), (6, 48)])
def test_frozen_days_hold_only_the_gentle_answer(solved, days, objective):
    today = mb.replan(THREE, solved, 5, workers=1).after
    answer = mb.what_if(today, mb.Question(add=[RIVAL]), frozen_days=days, workers=1)
    assert (answer.gentle.after.objective, answer.after.objective) == (objective, 55)


def test_a_later_start_as_a_question(solved):
    """B had to start before A left, and may now wait for it."""
    problem = replace(THREE, blocks=[A, replace(B, latest_start=9), C])
    question = mb.Question(start_by={"B": 11})
    assert question == Has(start_by={"B": 11}, is_about_capacity=False)
    assert (mb.Question().start_by, question.keys_in(problem)) == ({}, {B.key})
    assert question.applied_to(problem).blocks[1] == Has(
        earliest_start=8, latest_start=11, finish=20, rule="in-house"
    )
    answer = mb.what_if(mb.solve(problem, workers=1), question, workers=1)
    assert (answer.effect, spots(answer.after.plan)) == (18, BEST)


def test_questions_in_a_row():
    both = mb.Question(slips={"A": 1, "B": 4}).followed_by(other=mb.Question(slips={"A": 2}))
    assert both.slips == {"A": 3, "B": 4}
    asked = ({"lengths": {"": 20}}, {"compression_cost": 2}, {"keep": ["A"]}, {})
    assert [mb.Question(**each).is_about_capacity for each in asked] == [True, True, False, False]


def test_proven_break_evens_have_no_range(solved):
    assert mb.explain(solved, workers=1).outsourced == (Has(break_even_range=None, proven=True),)
    assert mb.close_calls(solved, only=["C"], workers=1) == [Has(break_even_range=None, gain=0)]
    estimate = {"block": C, "break_even_priority": 28, "break_even_range": (26, 30)}
    assert mb.Outsourcing(**estimate, reason="Full.") == Has(**estimate, proven=False)
    estimate |= {"in_house": False, "swaps": (), "proven": False, "gain": 3}
    assert mb.CloseCall(**estimate) == Has(**estimate)


def test_a_close_call_that_would_gain_as_things_are(solved):
    poor = mb.Plan(solved.plan.with_placements([mb.Placement(B)]), read_for=THREE)
    assert mb.close_calls(poor, only=["B"], workers=1) == [Has(gain=18, break_even_priority=2)]


def test_the_progress_of_the_length_needed(solved):
    counts = []
    needed = mb.length_needed(solved, 0, workers=1, on_progress=lambda *n: counts.append(n))
    assert (needed.length, bool(counts)) == (20, True)
    assert all(done <= count for done, count in counts)


def test_the_choices_for_a_missed_window(solved):
    """On day 13, B has seven days left, and may use two more of them to start."""
    week = mb.replan(THREE, solved, 13, facts=NOT_STARTED, workers=1)
    [missed] = mb.missed_windows(replan=week)
    assert missed.block.key == B.key
    assert missed.choices == Has(
        **{
            "start late": Has(start_by={B.key: 15}, slips={}),
            "postpone": Has(slips={B.key: 5}, keep=(B.key,), start_by={}),
            "send out": Has(outsource=(B.key,)),
        }
    )
    assert mb.MissedWindow(block=B, choices=missed.choices) == Has(block=B, choices=missed.choices)
    assert mb.missed_windows(mb.replan(THREE, solved, 12, facts=NOT_STARTED, workers=1)) == ()


@pytest.mark.parametrize(
    ("choice", "spot", "block", "objective"),
    [
        ("start late", ("", 0, 13), Has(latest_start=15, finish=20, rule="in-house"), 45),
        ("postpone", ("", 0, 13), Has(earliest_start=13, finish=25, rule="in-house"), 50),
        ("send out", OUT, Has(latest_start=12, finish=20, rule="outsourced"), 30),
    ],
)
def test_each_choice_becomes_a_decision(first, choice, spot, block, objective):
    [missed] = mb.missed_windows(first.replanned(13, NOT_STARTED, workers=1)[1])
    work, week = first.replanned(13, NOT_STARTED, decided=missed.choices[choice], workers=1)
    assert (spots(work.result.plan)["B"], work.result.objective) == (spot, objective)
    assert (work.with_list(THREE).blocks[1], mb.missed_windows(week)) == (block, ())


def test_a_postponement_holds_until_the_list_has_other_days(first):
    work, _week = first.replanned(5, decided=mb.Question(slips={"B": 3}), workers=1)
    assert (spots(work.result.plan)["B"], work.result.objective) == (("", 0, 11), 50)
    assert work.decisions == (Has(key=B.key, about="days", value="11 15 23", listed="8 12 20"),)
    assert work.with_list([A, replace(B, finish=21), C]).blocks[1] == replace(B, finish=21)


def test_withdrawing(first):
    second = first.replanned(11, [mb.Fact("A", "standing", leaves_on=12)], workers=1)[0].issued()
    assert (second.last_revision.revision.number, second.facts) == (2, (Has(said_after=1),))
    back = second.withdrawn(author="Control", reason="Wrong day")
    kept, gone = (each.revision for each in back.revisions)
    assert kept == Has(withdrawn_at="", withdrawn_by="", withdrawn_because="")
    assert gone == Has(number=2, day=11, withdrawn_by="Control", withdrawn_because="Wrong day")
    assert datetime.fromisoformat(gone.withdrawn_at).utcoffset() == timedelta(0)
    assert back == Has(last_revision=first.result, result=first.result, facts=(), out_of_date=False)
    assert back.revision(2).objective == 46
    assert back.replanned(5, workers=1)[0].issued().result.revision == Has(number=3, day=5)
    assert mb.Scenario().last_revision is None
    with pytest.raises(mb.InputError):
        mb.Scenario().withdrawn()


def test_a_revision_keeps_its_record(first):
    held = replace(first, name="Yard", locked=frozenset({B.key}))
    second = held.replanned(5, [mb.Fact("C", "cancelled")], workers=1)[0].issued()
    record = second.revision(2).record
    assert record == Has(name="Yard", locked={B.key}, by_hand=set(), spread=first.spread)
    assert kinds(record.changes) == {"C": "dropped"}
    assert Saying("H1 A") in [each.message for each in record.notes]
    assert (first.result.record.changes, second.findings) == (None, None)


def test_a_day_far_ahead(first):
    assert (first.doubt_about(as_of=299), first.doubt_about(300)) == (None, Saying("300"))
    mistyped = replace(A, started_on=1, erected_on=375)
    assert mistyped.days_far_after(today=75) == {"erected_on": 375}
    assert mistyped.days_far_after(76) == {}


def test_taking_an_answer_keeps_the_edits_made_since(first):
    answer = mb.what_if(first.result, mb.Question(outsource=["B"]), workers=1)
    edited = first.with_edited([replace(A, priority=35), B, C])
    taken = edited.taking(answer.after, asked_of=THREE)
    assert taken.blocks == (Has(priority=35), Has(rule="outsourced"), C)
    assert taken == Has(out_of_date=False, result=Has(objective=35))


def test_a_scenario_with_another_plan(first):
    less = mb.as_result(mb.Plan(first.result.plan.with_placements([mb.Placement(B)]), THREE))
    assert first.with_plan(result=less) == Has(result=less, revisions=first.revisions)
    given = {"given_on": march(1), "reading": "{}", "replanned_with": first.options}
    given |= {"findings": first.result.record, "former_amounts": None}
    assert mb.Scenario(**given) == Has(**given)


def test_points_are_not_taken_for_money():
    points = mb.Scenario.of(mb.solve(replace(THREE, compression_cost=7), workers=1))
    priced = replace(points, inputs=replace(points.inputs, costs=mb.Costs(outsourcing=100)))
    money = priced.following(earlier=points)
    assert (money.problem().compression_cost, money.amounts_to_give()) == (1, Saying("7"))
    assert money.former_amounts == Has(in_money=False, compression_cost=7)
    assert priced.following(points, given=["compression_cost"]).problem().compression_cost == 7
    assert points.amounts_to_give() is None
