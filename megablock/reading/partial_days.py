"""Days that do not say all: with no year, or with a time in UTC."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from statistics import median

from megablock.model import _
from megablock.model.fields import BLOCK_FIELDS, names_of
from megablock.model.vocabulary import mentions
from megablock.reading.tables.days import in_year, lacks_a_year
from megablock.reading.tables.sheet import Cell, cell_at
from megablock.reading.tables.table import Table
from megablock.reading.understanding import Query, Understanding

_YEAR = re.compile(r"(?<![\w.])(20\d\d)(?![\da-zA-Z]|호)")
_REIWA = re.compile(r"令和(\d+)")
_WHOLE_DATE = re.compile(r"20\d\d ?[./년年-] ?(\d\d?) ?[./월月-] ?\d")
_IN_UTC = re.compile(r"\d{4}-\d\d-\d\d[T ](\d\d:\d\d)[\d:.]*(Z|[+-]00:?00)")


def complete_days(table: Table, choices: Understanding) -> Iterator[str]:
    indexes = [table.fields[n].index for n in names_of(BLOCK_FIELDS, "day") if n in table.fields]
    cells = {cell_at(own, index) for own in table.rows.values() for index in indexes}
    texts = [
        cell for cell in cells if isinstance(cell, str) and not re.fullmatch(r"[\d-]{10}", cell)
    ]
    if short := {cell for cell in texts if lacks_a_year(cell)}:
        yield from _give_a_year(table, indexes, short, choices)
    times = {found[1] for text in texts if (found := _IN_UTC.fullmatch(text))}
    if times and choices.utc_offset is not None:
        ahead = timedelta(hours=float(choices.utc_offset))
        for row, index in ((row, index) for row in table.rows for index in indexes):
            if _IN_UTC.fullmatch(text := str(cell_at(table.rows[row], index))):
                try:
                    table.put(row, index, (datetime.fromisoformat(text) + ahead).date())
                except ValueError:  # no such day, which is told of as it is read
                    continue
    elif late := sorted(time for time in times if time >= "12:00"):
        hours = 24 - int(late[0][:2]) - int(late[0][3:]) / 60
        text = _(
            "Days have times such as {time} UTC. If that is midnight at the yard, they were read a "
            "day early (--utc-offset {hours:g})."
        )
        answer = _("The yard is {hours:g} hours ahead of UTC", hours=hours)
        yield Query(text.format(time=late[0], hours=hours), "utc", {answer: {"utc_offset": hours}})


def _give_a_year(
    table: Table, indexes: list[int], short: set[str], choices: Understanding
) -> Iterator[str]:
    titles = {
        row: {*_YEAR.findall(_REIWA.sub(_as_a_year, line))} for row, line in table.notes.items()
    }
    stated = set().union(*titles.values()) or {*_YEAR.findall(table.sheet.name)}
    if choices.year is None and len(stated) != 1:
        return
    year = int(choices.year or min(stated))
    firsts = [int(text.partition("/")[0]) for text in short if "/" in text]
    day_first = choices.dates == "dmy" or (choices.dates is None and max(firsts, default=0) > 12)
    said = " ".join(line for row, line in table.notes.items() if titles[row])
    if choices.year is None:
        year += _is_of_the_year_before(
            said,
            [
                int(in_year(c, 2000, day_first).split("-")[1])
                for c in short
                if in_year(c, 2000, day_first).split("-")[1].isdigit()
            ],
        )
    months, finish = set(), getattr(table.fields.get("finish"), "index", None)
    for row in table.rows:
        start = ""
        for index in indexes:
            cell: Cell = cell_at(table.rows[row], index)
            if cell in short:
                day = in_year(cell, year, day_first)
                if day < start and (index == finish or start[5:7] > "09" > day[5:7]):
                    day = in_year(cell, year + 1, day_first)
                table.put(row, index, day)
                start = start or day
        months.add(start[5:7])
    table.notes = {
        row: line for row, line in table.notes.items() if choices.year or not titles[row]
    }
    example = min(short)
    text = _("Days with no year were read as of {year}: '{text}' as {day} (--year, --dates).")
    yield text.format(year=year, text=example, day=in_year(example, year, day_first))
    if {"12", "01"} <= months and not {"06", "07"} <= months:
        text = _(
            "Blocks start in both December and January of {year}. If the list runs over New Year, "
            "write the years in."
        )
        yield Query(text.format(year=year), "new year")


def _as_a_year(reiwa: re.Match[str]) -> str:
    return f" {2018 + int(reiwa[1])}"


def _is_of_the_year_before(title: str, months: list[int]) -> bool:
    """A title may bear the day on which it was written, or a fiscal year that runs until March."""
    usual = median(months or [12])
    if written := _WHOLE_DATE.search(title):
        return int(written[1]) - usual > 6
    return mentions(title, "fiscal") and usual <= 3
