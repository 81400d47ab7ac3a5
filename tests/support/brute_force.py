"""The best plan of a tiny list by trying everything, on a grid of metres and days.

Written from the rules alone: it uses neither the solvers nor the checker.
"""

from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from megablock.model import ordinal, shifted

NOTHING = Decimal(0), 0, 0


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
    best = None

    def search(rank, choices):
        """Of each block that is left, the choices that are still free."""
        nonlocal best
        if not all(choices):
            return
        hope = _total(rank, *(gain for (gain, _cells), *_others in choices))
        if best is not None and hope <= best:
            return
        if not choices:
            best = rank
            return
        for gain, taken in choices[0]:
            free = [[c for c in each if taken.isdisjoint(c[1])] for each in choices[1:]]
            search(_total(rank, gain), free)

    search(NOTHING, [_choices(problem, block) for block in problem.blocks])
    return best


def in_money(problem):
    priced = any(block.outsourcing_cost is not None for block in problem.blocks)
    return problem.costs.used and (priced or problem.costs.outsourcing is not None)


def worth(problem, block):
    """What building it in-house gains: its priority, or what outsourcing it would cost."""
    if not in_money(problem):
        return block.priority
    if block.outsourcing_cost is not None:
        return block.outsourcing_cost
    if problem.costs.outsourcing is None:  # only a standing block may lack a cost
        return Decimal(0)
    return _charge(problem.costs.outsourcing, block, len(_covered(block, 0, block.earliest_start)))


def day_cost(problem, block):
    if problem.costs.used and block.day_cost is not None:
        return block.day_cost
    if problem.costs.used and problem.costs.day is not None:
        return _charge(problem.costs.day, block, block.length)
    return problem.compression_cost


def _choices(problem, block):
    """What each way to deal with the block gains, and the cells that it takes. The best first."""
    options = [] if block.rule == "outsourced" else options_of(problem, block)
    choices = [(_gain(problem, block, each.compression), each.cells) for each in options]
    if not block.standing and block.rule != "in-house":
        choices.append((NOTHING, frozenset()))
    return sorted(choices, key=itemgetter(0), reverse=True)


def _gain(problem, block, days):
    if problem.least_outsourcing_first:
        return worth(problem, block), 1, -days
    return worth(problem, block) - day_cost(problem, block) * days, 0, 0


def _charge(rate, block, metre_days):
    """In whole units from 1,000 up, and else in hundredths."""
    cost = rate.amount * {"block": 1, "tonne": block.weight, "metre-day": metre_days}[rate.per]
    return round(cost, 0 if cost >= 1000 else 2)


def _total(*ranks):
    return tuple(map(sum, zip(*ranks, strict=True)))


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
