"""Each limit lies far from what either side of the giant scores, so any seed will do."""

from dataclasses import replace
from pathlib import Path

import pytest

from megablock import read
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
