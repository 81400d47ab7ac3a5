"""Reads a table's cells as text, amounts, days and choices, and collects what goes wrong."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

from megablock.model import Day, Fault, InputError, _
from megablock.model.units import LENGTH_DECIMALS, decimals
from megablock.reading.tables.days import DateStyle, DayReader, monday_of
from megablock.reading.tables.headers import normal
from megablock.reading.tables.numbers import (
    METRES,
    CellError,
    DecimalMark,
    NumberReader,
    currencies_of,
)
from megablock.reading.tables.sheet import BadCell, Cell, as_text, is_blank
from megablock.reading.tables.table import Table

T = TypeVar("T")

ROWS_NAMED = 8


class Cells:
    """Each reading method returns None for a blank cell, and for a bad one once it is noted."""

    def __init__(
        self,
        table: Table,
        *,
        days: Sequence[str] = (),
        other_days: Sequence[str] = (),
        numbers: Sequence[str] = (),
        money: Sequence[str] = (),
        dates: DateStyle | None = None,
        decimal: DecimalMark | None = None,
    ) -> None:
        """`days` names the fields whose days come in that order within a row."""
        self.table = table
        self.faults: list[Fault] = []
        self.rounded: list[int] = []
        self.columns = table.fields
        sheet, rows = table.sheet, table.rows
        amounts = (self.raw(row, name) for name in numbers if name in self.columns for row in rows)
        self._numbers = NumberReader(amounts, sheet.separator, decimal)
        self.currency = next(iter(currencies_in(table, money)), None)
        self._weeks = [
            n for n in (*days, *other_days) if n in self.columns and self.unit(n) == "weeks"
        ]
        sequences = [[self._day_cell(row, name) for name in days] for row in rows]
        sequences += [[self._day_cell(r, n)] for n in other_days if n in self.columns for r in rows]
        self.days = DayReader(sequences, dates, sheet.dates_from_1904)
        if self._weeks:
            self.days.notices.append(_("Weeks were read as their Mondays."))
        if self.days.question:
            cell, message = self.days.question
            places = ((row, name) for row in rows for name in (*days, *other_days))
            place = next(place for place in places if self._day_cell(*place) == cell)
            raise InputError([table.fault(message, *place)])

    def raw(self, row: int, name: str) -> Cell:
        cells, column = self.table.rows[row], self.columns.get(name)
        return cells[column.index] if column and column.index < len(cells) else ""

    def blank(self, row: int, name: str) -> bool:
        return name not in self.columns or is_blank(self.raw(row, name))

    def unit(self, name: str) -> str | None:
        return self.columns[name].meaning.unit

    def complain(self, row: int, name: str, message: str) -> None:
        self.faults.append(self.table.fault(message, row, name))

    def require(self, row: int, names: Iterable[str]) -> None:
        for name in names:
            if self.blank(row, name):
                self.complain(row, name, _("The cell is empty."))

    def text(self, row: int, name: str) -> str | None:
        """As typed: 007, 1E3 and NA are names. A blank cell gives ""."""
        cell = self.raw(row, name)
        if isinstance(cell, BadCell):
            self.complain(row, name, cell.explain())
            return None
        return unicodedata.normalize("NFC", as_text(cell))

    def amount(
        self,
        row: int,
        name: str,
        units: Mapping[str, Decimal] = METRES,
        places: int = LENGTH_DECIMALS,
    ) -> Decimal | None:
        value = self._read(row, name, lambda cell: self._numbers.read(cell, units, self.unit(name)))
        return self._rounded(row, value, places)

    def money(self, row: int, name: str, places: int) -> Decimal | None:
        def read(cell: Cell) -> Decimal:
            return self._numbers.read_money(cell, self.currency, self.unit(name))

        return self._rounded(row, self._read(row, name, read), places)

    def _rounded(self, row: int, value: Decimal | None, places: int) -> Decimal | None:
        if value is not None and decimals(value) > places:
            self.rounded.append(row)
            return round(value, places)
        return value

    def day(self, row: int, name: str) -> Day | None:
        return self._read(row, name, lambda _cell: self.days.read(self._day_cell(row, name)))

    def choice(self, row: int, name: str, words: Mapping[str, str]) -> str | None:
        """`words` gives, for each value, its other spellings with spaces between."""

        def choose(cell: Cell) -> str:
            for value, spellings in words.items():
                if normal(as_text(cell)) in map(normal, (value, *spellings.split())):
                    return value
            options = ", ".join(word for word in words if word)
            raise CellError(_("'{text}' is none of: {options}.", text=cell, options=options))

        return self._read(row, name, choose) or None

    def _day_cell(self, row: int, name: str) -> Cell:
        cell = "" if is_blank(cell := self.raw(row, name)) else cell
        return monday_of(cell) if name in self._weeks else cell

    def _read(self, row: int, name: str, read: Callable[[Cell], T]) -> T | None:
        if is_blank(cell := self.raw(row, name)):
            return None
        try:
            if isinstance(cell, BadCell):
                raise CellError(cell.explain())
            return read(cell)
        except CellError as error:
            self.complain(row, name, str(error))
            return None


def currencies_in(table: Table, fields: Iterable[str]) -> tuple[str, ...]:
    """Those that its money could be in, the likeliest first."""
    columns = filter(None, map(table.fields.get, fields))
    stated = (currencies_of(column.meaning.unit, table.cells(column)) for column in columns)
    return tuple(sorted(next(filter(None, stated), ()), key=lambda code: code != table.currency))


def name_rows(rows: Iterable[int]) -> str:
    numbers = sorted(set(rows))
    named = ", ".join(map(str, numbers[:ROWS_NAMED]))
    if len(numbers) <= ROWS_NAMED:
        return named
    return _("{numbers} and {count:,} more", numbers=named, count=len(numbers) - ROWS_NAMED)
