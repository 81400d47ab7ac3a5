"""Changes to a plan by hand, and optimising the rest around them."""

from collections.abc import Callable, Collection
from dataclasses import replace

from megablock.analysis.nearby import Stop
from megablock.analysis.reasons import free_spots
from megablock.model import InputError, Key, Placement, _
from megablock.solver.assessing import assess
from megablock.solver.earlier_plan import Anchors, check_locks
from megablock.solver.result import Progress, Result
from megablock.solver.solving import solve_anchored


def edit(result: Result, placement: Placement) -> Result:
    """The result with one block placed otherwise. `InputError` says why that cannot be."""
    return assess(result.problem, result.plan.with_placements([placement]), "edited", result)


def bring_in(result: Result, key: Key) -> Result:
    """Sets an outsourced block down on free ground, as early as it can start."""
    block = result.plan.by_key[key].block
    if placement := next(free_spots(result.problem, result.plan, block), None):
        return edit(result, placement)
    raise InputError(
        _("There is no free ground for {block}. Move or send out another first.", block=block.label)
    )


def optimise_rest(
    result: Result,
    locked: Collection[Key],
    *,
    time_limit: float | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    stop: Stop = None,
) -> Result:
    """The best plan found in which the `locked` blocks stay exactly as they are."""
    problem = result.problem
    check_locks(problem, result.plan, locked)
    anchors = Anchors(result.plan, frozenset(locked))
    found = solve_anchored(
        problem, anchors, time_limit=time_limit, seed=seed, on_progress=on_progress, stop=stop
    )
    if not locked:
        return found
    # Its own bound holds only under the locks.
    whole = assess(problem, found.plan, "auto", result if result.bound is not None else None)
    return replace(whole, seconds=found.seconds, stopped=found.stopped, history=found.history)
