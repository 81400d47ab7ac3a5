import random

import numpy as np
import pytest

from benchmarks.generate import generate
from megablock import Block, GAParameters, InputError, Problem, Yard, check, decode, solve
from megablock.solver.ga.evolution import breed, roulette
from tests.support.lists import names, random_problem

PAPERS_KEYS = [0.35, 0.75, 0.12, 0.17, 0.87, 0.62, 0.99, 0.29, 0.15]


def test_the_worked_example(paper):
    decoding = decode(paper, PAPERS_KEYS)
    assert names(decoding.order) == ["6", "12", "7", "11", "4", "9", "5", "8", "10"]
    assert names(decoding.plan.outsourced) == ["5", "9"]
    built = decoding.plan.in_house
    assert [each.position for each in built] == [0, 18, 39, 25, 0, 11, 36, 0, 24, 35]
    assert [each.start for each in built] == [0, 0, 0, 3, 9, 9, 15, 26, 26, 32]
    assert paper.aim.score(decoding.plan) == 116
    pulled = [a for a, b in zip(decoding.at_latest_starts, decoding.plan, strict=True) if a != b]
    assert names(pulled) == ["6", "7", "8", "10", "12"]


def test_a_block_that_fits_nowhere_uses_up_its_turn():
    lengths = {"first": 2, "too long": 11, "third": 2}
    problem = Problem([Block(n, metres, 0, 0, 5, 1) for n, metres in lengths.items()], Yard(10))
    assert [each.position for each in decode(problem, [0.1, 0.2, 0.3]).plan] == [0, None, 2]


def test_every_decoded_plan_passes_the_checker():
    for seed in range(300):
        problem, rng = random_problem(seed, 12, 15, 14, rules=False), random.Random(seed)
        decoding = decode(problem, [rng.random() for b in problem.blocks if not b.standing])
        assert check(problem, decoding.at_latest_starts) == check(problem, decoding.plan) == [], (
            seed
        )


@pytest.mark.parametrize(
    ("fitness", "shares"),
    [
        ([1, 3, 0], [0.25, 0.75, 0]),
        ([0, 0], [0.5, 0.5]),
        ([7, 7], [0.5, 0.5]),
        ([-5, -5], [0.5, 0.5]),
        ([-4, -3, -1], [0, 0.25, 0.75]),
    ],
)
def test_the_roulette_wheel(fitness, shares):
    drawn = roulette(np.array(fitness), 20_000, np.random.default_rng(0))
    assert np.bincount(drawn, minlength=len(fitness)) / 20_000 == pytest.approx(shares, abs=0.02)


def bred(**parameters):
    population = np.repeat(np.arange(1.0, 2001.0)[:, np.newaxis], 10, axis=1)
    return breed(population, np.arange(2000), GAParameters(**parameters), np.random.default_rng(0))


def test_elites_pass_unchanged():
    assert bred(mutation=1)[:3].min(axis=1).astype(int).tolist() == [2000, 1999, 0]


def test_crossover_cuts_once_at_the_papers_rate():
    cuts = np.count_nonzero(np.diff(bred(mutation=0)), axis=1)
    assert cuts.max() == 1
    assert cuts.mean() == pytest.approx(0.34, abs=0.04)


def test_mutation_redraws_keys_at_the_papers_rate():
    assert (bred() < 1).mean() == pytest.approx(0.04, abs=0.005)


def test_a_seed_repeats_its_plan_on_any_number_of_cores():
    problem, ga = generate("quay", 40, 0), GAParameters(generations=5, repeats=3)
    plans = [
        solve(problem, method="ga", ga=ga, seed=s, workers=w).plan for s, w in ((1, 1), (1, 3))
    ]
    assert plans[0] == plans[1]


def test_all_bad_parameters_are_named():
    with pytest.raises(InputError, match=r"(?s)Population.*Mutation"):
        GAParameters(population=1, elites=0, mutation=1.5)
