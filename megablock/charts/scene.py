"""What a length-time chart shows, as labelled boxes in metres and days.

The board, the report and the workbook all draw this one scene, so they look alike.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate
from statistics import median
from typing import Literal, NamedTuple

from megablock.analysis.figures import period
from megablock.charts import style
from megablock.charts.names import FittedName, fitted_name
from megablock.charts.style import ColourBy
from megablock.model import N_, Bay, Day, Key, Placement, Plan, Problem, _, ordinal
from megablock.model.areas import FOREVER
from megablock.model.changes import ChangeKind
from megablock.model.place import Patch

Stance = Literal["erected", "standing", "planned", "locked", "outsourced", "contracted"]

# Each has a sign before its name, so that none is told by colour alone.
SIGNS: dict[Stance, tuple[str, str]] = {
    "erected": ("✓", N_("Erected")),
    "standing": ("●", N_("Already in the yard")),
    "locked": ("🔒", N_("Locked")),
    "contracted": ("§", N_("Contracted out")),
}
LANE_SHARE, TRAY_GAP = 0.056, 0.012  # of the yard's length
FEWEST_LANES, MOST_LANES, FEWEST_STAY_LANES = 2, 16, 4
CARD_PIXELS, FOOT_PIXELS, PIXELS_A_STAY = 27, 12, 56
LEAST_HEIGHT, MOST_HEIGHT, USUAL_WIDTH, FRAME = 460, 1400, 950, 60  # pixels


@dataclass(frozen=True, kw_only=True)
class View:
    """How to draw the chart. With `marks`, the blocks without one are dimmed.

    Cards and bands are sized for `days_in_view` on `height` pixels; by default, for all `days`.
    """

    colour_by: ColourBy = "ship"
    time_across: bool = False  # and length upward
    days: tuple[Day, Day] | None = None
    days_in_view: int | None = None
    today: int | None = None
    highlight: Key | None = None
    locked: Collection[Key] = ()
    marks: Mapping[Key, ChangeKind] = field(default_factory=dict)
    chances: Mapping[Key, float] = field(default_factory=dict)  # of being stranded
    height: int = 0  # to suit the days


class Box(NamedTuple):
    """Bays lie side by side along one axis. Days are ordinals."""

    left: float
    right: float
    start: float
    end: float


class Shape(NamedTuple):
    """A block: its stages on the ground, or its card in the tray beside the yard."""

    number: int  # its place in the plan
    placement: Placement
    stance: Stance
    group: str  # in the legend
    colour: str
    boxes: list[Box]
    foot: Box | None  # the band that tells of its compression

    @property
    def room_for_name(self) -> Box:
        """The largest rectangle that it holds above its foot."""
        floor, top = (self.foot.end if self.foot else self.boxes[0].start), self.boxes[-1].end
        uprights = (Box(box.left, box.right, max(box.start, floor), top) for box in self.boxes)
        return max(uprights, key=lambda box: (box.right - box.left) * (box.end - box.start))

    @property
    def days_lost(self) -> str:
        return _("−{days} d", days=self.placement.compression)


def stance_of(problem: Problem, placement: Placement, locked: Collection[Key] = ()) -> Stance:
    block = placement.block
    if block.state == "contracted":
        return "contracted"
    if block.standing and block.status().is_erected:
        return "erected"
    if block.standing and (problem.as_of is None or problem.is_pinned(block)):
        return "standing"
    if block.standing or block.key in locked:
        return "locked"
    return "planned" if placement.in_house else "outsourced"


class Scene:
    def __init__(self, problem: Problem, plan: Plan, view: View) -> None:
        self.problem, self.view = problem, view
        self.first, self.end = (
            map(ordinal, view.days) if view.days else period(problem, with_past=True)
        )
        self.offsets = style.bay_offsets(problem.yard)
        bays = problem.yard.bays
        self.bays = [
            Box(left, left + style.drawn_length(bay), self.first, self.end)
            for bay, left in zip(bays, self.offsets.values(), strict=True)
        ]
        self.closed = [
            (closure.name, box)
            for bay in bays
            if not bay.wide
            for closure in problem.yard.closures_in(bay)
            for box in self._boxes(bay.name, [closure.patch])
        ]
        self.height = view.height or self._natural_height()
        sides = USUAL_WIDTH, max(FRAME, self.height - FRAME)
        self._along, across = sides[::-1] if view.time_across else sides
        self._pixel = max(1, view.days_in_view or self.end - self.first) / across
        # An old plan has blocks of its own.
        blocks = {block.key: block for block in (*problem.blocks, *(e.block for e in plan))}
        if view.colour_by == "risk":
            self.groups = style.risk_groups(list(blocks.values()), view.chances)
        else:
            self.groups = style.colour_groups(problem, list(blocks.values()), view.colour_by)
        self.tray, cards = self._tray(plan)
        self.shapes = [*self._on_the_ground(plan), *cards]

    @property
    def width(self) -> float:
        return (self.tray or self.bays[-1]).right

    def name_of(self, shape: Shape) -> FittedName:
        box, sign = shape.room_for_name, SIGNS.get(shape.stance, [""])[0]
        sides = (
            (box.right - box.left) / self.width * self._along,
            (box.end - box.start) / self._pixel,
        )
        return fitted_name(
            shape.placement.block, sign, *(sides[::-1] if self.view.time_across else sides)
        )

    def _natural_height(self) -> int:
        blocks = self.problem.blocks
        if self.view.time_across:
            rows = float(self.problem.yard.length / median(block.length for block in blocks))
        else:
            stays = (ordinal(block.finish) - ordinal(block.earliest_start) for block in blocks)
            rows = (self.end - self.first) / median(stays)
        return int(min(MOST_HEIGHT, max(LEAST_HEIGHT, 90 + PIXELS_A_STAY * rows)))

    def _shape(self, number: int, each: Placement, boxes: list[Box]) -> Shape:
        stance = stance_of(self.problem, each, self.view.locked)
        group, colour = self.groups[each.block.key]
        if stance == "erected":
            group, colour = "", style.ERECTED
        foot, lowest = None, boxes[0]
        if each.compression and each.start is not None and lowest.start == ordinal(each.start):
            days = min(FOOT_PIXELS * self._pixel, (boxes[-1].end - lowest.start) / 3)
            foot = lowest._replace(end=lowest.start + days)
        return Shape(number, each, stance, group, colour, boxes, foot)

    def _boxes(self, bay: str, patches: Sequence[Patch]) -> list[Box]:
        """Cut at the edges of the range, which keeps a name in sight."""
        offset = self.offsets[bay]
        return [
            Box(offset + float(left), offset + float(right), max(a, self.first), min(z, self.end))
            for left, right, _front, _back, a, z in patches
            if a < self.end and self.first < z
        ]

    def _on_the_ground(self, plan: Plan) -> Iterator[Shape]:
        lanes = {
            k: v for bay in self.problem.yard.bays if bay.wide for k, v in _in_lanes(bay, plan)
        }
        for number, each in enumerate(plan):
            patches = [lanes[each.block.key]] if each.block.key in lanes else each.patches
            # History may lie in a bay that is no more.
            if each.bay in self.offsets and (boxes := self._boxes(each.bay, patches)):
                yield self._shape(number, each, boxes)

    def _tray(self, plan: Plan) -> tuple[Box | None, list[Shape]]:
        """Cards are stacked in as few lanes as keep each beside its own days."""
        out = sorted(
            (max(self.first, ordinal(e.block.earliest_start)), ordinal(e.block.finish), n)
            for n, e in enumerate(plan)
            if not e.in_house
            and ordinal(e.block.earliest_start) < self.end
            and self.first < ordinal(e.block.finish)
        )
        if not out and self.view.days_in_view is None:  # the board needs one to drop blocks into
            return None, []
        tall, yard = CARD_PIXELS * self._pixel, self.bays[-1].right
        for lanes in range(FEWEST_LANES, MOST_LANES + 1):
            spots = _stacked([first for first, _z, _n in out], lanes, tall, self.end)
            if all(
                a - tall <= day < z for (_lane, day), (a, z, _n) in zip(spots, out, strict=True)
            ):
                break
        edge, wide = yard * (1 + TRAY_GAP), yard * LANE_SHARE
        # If there are more than the days can hold, they are squeezed.
        fullest = max((self.end - day for _lane, day in spots), default=0)
        squeeze = min(1.0, (self.end - self.first) / fullest) if fullest else 1.0
        cards = []
        for (lane, day), (*_days, number) in zip(spots, out, strict=True):
            left, start = edge + lane * wide, self.end - (self.end - day) * squeeze
            box = Box(left + wide * 0.04, left + wide * 0.96, start, start + tall * squeeze * 0.94)
            cards.append(self._shape(number, plan.placements[number], [box]))
        return Box(edge, edge + lanes * wide, self.first, self.end), cards


def _in_lanes(bay: Bay, plan: Plan) -> Iterator[tuple[Key, Patch]]:
    """Each stay in a wide bay takes the free lane that is nearest to where it stands along it."""
    stays = [
        (e.block.key, e.patches[-1]._replace(start=e.patches[0].start))
        for e in plan
        if e.bay == bay.name and e.patches
    ]
    moves = sorted(move for _key, stay in stays for move in ((stay.start, 1), (stay.finish, -1)))
    free_from = [-FOREVER] * max([FEWEST_STAY_LANES, *accumulate(step for _day, step in moves)])
    wide = Decimal(style.drawn_length(bay)) / len(free_from)
    for key, stay in sorted(stays, key=lambda each: each[1].start):
        wanted = (stay.left + stay.right) / 2 / bay.length * (len(free_from) - 1)
        lane = min((abs(n - wanted), n) for n, day in enumerate(free_from) if day <= stay.start)[1]
        free_from[lane] = stay.finish
        yield key, stay._replace(left=lane * wide, right=(lane + 1) * wide)


def _stacked(days: Sequence[int], lanes: int, tall: float, end: int) -> list[tuple[int, float]]:
    """A lane and a day for each card: its own if that is free, and never past the `end`."""
    free, spots = [float("-inf")] * lanes, []
    for day in days:
        lane = min(range(lanes), key=lambda n: max(free[n], day))
        spots.append((lane, max(free[lane], day)))
        free[lane] = spots[-1][1] + tall
    ceiling = [float(end)] * lanes
    for number, (lane, spot) in reversed(list(enumerate(spots))):
        ceiling[lane] = min(spot, ceiling[lane] - tall)
        spots[number] = lane, ceiling[lane]
    return spots
