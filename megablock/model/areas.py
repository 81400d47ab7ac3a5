"""Named parts of a bay: closed ground, and the spots by which the floor knows its places."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from megablock.model.language import _
from megablock.model.place import WHOLE_WIDTH, Footprint, Patch
from megablock.model.units import (
    Day,
    Number,
    as_name,
    day_or_none,
    exact,
    exact_or_none,
    length_fault,
    ordinal,
    plain,
)

FOREVER = 10**8  # further than any day, in either direction


def bare(name: str) -> str:
    """What is left of a name however it is typed: `N-3` is `n 3`, but `1-12` is not `11-2`."""
    return " ".join(re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", name).casefold()))


@dataclass(frozen=True, init=False)
class Area:
    """From `left` to `right`. Across a wide bay it is from `front` to `back`, or else all of it."""

    name: str
    left: Decimal
    right: Decimal
    bay: str
    front: Decimal | None
    back: Decimal | None

    def __init__(
        self,
        name: str,
        left: Number,
        right: Number,
        *,
        bay: str = "",
        front: Number | None = None,
        back: Number | None = None,
    ) -> None:
        vars(self).update(
            name=as_name(name),
            left=exact(left),
            right=exact(right),
            bay=as_name(bay),
            front=exact_or_none(front),
            back=exact_or_none(back),
        )

    @cached_property
    def patch(self) -> Patch:
        across = WHOLE_WIDTH if self.back is None else (self.front or Decimal(0), self.back)
        return Patch(self.left, self.right, *across, *self._days())

    def _days(self) -> tuple[int, int]:
        return -FOREVER, FOREVER

    def contradictions(
        self, length: Decimal | None, width: Decimal | None
    ) -> Iterator[tuple[str, str]]:
        """By column, in a bay of that size. A row has no `width`: there, all of it is meant."""
        past = _("It reaches to {reach} m, past the bay's {size} m.")
        if length is not None and self.right > length:
            yield "to", past.format(reach=plain(self.right), size=plain(length))
        across = {} if width is None else {"from_across": self.front, "to_across": self.back}
        for column, edge in ({"from": self.left, "to": self.right} | across).items():
            if edge is not None and (fault := length_fault(edge, _("position"), zero_allowed=True)):
                yield column, fault
        if width is not None and self.back is None and self.front is not None:
            yield "to_across", _("Give both edges across the bay, or neither for its whole width.")
        elif width is not None and self.patch.front >= self.patch.back:
            yield "to_across", _("It must end further across than it begins.")
        elif width is not None and self.back is not None and self.back > width:
            yield "to_across", past.format(reach=plain(self.back), size=plain(width))
        if self.left >= self.right:
            yield "to", _("It must end further along than it begins.")
        if self.patch.start >= self.patch.finish:
            yield "last_day", _("The last day is before the first day.")


class Spot(Area):
    """A part of a bay that the floor knows by name. It names places, and rules nothing out."""

    def lies_in(self, length: Decimal, width: Decimal | None) -> bool:
        """At least in part, since a bay may have been cut short under it."""
        return self.left < length and (width is None or self.patch.front < width)

    @property
    def label(self) -> str:
        """With its bay, unless its name begins with that: North 3."""
        says_its_bay = f"{bare(self.name)} ".startswith(f"{bare(self.bay)} ")
        return self.name if says_its_bay else f"{self.bay} {self.name}".strip()


@dataclass(frozen=True, init=False)
class Closure(Area):
    """Ground that is closed from `first_day` to `last_day`, both included.

    A missing day leaves that end open, so with neither the ground is closed for good.
    """

    first_day: Day | None
    last_day: Day | None

    def __init__(
        self,
        name: str,
        left: Number,
        right: Number,
        *,
        bay: str = "",
        first_day: Day | None = None,
        last_day: Day | None = None,
        front: Number | None = None,
        back: Number | None = None,
    ) -> None:
        super().__init__(name, left, right, bay=bay, front=front, back=back)
        vars(self).update(first_day=day_or_none(first_day), last_day=day_or_none(last_day))

    def describe(self) -> str:
        across = (
            "" if self.back is None else f" × {plain(self.front or Decimal(0))}-{plain(self.back)}"
        )
        place = f"{self.bay} {plain(self.left)}-{plain(self.right)}{across} m".strip()
        days = ["" if day is None else str(day) for day in (self.first_day, self.last_day)]
        place = f"{place}, {' .. '.join(days)}" if any(days) else place
        return f"{self.name}: {place}" if self.name else place

    @property
    def footprint(self) -> Footprint:
        return self.patch.footprint

    def _days(self) -> tuple[int, int]:
        start = -FOREVER if self.first_day is None else ordinal(self.first_day)
        return start, FOREVER if self.last_day is None else ordinal(self.last_day) + 1
