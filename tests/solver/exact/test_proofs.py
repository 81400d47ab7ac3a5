"""What CP-SAT proves is true."""

from decimal import Decimal

import pytest

from megablock import Block, Problem, Yard
from megablock.solver.encoding.encoder import encode
from megablock.solver.exact.runner import solve_exact
from megablock.solver.run import Run
from tests.support.brute_force import best_rank


@pytest.mark.parametrize(
    ("required", "other", "best"),
    [((4, 2, 4, 7, 7), (6, 3, 3, 4, 1), 7), ((7, 0, 3, 4, 3), (7, 1, 2, 3, 1), 3)],
)
def test_no_block_waits_for_one_that_is_not_built(required, other, best):
    problem = Problem([Block("A", *required, rule="in-house"), Block("B", *other)], Yard(7))
    run = Run(encode(problem))
    solve_exact(run, seed=0, workers=1)
    assert (run.best.worth, run.bound) == (best, best)


def test_bounds_of_sixteen_digits_are_not_rounded():
    """From 2 ** 52 on, a double has no halves, and CP-SAT's scaling can move it by a whole."""
    for odd in range(1, 60, 2):
        priority = Decimal(2**52 + 3**20 * odd).scaleb(-6)
        blocks = [
            Block("A", 5, 0, 0, 2, priority, rule="in-house"),
            Block("B", 5, 0, 2, 4, Decimal(7 * odd).scaleb(-6)),
        ]
        problem = Problem(blocks, Yard(7), compression_cost=Decimal(odd).scaleb(-6))
        run = Run(encode(problem))
        solve_exact(run, seed=0, workers=1)
        assert run.encoding.scale.score_at_most(run.bound) == best_rank(problem)[0], odd
