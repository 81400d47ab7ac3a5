"""Where a block is. Other code passes a `Place` on whole, and asks patches whether they meet.

A bay runs along from left to right, and across from front to back. In a row, whatever stands
there takes the whole width.
"""

from decimal import Decimal
from typing import Literal, NamedTuple

from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.units import MAX_LENGTH, plain

Side = Literal["front", "back", "left", "right"]

WHOLE_WIDTH = Decimal(0), Decimal(2 * MAX_LENGTH)  # of any bay, as front and back


class Place(NamedTuple):
    """A bay, and a block's corner nearest to that bay's origin. In a row there is no `across`.

    A `rotated` block has its width along the bay.
    """

    bay: str
    position: Decimal
    across: Decimal | None = None
    rotated: bool = False

    def __str__(self) -> str:
        parts = [f"{self.bay} {plain(self.position)} m".strip()]
        if self.across is not None:
            parts.append(_("{metres} m across", metres=plain(self.across)))
        return ", ".join(parts + [_("turned")] * self.rotated)


class Corners(NamedTuple):
    """All the places in one bay whose corner lies in these ranges, ends included."""

    rotated: bool
    left: Decimal
    right: Decimal
    front: Decimal
    back: Decimal


class Footprint(NamedTuple):
    """A patch as the length-time chart sees it."""

    left: Decimal
    right: Decimal
    start: int
    finish: int


class Patch(NamedTuple):
    """The ground [left, right) by [front, back) of one bay, on the ordinals [start, finish)."""

    left: Decimal
    right: Decimal
    front: Decimal
    back: Decimal
    start: int
    finish: int

    @property
    def footprint(self) -> Footprint:
        return Footprint(self.left, self.right, self.start, self.finish)

    def shares_ground(self, other: "Patch") -> bool:
        along = self.left < other.right and other.left < self.right
        return along and self.front < other.back and other.front < self.back

    def meets(self, other: "Patch") -> bool:
        return self.start < other.finish and other.start < self.finish and self.shares_ground(other)

    def describe(self) -> str:
        along = f"{plain(self.left)}–{plain(self.right)}"
        if self.back >= WHOLE_WIDTH[1]:
            return f"{along} m"
        return f"{along} × {plain(self.front)}–{plain(self.back)} m"


def is_rotated(said: object) -> bool:
    """Takes the list's words too."""
    if said not in (None, True, False, "yes", "no"):
        raise InputError(_("'{text}' is none of: {options}.", text=said, options="yes, no"))
    return said in (True, "yes")
