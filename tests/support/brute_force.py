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
    position: tuple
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
        if (block.weight or 0) > (bay.crane_capacity or 1e9):
            continue
        positions = list(_positions(yard, bay, block))
        for start in starts or [first] * block.standing:
            lost = sum(ordinal(day) < ordinal(start) for day in starts)
            for position in positions:
                covered = _covered(block, position, start)
                if not any(_closed(yard, bay, *cell) for cell in covered):
                    yield Option(
                        bay.name, position, start, lost, _with_margins(yard, bay, block, covered)
                    )


def _positions(yard, bay, block):
    """Along, across and whether turned. In a row there is no across."""
    if block.standing:
        across = int(block.position_across) if bay.wide else None
        yield int(block.position), across, bay.wide and block.rotated == "yes"
        return
    may = block.rotated or ("either" if yard.allow_rotation else "no")
    turns = {"no": [False], "yes": [True], "either": [False, True]}[may if bay.wide else "no"]
    is_driven = block.leaves_by == "transporter" and any(each.roads for each in yard.bays)
    is_driven &= any(each.wide for each in yard.bays)
    for turned in turns if block.width or not bay.wide else ():
        long, wide = (block.width, block.length) if turned else (block.length, block.width or 0)
        if wide > (bay.width or 1e9):
            continue
        for x in range(int(bay.length - long) + 1):
            for y in range(int(bay.width - wide) + 1) if bay.wide else [None]:
                beside = {
                    "left": x == 0,
                    "right": x + long == bay.length,
                    "front": not y,
                    "back": y is None or y + wide == bay.width,
                }
                if not is_driven or any(map(beside.get, bay.roads)):
                    yield x, y, turned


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
    return _charge(
        problem.costs.outsourcing,
        block,
        len(_covered(block, (0, None, False), block.earliest_start)),
    )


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
    cells, (x, y, turned) = set(), position
    for day in range(ordinal(start), ordinal(block.finish)):
        length = next((s.length for s in block.stages if day < ordinal(s.until)), block.length)
        spare = int(block.length - length)
        first = {"right": 0, "both": spare // 2, "left": spare}[block.grows_toward]
        for own in range(first, first + int(length)):
            if y is None:
                cells.add((x + own, None, day))
            for side in () if y is None else range(int(block.width)):
                cells.add((x + side, y + own, day) if turned else (x + own, y + side, day))
    return cells


def _closed(yard, bay, metre, across, day):
    return any(
        closure.bay == bay.name
        and closure.left <= metre < closure.right
        and (across is None or closure.back is None or closure.front <= across < closure.back)
        and (closure.first_day is None or ordinal(closure.first_day) <= day)
        and (closure.last_day is None or day <= ordinal(closure.last_day))
        for closure in yard.closures
    )


def _with_margins(yard, bay, block, covered):
    last = ordinal(block.finish) - 1
    return frozenset(
        (bay.name, metre + beside, (across or 0) + behind, day + after)
        for metre, across, day in covered
        for beside in range(int(yard.clearance) + 1)
        for behind in range(int(yard.clearance) * bay.wide + 1)
        for after in range(1 + yard.changeover_days * (day == last))
    )
