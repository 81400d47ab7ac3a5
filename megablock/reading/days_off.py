"""Reads a sheet of days off: a list of days or of ranges, a column a year, or a whole calendar."""

import re
from itertools import pairwise
from typing import Any

from megablock.model import Day, _, ordinal, shifted
from megablock.model.vocabulary import mentions, words
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.days import as_ordinal, is_date, is_day_number
from megablock.reading.tables.headers import Meaning, normal
from megablock.reading.tables.numbers import COUNT
from megablock.reading.tables.sheet import Cell, Sheet, as_text, cell_at, letter
from megablock.reading.tables.table import Column, Table
from megablock.reading.vocabulary import DAYS_OFF

LONGEST_BREAK = 366  # days; a longer range of days off is a typo
_RANGE = re.compile(r"\s*[~～–]\s*|\s+(?:-|to)\s+")
_YES, _NO = (
    ("y", "yes", "o", "1", "true", "예", "是"),
    ("n", "no", "x", "0", "false", "아니오", "否"),
)


def read_days_off(sheet: Sheet, style: dict[str, Any]) -> tuple[Cells, list[Day]]:
    """The days stand under a header that says so, or else in the first column that has any.

    A range is written in one cell, or has its last day or its count of days in a column.
    """
    rows = {n + 1: cells for n, cells in enumerate(sheet.rows) if any(c != "" for c in cells)}
    with_days = (row for row, cells in rows.items() if any(map(_is_a_day, cells)))
    # A day number can look like a year, and a sheet may have nothing but its header.
    with_numbers = (row for row, cells in rows.items() if any(map(is_day_number, cells)))
    first = next(with_days, None) or next(with_numbers, max(rows) + 1)
    headers = [
        as_text(cell) for cell in rows.get(max((r for r in rows if r < first), default=0), ())
    ]
    rows = {row: cells for row, cells in rows.items() if row >= first}
    filled = [(n, cell) for cells in rows.values() for n, cell in enumerate(cells)]
    dated = sorted(
        {n for n, c in filled if is_date(c) or (len(as_text(c)) > 4 and _is_a_day(c))}
        or {n for n, c in filled if _is_a_day(c)}
        or {0}
    )
    meanings = {n: DAYS_OFF.field_named(text) for n, text in enumerate(headers)}
    years = [n for n in dated if re.fullmatch(r"20\d\d\D?", as_text(cell_at([*headers], n)))]
    own = [n for n in dated if not mentions(as_text(cell_at([*headers], n)), "entered")] or dated
    indexes = years or [
        max(
            own,
            key=lambda n: (
                meanings.get(n) == "day",
                mentions(as_text(cell_at([*headers], n)), "day_off"),
            ),
        )
    ]
    days = [as_ordinal(cell_at(cells, indexes[0])) for cells in rows.values()]
    is_calendar = len(days) > 4 and all(a and b == a + 1 for a, b in pairwise(days))
    worked = [row for row, cells in rows.items() if _is_worked(headers, cells, is_calendar)]
    if len(worked) < len(rows):
        rows = {row: cells for row, cells in rows.items() if row not in worked}
    found = [_days_in(sheet, rows, index, meanings, style) for index in indexes]
    found[0][0].faults += (fault for cells, _days in found[1:] for fault in cells.faults)
    return found[0][0], [day for _cells, days in found for day in days]


def _is_a_day(cell: Cell) -> bool:
    """Or meant as one, though it may be mistyped. A year or a title is not."""
    text = as_text(cell)
    return is_date(cell) or bool(
        re.match(r"-?\d", text) and not re.match(r"20\d\d(\D|\s*[^\d\s./-]\D+)?$", text)
    )


def _is_worked(headers: list[str], cells: list[Cell], is_calendar: bool) -> bool:
    """By a word of its own, or by a yes or no under a header that asks just that.

    A holiday may be said to fall on a weekday, so such a word counts only in a whole calendar.
    """
    for index, text in enumerate(map(normal, map(as_text, cells))):
        header = normal(as_text(cell_at([*headers], index)))
        for key, worked in (("day_off", _NO), ("working_day", _YES)):
            if text in (*_YES, *_NO) and re.fullmatch(
                rf"(is|是否)?({'|'.join(words(key))})(day|일|日)?(여부|flag)?", header
            ):
                return text in worked
    said = {normal(as_text(cell)) for cell in cells} & {*words("worked")}
    return bool(said if is_calendar else said - {*words("usual_day")})


def _days_in(
    sheet: Sheet,
    rows: dict[int, list[Cell]],
    index: int,
    meanings: dict[int, str | None],
    style: dict[str, Any],
) -> tuple[Cells, list[Day]]:
    named, spare = {name: n for n, name in meanings.items() if n > index}, max(map(len, sheet.rows))
    last = named.get("last_day", spare)
    columns = [
        Column(index, "", Meaning(), "first"),
        Column(last, letter(named.get("last_day", index)), Meaning(), "last"),
        Column(named.get("days", spare + 1), "", Meaning(), "days"),
    ]
    table = Table(sheet, 0, columns, {r: cs for r, cs in rows.items() if cell_at(cs, index) != ""})
    for row, values in table.rows.items():
        if len(pair := _RANGE.split(as_text(values[index]))) == 2:
            first, end = (re.findall(r"\d+", each) for each in pair)
            is_short = len(end) < len(first) == 3 and len(first[0]) == 4  # as 2027.9.14~16
            table.put(row, index, pair[0])
            table.put(row, last, "-".join(first[: -len(end)] + end) if is_short else pair[1])
    cells = Cells(table, days=["first", "last"], **style)
    return cells, [day for row in table.rows for day in _range_in(cells, row)]


def _range_in(cells: Cells, row: int) -> list[Day]:
    if (first := cells.day(row, "first")) is None:
        return []
    last = cells.day(row, "last")
    if last is None:
        more = int(cells.amount(row, "days", COUNT) or 1) - 1
    else:
        more = ordinal(last) - ordinal(first)
    if not 0 <= more < LONGEST_BREAK:
        cells.complain(row, "last", _("The last day off must follow the first, within a year."))
        return []
    return [shifted(first, days) for days in range(more + 1)]
