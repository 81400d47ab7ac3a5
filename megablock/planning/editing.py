"""Changes to a plan by hand, and optimising the rest around them."""

from collections.abc import Collection
from dataclasses import replace

from megablock.analysis.renames import stated_renames, under_new_names
from megablock.model import Key, Placement, Plan, Problem
from megablock.model.changes import Note
from megablock.planning.holds import Holds, lock_gave_way
from megablock.solver import (
    LATER_BOUND_SHARE,
    Anchors,
    Result,
    RunOptions,
    TimeLimit,
    assess,
    solve_anchored,
)


def edit(result: Result, placement: Placement) -> Result:
    """The result with one block placed otherwise. `InputError` says why that cannot be."""
    return assess(result.problem, result.plan.with_placements([placement]), "edited", result)


def plan_around(
    problem: Problem,
    earlier: Plan,
    locked: Collection[Key],
    options: RunOptions,
    start_from: Plan | None = None,
    known: Result | None = None,
) -> tuple[Result, frozenset[Key], tuple[Note, ...]]:
    """Solves around the `locked` blocks. Also gives those that held, and notes of the rest.

    Going on from a plan, it counts the short notice of sending that plan's blocks out.
    """
    too_late = problem.aim.past_notice(earlier) if earlier and start_from else frozenset()
    if not (locked or too_late):
        return solve_anchored(problem, None, options, start_from), frozenset(), ()
    earlier = under_new_names(earlier, stated_renames((e.block for e in earlier), problem.blocks))
    holds = Holds(problem, earlier.carried_to(problem))
    holds = holds.holding(locked, earlier, lock_gave_way())
    ruled = [each for each in holds.plan if each.block.rule == "in-house"]
    start = holds.plan if start_from else Plan(ruled)
    found = solve_anchored(problem, Anchors(holds.plan, holds.held, None, too_late), options, start)
    # Its own bound rests on the locks, so another is needed.
    moment = TimeLimit.a_moment() if found.stopped else TimeLimit(options.seconds)
    whole = assess(problem, found.plan, found.method, known, moment.stop_at(LATER_BOUND_SHARE))
    return replace(found, bound=whole.bound, status=whole.status), holds.held, holds.notes
