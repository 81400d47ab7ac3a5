"""Every method and the bound against a brute force that prices the blocks for itself."""

import math

import pytest

from megablock import ConflictError, GAParameters, check, solve
from megablock.solver.bound.relaxation import price_ground, relax, whole_bound
from megablock.solver.bound.tightening import tighten_bound
from megablock.solver.encoding.encoder import encode
from megablock.solver.run import Run
from tests.support.brute_force import best_rank, day_cost, in_money, worth
from tests.support.lists import random_list, with_money

SEEDS = range(60)
QUICK = {
    "auto": {"iterations": 500},
    "ga": {"ga": GAParameters(population=10, generations=5, repeats=1)},
    "exact": {},
}


def priced(seed, **settings):
    return with_money(random_list(seed, **settings), seed)


def test_the_lists_mix_every_kind_of_rate():
    costs = [each.costs for each in map(priced, SEEDS) if in_money(each)]
    for rates in ([each.outsourcing for each in costs], [each.day for each in costs]):
        assert {rate and rate.per for rate in rates} == {None, "block", "tonne", "metre-day"}
    assert len(costs) < len(SEEDS)


@pytest.mark.parametrize("method", QUICK)
def test_against_brute_force(method):
    for seed in SEEDS:
        problem, options = priced(seed), QUICK[method] | {"method": method, "workers": 1}
        if (best := best_rank(problem)) is None:
            with pytest.raises(ConflictError):
                solve(problem, **options)
            continue
        result = solve(problem, seed=seed, **options)
        plan, rank = result.plan, problem.aim.rank(result.plan)
        assert check(problem, plan) == [], seed
        saved = sum(worth(problem, each.block) for each in plan.in_house)
        sent = sum(worth(problem, each.block) for each in plan.outsourced)
        days = sum(day_cost(problem, each.block) * each.compression for each in plan.in_house)
        score = saved if problem.least_outsourcing_first else saved - days
        assert (result.objective, rank.score) == (float(score), score), seed
        assert result.spending == ((sent, days) if in_money(problem) else None), seed
        assert rank <= best, seed
        if method != "ga":
            assert result.bound >= float(best[0]), seed
        if method == "exact" or result.status == "optimal":
            assert (result.status, rank) == ("optimal", best), seed


def test_no_bound_is_below_the_optimum():
    """Without the exact model, which would hide a wrong bound on lists this small."""
    tight = 0
    for seed in SEEDS:
        problem = priced(seed, rules=False)
        encoding, best = encode(problem), best_rank(problem)[0]
        if not encoding.listed_at:
            continue
        run, relaxation = Run(encoding), relax(encoding)
        prices, by_prices = price_ground(relaxation, lambda: False)
        run.limit_plain_worth(whole_bound(by_prices))
        tighten_bound(run, relaxation, prices, math.inf)
        bound = encoding.scale.score_at_most(run.plain_bound)
        assert bound >= best, seed
        tight += bound == best
    assert tight > len(SEEDS) / 3
