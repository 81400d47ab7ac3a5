"""What ties a new plan to an earlier one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from megablock.model import ConflictError, Fault, Key, Plan, Problem, _, check


@dataclass(frozen=True)
class Anchors:
    """`locked` blocks keep their whole placement in `plan`.

    With a `change_cost`, moving, delaying, adding or dropping any other block of `plan` costs that
    much; at 0 it only breaks ties. With None, other blocks are free. The priorities of the blocks
    `past_notice` hold the cost of short notice already.
    """

    plan: Plan
    locked: frozenset[Key] = frozenset()
    change_cost: Decimal | None = None
    past_notice: frozenset[Key] = frozenset()


def _lock_faults(problem: Problem, plan: Plan, locked: Collection[Key]) -> list[Fault]:
    """What is wrong with the locked placements, next to the standing blocks."""
    placements = []
    for block in problem.blocks:
        if (
            block.key in locked
            and not problem.has_begun(block)
            and (given := plan.by_key.get(block.key))
        ):
            placements.append(problem.place(block, given.position, given.start, given.bay))
        elif block.standing and (window := problem.start_window(block)):
            placements.append(problem.place(block, block.position, window[1], "".join(block.bays)))
    if not locked or not placements:
        return []
    return check(
        replace(problem, blocks=tuple(each.block for each in placements)), Plan(placements)
    )


def check_locks(problem: Problem, plan: Plan, locked: Collection[Key]) -> None:
    if faults := _lock_faults(problem, plan, locked):
        lines = [_("The locks cannot all hold:"), *map(str, faults)]
        raise ConflictError("\n".join(lines), (name for fault in faults for name in fault.blocks))
