"""Turns places in metres into whole units on the solver's axes, and back."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from math import gcd

import numpy as np
from numpy.typing import NDArray

from megablock.model import Block, InputError, Yard, _
from megablock.model.place import Patch, Place
from megablock.solver.encoding.arrays import (
    BERTH,
    CLOSED,
    MAX_ACROSS,
    MAX_AXIS,
    OUT,
    Floor,
    Longs,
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

    def floor(self, listed: Sequence[Block], blocks: Records, allowed: NDArray[np.bool_]) -> Floor:
        """Also fills in each block's range of berths. A fixed one has only its own position."""
        is_fixed = blocks["fixed"] != OUT
        owners, berths = self._berths(listed, blocks, allowed & ~is_fixed[:, None])
        positions = map(unpacked, blocks["fixed"][is_fixed].tolist())
        fixed = np.array([(x, x, y, y, turned, bay) for x, y, turned, bay in positions], BERTH)
        owners = np.concatenate([owners, np.flatnonzero(is_fixed)])
        counts = np.bincount(owners, minlength=len(blocks))
        blocks["berths_end"] = np.cumsum(counts)
        blocks["berths"] = blocks["berths_end"] - counts
        sides = blocks["length"].astype(np.int64), blocks["width"]
        squares = np.sqrt(sides[0] * np.where(sides[1] > 1, sides[1], sides[0]))
        return Floor(
            berths=np.concatenate([berths, fixed])[np.argsort(owners, kind="stable")],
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

    def _berths(
        self, listed: Sequence[Block], blocks: Records, allowed: NDArray[np.bool_]
    ) -> tuple[Longs, Records]:
        """Gives `Yard.corners` of all blocks, bay after bay, and the number of each one's block.

        A large yard has a hundred thousand of them, which are too many to make one by one.
        """
        yard = self.yard
        ways = [block.rotations(yard.allow_rotation) for block in listed]
        may_lie = np.array([(False in own, True in own) for own in ways], np.bool_).reshape(-1, 2)
        is_driven = np.array([yard.needs_road(block) for block in listed], np.bool_)
        sides = np.column_stack([blocks["length"], blocks["width"]])  # along, as it is and turned
        owners, berths = [], []
        for number, bay in enumerate(yard.bays):
            spare_along = self.edges[number + 1] - self.edges[number] - sides
            spare_across = (self.depths[number] - sides[:, ::-1]) * bay.wide
            fits = (spare_along >= 0) & (spare_across >= 0) & may_lie if bay.wide else [True, False]
            block, turned = np.nonzero(allowed[:, number, None] & fits)
            spare = spare_along[block, turned], spare_across[block, turned]
            row, ranges = _corner_ranges(*spare, bay.roads, is_driven[block])
            ranges[:, :2] += self.edges[number]
            owners.append(block[row])
            berths.append(np.column_stack([ranges, turned[row], np.full(len(row), number)]))
        return np.concatenate(owners), np.concatenate(berths).astype(np.int32).view(BERTH).ravel()

    def _own_amounts(self) -> Iterator[Decimal]:
        yield self.yard.clearance
        for bay in self.yard.bays:
            yield from (bay.length, bay.depth) if bay.wide else (bay.length,)
            for closure in self.yard.closures_in(bay):
                yield from closure.patch[:4] if bay.wide and closure.back else closure.patch[:2]


def _corner_ranges(
    right: Longs, back: Longs, roads: Sequence[str], is_driven: NDArray[np.bool_]
) -> tuple[Longs, Longs]:
    """Gives rows of left, right, front and back, and first the index that each one comes from.

    A corner may be anywhere up to `right` and `back`. For a block that `is_driven` out it has a
    range beside each road instead, and roads that give the same range count once.
    """
    zero = np.zeros_like(right)
    beside = {
        "front": (zero, right, zero, zero),
        "back": (zero, right, back, back),
        "left": (zero, zero, zero, back),
        "right": (right, right, zero, back),
    }
    ranges = np.array([(zero, right, zero, back), *map(beside.__getitem__, roads)], np.int64)
    is_used = [~is_driven]
    for road in range(1, len(ranges)):
        is_used.append(is_driven & ~(ranges[1:road] == ranges[road]).all(1).any(0))
    index, kind = np.nonzero(np.transpose(is_used))
    return index, ranges[kind, :, index]
