"""The best plan of a tiny list by trying everything, on a grid of metres and days.

Written from the rules alone: it uses neither the solvers nor the checker.
"""

from decimal import Decimal
from typing import NamedTuple

from megablock.model import ordinal, shifted


class Option(NamedTuple):
    bay: str
    position: int
    start: object
    compression: int
    cells: frozenset


def options_of(problem, block):
    yard, first = problem.yard, block.earliest_start
    window = [shifted(first, n) for n in range(ordinal(block.latest_start) - ordinal(first) + 1)]
    starts = [day for day in window if yard.calendar.is_working(day)]
    for bay in yard.bays:
        if block.bays and bay.name not in block.bays:
            continue
        if (block.width or 0) > (bay.width or 1e9) or (block.weight or 0) > (
            bay.crane_capacity or 1e9
        ):
            continue
        positions = (
            [int(block.position)] if block.standing else range(int(bay.length - block.length) + 1)
        )
        for start in starts or [first] * block.standing:
            lost = sum(ordinal(day) < ordinal(start) for day in starts)
            for position in positions:
                covered = _covered(block, position, start)
                if not any(_closed(yard, bay, *cell) for cell in covered):
                    yield Option(
                        bay.name, position, start, lost, _with_margins(yard, bay, block, covered)
                    )


def best_rank(problem):
    """(objective, blocks, -compression days); the last two are 0 unless outsourcing comes first.

    None if the rules cannot all hold.
    """
    choices = [
        [] if block.rule == "outsourced" else list(options_of(problem, block))
        for block in problem.blocks
    ]
    best = None

    def gain(block, option):
        if problem.least_outsourcing_first:
            return block.priority, 1, -option.compression
        cost = problem.compression_cost if block.day_cost is None else block.day_cost
        return block.priority - cost * option.compression, 0, 0

    def search(number, taken, rank):
        nonlocal best
        if (
            best is not None
            and rank[0] + sum(b.priority for b in problem.blocks[number:]) < best[0]
        ):
            return
        if number == len(choices):
            best = rank if best is None else max(best, rank)
            return
        block = problem.blocks[number]
        for option in choices[number]:
            if taken.isdisjoint(option.cells):
                total = tuple(map(sum, zip(rank, gain(block, option), strict=True)))
                search(number + 1, taken | option.cells, total)
        if not block.standing and block.rule != "in-house":
            search(number + 1, taken, rank)

    search(0, frozenset(), (Decimal(0), 0, 0))
    return best


def _covered(block, position, start):
    cells = set()
    for day in range(ordinal(start), ordinal(block.finish)):
        length = next((s.length for s in block.stages if day < ordinal(s.until)), block.length)
        spare = int(block.length - length)
        left = position + {"right": 0, "both": spare // 2, "left": spare}[block.grows_toward]
        cells |= {(metre, day) for metre in range(left, left + int(length))}
    return cells


def _closed(yard, bay, metre, day):
    return any(
        closure.bay == bay.name
        and closure.left <= metre < closure.right
        and (closure.first_day is None or ordinal(closure.first_day) <= day)
        and (closure.last_day is None or day <= ordinal(closure.last_day))
        for closure in yard.closures
    )


def _with_margins(yard, bay, block, covered):
    last = ordinal(block.finish) - 1
    return frozenset(
        (bay.name, metre + beside, day + after)
        for metre, day in covered
        for beside in range(int(yard.clearance) + 1)
        for after in range(1 + yard.changeover_days * (day == last))
    )
