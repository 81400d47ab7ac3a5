"""A length that works and a length proven too short."""

from dataclasses import replace
from decimal import Decimal

import pytest

from benchmarks.full_yards import full_yard
from benchmarks.generate import generate
from megablock import InputError, Question, check, length_needed, solve
from megablock.solver.trials import side
from megablock.wording.what_ifs import length_sentence
from tests.support.brute_force import best_rank
from tests.support.lists import random_list


def least_outsourced(problem, bay, length):
    blocks = tuple(replace(block, priority=Decimal(1)) for block in problem.blocks)
    counted = replace(problem, blocks=blocks, compression_cost=Decimal(0))
    return len(blocks) - best_rank(Question(lengths={bay: length}).applied_to(counted))[0]


@pytest.mark.parametrize("as_long_lists", [False, True])
def test_both_lengths_against_brute_force(monkeypatch, as_long_lists):
    if as_long_lists:
        monkeypatch.setattr(side, "PROVEN_BLOCKS", -1)
    proven = 0
    for seed in range(30):
        problem, most = random_list(seed, rules=False), seed % 2
        baseline, bay = solve(problem, iterations=50, workers=1), problem.yard.bays[0].name
        try:
            needed = length_needed(baseline, most, bay=bay, effort=0.05, workers=1)
        except InputError:  # no length will do
            continue
        after = needed.comparison.after
        assert len(after.plan.outsourced) <= most, seed
        assert check(after.problem, after.plan) == [], seed
        if needed.too_short is not None:
            proven += 1
            assert least_outsourced(problem, bay, needed.too_short) > most, seed
        if needed.more and not as_long_lists:
            assert needed.too_short == needed.length - 1, seed
    assert proven > 5


def test_a_full_yard_that_was_shortened_needs_its_own_length_again():
    whole = next(p for p in (full_yard(60, seed, 0) for seed in range(9)) if len(p.yard.bays) == 1)
    short = Question(lengths={"A": 390}).applied_to(whole)
    needed = length_needed(solve(short, iterations=100, workers=1), 0, effort=0.2)
    assert (needed.length, needed.too_short, needed.comparison.after.plan.outsourced) == (
        400,
        399,
        (),
    )
    assert "400 m in all. 399 m is proven too short. Then " in length_sentence(0, needed)


def test_the_sentence_says_what_is_left_open():
    needed = length_needed(solve(generate("narrow", 15, 0), iterations=50), 0)
    open_below = replace(needed, too_short=None)
    assert "No shorter length is ruled out." in length_sentence(0, open_below)
    open_between = replace(needed, too_short=needed.length - 2)
    assert "for the lengths in between." in length_sentence(0, open_between)
