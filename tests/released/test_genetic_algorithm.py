"""The genetic algorithm plans as well as it did when it was released, or better."""

import pytest

import megablock as mb
from tests.released.support import Has, spots
from tests.support.lists import SAMPLES

# The best plan scores 572. With these parameters, 150 seeds gave 557 to 572, and half of them 570
# or more. The first generation alone gives about 523.
CROWDED = mb.Problem(
    [
        mb.Block(f"B{n}", 10 + n * 7 % 16, day, day + n % 4, day + 8 + n * 5 % 11, 10 + n * 30 % 50)
        for n, day in ((n, n * 3 // 2) for n in range(24))
    ],
    mb.Yard(100),
)
PAPERS_RATES = {"crossover": 0.34, "mutation": 0.04, "elites": 2}
SHORT = mb.GAParameters(population=40, generations=60, repeats=3, **PAPERS_RATES)
LONG = mb.GAParameters(population=100, generations=100, repeats=3, **PAPERS_RATES)


@pytest.mark.parametrize("seed", [0, 1])
def test_it_finds_the_best_plan_of_the_papers_example(paper, seed):
    """With these parameters, each of 200 seeds found it."""
    result = mb.solve(paper, method="ga", ga=SHORT, seed=seed, workers=1)
    assert result == Has(objective=143, method="ga", stopped=False)
    assert mb.check(paper, result.plan) == []


@pytest.mark.parametrize("seed", [0, 1])
def test_it_comes_near_the_best_plan_of_a_crowded_list(seed):
    result = mb.solve(CROWDED, method="ga", ga=LONG, seed=seed, workers=1)
    assert 550 <= result.objective <= 572
    assert mb.check(CROWDED, result.plan) == []


def test_a_seed_repeats_its_plan_on_any_number_of_cores():
    one, two = (mb.solve(CROWDED, method="ga", ga=SHORT, seed=5, workers=n) for n in (1, 2))
    assert spots(one.plan) == spots(two.plan)


def test_the_command_line_gives_the_same_plan(ask, paper):
    line = f"solve '{SAMPLES / 'paper_example.csv'}' --yard-length 50 --method ga --out ga.csv"
    ga = "--population 40 --generations 60 --crossover 0.34 --mutation 0.04 --elites 2 --repeats 3"
    assert ask(f"{line} {ga} --seed 1 --workers 1") == Has(objective=143, method="ga")
    result = mb.solve(paper, method="ga", ga=SHORT, seed=1, workers=1)
    assert spots(mb.read_plan("ga.csv", paper)) == spots(result.plan)
