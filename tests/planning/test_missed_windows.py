"""A missed window is asked about. The answers are decisions, which yield to newer days."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from megablock import (
    Block,
    Calendar,
    Costs,
    Fact,
    Problem,
    Question,
    Scenario,
    Yard,
    missed_windows,
    solve,
    what_if,
)
from megablock.planning.missed_windows import missed_window
from megablock.planning.ticking import Tick
from megablock.storage.documents import dump, load
from megablock.wording.missed_windows import choice_sentence
from megablock.wording.weekly_tables import clash_texts

A = Block("A", 20, 2, 4, 30, 50, ship="H1", stages=[(10, 15)])
B = Block("B", 20, 30, 31, 50, 20, ship="H2")
IDLE = [Fact("A", "not started", "H1")]


def first(*blocks, **settings):
    return Scenario.of(solve(Problem(blocks, Yard(20), **settings), iterations=200)).issued()


def days(scenario):
    return {e.block.name: (e.start, e.block.finish) for e in scenario.result.plan.in_house}


@pytest.mark.parametrize(
    "settings",
    [{}, {"costs": Costs(outsourcing="5/metre-day"), "notice_days": 3}, {"lateness": "9,1"}],
)
@pytest.mark.parametrize(
    ("choice", "planned"),
    [
        ("start late", {"A": (7, 30), "B": (30, 50)}),
        ("postpone", {"A": (7, 35)}),
        ("send out", {"B": (30, 50)}),
    ],
)
def test_each_choice_does_its_own_and_lasts(choice, planned, settings):
    scenario = first(A, B, **settings)
    listed = scenario.inputs.blocks
    [missed] = missed_windows(scenario.replanned(7, IDLE)[1])
    scenario, week = scenario.replanned(7, IDLE, missed.choices[choice])
    assert (days(scenario), missed_windows(week), scenario.out_of_date) == (planned, (), False)
    later, week = load(dump(scenario.issued())).with_list(listed).replanned(14)
    assert (days(later), week.changes) == (planned, ())


def test_a_late_start_is_no_choice_once_the_finish_has_come_and_days_off_are_skipped():
    block = Block("A", 20, date(2027, 3, 1), date(2027, 3, 2), date(2027, 3, 6), 5)
    yard = Yard(20, calendar=Calendar(weekdays_off=[5, 6]))
    scenario, today, idle = (
        Scenario.of(solve(Problem([block], yard))),
        date(2027, 3, 7),
        "not started",
    )
    [missed] = missed_windows(scenario.replanned(today, [Fact("A", idle)])[1])
    assert list(missed.choices) == ["postpone", "send out"]
    later = scenario.replanned(today, [Fact("A", idle)], missed.choices["postpone"])[0]
    assert days(later) == {"A": (date(2027, 3, 8), date(2027, 3, 13))}


def test_a_postponed_ship_lasts_until_the_list_has_newer_days():
    later = replace(B, name="C", ship="H1", earliest_start=60, latest_start=60, finish=70)
    scenario = first(A, later).replanned(7, decided=Question(slips={"H1": 5}))[0]
    assert days(scenario) == {"A": (2, 35), "C": (65, 75)}
    scenario = scenario.with_edited(replace(b, priority=9) for b in scenario.blocks)
    assert days(scenario.with_list([A, later]).replanned(14)[0]) == {"A": (2, 35), "C": (65, 75)}
    newer = [A, replace(later, earliest_start=62, latest_start=62, finish=72)]
    assert days(scenario.with_list(newer).replanned(14)[0]) == {"A": (2, 35), "C": (62, 72)}
    [told] = clash_texts(scenario, newer)
    assert told.startswith("H1 C: the list has newer days")


@pytest.mark.parametrize(
    ("typed", "planned"),
    [
        ({"started_on": 9}, (7, 30)),
        ({"leaves": 40}, (12, 40)),
        ({"started_on": 9, "leaves": 40}, (9, 40)),
    ],
)
def test_days_typed_in_its_row_count(typed, planned):
    decided = Tick("not started", **typed).as_question(A, 7)
    assert days(first(A).replanned(7, IDLE, decided)[0]) == {"A": planned}


@pytest.mark.parametrize("rule", [None, "in-house"])
def test_a_block_that_went_out_can_still_be_started_late_from_the_plan(rule):
    scenario = first(replace(A, rule=rule), B).replanned(7, IDLE)[0]
    result = scenario.result
    question = missed_window(result.problem, result.plan.outsourced[0].block).choices["start late"]
    taken = scenario.taking(what_if(result, question).gentle.after)
    assert (days(taken)["A"], taken.out_of_date) == ((7, 30), False)
    assert days(taken.with_list([A, B]).replanned(14)[0])["A"] == (7, 30)


def test_the_command_line_offers_the_choices_and_its_flags_make_them(run):
    Path("l.csv").write_text("block,length,start,latest start,finish\nA,20,2,4,30\nB,20,30,31,50")
    words = "week", "l.csv", "--project", "p.json", "--yard-length", 20, "--as-of"
    run(*words, 0, "--issue")
    monday = *words, 7, "--fact", "A=not-started"
    assert 'To start late: --start-by "A=9"' in run(*monday)[1]
    [missed] = json.loads(run(*monday, "--json")[1])["missed_windows"]
    assert [each["plan"]["objective"] for each in missed["choices"]] == [195, 100, 100]
    for each in missed["choices"]:
        made = json.loads(run(*monday, *each["flags"], "--json")[1])
        assert (made["objective"], made["missed_windows"]) == (each["plan"]["objective"], [])


def test_a_slip_counts_on_top_of_a_day_of_leaving_that_was_said():
    late, slip = [Fact("A", "standing", "H1", leaves_on=33)], Question(slips={"H1": 7})
    week = first(A).replanned(7, late)[0]
    taken = week.taking(what_if(week.result, slip).gentle.after)
    for scenario in (taken, first(A).replanned(7, late, slip)[0]):
        assert days(scenario) == days(scenario.replanned(14)[0]) == {"A": (2, 40)}


def test_a_choice_adds_to_a_postponement_that_was_too_short():
    decided = Question(slips={A.key: 7})
    [missed] = missed_windows(first(A).replanned(14, IDLE, decided)[1])
    both = decided.followed_by(missed.choices["postpone"])
    assert days(first(A).replanned(14, IDLE, both)[0]) == {"A": (14, 42)}


@pytest.mark.parametrize(("leaves", "postponed", "planned"), [(40, 7, (12, 40)), (25, 0, (3, 25))])
def test_a_typed_erection_day_is_the_day_that_counts(leaves, postponed, planned):
    typed = Tick("not started", leaves=leaves).as_question(A, 3, postponed)
    decided = Question(slips={"H1": postponed}).followed_by(typed)
    assert days(first(A).replanned(3, IDLE, decided)[0]) == {"A": planned}


@pytest.mark.parametrize("choice", ["start late", "postpone", "send out"])
def test_each_choice_yields_to_newer_days_and_is_taken_back_by_a_withdrawal(choice):
    scenario = first(A)
    [missed] = missed_windows(scenario.replanned(7, IDLE)[1])
    issued = load(dump(scenario.replanned(7, IDLE, missed.choices[choice])[0].issued()))
    assert issued.decisions and issued.withdrawn().decisions == ()
    assert issued.with_list([replace(A, latest_start=20)]).decisions == ()


def test_a_withdrawal_leaves_an_earlier_postponement():
    scenario = first(A)
    for day in (7, 14):
        scenario = scenario.replanned(day, decided=Question(slips={"H1": 7}))[0].issued()
    assert (days(scenario), days(scenario.withdrawn().replanned(14)[0])) == (
        {"A": (2, 44)},
        {"A": (2, 37)},
    )


def test_a_postponement_follows_a_rename():
    scenario = first(B).replanned(7, decided=Question(slips={"H2": 5}))[0]
    renamed = [Fact("B2", "renamed", "H2", was_called="B")]
    assert days(scenario.with_list([replace(B, name="B2")]).replanned(14, renamed)[0]) == {
        "B2": (35, 55)
    }


@pytest.mark.parametrize("others", ["", "\nB,10,1,1,70"])
def test_a_choice_past_the_horizon_does_not_fail_the_week(run, others):
    Path("l.csv").write_text(f"block,length,start,latest start,finish\nA,10,2,4,30{others}")
    words = "week", "l.csv", "--project", "p.json", "--yard-length", 20, "--horizon", 8, "--issue"
    run(*words, "--as-of", 0)
    assert run(*words, "--as-of", 7, "--fact", "A=not-started")[0] == 0


def test_a_choice_is_not_charged_with_another_block_that_has_missed_its_window():
    blocks = [replace(A, length=10, stages=()), replace(A, name="X", length=10, stages=())]
    scenario, idle = first(*blocks), [*IDLE, Fact("X", "not started", "H1")]
    week = scenario.replanned(7, idle)[1]
    missed = missed_windows(week)[0]
    late = scenario.replanned(7, idle, missed.choices["start late"])[1].after
    assert choice_sentence(missed.block, week, late).endswith(
        "erected on 30. Score: 45, which is 45 points better than if it goes out."
    )


def test_a_second_miss_does_not_widen_the_window():
    wide = replace(A, latest_start=20)
    [missed] = missed_windows(first(wide).replanned(21, IDLE)[1])
    windows = {
        choice: question.applied_to(Problem([wide], Yard(20), as_of=21)).blocks[0].latest_start
        for choice, question in missed.choices.items()
    }
    assert windows == {"start late": 24, "postpone": 30, "send out": 20}
