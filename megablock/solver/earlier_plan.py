"""What ties a new plan to an earlier one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from megablock.model import ConflictError, Fault, InputError, Key, Plan, Problem, _, check, ordinal
from megablock.model.checker import stands_alone


@dataclass(frozen=True)
class Anchors:
    """`locked` blocks keep their whole placement in `plan`.

    With a `change_cost`, moving, delaying, adding or dropping any other block of `plan` costs that
    much; at 0 it only breaks ties. With None, other blocks are free. Sending out a block that is
    `past_notice` costs the short notice too.

    `capped` blocks may move, but they neither come in nor start earlier than in `plan`.
    """

    plan: Plan
    locked: frozenset[Key] = frozenset()
    change_cost: Decimal | None = None
    past_notice: frozenset[Key] = frozenset()
    capped: frozenset[Key] = frozenset()


def _lock_faults(problem: Problem, plan: Plan, locked: Collection[Key]) -> list[Fault]:
    """What is wrong with the locked placements, next to the standing blocks."""
    fixed = {each.block.key: each for each in problem.positioned()}
    for block in problem.blocks:
        given = plan.by_key.get(block.key)
        if block.key in locked and given and not problem.is_pinned(block):
            fixed[block.key] = problem.placed(block, given.place, given.start)
    if not locked or not fixed:
        return []
    part = replace(problem, blocks=tuple(b for b in problem.blocks if b.key in fixed))
    return check(part, Plan(fixed[block.key] for block in part.blocks))


def check_locks(problem: Problem, plan: Plan, locked: Collection[Key]) -> None:
    if faults := _lock_faults(problem, plan, locked):
        lines = [_("The locks cannot all hold:"), *map(str, faults)]
        raise ConflictError("\n".join(lines), (name for fault in faults for name in fault.blocks))


def with_starts_kept(problem: Problem, plan: Plan, anchors: Anchors) -> Plan:
    """The solver starts all blocks as early as it can, but bringing one forward is a change too."""
    kept = []
    for old, new in zip(anchors.plan.carried_to(problem), plan, strict=True):
        days = old.compression - new.compression
        if new.in_house and old.place == new.place and days > 0:
            day_cost = 1 if problem.least_outsourcing_first else problem.aim.day_cost(new.block)
            if days * day_cost <= (anchors.change_cost or 0) and stands_alone(problem, old):
                kept.append(old)
    return plan.with_placements(kept)


def frozen_blocks(problem: Problem, previous: Plan, days: int) -> set[Key]:
    """Those due to start within so many days. For an outsourced block, the new list says when."""
    if days < 0:
        raise InputError(_("The frozen period must be 0 days or more."))
    today = ordinal(problem.as_of or 0)
    frozen = set()
    for block in problem.blocks if days and problem.as_of is not None else ():
        if (old := previous.by_key.get(block.key)) is not None:
            begins = ordinal(block.earliest_start if old.start is None else old.start)
            if begins < today + days and (old.start is None or begins >= today):
                frozen.add(block.key)
    return frozen
