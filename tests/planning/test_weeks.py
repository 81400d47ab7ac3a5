"""A scenario from one week to the next: facts, decisions, notice and revisions."""

from dataclasses import FrozenInstanceError, replace

import pytest

from megablock import (
    Block,
    Closure,
    Fact,
    InputError,
    Problem,
    Scenario,
    Yard,
    compare,
    replan,
    solve,
)
from megablock.analysis.what_if.asking import with_blocks
from megablock.planning.editing import edit, plan_around
from megablock.planning.ticking import Tick, confirmations, rows_to_tick
from megablock.solver.run_options import RunOptions
from megablock.storage import documents
from megablock.wording.weekly_tables import clash_texts
from tests.support.lists import key, names

A, B, C = (
    Block("A", 20, 0, 0, 10, 10),
    Block("B", 20, 10, 18, 30, 20),
    Block("C", 20, 40, 45, 60, 30),
)
ROW = Problem([A, B, C], Yard(20))


@pytest.fixture(scope="module")
def first():
    return Scenario.of(solve(ROW)).issued("Kim", "first")


def days(scenario, name):
    placement = scenario.result.plan.by_key[key(name)]
    return placement.start, placement.block.finish


def notes(comparison, kind):
    return [note.blocks for note in comparison.notes if note.kind == kind]


@pytest.mark.parametrize(
    ("fact", "a", "b"),
    [
        (Fact("B", "not started"), (0, 10), (14, 30)),
        (Fact("B", "started", started_on=13), (0, 10), (13, 30)),
        (Fact("A", "standing", leaves_on=16), (0, 16), (16, 30)),
        (Fact("A", "standing"), (0, 17), (17, 30)),
        (Fact("A", "erected", erected_on=12), (0, 12), (12, 30)),
        (Fact("A", "erected", erected_on=7), (0, 7), (10, 30)),
        (Fact("B", "contracted"), (0, 10), (None, 30)),
    ],
)
def test_a_fact_wins_this_week_and_is_not_forgotten_the_next(first, fact, a, b):
    monday, _comparison = first.replanned(14, [fact])
    assert (days(monday, "A"), days(monday, "B"), monday.out_of_date) == (a, b, False)
    later, comparison = monday.with_list(ROW).replanned(21)
    assert (days(later, "A"), days(later, "B"), comparison.changes) == (a, b, ())
    assert not later.out_of_date


def test_what_is_only_assumed_is_listed_once(first):
    monday, comparison = first.replanned(12)
    assert notes(comparison, "assumed") == [("A", "B"), ("A",)]
    assert monday.replanned(19)[1].notes == ()


@pytest.mark.parametrize(
    ("fact", "words"),
    [
        (Fact("A", "erected", erected_on=15), "A: 15 is after today"),
        (Fact("A", "standing", leaves_on=11), "before today"),
        (Fact("A", "started", position=0, bay="N"), "There is no bay 'N'"),
        (Fact("Z", "cancelled"), "no block Z"),
    ],
)
def test_a_fact_that_cannot_be_is_refused_in_words(first, fact, words):
    with pytest.raises(InputError, match=words):
        first.replanned(12, [fact])


def test_a_cancelled_block_stays_cancelled_while_the_list_has_it(first):
    monday, comparison = first.replanned(5, [Fact("C", "cancelled")])
    assert [(c.kind, c.why) for c in comparison.changes] == [("dropped", "It is cancelled.")]
    later = monday.with_list(ROW).replanned(12)[0]
    assert names(later.result.plan) == ["A", "B"]
    assert names(later.without_fact(C.key).replanned(13)[0].result.plan.in_house) == list("ABC")


def test_a_contracted_block_comes_back_only_when_that_is_lifted(first):
    monday = first.replanned(5, [Fact("C", "contracted")])[0]
    assert not replan(ROW, monday.result.plan, 6, change_cost=0).after.plan.by_key[C.key].in_house
    assert days(monday.without_fact(C.key).replanned(6)[0], "C") == (40, 60)


def test_news_in_the_list_overtakes_the_planners_earlier_word(first):
    monday = first.replanned(12, [Fact("B", "started", started_on=11)])[0]
    later = monday.with_list([A, replace(B, started_on=12), C]).replanned(19)[0]
    assert days(later, "B") == (12, 30)


