"""The risk of any plan."""

from collections.abc import Iterable

from megablock.analysis.given_plans import as_result
from megablock.model import Number, Plan
from megablock.model.risk import Risk, risk_of
from megablock.model.spread import TYPICAL, as_spread
from megablock.solver.result import Result


def risk(plan: Result | Plan, lateness: str | Iterable[Number] | None = None) -> Risk:
    """The plan's mean score when blocks leave late, and each block's chance of being stranded.

    `lateness` gives the weights of leaving 0, 1, 2, ... days late. By default it is the
    problem's, or else `typical`.
    """
    result = as_result(plan)
    spread = as_spread(lateness) or result.problem.lateness or TYPICAL
    return risk_of(result.problem, result.plan, spread)
