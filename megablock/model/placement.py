"""Where and when one block is built."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import Any

from megablock.model.areas import Closure
from megablock.model.block import Block
from megablock.model.place import Footprint, Patch, Place, is_rotated
from megablock.model.units import Day, Number, as_name, day_or_none, exact_or_none, ordinal
from megablock.model.workdays import Calendar
from megablock.model.yard import Bay, Yard

_EVERY_DAY = Calendar()


@dataclass(frozen=True, init=False)
class Placement:
    """One block's place in a plan. With no position and no start, the block is outsourced.

    In a wide bay it has a `position_across` too, and may be `rotated`.
    """

    block: Block
    position: Decimal | None
    start: Day | None
    bay: str
    calendar: Calendar = field(repr=False, compare=False)
    position_across: Decimal | None
    rotated: bool

    def __init__(
        self,
        block: Block,
        position: Number | None = None,
        start: Day | None = None,
        *,
        bay: str = "",
        calendar: Calendar = _EVERY_DAY,
        position_across: Number | None = None,
        rotated: bool = False,
    ) -> None:
        across = None if position is None else exact_or_none(position_across)
        vars(self).update(
            block=block,
            position=exact_or_none(position),
            start=day_or_none(start),
            bay=as_name(bay),
            calendar=calendar,
            position_across=across,
            rotated=is_rotated(rotated) and across is not None,
        )

    @property
    def in_house(self) -> bool:
        return self.position is not None

    @property
    def status(self) -> str:
        return "in-house" if self.in_house else "outsourced"

    @cached_property
    def compression(self) -> int:
        """Working days lost by starting after the earliest start."""
        if self.start is None:
            return 0
        return self.calendar.working_days(self.block.earliest_start, self.start)

    @cached_property
    def place(self) -> Place | None:
        if self.position is None:
            return None
        return Place(self.bay, self.position, self.position_across, self.rotated)

    @property
    def spot(self) -> tuple[Any, ...]:
        """All that a plan decides: bay, position and start, and in a wide bay the other two."""
        in_a_row = self.bay, self.position, self.start
        if self.position_across is None:
            return in_a_row
        return *in_a_row, self.position_across, self.rotated

    @classmethod
    def of(
        cls, block: Block, place: Place | None, start: Day | None, calendar: Calendar = _EVERY_DAY
    ) -> "Placement":
        if place is None:
            return cls(block, calendar=calendar)
        bay, position, across, rotated = place
        return cls(
            block,
            position,
            start,
            bay=bay,
            calendar=calendar,
            position_across=across,
            rotated=rotated,
        )

    @cached_property
    def patches(self) -> tuple[Patch, ...]:
        """The ground that the block itself covers, stage by stage."""
        if self.place is None or self.start is None:
            return ()
        return tuple(self.block.patches(self.place, self.start))

    def footprints(self) -> Iterator[Footprint]:
        return (patch.footprint for patch in self.patches)

    def claims(self, yard: Yard) -> list[Patch]:
        """Its patches, with the clearance to their right and back, and the changeover after."""
        finish, gone, gap = ordinal(self.block.finish), yard.gone(self.block), yard.clearance
        return [
            Patch(left, right + gap, front, back + gap, start, gone if until == finish else until)
            for left, right, front, back, start, until in self.patches
        ]

    def clashes_with(self, other: "Placement", yard: Yard) -> bool:
        """Whether the two could not both be in one plan."""
        if self.bay != other.bay:
            return False
        pairs = product(self.claims(yard), other.claims(yard))
        return any(own.meets(theirs) for own, theirs in pairs)

    def closures_under(self, yard: Yard) -> list[Closure]:
        closures = yard.closures_in(bay) if yard.closures and (bay := yard.bay(self.bay)) else ()
        return [each for each in closures if any(map(each.patch.meets, self.patches))]

    def sticks_out(self, bay: Bay) -> bool:
        return self.place is not None and not bay.holds(self.block, self.place)
