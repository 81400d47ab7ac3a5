"""Reads numbers as people write them: decimal commas, thousands separators, units."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from typing import Literal

from megablock.model import InputError, _
from megablock.model.money_words import (
    MoneyUnit,
    in_words,
    money_unit,
    names_a_currency,
    other_currency,
)
from megablock.model.units import exact
from megablock.reading.tables.headers import UNITS
from megablock.reading.tables.sheet import Cell, as_text

DecimalMark = Literal["point", "comma"]

METRES = {"m": Decimal(1), "cm": Decimal("0.01"), "mm": Decimal("0.001"), "ft": Decimal("0.3048")}
METRES |= {"in": Decimal("0.0254"), "yd": Decimal("0.9144"), "km": Decimal(1000)}
TONNES = {"t": Decimal(1), "kg": Decimal("0.001"), "lb": Decimal("0.00045359237")}
HOURS = {"hours": Decimal(1)}
COUNT = {"days": Decimal(1), "edays": Decimal(1), "workdays": Decimal(1), "weeks": Decimal(7)}

_NUMBER = re.compile(r"([+-]?)\s*([\d.,][\d.,'’ ]*?)([eE][+-]?\d{1,2})?\s*([^\d\s.,]*)")
_SIGN_FIRST = re.compile(r"(-?)([^\d\s.,+(-]{1,4}) ?(-?\d.*)")
_FEET_AND_INCHES = re.compile(r"(\d{1,4}) ?(?:['′’]|ft)[ -]*(\d{1,2}(?:\.\d+)?) ?(?:[\"″”]|in)")
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(\d*|[1-9]\d{0,2}([,'’ ]\d{3})+)(\.\d*)?"),
    "comma": re.compile(r"(\d*|[1-9]\d{0,2}([.'’ ]\d{3})+)(,\d*)?"),
}


class CellError(ValueError):
    """A cell cannot be read; the message says why."""


class NumberReader:
    """`1,234` is settled by the file's other numbers, then by its kind, else it is asked about."""

    def __init__(
        self, cells: Iterable[Cell], separator: str | None, mark: DecimalMark | None
    ) -> None:
        if mark not in (None, *_FORMS):
            raise InputError(_("The decimal mark must be point or comma."))
        texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()}
        readings = (_readings(text)[0] for text in texts)
        seen = {next(iter(each)) for each in readings if len(each) == 1}
        self._mark = mark or (next(iter(seen)) if len(seen) == 1 else None)
        self._forced = mark is not None
        self._doubtful = separator == ";" or len(seen) > 1

    def read(self, cell: Cell, units: Mapping[str, Decimal], unit: str | None) -> Decimal:
        """The value in the base unit of `units`. A unit in the cell overrules the header's."""
        if isinstance(cell, int | float) or (isinstance(cell, str) and cell.isdecimal()):
            value = _exact(cell)
        else:
            readings, written = self._readings(cell)
            if not readings or (written and UNITS.get(written.casefold()) not in units):
                raise CellError(_("'{text}' is not a number.", text=as_text(cell)))
            unit = UNITS[written.casefold()] if written else unit
            value = self._settle(as_text(cell), readings, units is METRES, unit)
        if unit not in (None, "%", *units) and units is not COUNT:
            raise CellError(_("Its column is in {unit}, which is no unit for this.", unit=unit))
        return value * units.get(unit or "", 1)

    def read_money(self, cell: Cell, currency: str | None, unit: str | None) -> Decimal:
        """In whole units of the `currency`. Brackets mean a sum below 0, as in accounts."""
        text, own = as_text(cell), money_unit((unit or "").partition("/")[0])
        if unit and own is None:
            raise CellError(_("Its column is in {unit}, which is no unit for this.", unit=unit))
        if not isinstance(cell, str):
            return self.read(cell, COUNT, None) * (own.size if own else 1)
        readings, written = self._readings(re.sub(r"^\((.+)\)$", r"-\1", text))
        own = (money_unit(written) if written else own or MoneyUnit((), 1)) if readings else None
        if own is None:
            raise CellError(_("'{text}' is not a number.", text=text))
        if not own.fits(currency):
            raise CellError(other_currency(text, own.currencies[0], currency or ""))
        is_whole = own.size == 1 and own.currencies[:1] in (("KRW",), ("JPY",))
        return self._settle(text, readings, False, "whole" if is_whole else None) * own.size

    def _readings(self, cell: Cell) -> tuple[dict[DecimalMark, Decimal], str]:
        readings, written = _readings(as_text(cell))
        return {k: v for k, v in readings.items() if not self._forced or k == self._mark}, written

    def _settle(
        self, text: str, readings: dict[DecimalMark, Decimal], is_length: bool, unit: str | None
    ) -> Decimal:
        small, large = min(readings.values(), key=abs), max(readings.values(), key=abs)
        if small == large:
            return small
        if self._mark:
            return readings[self._mark]
        if unit in ("mm", "kg", "whole") and ("," in text or self._doubtful):
            return large
        if not self._doubtful and not (is_length and "," in text):
            return readings["point"]
        message = _("'{text}' could be {small} or {large}. Name the decimal mark (--decimal).")
        raise CellError(message.format(text=text, small=small, large=large))


def currencies_of(unit: str | None, cells: Iterable[Cell]) -> tuple[str, ...]:
    """As a column's header gives it, or else the first of its cells that does."""
    written = (_readings(cell)[1] for cell in cells if isinstance(cell, str))
    units = map(money_unit, filter(None, chain([(unit or "").partition("/")[0]], written)))
    return next((each.currencies for each in units if each and each.currencies), ())


def unit_written(cell: Cell) -> str | None:
    return UNITS.get(_readings(cell)[1].casefold()) if isinstance(cell, str) else None


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    readings, unit = _readings(cell)
    return bool(readings) and (not unit or unit.casefold() in UNITS or names_a_currency(unit))


def _exact(number: str | float) -> Decimal:
    try:
        return exact(number)
    except InputError as error:
        raise CellError(str(error)) from None


@lru_cache(maxsize=20_000)
def _readings(text: str) -> tuple[dict[DecimalMark, Decimal], str]:
    """The text's value under each decimal mark that it fits, and the unit written after it."""
    if feet := _FEET_AND_INCHES.fullmatch(text):
        return dict.fromkeys(_FORMS, 12 * Decimal(feet[1]) + Decimal(feet[2])), "in"
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if (signed := _SIGN_FIRST.fullmatch(text)) and names_a_currency(signed[2]):
        text = (
            signed[1]
            + signed[3]
            + signed[2] * (not names_a_currency(signed[3].lstrip("-0123456789., ")))
        )
    if not text.isascii() and (said := in_words(text)) is not None:
        return dict.fromkeys(_FORMS, said[0]), said[1] or "원" * bool(re.search("[억만천]", text))
    match = _NUMBER.fullmatch(text)
    if match is None or len(match[2]) > 24 or not any(map(str.isdigit, match[2])):
        return {}, ""
    sign, digits, exponent, unit = match.groups("")
    readings: dict[DecimalMark, Decimal] = {}
    for mark, form in _FORMS.items():
        if parts := form.fullmatch(digits):
            whole, fraction = re.sub(r"\D", "", parts[1]), (parts[3] or "")[1:]
            value = Decimal(f"{sign}{whole or 0}{'.' * bool(fraction)}{fraction}{exponent}")
            if value.adjusted() < 18:
                readings[mark] = value
    return readings, unit.rstrip("?")  # MS Project marks an estimate so
