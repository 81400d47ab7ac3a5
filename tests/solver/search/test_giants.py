"""Each limit lies far from what either side of the giant scores, so any seed will do."""

from dataclasses import replace
from pathlib import Path

import pytest

from megablock import read, replan
from megablock.analysis.what_if.asking import gentle_what_if
from megablock.solver import RunOptions, solve_anchored

PROBLEM = read(Path(__file__).with_name("giant.csv"), 520, on_notice=str)
GIANT = max(PROBLEM.blocks, key=lambda block: block.length)


def solved(start_from=None, **changes):
    problem = PROBLEM.with_block(replace(GIANT, **changes))
    options = RunOptions(iterations=450_000 if start_from else 30_000, proof_effort=0)
    return solve_anchored(problem, None, options, start_from)


@pytest.mark.parametrize(("priority", "is_built"), [(GIANT.priority, False), (900, True)])
def test_a_giant_is_built_only_if_it_is_worth_its_ground(priority, is_built):
    assert solved(priority=priority).plan.by_key[GIANT.key].in_house == is_built


@pytest.mark.parametrize(("rule", "priority"), [("in-house", GIANT.priority), ("outsourced", 900)])
def test_it_changes_sides_when_an_earlier_plan_has_it_wrong(rule, priority):
    found = solved(solved(rule=rule).plan, priority=priority)
    assert found.plan.by_key[GIANT.key].status != rule
    assert found.objective > (5_100 if rule == "in-house" else 5_500)


def test_the_gentle_plan_and_a_replan_bring_in_a_giant_that_is_now_worth_it():
    plan, dearer = solved(), PROBLEM.with_block(replace(GIANT, priority=3_000))
    first = min(block.earliest_start for block in PROBLEM.blocks)
    for answer in (
        gentle_what_if(plan, dearer, effort=0.1),
        replan(dearer, plan, first, iterations=999),
    ):
        assert answer.after.plan.by_key[GIANT.key].in_house