def test_last_weeks_statuses_are_not_taken_for_todays(first):
    listed = [replace(A, state="standing"), replace(B, state="not started"), C]
    later = first.with_list(listed).replanned(5)[0].replanned(12)[0]
    assert (days(later, "A"), days(later, "B")) == ((0, 10), (10, 30))


def test_decisions_and_the_yard_outlive_an_upload_and_follow_a_rename():
    wide = Problem([A, B, C], Yard(50, closures=[Closure("road", 0, 5)]))
    moved = edit(solve(wide), wide.place(B, 30, 12))
    scenario = replace(Scenario.of(moved), by_hand=frozenset([B.key]))
    scenario = scenario.with_edited([A, replace(B, priority=99), replace(C, rule="outsourced")])
    new = [A, replace(B, name="B2", was_called="B", priority=25), C]
    assert [(c.kind, c.field, c.after) for c in scenario.list_changes(new)] == [
        ("renamed", "block", "B2"),
        ("changed", "priority", 25),
    ]
    later = documents.load(documents.dump(scenario.with_list(new))).replanned(3)[0]
    b, c = later.result.plan.placements[1:]
    assert (b.block.priority, b.spot, c.in_house) == (99, ("", 30, 12), False)
    assert (later.by_hand, later.result.problem.yard) == ({key("B2")}, wide.yard)
    [told] = clash_texts(later, new)
    assert "your 99 holds" in told


def test_editing_a_priority_back_lifts_the_decision(first):
    raised = first.with_edited([replace(A, priority=50, length=19), B, C])
    assert (raised.inputs.blocks[0], len(raised.decisions)) == (replace(A, length=19), 1)
    assert raised.with_edited(ROW.blocks).decisions == ()


def test_a_what_if_that_is_taken_becomes_a_decision(first):
    monday = first.replanned(12)[0]
    taken = monday.taking(solve(with_blocks(monday.result.problem, {C.key}, priority=5)))
    assert ([each.value for each in taken.decisions], taken.out_of_date) == (["5"], False)
    assert taken.inputs.blocks == ROW.blocks


def test_a_block_sent_out_by_hand_stays_out(first):
    out = edit(first.result, ROW.place(C))
    scenario = replace(first, result=out, by_hand=frozenset([C.key]))
    assert names(
        plan_around(out.problem, out.plan, scenario.held, RunOptions())[0].plan.outsourced
    ) == ["C"]
    assert days(scenario.replanned(5, [Fact("A", "standing", leaves_on=12)])[0], "C")[0] is None
    assert days(replace(scenario, by_hand=frozenset()).replanned(5)[0], "C")[0] == 40


def test_a_lock_and_a_rule_give_way_to_facts_and_are_flagged(first):
    held = replace(first, locked=frozenset([B.key, C.key]))
    monday, comparison = held.replanned(5, [Fact("A", "standing", leaves_on=12)])
    assert (notes(comparison, "gave way"), monday.locked) == ([("B",)], {C.key})
    ruled = first.with_edited([A, replace(B, rule="in-house"), C])
    monday, comparison = ruled.replanned(5, [Fact("A", "standing", leaves_on=25)])
    assert (notes(comparison, "gave way"), days(monday, "B")[0]) == ([("B",)], None)
    assert not monday.out_of_date
    assert days(monday.replanned(12, [Fact("A", "erected", erected_on=11)])[0], "B")[0] == 12


@pytest.mark.parametrize(("cost", "out"), [(0, "B"), (None, "N"), (4, "B"), (50, "N")])
def test_short_notice_costs_extra_and_is_flagged(first, cost, out):
    """N is worth 10 more than B, and can still be given its notice."""
    rival = Block("N", 20, 25, 25, 35, 30)
    listed = Problem([A, B, rival], Yard(20), notice_days=14, short_notice_cost=cost)
    comparison = replan(listed, first.result.plan, 5, change_cost=0)
    assert names(comparison.after.plan.outsourced) == [out]
    assert notes(comparison, "short notice") == [("B",)] * (out == "B")
    assert (comparison.after.objective, listed.decide_by(rival)) == (40 if out == "B" else 30, 11)


def test_a_quiet_week_changes_nothing_even_in_a_poor_plan(rough_year):
    packed = solve(rough_year.problem, start_from=rough_year.plan, iterations=1)
    held = [each.block.key for each in packed.plan.outsourced]  # in case one fits as it is
    assert replan(packed.problem, packed, 30, locked=held).changes == ()


