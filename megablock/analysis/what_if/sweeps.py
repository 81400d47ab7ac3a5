"""Runs a what-if for each value of one setting, on local cores or on a Dask cluster."""

from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from statistics import median
from typing import Literal, get_args

from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.engine import shared
from megablock.analysis.what_if.in_or_out import Study
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.tasks import gather, searching
from megablock.model import ConflictError, InputError, Key, Number, _, check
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
    worker_count,
)

Setting = Literal["priority", "yard-length", "compression-cost"]

MAX_POINTS = 2_000


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The best plan found at that value. Where there is none, `message` says why.

    `effect` is its objective less that of `control`, the best found with nothing changed.
    """

    value: Decimal
    result: Result | None
    message: str = ""
    effect: float | None = None
    control: Result | None = None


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
        [key, *others] = blocks if setting == "priority" else [None]
        block = (
            baseline.plan.by_key[key].block if key and not others and key not in locked else None
        )
        if block is not None and not block.standing and block.started_on is None:
            with searching(
                effort, how.stop, workers, on_progress and partial(_count, on_progress, len(points))
            ) as own:
                both = Study(baseline, locked, own).in_or_out(block.key)
            found = {
                value: both.best_for(side.problem)._replace(proof=both.bound_for(side.problem))
                for value, side in ({} if how.stop() else sides).items()
            }
        else:
            with _executor(workers, scheduler) as pool:
                tasks = [pool.submit(_search, value, side, how) for value, side in sides.items()]
                searched = dict(
                    gather(
                        tasks, how.stop, on_progress and partial(_count, on_progress, len(points))
                    )
                )
            refusals |= {
                v: text for v, text in searched.items() if isinstance(text, str) and v is not None
            }
            found = _shared(
                sides,
                {v: best for v, best in searched.items() if isinstance(best, Best)},
                _own_value(baseline, setting, blocks, bay),
            )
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


@contextmanager
def _executor(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        with ThreadPoolExecutor(worker_count(workers or None)) as pool:
            yield pool
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            _("A cluster needs Dask. Install Megablock with its extra 'cluster'.")
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        text = _(
            "Cannot reach the scheduler at {address}: {reason}", address=scheduler, reason=error
        )
        raise InputError(text) from None
    with client:
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
