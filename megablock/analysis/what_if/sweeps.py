"""Runs a what-if for each value of one setting, on local cores or on a Dask cluster."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from statistics import median
from typing import Literal, NamedTuple, get_args

from megablock.analysis.comparison import Comparison, answered
from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.caused_plans import caused_plan, loosely_anchored, narrow_plan
from megablock.analysis.what_if.engine import reach, shared
from megablock.analysis.what_if.in_or_out import Study
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.tasks import OnProgress, executor, gather, searching
from megablock.model import ConflictError, InputError, Key, Number, Plan, _, check
from megablock.model.naming import Name, Names, keys_of
from megablock.model.units import exact
from megablock.solver import (
    Best,
    Effort,
    Result,
    Side,
    as_number,
    assess,
    check_locks,
)

Setting = Literal["priority", "yard-length", "compression-cost"]

MAX_POINTS = 2_000


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The best plan found at that value. Where there is none, `message` says why.

    `effect` is its objective less that of `control`, the best found with nothing changed.

    A sweep of priorities also gives `caused`, which compares the planner's plan with one that has
    only what this value causes. For a single block, `break_even` is where it changes sides.
    """

    value: Decimal
    result: Result | None
    message: str = ""
    effect: float | None = None
    control: Result | None = None
    caused: Comparison | None = None
    break_even: float | None = None


def sweep(
    baseline: Result,
    setting: Setting,
    values: Iterable[Number],
    *,
    blocks: Names = (),
    bay: str = "",
    locked: Names = (),
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    stop: Stop = None,
    effort: float = 1,
) -> list[SweepPoint]:
    """One point for each value, in rising order; after a stop, those that were finished.

    `blocks` are those whose priority is varied, and `bay` the one whose length is.
    """
    blocks, locked = (keys_of(each, baseline.problem.blocks) for each in (blocks, locked))
    points = sorted({exact(value) for value in values})
    if setting not in get_args(Setting):
        raise InputError(
            _("A sweep varies one of: {options}.", options=", ".join(get_args(Setting)))
        )
    if not 1 <= len(points) <= MAX_POINTS:
        raise InputError(_("A sweep has 1 to {limit:,} points.", limit=MAX_POINTS))
    if setting == "priority" and not (blocks and set(blocks) <= set(baseline.plan.by_key)):
        raise InputError(_("Choose the blocks of the list whose priority is to vary."))
    if setting == "yard-length" and baseline.problem.yard.bay(bay) is None:
        raise InputError(_("Choose the bay whose length is to vary (--of-bay NAME)."))
    sides: dict[Decimal | None, Side] = {None: Side(baseline.problem, baseline.plan, locked)}
    refusals: dict[Decimal, str] = {}
    for value in points:
        try:
            problem = question_at(setting, value, blocks, bay).applied_to(baseline.problem)
            check_locks(problem, baseline.plan, locked)
            sides[value] = Side(problem, baseline.plan, locked)
        except (InputError, ConflictError) as error:
            refusals[value] = str(error)
    with searching(effort, stop, workers) as how:
        if how.stop():
            return []
        report = on_progress and partial(_count, on_progress, len(points))
        if setting == "priority" and (key := _only_free_block(baseline, blocks, locked)):
            with searching(effort, how.stop, workers, report) as own:
                found, caused, break_even = _for_one_block(Study(baseline, locked, own), key, sides)
        else:
            # Priorities take a second round, in which each point gets its caused plan.
            rounds = 2 if setting == "priority" else 1
            with executor(workers, scheduler) as pool:
                tasks = [pool.submit(_search, value, side, how) for value, side in sides.items()]
                searched = dict(gather(tasks, how.stop, _in_round(report, 0, rounds)))
            refusals |= {
                v: text for v, text in searched.items() if isinstance(text, str) and v is not None
            }
            middle = _own_value(baseline, setting, blocks, bay)
            bests = {v: best for v, best in searched.items() if isinstance(best, Best)}
            found, caused, break_even = _shared(sides, bests, middle), {}, None
            if setting == "priority":
                solved = {value: sides[value] for value in found if value is not None}
                caused = _step_by_step(sides[None], solved, middle, how, _in_round(report, 1, 2))
    answers = {
        value: answered(baseline, assess(sides[value].problem, plan, "auto"))
        for value, plan in caused.items()
    }
    results = {value: _result(baseline, sides[value], best) for value, best in found.items()}
    if on_progress is not None and len(found) + len(refusals) > len(points):
        on_progress(len(points), len(points))
    control = results.get(None)
    return [
        SweepPoint(
            value=value,
            result=(result := results.get(value)),
            message=refusals.get(value, ""),
            effect=_effect(control, result),
            control=control,
            caused=answers.get(value),
            break_even=break_even,
        )
        for value in points
        if value in results or value in refusals
    ]


def values_from(text: str) -> list[Decimal]:
    """`1,2,5`, or `FROM:TO:STEP` with both ends included."""
    if ":" not in text:
        return [exact(part) for part in text.split(",")]
    if text.count(":") != 2:
        raise InputError(_("Give the values as 1,2,5 or as FROM:TO:STEP."))
    return steps(*map(exact, text.split(":")))


