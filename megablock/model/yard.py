"""The yard: its bays, closed ground, spacing and working days."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from numbers import Integral
from typing import Any, get_args

from megablock.model.areas import Area, Closure, Spot, bare
from megablock.model.block import Block
from megablock.model.faults import Fault, InputError
from megablock.model.language import _
from megablock.model.place import WHOLE_WIDTH, Corners, Place, Side
from megablock.model.units import (
    Day,
    Number,
    as_name,
    exact,
    exact_or_none,
    length_fault,
    ordinal,
    plain,
)
from megablock.model.workdays import Calendar

MAX_BAYS = 50
MAX_CLOSURES = 500
MAX_SPOTS = 2000
MAP_ANGLES = (0, 90, 180, 270)
MAX_CHANGEOVER_DAYS = 365


@dataclass(frozen=True, init=False)
class Bay:
    """One strip of ground. `width` (metres) and `crane_capacity` (tonnes) rule blocks out.

    Blocks stand in one row, or side by side if it is `wide`. `roads` run along those of its sides.
    On drawings its origin lies at `map_x` and `map_y`, and it is turned left by `map_angle`.
    """

    name: str
    length: Decimal
    width: Decimal | None
    crane_capacity: Decimal | None
    wide: bool
    roads: tuple[str, ...]
    map_x: Decimal | None
    map_y: Decimal | None
    map_angle: Decimal | None

    def __init__(
        self,
        name: str,
        length: Number,
        *,
        width: Number | None = None,
        crane_capacity: Number | None = None,
        wide: bool = False,
        roads: Iterable[str] = (),
        map_x: Number | None = None,
        map_y: Number | None = None,
        map_angle: Number | None = None,
    ) -> None:
        vars(self).update(
            name=as_name(name),
            length=exact(length),
            width=exact_or_none(width),
            crane_capacity=exact_or_none(crane_capacity),
            wide=bool(wide),
            roads=tuple(dict.fromkeys([roads] if isinstance(roads, str) else roads)),
            map_x=exact_or_none(map_x),
            map_y=exact_or_none(map_y),
            map_angle=exact_or_none(map_angle),
        )

    @property
    def depth(self) -> Decimal:
        """How far across it a block may reach."""
        return self.width or WHOLE_WIDTH[1]

    def describe(self) -> str:
        size = f"{plain(self.length)} × {plain(self.depth)}" if self.wide else plain(self.length)
        return f"{self.name} {size} m".strip()

    def holds(self, block: Block, place: Place) -> bool:
        """Whether the block lies within its edges there, when fully grown."""
        along, across = block.extent(place.rotated)
        is_within = place.across is None or 0 <= place.across <= self.depth - across
        return is_within and 0 <= place.position <= self.length - along

    def rotations(self, block: Block, allowed: bool = False) -> list[bool]:
        """The ways of lying in which the block is neither too long nor too wide for it."""
        if not self.wide:
            return [False] * (block.length <= self.length and (block.width or 0) <= self.depth)
        ways = []
        for rotated in block.rotations(allowed):
            along, across = block.extent(rotated)
            if along <= self.length and across <= self.depth:
                ways.append(rotated)
        return ways

    def refusal(self, block: Block, allow_rotation: bool = False) -> str | None:
        """Why the block can never lie in this bay, if it cannot."""
        if block.bays and self.name not in block.bays:
            return _("not one of its bays")
        if self.wide and block.width is None:
            return _("it has no width")
        if not self.rotations(block, allow_rotation):
            if self.wide and self.rotations(replace(block, rotated=None, position=None), True):
                return (
                    _("it fits only if turned")
                    if block.rotated != "yes"
                    else _("it fits only if not turned")
                )
            along = block.extent(self.wide and block.rotated == "yes")[0]
            return _("too long") if along > self.length else _("too wide")
        if block.weight and self.crane_capacity and block.weight > self.crane_capacity:
            return _("too heavy for the crane")
        return None


@dataclass(frozen=True, init=False)
class Yard:
    """Either one strip of quay, `Yard(400)`, or several: `Yard([Bay("A", 260), Bay("B", 87)])`.

    With `allow_rotation`, blocks may be turned in wide bays, unless the list says otherwise.
    """

    bays: tuple[Bay, ...]
    closures: tuple[Closure, ...]
    clearance: Decimal
    changeover_days: int
    calendar: Calendar
    allow_rotation: bool
    spots: tuple[Spot, ...]

    def __init__(
        self,
        bays: Number | Iterable[Bay],
        *,
        closures: Iterable[Closure] = (),
        clearance: Number = 0,
        changeover_days: int = 0,
        calendar: Calendar | None = None,
        allow_rotation: bool = False,
        spots: Iterable[Spot] = (),
    ) -> None:
        vars(self).update(
            bays=tuple(bays) if several(bays) else (Bay("", bays),),  # type: ignore[arg-type]
            closures=tuple(closures),
            clearance=exact(clearance),
            changeover_days=int(days) if isinstance(days := changeover_days, Integral) else days,
            calendar=calendar or Calendar(),
            allow_rotation=bool(allow_rotation),
            spots=tuple(spots),
        )
        if faults := [*self._setting_faults(), *self._bay_faults(), *self._area_faults()]:
            raise InputError(faults)

    @property
    def length(self) -> Decimal:
        """All bays together."""
        return sum((bay.length for bay in self.bays), Decimal(0))

    @property
    def has_named_bays(self) -> bool:
        return bool(self.bays[0].name)

    @cached_property
    def has_wide_bays(self) -> bool:
        return any(bay.wide for bay in self.bays)

    @property
    def undrawn(self) -> "Yard":
        """Without what only names its places and draws it, and so cannot change a plan."""
        bays = [replace(bay, map_x=None, map_y=None, map_angle=None) for bay in self.bays]
        return replace(self, bays=tuple(bays), spots=())

    @cached_property
    def spots_by_bay(self) -> dict[str, list[Spot]]:
        """Under their bay's own name. In a row, each takes the whole width."""
        found: dict[str, list[Spot]] = {bay.name: [] for bay in self.bays}
        for spot in self.spots:
            if (bay := self.bay(spot.bay)) and spot.lies_in(
                bay.length, bay.depth if bay.wide else None
            ):
                across: dict[str, Any] = {} if bay.wide else {"front": None, "back": None}
                found[bay.name].append(replace(spot, bay=bay.name, **across))
        return found

    def bay(self, name: str) -> Bay | None:
        """The bay of that name. The only bay also answers to no name."""
        if not name and len(self.bays) == 1:
            return self.bays[0]
        return self._bays_by_name.get(name)

    @cached_property
    def _bays_by_name(self) -> dict[str, Bay]:
        return {bay.name: bay for bay in reversed(self.bays)}  # of two with one name, the first

    def bay_of(self, block: Block) -> Bay | None:
        """The bay of a block that has a position."""
        return self.bay(block.place.bay if block.place else "")

    def place_of(self, block: Block) -> Place | None:
        return self.fitted(place) if (place := block.place) else None

    def fitted(self, place: Place) -> Place:
        """Under its bay's own name, and with no position across if that is a row."""
        if (bay := self.bay(place.bay)) is None:
            return place
        return Place(bay.name, *place[1:]) if bay.wide else Place(bay.name, place.position)

    def size_of(self, block: Block) -> str:
        """In metres, with its width where that matters."""
        sides = block.extent(False) if self.has_wide_bays and block.width else [block.length]
        return " × ".join(map(plain, sides))

    def gone(self, block: Block) -> int:
        """The ordinal from which its ground can be used again."""
        return ordinal(block.finish) + self.changeover_days

    def bays_for(self, block: Block) -> list[Bay]:
        return [bay for bay in self.bays if self.refusal(bay, block) is None]

    def has_bay_for(self, block: Block) -> bool:
        """Says whether any bay can take the block, and stops at the first that can."""
        return any(self.refusal(bay, block) is None for bay in self.bays)

    def refusal(self, bay: Bay, block: Block) -> str | None:
        if refusal := bay.refusal(block, self.allow_rotation):
            return refusal
        return _("no road") if not bay.roads and self.needs_road(block) else None

    def needs_road(self, block: Block) -> bool:
        """Only a yard with a wide bay and a road asks. A place in the list is not judged."""
        return block.leaves_by == "transporter" and not block.standing and self._has_roads

    @cached_property
    def _has_roads(self) -> bool:
        return self.has_wide_bays and any(bay.roads for bay in self.bays)

    def corners(self, bay: Bay, block: Block) -> Iterator[Corners]:
        """Where it could stand in one of its bays, if nothing else did."""
        zero = Decimal(0)
        for rotated in bay.rotations(block, self.allow_rotation):
            along, across = block.extent(rotated)
            right, back = bay.length - along, bay.depth - across if bay.wide else zero
            anywhere = Corners(rotated, zero, right, zero, back)
            if not self.needs_road(block):
                yield anywhere
                continue
            beside = {
                "front": anywhere._replace(back=zero),
                "back": anywhere._replace(front=back),
                "left": anywhere._replace(right=zero),
                "right": anywhere._replace(left=right),
            }
            yield from dict.fromkeys(beside[side] for side in bay.roads)

    def closures_in(self, bay: Bay) -> list[Closure]:
        own = self._closures_by_bay.get(bay.name, ())
        return [c if bay.wide or c.back is None else replace(c, front=None, back=None) for c in own]

    @cached_property
    def _closures_by_bay(self) -> dict[str, list[Closure]]:
        found: dict[str, list[Closure]] = {}
        for closure in self.closures:
            if bay := self.bay(closure.bay):
                found.setdefault(bay.name, []).append(closure)
        return found

    def start_window(self, block: Block, as_of: Day | None = None) -> tuple[Day, Day] | None:
        """The block's first and last possible start, or None if all are days off or past."""
        if block.started_on is not None:
            return block.started_on, block.started_on
        first = block.earliest_start
        if as_of is not None and ordinal(first) < ordinal(as_of):
            if block.status(as_of).is_pinned:
                return first, first
            first = as_of
        window = self.calendar.narrow(first, block.latest_start)
        if window is None and block.standing and first == block.earliest_start:
            # It is there, whatever the calendar says.
            return block.earliest_start, block.earliest_start
        return window

    def _setting_faults(self) -> Iterator[Fault]:
        if fault := length_fault(self.clearance, _("clearance"), zero_allowed=True):
            yield Fault(fault)
        days = self.changeover_days
        if not isinstance(days, int) or not 0 <= days <= MAX_CHANGEOVER_DAYS:
            limit = MAX_CHANGEOVER_DAYS
            yield Fault(_("Changeover must be a whole number of days, 0 to {limit}.", limit=limit))
        if not 1 <= len(self.bays) <= MAX_BAYS:
            yield Fault(_("A yard has 1 to {limit} bays.", limit=MAX_BAYS))
        if len(self.closures) > MAX_CLOSURES:
            yield Fault(_("A yard has at most {limit} closed stretches.", limit=MAX_CLOSURES))
        if len(self.spots) > MAX_SPOTS:
            yield Fault(_("A yard has at most {limit:,} spots.", limit=MAX_SPOTS))

    def _bay_faults(self) -> Iterator[Fault]:
        is_strip = len(self.bays) == 1 and not self.has_named_bays
        if is_strip and (fault := length_fault(self.length, _("yard length"))):
            yield Fault(fault)
            return
        names = [bay.name for bay in self.bays]
        for row, bay in enumerate(self.bays, start=1):
            if not (bay.name or is_strip) or names.index(bay.name) != row - 1:
                yield Fault(_("Each bay needs a name of its own."), row, "bay", "Bays")
            if bay.wide and bay.width is None:
                text = _("A bay in which blocks stand side by side needs a width.")
                yield Fault(text, row, "width", "Bays")
            for side in sorted({*bay.roads} - {*get_args(Side)}) if self.has_wide_bays else ():
                text = _("'{text}' is none of: {options}.")
                yield Fault(
                    text.format(text=side, options=", ".join(get_args(Side))), row, "roads", "Bays"
                )
            if (bay.map_angle or 0) not in MAP_ANGLES:
                text = _("'{text}' is none of: {options}.")
                yield Fault(
                    text.format(text=bay.map_angle, options=", ".join(map(str, MAP_ANGLES))),
                    row,
                    "map_angle",
                    "Bays",
                )
            if is_strip and not bay.wide:
                continue
            for column, what, amount in (
                ("length", _("length"), bay.length),
                ("width", _("width"), bay.width),
                ("crane_capacity", _("crane capacity"), bay.crane_capacity),
            ):
                if amount is not None and (fault := length_fault(amount, what)):
                    yield Fault(fault, row, column, "Bays")

    def _area_faults(self) -> Iterator[Fault]:
        for sheet, areas in (("Closed", self.closures), ("Spots", self.spots)):
            for row, area in enumerate(areas, start=1):
                if (bay := self.bay(area.bay)) is None:
                    yield Fault(unknown_bay(self, area.bay), row, "bay", sheet)
                for column, message in area.contradictions(*_room_for(area, bay)):
                    yield Fault(message, row, column, sheet)

        first_rows: dict[str, int] = {}
        for row, spot in enumerate(self.spots, start=1):
            if not spot.name or first_rows.setdefault(bare(spot.label), row) != row:
                yield Fault(_("Each spot of a bay needs a name of its own."), row, "name", "Spots")


def _room_for(area: Area, bay: Bay | None) -> tuple[Decimal | None, Decimal | None]:
    """Spots rule nothing out, so a bay may be cut short under them."""
    if bay is None or isinstance(area, Spot):
        return None, WHOLE_WIDTH[1] if bay and bay.wide else None
    return bay.length, bay.depth if bay.wide else None


def unknown_bay(yard: Yard, name: str) -> str:
    if not yard.has_named_bays:
        return _("There is no bay '{bay}': the yard is one strip. Name its bays first.", bay=name)
    known = ", ".join(bay.name for bay in yard.bays)
    if not name:
        return _("Say which bay it is in: {known}.", known=known)
    return _("There is no bay '{bay}'. The bays are {known}.", bay=name, known=known)


def several(value: object) -> bool:
    """Whether it is a collection, rather than one number or text."""
    return isinstance(value, Iterable) and not isinstance(value, str)
