"""The problem: blocks, a yard, and what makes one plan better than another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from numbers import Integral
from typing import Any

from megablock.model.aim import Aim
from megablock.model.block import Block
from megablock.model.costs import Costs
from megablock.model.faults import Fault, InputError
from megablock.model.language import _
from megablock.model.overlaps import collisions
from megablock.model.place import Place
from megablock.model.placement import Placement
from megablock.model.released import ReleasedNames
from megablock.model.spots import is_on_its_spot, placed_by_spots
from megablock.model.spread import Spread, as_spread
from megablock.model.status import Status
from megablock.model.units import (
    Day,
    Number,
    day_or_none,
    exact,
    exact_or_none,
    from_ordinal,
    ordinal,
    score_fault,
)
from megablock.model.validation import is_placed_by_its_spot, list_faults
from megablock.model.yard import Yard

MAX_NOTICE_DAYS = 730


@dataclass(frozen=True, init=False)
class Problem(ReleasedNames):
    """What to plan.

    A plan scores the priorities of its in-house blocks, less `compression_cost` for each day of
    compression. With `least_outsourcing_first` it scores the priorities alone; ties go to the plan
    with more blocks in-house, and only then to the one with less compression. Only standing
    blocks may start before the day `as_of`.

    Outsourcing has to be decided `notice_days` before a block's earliest start. Later than that, a
    re-plan counts `short_notice_cost` on top of its priority; None is a typical priority. Blocks
    that are cancelled, or were erected from an unknown place, move from `blocks` to `set_aside`.

    With `lateness`, the weights of leaving 0, 1, 2, ... days late or `typical`, `auto` plans for
    the best mean score. Where `costs` apply, a block's cost of outsourcing is its priority.
    """

    blocks: tuple[Block, ...]
    yard: Yard
    compression_cost: Decimal
    least_outsourcing_first: bool
    as_of: Day | None
    notice_days: int
    short_notice_cost: Decimal | None
    set_aside: tuple[Block, ...]
    lateness: Spread
    costs: Costs

    def __init__(
        self,
        blocks: Iterable[Block],
        yard: Yard,
        *,
        compression_cost: Number = 1,
        least_outsourcing_first: bool = False,
        as_of: Day | None = None,
        notice_days: int = 0,
        short_notice_cost: Number | None = None,
        set_aside: Iterable[Block] = (),
        lateness: str | Iterable[Number] | None = None,
        costs: Costs | None = None,
    ) -> None:
        vars(self).update(
            blocks=_with_spots_placed(tuple(blocks), yard),
            yard=yard,
            compression_cost=exact(compression_cost),
            least_outsourcing_first=bool(least_outsourcing_first),
            as_of=day_or_none(as_of),
            notice_days=int(notice_days) if isinstance(notice_days, Integral) else notice_days,
            short_notice_cost=exact_or_none(short_notice_cost),
            lateness=as_spread(lateness),
            costs=costs or Costs(),
        )
        if faults := self.faults():
            raise InputError(faults)
        known = [b if b.days_far_after(self.as_of) else b.as_known() for b in self.blocks]
        if as_of is None and all(
            b.status().has_no_part for b in known
        ):  # a past year, to be planned anew
            known = [b.unstarted() if b.progress == "erected" else b for b in self.blocks]
        planned = [block for block in known if not block.status().has_no_part] or [
            replace(b.unstarted(), state=b.state) if b.state == "cancelled" else b for b in known
        ]
        keys = {block.key for block in planned}
        aside = {block.key: block for block in (*set_aside, *known) if block.key not in keys}
        vars(self).update(blocks=tuple(planned), set_aside=tuple(aside.values()))
        vars(self).pop("aim", None)  # it was worked out with those that are now set aside

    @classmethod
    def unchecked(cls, **values: Any) -> "Problem":
        """For a stored problem, which has to open even if it breaks a newer rule."""
        problem = cls.__new__(cls)
        vars(problem).update(values)
        return problem

    def plans_like(self, other: object) -> bool:
        """Says whether it is the same, but for its yard's drawing and what no longer matters."""
        if not isinstance(other, Problem):
            return False
        return self == other or self._as_it_bears_on_a_plan() == other._as_it_bears_on_a_plan()

    def _as_it_bears_on_a_plan(self) -> tuple[object, ...]:
        def essentials(block: Block) -> Block:
            if block.state == "contracted":
                return replace(block, rule=None)
            return (
                replace(block, stages=()) if block.stages and block.status().is_erected else block
            )

        return (
            self.settings | {"yard": self.yard.undrawn},
            [*map(essentials, self.blocks)],
            self.set_aside,
        )

    def only(self, blocks: Iterable[Block]) -> "Problem":
        """The same settings for other blocks, unchecked."""
        return Problem.unchecked(**self.settings, blocks=tuple(blocks), set_aside=self.set_aside)

    @property
    def settings(self) -> dict[str, Any]:
        names = (each.name for each in fields(self) if each.name not in ("blocks", "set_aside"))
        return {name: getattr(self, name) for name in names}

    def faults(self) -> list[Fault]:
        if not self.blocks:
            return [Fault(_("The list has no blocks."))]
        rows = dict(enumerate(map(vars, self.blocks), start=1))
        faults = [*self._setting_faults(), *list_faults(rows, self.yard, self.as_of is not None)]
        return faults or list(self.aim.faults())

    @property
    def dated(self) -> bool:
        """Whether days are calendar dates rather than day numbers."""
        return isinstance(self.blocks[0].finish if self.blocks else self.as_of, date)

    @cached_property
    def aim(self) -> Aim:
        return Aim(self.blocks, **self.settings)

    def day(self, number: int) -> Day:
        """The day that has this ordinal."""
        return from_ordinal(number, self.dated)

    def expect_day(self, day: Day, what: str) -> None:
        if isinstance(day, date) != self.dated:
            raise InputError(self._wrong_kind_of_day(what))

    def start_window(self, block: Block) -> tuple[Day, Day] | None:
        return self.yard.start_window(block, self.as_of)

    def status(self, block: Block) -> Status:
        return block.status(self.as_of)

    def is_pinned(self, block: Block) -> bool:
        return block.standing and self.status(block).is_pinned

    def begun(self) -> list[Placement]:
        return [each for each in self.positioned() if self.is_pinned(each.block)]

    def positioned(self) -> list[Placement]:
        """The blocks that have a position, each from its latest start."""
        return [
            self.placed(block, self.yard.place_of(block), window[1])
            for block in self.blocks
            if block.standing and (window := self.start_window(block))
        ]

    def lost_reservations(self) -> list[Block]:
        """Blocks yet to start that cannot have their position. Without `as_of` it is a fault."""
        reserved = [b for b in self.blocks if b.standing and not self.is_pinned(b)]
        if self.as_of is None or not reserved:
            return []
        yard, stays = self.yard, self.positioned()
        sound = {
            each.block.key
            for each in stays
            if (bay := yard.bay(each.bay)) and each.block.rule != "outsourced"
            if bay.wide == (each.position_across is not None)
            if not (
                each.sticks_out(bay) or yard.refusal(bay, each.block) or each.closures_under(yard)
            )
        }
        lost = [block for block in reserved if block.key not in sound]
        for arrival, holder, _day in collisions(yard, stays, self.is_pinned):
            lost.append(stays[holder if self.is_pinned(stays[arrival].block) else arrival].block)
        return lost

    def place(
        self,
        block: Block,
        position: Number | None = None,
        start: Day | None = None,
        bay: str = "",
        position_across: Number | None = None,
        rotated: bool = False,
    ) -> Placement:
        """A placement that counts compression by this yard's calendar."""
        return Placement(
            block,
            position,
            start,
            bay=bay,
            calendar=self.yard.calendar,
            position_across=position_across,
            rotated=rotated,
        )

    def placed(self, block: Block, place: Place | None, start: Day | None) -> Placement:
        return Placement.of(block, place, start, self.yard.calendar)

    def with_block(self, block: Block) -> "Problem":
        """With that block in place of the one that has its key."""
        return replace(self, blocks=tuple(block if b.key == block.key else b for b in self.blocks))

    def until(self, horizon: Day) -> "Problem":
        """Only the standing blocks and those whose latest start is on or before `horizon`."""
        self.expect_day(horizon, _("horizon"))
        last = ordinal(horizon)
        blocks = [
            b for b in self.blocks if not b.status().is_open or ordinal(b.latest_start) <= last
        ]
        if not blocks:
            raise InputError(_("No block has to start by the horizon, {day}.", day=horizon))
        return replace(self, blocks=tuple(blocks))

    def _wrong_kind_of_day(self, what: str) -> str:
        if self.dated:
            return _("The list uses dates, so the {what} must be a date too.", what=what)
        return _("The list uses day numbers, so the {what} must be a day number too.", what=what)

    def _setting_faults(self) -> Iterator[Fault]:
        if fault := score_fault(self.compression_cost, _("cost of compression")):
            yield Fault(fault)
        if fault := score_fault(self.short_notice_cost or Decimal(0), _("cost of short notice")):
            yield Fault(fault)
        if not isinstance(self.notice_days, int) or not 0 <= self.notice_days <= MAX_NOTICE_DAYS:
            text = _("The notice must be a whole number of days, 0 to {limit}.")
            yield Fault(text.format(limit=MAX_NOTICE_DAYS))
        if self.as_of is not None and isinstance(self.as_of, date) != self.dated:
            yield Fault(self._wrong_kind_of_day(_("day of the re-plan")))
        calendar = self.yard.calendar
        if not self.dated and (calendar.weekdays_off or calendar.country):
            yield Fault(_("Weekdays off and public holidays need a list with dates."))
        if any(isinstance(day, date) != self.dated for day in calendar.days_off):
            yield Fault(self._wrong_kind_of_day(_("day off")))
        for row, closure in enumerate(self.yard.closures, start=1):
            for column, day in (("first_day", closure.first_day), ("last_day", closure.last_day)):
                if day is not None and isinstance(day, date) != self.dated:
                    yield Fault(self._wrong_kind_of_day(_("day")), row, column, "Closed")


def _with_spots_placed(blocks: tuple[Block, ...], yard: Yard) -> tuple[Block, ...]:
    if not (spotted := {n: block for n, block in enumerate(blocks) if block.spot}):
        return blocks
    if not yard.spots:
        return tuple(replace(block, spot="") if block.spot else block for block in blocks)
    waiting = {n: b for n, b in spotted.items() if is_placed_by_its_spot(vars(b))}
    standing = {
        n: Placement.of(
            b, yard.place_of(b), b.earliest_start if b.started_on is None else b.started_on
        )
        for n, b in enumerate(blocks)
        if b.standing
    }
    settled = {  # a position counts before a spot, and so does going elsewhere
        n: replace(block, spot="")
        for n, block in spotted.items()
        if n not in waiting and not (n in standing and is_on_its_spot(yard, block, standing[n]))
    }
    settled |= placed_by_spots(yard, waiting, standing.values())
    return tuple(settled.get(n, block) for n, block in enumerate(blocks))
