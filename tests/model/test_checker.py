import random
from dataclasses import replace
from datetime import date
from itertools import combinations

import pytest

from megablock import Bay, Block, Calendar, Closure, Placement, Plan, Problem, Yard, check
from tests.support.brute_force import options_of
from tests.support.lists import random_list

A, B = Block("A", "20.1", 0, 2, 10, 10), Block("B", "20.2", 8, 12, 20, 20)


def faults(problem, *spots):
    plan = Plan(problem.place(b, *spot) for b, spot in zip(problem.blocks, spots, strict=True))
    return [fault.message for fault in check(problem, plan)]


def test_decimal_lengths_add_up_exactly():
    blocks = [replace(A, length=20.1), replace(B, length=20.2)]
    assert faults(Problem(blocks, Yard(40.3)), (0, 0), (20.1, 8)) == []
    assert "outside 0 to 40.299 m" in faults(Problem(blocks, Yard(40.299)), (0, 0), (20.1, 8))[0]


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ((0, 0), (0, 10), None),
        ((0, 0), (), None),
        ((0, 0), (0, 9), "A and B overlap on day 9"),
        ((0, 0), ("20.099", 8), "overlap on day 8"),
        ((0, 3), (), "outside its window"),
        ((0, -1), (), "outside its window"),
        ((-1, 0), (), "outside 0 to 50 m"),
        ((0, None), (), "both a position and a start"),
        ((0, date(2027, 1, 1)), (), "outside its window"),
    ],
)
def test_touching_is_allowed_and_nothing_more(first, second, words):
    found = faults(Problem([A, B], Yard(50)), first, second)
    assert [words in message for message in found] == [True] * bool(words)


def test_every_block_must_be_in_the_plan_once():
    plan = Plan([Placement(A), Placement(A), Placement(replace(A, name="Z"))])
    assert [fault.message for fault in check(Problem([A, B], Yard(50)), plan)] == [
        "A is in the plan more than once.",
        "B is missing from the plan.",
        "Z is not in the block list.",
    ]


def test_lengths_come_from_the_list_and_not_from_the_plan():
    plan = Plan([Placement(replace(A, length=1), 0, 0), Placement(B, 1, 8)])
    assert "overlap" in check(Problem([A, B], Yard(50)), plan)[0].message


def test_standing_blocks_and_rules_bind():
    problem = Problem([replace(A, position=5), replace(B, rule="in-house")], Yard(50))
    assert faults(problem, (0, 0), ()) == [
        "A: It stands at 5 m and must stay there.",
        "B: Its rule is to build it in-house.",
    ]


def test_clearance_is_needed_between_blocks_but_not_at_the_ends():
    problem = Problem([A, B], Yard("42.3", clearance=2))
    assert faults(problem, (0, 0), ("22.1", 8)) == []
    assert faults(problem, (0, 0), (22, 8))


def test_changeover_keeps_the_ground_empty():
    problem = Problem([A, B], Yard(50, changeover_days=2))
    assert faults(problem, (0, 0), (0, 12)) == []
    assert faults(problem, (0, 0), (0, 11))


@pytest.mark.parametrize(
    ("toward", "free", "taken"), [("right", 10, 9), ("left", 15, 16), ("both", 0, 3)]
)
def test_ground_is_free_until_a_growing_block_needs_it(toward, free, taken):
    growing = Block("G", 30, 0, 0, 20, 1, stages=[(10, 10)], grows_toward=toward)
    guest = Block("guest", 5 if toward != "both" else 8, 0, 0, 10, 1)
    problem = Problem([growing, guest], Yard(50))
    assert faults(problem, (0, 0), (free, 0)) == []
    assert faults(problem, (0, 0), (taken, 0))
    assert faults(replace(problem, blocks=(growing, replace(guest, finish=11))), (0, 0), (free, 0))


def test_a_bay_rules_blocks_out():
    yard = Yard([Bay("N", 50, width=20), Bay("S", 50, crane_capacity=900)])
    problem = Problem([replace(A, width=21, weight=901)], yard)
    assert "too wide" in faults(problem, (0, 0, "N"))[0]
    assert "too heavy" in faults(problem, (0, 0, "S"))[0]
    assert "no bay 'X'" in faults(problem, (0, 0, "X"))[0]


def test_closed_ground_includes_its_last_day():
    problem = Problem([B], Yard(50, closures=[Closure("paving", 0, 5, first_day=0, last_day=9)]))
    assert faults(problem, (0, 10)) == faults(problem, (5, 8)) == []
    assert "closed ground 'paving'" in faults(problem, (0, 9))[0]


def test_days_off_are_no_starts_and_cost_nothing():
    block = Block("A", 10, date(2027, 2, 26), date(2027, 3, 3), date(2027, 3, 20), 10)
    problem = Problem([block], Yard(50, calendar=Calendar(weekdays_off=[5, 6], country="KR")))
    assert "a day off" in faults(problem, (0, date(2027, 3, 1)))[0]  # Independence Movement Day
    assert problem.aim.score(Plan([problem.place(block, 0, date(2027, 3, 2))])) == 9


def test_the_checker_agrees_with_a_grid_on_random_plans():
    verdicts = set()
    for seed in range(400):
        problem, rng = random_list(seed, count=3, rules=False), random.Random(seed)
        options = {block: list(options_of(problem, block)) for block in problem.blocks}
        chosen = {block: rng.choice(own) for block, own in options.items() if own}
        plan = Plan(
            problem.place(b, o.position[0], o.start, o.bay, *o.position[1:])
            if (o := chosen.get(b))
            else Placement(b)
            for b in options
        )
        apart = all(a.cells.isdisjoint(b.cells) for a, b in combinations(chosen.values(), 2))
        assert apart == (not check(problem, plan)), seed
        verdicts.add(apart)
    assert verdicts == {True, False}
