"""Days and exact numbers."""

from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from numbers import Real
from typing import Any, TypeVar

from megablock.model.faults import InputError
from megablock.model.language import _

Day = int | date
Number = Decimal | int | float | str

T = TypeVar("T")

LENGTH_DECIMALS = 3  # millimetres
SCORE_DECIMALS = 6
MAX_LENGTH = 1_000_000
MAX_SCORE = 10**12


def given(value: T | None) -> T | None:
    """None for every way in which a table says that a cell is empty: None, NaN, NaT and NA."""
    try:
        return value if value == value else None
    except TypeError:  # pandas' NA is neither equal nor unequal
        return None
    except ValueError:  # an array
        return value


def as_name(value: object) -> str:
    return "" if given(value) is None else str(value).strip()


def exact(number: Number) -> Decimal:
    """The number as it was written: the float 20.1 becomes exactly 20.1."""
    try:
        text = f"{number:.15g}" if isinstance(number, float) else number
        value = text if isinstance(text, Decimal) else Decimal(str(text))
    except InvalidOperation:
        value = Decimal("NaN")
    if not value.is_finite() or value.adjusted() > 24:
        raise InputError(_("'{text}' is not a number.", text=number))
    return value


def exact_or_none(number: Number | None) -> Decimal | None:
    return None if number is None or given(number) is None else exact(number)


@lru_cache(maxsize=4096)
def decimals(number: Decimal) -> int:
    """How many places after the point are needed to write the number."""
    return max(0, -int(number.normalize().as_tuple().exponent))


def plain(number: Decimal) -> str:
    """The number with neither an exponent nor trailing zeros."""
    return f"{number.normalize() + 0:f}"


def rounded(cost: Decimal) -> Decimal:
    """To two digits, which keeps the solver's whole numbers small."""
    return max(round(Decimal(f"{cost:.2g}"), 6), Decimal("0.000001"))


def length_fault(length: Decimal, what: str, *, zero_allowed: bool = False) -> str | None:
    if length <= 0 and not zero_allowed:
        return _("The {what} must be more than 0, not {value}.", what=what, value=plain(length))
    return _amount_fault(length, what, MAX_LENGTH, LENGTH_DECIMALS)


def score_fault(score: Decimal, what: str) -> str | None:
    return _amount_fault(score, what, MAX_SCORE, SCORE_DECIMALS)


def _amount_fault(amount: Decimal, what: str, most: int, places: int) -> str | None:
    if amount < 0:
        return _("The {what} must be 0 or more, not {value}.", what=what, value=plain(amount))
    if amount > most:
        return _("The {what} is past the limit of {limit:,}.", what=what, limit=most)
    if decimals(amount) > places:
        return _("The {what} has more than {places} decimal places.", what=what, places=places)
    return None


def as_day(day: Any) -> Day:
    """Takes numpy's and pandas' kinds of date and number too."""
    if type(day) in (int, date):
        return day  # type: ignore[no-any-return]
    if given(day) is not None:
        if type(day).__name__ == "datetime64":
            day = day.astype("datetime64[D]").item()
        if isinstance(day, date):
            return day.date() if isinstance(day, datetime) else day
        if isinstance(day, Real) and float(day).is_integer():
            return int(float(day))
    raise InputError(_("'{text}' is neither a date nor a day number.", text=day))


def day_or_none(day: Day | None) -> Day | None:
    return None if given(day) is None else as_day(day)


def ordinal(day: Day) -> int:
    """A number for the day, so that dates and day numbers share their arithmetic."""
    return day.toordinal() if isinstance(day, date) else day


def from_ordinal(number: int, dated: bool) -> Day:
    return date.fromordinal(number) if dated else number


def shifted(day: Day, days: int) -> Day:
    return from_ordinal(ordinal(day) + days, isinstance(day, date))
