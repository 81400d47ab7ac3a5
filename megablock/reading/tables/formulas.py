"""Finds the column that a user names, or makes it of others: `Block+P/S`, or `Size#2`."""

import re

from megablock.reading.tables.headers import Meaning, normal
from megablock.reading.tables.sheet import Cell, as_text, cell_at, is_blank
from megablock.reading.tables.table import Column, Table

# What stands between the parts of a cell. The first kind that a cell has is the one that counts.
_BETWEEN = [
    re.compile(each)
    for each in (
        r"\s*[~～〜→]\s*|\s+(?:[-–—]|to|至)\s+",
        r"(?<=[\dm])\s*[xX×*＊]\s*(?=\d)",
        r"\s*[/|;]\s*",
        r"\s*[-_]\s*",
        r"\s+",
    )
]
_PART = re.compile(r"(.+)#([1-9])")


def parts_of(cell: Cell) -> list[str]:
    text = as_text(cell)
    return next((parts for each in _BETWEEN if len(parts := each.split(text)) > 1), [text])


def column_named(table: Table, text: str, header_only: bool = False) -> Column | None:
    """By its header or its letter, if that fits just one."""
    columns = table.columns
    if made := [c for c in columns if c.formula == text]:
        return made[0]
    own = [c for c in columns if not c.formula]
    matches = [c for c in own if c.header == text]
    if not matches and not header_only and (column := _made(table, text)):
        return column
    matches = matches or [c for c in own if normal(c.header) == normal(text) != ""]
    matches = matches or [c for c in own if c.letter == text.upper()]
    if re.fullmatch(r"\$[A-Z]+", text.upper()):
        matches = [c for c in own if c.reference == text.upper()]
    return matches[0] if len(matches) == 1 else None


def _made(table: Table, formula: str) -> Column | None:
    terms: list[tuple[Column, int]] = []
    for term in map(str.strip, formula.split("+")):
        part = _PART.fullmatch(term)
        if (source := column_named(table, part[1] if part else term, header_only=True)) is None:
            return None
        terms.append((source, int(part[2]) if part else 0))
    if len(terms) == 1 and not terms[0][1]:
        return None
    made = table.add_column(" + ".join(f"{c.title} #{n}" if n else c.title for c, n in terms))
    made.formula, made.sources = formula, tuple(column.index for column, _part in terms)
    made.meaning = Meaning(unit=terms[0][0].meaning.unit)
    for row, cells in table.rows.items():
        pieces = (_piece(cell_at(cells, column.index), part) for column, part in terms)
        table.put(row, made.index, " ".join(filter(None, pieces)))
    return made


def _piece(cell: Cell, part: int) -> str:
    if is_blank(cell) or not part:
        return "" if is_blank(cell) else as_text(cell)
    parts = parts_of(cell)
    own = "".join(parts[part - 1 : part])
    unit = re.fullmatch(r"[\d.,]+ ?([a-z]{1,2})", parts[-1])  # of all, as in 32500x20000 mm
    return f"{own} {unit[1]}" if unit and re.fullmatch(r"[\d.,]+", own) else own
