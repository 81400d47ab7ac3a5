"""The course of a run: each generation's best and mean, in the planner's own scores."""

from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest

from benchmarks.generate import generate
from megablock import Block, GAParameters, Problem, Yard, decode, replan, solve, to_frame
from megablock.solver import Pace, RunOptions, measure_pace, solve_anchored
from megablock.solver.ga import evolution
from megablock.wording.genetic_algorithm import how_much_ran
from tests.support.lists import random_list, with_money

SMALL = GAParameters(population=6, generations=4, repeats=2)


@pytest.mark.parametrize("seed", range(24))
def test_the_course_holds_the_scores_of_the_plans_that_were_bred(seed, monkeypatch):
    problem, bred, breed = random_list(seed, 8, 12, 14, rules=False), [], evolution.breed
    problem = with_money(problem, seed) if seed % 3 == 0 else problem
    monkeypatch.setattr(evolution, "breed", lambda *given: bred.append(given[0]) or breed(*given))
    result = solve(problem, method="ga", ga=SMALL, workers=1)

    parents = [each for each in result.course if each.generation < SMALL.generations]
    for row, population in zip(parents, bred, strict=True):
        scores = [float(problem.aim.score(decode(problem, keys).plan)) for keys in population]
        assert (row.best, row.mean) == (max(scores), pytest.approx(fmean(scores), abs=1e-5))
    assert max(row.best for row in result.course) == result.objective
    assert decode(problem, result.course.keys).plan == result.plan


def test_a_run_does_all_that_it_is_given_and_repeats_its_course_on_any_number_of_cores(paper):
    one, other = (solve(paper, method="ga", ga=SMALL, seed=5, workers=n).course for n in (1, 2))
    assert one == other
    assert [row[:2] for row in one] == [(r, g) for r in (1, 2) for g in range(5)]
    assert (one.parameters, one.generations_run, one.generations_asked) == (SMALL, 8, 8)
    assert how_much_ran(one) == ""
    assert to_frame(one).to_dict("records") == [row._asdict() for row in one]


def test_a_run_that_is_stopped_says_how_much_it_ran(paper, monkeypatch):
    monkeypatch.setattr(evolution, "WATCH_SECONDS", 0)
    seen = []
    options = RunOptions(
        "ga",
        workers=1,
        ga=GAParameters(generations=10**9, repeats=3),
        on_course=lambda course, plan: seen.append((course, plan)),
        stop=lambda: bool(seen) and seen[-1][0].generations_run > 2,
    )
    course = solve_anchored(paper, None, options).course
    so_far, plan = seen[-1]
    assert list(so_far) == list(course)[: len(so_far)]
    assert so_far.best[0][0] <= paper.aim.score(plan) <= max(course.best[0])
    assert f"ran {course.generations_run:,} of 3,000,000,000 generations" in how_much_ran(course)
    assert (course.repeats_finished, course.best[1:]) == (0, ((), ()))


def test_chromosomes_that_break_a_rule_are_not_counted():
    ruled = {"rule": "in-house"}
    blocks = [
        Block("small", 2, 0, 0, 9, 1, **ruled),
        Block("wide", 6, 0, 0, 4, 1, **ruled),
        Block("other", 2, 0, 0, 9, 1, **ruled),
        Block("late", 6, 5, 5, 9, 1, **ruled),
    ]
    problem = Problem([*blocks, Block("first", 3, 9, 9, 12, 1)], Yard(10))
    course = solve(problem, method="ga", ga=replace(SMALL, population=40)).course
    assert {row[2:] for row in course} == {(5, 5)}


@pytest.mark.parametrize("change_cost", [0, 2])
def test_in_a_replan_the_course_is_net_of_the_cost_of_changes(change_cost):
    problem = Problem([Block(n, 10, 5, 5, 9, p) for n, p in (("A", 20), ("B", 10))], Yard(10))
    dearer = problem.with_block(replace(problem.blocks[1], priority=50))
    week = replan(dearer, solve(problem), 1, change_cost=change_cost, method="ga", ga=SMALL)
    assert max(row.best for row in week.after.course) == 50 - 2 * change_cost


def test_only_the_genetic_algorithm_has_a_course(paper_optimum):
    assert paper_optimum.course is None


def test_the_estimate_of_the_time_grows_with_the_work_and_falls_with_the_cores():
    pace, ga = Pace(0.5, 0.01, cores=4), GAParameters(population=50, generations=9, repeats=5)
    assert (pace.of_one_repeat(ga), pace.of_a_run(ga)) == (10, 20)
    assert 0 < measure_pace(generate("quay", 40, 0)).of_a_run(ga) < np.inf
