"""What holds for every method."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from benchmarks.generate import generate
from megablock import Block, ConflictError, GAParameters, InputError, Problem, Yard, check, solve
from megablock.model.ruled_out import never_fits
from tests.support.brute_force import best_rank
from tests.support.lists import names, random_floor, random_problem

QUICK = {
    "auto": {"iterations": 2000},
    "ga": {"ga": GAParameters(population=10, generations=5, repeats=2)},
    "exact": {},
}
every_method = pytest.mark.parametrize("method", QUICK)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_the_papers_optimum(paper, method):
    result = solve(paper, method=method)
    assert (result.objective, result.plan.compression_days) == (143, 7)
    assert names(result.plan.outsourced) in (["10"], ["12"])
    assert (result.status, result.bound) == ("optimal", 143)


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.parametrize("kind", [random_problem, random_floor])
def test_against_brute_force(kind, seed):
    problem = kind(seed)
    best = best_rank(problem)
    for method, options in QUICK.items():
        if best is None:
            with pytest.raises(ConflictError) as conflict:
                solve(problem, method=method, **options)
            assert conflict.value.proven
            continue
        result = solve(problem, method=method, seed=seed, **options)
        assert check(problem, result.plan) == []
        assert result.objective == problem.aim.score(result.plan)
        assert problem.aim.rank(result.plan, on_paper=True) <= best
        if method != "ga":
            assert result.bound >= best[0]
        if method == "exact" or result.status == "optimal":
            assert (result.status, problem.aim.rank(result.plan, on_paper=True)) == (
                "optimal",
                best,
            )


@every_method
def test_decimal_lengths_fill_the_yard_exactly(method):
    blocks = [Block("A", 20.1, 0, 0, 5, 1), Block("B", 20.2, 0, 0, 5, 1)]
    assert solve(Problem(blocks, Yard(40.3)), method=method).objective == 2
    assert solve(Problem(blocks, Yard(40.299)), method=method).objective == 1


@every_method
def test_days_further_apart_than_the_yard_is_long(method):
    """The paper's big-M would forbid this."""
    blocks = [Block("A", 10, 0, 0, 5, 1), Block("B", 10, 500, 500, 505, 1)]
    assert solve(Problem(blocks, Yard(10)), method=method).objective == 2


@every_method
def test_a_standing_block_may_have_begun_long_before(method):
    blocks = [Block("old", 10, -300, -300, 5, 1, position=0), Block("new", 10, 0, 6, 9, 10)]
    assert solve(Problem(blocks, Yard(10)), method=method).objective == 6


@every_method
def test_a_block_longer_than_the_yard_is_outsourced_for_that(method):
    problem = Problem([Block("A", 60, 0, 0, 5, 1)], Yard(50))
    assert names(solve(problem, method=method).plan.outsourced) == ["A"]
    assert "longer than the 50 m yard" in never_fits(problem, problem.blocks[0])


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(
    ("settings", "out"),
    [
        ({}, []),
        ({"compression_cost": 3}, ["B"]),
        ({"compression_cost": 3, "least_outsourcing_first": True}, []),
    ],
)
def test_what_compression_costs(method, settings, out):
    blocks = [Block("A", 10, 0, 0, 5, 20), Block("B", 10, 1, 5, 9, 10)]
    assert names(solve(Problem(blocks, Yard(10), **settings), method=method).plan.outsourced) == out


@every_method
def test_blocks_in_conflict_are_named(method):
    blocks = [
        Block(name, 6, day, day, day + 5, 1, rule="in-house")
        for name, day in zip("ABC", (0, 1, 9), strict=True)
    ]
    with pytest.raises(ConflictError, match="A, B") as conflict:
        solve(Problem(blocks, Yard(10)), method=method)
    assert (conflict.value.blocks, conflict.value.proven) == (("A", "B"), True)


def test_running_out_of_time_is_not_called_impossible():
    problem = generate("quay", 75, 0, load=2)
    ruled = replace(problem, blocks=tuple(replace(b, rule="in-house") for b in problem.blocks))
    with pytest.raises(ConflictError, match="one may exist") as conflict:
        solve(ruled, stop=lambda: True)
    assert not conflict.value.proven


@every_method
def test_never_worse_than_the_plan_it_starts_from(method):
    problem = generate("quay", 100, 1)
    good = solve(problem, iterations=20_000)
    again = solve(problem, method=method, start_from=good.plan, time_limit=0.05, seed=5)
    assert again.objective >= good.objective


@every_method
def test_stop_keeps_the_best_plan_reported(method):
    problem, seen, enough = generate("quay", 75, 2), [], threading.Event()

    def report(progress):
        seen.append(progress.objective)
        enough.set()

    endless = GAParameters(generations=10**9)
    result = solve(
        problem, method=method, time_limit=600, ga=endless, on_progress=report, stop=enough.is_set
    )
    assert result.stopped
    assert seen == sorted(seen)
    assert result.objective == seen[-1]


def test_the_exact_model_refuses_a_list_on_which_it_would_not_hear_a_stop():
    with pytest.raises(InputError, match="up to 5,000 blocks"):
        solve(generate("quay", 5001, 0), method="exact")


def test_two_solves_at_once_do_not_disturb_each_other():
    problems = [generate("quay", 100, seed) for seed in (1, 2)]

    def plan(problem):
        return solve(problem, iterations=20_000, workers=2).plan

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(plan, problems)) == [plan(problem) for problem in problems]


@pytest.mark.parametrize(
    "options",
    [{"method": "magic"}, {"time_limit": 0}, {"workers": 0}, {"seed": -1}, {"iterations": 0}],
)
def test_bad_options_are_refused(paper, options):
    with pytest.raises(InputError):
        solve(paper, **options)
