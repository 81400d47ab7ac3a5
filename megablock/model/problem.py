"""The problem: blocks, a yard, and what makes one plan better than another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from megablock.model.block import Block
from megablock.model.faults import Fault, InputError
from megablock.model.language import _
from megablock.model.plan import Placement
from megablock.model.units import (
    Day,
    Number,
    day_or_none,
    exact,
    from_ordinal,
    ordinal,
    score_fault,
)
from megablock.model.validation import list_faults
from megablock.model.yard import Yard


@dataclass(frozen=True, init=False)
class Problem:
    """What to plan.

    A plan scores the priorities of its in-house blocks, less `compression_cost` for each day of
    compression. With `least_outsourcing_first` it scores the priorities alone; ties go to the plan
    with more blocks in-house, and only then to the one with less compression. Only standing
    blocks may start before the day `as_of`.
    """

    blocks: tuple[Block, ...]
    yard: Yard
    compression_cost: Decimal
    least_outsourcing_first: bool
    as_of: Day | None

    def __init__(
        self,
        blocks: Iterable[Block],
        yard: Yard,
        *,
        compression_cost: Number = 1,
        least_outsourcing_first: bool = False,
        as_of: Day | None = None,
    ) -> None:
        vars(self).update(
            blocks=tuple(blocks),
            yard=yard,
            compression_cost=exact(compression_cost),
            least_outsourcing_first=bool(least_outsourcing_first),
            as_of=day_or_none(as_of),
        )
        if faults := self.faults():
            raise InputError(faults)

    @classmethod
    def unchecked(cls, **fields: Any) -> "Problem":
        """For a stored problem, which has to open even if it breaks a newer rule."""
        problem = cls.__new__(cls)
        vars(problem).update(fields)
        return problem

    def faults(self) -> list[Fault]:
        if not self.blocks:
            return [Fault(_("The list has no blocks."))]
        rows = dict(enumerate(map(vars, self.blocks), start=1))
        return [*self._setting_faults(), *list_faults(rows, self.yard)]

    @property
    def dated(self) -> bool:
        """Whether days are calendar dates rather than day numbers."""
        return isinstance(self.blocks[0].finish, date)

    def day(self, number: int) -> Day:
        """The day that has this ordinal."""
        return from_ordinal(number, self.dated)

    def expect_day(self, day: Day, what: str) -> None:
        if isinstance(day, date) != self.dated:
            raise InputError(self._wrong_kind_of_day(what))

    def start_window(self, block: Block) -> tuple[Day, Day] | None:
        return self.yard.start_window(block, self.as_of)

    def place(
        self, block: Block, position: Number | None = None, start: Day | None = None, bay: str = ""
    ) -> Placement:
        """A placement that counts compression by this yard's calendar."""
        return Placement(block, position, start, bay=bay, calendar=self.yard.calendar)

    def until(self, horizon: Day) -> "Problem":
        """Only the standing blocks and those whose latest start is on or before `horizon`."""
        self.expect_day(horizon, _("horizon"))
        last = ordinal(horizon)
        blocks = [b for b in self.blocks if b.standing or ordinal(b.latest_start) <= last]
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
