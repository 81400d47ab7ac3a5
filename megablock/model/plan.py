"""A plan: where and when each block is built."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

from megablock.model.block import Block, Footprint, Key
from megablock.model.units import Day, Number, as_name, day_or_none, exact_or_none
from megablock.model.workdays import Calendar

if TYPE_CHECKING:
    from megablock.model.problem import Problem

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


@dataclass(frozen=True, init=False)
class Plan:
    """One placement for each block, in the order of the list.

    A plan from a file knows the problem that it was `read_for`.
    """

    placements: tuple[Placement, ...]
    read_for: "Problem | None" = field(repr=False, compare=False)

    def __init__(self, placements: Iterable[Placement], read_for: "Problem | None" = None) -> None:
        vars(self).update(placements=tuple(placements), read_for=read_for)

    def __iter__(self) -> Iterator[Placement]:
        return iter(self.placements)

    def __len__(self) -> int:
        return len(self.placements)

    @cached_property
    def by_key(self) -> dict[Key, Placement]:
        """The placements by (ship, block name)."""
        return {placement.block.key: placement for placement in self}

    @cached_property
    def in_house(self) -> tuple[Placement, ...]:
        return tuple(placement for placement in self if placement.in_house)

    @cached_property
    def outsourced(self) -> tuple[Placement, ...]:
        return tuple(placement for placement in self if not placement.in_house)

    @property
    def compression_days(self) -> int:
        return sum(placement.compression for placement in self)

    def with_placements(self, changed: Iterable[Placement]) -> "Plan":
        """This plan, with some blocks placed otherwise."""
        new = {placement.block.key: placement for placement in changed}
        return Plan((new.get(each.block.key, each) for each in self), self.read_for)
