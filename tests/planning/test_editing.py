from dataclasses import replace

import pytest

from megablock import Block, GAParameters, InputError, Problem, Yard, solve
from megablock.analysis.figures import daily_load, use_of_the_yard
from megablock.planning.editing import edit, plan_around
from megablock.solver.run_options import RunOptions
from tests.support.lists import key, names, random_list


def optimise_rest(result, locked):
    known = result if result.bound is not None else None
    return plan_around(result.problem, result.plan, locked, RunOptions(), result.plan, known)[0]


def test_an_overlap_is_refused(paper_optimum):
    block = paper_optimum.plan.by_key[key(10)].block
    with pytest.raises(InputError, match="overlap"):
        edit(paper_optimum, paper_optimum.problem.place(block, 0, block.earliest_start))


def test_out_and_in_again(paper, paper_optimum):
    out = edit(paper_optimum, paper.place(paper.blocks[6]))
    assert (out.objective, out.status, out.bound) == (123, "feasible", 143)
    assert edit(out, paper_optimum.plan.by_key[key(7)]).objective == 143


def test_optimising_the_rest_keeps_a_block_locked_out(paper, paper_optimum):
    result = optimise_rest(edit(paper_optimum, paper.place(paper.blocks[6])), {key(7)})
    assert "7" in names(result.plan.outsourced)
    assert (result.status, result.bound) == ("feasible", 143)


def test_optimising_the_rest_keeps_every_lock():
    for seed in range(40):
        rough = solve(
            random_list(seed, 8, rules=False),
            method="ga",
            ga=GAParameters(population=3, generations=0, repeats=1),
        )
        locked = {each.block.key for each in rough.plan.placements[::2]}
        better = optimise_rest(rough, locked)
        assert better.objective >= rough.objective
        assert all(better.plan.by_key[k] == rough.plan.by_key[k] for k in locked), seed


def test_key_figures_and_load():
    a = Block("A", 10, 0, 0, 5, 9)
    result = solve(
        Problem([a, Block("B", 5, 4, 5, 10, 9), replace(a, name="C", priority=1)], Yard(10))
    )
    assert (*result.counts, result.totals.outsourced_metre_days) == (2, 1, 1, 50)
    assert use_of_the_yard(result.problem, result.plan) == 0.75
    assert daily_load(result.problem, result.plan).demand.tolist() == [20] * 4 + [25] + [5] * 5