def test_free_ground_is_news_even_to_a_bare_plan():
    crowded = Problem([B, replace(B, name="B2")], Yard(20))
    after = replan(replace(crowded, yard=Yard(40)), solve(crowded).plan, 1).after
    assert after.plan.outsourced == ()


def test_revisions_are_numbered_kept_and_compared(first):
    monday = first.replanned(12, [Fact("A", "standing", leaves_on=15)])[0].issued(" Lee ", "late")
    assert monday.revision(1) == first.result
    stamp = monday.result.revision
    assert (stamp.number, stamp.day, stamp.author, stamp.note) == (2, 12, "Lee", "late")
    assert [c.kind for c in compare(*monday.revisions).changes] == ["starts later"]
    assert edit(monday.result, ROW.place(C)).revision is None
    with pytest.raises(FrozenInstanceError):
        stamp.note = "on time"
    for scenario, words in (
        (monday, "revision 2 already"),
        (monday.with_yard(Yard(9)), "up to date"),
    ):
        with pytest.raises(InputError, match=words):
            scenario.issued()
    with pytest.raises(InputError, match="up to 12 already"):
        monday.replanned(5)


def test_plan_against_actual(first):
    monday = first.replanned(12, [Fact("A", "standing", leaves_on=15)])[0].issued()
    assert [(row.block.name, row.days_late) for row in monday.lateness()] == [("A", 2)]
    facts = Fact("A", "erected", erected_on=16), Fact("B", "started", started_on=17)
    rows = monday.replanned(19, facts)[0].lateness()
    assert [(r.block.name, r.revision, r.start_days_late, r.days_late) for r in rows] == [
        ("A", 1, 0, 6),
        ("B", 2, 2, None),
    ]


def test_ticking_off_confirms_only_what_the_changed_rows_leave_possible(first):
    monday = first.on(12)
    a, b = rows_to_tick(monday.settled())
    assert (a.due, Tick.of(a.block), b.due) == (
        "to leave",
        Tick("erected", 0, "", 0, 10),
        "to start",
    )
    assert [f.state for f in confirmations(monday.settled(), {A.key, B.key})] == [
        "erected",
        "started",
    ]
    late = replace(Tick.of(a.block), state="standing").as_fact(a.block, 12)
    assert list(confirmations(monday.with_facts([late]).settled(), {A.key, B.key})) == []


def test_the_same_list_again_overrules_nothing(first):
    listed = [replace(A, state="standing"), replace(B, state="not started"), C]
    told = Fact("A", "erected", erected_on=10), Fact("B", "started", started_on=10)
    monday = first.with_list(listed).replanned(5)[0].replanned(12, told)[0]
    assert monday.list_changes(listed) == ()
    assert monday.with_list(listed).replanned(19)[1].changes == ()


def test_a_list_that_reverses_a_known_fact_is_flagged(first):
    monday = first.replanned(12, [Fact("B", "started", started_on=10)])[0]
    comparison = monday.with_list([A, replace(B, state="not started"), C]).replanned(13)[1]
    assert notes(comparison, "warning") == [("B",)]


def test_only_the_planner_lifts_a_contract(first):
    monday = first.replanned(5, [Fact("C", "contracted")])[0]
    later = monday.with_list([A, B, replace(C, state="not started")]).replanned(6)[0]
    assert (days(later, "C")[0], [fact.state for fact in later.facts]) == (None, ["contracted"])
    assert days(later.replanned(7, [Fact("C", "not started")])[0], "C")[0] == 40


def test_being_sent_out_outlives_a_week_off_the_list(first):
    out = replace(first, result=edit(first.result, ROW.place(C)), by_hand=frozenset([C.key]))
    back = out.with_list([A, B]).replanned(5)[0].with_list(ROW).replanned(6)[0]
    assert days(back, "C")[0] is None


def test_a_revisions_changes_are_those_since_the_last_revision(first):
    unissued = first.replanned(5, [Fact("A", "standing", leaves_on=12)])[0]
    comparison = unissued.replanned(6)[1]
    assert (comparison.changes, names(unissued.since_last_revision(comparison).changes)) == (
        (),
        ["B"],
    )