def steps(first: Decimal, last: Decimal, step: Decimal) -> list[Decimal]:
    if step <= 0 or not 0 <= last - first < step * MAX_POINTS:
        raise InputError(_("A sweep has 1 to {limit:,} points.", limit=MAX_POINTS))
    return [first + step * number for number in range(int((last - first) / step) + 1)]


def question_at(setting: Setting, value: Decimal, blocks: Iterable[Name], bay: str) -> Question:
    if setting == "priority":
        return Question(priorities=dict.fromkeys(blocks, value))
    return (
        Question(lengths={bay: value})
        if setting == "yard-length"
        else Question(compression_cost=value)
    )


def _only_free_block(
    baseline: Result, blocks: frozenset[Key], locked: frozenset[Key]
) -> Key | None:
    """Gives the key of the block, if there is just one and it could be on either side."""
    [key, *others] = blocks
    block = baseline.plan.by_key[key].block
    is_tied = key in locked or block.standing or block.started_on is not None
    return None if others or is_tied else key


class _Found(NamedTuple):
    bests: dict[Decimal | None, Best]
    caused: dict[Decimal, Plan]
    break_even: float | None


def _for_one_block(study: Study, key: Key, sides: dict[Decimal | None, Side]) -> _Found:
    """Answers every point from two plans, the best with the block and the best without it."""
    both = study.in_or_out(key)
    problems = {value: side.problem for value, side in sides.items()}
    caused = {v: both.offer(own).carried_to(own) for v, own in problems.items() if v is not None}
    if study.effort.stop():
        return _Found({}, {}, None)
    bests = {v: both.best_for(e)._replace(proof=both.bound_for(e)) for v, e in problems.items()}
    has_none = both.break_even is None or both.block.rule
    return _Found(bests, caused, None if has_none else as_number(both.break_even or Decimal(0)))


def _step_by_step(
    own: Side, sides: dict[Decimal, Side], middle: Decimal, how: Effort, on_progress: OnProgress
) -> dict[Decimal, Plan]:
    """Works outward from the value in the `middle`, and makes each plan from its neighbour's.

    Two neighbouring plans thus differ by what the step between them causes, and never by luck.
    """
    plans: dict[Decimal, Plan] = {}
    upward = sorted(value for value in sides if value >= middle)
    for values in (upward, sorted(sides.keys() - {*upward}, reverse=True)):
        old, plan = own.problem, own.plan
        for value in values:
            new, anchors = sides[value].problem, loosely_anchored(old, plan, own.locked)
            if own.is_short:
                plan = caused_plan(old, new, anchors, reach(old, new), how).plan
            else:
                plan = narrow_plan(old, new, anchors, reach(old, new), how)
            if how.stop():
                return plans
            old, plans[value] = new, (plan := plan.carried_to(new))
            if on_progress is not None:
                on_progress(len(plans), len(sides))
    return plans


def _in_round(on_progress: OnProgress, number: int, rounds: int) -> OnProgress:
    return on_progress and (lambda done, count: on_progress(number * count + done, rounds * count))


def _search(value: Decimal | None, side: Side, how: Effort) -> tuple[Decimal | None, Best | str]:
    try:
        return value, replace(side).best(None, how)  # a copy, so as not to keep its arrays
    except (InputError, ConflictError) as error:
        return value, str(error)


def _count(on_progress: Callable[[int, int], object], points: int, done: int, tasks: int) -> None:
    on_progress(done * points // tasks, points)


def _own_value(baseline: Result, setting: Setting, blocks: Collection[Key], bay: str) -> Decimal:
    """Where the planner's own problem lies among the points, or near enough."""
    if setting == "priority":
        return median(baseline.problem.aim.worth(baseline.plan.by_key[key].block) for key in blocks)
    ground = baseline.problem.yard.bay(bay)
    return (
        ground.length
        if ground and setting == "yard-length"
        else baseline.problem.aim.usual_day_cost or Decimal(0)
    )


def _shared(
    sides: dict[Decimal | None, Side], found: dict[Decimal | None, Best], own: Decimal
) -> dict[Decimal | None, Best]:
    """A point takes its neighbour's plan where that is better, so the curve is monotone."""
    order = sorted(found, key=lambda value: own if value is None else value)
    return dict(
        zip(order, shared([sides[v] for v in order], map(found.__getitem__, order)), strict=True)
    )


def _result(baseline: Result, side: Side, best: Best) -> Result:
    problem = side.problem
    plan, as_it_is = best.plan.carried_to(problem), baseline.plan.carried_to(problem)
    if problem.aim.rank(as_it_is) >= problem.aim.rank(plan) and not check(problem, as_it_is):
        plan = as_it_is
    return assess(problem, plan, "auto", None if side.locked else best.proof)


def _effect(control: Result | None, result: Result | None) -> float | None:
    if control is None or result is None:
        return None
    return as_number(
        result.problem.aim.rank(result.plan).score - control.problem.aim.rank(control.plan).score
    )
