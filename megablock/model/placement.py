"""Where and when one block is built."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from megablock.model.block import Block, Footprint
from megablock.model.units import Day, Number, as_name, day_or_none, exact_or_none
from megablock.model.workdays import Calendar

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

    def footprints(self) -> Iterator[Footprint]:
        return iter(self._footprints)

    @cached_property
    def _footprints(self) -> tuple[Footprint, ...]:
        if self.position is None or self.start is None:
            return ()
        return tuple(self.block.footprints(self.position, self.start))

    @property
    def spot(self) -> tuple[str, Decimal | None, Day | None]:
        """All that a plan decides about the block."""
        return self.bay, self.position, self.start
