"""The yard's working days."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.units import Day, as_day, as_name, ordinal, shifted

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

Holidays = tuple[tuple[int, tuple[date, ...]], ...]  # years, each with its public holidays


@dataclass(frozen=True, init=False)
class Calendar:
    """Days off: weekdays (Monday is 0), a country's public holidays, and the yard's own.

    In the years of `holidays`, those days count in place of the ones known for the country today.
    """

    weekdays_off: tuple[int, ...]
    country: str | None
    days_off: frozenset[Day]
    holidays: Holidays

    def __init__(
        self,
        *,
        weekdays_off: Iterable[int] = (),
        country: str | None = None,
        days_off: Iterable[Day] = (),
        holidays: Holidays = (),
    ) -> None:
        vars(self).update(
            weekdays_off=tuple(sorted(set(weekdays_off))),
            country=as_name(country).upper() or None,
            days_off=frozenset(as_day(day) for day in days_off),
            holidays=tuple(holidays) if as_name(country) else (),
        )
        if not set(self.weekdays_off) < set(range(7)):
            raise InputError(_("Weekdays off go from Monday (0) to Sunday (6), and not all seven."))
        if self.country and not self.holidays and _public_holidays(self.country, 2000) is None:
            text = _("There are no public holidays for '{country}'. Use a country code such as KR.")
            raise InputError(text.format(country=self.country))

    def __bool__(self) -> bool:
        return bool(self.weekdays_off or self.country or self.days_off)

    def is_working(self, day: Day) -> bool:
        if day in self.days_off:
            return False
        if not isinstance(day, date):
            return True
        if day.weekday() in self.weekdays_off:
            return False
        return not self.country or day not in self.public_holidays(day.year)

    def public_holidays(self, year: int) -> frozenset[date]:
        if year in self._kept:
            return self._kept[year]
        return (self.country and _public_holidays(self.country, year)) or frozenset()

    def news(self) -> tuple[list[date], list[date]]:
        """The days that today's holidays have and `holidays` lack, and the other way round."""
        added: list[date] = []
        dropped: list[date] = []
        for year, kept in self._kept.items():
            if (now := _public_holidays(self.country or "", year)) is not None:
                added += sorted(now - kept)
                dropped += sorted(kept - now)
        return added, dropped

    @cached_property
    def _kept(self) -> dict[int, frozenset[date]]:
        return {year: frozenset(days) for year, days in self.holidays}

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


def outdated(country: str | None, used: Holidays) -> Holidays:
    """The years in which the holidays that were `used` are not those known today."""
    if not country:
        return ()
    if _public_holidays(country, 2000) is None:  # no longer known, so whatever was used is kept
        return used or ((2000, ()),)
    return tuple((y, days) for y, days in used if frozenset(days) != _public_holidays(country, y))


@lru_cache(maxsize=512)
def _public_holidays(country: str, year: int) -> frozenset[date] | None:
    import holidays  # slow to load, and most lists never need it

    try:
        return frozenset(holidays.country_holidays(country, years=year))
    except (NotImplementedError, TypeError):  # it takes any of its own names, as MON, for a country
        return None
