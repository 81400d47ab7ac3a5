"""What-ifs: what a change itself brings about, apart from what any search would have found."""

from collections.abc import Callable, Collection
from dataclasses import replace

from megablock.analysis.comparison import Comparison, compare
from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.engine import control_and_trial, reach
from megablock.analysis.what_if.in_or_out import Study
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.tasks import searching
from megablock.model import Key, Plan, Problem
from megablock.model.naming import Names, keys_of
from megablock.solver import (
    Effort,
    Result,
    Side,
    as_number,
    assess,
    check_locks,
    fewest_changes,
    gain,
)

TIDYING_MOVES = 120_000


def what_if(
    baseline: Result,
    problem: Problem | Question,
    *,
    locked: Names = (),
    workers: int | None = None,
    stop: Stop = None,
    effort: float = 1,
) -> Comparison:
    """Compares `baseline` with a plan for the changed `problem`, or for what a `Question` asks.

    `effect` is the best objective found with the change less that of `control`, the best found
    without it. `after` has that effect, with as few changes as were found to allow it. `effort`
    multiplies the search. Under `lateness`, the objectives are the expected ones.
    """
    old = baseline.problem
    new = problem.applied_to(old) if isinstance(problem, Question) else problem
    held = keys_of(locked, (*old.blocks, *new.blocks))
    if isinstance(problem, Question):
        held -= problem.keys_in(old)
    with searching(effort, stop, workers) as how:
        if new == old:
            return replace(compare(baseline, baseline), effect=0, control=baseline)
        check_locks(new, baseline.plan, held)
        if (key := only_block_changed(old, new)) is not None and key not in held:
            both = Study(baseline, held, how).in_or_out(key)
            control, trial = both.control(old), both.best_for(new)
            plan, proof = both.offer(trial), both.bound_for(new)
        else:
            sides = Side(old, baseline.plan, held), Side(new, baseline.plan, held)
            free = reach(old, new)
            control, trial = control_and_trial(*sides, free, how)
            plan = nearest_with_effect(baseline, control.plan, sides[1], trial.plan, free, how)
            proof = trial.proof
        after = _result(new, plan, None if held else proof, how.stop)
        without = _result(old, control.plan, baseline, how.stop)
    effect = as_number(new.aim.rank(trial.plan).score - old.aim.rank(control.plan).score)
    return replace(compare(baseline, after), effect=effect, control=without)


def nearest_with_effect(
    baseline: Result,
    control: Plan,
    side: Side,
    best: Plan,
    free: Collection[Key] | None,
    how: Effort,
) -> Plan:
    spare = gain(baseline.problem, baseline.plan, control)
    return fewest_changes(side, best, spare, free, int(TIDYING_MOVES * how.times), how)


def nearest_to(
    baseline: Result, control: Result, best: Result, locked: Collection[Key], stop: Stop
) -> Comparison:
    """The answer for a plan that a search has found already, as for a point of a sweep."""
    side = Side(best.problem, baseline.plan, frozenset(locked))
    with searching(1, stop, None) as how:
        plan = nearest_with_effect(baseline, control.plan, side, best.plan, None, how)
        after = _result(best.problem, plan, best, how.stop)
    effect = best.problem.aim.rank(best.plan).score - control.problem.aim.rank(control.plan).score
    return replace(compare(baseline, after), effect=as_number(effect), control=control)


def only_block_changed(old: Problem, new: Problem) -> Key | None:
    """The key of a block with a choice, if the problems differ in its worth or rule alone."""
    if len(old.blocks) != len(new.blocks) or old.settings != new.settings:
        return None
    pairs = [(a, b) for a, b in zip(old.blocks, new.blocks, strict=True) if a != b]
    if len(pairs) != 1 or (block := pairs[0][0]).standing or block.started_on is not None:
        return None
    as_it_was = {name: getattr(block, name) for name in ("priority", "outsourcing_cost", "rule")}
    alike = replace(pairs[0][1], **as_it_was) == block and old.aim.unit == new.aim.unit
    return block.key if alike else None


def with_blocks(problem: Problem, keys: Collection[Key], **changes: object) -> Problem:
    """The problem with fields of some blocks changed."""
    blocks = (replace(b, **changes) if b.key in keys else b for b in problem.blocks)  # type: ignore[arg-type]
    return replace(problem, blocks=tuple(blocks))


def _result(problem: Problem, plan: Plan, known: Result | None, stop: Callable[[], bool]) -> Result:
    return replace(assess(problem, plan.carried_to(problem), "auto", known), stopped=stop())
