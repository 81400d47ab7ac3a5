"""Runs a what-if for each value of one setting, on local cores or on a Dask cluster."""

from collections.abc import Callable, Collection, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, get_args

from megablock.analysis.comparison import Comparison, answered
from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.engine import shared
from megablock.analysis.what_if.in_or_out import Study
from megablock.analysis.what_if.priority_sweeps import only_free_block, present_worth, step_by_step
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.tasks import OnProgress, executor, gather, searching, until
from megablock.model import ConflictError, InputError, Key, Number, Problem, _, check
from megablock.model.naming import Name, Names, keys_of
from megablock.model.units import exact
from megablock.solver import Best, Effort, Result, Side, as_number, assess, check_locks

Setting = Literal["priority", "yard-length", "compression-cost"]
Bests = dict[Decimal | None, Best]  # by value; None is for the planner's own problem

MAX_POINTS = 2_000
CAUSES_SHARE = 0.4  # of the work of a sweep of priorities


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The best plan found at that value. Where there is none, `message` says why.

    `effect` is its objective less that of `control`, the best found with nothing changed.

    A sweep of priorities also gives `caused`, which compares the planner's plan with one that has
    only what this value causes. For a single block, `break_even` is where it changes sides,
    if that can be told.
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
    asked = _Sweep.of(baseline, setting, values, blocks, bay, locked, stop)
    with searching(effort, stop, workers) as how:
        if how.stop():
            return []
        count = len(asked.values)
        if setting == "priority" and only_free_block(baseline, asked.blocks, asked.locked):
            report = _reporter(on_progress, count, 0, 1)
            points, found = _caused(asked, effort, how.stop, workers, report)
        else:
            share, points = 1 - CAUSES_SHARE if setting == "priority" else 1, {}
            with executor(workers, scheduler) as pool:
                found = _searched(asked, pool, how, _reporter(on_progress, count, 0, share))
            if setting == "priority":
                report = _reporter(on_progress, count, share, 1)
                points = _caused(asked, effort, how.stop, workers, report)[0]
        results = _results(asked, found, how.stop)
    if on_progress is not None and len(found) + len(asked.refusals) > count:
        on_progress(count, count)
    control = results.get(None)
    return [
        replace(
            points.get(value) or SweepPoint(value=value, result=None),
            result=(result := results.get(value)),
            message=asked.refusals.get(value, ""),
            effect=_effect(control, result),
            control=control,
        )
        for value in asked.values
        if value in results or value in asked.refusals
    ]


def caused_sweep(
    baseline: Result,
    values: Iterable[Number],
    *,
    blocks: Names,
    locked: Names = (),
    on_progress: OnProgress = None,
    stop: Stop = None,
    effort: float = 1,
) -> list[SweepPoint]:
    """Sweeps priorities as `sweep` does, but each `result` is the caused plan, which is quicker.

    Only the points of a single block have an `effect` and a `control`.
    """
    asked = _Sweep.of(baseline, "priority", values, blocks, "", locked, stop)
    points, bests = _caused(asked, effort, stop, None, on_progress)
    results = _results(asked, bests, stop or bool)
    control = results.get(None)
    for value, point in points.items():
        points[value] = replace(point, control=control, effect=_effect(control, results.get(value)))
    points |= {v: SweepPoint(value=v, result=None, message=m) for v, m in asked.refusals.items()}
    return [points[value] for value in sorted(points)]


@dataclass(frozen=True)
class _Sweep:
    """Each of the `values` has its side or its refusal, unless a stop came first.

    The side at None has nothing changed.
    """

    baseline: Result
    values: list[Decimal]
    blocks: frozenset[Key]
    locked: frozenset[Key]
    today: Decimal  # where the planner's own problem lies among the values, or near enough
    sides: dict[Decimal | None, Side]
    refusals: dict[Decimal, str]

    @classmethod
    def of(
        cls,
        baseline: Result,
        setting: Setting,
        values: Iterable[Number],
        blocks: Names,
        bay: str,
        locked: Names,
        stop: Stop,
    ) -> "_Sweep":
        keys, held = (keys_of(each, baseline.problem.blocks) for each in (blocks, locked))
        points = sorted({exact(value) for value in values})
        if setting not in get_args(Setting):
            raise InputError(
                _("A sweep varies one of: {options}.", options=", ".join(get_args(Setting)))
            )
        if not 1 <= len(points) <= MAX_POINTS:
            raise InputError(_("A sweep has 1 to {limit:,} points.", limit=MAX_POINTS))
        if setting == "priority" and not (keys and keys <= baseline.plan.by_key.keys()):
            raise InputError(_("Choose the blocks of the list whose priority is to vary."))
        if setting == "yard-length" and baseline.problem.yard.bay(bay) is None:
            raise InputError(_("Choose the bay whose length is to vary (--of-bay NAME)."))
        sides: dict[Decimal | None, Side] = {None: Side(baseline.problem, baseline.plan, held)}
        refusals: dict[Decimal, str] = {}
        for value in until(stop or bool, points):
            try:
                problem = question_at(setting, value, keys, bay).applied_to(baseline.problem)
                check_locks(problem, baseline.plan, held)
                sides[value] = Side(problem, baseline.plan, held)
            except (InputError, ConflictError) as error:
                refusals[value] = str(error)
        today = _own_value(baseline.problem, setting, keys, bay)
        return cls(baseline, points, keys, held, today, sides, refusals)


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


