"""How a list counts days: calendar or working days, weeks or hours, with one end or both."""

import math
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from megablock.model import Calendar, Day, _, ordinal, shifted
from megablock.model.units import exact
from megablock.model.vocabulary import mentions
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.numbers import COUNT, unit_written
from megablock.reading.tables.sheet import as_text, cell_at
from megablock.reading.tables.table import Table
from megablock.reading.understanding import Query, Understanding

HOURS_A_DAY = 8
_EVERY_DAY = Calendar()
_USUAL_WEEKS = Calendar(weekdays_off=(5, 6)), Calendar(weekdays_off=(6,))


class Counting(NamedTuple):
    """Only the working days of the `calendar` count. With `both_ends`, so does the finish."""

    calendar: Calendar = _EVERY_DAY
    both_ends: bool = False

    def between(self, start: Day, finish: Day) -> int:
        return self.calendar.working_days(start, shifted(finish, self.both_ends))

    def away(self, known: Day, days: int, way: int) -> Day:
        """The other end of a stay of so many days: later if `way` is 1, and earlier if it is -1."""
        if not self.calendar:
            return shifted(known, way * max(1, days - self.both_ends))
        day, left = known, days - (self.both_ends and self.calendar.is_working(known))
        while left > 0 or day == known:
            day = shifted(day, way)
            left -= self.calendar.is_working(day)
        return day


class Durations:
    """`rows` have the days that could be read so far. If the list has both days and a duration,
    those show how it counts."""

    def __init__(
        self,
        cells: Cells,
        choices: Understanding,
        calendar: Calendar,
        rows: Mapping[int, Mapping[str, Any]],
    ) -> None:
        self.cells, self.choices, self.calendar = cells, choices, calendar
        self.shown = _as_shown(cells.table, calendar, rows)
        self.used: dict[Counting, str] = {}
        hours = exact(choices.hours_a_day or HOURS_A_DAY)
        self._units = COUNT | {"hours": 1 / hours}
        self._in_hours = False

    def read(self, row: int, name: str) -> tuple[Decimal | None, Counting]:
        cells, column = self.cells, self.cells.columns[name]
        cell = cells.raw(row, name)
        unit = unit_written(cell) or column.meaning.unit
        self._in_hours |= unit == "hours"
        # MS Project writes 'days' after working days, and 'edays' after the calendar's.
        is_working = unit in ("workdays", "hours") or ("day" in as_text(cell) and unit == "days")
        is_working |= unit in (None, "days") and mentions(column.header, "working")
        counting = Counting(both_ends=bool(self.choices.both_ends))
        if is_working and self.calendar:
            counting = Counting(self.calendar, self.choices.both_ends is not False)
        elif self.shown and name not in self.choices.units and self.choices.both_ends is None:
            counting = self.shown
        self.used.setdefault(counting, name if unit not in ("weeks", "edays") else "")
        days = cells.amount(row, name, self._units)
        return Decimal(math.ceil(days)) if days and unit == "hours" else days, counting

    @property
    def counts_both_ends(self) -> bool:
        return bool(self.choices.both_ends or (self.shown and self.shown.both_ends))

    def notices(self) -> Iterator[str]:
        for counting, name in self.used.items():
            if counting.calendar:
                yield _("Durations were counted in working days (--unit duration=edays).")
            elif counting.both_ends:
                yield _("Durations were counted with both their first and their last day.")
            elif name == "duration" or (
                name == "shortest_duration" and self.calendar and not self.shown
            ):
                text = _("The duration was counted in calendar days, not working days.")
                if not self.calendar:
                    yield f"{text} {_('The yard has no days off.')}"
                else:
                    answer = {"units": {name: "workdays"}}
                    yield Query(text, "working days", {_("Count working days"): answer})
        if self._in_hours:
            hours = self.choices.hours_a_day or HOURS_A_DAY
            yield _("A day was taken to have {hours} hours (--hours-a-day).", hours=hours)


def _as_shown(
    table: Table, calendar: Calendar, rows: Mapping[int, Mapping[str, Any]]
) -> Counting | None:
    column = next((c for c in table.columns if c.meaning.fields == ("duration",)), None)
    stays = [
        (fields["earliest_start"], fields["finish"], int(text))
        for row, fields in (list(rows.items())[:100] if column else ())
        if column and (text := as_text(cell_at(table.rows[row], column.index))).isdecimal()
        if type(fields["earliest_start"]) is type(fields["finish"]) is not type(None)
        if 0 <= ordinal(fields["finish"]) - ordinal(fields["earliest_start"]) < 1000
    ]
    if not stays:
        return None
    calendars = [_EVERY_DAY, calendar, *_USUAL_WEEKS * isinstance(stays[0][0], date)]
    fits = {
        (counting := Counting(each, both_ends)): sum(
            counting.between(a, z) == days for a, z, days in stays
        )
        for each in calendars
        for both_ends in (False, True)
    }
    best = max(fits, key=fits.__getitem__)
    return best if fits[best] >= 0.8 * len(stays) else None
