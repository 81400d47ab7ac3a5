"""Reads tables that are typed on screen, with the same rules as a file's cells."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from megablock.model import Block, InputError
from megablock.model.fields import BLOCK_FIELDS, Field, names_of
from megablock.reading.block_file import blocks_in
from megablock.reading.field_cells import FieldReader
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.days import DateStyle
from megablock.reading.tables.headers import Meaning
from megablock.reading.tables.sheet import Cell, Sheet
from megablock.reading.tables.table import Column, Table
from megablock.reading.understanding import Understanding

Rows = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class TypedList:
    """A block list as text. `fields` are Megablock's columns, and `extras` the list's own."""

    fields: tuple[str, ...]
    extras: tuple[str, ...]
    rows: Rows
    dated: bool

    def with_fields(self, wanted: Iterable[str]) -> "TypedList":
        new, at = tuple(name for name in wanted if name not in self.fields), len(self.fields)
        rows = tuple((*row[:at], *[""] * len(new), *row[at:]) for row in self.rows)
        return TypedList(self.fields + new, self.extras, rows, self.dated)

    def read(self, numbers: Sequence[int] | None = None) -> tuple[list[Block], list[str]]:
        """The blocks and the notices. Faults call the rows by their `numbers`, or count from 1."""
        table = _table([BLOCK_FIELDS[name] for name in self.fields], self.rows, numbers)
        table.columns += (
            Column(n, name, Meaning()) for n, name in enumerate(self.extras, len(self.fields))
        )
        return blocks_in(
            table,
            Understanding(dates=_style(self.dated), decimal="point", priorities="worth"),
            None,
            True,
        )


def read_rows(
    fields: Mapping[str, Field], rows: Rows, dated: bool, numbers: Sequence[int]
) -> list[dict[str, Any]]:
    """Each row's values, by the names under which they are kept."""
    table = _table(fields.values(), rows, numbers)
    cells = Cells(table, other_days=names_of(fields, "day"), dates=_style(dated), decimal="point")
    values = [FieldReader(cells, fields.values()).read(row) for row in table.rows]
    if cells.faults:
        raise InputError(cells.faults)
    return values


def _style(dated: bool) -> DateStyle | None:
    return None if dated else "day-numbers"


def _table(fields: Iterable[Field], rows: Rows, numbers: Sequence[int] | None) -> Table:
    columns = [Column(n, each.title, Meaning(), each.name) for n, each in enumerate(fields)]
    filled: dict[int, list[Cell]] = {
        number: [text.strip() for text in row]
        for number, row in zip(numbers or range(1, len(rows) + 1), rows, strict=True)
        if "".join(row).strip()
    }
    return Table(Sheet("", []), 0, columns, filled)
