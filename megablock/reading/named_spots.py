"""Spots that a list writes where a position or a bay would stand."""

from megablock.model import Yard, _
from megablock.model.spots import spots_named
from megablock.reading.tables.numbers import is_number
from megablock.reading.tables.sheet import as_text, cell_at
from megablock.reading.tables.table import Table


def gather_spots(table: Table, yard: Yard) -> None:
    """Moves them into the column of spots, which it adds if there is none."""
    for column in list(table.columns):
        name = column.field or next(iter(column.meaning.fields), None)
        if name not in ("position", "bay"):
            continue
        for row, cells in table.rows.items():
            text = as_text(cell := cell_at(cells, column.index))
            is_its_own = yard.bay(text) if name == "bay" else is_number(cell)
            if text and not is_its_own and spots_named(yard, text):
                spots = table.fields.get("spot") or table.add_column(_("Spot"), "spot")
                table.put(row, spots.index, text)
                table.put(row, column.index, "")
