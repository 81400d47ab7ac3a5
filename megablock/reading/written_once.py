"""Cells that stand for the one above: ditto marks, and hulls named once, in a row or over it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from megablock.model import _
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.sheet import Cell, as_text, cell_at
from megablock.reading.tables.table import Table

_DITTO = frozenset(('"', "''", "〃", "″", "”", "〞", "＂", "상동", "동상", "ditto", "Ditto", "do."))
_HEADING = re.compile(r"(?:hull|ship|호선)(?: no)?[\s.:#]+(\S+)|(\S+?)\s*호선", re.IGNORECASE)


def take_ship_headings(table: Table) -> list[str]:
    """In a list with no column for it, a row such as 'Hull 2701' names the ship of those below."""
    if "ship" in table.fields:
        return []
    alone = {r: cs for r, cs in table.rows.items() if len(cs) - cs.count("") == 1}
    found = {r: _HEADING.fullmatch("".join(map(as_text, cs))) for r, cs in alone.items()}
    if not (ships := {row: match[1] or match[2] for row, match in found.items() if match}):
        return []
    index, ship = table.add_column(_("Ship"), "ship").index, ""
    for row in list(table.rows):
        if row in ships:
            ship = ships[row]
            del table.rows[row]
        elif row not in alone:
            table.put(row, index, ship)
    return [_("Ships were read from the headings in rows {rows}.", rows=name_rows(ships))]


def fill_down(table: Table) -> Iterator[str]:
    """Yields a notice of what it filled in, and of blocks that are left with no ship."""
    dittos = []
    for column in table.fields.values():
        above: Cell = ""
        for row, cells in table.rows.items():
            if (cell := cell_at(cells, column.index)) in _DITTO and above != "":
                table.put(row, column.index, above)
                dittos.append(row)
            else:
                above = cell
    if dittos:
        yield _("Ditto marks were read as the cell above, in rows {rows}.", rows=name_rows(dittos))

    if (ship := table.fields.get("ship")) is None:
        return
    cells_by_row = {row: cell_at(cells, ship.index) for row, cells in table.rows.items()}
    named, blank = (
        [c for c in cells_by_row.values() if c != ""],
        [r for r, c in cells_by_row.items() if c == ""],
    )
    if not (named and blank):
        return
    heads_its_blocks = all(one != other for one, other in pairwise(named))
    if len(named) > 1 and heads_its_blocks and blank[0] != next(iter(table.rows)):
        for row, cell in cells_by_row.items():
            above = above if cell == "" else cell
            table.put(row, ship.index, above)
        yield _(
            "Blocks with no ship were given the one above them: rows {rows}.", rows=name_rows(blank)
        )
    else:
        yield _("Some blocks have no ship: rows {rows}.", rows=name_rows(blank))
