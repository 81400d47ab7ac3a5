"""Wide bays in every method. The brute force has them too, in `test_methods`."""

import random
from dataclasses import replace

import pytest

from benchmarks.generate import generate_floor
from benchmarks.wide_bays import first_fit
from megablock import Bay, Block, Closure, Problem, Yard, check, solve
from megablock.solver import FIRST_FIT, RunOptions, decode, solve_anchored
from tests.support.lists import names, random_problem

WIDTH = 12


def as_wide(problem):
    """Every block takes the whole width."""
    blocks = [
        replace(b, width=WIDTH, position_across=0 if b.standing else None) for b in problem.blocks
    ]
    bays = [replace(bay, width=WIDTH) for bay in problem.yard.bays]
    return tuple(
        replace(
            problem,
            blocks=blocks,
            yard=replace(problem.yard, bays=[replace(b, wide=wide) for b in bays]),
        )
        for wide in (False, True)
    )


@pytest.mark.parametrize("seed", range(25))
def test_blocks_that_take_the_whole_width_get_the_rows_optimum(seed):
    row, wide = (
        solve(each, method="exact", workers=1)
        for each in as_wide(random_problem(seed, 7, rules=False))
    )
    assert (wide.status, wide.problem.aim.rank(wide.plan)) == (
        "optimal",
        row.problem.aim.rank(row.plan),
    )


def test_the_decoder_is_the_papers_where_blocks_take_the_whole_width():
    for seed in range(60):
        row, wide = as_wide(random_problem(seed, 12, 15, 14, rules=False))
        rng = random.Random(seed)
        keys = [rng.random() for block in row.blocks if not block.standing]
        spots = [[each.spot[:3] for each in decode(problem, keys).plan] for problem in (row, wide)]
        assert spots[0] == spots[1], seed


def floor(*sizes, length=20, width=10, roads=(), **yard):
    blocks = [Block(f"B{n}", a, 0, 0, 9, 10 + n, width=b) for n, (a, b) in enumerate(sizes)]
    return Problem(blocks, Yard([Bay("W", length, width=width, wide=True, roads=roads)], **yard))


def test_a_block_is_turned_only_where_the_list_or_the_yard_allows_it():
    for own, by_the_yard, turned in [
        (None, False, None),
        (None, True, True),
        ("no", True, None),
        ("either", False, True),
        ("yes", False, True),
    ]:
        problem = floor((8, 15), allow_rotation=by_the_yard)
        [each] = solve(problem.with_block(replace(problem.blocks[0], rotated=own))).plan
        assert (each.rotated if each.in_house else None) == turned


def test_clearance_lies_between_blocks_on_all_sides_but_not_at_edges_or_closed_ground():
    closed = [Closure("base", 20, 30, bay="W")]
    four = floor(*[(9.5, 4.5)] * 4, length=30, clearance=1, closures=closed)
    assert solve(four, method="exact").plan.outsourced == ()
    assert (
        len(
            solve(
                replace(four, yard=replace(four.yard, clearance="1.001")), method="exact"
            ).plan.in_house
        )
        == 1
    )


def test_a_turned_block_grows_across_the_bay():
    grower = Block("G", 10, 0, 0, 20, 5, width=20, rotated="yes", stages=[(4, 9)])
    problem = floor((20, 6))
    plan = solve(replace(problem, blocks=[*problem.blocks, grower]), method="exact").plan
    assert [each.spot for each in plan] == [("W", 0, 0, 4, False), ("W", 0, 0, 0, True)]


def test_only_as_many_leave_by_transporter_as_the_road_has_room_for():
    problem = floor(*[(10, 5)] * 4, roads=["back"])
    driven = replace(problem, blocks=[replace(b, leaves_by="transporter") for b in problem.blocks])
    plan = solve(driven, method="exact").plan
    assert (names(plan.outsourced), {e.position_across for e in plan.in_house}) == (
        ["B0", "B1"],
        {5},
    )


def test_the_bound_knows_that_blocks_wider_than_half_the_bay_line_up():
    problem = floor(*[(10, 6)] * 3)  # by area, all three would fit
    assert solve_anchored(problem, None, FIRST_FIT).bound == 11 + 12


def test_a_short_search_is_well_ahead_of_first_fit_whatever_its_seed():
    problem = generate_floor("dockside", 150, 0)
    simple = first_fit(problem)
    found = solve_anchored(problem, None, RunOptions(iterations=15_000, proof_effort=0))
    assert check(problem, simple) == []
    assert found.objective > 1.03 * float(problem.aim.score(simple))
