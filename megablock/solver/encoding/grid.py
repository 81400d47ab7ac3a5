"""Turns places in metres into whole units on the solver's axes, and back."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from math import gcd

import numpy as np

from megablock.model import Block, InputError, Yard, _
from megablock.model.place import Corners, Patch, Place
from megablock.solver.encoding.arrays import (
    BERTH,
    CLOSED,
    MAX_ACROSS,
    MAX_AXIS,
    OUT,
    Floor,
    Records,
    packed,
    unpacked,
)

MAX_YARD_TO_BLOCK = 1_000_000
TICKS_PER_METRE = 2000  # a block that grows both ways has edges on half millimetres

Held = tuple[int, Patch, Block]  # a bay, and what a block that has begun claims in it


class Grid:
    """The unit is the greatest that the yard and all `amounts` have in common, so metres and
    centimetres solve alike. `shortest` is the least length of any block."""

    def __init__(self, yard: Yard, amounts: Iterable[Decimal], shortest: Decimal) -> None:
        self.yard = yard
        ticks = (int(each * TICKS_PER_METRE) for each in {*amounts, *self._own_amounts()})
        self._ticks = gcd(*ticks)
        self.metres = Decimal(self._ticks) / TICKS_PER_METRE  # in a unit
        self.edges = [0, *accumulate(self.units(b.length + yard.clearance) for b in yard.bays)]
        self.depths = [self.units(b.depth + yard.clearance) * b.wide for b in yard.bays]
        is_too_long = self.edges[-1] * self.metres > MAX_YARD_TO_BLOCK * shortest
        if is_too_long or self.edges[-1] > MAX_AXIS or max(self.depths) > MAX_ACROSS:
            raise InputError(_("The yard is too long for blocks so short. Give both in metres."))

    def units(self, metres: Decimal) -> int:
        return int(metres * TICKS_PER_METRE) // self._ticks

    def position(self, block: Block, place: Place | None) -> int:
        """OUT if the block would not lie within that bay.

        Rounding down to the unit keeps a valid plan valid, as every size is a multiple of it.
        """
        place = self.yard.fitted(place) if place else None
        bay = self.yard.bay(place.bay) if place else None
        if place is None or bay is None or bay.wide != (place.across is not None):
            return OUT
        if not bay.holds(block, place):
            return OUT
        return self.corner(self.yard.bays.index(bay), place.position, place.across, place.rotated)

    def corner(self, bay: int, along: Decimal, across: Decimal | None, turned: bool = False) -> int:
        position = self.edges[bay] + self.units(along)
        if not self.yard.has_wide_bays:
            return position
        return packed(position, self.units(across or Decimal(0)), turned, bay)

    def place(self, position: int) -> Place:
        along, across, turned, _bay = unpacked(position)
        number = bisect_right(self.edges, along) - 1
        bay, metres = self.yard.bays[number], (along - self.edges[number]) * self.metres
        return Place(bay.name, metres, across * self.metres if bay.wide else None, bool(turned))

    def floor(self, listed: Sequence[Block], blocks: Records) -> Floor:
        """Also fills in each block's range of berths. A fixed one has only its own position."""
        berths, ends = list[tuple[int, ...]](), []
        for block, fixed in zip(listed, blocks["fixed"].tolist(), strict=True):
            if fixed != OUT:
                along, across, turned, number = unpacked(fixed)
                berths.append((along, along, across, across, turned, number))
            for number, bay in enumerate(self.yard.bays if fixed == OUT else ()):
                if self.yard.refusal(bay, block) is None:
                    berths += (self._berth(number, each) for each in self.yard.corners(bay, block))
            ends.append(len(berths))
        blocks["berths"], blocks["berths_end"] = [0, *ends][:-1], ends
        sides = blocks["length"].astype(np.int64), blocks["width"]
        squares = np.sqrt(sides[0] * np.where(sides[1] > 1, sides[1], sides[0]))
        return Floor(
            berths=np.array(berths, BERTH),
            edges=np.array(self.edges, np.int64),
            depths=np.array(self.depths, np.int64),
            longest=int(np.max(sides, initial=1)),
            typical=int(np.median(squares)) if len(blocks) else 1,
        )

    def closed_ground(self, held: Iterable[Held], first_day: int) -> Records:
        """Closures need neither clearance nor changeover, so they give back what blocks carry."""
        yard, patches = self.yard, [(bay, claim) for bay, claim, _block in held]
        for number, bay in enumerate(yard.bays):
            for left, right, front, back, start, end in (c.patch for c in yard.closures_in(bay)):
                front += yard.clearance if front else 0
                back += yard.clearance if back >= bay.depth else 0
                start += yard.changeover_days
                patches.append(
                    (number, Patch(left + yard.clearance, right, front, back, start, end))
                )
        closed = [
            (bay, *self.rectangle(bay, patch), patch.start - first_day, patch.finish - first_day)
            for bay, patch in patches
        ]
        return np.array(closed, CLOSED)

    def rectangle(self, bay: int, patch: Patch) -> tuple[int, int, int, int]:
        """Left, right, front and back."""
        left, right = (self.edges[bay] + self.units(edge) for edge in patch[:2])
        if not (depth := self.depths[bay]):
            return left, right, 0, 1
        return left, right, min(depth, self.units(patch.front)), min(depth, self.units(patch.back))

    def _berth(self, bay: int, corners: Corners) -> tuple[int, ...]:
        left, right, front, back = map(self.units, corners[1:])
        return self.edges[bay] + left, self.edges[bay] + right, front, back, corners.rotated, bay

    def _own_amounts(self) -> Iterator[Decimal]:
        yield self.yard.clearance
        for bay in self.yard.bays:
            yield from (bay.length, bay.depth) if bay.wide else (bay.length,)
            for closure in self.yard.closures_in(bay):
                yield from closure.patch[:4] if bay.wide and closure.back else closure.patch[:2]
