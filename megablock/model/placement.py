"""Where and when one block is built."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import product

from megablock.model.block import Block
from megablock.model.place import Footprint, Place
from megablock.model.units import Day, Number, as_name, day_or_none, exact_or_none, ordinal
from megablock.model.workdays import Calendar
from megablock.model.yard import Bay, Closure, Yard

_EVERY_DAY = Calendar()


@dataclass(frozen=True, init=False)
class Placement:
    """One block's place in a plan. With no position and no start, the block is outsourced."""

    block: Block
    position: Decimal | None
    start: Day | None
    bay: str
    calendar: Calendar = field(repr=False, compare=False)

    def __init__(
        self,
        block: Block,
        position: Number | None = None,
        start: Day | None = None,
        *,
        bay: str = "",
        calendar: Calendar = _EVERY_DAY,
    ) -> None:
        vars(self).update(
            block=block,
            position=exact_or_none(position),
            start=day_or_none(start),
            bay=as_name(bay),
            calendar=calendar,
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
        return None if self.position is None else Place(self.bay, self.position)

    @property
    def spot(self) -> tuple[str, Decimal | None, Day | None]:
        """All that a plan decides about the block."""
        return self.bay, self.position, self.start

    @classmethod
    def of(
        cls, block: Block, place: Place | None, start: Day | None, calendar: Calendar = _EVERY_DAY
    ) -> "Placement":
        if place is None:
            return cls(block, calendar=calendar)
        return cls(block, place.position, start, bay=place.bay, calendar=calendar)

    def footprints(self) -> Iterator[Footprint]:
        """The ground that the block itself covers, stage by stage."""
        return iter(self._footprints)

    def claims(self, yard: Yard) -> list[Footprint]:
        """Its footprints, with the clearance to their right and the changeover after the last."""
        finish, gone = ordinal(self.block.finish), yard.gone(self.block)
        return [
            Footprint(left, right + yard.clearance, start, gone if until == finish else until)
            for left, right, start, until in self._footprints
        ]

    def clashes_with(self, other: "Placement", yard: Yard) -> bool:
        """Whether the two could not both be in one plan."""
        pairs = product(self.claims(yard), other.claims(yard))
        return self.bay == other.bay and any(own.meets(theirs) for own, theirs in pairs)

    def closures_under(self, yard: Yard) -> list[Closure]:
        closures = yard.closures_in(bay) if yard.closures and (bay := yard.bay(self.bay)) else ()
        return [each for each in closures if any(map(each.footprint.meets, self._footprints))]

    def sticks_out(self, bay: Bay) -> bool:
        return (
            self.position is not None and not 0 <= self.position <= bay.length - self.block.length
        )

    @cached_property
    def _footprints(self) -> tuple[Footprint, ...]:
        if self.position is None or self.start is None:
            return ()
        return tuple(self.block.footprints(self.position, self.start))
