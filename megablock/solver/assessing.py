"""Makes a Result of a plan that was put together outside one solve."""

from collections.abc import Callable
from decimal import Decimal

from megablock.model import Fault, InputError, Plan, Problem, check
from megablock.solver.bound.relaxation import market_prices, relax, whole_bound
from megablock.solver.encoding.encoder import Encoding, encode
from megablock.solver.result import Result, as_number


def assess(
    problem: Problem,
    plan: Plan,
    method: str,
    known: Result | None = None,
    stop: Callable[[], bool] = bool,
) -> Result:
    """Checks and scores the plan. Its bound is that of `known`, a result for the same problem.

    Failing that it works one out. That is looser if `stop` cuts it short, and there is none if
    `stop` is true from the outset.
    """
    if faults := check(problem, plan):
        raise InputError(faults)

    bound = None if known is None else known.bound
    if bound is None and not stop():
        bound = quick_bound(encode(problem), stop)
    if problem.least_outsourcing_first:  # the score alone does not order plans
        proven = known is not None and known.status == "optimal"
        optimal = (
            proven
            and known is not None
            and problem.aim.rank(plan, on_paper=True) >= problem.aim.rank(known.plan, on_paper=True)
        )
    else:
        optimal = bound is not None and problem.aim.score(plan) >= Decimal(str(bound))
    return Result.of(problem, plan, method, bound, optimal)


def faults_of(result: Result) -> list[Fault]:
    """For a stored result, whose problem is not checked when it is opened."""
    return result.problem.faults() or check(result.problem, result.plan)


def quick_bound(encoding: Encoding, stop: Callable[[], bool] = bool) -> float:
    if not encoding.listed_at:
        return as_number(encoding.scale.begun)
    relaxation = relax(encoding)
    bound = relaxation.proof(market_prices(relaxation, stop)).part()
    return as_number(encoding.scale.score_at_most(whole_bound(bound)))
