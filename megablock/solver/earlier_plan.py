"""What ties a new plan to an earlier one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from megablock.model import ConflictError, Fault, Key, Plan, Problem, _, check


@dataclass(frozen=True)
class Anchors:
    """`locked` blocks keep their whole placement in `plan`.

    With a `change_cost`, moving, delaying, adding or dropping any other block of `plan` costs that
    much; at 0 it only breaks ties. With None, other blocks are free. Sending out a block that is
    `past_notice` costs the short notice too.
    """

    plan: Plan
    locked: frozenset[Key] = frozenset()
    change_cost: Decimal | None = None
    past_notice: frozenset[Key] = frozenset()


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
