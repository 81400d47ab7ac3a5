"""Where the bays lie on a drawing of the yard from above, in metres, with y upward.

The board, the yard's form and the floor plan all draw this one map.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from statistics import median
from typing import NamedTuple

from megablock.model import Bay, Block, Closure, Problem, Spot
from megablock.model.areas import Area
from megablock.model.place import Patch

Size = tuple[float, float]

GAP_PIXELS, ROAD_PIXELS, TICK_PIXELS = 44, 7, 60  # a gap holds a name, a road and a ruler
MOST_TRIED = 24  # lengths of a shelf
ROWS_AS_DEEP = 13  # a row of unknown width is drawn so many times as long as it is deep


class Rect(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def size(self) -> Size:
        return self.right - self.left, self.top - self.bottom

    @property
    def middle(self) -> Size:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def shared_with(self, other: "Rect") -> float:
        wide = min(self.right, other.right) - max(self.left, other.left)
        return max(0, wide) * max(0, min(self.top, other.top) - max(self.bottom, other.bottom))


class Frame(NamedTuple):
    """A bay on the map: its origin, and how far it is turned to the left about that."""

    bay: Bay
    depth: float
    x: float = 0
    y: float = 0
    angle: int = 0

    def point(self, along: float, across: float) -> Size:
        for _turn in range(self.angle // 90):
            along, across = -across, along
        return self.x + along, self.y + across

    def rect(self, left: float, right: float, front: float, back: float) -> Rect:
        xs, ys = zip(self.point(left, front), self.point(right, back), strict=True)
        return Rect(min(xs), max(xs), min(ys), max(ys))

    @property
    def whole(self) -> Rect:
        return self.rect(0, float(self.bay.length), 0, self.depth)

    @property
    def pixels_above(self) -> int:
        """What its road and its ruler take, where its name is to stand."""
        side = {0: "back", 90: "right", 180: "front", 270: "left"}[self.angle]
        return ROAD_PIXELS * (side in self.bay.roads) + 11 * (side == "front")

    def of(self, patch: Patch, width: Decimal | None = None) -> Rect:
        """In a row it lies in the middle, with its own `width` if the row has one too."""
        front, back = float(patch.front), min(float(patch.back), self.depth)
        if not self.bay.wide:
            front = max(0, self.depth - float(width)) / 2 if width and self.bay.width else 0
            back = self.depth - front
        elif patch.back < 2 * self.bay.depth:  # what sticks out is drawn so
            back = float(patch.back)
        return self.rect(float(patch.left), float(patch.right), front, back)


class FloorMap:
    """Bays with no place on the map are laid out to be as large as they can in so many `pixels`."""

    def __init__(
        self,
        bays: Sequence[Bay],
        closures: Sequence[Closure],
        spots: Sequence[Spot],
        pixels: Size,
        blocks: Sequence[Block] = (),
    ) -> None:
        widths = [float(b.width) for b in blocks if b.width] if any(b.wide for b in bays) else []
        usual = median(widths or [float(max(bay.length for bay in bays)) / ROWS_AS_DEEP])
        frames = [
            Frame(
                b,
                float(b.width or usual),
                float(b.map_x or 0),
                float(b.map_y or 0),
                int(b.map_angle or 0),
            )
            for b in bays
        ]
        self.frames = {frame.bay.name: frame for frame in _laid_out(frames, pixels)}
        self.bounds = _around([frame.whole for frame in self.frames.values()])
        self.metre = _scale(self.bounds, pixels)  # in pixels
        self.closed = [(each, rect) for each in closures for rect in self._rects(each)]
        self.spots = [(each, rect) for each in spots for rect in self._rects(each)]

    @classmethod
    def of(cls, problem: Problem, pixels: Size) -> "FloorMap":
        yard = problem.yard
        return cls(yard.bays, yard.closures, yard.spots, pixels, problem.blocks)

    def roads(self) -> Iterator[Rect]:
        broad = ROAD_PIXELS / self.metre
        for frame in self.frames.values():
            length, depth = float(frame.bay.length), frame.depth
            beside = {
                "front": (0, length, -broad, 0),
                "back": (0, length, depth, depth + broad),
                "left": (-broad, 0, 0, depth),
                "right": (length, length + broad, 0, depth),
            }
            yield from (frame.rect(*beside[side]) for side in frame.bay.roads if side in beside)

    def rulers(self) -> Iterator[tuple[Size, str]]:
        """The metres along each bay's front."""
        steps = (10**n * m for n in range(9) for m in (1, 2, 5))
        step = next(each for each in steps if each * self.metre >= TICK_PIXELS)
        for frame in self.frames.values():
            away = (
                ROAD_PIXELS * ("front" in frame.bay.roads) + (11 if frame.angle % 180 else 7)
            ) / self.metre
            for metres in range(0, int(frame.bay.length) + 1, step):
                yield frame.point(metres, -away), str(metres)

    def _rects(self, area: Area) -> Iterator[Rect]:
        name = area.bay or (next(iter(self.frames)) if len(self.frames) == 1 else "")
        if (frame := self.frames.get(name)) and area.left < min(area.right, frame.bay.length):
            yield frame.of(area.patch._replace(right=min(area.right, frame.bay.length)))


def _around(rects: Sequence[Rect]) -> Rect:
    sides = zip(*rects, strict=True)
    return Rect(*(widest(side) for widest, side in zip((min, max) * 2, sides, strict=True)))


def _scale(bounds: Rect, pixels: Size) -> float:
    return min(
        max(1, room - GAP_PIXELS) / side for room, side in zip(pixels, bounds.size, strict=True)
    )


def _laid_out(frames: list[Frame], pixels: Size) -> list[Frame]:
    """In their order, on shelves, below those that have their place."""
    placed = [f for f in frames if f.bay.map_x is not None or f.bay.map_y is not None]
    loose = [frame for frame in frames if frame not in placed]
    if not loose:
        return frames

    def on_shelves(longest: float, gap: float) -> list[Frame]:
        above = _around([frame.whole for frame in placed]) if placed else Rect(0, 0, gap, gap)
        found, shelf, top, bottom = {}, list[float](), above.bottom - gap, above.bottom - gap
        for frame in loose:
            whole = frame.whole
            if shelf and sum(shelf) + whole.size[0] > longest:
                shelf, top = [], bottom - gap
            x = above.left + sum(shelf) + gap * len(shelf) - whole.left
            found[frame] = frame._replace(x=x, y=top - whole.top)
            shelf, bottom = [*shelf, whole.size[0]], min(bottom, top - whole.size[1])
        return [found.get(frame, frame) for frame in frames]

    def scale(laid: list[Frame]) -> float:
        return _scale(_around([frame.whole for frame in laid]), pixels)

    def fitted(longest: float) -> list[Frame]:
        laid = on_shelves(longest, 0)
        least = scale(laid) / 3
        for _round in range(3):  # the gap is in pixels, and so rests on the scale that it lowers
            laid = on_shelves(longest, GAP_PIXELS / max(scale(laid), least))
        return laid

    lengths = [frame.whole.size[0] for frame in loose]
    runs = {total for n in range(len(lengths)) for total in accumulate(lengths[n:])}
    shelves = sorted(total + 0.001 for total in runs if total >= max(lengths))
    return max(map(fitted, shelves[:: 1 + len(shelves) // MOST_TRIED]), key=scale)
