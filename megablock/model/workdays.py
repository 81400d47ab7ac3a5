"""The yard's working days."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.units import Day, as_day, ordinal, shifted

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True, init=False)
class Calendar:
    """Days off: weekdays (Monday is 0), a country's public holidays, and the yard's own."""

    weekdays_off: tuple[int, ...]
    country: str | None
    days_off: frozenset[Day]

    def __init__(
        self,
        *,
        weekdays_off: Iterable[int] = (),
        country: str | None = None,
        days_off: Iterable[Day] = (),
    ) -> None:
        vars(self).update(
            weekdays_off=tuple(sorted(set(weekdays_off))),
            country=country.strip().upper() if country else None,
            days_off=frozenset(as_day(day) for day in days_off),
        )
        if not set(self.weekdays_off) < set(range(7)):
            raise InputError(_("Weekdays off go from Monday (0) to Sunday (6), and not all seven."))
        if self.country:
            _public_holidays(self.country, 2000)

    def __bool__(self) -> bool:
        return bool(self.weekdays_off or self.country or self.days_off)

    def is_working(self, day: Day) -> bool:
        if day in self.days_off:
            return False
        if not isinstance(day, date):
            return True
        if day.weekday() in self.weekdays_off:
            return False
        return not (self.country and day in _public_holidays(self.country, day.year))

    def working_days(self, first: Day, end: Day) -> int:
        """How many working days there are from `first` up to, not including, `end`."""
        span = max(0, ordinal(end) - ordinal(first))
        return sum(self.is_working(shifted(first, n)) for n in range(span)) if self else span

    def narrow(self, first: Day, last: Day) -> tuple[Day, Day] | None:
        """The first and last working day of a window, or None if it has none."""
        while ordinal(first) <= ordinal(last) and not self.is_working(first):
            first = shifted(first, 1)
        if ordinal(first) > ordinal(last):
            return None
        while not self.is_working(last):
            last = shifted(last, -1)
        return first, last


@lru_cache(maxsize=512)
def _public_holidays(country: str, year: int) -> frozenset[date]:
    import holidays  # slow to load, and most lists never need it

    try:
        return frozenset(holidays.country_holidays(country, years=year))
    except NotImplementedError:
        message = _("There are no public holidays for '{country}'. Use a country code such as KR.")
        raise InputError(message.format(country=country)) from None
