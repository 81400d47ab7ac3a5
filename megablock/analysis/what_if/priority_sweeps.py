"""Finds, for each value of a sweep of priorities, the plan with only what that value causes."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from statistics import median

from megablock.analysis.what_if.caused_plans import caused_plan, loosely_anchored, narrow_plan
from megablock.analysis.what_if.engine import reach
from megablock.model import Key, Plan, Problem
from megablock.solver import Effort, Result, Side


def present_worth(problem: Problem, keys: Collection[Key]) -> Decimal:
    """Gives the median of what these blocks are worth in the problem."""
    return median(problem.aim.worth(problem.aim.by_key[key]) for key in keys)


def only_free_block(baseline: Result, keys: Collection[Key], locked: frozenset[Key]) -> Key | None:
    """Gives the key of the block, if there is just one and it could be on either side."""
    [key, *others] = keys
    block = baseline.plan.by_key[key].block
    is_bound = key in locked or block.standing or block.started_on is not None
    return None if others or is_bound else key


def step_by_step(
    own: Side, problems: Mapping[Decimal, Problem], today: Decimal, effort: Effort
) -> dict[Decimal, Plan]:
    """Works outward from `today`'s value, and makes each value's plan from its neighbour's.

    Two neighbouring plans thus differ by what the step between them causes, and never by luck.
    After a stop it gives the plans that were finished.
    """
    plans: dict[Decimal, Plan] = {}
    upward, each = sorted(v for v in problems if v >= today), effort.part(1 / max(1, len(problems)))
    for values in (upward, sorted(problems.keys() - {*upward}, reverse=True)):
        old, plan = own.problem, own.plan
        for value in values:
            new, anchors = problems[value], loosely_anchored(old, plan, own.locked)
            if own.is_short:
                plan = caused_plan(old, new, anchors, reach(old, new), each).plan
            else:
                plan = narrow_plan(old, new, anchors, reach(old, new), each)
            if effort.stop():
                return plans
            old, plan = new, plan.carried_to(new)
            plans[value] = plan
    return plans
