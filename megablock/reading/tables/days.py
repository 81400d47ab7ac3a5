"""Reads days as people write them, and settles what is ambiguous from the whole file."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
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
LONGEST_STAY = timedelta(3 * 365)
WEEKDAYS = "mon tue wed thu fri sat sun"
_WEEKDAY_LETTERS = "월화수목금토일", "月火水木金土日", "一二三四五六日"
MONTHS = "january february march april may june july august september october november december"

_TIME = re.compile(
    r"[\sT,]+(오전|오후)?\s*\d{1,2}(:\d{2}(:\d{2}([.,]\d+)?)?|시(\s*\d{1,2}분)?)"
    r"\s*([ap]\.?m\.?)?\s*(z|utc|kst|[+-]\d{2}(:?\d{2})?)?$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(
    r"\(\s*[월화수목금토일月火水木金土日]\s*\)|\(?([월화수목금토일]요일|[月火水木金土日]曜日?)\)?"
    r"|\(?(星期|周|週)[一二三四五六日天]\)?|\(?\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?\)?,?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)(T?\d{4}(\d\d)?Z?)?")
_THREE_PARTS = re.compile(r"(\w+?)(?:st|nd|rd|th)?[\s./,-]+(\w+?)(?:st|nd|rd|th)?[\s./,-]+(\w+)\.?")
_SQUEEZED = re.compile(r"(\d{1,2})([a-z]{3})(\d{2}|\d{4})")
_WITH_UNITS = re.compile(r"(\d{2}|\d{4})\s*[년年]\s*(\d{1,2})\s*[월月]\s*(\d{1,2})\s*[일日号]?")
_ERA = re.compile(r"(令和|R|平成|H|民國|民国) ?(\d{1,3}|元)[年./-] ?(\d{1,2})[月./-] ?(\d{1,2})日?")
_IN_TAIWAN = re.compile(r"(1[0-4]\d)[./-](\d{1,2})[./-](\d{1,2})")
_ERAS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, "民國": 1911, "民国": 1911}
_WEEK = re.compile(r"(\d{2}|\d{4})[-./ ]?(?:w{1,2}|cw|년 ?)?(\d{1,2})(?:주차?)?", re.IGNORECASE)
_ISO_WEEK = re.compile(r"\d{4}-?W\d\d")
_NO_YEAR = re.compile(r"\d{1,2}(/\d{1,2}|[월月] ?\d{1,2}[일日])|\d{1,2}[- ][A-Za-z]{3}")
_MARK = re.compile(r"(\s+A|\s*\*)+$")  # Primavera's, for an actual day and for a constrained one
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
        elif style is None and not has_dates and not self._serials:
            self._doubt_day_numbers(readings)
        if any(isinstance(cell, str) and _ISO_WEEK.fullmatch(cell) for cell in readings):
            self.notices.append(_("Weeks were read as their Mondays."))
        self._doubt_mixed_cells(readings)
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
        if _NO_YEAR.fullmatch(as_text(cell)):
            raise CellError(_("'{text}' has no year (--year).", text=as_text(cell)))
        raise CellError(_("'{text}' is neither a date nor a day number.", text=as_text(cell)))

    def _settle_order(
        self, rows: Sequence[Sequence[Cell]], open_cells: dict[Cell, dict[str, date]]
    ) -> None:
        if not open_cells:
            return
        # Counting what each order gets wrong keeps one typo from turning the whole file.
        unfit = {order: sum(order not in each for each in open_cells.values()) for order in ORDERS}
        possible = [order for order in ORDERS if unfit[order] < len(open_cells)]
        wrong = {order: unfit[order] + _implausible_rows(rows, order) for order in possible}
        orders = [order for order in possible if wrong[order] == min(wrong.values())]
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

    def _doubt_day_numbers(self, readings: dict[Cell, Reading]) -> None:
        """0315 is no day number, and 1015 or 2651 may not be one."""
        numbers = {
            cell: as_text(cell) for cell, each in readings.items() if isinstance(each, float)
        }
        if not numbers or not all(re.fullmatch(r"\d{3,4}", text) for text in numbers.values()):
            return
        as_dates = all(_date("2000", text[:-2], text[-2:]) for text in numbers.values())
        padded = next(
            (cell for cell, text in numbers.items() if len(text) == 4 and text[0] == "0"), None
        )
        if as_dates and padded is not None:
            text = _(
                "'{text}' looks like a month and a day. Give the dates their year, or say that "
                "they are day numbers (--dates day-numbers)."
            )
            self.question = padded, text.format(text=padded)
        elif as_dates or all(
            len(t) == 4 and isinstance(monday_of(t), date) for t in numbers.values()
        ):
            text = _("Days such as {number} were read as day numbers, not as dates or weeks.")
            self.notices.append(text.format(number=next(iter(numbers.values()))))

    def _doubt_mixed_cells(self, readings: dict[Cell, Reading]) -> None:
        """Excel converts the texts that fit its own order of day and month, and leaves the rest."""
        converted = [cell for cell in readings if isinstance(cell, date)]
        left = [cell for cell, each in readings.items() if isinstance(each, dict)]
        if left and converted and all(each.day <= 12 for each in converted):
            text = _(
                "Some days are dates, as {day}, and others are text, as '{text}'. Excel may have "
                "swapped day and month in the dates: check them."
            )
            self.notices.append(text.format(day=as_text(converted[0]), text=left[0]))


def _implausible_rows(rows: Sequence[Sequence[Cell]], order: str) -> int:
    count = 0
    for row in rows:
        readings = (_reading(cell) for cell in row)
        days = (each.get(order) if isinstance(each, dict) else each for each in readings)
        pairs = pairwise(day for day in days if isinstance(day, date))
        count += any(not timedelta() <= later - first <= LONGEST_STAY for first, later in pairs)
    return count


def is_day(cell: Cell, unit: str | None) -> bool:
    return _reading(monday_of(cell) if unit == "weeks" else cell) is not None or lacks_a_year(cell)


def is_date(cell: Cell) -> bool:
    return isinstance(_reading(cell), date | dict) or lacks_a_year(cell)


def is_day_number(cell: Cell) -> bool:
    return isinstance(number := _reading(cell), float) and abs(number) < SERIALS[0]


def as_ordinal(cell: Cell) -> int | None:
    """Without regard to the file's other days, so it is fit only for comparing."""
    reading = _reading(cell)
    day = next(iter(reading.values())) if isinstance(reading, dict) else reading
    return day.toordinal() if isinstance(day, date) else None if day is None else int(day)


