"""Lets a plan that was read from a file stand wherever a result can."""

from megablock.analysis.nearby import carried_over
from megablock.analysis.weekly.settling import settle
from megablock.model import InputError, Plan, _, check
from megablock.solver.assessing import assess
from megablock.solver.result import Result


def as_result(given: Result | Plan) -> Result:
    """A plan is checked against the problem that it was read for; `InputError` has its faults."""
    if isinstance(given, Result):
        return given
    if (problem := given.read_for) is None:
        raise InputError(_("Give a result, or a plan from read_plan: this plan has no problem."))
    if problem.as_of is not None:
        problem = settle(problem, given, problem.as_of).problem
    if faults := check(problem, given):
        raise InputError(faults)
    return assess(problem, carried_over(problem, given), "edited")
