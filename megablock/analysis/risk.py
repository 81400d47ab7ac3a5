"""The risk of any plan."""

from collections.abc import Iterable

from megablock.model import Number
from megablock.model.risk import Risk
from megablock.model.spread import TYPICAL, as_spread
from megablock.solver import Result


def risk(plan: Result, lateness: str | Iterable[Number] | None = None) -> Risk:
    """The plan's mean score when blocks leave late, and each block's chance of being stranded.

    `lateness` gives the weights of leaving 0, 1, 2, ... days late. By default it is the
    problem's, or else `typical`.
    """
    spread = as_spread(lateness) or plan.problem.lateness or TYPICAL
    return plan.problem.aim.risk(plan.plan, spread)
