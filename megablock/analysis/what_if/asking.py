"""What-ifs: what a change itself brings about, apart from what any search would have found."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from megablock.analysis.comparison import Comparison, answered, compare, differences
from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.break_evens import CloseCall, close_calls
from megablock.analysis.what_if.caused_plans import (
    caused_plan,
    differs_in_worth_alone,
    plan_with_the_effect,
)
from megablock.analysis.what_if.engine import control_and_trial, reach
from megablock.analysis.what_if.in_or_out import InOrOut, Study
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.tasks import OnProgress, searching
from megablock.model import ConflictError, Key, Number, Plan, Problem, _
from megablock.model.changes import note_on
from megablock.model.naming import Names, keys_of
from megablock.solver import (
    Anchors,
    Effort,
    Result,
    Side,
    as_number,
    assess,
    check_locks,
    frozen_blocks,
    gain,
)

TIDYING_MOVES = 120_000
GENTLE_SHARE, TIDYING_SHARE = 0.2, 0.1  # of the work

BothSides = Callable[[Key], InOrOut]  # searches for the best plans with a block and without it


def what_if(
    baseline: Result,
    problem: Problem | Question,
    *,
    locked: Names = (),
    workers: int | None = None,
    stop: Stop = None,
    effort: float = 1,
    change_cost: Number | None = None,
    frozen_days: int = 0,
    on_progress: OnProgress = None,
    on_gentle: Callable[[Comparison], object] | None = None,
) -> Comparison:
    """Compares `baseline` with a plan for the changed `problem`, or for what a `Question` asks.

    `gentle` is what a re-plan would change, with its `change_cost`, `frozen_days` and short notice.
    It is found first, and `on_gentle` gets it at once.

    `effect` is the best objective found with the change less that of `control`, the best found
    without it. `after` has that effect, with as few changes as were found to allow it. From a poor
    plan it may have more or less, since gains that owe nothing to the change are left out; only a
    change to the whole yard may still draw on those. `effort` multiplies the search. Under
    `lateness`, the objectives are the expected ones.
    """
    old, asked = baseline.problem, _asked(baseline, problem, locked)
    new, held = asked.problem, asked.held
    with searching(effort, stop, workers, on_progress) as whole:
        searches = whole.part(1 - GENTLE_SHARE - TIDYING_SHARE)
        in_or_out, how = cache(Study(baseline, held, searches).in_or_out), whole.part(GENTLE_SHARE)
        gentle = _gentle(baseline, asked, change_cost, frozen_days, how, in_or_out)
        if on_gentle is not None:
            on_gentle(gentle)
        if new == old:
            return replace(gentle, effect=0, control=baseline, gentle=gentle)
        try:
            if not whole.stop():
                afresh = _afresh(baseline, new, held, whole, in_or_out)
                if not whole.stop() or afresh.after.aim >= gentle.after.aim:
                    return replace(_with_notes_of_locks(afresh, asked.lifted), gentle=gentle)
        except ConflictError:
            if not whole.stop():
                raise
    # It was stopped before it had a plan that keeps the rules and is as good as the gentle one.
    after, effect = replace(gentle.after, stopped=True), gentle.after.aim - baseline.aim
    return replace(gentle, after=after, effect=effect, control=baseline, gentle=gentle)


def _afresh(
    baseline: Result, new: Problem, held: frozenset[Key], whole: Effort, in_or_out: BothSides
) -> Comparison:
    old = baseline.problem
    how, tidying = whole.part(1 - GENTLE_SHARE - TIDYING_SHARE), whole.part(TIDYING_SHARE)
    if (key := only_block_changed(old, new)) is not None and key not in held:
        both = in_or_out(key)
        control, trial = both.control(old), both.best_for(new)
        plan, proof = both.offer(new), both.bound_for(new)
    else:
        sides = Side(old, baseline.plan, held), Side(new, baseline.plan, held)
        free = reach(old, new)
        control, trial = control_and_trial(*sides, free, how)
        best_plans, moves = (control.plan, trial.plan), int(TIDYING_MOVES * how.times)
        plan = plan_with_the_effect(*sides, best_plans, free, moves, tidying)
        proof = trial.proof
    after = _result(new, plan, None if held else proof, how.stop)
    without = _result(old, control.plan, baseline, how.stop)
    effect = as_number(new.aim.rank(trial.plan).score - old.aim.rank(control.plan).score)
    return replace(answered(baseline, after), effect=effect, control=without)


def gentle_what_if(
    baseline: Result,
    problem: Problem | Question,
    *,
    locked: Names = (),
    workers: int | None = None,
    stop: Stop = None,
    effort: float = 1,
    change_cost: Number | None = None,
    frozen_days: int = 0,
    on_progress: OnProgress = None,
) -> Comparison:
    """Only the `gentle` of `what_if`."""
    asked = _asked(baseline, problem, locked)
    with searching(effort, stop, workers, on_progress) as how:
        in_or_out = Study(baseline, asked.held, how.part(1 / 3)).in_or_out
        return _gentle(baseline, asked, change_cost, frozen_days, how.part(2 / 3), in_or_out)


class _Asked(NamedTuple):
    """The changed problem, the locks that hold in it, and those that the question has lifted."""

    problem: Problem
    held: frozenset[Key]
    lifted: frozenset[Key]


def _asked(baseline: Result, problem: Problem | Question, locked: Names) -> _Asked:
    old = baseline.problem
    new = problem.applied_to(old) if isinstance(problem, Question) else problem
    held = keys_of(locked, (*old.blocks, *new.blocks))
    named = problem.keys_in(old) if isinstance(problem, Question) else set()
    lifted = frozenset(k for k in held & named if not _is_only_more_settled(baseline, new, k))
    return _Asked(new, held - lifted, lifted)


def _is_only_more_settled(baseline: Result, new: Problem, key: Key) -> bool:
    """Says whether the block differs only in a worth that favours the side which it is on."""
    was, now = baseline.plan.by_key.get(key), new.aim.by_key.get(key)
    if was is None or now is None or not differs_in_worth_alone(was.block, now):
        return False
    rise = new.aim.worth(now) - baseline.problem.aim.worth(was.block)
    return rise > 0 if was.in_house else rise < 0


def _with_notes_of_locks(answer: Comparison, lifted: frozenset[Key]) -> Comparison:
    """Adds a note for each locked block that changes, though it was given only a new worth."""
    text = _("{block} is locked, but the question is about it, so it may change.")
    old = answer.before.problem.aim.by_key
    changed = (
        change.block
        for change in answer.changes
        if change.block.key in lifted and change.before and change.after
        if differs_in_worth_alone(old[change.block.key], change.block)
    )
    notes = (note_on("gave way", text, block) for block in changed)
    return replace(answer, notes=(*answer.notes, *notes))


def _gentle(
    baseline: Result,
    asked: _Asked,
    change_cost: Number | None,
    frozen_days: int,
    how: Effort,
    in_or_out: BothSides,
) -> Comparison:
    new, held, lifted = asked
    old, plan = baseline.problem, baseline.plan
    if new == old:
        return compare(baseline, baseline)
    check_locks(new, plan, held)
    # The usual cost is that of the planner's own list: a higher priority makes no change dearer.
    cost = (old if old.aim.unit == new.aim.unit else new).aim.change_cost(change_cost)
    anchors, free = Anchors(plan, held, cost, new.aim.past_notice(plan)), reach(old, new)
    frozen = frozen_blocks(new, plan, frozen_days) - {b.key for b in {*new.blocks} - {*old.blocks}}
    found, notes = None, []
    with suppress(ConflictError):
        if frozen:
            check_locks(new, plan, held | frozen)
            found = caused_plan(old, new, replace(anchors, locked=held | frozen), free, how, lifted)
    if found is None:
        found = caused_plan(old, new, anchors, free, how, lifted)
        text = _("{block} is in the frozen period, but has to change.")
        changed = (c.block for c in differences(plan, found.plan) if c.block.key in frozen)
        notes = [note_on("gave way", text, block) for block in changed]
    if not how.stop() and _is_due_to_a_poor_plan(baseline, new, found.plan, in_or_out):
        found = found._replace(plan=plan)
    answer = answered(baseline, _result(new, found.plan, None, how.stop))
    control = _result(old, found.anyway, baseline, how.stop) if found.anyway else None
    answer = replace(answer, notes=(*answer.notes, *notes), control=control)
    return _with_notes_of_locks(answer, lifted)


def _is_due_to_a_poor_plan(
    baseline: Result, new: Problem, found: Plan, in_or_out: BothSides
) -> bool:
    """Says whether a block with a new worth changes sides in `found` only since the plan is poor.

    Such a swap pays at the old worth too, and the block has not passed its break-even.
    """
    old, plan = baseline.problem, baseline.plan
    key = only_block_changed(old, new)
    if key is None or new.aim.by_key[key].rule or old.aim.by_key[key].rule:
        return False
    if plan.by_key[key].in_house == found.by_key[key].in_house or gain(old, plan, found).score <= 0:
        return False
    return not in_or_out(key).crosses(new)


def near_miss(
    answer: Comparison, locked: Collection[Key], stop: Stop, effort: float
) -> CloseCall | None:
    """Gives the break-even of a block that its new worth was meant to take across, and did not."""
    old, new = answer.before.problem, answer.after.problem
    if (key := only_block_changed(old, new)) is None:
        return None
    was, now = answer.before.plan.by_key[key], answer.after.plan.by_key[key]
    rise = new.aim.worth(now.block) - old.aim.worth(was.block)
    if was.in_house != now.in_house or (rise >= 0 if was.in_house else rise <= 0):
        return None
    calls = close_calls(
        answer.before, only=[key], locked={*locked} - {key}, stop=stop, effort=effort
    )
    return calls[0] if calls else None


def only_block_changed(old: Problem, new: Problem) -> Key | None:
    """The key of a block with a choice, if the problems differ in its worth or rule alone."""
    if len(old.blocks) != len(new.blocks) or old.settings != new.settings:
        return None
    pairs = [(a, b) for a, b in zip(old.blocks, new.blocks, strict=True) if a != b]
    if len(pairs) != 1 or (block := pairs[0][0]).standing or block.started_on is not None:
        return None
    but_for_its_rule = replace(pairs[0][1], rule=block.rule)
    alike = differs_in_worth_alone(block, but_for_its_rule) and old.aim.unit == new.aim.unit
    return block.key if alike else None


def with_blocks(problem: Problem, keys: Collection[Key], **changes: object) -> Problem:
    """The problem with fields of some blocks changed."""
    blocks = (replace(b, **changes) if b.key in keys else b for b in problem.blocks)  # type: ignore[arg-type]
    return replace(problem, blocks=tuple(blocks))


def _result(problem: Problem, plan: Plan, known: Result | None, stop: Callable[[], bool]) -> Result:
    return replace(assess(problem, plan.carried_to(problem), "auto", known, stop), stopped=stop())
