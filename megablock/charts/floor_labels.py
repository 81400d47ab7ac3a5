"""Writes on the blocks of a floor plan, where one that is to come may lie over one that leaves."""

from collections.abc import Sequence
from typing import NamedTuple

from megablock.charts.floor_map import Rect
from megablock.charts.names import width_of

LARGEST, SMALLEST = 11.0, 6.5  # type, in pixels
LETTER, LINE = 0.63, 1.3  # as shares of the type's size
# As shares of the room to spare, in the order in which they are tried.
MIDDLE_FIRST = ((0.5, 0.5), (0.5, 1), (0.5, 0), (0, 1), (1, 1), (0, 0), (1, 0))
TOP_FIRST, BOTTOM_FIRST = MIDDLE_FIRST[1:], (*MIDDLE_FIRST[:1:-1], *MIDDLE_FIRST[:2])


class Label(NamedTuple):
    rect: Rect
    lines: Sequence[str]
    size: float
    upright: bool


class Labels:
    """`metre` is in pixels."""

    def __init__(self, metre: float) -> None:
        self.metre, self.placed = metre, list[Label]()

    def add(
        self,
        room: Rect,
        wordings: Sequence[Sequence[str]],
        anchors: Sequence[tuple[float, float]] = MIDDLE_FIRST,
        largest: float = LARGEST,
    ) -> None:
        """The first of the `wordings` that can be read there, clear of the others if any is."""
        options = []
        for lines in wordings:
            sizes = [min(self._size(room, lines, way), largest - 2 * way) for way in (False, True)]
            if (size := max(sizes)) >= SMALLEST:
                upright = sizes[1] > sizes[0]
                rects = (self._rect(room, lines, size, upright, at) for at in anchors)
                options.append(Label(min(rects, key=self.covered), lines, size, upright))
        self.placed += sorted(options, key=lambda label: self.covered(label.rect))[:1]

    def _size(self, room: Rect, lines: Sequence[str], upright: bool) -> float:
        along, across = (side * self.metre for side in room.size[:: -1 if upright else 1])
        fits = min((along - 2) / (LETTER * max(map(width_of, lines))), across / (LINE * len(lines)))
        return round(fits, 1)

    def _rect(
        self, room: Rect, lines: Sequence[str], size: float, upright: bool, at: tuple[float, float]
    ) -> Rect:
        sides = LETTER * max(map(width_of, lines)), LINE * len(lines)
        wide, tall = (side * size / self.metre for side in sides[:: -1 if upright else 1])
        left = room.left + at[0] * (room.size[0] - wide)
        bottom = room.bottom + at[1] * (room.size[1] - tall)
        return Rect(left, left + wide, bottom, bottom + tall)

    def covered(self, own: Rect) -> float:
        return sum(own.shared_with(label.rect) for label in self.placed)
