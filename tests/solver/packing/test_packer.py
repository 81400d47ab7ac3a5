"""The complete search packs what fits, and calls nothing impossible that is not."""

import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from benchmarks.full_yards import full_yard
from megablock import Block, Problem, Yard, check, solve
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import plan_of
from megablock.solver.packing.packer import pack, wanted_blocks
from megablock.solver.packing.snug_starts import snug_starts
from tests.support.brute_force import best_rank
from tests.support.lists import random_problem


def packed(problem, most_steps=200_000):
    encoding = encode(problem)
    verdict = pack(encoding, wanted_blocks(encoding), 0, lambda steps: steps < most_steps)
    return verdict.impossible, verdict.positions is not None and plan_of(
        encoding, verdict.positions
    )


def of_buildable_blocks(problem):
    """Each worth 1, without those that fit nowhere even in an empty yard."""
    encoding = encode(problem)
    blocks = (encoding.block(number) for number in range(len(encoding.listed_at)))
    ones = tuple(replace(block, priority=Decimal(1)) for block in blocks)
    return replace(problem, blocks=ones, compression_cost=Decimal(0))


def test_its_verdict_is_that_of_brute_force():
    """With bays, closed ground, standing and growing blocks, clearance and changeover."""
    verdicts = []
    for seed in range(400):
        problem = of_buildable_blocks(random_problem(seed, rules=False))
        if all(block.standing for block in problem.blocks):
            continue
        fits = best_rank(problem)[0] == len(problem.blocks)
        impossible, plan = packed(problem)
        assert not (impossible and fits), seed
        assert not plan or (check(problem, plan), plan.outsourced) == ([], ()), seed
        if not any(block.stages for block in problem.blocks):
            assert (impossible, bool(plan)) == (not fits, fits), seed
        verdicts.append((impossible, bool(plan)))
    assert min(verdicts.count((True, False)), verdicts.count((False, True))) > 50


def test_crowded_strips_against_the_exact_model():
    """No day is overfull, and yet some cannot be packed. They are too long for brute force."""
    outcomes = set()
    for seed in range(40):
        rng, load, blocks = random.Random(seed), np.zeros(40, int), []
        for number in range(300):
            length, day = rng.choice(range(1, 6)), rng.randrange(40)
            end = min(40, day + rng.randint(2, 3))
            if load[day:end].max() + length <= 9:
                load[day:end] += length
                blocks.append(Block(f"B{number}", length, day, day, end, 1))
        problem = Problem(blocks, Yard(9))
        fits = not solve(problem, method="exact", workers=1).plan.outsourced
        impossible, plan = packed(problem)
        assert (impossible, bool(plan)) == (not fits, fits), seed
        assert not plan or check(problem, plan) == [], seed
        outcomes.add(fits)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(3))
def test_a_list_cut_from_a_full_yard_is_planned_whole(seed):
    problem = full_yard(45, seed, most_late=0)
    result = solve(problem, iterations=60_000, workers=1)
    assert (result.plan.outsourced, check(problem, result.plan)) == ((), [])


def test_a_packed_plan_never_displaces_a_better_one_at_extreme_costs():
    for seed in range(40):
        rng, problem = random.Random(seed), random_problem(seed, rules=False)
        figures = [Decimal(each) for each in ("0.001", 1, 10**9)]
        blocks = tuple(replace(block, priority=rng.choice(figures)) for block in problem.blocks)
        problem = replace(problem, blocks=blocks, compression_cost=rng.choice(figures))
        result = solve(problem, iterations=1, workers=1)
        assert (result.status, problem.aim.rank(result.plan, on_paper=True)) == (
            "optimal",
            best_rank(problem),
        ), seed


def test_snug_starts_take_up_the_room_that_the_latest_starts_leave():
    blocks = [Block("first", 5, 0, 0, 2, 1), Block("next", 5, 1, 3, 6, 1)]
    blocks += [Block("a", 5, 0, 0, 3, 1), Block("b", 5, 3, 3, 6, 1)]
    encoding = encode(Problem(blocks, Yard(10)))
    records, length = encoding.arrays.blocks, encoding.arrays.yard // 2
    starts = snug_starts(records, np.array([2, 3, 6]), np.array([0, length, 0]))
    by_name = {encoding.block(n).name: start for n, start in enumerate(starts.tolist())}
    assert by_name == {"first": 0, "next": 2, "a": 0, "b": 3}
