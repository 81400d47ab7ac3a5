"""Lets a plan that was read from a file stand wherever a result can."""

from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from typing import Any, Concatenate, ParamSpec, TypeVar

from megablock.analysis.what_if import asking, break_evens, length, sweeps
from megablock.analysis.what_if import trade_off as trade_offs
from megablock.model import InputError, Number, Plan, _, check
from megablock.model.risk import Risk
from megablock.model.spread import TYPICAL, as_spread
from megablock.planning.settling import settle
from megablock.solver import Result, assess

P = ParamSpec("P")
T = TypeVar("T")


def as_result(given: Result | Plan) -> Result:
    """A plan is checked against the problem that it was read for; `InputError` has its faults."""
    if isinstance(given, Result):
        return given
    if given is None or (problem := given.read_for) is None:
        raise InputError(_("Give a result, or a plan from read_plan: this plan has no problem."))
    if problem.as_of is not None:
        problem = settle(problem, given, problem.as_of).problem
    if faults := check(problem, given):
        raise InputError(faults)
    return assess(problem, Plan(given.carried_to(problem), problem), "edited")


def risk(plan: Result | Plan, lateness: str | Iterable[Number] | None = None) -> Risk:
    """The plan's mean score when blocks leave late, and each block's chance of being stranded.

    `lateness` gives the weights of leaving 0, 1, 2, ... days late. By default it is the
    problem's, or else `typical`.
    """
    result = as_result(plan)
    spread = as_spread(lateness) or result.problem.lateness or TYPICAL
    return result.problem.aim.risk(result.plan, spread)


def _also_for_plans(
    analysis: Callable[Concatenate[Result, P], T],
) -> Callable[Concatenate[Result | Plan, P], T]:
    """The public form of an analysis, which knows nothing of a plan's history."""
    first = next(iter(signature(analysis).parameters))

    @wraps(analysis)
    def public(*given: Any, **named: Any) -> T:
        plan = given[0] if given else named.pop(first, None)
        return analysis(as_result(plan), *given[1:], **named)

    public.__module__ = __name__  # where pickle will find it
    return public


close_calls = _also_for_plans(break_evens.close_calls)
explain = _also_for_plans(break_evens.explain)
length_needed = _also_for_plans(length.length_needed)

sweep = _also_for_plans(sweeps.sweep)
trade_off = _also_for_plans(trade_offs.trade_off)
what_if = _also_for_plans(asking.what_if)
