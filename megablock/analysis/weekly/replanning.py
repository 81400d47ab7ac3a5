"""Plans again from a day on, keeping the past as it was and the future as still as it pays."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from megablock.analysis.changes import Change, Comparison, differences
from megablock.analysis.nearby import Stop, carried_over, clash, rounded, typical_priority
from megablock.model import (
    Block,
    ConflictError,
    Day,
    InputError,
    Key,
    Number,
    Placement,
    Plan,
    Problem,
    _,
    check,
    objective,
    ordinal,
    plain,
)
from megablock.model.naming import Names, keys_of
from megablock.model.ruled_out import never_fits
from megablock.model.units import exact, score_fault
from megablock.solver.assessing import assess
from megablock.solver.earlier_plan import Anchors, lock_faults
from megablock.solver.ga.evolution import GAParameters
from megablock.solver.result import Method, Progress, Result, as_number
from megablock.solver.solving import solve_anchored


def replan(
    problem: Problem,
    previous: Plan,
    as_of: Day,
    *,
    frozen_days: int = 0,
    change_cost: Number | None = None,
    locked: Names = (),
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    iterations: int | None = None,
    ga: GAParameters | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: Stop = None,
) -> Comparison:
    """Plans the new list on the morning of `as_of`. `after.problem` holds the history too.

    Blocks due to start within `frozen_days`, and `locked` ones, change only if they have to.
    """
    problem.expect_day(as_of, _("day of the re-plan"))
    cost = default_change_cost(problem) if change_cost is None else exact(change_cost)
    if fault := score_fault(cost, _("cost of a change")):
        raise InputError(fault)
    if frozen_days < 0:
        raise InputError(_("The frozen period must be 0 days or more."))
    problem = with_history(problem, previous, as_of)
    locked = keys_of(locked, (*problem.blocks, *(each.block for each in previous)))
    thaw = ordinal(as_of) + frozen_days
    frozen = (each.block.key for each in previous if frozen_days and _begins(each) < thaw)
    held = _those_that_can_hold(problem, previous, {*frozen, *locked})
    result = solve_anchored(
        problem,
        Anchors(previous, held, change_cost=cost),
        method=method,
        time_limit=time_limit,
        seed=seed,
        workers=workers,
        iterations=iterations,
        ga=ga,
        on_progress=on_progress,
        stop=stop,
    )
    plan = result.plan.with_placements(_starts_not_worth_changing(result, previous, cost))
    after = assess(problem, plan, method, None if held else result)
    after = replace(after, seconds=result.seconds, stopped=result.stopped, history=result.history)
    before = Result(
        problem=problem,
        plan=previous,
        objective=as_number(objective(problem, previous)),
        bound=None,
        status="feasible",
        method=method,
    )
    changes = differences(previous, plan)
    told = tuple(replace(each, why=_why(problem, previous, plan, each)) for each in changes)
    return Comparison(before=before, after=after, changes=told)


def default_change_cost(problem: Problem) -> Decimal:
    """A tenth of a typical priority; in days of compression where outsourcing comes first."""
    return (
        Decimal(3) if problem.least_outsourcing_first else rounded(typical_priority(problem) / 10)
    )


def with_history(problem: Problem, previous: Plan, as_of: Day) -> Problem:
    """The new list, with what has finished or started pinned where the previous plan had it."""
    today, listed = ordinal(as_of), {block.key: block for block in problem.blocks}
    history: dict[Key, Block] = {}
    for each in previous:
        old, new = each.block, listed.get(each.block.key)
        problem.expect_day(old.finish, _("previous plan's finish"))
        if each.start is not None and ordinal(each.start) < today:
            over = new is None or max(ordinal(old.finish), ordinal(new.finish)) <= today
            if new and new.position not in (None, each.position):
                text = _("{block} has started at {old} m, but the new list puts it at {new} m.")
                raise ConflictError(
                    text.format(block=old.label, old=each.position, new=new.position), [old.label]
                )
            history[old.key] = replace(
                old if over or new is None else new,
                position=each.position,
                started_on=each.start,
                bays=(each.bay,) if each.bay else (),
                rule=None,
            )
        elif new is None and not each.in_house and ordinal(old.latest_start) < today:
            history[old.key] = replace(old, rule=None)
    blocks = [block for key, block in history.items() if key not in listed]
    blocks += (history.get(key, block) for key, block in listed.items())
    try:
        return replace(problem, blocks=tuple(blocks), as_of=as_of)
    except InputError as error:
        names = [blocks[fault.row - 1].label if fault.row else "" for fault in error.faults]
        lines = [_("Blocks that have started no longer fit together:")]
        lines += (
            f"{name}: {fault.message}" for name, fault in zip(names, error.faults, strict=True)
        )
        others = (name for fault in error.faults for name in fault.blocks)
        raise ConflictError(
            "\n".join(lines), dict.fromkeys(filter(None, [*names, *others]))
        ) from None


def _begins(placement: Placement) -> int:
    return ordinal(placement.block.earliest_start if placement.start is None else placement.start)


def _those_that_can_hold(problem: Problem, previous: Plan, wanted: set[Key]) -> frozenset[Key]:
    """Lets go, the latest first, of those whose old placement the new facts rule out."""
    held = {
        block.key: block for block in problem.blocks if block.key in wanted and not block.standing
    }
    while faults := lock_faults(problem, previous, held):
        by_label = {block.label: block for block in held.values()}
        for fault in faults:
            named = [by_label[name] for name in fault.blocks if name in by_label]
            if all(block.key in held for block in named):
                del held[max(named, key=lambda block: ordinal(block.finish)).key]
    return frozenset(held)


def _starts_not_worth_changing(
    result: Result, previous: Plan, cost: Decimal
) -> Iterator[Placement]:
    """The solver starts all blocks as early as it can, but bringing one forward is a change too."""
    problem = result.problem
    day_cost = 1 if problem.least_outsourcing_first else problem.compression_cost
    for old, new in zip(carried_over(problem, previous), result.plan, strict=True):
        if new.in_house and (old.bay, old.position) == (new.bay, new.position):
            days = old.compression - new.compression
            if days > 0 and days * day_cost <= cost and _stands_alone(problem, old):
                yield old


def _stands_alone(problem: Problem, placement: Placement) -> bool:
    return not check(replace(problem, blocks=(placement.block,)), Plan([placement]))


def _why(problem: Problem, previous: Plan, plan: Plan, change: Change) -> str:
    before, after, block = change.before, change.after, change.block
    if before is None or after is None:
        return never_fits(problem, block) or "" if after else ""
    if before.block.finish != block.finish:
        return _("Its finish went from {old} to {new}.", old=before.block.finish, new=block.finish)
    if before.block.length != block.length:
        lengths = {"old": plain(before.block.length), "new": plain(block.length)}
        return _("Its length went from {old} m to {new} m.", **lengths)
    as_before = carried_over(replace(problem, blocks=(block,)), previous).placements[0]
    if faults := check(replace(problem, blocks=(block,)), Plan([as_before])):
        return never_fits(problem, block) or faults[0].message
    takers = [
        each.block for each in plan.in_house if each.block != block and clash(problem, before, each)
    ]
    if takers:
        for taker in takers:
            old = previous.by_key.get(taker.key)
            if old and old.block.finish != taker.finish:
                return _("{block} now stays until {day}.", block=taker.label, day=taker.finish)
        return _("It makes room for {blocks}.", blocks=", ".join(taker.label for taker in takers))
    leavers = [
        each.block.label
        for each in previous.in_house
        if each.block.key != block.key and clash(problem, after, each)
    ]
    if leavers:
        return _("It takes ground that {blocks} left.", blocks=", ".join(leavers))
    return _("The gain is worth the change.")
