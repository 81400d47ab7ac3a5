"""The yard: its bays, closed ground, spacing and working days."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral

from megablock.model.block import Block
from megablock.model.faults import Fault, InputError
from megablock.model.language import _
from megablock.model.place import Footprint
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
from megablock.model.workdays import Calendar

MAX_BAYS = 50
MAX_CLOSURES = 500
MAX_CHANGEOVER_DAYS = 365
FOREVER = 10**8  # further than any day, in either direction


@dataclass(frozen=True, init=False)
class Bay:
    """One strip of ground. `width` (metres) and `crane_capacity` (tonnes) rule blocks out."""

    name: str
    length: Decimal
    width: Decimal | None
    crane_capacity: Decimal | None

    def __init__(
        self,
        name: str,
        length: Number,
        *,
        width: Number | None = None,
        crane_capacity: Number | None = None,
    ) -> None:
        vars(self).update(
            name=as_name(name),
            length=exact(length),
            width=exact_or_none(width),
            crane_capacity=exact_or_none(crane_capacity),
        )

    def refusal(self, block: Block) -> str | None:
        """Why the block can never lie in this bay, if it cannot."""
        if block.bays and self.name not in block.bays:
            return _("not one of its bays")
        if block.length > self.length:
            return _("too long")
        if block.width and self.width and block.width > self.width:
            return _("too wide")
        if block.weight and self.crane_capacity and block.weight > self.crane_capacity:
            return _("too heavy for the crane")
        return None


@dataclass(frozen=True, init=False)
class Closure:
    """Ground from `left` to `right` that is closed from `first_day` to `last_day`, both included.

    A missing day leaves that end open, so with neither the ground is closed for good.
    """

    name: str
    left: Decimal
    right: Decimal
    bay: str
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
    ) -> None:
        vars(self).update(
            name=as_name(name),
            left=exact(left),
            right=exact(right),
            bay=as_name(bay),
            first_day=day_or_none(first_day),
            last_day=day_or_none(last_day),
        )

    def describe(self) -> str:
        place = f"{self.bay} {plain(self.left)}-{plain(self.right)} m".strip()
        days = ["" if day is None else str(day) for day in (self.first_day, self.last_day)]
        place = f"{place}, {' .. '.join(days)}" if any(days) else place
        return f"{self.name}: {place}" if self.name else place

    @property
    def footprint(self) -> Footprint:
        start = -FOREVER if self.first_day is None else ordinal(self.first_day)
        finish = FOREVER if self.last_day is None else ordinal(self.last_day) + 1
        return Footprint(self.left, self.right, start, finish)


@dataclass(frozen=True, init=False)
class Yard:
    """Either one strip of quay, `Yard(400)`, or several: `Yard([Bay("A", 260), Bay("B", 87)])`."""

    bays: tuple[Bay, ...]
    closures: tuple[Closure, ...]
    clearance: Decimal
    changeover_days: int
    calendar: Calendar

    def __init__(
        self,
        bays: Number | Iterable[Bay],
        *,
        closures: Iterable[Closure] = (),
        clearance: Number = 0,
        changeover_days: int = 0,
        calendar: Calendar | None = None,
    ) -> None:
        vars(self).update(
            bays=tuple(bays) if several(bays) else (Bay("", bays),),  # type: ignore[arg-type]
            closures=tuple(closures),
            clearance=exact(clearance),
            changeover_days=int(days) if isinstance(days := changeover_days, Integral) else days,
            calendar=calendar or Calendar(),
        )
        if faults := [*self._setting_faults(), *self._bay_faults(), *self._closure_faults()]:
            raise InputError(faults)

    @property
    def length(self) -> Decimal:
        """All bays together."""
        return sum((bay.length for bay in self.bays), Decimal(0))

    @property
    def has_named_bays(self) -> bool:
        return bool(self.bays[0].name)

    def bay(self, name: str) -> Bay | None:
        """The bay of that name. The only bay also answers to no name."""
        if not name and len(self.bays) == 1:
            return self.bays[0]
        return next((bay for bay in self.bays if bay.name == name), None)

    def bay_of(self, block: Block) -> Bay | None:
        """The bay of a block that has a position."""
        return self.bay(block.place.bay if block.place else "")

    def gone(self, block: Block) -> int:
        """The ordinal from which its ground can be used again."""
        return ordinal(block.finish) + self.changeover_days

    def bays_for(self, block: Block) -> list[Bay]:
        return [bay for bay in self.bays if bay.refusal(block) is None]

    def closures_in(self, bay: Bay) -> list[Closure]:
        return [closure for closure in self.closures if self.bay(closure.bay) is bay]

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

    def _bay_faults(self) -> Iterator[Fault]:
        if len(self.bays) == 1 and not self.has_named_bays:
            if fault := length_fault(self.length, _("yard length")):
                yield Fault(fault)
            return
        names = [bay.name for bay in self.bays]
        for row, bay in enumerate(self.bays, start=1):
            if not bay.name or names.index(bay.name) != row - 1:
                yield Fault(_("Each bay needs a name of its own."), row, "bay", "Bays")
            for column, what, amount in (
                ("length", _("length"), bay.length),
                ("width", _("width"), bay.width),
                ("crane_capacity", _("crane capacity"), bay.crane_capacity),
            ):
                if amount is not None and (fault := length_fault(amount, what)):
                    yield Fault(fault, row, column, "Bays")

    def _closure_faults(self) -> Iterator[Fault]:
        for row, closure in enumerate(self.closures, start=1):
            for column, message in self._contradictions(closure):
                yield Fault(message, row, column, "Closed")

    def _contradictions(self, closure: Closure) -> Iterator[tuple[str, str]]:
        bay = self.bay(closure.bay)
        if bay is None:
            yield "bay", unknown_bay(self, closure.bay)
        elif closure.right > bay.length:
            reach = {"right": plain(closure.right), "length": plain(bay.length)}
            yield "to", _("The closed ground reaches to {right} m, past {length} m.", **reach)
        for column, edge in (("from", closure.left), ("to", closure.right)):
            if fault := length_fault(edge, _("position"), zero_allowed=True):
                yield column, fault
        if closure.left >= closure.right:
            yield "to", _("The closed ground must end further along than it begins.")
        if closure.footprint.start >= closure.footprint.finish:
            yield "last_day", _("The last day is before the first day.")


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
