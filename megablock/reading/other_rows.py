"""Tells totals, notes and repeated headers from blocks."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from megablock.model import InputError, _
from megablock.model.validation import DAY_FIELDS
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.headers import normal
from megablock.reading.tables.numbers import METRES, CellError, NumberReader
from megablock.reading.tables.sheet import Cell, as_text, cell_at
from megablock.reading.tables.table import Table
from megablock.reading.vocabulary import BLOCK_LIST

_TOTAL = re.compile(r"\b(sub-?|grand )?totals?\b|\bsum\b|합\s*계|소\s*계|총\s*계|총합|^계$", re.I)
_NOTE = re.compile(r"^[※*#(\[<]|[:：]|\s.+\s")


def drop_other_rows(table: Table) -> list[str]:
    """Removes totals, repeated headers and notes from the table. Returns a notice of them."""
    columns = table.fields

    def filled(cells: list[Cell], *names: str) -> bool:
        return any(cell_at(cells, columns[n].index) not in ("", "-") for n in names if n in columns)

    def is_header(cells: list[Cell]) -> bool:
        own = (
            as_text(cell_at(cells, columns[n].index)) for n in ("length", "finish") if n in columns
        )
        return all(not t[:1].isdigit() and BLOCK_LIST.understand(t).fields for t in own)

    def meanings(cells: list[Cell]) -> list[tuple[str, ...]]:
        return [
            BLOCK_LIST.understand(as_text(cell_at(cells, c.index))).fields for c in columns.values()
        ]

    full = max(
        (row for row, cells in table.rows.items() if len(cells) - cells.count("") > 2), default=0
    )
    dated = [row for row, cells in table.rows.items() if filled(cells, *DAY_FIELDS, "start")]
    dropped, last = [], max(dated, default=0)
    sums = {*_sums(table), *_summary_tasks(table)} if "length" in columns else set()
    for row, cells in table.rows.items():
        texts = [as_text(cell) for cell in cells if cell != ""]
        if len(texts) == 1 and 0 < full < row - 1:  # a stray cell, apart from the table
            other = True
        elif filled(cells, *DAY_FIELDS, "start") and "length" in columns and is_header(cells):
            other, pairs = True, zip(meanings(cells), columns.values(), strict=True)
            if any(
                own and column.meaning.fields and own != column.meaning.fields
                for own, column in pairs
            ):
                text = _(
                    "This header differs from the one in row {row}. Give all the blocks the "
                    "same columns."
                )
                raise InputError([table.fault(text.format(row=table.header_row), row, None)])
        elif filled(cells, *DAY_FIELDS, "start"):
            other = row in sums
        elif filled(cells, "block"):
            name = as_text(cell_at(cells, columns["block"].index))
            is_note = len(texts) == 1 and _NOTE.search(name)
            other = bool(is_note or any(map(_TOTAL.search, texts)))
        else:  # no name and no days: at most a sum
            other = row > last or not filled(cells, "length") or any(map(_TOTAL.search, texts))
        if other and not filled(cells, "status"):
            dropped.append(row)
    for row in dropped:
        del table.rows[row]
    text = _("Rows that are totals or notes, not blocks, were left out: {rows}.")
    return [text.format(rows=name_rows(dropped))] if dropped else []


def _sums(table: Table) -> Iterator[int]:
    """Rows called a total whose length is none or a sum, whatever their days say."""
    texts = {cell for cells in table.rows.values() for cell in cells if isinstance(cell, str)}
    if not any(map(_TOTAL.search, texts)):
        return
    reader, column = NumberReader((), None, None), table.fields["length"].index
    whole = since_last = Decimal(0)
    for row, cells in table.rows.items():
        try:
            length = reader.read(cell_at(cells, column), METRES, None)
        except CellError:
            length = None
        blank = cell_at(cells, column) in ("", "-")
        is_sum = (
            blank if length is None else min(abs(length - whole), abs(length - since_last)) < 0.01
        )
        if is_sum and any(_TOTAL.search(cell) for cell in cells if isinstance(cell, str)):
            since_last = Decimal(0)
            yield row
        elif length is not None:
            whole, since_last = whole + length, since_last + length


def _summary_tasks(table: Table) -> Iterator[int]:
    """MS Project's: a row with no length, over rows of a deeper level."""
    for column in table.columns:
        if normal(column.header) in ("outlinelevel", "개요수준"):
            for (row, cells), (_next, below) in pairwise(table.rows.items()):
                own, other = (as_text(cell_at(each, column.index)) for each in (cells, below))
                is_over = own.isdecimal() and other.isdecimal() and int(own) < int(other)
                if is_over and cell_at(cells, table.fields["length"].index) in ("", "0", 0):
                    yield row
