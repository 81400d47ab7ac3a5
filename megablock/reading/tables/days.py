"""Reads days as people write them, and settles what is ambiguous from the whole file."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, get_args

from megablock.model import Day, InputError, _
from megablock.reading.tables.numbers import CellError
from megablock.reading.tables.sheet import BadCell, Cell, as_text

DateStyle = Literal["dmy", "mdy", "ymd", "1900", "1904", "day-numbers"]

ORDERS = ("ymd", "dmy", "mdy")
SERIALS = range(30_000, 73_051)  # 1982 to 2099
EPOCHS = {"1900": date(1899, 12, 30), "1904": date(1904, 1, 1)}
MONTHS = "january february march april may june july august september october november december"

_TIME = re.compile(
    r"[\sT,]+(오전|오후)?\s*\d{1,2}(:\d{2}(:\d{2}([.,]\d+)?)?|시(\s*\d{1,2}분)?)"
    r"\s*([ap]\.?m\.?)?\s*(z|utc|kst|[+-]\d{2}(:?\d{2})?)?$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(
    r"\(\s*[월화수목금토일]\s*\)|[월화수목금토일]요일|\(?\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?\)?,?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)(T?\d{4}(\d\d)?Z?)?")
_THREE_PARTS = re.compile(r"(\w+?)(?:st|nd|rd|th)?[\s./,-]+(\w+?)(?:st|nd|rd|th)?[\s./,-]+(\w+)\.?")
_SQUEEZED = re.compile(r"(\d{1,2})([a-z]{3})(\d{2}|\d{4})")
_KOREAN = re.compile(r"(\d{2}|\d{4})\s*년\s*(\d{1,2})\s*월\s*(\d{1,2})\s*일?")
_NUMBER = re.compile(r"([+-]?(?:\d{1,9}|\d{1,3}[, ]\d{3}))(?:[.,](\d{1,2}|\d{4,}))?")

# A certain date, a bare number, or the date under each order of day, month and year that fits.
Reading = date | float | dict[str, date] | None


class DayReader:
    """`rows` holds, for each row, the cells whose days should be in rising order."""

    def __init__(
        self, rows: Sequence[Sequence[Cell]], style: DateStyle | None, from_1904: bool = False
    ) -> None:
        if style not in (None, *get_args(DateStyle)):
            styles = ", ".join(get_args(DateStyle))
            raise InputError(_("The date style must be one of {styles}.", styles=styles))
        self.notices: list[str] = []
        self.question: tuple[Cell, str] | None = None  # a cell that cannot be settled, and why
        self._epoch = EPOCHS.get(style or "", EPOCHS["1904" if from_1904 else "1900"])
        readings = {cell: _reading(cell) for row in rows for cell in row if cell != ""}
        numbers = [each for each in readings.values() if isinstance(each, float)]
        has_dates = any(isinstance(each, date | dict) for each in readings.values())

        def mostly(marks: Iterable[object]) -> bool:
            return style != "day-numbers" and sum(map(bool, marks)) > len(numbers) / 2

        self._short = mostly(_short_date(number) for number in numbers)
        self._serials = style in EPOCHS or mostly(int(n) in SERIALS for n in numbers)
        self._serials |= has_dates and style != "day-numbers"
        if self._short:
            self.notices.append(_("Six-digit days were read as year, month and day."))
        elif self._serials and any(int(number) in SERIALS for number in numbers):
            text = _("Numbers such as {number} were read as Excel dates: {day}.")
            example = next(int(number) for number in numbers if int(number) in SERIALS)
            self.notices.append(text.format(number=example, day=self.read(example)))
        self._order: str | None = style if style in ORDERS else None
        if self._order is None:
            self._settle_order(rows, {c: r for c, r in readings.items() if isinstance(r, dict)})

    def read(self, cell: Cell) -> Day:
        reading = _reading(cell)
        if isinstance(reading, dict):
            if len(set(reading.values())) == 1 and self._order is None:
                return next(iter(reading.values()))
            if self._order in reading:
                return reading[self._order]
            text = _("'{text}' does not have its day and month in the order of the other dates.")
            raise CellError(text.format(text=as_text(cell)))
        if isinstance(reading, date):
            return reading
        if reading is not None:
            if self._short and (short := _short_date(reading)):
                return short
            if self._serials and int(reading) in SERIALS:
                return self._epoch + timedelta(int(reading))
            if reading == int(reading) and abs(reading) < 10**7:
                return int(reading)
        raise CellError(_("'{text}' is neither a date nor a day number.", text=as_text(cell)))

    def _settle_order(
        self, rows: Sequence[Sequence[Cell]], open_cells: dict[Cell, dict[str, date]]
    ) -> None:
        if not open_cells:
            return
        fits = {order: sum(order in each for each in open_cells.values()) for order in ORDERS}
        orders = [order for order in ORDERS if fits[order] == max(fits.values())]
        if len(orders) > 1:
            orders = [order for order in orders if self._in_sequence(rows, order)] or orders
        self._order = orders[0]
        unsettled = [
            cell
            for cell, each in open_cells.items()
            if len({each[order] for order in orders if order in each}) > 1
        ]
        if unsettled:
            each = open_cells[unsettled[0]]
            options = " / ".join(f"{each[order]} ({order})" for order in orders if order in each)
            text = _(
                "'{text}' could be {options}, and no other date settles it. Say which (--dates)."
            )
            self.question = unsettled[0], text.format(text=unsettled[0], options=options)
            return
        for cell, each in open_cells.items():
            if len(set(each.values())) > 1 and self._order in each:
                text = _("Going by the whole file, '{text}' was read as {day}.")
                self.notices.append(text.format(text=cell, day=each[self._order]))
                return

    def _in_sequence(self, rows: Sequence[Sequence[Cell]], order: str) -> bool:
        for row in rows:
            readings = (_reading(cell) for cell in row)
            days = (each.get(order) if isinstance(each, dict) else each for each in readings)
            if any(a > b for a, b in pairwise(day for day in days if isinstance(day, date))):
                return False
        return True


def read_day(text: str) -> Day:
    """A day on its own, as in a setting."""
    reader = DayReader([[text]], None)
    try:
        if reader.question:
            raise CellError(_("Write '{text}' with the year first, as 2027-03-02.", text=text))
        return reader.read(text)
    except CellError as error:
        raise InputError(str(error)) from None


@lru_cache(maxsize=20_000)
def _reading(cell: Cell) -> Reading:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    if isinstance(cell, BadCell) or len(text := as_text(cell)) > 60:
        return None
    text = unicodedata.normalize("NFKC", text).replace("−", "-").lstrip("'’")
    text = _TIME.sub("", _WEEKDAY.sub("", text).strip()).strip()
    if parts := _COMPACT.fullmatch(text.removesuffix(".0")) or _KOREAN.fullmatch(text):
        return _date(parts[1], parts[2], parts[3])
    if parts := _NUMBER.fullmatch(text):
        return float(f"{re.sub('[, ]', '', parts[1])}.{parts[2] or 0}")
    if parts := _THREE_PARTS.fullmatch(text.lower()) or _SQUEEZED.fullmatch(text.lower()):
        return _from_parts(*parts.groups())
    return None


def _from_parts(first: str, second: str, third: str) -> Reading:
    if first.isalpha():
        return _date(third, first, second)
    if len(first) == 4:
        return _date(first, second, third)
    if second.isalpha():
        return _date(third, second, first)
    days = _date(first, second, third), _date(third, second, first), _date(third, first, second)
    return {order: day for order, day in zip(ORDERS, days, strict=True) if day} or None


def _date(year: str, month: str, day: str) -> date | None:
    if month.isalpha() and len(month) >= 3:
        names = [n for n, name in enumerate(MONTHS.split(), start=1) if name.startswith(month)]
        month = str(names[0]) if names else month
    try:
        full_year = {2: 2000, 4: 0}[len(year)] + int(year)
        return date(full_year, int(month), int(day)) if len(day) <= 2 else None
    except (KeyError, ValueError, OverflowError):
        return None


def _short_date(number: float) -> date | None:
    digits = f"{number:.15g}"
    return (
        _date(digits[:2], digits[2:4], digits[4:]) if re.fullmatch(r"[1-4]\d{5}", digits) else None
    )
