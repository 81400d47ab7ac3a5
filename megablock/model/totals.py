"""The one place where a plan's counts and sums are worked out, for all of it or for a part."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from megablock.model.aim import Aim, Spending
from megablock.model.placement import Placement


@dataclass(frozen=True)
class Totals:
    """Nothing is rounded, so the totals of a plan's parts add up to those of the plan."""

    built: int
    outsourced: int
    compression_days: int
    outsourced_metre_days: Decimal
    outsourced_tonnes: Decimal | None  # None if no block of the list has a weight
    unweighed: int  # the outsourced blocks that those tonnes leave out
    spending: Spending | None  # None unless the plan is made in money

    @classmethod
    def of(cls, aim: Aim, placements: Iterable[Placement]) -> "Totals":
        own = list(placements)
        out = [each.block for each in own if not each.in_house]
        tonnes = sum((block.weight for block in out if block.weight), Decimal(0))
        return cls(
            built=len(own) - len(out),
            outsourced=len(out),
            compression_days=sum(each.compression for each in own),
            outsourced_metre_days=sum((block.metre_days() for block in out), Decimal(0)),
            outsourced_tonnes=tonnes if aim.has_weights else None,
            unweighed=sum(block.weight is None for block in out),
            spending=aim.spending(own),
        )
