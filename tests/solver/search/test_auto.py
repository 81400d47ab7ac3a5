import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.generate import generate
from megablock import Block, InputError, Problem, Yard, check, solve
from megablock.solver.bound import tightening
from megablock.solver.bound.relaxation import price_ground, relax, whole_bound
from megablock.solver.encoding import neighbours
from megablock.solver.encoding.encoder import encode
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.bench import Guide, new_bench
from megablock.solver.kernels.layout import WORTH, load, new_layout
from megablock.solver.run import Run, new_flag
from megablock.solver.search import auto
from tests.support.brute_force import best_rank
from tests.support.lists import random_list


def test_the_running_objective_equals_the_checkers():
    for seed in range(150):
        problem = replace(random_list(seed, 25, 20, 20, rules=False), least_outsourcing_first=False)
        encoding = encode(problem)
        arrays, count = encoding.arrays, len(encoding.listed_at)
        layout, bench = new_layout(arrays), new_bench(arrays, seed)
        load(arrays, layout, arrays.blocks["fixed"].copy())
        free = np.flatnonzero(~layout.frozen).astype(np.int32)
        for temperature in (20.0, 2.0, 0.2):
            anneal(
                arrays,
                layout,
                bench,
                Guide(*np.zeros((2, count))),
                free,
                200,
                temperature,
                1.0,
                new_flag(),
            )
            plan = encoding.plan(layout.position, layout.delay)
            assert check(problem, plan) == [], seed
            assert encoding.scale.score_at_most(int(layout.tally[WORTH])) == problem.aim.score(
                plan
            ), seed


@pytest.mark.parametrize("stretch_blocks", [2, 500])
def test_no_bound_is_below_the_optimum(monkeypatch, stretch_blocks):
    """Without the exact model, which would hide a wrong bound on lists this small."""
    monkeypatch.setattr(tightening, "STRETCH_BLOCKS", stretch_blocks)
    tight = 0
    for seed in range(200, 350):
        problem = random_list(seed, rules=False)
        encoding, best = encode(problem), best_rank(problem)[0]
        if not encoding.listed_at:
            continue
        run, relaxation = Run(encoding), relax(encoding)
        prices, by_prices = price_ground(relaxation, lambda: False)
        run.limit_plain_worth(whole_bound(by_prices))
        tightening.tighten_bound(run, relaxation, prices, math.inf)
        assert run.score(run.plain_bound) >= best, seed
        tight += run.score(run.plain_bound) == best
    assert tight > 50


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_threads_on_one_plan_keep_it_valid_and_repeatable(workers):
    problem = random_list(7, 300, 250, 20, rules=False)
    first, second = (solve(problem, iterations=30_000, workers=workers) for _run in range(2))
    assert check(problem, first.plan) == []
    assert first.plan == second.plan


def test_the_gap_is_the_share_of_the_bound_that_is_not_reached():
    result = solve(generate("quay", 100, 3), iterations=2_000)
    assert result.objective <= result.bound
    assert result.gap == pytest.approx(1 - result.objective / result.bound)


def test_units_do_not_matter():
    problem = generate("quay", 60, 4)
    blocks = (
        replace(
            b,
            length=100 * b.length,
            position=b.position and 100 * b.position,
            priority=2000 * b.priority,
        )
        for b in problem.blocks
    )
    rescaled = Problem(blocks, Yard(100 * problem.yard.length), compression_cost=2000)
    with ThreadPoolExecutor(2) as pool:
        plain, large = pool.map(lambda each: solve(each, iterations=5000), (problem, rescaled))
    assert large.objective == 2000 * plain.objective


def test_too_many_blocks_at_once_are_refused_in_words(monkeypatch):
    monkeypatch.setattr(neighbours, "MAX_STAYS", 100)
    blocks = [Block(f"B{n}", 1, 0, 0, n + 1, 1) for n in range(20)]
    with pytest.raises(InputError, match="Too many blocks overlap in time"):
        solve(Problem(blocks, Yard(10)))


def test_a_run_until_settled_ends_once_its_rounds_gain_nothing(monkeypatch):
    monkeypatch.setattr(auto, "SETTLING_MOVES", 120)
    problem, seen = generate("quay", 100, 3), []
    limits = {"iterations": 10**8, "workers": 1, "on_progress": seen.append}
    result = solve(problem, until_settled=True, **limits)
    assert (result.settled, result.stopped, check(problem, result.plan)) == (True, False, [])
    assert max(progress.fraction for progress in seen) < 0.5
    assert not solve(problem, iterations=1000, workers=1).settled
