from dataclasses import replace

import pytest

from megablock import Block, GAParameters, Problem, Yard, replan, solve
from megablock.analysis.what_if.asking import with_blocks
from tests.support.lists import key

METHODS = [
    {"iterations": 1000},
    {"method": "ga", "ga": GAParameters(population=6, generations=2, repeats=1)},
    {"method": "exact"},
]


def test_with_nothing_new_nothing_changes(paper, paper_optimum):
    assert replan(paper, paper_optimum.plan, 10).changes == ()


def test_finished_blocks_stay_as_history(paper, paper_optimum):
    current = replace(paper, blocks=tuple(block for block in paper.blocks if block.finish > 15))
    comparison = replan(current, paper_optimum.plan, 15)
    assert comparison.changes == ()
    assert len(comparison.after.plan) == 12


A, B = Block("A", 10, 0, 0, 5, 10), Block("B", 10, 5, 8, 12, 10)
PAIR = Problem([A, B], Yard(10))


def test_a_change_says_why():
    [change] = replan(with_blocks(PAIR, {A.key}, finish=7), solve(PAIR).plan, 2).changes
    assert (change.block.name, change.kind, change.after.start) == ("B", "starts later", 7)
    assert change.why == "A now stays until 7."


def test_added_and_dropped_blocks_are_listed():
    changes = replan(replace(PAIR, blocks=(A, replace(B, name="C"))), solve(PAIR).plan, 2).changes
    assert [(change.block.name, change.kind) for change in changes] == [
        ("C", "added"),
        ("B", "dropped"),
    ]


def test_a_block_whose_window_has_passed_stays_out():
    previous = solve(with_blocks(PAIR, {B.key}, rule="outsourced")).plan
    assert not replan(PAIR, previous, 9).after.plan.by_key[B.key].in_house
    assert replan(PAIR, previous, 8).after.plan.by_key[B.key].start == 8


@pytest.mark.parametrize(
    ("options", "comes_in"),
    [({}, True), ({"frozen_days": 30}, False), ({"change_cost": 50}, False)],
)
def test_a_change_is_made_only_where_it_pays_and_is_not_frozen(
    paper, paper_optimum, options, comes_in
):
    raised = with_blocks(paper, {key(10)}, priority=40)
    after = replan(raised, paper_optimum.plan, 1, **options).after
    assert after.plan.by_key[key(10)].in_house == comes_in