def _caused(
    asked: _Sweep, effort: float, stop: Stop, workers: int | None, on_progress: OnProgress
) -> tuple[dict[Decimal, SweepPoint], Bests]:
    """Gives each value's point with its caused plan, and for one block the best plans too.

    Those come of the same two searches, for the best plan with the block and the best without it.
    """
    bests: Bests = {}
    break_even = None
    problems = {value: side.problem for value, side in asked.sides.items() if value is not None}
    with searching(effort, stop, workers, on_progress) as how:
        if (key := only_free_block(asked.baseline, asked.blocks, asked.locked)) is None:
            plans = step_by_step(asked.sides[None], problems, asked.today, how)
        else:
            both = Study(asked.baseline, asked.locked, how).in_or_out(key)
            plans = {
                v: both.offer(new).carried_to(new) for v, new in until(how.stop, problems.items())
            }
            if how.stop():
                return {}, {}
            bests = {
                value: both.best_for(side.problem)._replace(proof=both.bound_for(side.problem))
                for value, side in asked.sides.items()
            }
            # If it would gain by crossing as things are, the break-even is not where it crosses.
            if both.break_even is not None and not (both.gain or both.block.rule):
                break_even = as_number(both.break_even)
        afters = {v: assess(problems[v], plan, "auto", None, how.stop) for v, plan in plans.items()}
    return {
        value: SweepPoint(
            value=value, result=after, caused=answered(asked.baseline, after), break_even=break_even
        )
        for value, after in afters.items()
    }, bests


def _searched(asked: _Sweep, pool: Executor, how: Effort, on_progress: OnProgress) -> Bests:
    """Searches every side for its best plan, and adds to the refusals where there is none."""
    tasks = [pool.submit(_search, value, side, how) for value, side in asked.sides.items()]
    bests: Bests = {}
    for value, found in gather(tasks, how.stop, on_progress):
        if isinstance(found, Best):
            bests[value] = found
        elif value is not None:
            asked.refusals[value] = found
    return _shared(asked.sides, bests, asked.today)


def _search(value: Decimal | None, side: Side, how: Effort) -> tuple[Decimal | None, Best | str]:
    try:
        return value, replace(side).best(None, how)  # a copy, so as not to keep its arrays
    except (InputError, ConflictError) as error:
        return value, str(error)


def _reporter(on_progress: OnProgress, points: int, first: float, last: float) -> OnProgress:
    """Reports a part of the work, from the share `first` to `last`, as a count of the points."""

    def report(done: int, steps: int) -> None:
        if on_progress is not None:
            on_progress(int(first * points + (last - first) * points * done / steps), points)

    return on_progress and report


def _own_value(problem: Problem, setting: Setting, blocks: Collection[Key], bay: str) -> Decimal:
    if setting == "priority":
        return present_worth(problem, blocks)
    if setting == "yard-length" and (ground := problem.yard.bay(bay)):
        return ground.length
    return problem.aim.usual_day_cost or Decimal(0)


def _shared(sides: dict[Decimal | None, Side], found: Bests, own: Decimal) -> Bests:
    """A point takes its neighbour's plan where that is better, so the curve is monotone."""
    order = sorted(found, key=lambda value: own if value is None else value)
    return dict(
        zip(order, shared([sides[v] for v in order], map(found.__getitem__, order)), strict=True)
    )


def _results(asked: _Sweep, bests: Bests, stop: Callable[[], bool]) -> dict[Decimal | None, Result]:
    return {v: _result(asked.baseline, asked.sides[v], best, stop) for v, best in bests.items()}


def _result(baseline: Result, side: Side, best: Best, stop: Callable[[], bool]) -> Result:
    problem = side.problem
    plan, as_it_is = best.plan.carried_to(problem), baseline.plan.carried_to(problem)
    if problem.aim.rank(as_it_is) >= problem.aim.rank(plan) and not check(problem, as_it_is):
        plan = as_it_is
    return assess(problem, plan, "auto", None if side.locked else best.proof, stop)


def _effect(control: Result | None, result: Result | None) -> float | None:
    if control is None or result is None:
        return None
    return as_number(
        result.problem.aim.rank(result.plan).score - control.problem.aim.rank(control.plan).score
    )