def lacks_a_year(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_NO_YEAR.fullmatch(_WEEKDAY.sub("", cell).strip()))


def in_year(cell: Cell, year: int, day_first: bool) -> str:
    """For a cell that lacks one."""
    first, second = re.findall(r"\d+|[A-Za-z]+", _WEEKDAY.sub("", as_text(cell)))
    is_turned = second.isalpha() or (day_first and "/" in as_text(cell))
    day = _date(str(year), *((second.lower(), first) if is_turned else (first, second)))
    return day.isoformat() if day else f"{year}-{first}-{second}"


def is_marked_actual(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith(" A")


def monday_of(cell: Cell) -> Cell:
    """Of a week, as 2651 or 2026-W51. A bare count of weeks gives a day number."""
    text = as_text(cell)
    if re.fullmatch(r"\d{1,3}", text):
        return 7 * int(text)
    if parts := _WEEK.fullmatch(text):
        with suppress(ValueError):
            return date.fromisocalendar(int(parts[1]) % 2000 + 2000, int(parts[2]), 1)
        return f"W{text}"  # no such week, and it must not pass for a day number
    return cell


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
    if _ISO_WEEK.fullmatch(text):
        return day if isinstance(day := monday_of(text), date) else None
    weekday = _WEEKDAY.search(text)
    text = _TIME.sub("", _MARK.sub("", _WEEKDAY.sub("", text).strip())).strip()
    if parts := _COMPACT.fullmatch(text.removesuffix(".0")) or _WITH_UNITS.fullmatch(text):
        return _date(parts[1], parts[2], parts[3])
    if parts := _ERA.fullmatch(text):
        return _date(str(_ERAS[parts[1]] + int(parts[2].replace("元", "1"))), parts[3], parts[4])
    if parts := _IN_TAIWAN.fullmatch(text):
        return _date(str(_ERAS["民國"] + int(parts[1])), parts[2], parts[3])
    if parts := _NUMBER.fullmatch(text):
        return float(f"{re.sub('[, ]', '', parts[1])}.{parts[2] or 0}")
    if parts := _THREE_PARTS.fullmatch(text.lower()) or _SQUEEZED.fullmatch(text.lower()):
        reading = _from_parts(*parts.groups())
        return (
            _on_weekday(reading, weekday[0]) if weekday and isinstance(reading, dict) else reading
        )
    return None


def _on_weekday(readings: dict[str, date], weekday: str) -> dict[str, date]:
    name = weekday.strip("() ").lower()
    letter = name[-1].replace("天", "日") if name.startswith(("星", "周", "週")) else name[0]
    own = (names.index(letter) for names in _WEEKDAY_LETTERS if letter in names)
    number = WEEKDAYS.split().index(name[:3]) if name.isascii() else next(own)
    return {order: day for order, day in readings.items() if day.weekday() == number} or readings


def _from_parts(first: str, second: str, third: str) -> Reading:
    if first.isalpha():
        return _date(third, first, second)
    if len(first) == 4:
        return _date(first, second, third)
    if second.isalpha() or second.endswith("월"):
        return _date(third, second.removesuffix("월"), first)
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
