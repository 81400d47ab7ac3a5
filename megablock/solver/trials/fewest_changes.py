"""Undoes needless changes, once the gain has been found.

A price on each change during the search itself would hide real gains.
"""

from collections.abc import Collection
from decimal import Decimal

import numpy as np

from megablock.model import Key, Plan, Problem, check, ordinal
from megablock.model.aim import Rank
from megablock.model.checker import stands_alone
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import Solution
from megablock.solver.trials.effort import Effort
from megablock.solver.trials.improver import Improver
from megablock.solver.trials.side import Side

TRIES, HEAT = 6, 0.25
FIRST_PRICE = 1 / 100  # of a typical block's worth
PRICE_STEP = 3


def gain(problem: Problem, plan: Plan, better: Plan) -> Rank:
    rank = problem.aim.rank
    return rank(better.carried_to(problem)).less(rank(plan.carried_to(problem)))


def fewest_changes(
    side: Side,
    best: Plan,
    spare: Rank,
    free: Collection[Key] | None,
    moves: int,
    effort: Effort,
    like: Side | None = None,
) -> Plan:
    """The plan found nearest to the planner's that falls short of `best` by at most `spare`.

    `like` is a side with the same blocks and prices, if one has been searched already.
    """
    problem = side.problem
    as_it_is, best = side.plan.carried_to(problem), best.carried_to(problem)
    target = problem.aim.rank(best).less(spare)
    if problem.aim.rank(as_it_is) >= target and not check(problem, as_it_is):
        return as_it_is
    if effort.stop():
        return best
    tied = Improver(
        problem, Anchors(side.plan, side.locked, change_cost=Decimal(0)), (like or side).improver
    )
    scale, plain = tied.encoding.scale, tied.charging(0)

    def changes(solution: Solution) -> int:
        """But for a constant."""
        return plain.solution(solution.positions).worth - tied.solution(solution.positions).worth

    nearest, home = plain.fitted(best), plain.fitted(side.plan)
    least_worth = nearest.worth - scale.of_rank(*spare)
    among = tied.among(free)
    if among.any():
        price = max(1.0, FIRST_PRICE * tied.prices(effort.stop).typical)
        price = min(price, scale.per_day / 3) if problem.least_outsourcing_first else price
    for seed in range(TRIES if among.any() else 0):
        charging, start = tied.charging(int(np.ceil(price))), home if seed == 1 else nearest
        found = charging.improved(start, among, moves // TRIES, HEAT, seed, effort.part(1 / TRIES))
        enough = plain.solution(found.positions).worth >= least_worth
        if enough and changes(found) <= changes(nearest):
            nearest = found
        if seed != 1:
            price = price * PRICE_STEP if enough else price / PRICE_STEP**0.5
    return _with_old_starts(problem, tied.plan(nearest), as_it_is, target)


def _with_old_starts(problem: Problem, plan: Plan, old_plan: Plan, target: Rank) -> Plan:
    """The solver starts every block as early as it can, which is a change too."""
    later = [
        (old.compression - new.compression, old)
        for old, new in zip(old_plan, plan, strict=True)
        if old.start is not None and new.start is not None and old.place == new.place
        if ordinal(old.start) > ordinal(new.start) and stands_alone(problem, old)
    ]
    for _days, old in sorted(later, key=lambda entry: entry[0]):
        if problem.aim.rank(tried := plan.with_placements([old])) < target:
            break
        plan = tried
    return plan
