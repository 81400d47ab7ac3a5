"""Tells totals, notes and repeated headers from blocks."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from megablock.model import InputError, _
from megablock.model.validation import DAY_FIELDS
from megablock.model.vocabulary import words
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.days import as_ordinal
from megablock.reading.tables.finding import line_of
from megablock.reading.tables.headers import normal
from megablock.reading.tables.numbers import METRES, CellError, NumberReader
from megablock.reading.tables.sheet import Cell, as_text, cell_at
from megablock.reading.tables.table import Table
from megablock.reading.vocabulary import BLOCK_LIST

_TOTAL = re.compile(
    "|".join(rf"\b(sub-?)?{w}\b" if w.isascii() else r"\s*".join(w) for w in words("total"))
    + r"|(^|\s)[계計]$",
    re.I,
)
MOST_SIGNED = 3  # rows at the foot, for who wrote it and who checked it
_NOTE = re.compile(r"^[※*#`(\[<]|[:：]|\s.+\s")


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
    dropped, last, dated_rows = [], max(dated, default=0), set(dated)
    sums = (
        {*_sums(table), *_summary_tasks(table), *_groups(table), *_extremes(table)}
        if "length" in columns
        else set()
    )
    for row, cells in table.rows.items():
        is_dated = row in dated_rows
        texts = [as_text(c) for c in cells if c != ""] if not is_dated or row > full else []
        is_stray = len(texts) == 1 and 0 < full < row - 1
        if is_stray or (row > last - MOST_SIGNED and _is_signed(cells)):
            other = True
        elif is_dated and "length" in columns and is_header(cells):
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
        elif is_dated:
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
        cells = table.rows.pop(row)
        if row not in dated_rows and not filled(cells, "length"):
            table.notes[row] = line_of(cells)
    text = _("Rows that are totals or notes, not blocks, were left out: {rows}.")
    return [text.format(rows=name_rows(dropped))] if dropped else []


def _is_signed(cells: list[Cell]) -> bool:
    return all(re.match(r"\D+[:：]", as_text(cell)) for cell in cells if cell != "")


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
        if normal(column.header) in words("outline_level"):
            for (row, cells), (_next, below) in pairwise(table.rows.items()):
                own, other = (as_text(cell_at(each, column.index)) for each in (cells, below))
                is_over = own.isdecimal() and other.isdecimal() and int(own) < int(other)
                if is_over and cell_at(cells, table.fields["length"].index) in ("", "0", 0):
                    yield row


def _extremes(table: Table) -> Iterator[int]:
    """The last rows, if they are called the maximum, the mean or the like."""
    names = table.fields.get("block")
    for row in reversed(table.rows):
        name = normal(as_text(cell_at(table.rows[row], names.index))) if names else ""
        if name not in words("summary"):
            return
        yield row


def _groups(table: Table) -> Iterator[int]:
    """Rows that sum up those next to them: first day, last day, and the sum of lengths or none.

    A block could do that by chance, so it has to be named like a group, or all blocks be in one.
    """
    columns = [table.fields.get(name) for name in ("length", "earliest_start", "finish")]
    if not all(columns) or len(table.rows) < 3:
        return
    lengths, starts, ends = ([*table.cells(c)] for c in filter(None, columns))
    sizes = [
        float(str(c))
        if isinstance(c, int | float) or (c != "" and re.fullmatch(r"\d+\.?\d*", str(c)))
        else None
        for c in lengths
    ]
    firsts, lasts, rows = [*map(as_ordinal, starts)], [*map(as_ordinal, ends)], list(table.rows)

    def members(head: int, way: int) -> int:
        """How many rows it sums up, going that way."""
        first, last, size, total, found = firsts[head], lasts[head], sizes[head], 0.0, 0
        meets_first = meets_last = False
        for count, n in enumerate(range(head + way, len(rows) if way > 0 else -1, way), start=1):
            begins, finishes, own = firsts[n], lasts[n], sizes[n]
            if None in (first, last, begins, finishes, own) or begins < first or finishes > last:  # type: ignore[operator]
                break
            total += own or 0
            meets_first, meets_last = meets_first or begins == first, meets_last or finishes == last
            if (
                meets_first
                and meets_last
                and (lengths[head] == "" or abs(total - (size or 0)) < 0.01)
            ):
                found = count
            if size is not None and total >= size:
                break
        return found

    ship, block = table.fields.get("ship"), table.fields.get("block")
    ships = set(table.cells(ship)) if ship else set()
    names = [*table.cells(block)] if block else [""] * len(rows)
    for way in (1, -1):
        counts = {n: count for n in range(len(rows)) if (count := members(n, way))}
        rows_in = [n + way * k for n, count in counts.items() for k in range(count + 1)]
        # A block and its twin look like a group of one, so some group has to have more.
        if len({*rows_in}) < len(rows_in) or max(counts.values(), default=0) < 2:
            continue
        are_all = len(rows_in) == len(rows) and len(counts) > 1
        for n, count in counts.items():
            is_named = names[n] in ships or names[n] == "" or (lengths[n] == "" and count > 1)
            yield from [rows[n]] * (are_all or is_named)
