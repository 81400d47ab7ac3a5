"""Where a block is. Other code passes a `Place` on whole, and asks footprints whether they meet."""

from decimal import Decimal
from typing import NamedTuple

from megablock.model.units import plain


class Place(NamedTuple):
    """A bay, and a block's corner nearest to that bay's origin."""

    bay: str
    position: Decimal

    def __str__(self) -> str:
        return f"{self.bay} {plain(self.position)} m".strip()


class Footprint(NamedTuple):
    """The ground [left, right) of one bay, held over the days [start, finish), as ordinals."""

    left: Decimal
    right: Decimal
    start: int
    finish: int

    def shares_ground(self, other: "Footprint") -> bool:
        return self.left < other.right and other.left < self.right

    def meets(self, other: "Footprint") -> bool:
        return self.start < other.finish and other.start < self.finish and self.shares_ground(other)
