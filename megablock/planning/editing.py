"""Changes to a plan by hand, and optimising the rest around them."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from megablock.analysis.changes import Note
from megablock.analysis.nearby import carried_over
from megablock.model import Key, Placement, Plan, Problem
from megablock.planning.holds import Holds, lock_gave_way
from megablock.solver.assessing import assess
from megablock.solver.earlier_plan import Anchors
from megablock.solver.result import Result
from megablock.solver.solving import solve_anchored


def edit(result: Result, placement: Placement) -> Result:
    """The result with one block placed otherwise. `InputError` says why that cannot be."""
    return assess(result.problem, result.plan.with_placements([placement]), "edited", result)


def plan_around(
    problem: Problem,
    earlier: Plan,
    locked: Collection[Key],
    *,
    known: Result | None = None,
    start_from: Plan | None = None,
    **options: Any,
) -> tuple[Result, frozenset[Key], tuple[Note, ...]]:
    """Solves around the `locked` blocks. Also gives those that held, and notes of the rest."""
    if not locked:
        return solve_anchored(problem, None, start_from=start_from, **options), frozenset(), ()
    holds = Holds(problem, carried_over(problem, earlier)).holding(locked, earlier, lock_gave_way())
    ruled = [each for each in holds.plan if each.block.rule == "in-house"]
    start = holds.plan if start_from else Plan(ruled)
    found = solve_anchored(problem, Anchors(holds.plan, holds.held), start_from=start, **options)
    whole = assess(
        problem, found.plan, found.method, known
    )  # its own bound holds only under the locks
    whole = replace(
        whole,
        seconds=found.seconds,
        stopped=found.stopped,
        settled=found.settled,
        history=found.history,
    )
    return whole, holds.held, holds.notes
