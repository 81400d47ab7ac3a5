"""Whether locked blocks can still have the placements that they were locked in."""

from collections.abc import Collection
from dataclasses import replace

from megablock.model import ConflictError, Fault, Key, Plan, Problem, _, check


def lock_faults(problem: Problem, plan: Plan, locked: Collection[Key]) -> list[Fault]:
    """What is wrong with the locked placements, next to the standing blocks."""
    placements = []
    for block in problem.blocks:
        if block.key in locked and (given := plan.by_key.get(block.key)):
            placements.append(problem.place(block, given.position, given.start, given.bay))
        elif block.standing and (window := problem.start_window(block)):
            placements.append(problem.place(block, block.position, window[1], "".join(block.bays)))
    if not locked or not placements:
        return []
    return check(
        replace(problem, blocks=tuple(each.block for each in placements)), Plan(placements)
    )


def check_locks(problem: Problem, plan: Plan, locked: Collection[Key]) -> None:
    if faults := lock_faults(problem, plan, locked):
        lines = [_("The locks cannot all hold:"), *map(str, faults)]
        raise ConflictError("\n".join(lines), (name for fault in faults for name in fault.blocks))
