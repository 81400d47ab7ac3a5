"""Each limit lies far from what either side of the giant scores, so any seed will do."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from megablock import Block, Problem, Yard, read, replan, solve
from megablock.analysis.what_if.asking import gentle_what_if
from megablock.solver import RunOptions, solve_anchored
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import plan_of
from megablock.solver.kernels.bench import Guide
from megablock.solver.run import Run
from megablock.solver.search.cooling import cooling_for
from megablock.solver.search.giants import try_both_ways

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


def test_two_giants_that_want_the_same_days_are_tried_in_each_others_stead():
    small = [Block(f"S{n}", 10, 0, 0, 30, 10) for n in range(5)]
    poorer, better = (Block(name, 100, 0, 0, 30, worth) for name, worth in (("P", 200), ("B", 230)))
    problem = Problem([*small, poorer, better], Yard(150))
    encoding = encode(problem)
    run = Run(encoding)
    run.offer_what_fits(
        encoding.positions(
            solve(problem.with_block(replace(poorer, rule="in-house")), iterations=999).plan
        )
    )
    guide = Guide(np.zeros(7), np.zeros(7))
    with ThreadPoolExecutor(2) as pool:
        positions = try_both_ways(run, guide, cooling_for(encoding, 1.0), 1.0, pool, bool)
    assert plan_of(encoding, positions).outsourced == (problem.place(poorer),)
