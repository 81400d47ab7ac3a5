"""The same blocks and yard, with other worths and costs."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from megablock.model import Block, Problem
from megablock.model.costs import Costs
from megablock.model.units import MAX_SCORE, rounded


def counting_blocks(problem: Problem) -> Problem:
    """The score is the number of blocks in-house."""
    on_paper = replace(problem, lateness=())
    return _repriced(on_paper, lambda _block: Decimal(1), lambda _block: Decimal(0))


def with_bonus(problem: Problem, bonus: Decimal, share: Decimal) -> Problem:
    """The `bonus` is in typical priorities, and the `share` is of the cost of compression."""
    more, nominal = (
        rounded(problem.aim.typical_worth * bonus),
        rounded(problem.aim.typical_worth / 30),
    )

    def day_cost(block: Block) -> Decimal:
        return round(
            (nominal if problem.least_outsourcing_first else problem.aim.day_cost(block)) * share, 6
        )

    return _repriced(problem, lambda block: problem.aim.worth(block) + more, day_cost)


def keen_on_blocks(problem: Problem) -> Problem:
    """One more block in-house counts for more than its priority and compression do."""
    bonus, most = (
        rounded(4 * problem.aim.typical_worth),
        max(map(problem.aim.worth, problem.blocks)) or 1,
    )
    return _repriced(
        problem,
        lambda block: bonus + round(problem.aim.worth(block) * bonus / most / 4, 2),
        lambda _block: rounded(bonus / 400),
    )


def _repriced(
    problem: Problem, worth: Callable[[Block], Decimal], day_cost: Callable[[Block], Decimal]
) -> Problem:
    most = Decimal(MAX_SCORE)
    blocks = (
        replace(b, priority=min(worth(b), most), outsourcing_cost=None, day_cost=day_cost(b))
        for b in problem.blocks
    )
    return replace(problem, blocks=tuple(blocks), costs=Costs(), least_outsourcing_first=False)
