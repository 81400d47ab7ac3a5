"""A mega-block and the shape that it makes in place and time."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from megablock.model.place import WHOLE_WIDTH, Footprint, Patch, Place
from megablock.model.status import FAR_AHEAD_DAYS, State, Status
from megablock.model.units import (
    Day,
    Number,
    as_day,
    as_name,
    day_or_none,
    exact,
    exact_or_none,
    given,
    ordinal,
    shifted,
)

Key = tuple[str, str]
Rule = Literal["in-house", "outsourced"]
LateRisk = Literal["safer", "riskier"]
Growth = Literal["right", "left", "both"]
Rotation = Literal["no", "yes", "either"]
Exit = Literal["crane", "transporter"]

LEFT_SHARE: dict[str, Decimal] = {"right": Decimal(0), "both": Decimal("0.5"), "left": Decimal(1)}


class Stage(NamedTuple):
    """A shorter length that holds before the day `until`."""

    length: Decimal
    until: Day


def label(ship: str | None, name: str) -> str:
    return f"{ship} {name}" if ship else name


def _each(values: object) -> Any:
    return () if given(values) is None else values


def _rotation(said: object) -> Any:
    return {True: "yes", False: "no"}.get(said, given(said))  # type: ignore[call-overload]


@dataclass(frozen=True, init=False)
class Block:
    """A block to build. A `position` (its left edge, in metres) fixes it there and in-house.

    `started_on` fixes such a block's start as well, whatever its window says. With `state`
    and `erected_on` it says what has happened; `was_called` is its name in earlier plans.
    `outsourcing_cost` is what building it elsewhere costs more, and `day_cost` what a day of its
    compression does. Where a re-plan has overruled its finish, `listed_finish` is the list's.
    With `actuals_blank`, its row leaves empty an actual start that other rows give.

    In a wide bay, a block with a position has a `position_across` too. `rotated` says whether its
    width lies along the bay; None leaves that to the yard. One that `leaves_by` transporter has to
    stand beside a road. A named `spot` can stand in for a position.
    """

    name: str
    length: Decimal
    earliest_start: Day
    latest_start: Day
    finish: Day
    priority: Decimal
    position: Decimal | None
    started_on: Day | None
    ship: str
    rule: Rule | None
    stages: tuple[Stage, ...]
    grows_toward: Growth
    bays: tuple[str, ...]
    width: Decimal | None
    weight: Decimal | None
    extra: tuple[tuple[str, str], ...]
    state: State | None
    erected_on: Day | None
    was_called: str
    outsourcing_cost: Decimal | None
    day_cost: Decimal | None
    man_hours: Decimal | None
    late_risk: LateRisk | None
    listed_finish: Day | None = field(compare=False)
    actuals_blank: bool = field(compare=False)
    position_across: Decimal | None
    rotated: Rotation | None
    leaves_by: Exit | None
    spot: str

    def __init__(
        self,
        name: str,
        length: Number,
        earliest_start: Day,
        latest_start: Day,
        finish: Day,
        priority: Number,
        *,
        position: Number | None = None,
        started_on: Day | None = None,
        ship: str = "",
        rule: Rule | None = None,
        stages: Iterable[tuple[Number, Day]] = (),
        grows_toward: Growth = "right",
        bays: Iterable[str] = (),
        width: Number | None = None,
        weight: Number | None = None,
        extra: Mapping[str, str] | Iterable[tuple[str, str]] = (),
        state: State | None = None,
        erected_on: Day | None = None,
        was_called: str = "",
        outsourcing_cost: Number | None = None,
        day_cost: Number | None = None,
        man_hours: Number | None = None,
        late_risk: LateRisk | None = None,
        listed_finish: Day | None = None,
        actuals_blank: bool = False,
        position_across: Number | None = None,
        rotated: Rotation | bool | None = None,
        leaves_by: Exit | None = None,
        spot: str = "",
    ) -> None:
        vars(self).update(
            name=as_name(name),
            length=exact(length),
            earliest_start=as_day(earliest_start),
            latest_start=as_day(latest_start),
            finish=as_day(finish),
            priority=exact(priority),
            position=exact_or_none(position),
            started_on=day_or_none(started_on),
            ship=as_name(ship),
            rule=given(rule),
            stages=tuple(Stage(exact(metres), as_day(until)) for metres, until in _each(stages)),
            grows_toward=given(grows_toward) or "right",
            bays=(bays,) if isinstance(bays, str) else tuple(map(as_name, _each(bays))),
            width=exact_or_none(width),
            weight=exact_or_none(weight),
            extra=tuple((str(k), as_name(v)) for k, v in dict(_each(extra)).items()),
            state=given(state),
            erected_on=day_or_none(erected_on),
            was_called=as_name(was_called),
            outsourcing_cost=exact_or_none(outsourcing_cost),
            day_cost=exact_or_none(day_cost),
            man_hours=exact_or_none(man_hours),
            late_risk=given(late_risk),
            listed_finish=day_or_none(listed_finish),
            actuals_blank=actuals_blank,
            position_across=exact_or_none(position_across),
            rotated=_rotation(rotated),
            leaves_by=given(leaves_by),
            spot=as_name(spot),
        )

    @property
    def key(self) -> Key:
        """Names repeat across hulls, so it takes ship and name to identify a block."""
        return self.ship, self.name

    @property
    def label(self) -> str:
        return label(self.ship, self.name)

    @property
    def standing(self) -> bool:
        return self.position is not None

    @property
    def is_driven_out(self) -> bool:
        return self.leaves_by == "transporter"

    @property
    def place(self) -> Place | None:
        """As the list has it, where several bays leave the bay open. `Yard.place_of` knows more."""
        if self.position is None:
            return None
        bay = self.bays[0] if len(self.bays) == 1 else ""
        if self.position_across is None:
            return Place(bay, self.position)
        return Place(bay, self.position, self.position_across, self.rotated == "yes")

    def at(self, place: Place) -> "Block":
        return replace(
            self,
            position=place.position,
            bays=(place.bay,) if place.bay else (),
            position_across=place.across,
            rotated=self.rotated if place.across is None else _rotation(place.rotated),
            spot="",
        )

    def rotations(self, allowed: bool) -> tuple[bool, ...]:
        """How it may lie in a wide bay, if the yard has `allowed` rotation or has not."""
        if not self.standing and (self.rotated == "either" or (allowed and not self.rotated)):
            return False, True
        return (self.rotated == "yes",)

    def extent(self, rotated: bool) -> tuple[Decimal, Decimal]:
        """Along and across, when fully grown. One that began with no width is taken as square."""
        width = self.width or self.length
        return (width, self.length) if rotated else (self.length, width)

    @property
    def progress(self) -> State | None:
        return self.status().state

    @property
    def must_be_built(self) -> bool:
        return self.state != "contracted" and (self.rule == "in-house" or self.status().has_begun)

    def status(self, on: Day | None = None) -> Status:
        known = self.standing, self.started_on is not None, self.erected_on is not None
        return Status.of(self.state, *known, (self.earliest_start, self.finish), on)

    def is_reserved(self, on: Day | None = None) -> bool:
        """Tells whether its position is only kept for it, for a start that is still to come.

        With no day to go by, a block that has a position is there, unless it is "not started".
        """
        status = self.status(on)
        is_to_come = self.state == "not started" if on is None else not status.is_pinned
        return self.standing and is_to_come and not status.has_begun

    def as_known(self) -> "Block":
        """With what its own facts mean for planning, whatever day it is."""
        if self.state is None and self.started_on is None and self.erected_on is None:
            return self
        status, is_out = self.status(), self.rule == "outsourced"
        if status.state == "contracted" or (is_out and status.has_begun and not self.standing):
            return replace(self.unstarted(), state="contracted")  # if begun, at the contractor's
        block = replace(self, rule=None) if is_out and self.started_on is not None else self
        if block.standing and block.erected_on is not None:
            return block.ending_on(block.erected_on)
        if block.started_on is not None and ordinal(block.started_on) >= ordinal(block.finish):
            return replace(block.ending_on(block.finish), state=block.state or "standing")
        return block

    def days_far_after(self, today: Day | None) -> dict[str, Day]:
        """Its actual days whose year must be mistyped, by field."""
        return {
            name: day
            for name, day in (("started_on", self.started_on), ("erected_on", self.erected_on))
            if day is not None and today is not None
            if ordinal(day) - ordinal(today) >= FAR_AHEAD_DAYS
        }

    def unstarted(self) -> "Block":
        return replace(self.unplaced(), started_on=None, erected_on=None, state=None)

    def unplaced(self) -> "Block":
        return replace(self, position=None, position_across=None, spot="")

    def ending_on(self, day: Day) -> "Block":
        """Gives it another finish, at least a day after its start, with nothing left beyond.

        A block leaves whole. If it leaves in the middle of a stage, it keeps that stage's length
        until its last day, and has its full length only then.
        """
        if self.started_on is not None:
            day = max(day, shifted(self.started_on, 1), key=ordinal)
        if day == self.finish:
            return self
        eve = shifted(day, -1)
        stages = [stage for stage in self.stages if ordinal(stage.until) < ordinal(day)]
        start = self.earliest_start if self.started_on is None else self.started_on
        since = max(ordinal(each) for each in (start, *(stage.until for stage in stages)))
        if len(stages) < len(self.stages) and since < ordinal(eve):
            stages.append(self.stages[len(stages)]._replace(until=eve))
        return replace(
            self,
            finish=day,
            earliest_start=min(self.earliest_start, eve, key=ordinal),
            latest_start=min(self.latest_start, eve, key=ordinal),
            stages=tuple(stages),
        )

    def leaving_on(self, day: Day) -> "Block":
        """Like `ending_on`, but it remembers the list's day, so that news of that can be told."""
        block, listed = self.ending_on(day), self.listed_finish
        listed = self.finish if listed is None else listed
        return replace(block, listed_finish=None if block.finish == listed else listed)

    def metre_days(self) -> Decimal:
        """The ground that it takes from its earliest start."""
        stages = self.footprints(Decimal(0), self.earliest_start)
        return sum(
            ((right - left) * (end - start) for left, right, start, end in stages), Decimal(0)
        )

    def footprints(self, position: Decimal, start: Day) -> Iterator[Footprint]:
        """Its patches in a row."""
        return (patch.footprint for patch in self.patches(Place("", position), start))

    def patches(self, place: Place, start: Day) -> Iterator[Patch]:
        """The ground that the block holds, stage by stage, when set down there on that day."""
        begin, along, across = ordinal(start), place.position, place.across
        for length, until in (*self.stages, (self.length, self.finish)):
            if begin < (end := ordinal(until)):
                free = (self.length - length) * LEFT_SHARE[self.grows_toward]
                if across is None:
                    yield Patch(along + free, along + free + length, *WHOLE_WIDTH, begin, end)
                elif place.rotated:
                    right, front = along + self.extent(True)[0], across + free
                    yield Patch(along, right, front, front + length, begin, end)
                else:
                    left, back = along + free, across + self.extent(False)[1]
                    yield Patch(left, left + length, across, back, begin, end)
                begin = end
