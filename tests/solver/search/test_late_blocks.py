from dataclasses import replace

import numpy as np
import pytest

from benchmarks.generate import generate
from megablock import (
    Block,
    GAParameters,
    Problem,
    Question,
    Yard,
    check,
    explain,
    replan,
    risk,
    solve,
    what_if,
)
from megablock.model import shifted
from megablock.solver.encoding.encoder import encode
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.bench import Guide, new_bench
from megablock.solver.kernels.layout import WORTH, load, new_layout
from megablock.solver.run import new_flag
from tests.support.lists import key, names, random_list, with_lateness, with_own_day_costs


@pytest.mark.parametrize("replanned", [False, True])
def test_the_running_mean_equals_the_checkers(replanned):
    for seed in range(60):
        problem = with_own_day_costs(random_list(seed, 25, 20, 20, rules=False), seed)
        problem = replace(problem, least_outsourcing_first=False)
        if replanned:  # so that blocks which have begun can be late too
            first, day = (
                solve(problem, iterations=50, workers=1),
                shifted(problem.blocks[0].finish, -1),
            )
            problem = replan(problem, first, day, iterations=1, workers=1).after.problem
        problem = with_lateness(problem, seed)
        encoding = encode(problem, for_the_mean=True)
        arrays, count, scale = encoding.arrays, len(encoding.listed_at), encoding.scale
        layout, bench = new_layout(arrays), new_bench(arrays, seed)
        load(arrays, layout, arrays.blocks["fixed"].copy())
        free = np.flatnonzero(~layout.frozen).astype(np.int32)
        for heat in (20.0, 0.2) if len(free) else ():
            guide, temperature = Guide(*np.zeros((2, count))), heat * scale.per_score
            anneal(arrays, layout, bench, guide, free, 200, temperature, 1.0, new_flag())
            plan, worth = encoding.plan(layout.position, layout.delay), int(layout.tally[WORTH])
            assert check(problem, plan) == [], seed
            assert worth == load(arrays, new_layout(arrays), layout.position), seed
            running = float(scale.score * worth / scale.per_score + scale.begun)
            assert running == pytest.approx(float(problem.aim.rank(plan).score), abs=0.002), seed


def tight():
    """B can follow A with no day to spare, or stand beside it in place of C."""
    blocks = [
        Block("A", 10, 0, 0, 10, 50, position=0),
        Block("B", 10, 10, 10, 20, 50),
        Block("C", 10, 0, 0, 15, 10),
    ]
    return Problem(blocks, Yard(20))


def test_it_gives_up_a_little_on_paper_for_more_on_average():
    on_paper, safe = solve(tight()), solve(replace(tight(), lateness="typical"), iterations=500)
    assert (on_paper.objective, risk(on_paper).expected_objective) == (110, 110 - 0.42 * 50)
    assert (safe.objective, safe.risk.expected_objective, names(safe.plan.outsourced)) == (
        100,
        100,
        ["C"],
    )
    assert (safe.bound, safe.status) == (110, "feasible")


def test_the_cost_of_short_notice_counts_for_a_stranded_block():
    rare = replace(tight(), lateness=(9, 1))
    assert solve(rare, iterations=500).plan.outsourced == ()
    assert names(solve(replace(rare, short_notice_cost=60), iterations=500).plan.outsourced) == [
        "C"
    ]


@pytest.mark.parametrize("method", ["ga", "exact"])
def test_the_papers_methods_stay_on_paper_and_get_the_figures(method):
    result = solve(
        replace(tight(), lateness="typical"), method=method, ga=GAParameters(generations=5)
    )
    assert (result.objective, result.risk.expected_stranded) == (110, 0.42)


def test_a_spread_of_never_late_changes_no_plan():
    problem = generate("quay", 60, 2)
    plans = [
        solve(replace(problem, lateness=each), iterations=3_000, workers=1).plan
        for each in (None, [1])
    ]
    assert plans[0] == plans[1]


def test_what_ifs_and_break_evens_go_by_the_mean():
    safe = solve(replace(tight(), lateness="typical"), iterations=500)
    [told] = explain(safe).outsourced
    assert (told.break_even_priority, told.proven) == (21, False)
    assert what_if(safe, Question(keep=["C"])).effect == pytest.approx(10 - 21)
    assert what_if(safe, Question(lengths={"": 30})).effect == pytest.approx(10)
    assert what_if(safe, Question(priorities={"C": 22})).after.plan.by_key[key("C")].in_house


def test_a_replan_allows_for_late_blocks_around_a_lock():
    first, late = solve(tight()), replace(tight(), lateness="typical")
    assert names(replan(late, first, 0).after.plan.outsourced) == ["C"]
    assert replan(late, first, 0, locked=["B"]).after.plan.outsourced == ()
