"""The crane's lift-offs a day and the crews' work a week. They are shown, and never enforced."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from megablock.model import Block, Plan, Problem, ordinal
from megablock.model.revision import Limits
from megablock.model.units import exact

Measure = Literal["lifts", "tonnes", "work"]


class Excess(NamedTuple):
    measure: Measure
    day: int
    amount: float
    limit: Decimal
    blocks: list[Block]


@dataclass(frozen=True)
class Workload:
    """Amounts go by ordinal, and work by the first day of each week.

    Work is in man-hours if the list has any, and else in tonnes. `unknown` blocks lack that figure.
    """

    amounts: dict[Measure, dict[int, float]]
    lifted: dict[int, list[Block]]
    in_man_hours: bool
    unknown: int

    def excesses(self, limits: Limits) -> Iterator[Excess]:
        for measure, amounts in self.amounts.items():
            limit = getattr(limits, measure)
            for day, amount in sorted(amounts.items()):
                if limit is not None and exact(amount) > exact(limit):
                    blocks = [] if measure == "work" else self.lifted[day]
                    yield Excess(measure, day, amount, limit, blocks)


def workload(problem: Problem, plan: Plan) -> Workload:
    """Counts the crane's lift-offs by day, and spreads each block's work over its working days.

    A block is lifted off on its finish, unless it is driven out. Set-downs are not counted.
    """
    in_man_hours = any(block.man_hours for block in problem.blocks)
    lifted, work, unknown = defaultdict(list), defaultdict[int, float](float), 0
    for each in plan.in_house:
        block, finish = each.block, ordinal(each.block.finish)
        if not block.is_driven_out:
            lifted[finish].append(block)
        if (amount := block.man_hours if in_man_hours else block.weight) is None:
            unknown += 1
            continue
        days = range(ordinal(block.earliest_start if each.start is None else each.start), finish)
        working = [
            day for day in days if problem.yard.calendar.is_working(problem.day(day))
        ] or days
        # The ordinal 1 is a Monday.
        for week, count in Counter(day - (day - problem.dated) % 7 for day in working).items():
            work[week] += float(amount) * count / len(working)
    tonnes = {day: float(sum(b.weight or 0 for b in blocks)) for day, blocks in lifted.items()}
    amounts: dict[Measure, dict[int, float]] = {
        "lifts": {day: len(blocks) for day, blocks in lifted.items()},
        "tonnes": {day: weight for day, weight in tonnes.items() if weight},
        "work": {week: round(amount, 1) for week, amount in work.items()},
    }
    return Workload(amounts, dict(lifted), in_man_hours, unknown)
