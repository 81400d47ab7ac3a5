"""Runs a what-if for each value of one setting, on local cores or on a Dask cluster."""

from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, get_args

from megablock.analysis.nearby import Stop, carried_over
from megablock.analysis.what_if.answers import what_if, with_blocks
from megablock.analysis.what_if.tasks import Halt, gather
from megablock.model import ConflictError, InputError, Key, Number, Problem, _, check, rank
from megablock.model.naming import Names, keys_of
from megablock.model.units import exact
from megablock.solver.assessing import assess
from megablock.solver.compiling import prepare
from megablock.solver.result import Result
from megablock.solver.solving import announce_compiling, worker_count

Setting = Literal["priority", "yard-length", "compression-cost"]

MAX_POINTS = 2_000


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """Where a value leaves no plan, `result` is None and `message` says why."""

    value: Decimal
    result: Result | None
    message: str = ""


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
        raise InputError(_("Choose the bay whose length is to vary."))
    halt = Halt(stop)
    question = baseline, setting, blocks, bay, locked
    with _executor(workers, scheduler) as pool:
        tasks = [pool.submit(_solve_point, *question, value, halt) for value in points]
        found = gather(tasks, halt, on_progress)
    return _shared(_shared(found, baseline)[::-1], baseline)[::-1]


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


def varied(
    problem: Problem, setting: Setting, value: Decimal, blocks: Collection[Key] = (), bay: str = ""
) -> Problem:
    if setting == "priority":
        return with_blocks(problem, blocks, priority=value)
    if setting == "compression-cost":
        return replace(problem, compression_cost=value, least_outsourcing_first=False)
    yard, chosen = problem.yard, problem.yard.bay(bay)
    bays = tuple(replace(each, length=value) if each is chosen else each for each in yard.bays)
    return replace(problem, yard=replace(yard, bays=bays))


def _solve_point(
    baseline: Result,
    setting: Setting,
    blocks: Collection[Key],
    bay: str,
    locked: Collection[Key],
    value: Decimal,
    stop: Halt,
) -> SweepPoint:
    try:
        problem = varied(baseline.problem, setting, value, blocks, bay)
        after = what_if(baseline, problem, locked=locked, workers=1, stop=stop).after
    except (InputError, ConflictError) as error:
        return SweepPoint(value=value, result=None, message=str(error))
    return SweepPoint(value=value, result=after)


def _shared(points: list[SweepPoint], baseline: Result) -> list[SweepPoint]:
    """A point takes its neighbour's plan where that is better, so luck dents no curve."""
    shared: list[SweepPoint] = []
    for point in points:
        own, neighbour = point.result, shared[-1].result if shared else None
        if own and neighbour and own.problem != baseline.problem:
            plan = carried_over(own.problem, neighbour.plan)
            if rank(own.problem, plan) > rank(own.problem, own.plan) and not check(
                own.problem, plan
            ):
                point = replace(point, result=assess(own.problem, plan, own.method, own))
        shared.append(point)
    return shared


@contextmanager
def _executor(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        prepare(announce_compiling)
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
