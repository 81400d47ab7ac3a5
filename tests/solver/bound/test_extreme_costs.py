"""No source of a bound cuts off the best plan, at any allowed cost or priority."""

import math
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import megablock
from megablock import Block, InputError, Problem, Yard, check, solve
from megablock.reading.plans import read_plan
from megablock.solver.bound import tightening
from megablock.solver.bound.relaxation import price_ground, relax, whole_bound
from megablock.solver.encoding.encoder import encode
from megablock.solver.run import Run
from tests.support.brute_force import best_rank
from tests.support.lists import random_problem

HERE = Path(__file__).parent


def bounds(problem, plan=None):
    """As scores: by prices, and then by HiGHS, which may know of a plan."""
    encoding = encode(problem)
    run, relaxation = Run(encoding), relax(encoding)
    if plan is not None:
        run.offer_what_fits(encoding.positions(plan))
    prices, by_prices = price_ground(relaxation, lambda: False)
    run.limit_plain_worth(whole_bound(by_prices))
    tightening.tighten_bound(run, relaxation, prices, math.inf)
    return [encoding.scale.score_at_most(n) for n in (whole_bound(by_prices), run.plain_bound)]


@pytest.mark.parametrize("required", [False, True])
@pytest.mark.parametrize(("cost", "unit"), [(10**12, "1"), (10**9, "0.001"), (10**6, "0.000001")])
def test_a_huge_cost_of_compression_does_not_drown_the_priorities(cost, unit, required):
    problem = megablock.read(
        HERE / "false_optimal.csv", 100, compression_cost=cost, priorities="worth"
    )
    blocks = [
        replace(
            block,
            priority=block.priority * Decimal(unit),
            rule="in-house" if required and block.name == "B8" else None,
        )
        for block in problem.blocks
    ]
    problem = replace(problem, blocks=tuple(blocks))
    plan = read_plan(HERE / "false_optimal.better.csv", problem)
    assert (check(problem, plan), problem.aim.score(plan)) == ([], 76 * Decimal(unit))
    assert 76 <= bounds(problem, plan)[1] / Decimal(unit) <= 78
    assert bounds(problem)[1] / Decimal(unit) >= 76
    assert solve(problem, iterations=100, workers=1).bound >= float(76 * Decimal(unit))


def extreme_problem(seed):
    """Tiny and huge figures side by side, as far apart as a list may have them."""
    rng, problem = random.Random(seed), random_problem(seed)
    unit = Decimal(10) ** rng.choice([-6, -6, -3, 0])
    most = int(min(10**12 / unit, 10 ** rng.choice([9, 14, 15])))

    def figure(chance_of_huge):
        huge = rng.choice([most, most - 1, rng.randint(0, most)])
        return unit * (huge if rng.random() < chance_of_huge else rng.randint(0, 9))

    share = rng.choice([0, 0.3, 0.9])
    blocks = tuple(replace(block, priority=figure(share)) for block in problem.blocks)
    return replace(problem, blocks=blocks, compression_cost=figure(0.7))


@pytest.mark.parametrize("stretch_blocks", [2, 500])
def test_against_brute_force(monkeypatch, stretch_blocks):
    monkeypatch.setattr(tightening, "STRETCH_BLOCKS", stretch_blocks)
    tried = 0
    for seed in range(220, 280):
        problem = extreme_problem(seed)
        try:
            if not encode(problem).listed_at or (best := best_rank(problem)) is None:
                continue
        except InputError:  # too many digits, which is said in words
            continue
        tried += 1
        exact = solve(problem, method="exact", workers=1)
        assert (exact.status, problem.aim.rank(exact.plan, on_paper=True)) == ("optimal", best), (
            seed
        )
        assert min(*bounds(problem), *bounds(problem, exact.plan)) >= best[0], seed
    assert tried > 30


def test_a_small_priority_is_not_lost_beside_huge_prices():
    """Any prices prove a bound. These cancel out, and leave just the two priorities."""
    blocks = [
        Block("A", 3, 0, 0, 1, 1, rule="in-house"),
        Block("B", 3, 1, 1, 2, 2, rule="in-house"),
    ]
    relaxation = relax(encode(Problem(blocks, Yard(3))))
    assert whole_bound(relaxation.proof(np.array([1e17, 0.1])).part()) == 3


def test_a_bound_of_sixteen_digits_is_exact():
    blocks = [Block("A", 1, 0, 0, 1, "5000000000.000001"), Block("B", 1, 0, 0, 1, "0.000002")]
    assert bounds(Problem(blocks, Yard(2))) == [Decimal("5000000000.000003")] * 2
