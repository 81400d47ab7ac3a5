"""Units that stand apart from the header: in a title above it, or in a column of their own."""

import re
from collections.abc import Iterator

from megablock.model import _
from megablock.model.fields import BLOCK_FIELDS, names_of
from megablock.reading.tables.headers import UNITS, normal
from megablock.reading.tables.numbers import METRES
from megablock.reading.tables.sheet import as_text, cell_at, is_blank
from megablock.reading.tables.table import Table

_IN_A_TITLE = re.compile(r"(?:단위|units?|dimensions?|lengths?)\W+(?:are )?(?:in )?(\w+)", re.I)
_UNIT_HEADERS = ("uom", "unit", "units", "unitofmeasure", "un", "단위")


def apply_units(table: Table) -> Iterator[str]:
    """Yields a notice of each that is not metres."""
    titles = (
        as_text(c) for cells in table.sheet.rows[: max(0, table.header_row - 1)] for c in cells
    )
    words = (word for title in titles for word in _IN_A_TITLE.findall(title))
    stated = next(filter(None, map(_length_unit, words)), "m")
    unit_columns = {c.index for c in table.columns if normal(c.header) in _UNIT_HEADERS}
    for column in table.columns:
        if column.field not in names_of(BLOCK_FIELDS, "metres"):
            continue
        used = set()
        if column.meaning.unit is None and stated != "m":
            column.meaning = column.meaning._replace(unit=stated)
            used.add(stated)
        for row, cells in table.rows.items() if column.index + 1 in unit_columns else ():
            cell, unit = cell_at(cells, column.index), as_text(cell_at(cells, column.index + 1))
            if _length_unit(unit) and not is_blank(cell) and as_text(cell)[-1:].isdigit():
                table.put(row, column.index, f"{as_text(cell)} {unit}")
                used.add(_length_unit(unit))
        if others := sorted(used - {"m"}):
            text = _("Column '{column}' was converted to metres from {units}, as the file says.")
            yield text.format(column=column.title, units=", ".join(others))


def _length_unit(word: str) -> str:
    return unit if (unit := UNITS.get(normal(word), "")) in METRES else ""
