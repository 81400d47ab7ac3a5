"""Brings a table into the shape of one row a block and one column a field."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

from megablock.model import InputError, _
from megablock.model.fields import title
from megablock.model.vocabulary import words
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.columns import assign_fields
from megablock.reading.tables.days import is_date
from megablock.reading.tables.formulas import column_named, parts_of
from megablock.reading.tables.headers import normal
from megablock.reading.tables.numbers import is_number
from megablock.reading.tables.sheet import Cell, as_text, cell_at, is_blank
from megablock.reading.tables.table import Column, Table
from megablock.reading.understanding import Understanding
from megablock.reading.vocabulary import BLOCK_LIST

_ACTUALS = {"earliest_start": "started_on", "finish": "erected_on"}


def shape(table: Table, choices: Understanding) -> tuple[dict[str, str], list[str]]:
    """Gives the columns as they are chosen now, and notices. What the user chose comes first."""
    chosen, notices = dict(choices.columns), list[str]()
    assign_fields(table, BLOCK_LIST, chosen)

    def take(found: Mapping[str, str]) -> None:
        if new := {name: formula for name, formula in found.items() if name not in choices.columns}:
            chosen.update(new)
            assign_fields(table, BLOCK_LIST, chosen)
            taken = (f"'{table.fields[n].title}' → {title(n)}" for n in new if n in table.fields)
            notices.append(_("Read as: {columns} (--column).", columns=", ".join(taken)))

    take(_cells_in_parts(table))
    if kinds := _column_of_kinds(table, choices.pair_rows):
        chosen |= _pair_rows(table, kinds)
        text = _("Planned and actual rows were paired by '{column}' (--pair-rows).")
        notices.append(text.format(column=kinds.title))
    take(_what_tells_twins_apart(table))
    return chosen, notices


def _mostly(table: Table, column: Column, holds: Callable[[Cell], object]) -> bool:
    cells = table.sample(column)
    return sum(bool(holds(cell)) for cell in cells) > len(cells) / 2


def _cells_in_parts(table: Table) -> dict[str, str]:
    """Only for fields that have no column of their own."""

    def is_missing(name: str) -> bool:
        column = table.fields.get(name)
        return column is None or _mostly(table, column, lambda cell: is_size(cell) or is_span(cell))

    def is_size(cell: Cell) -> bool:
        return bool(re.search("[xX×*＊]", as_text(cell))) and all(map(is_number, parts_of(cell)))

    def is_span(cell: Cell) -> bool:
        return not is_date(cell) and len(parts := parts_of(cell)) == 2 and all(map(is_date, parts))

    found: dict[str, str] = {}
    for fields, holds in ((("length", "width"), is_size), (tuple(_ACTUALS), is_span)):
        if is_missing(fields[0]):
            fitting = [column for column in table.columns if _mostly(table, column, holds)]
            parts = (
                zip(_order(fitting[0], fields), fields, strict=True) if len(fitting) == 1 else ()
            )
            found |= {name: f"{fitting[0].reference}#{n}" for n, name in parts if is_missing(name)}
    return found


def _order(column: Column, fields: Sequence[str]) -> tuple[int, int]:
    """Which parts of a cell they are. A header such as `W x L x H` says so for a size."""
    sides = ("along", "breadth", "height")
    parts = re.findall(r"(?:(?!x)[^\W\d])+", column.header.casefold())
    said = [side for part in parts for side in sides if part in words(side)][-3:]
    if "length" in fields and {"along", "breadth"} <= {*said}:
        return said.index("along") + 1, said.index("breadth") + 1
    return 1, 2


def _keys(table: Table, *more: Column) -> Iterator[tuple[Cell, ...]]:
    """Of each row. Cells that are merged or written once count for the rows below."""
    columns, above = [*filter(None, map(table.fields.get, ("ship", "block"))), *more], None
    for cells in table.rows.values():
        own = tuple(cell_at(cells, column.index) for column in columns)
        above = tuple(a if c == "" else c for c, a in zip(own, above or own, strict=True))
        yield above


def _twins(table: Table, *more: Column) -> int:
    if (names := table.fields.get("block")) is None:
        return 0
    pairs = zip(_keys(table, *more), table.cells(names), strict=True)
    keys = Counter(key for key, name in pairs if name not in ("", names.header))
    return keys.total() - len(keys)


def _what_tells_twins_apart(table: Table) -> dict[str, str]:
    """A column of ships that was passed over, or of the side on which each of two lies."""
    if not (twins := _twins(table)):
        return {}
    for column in (c for c in table.columns if c.field is None):
        if column.meaning.fields == ("ship",) and "ship" not in table.fields:
            if _twins(table, column) < twins:
                return {"ship": column.reference}
        elif _mostly(table, column, lambda cell: normal(as_text(cell)) in words("side")):
            joined = f"{table.fields['block'].reference}+{column.reference}"
            return {"block": joined} if _twins(table, column) < twins else {}
    return {}


def _is_actual(cell: Cell) -> bool:
    return normal(as_text(cell)) in words("actual")


def _column_of_kinds(table: Table, named: str | None) -> Column | None:
    """The one that says of each row whether it is planned or actual."""
    if named:
        if (column := column_named(table, named)) is None:
            raise InputError(
                _("No single column is headed '{header}'. Give its letter.", header=named)
            )
        return column
    for column in table.columns if named is None and "block" in table.fields else ():
        said = {normal(as_text(cell)) for cell in table.sample(column)}
        if said & {*words("actual")} and said & {*words("planned")}:
            return column if len({*_keys(table)}) < len(table.rows) else None
    return None


def _pair_rows(table: Table, kinds: Column) -> dict[str, str]:
    """A block's first row is its plan, unless that calls itself actual. Gives the new columns."""
    by_block: dict[tuple[Cell, ...], list[int]] = {}
    for row, key in zip(table.rows, list(_keys(table)), strict=True):
        by_block.setdefault(key, []).append(row)
    days = {
        column: table.add_column(title(actual), actual)
        for name, actual in _ACTUALS.items()
        if (column := table.fields.get(name)) and actual not in table.fields
    }
    for rows in by_block.values():
        said = {row: cell_at(table.rows[row], kinds.index) for row in rows}
        planned, *others = sorted(rows, key=lambda row: _is_actual(said[row]))
        actual = [row for row in others if not is_blank(said[row]) and said[row] != said[planned]]
        if len(actual) > 1:
            text = _("One block has several actual rows: {rows}.", rows=name_rows(actual))
            raise InputError([table.fault(text, planned, None)])
        for cells in [table.rows.pop(row) for row in actual]:
            for source, column in days.items():
                table.put(planned, column.index, cell_at(cells, source.index))
    kinds.field, kinds.is_spent = None, True
    return {column.field or "": column.reference for column in days.values()}
