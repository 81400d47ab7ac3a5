"""What a plan is worth: every term of the score, the order of plans, and their cost in money."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from statistics import median, median_low
from typing import NamedTuple

from megablock.model.amounts import Points
from megablock.model.block import Block, Key
from megablock.model.costs import Costs, needs_cost
from megablock.model.faults import Fault, InputError
from megablock.model.language import _
from megablock.model.place import Place
from megablock.model.placement import Placement
from megablock.model.risk import Risk, risk_of
from megablock.model.spread import Spread
from megablock.model.units import Day, Number, exact, ordinal, rounded, score_fault, shifted
from megablock.model.yard import Yard

Placements = Iterable[Placement]


class Rank(NamedTuple):
    """Greater is better. Ties are broken only where outsourcing comes first."""

    score: Decimal
    built: int = 0
    days_saved: int = 0

    def less(self, other: "Rank") -> "Rank":
        return Rank(self[0] - other[0], self[1] - other[1], self[2] - other[2])


class Spending(NamedTuple):
    outsourcing: Decimal
    compression: Decimal

    @property
    def total(self) -> Decimal:
        return self.outsourcing + self.compression


@dataclass(frozen=True)
class Aim:
    """A problem's `aim`. Its fields are the problem's own."""

    blocks: tuple[Block, ...]
    yard: Yard
    compression_cost: Decimal
    least_outsourcing_first: bool
    as_of: Day | None
    notice_days: int
    short_notice_cost: Decimal | None
    lateness: Spread
    costs: Costs

    @cached_property
    def unit(self) -> Points:
        return self.costs.unit_for(self.blocks, rough=bool(self.lateness))

    def worth(self, block: Block) -> Decimal:
        """Of building it in-house: its priority, or else what outsourcing it would cost."""
        if self.unit.currency:
            return self.costs.of_outsourcing(block) or Decimal(0)
        return block.priority

    def worth_line(self, block: Block) -> str:
        return _(self.unit.worth_is, value=self.unit.amount(self.worth(block)))

    def valued(self, block: Block, worth: Number) -> Block:
        """The block with that worth."""
        if self.unit.currency:
            return replace(block, outsourcing_cost=exact(worth))
        return replace(block, priority=exact(worth))

    def day_cost(self, block: Block) -> Decimal:
        own = self.costs.of_a_day(block) if self.costs.used else None
        return self.compression_cost if own is None else own

    @property
    def usual_day_cost(self) -> Decimal | None:
        """Of the blocks with no cost of a day of their own, if there are any."""
        costs = [self.day_cost(b) for b in self.blocks if b.day_cost is None or not self.costs.used]
        return median_low(costs) if costs else None

    def score_of(self, block: Block, start: Day) -> Decimal:
        if self.least_outsourcing_first:
            return self.worth(block)
        days = self.yard.calendar.working_days(block.earliest_start, start)
        return self.worth(block) - (self.day_cost(block) * days if days else 0)

    @cached_property
    def typical_worth(self) -> Decimal:
        return median([*filter(None, map(self.worth, self.blocks))] or [Decimal(1)])

    def decide_by(self, block: Block) -> Day | None:
        """The last day on which it can be sent out with due notice, if any is needed."""
        return shifted(block.earliest_start, -self.notice_days) if self.notice_days else None

    @property
    def usual_change_cost(self) -> Decimal:
        """A tenth of a typical worth; in days of compression where outsourcing comes first."""
        return Decimal(3) if self.least_outsourcing_first else rounded(self.typical_worth / 10)

    def change_cost(self, given: Number | None) -> Decimal:
        cost = self.usual_change_cost if given is None else exact(given)
        if fault := score_fault(cost, _("cost of a change")):
            raise InputError(fault)
        return cost

    @property
    def stranding_cost(self) -> Decimal:
        """On top of its worth, for a block that goes out at short notice or with none."""
        if self.short_notice_cost is not None:
            return self.short_notice_cost
        return rounded(self.typical_worth) if self.notice_days else Decimal(0)

    def past_notice(self, earlier: Placements) -> frozenset[Key]:
        """The blocks that it is too late to send out, since the earlier plan had not."""
        if not self.notice_days or self.as_of is None:
            return frozenset()
        out = {each.block.key for each in earlier if not each.in_house}
        return frozenset(
            block.key
            for block in self.blocks
            if not (block.standing or block.state == "contracted" or block.key in out)
            if ordinal(block.earliest_start) - self.notice_days < ordinal(self.as_of)
        )

    def score(self, plan: Placements) -> Decimal:
        """On paper. Lengths, days and worths are the problem's, never the plan's own."""
        return sum(
            (self.score_of(block, start) for block, _place, start in self._built(plan)), Decimal(0)
        )

    def risk(self, plan: Placements, spread: Spread) -> Risk:
        stays = [
            Placement.of(block, place._replace(bay=bay.name), start, self.yard.calendar)
            for block, place, start in self._built(plan)
            if (bay := self.yard.bay(place.bay))
        ]
        return risk_of(self, stays, self.score(plan), spread)

    def rank(self, plan: Placements, on_paper: bool = False) -> Rank:
        """By what the plan is made for: its mean score if there is lateness, else its score."""
        if on_paper or not self.lateness:
            score = self.score(plan)
        else:
            score = Decimal(str(self.risk(plan, self.lateness).expected_objective))
        if not self.least_outsourcing_first:
            return Rank(score)
        return Rank(score, sum(e.in_house for e in plan), -sum(e.compression for e in plan))

    def spending(self, plan: Placements) -> Spending | None:
        """None unless the plan is made in money."""
        if not self.unit.currency:
            return None
        out = (self.worth(each.block) for each in plan if not each.in_house)
        days = (self.day_cost(each.block) * each.compression for each in plan if each.compression)
        return Spending(sum(out, Decimal(0)), sum(days, Decimal(0)))

    def figure(self, plan: Placements, score: float) -> Decimal:
        """What a planner is shown for the plan at that score: the score, or else the cost."""
        if (spent := self.spending(plan)) is None:
            return Decimal(str(score))
        return spent.total + self.score(plan) - Decimal(str(score))

    def _built(self, plan: Placements) -> Iterator[tuple[Block, Place, Day]]:
        for each in plan:
            if each.place and each.start is not None and each.block.key in self.by_key:
                yield self.by_key[each.block.key], each.place, each.start

    @cached_property
    def has_weights(self) -> bool:
        return any(block.weight for block in self.blocks)

    @cached_property
    def by_key(self) -> dict[Key, Block]:
        return {block.key: block for block in self.blocks}

    def faults(self) -> Iterator[Fault]:
        costs, in_money = self.costs, bool(self.unit.currency)
        for block in self.blocks if costs.used and (in_money or costs.day) else ():
            out, day = costs.of_outsourcing(block), costs.of_a_day(block)
            lacking = (in_money and out is None), (costs.day is not None and day is None)
            if any(lacking) and needs_cost(block):
                text = (
                    _(
                        "{block} has no cost of outsourcing. Give it one, or set a rate for "
                        "such blocks (--outsourcing-cost)."
                    )
                    if lacking[0] and costs.outsourcing is None
                    else _(
                        "{block} has no weight, which a rate for each tonne needs (--column "
                        "weight=HEADER)."
                    )
                )
                yield Fault(text.format(block=block.label), blocks=(block.label,))
            elif fault := score_fault(max(out or 0, day or 0, Decimal(0)) + Decimal(0), _("cost")):
                yield Fault(f"{block.label}: {fault}", blocks=(block.label,))
