from dataclasses import replace

import pytest

from megablock import Block, Closure, Plan, Problem, Yard, close_calls, explain, solve
from megablock.analysis.what_if.asking import with_blocks
from megablock.solver import assess
from tests.support.brute_force import best_rank
from tests.support.lists import names, random_list


def test_the_papers_break_even_is_a_tie(paper_optimum):
    [told] = explain(paper_optimum).outsourced
    assert (told.block.name, told.break_even_priority, told.proven) == ("10", 10, True)
    assert names(told.pushes_out) == ["12"]
    assert told.holders


def test_break_evens_equal_brute_force():
    seen = set()
    for seed in range(30):
        problem = random_list(seed)
        if best_rank(problem) is None:
            continue
        for told in explain(solve(problem)).outsourced:
            block = told.block
            kept, sent = (
                best_rank(with_blocks(problem, {block.key}, rule=r))
                for r in ("in-house", "outsourced")
            )
            expected = None if kept is None else sent[0] - (kept[0] - block.priority)
            assert (told.break_even_priority, told.proven) == (expected, True), (seed, block.name)
            seen.add(expected is None)
    assert seen == {True, False}


STANDING = Block("standing", 4, 0, 0, 5, 9, position=3)


@pytest.mark.parametrize(
    ("length", "yard", "words", "holders"),
    [
        (11, Yard(10), "longer than the 10 m yard", []),
        (7, Yard(10), "too full on 2 – 4", ["standing"]),
        (5, Yard(10), "stays free", ["standing"]),
        (9, Yard(10, closures=[Closure("walkway", 1, 2)]), "Closed ground", []),
    ],
)
def test_why_a_block_is_out(length, yard, words, holders):
    [told] = explain(solve(Problem([STANDING, Block("B", length, 2, 2, 9, 5)], yard))).outsourced
    assert words in told.reason
    assert (names(told.holders), told.break_even_priority, told.proven) == (holders, None, True)


def test_a_compressed_block_names_what_it_waits_for():
    [told] = explain(solve(Problem([STANDING, Block("B", 9, 2, 6, 9, 5)], Yard(10)))).compressed
    assert (told.block.name, told.days, told.waits_for) == ("B", 3, "standing")


def test_on_a_long_list_it_is_called_an_estimate(rough_year):
    blocks = [each.block for each in rough_year.plan.outsourced[10:12]]
    told = explain(rough_year, only={block.key for block in blocks}).outsourced
    assert [(each.block, each.proven) for each in told] == [(block, False) for block in blocks]


def test_stop_gives_no_half_answers(rough_year):
    assert explain(replace(rough_year), stop=lambda: True).outsourced == ()


def test_the_range_is_twice_as_wide_from_a_plan_that_a_short_search_betters_by_a_block():
    problem = Problem([Block(f"B{n}", 10, 0, 0, 9, 10) for n in range(40)], Yard(100))
    full = solve(problem, iterations=100)
    empty = assess(problem, Plan(map(problem.place, problem.blocks)), "edited")
    out = full.plan.outsourced[0].block
    ranges = [
        close_calls(plan, only=[out], effort=1 / 16)[0].break_even_range for plan in (full, empty)
    ]
    assert ranges == [(2, 18), (0, 26)]
