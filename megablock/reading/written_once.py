"""Cells that stand for the one above: ditto marks, and hulls named once, in a row or over it."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from megablock.model import _
from megablock.model.vocabulary import words
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.sheet import Cell, as_text, cell_at
from megablock.reading.tables.table import Column, Table

_DITTO = frozenset(('"', "''", "〃", "″", "”", "〞", "＂", "Ditto", *words("ditto")))
_HEADING = re.compile(
    r"(?:hull|ship|호선|船番|船号)(?: no)?[\s.:：#]+(\S+)|(\S+?)\s*호선", re.IGNORECASE
)


def take_ship_headings(table: Table, one_of_several: bool = False) -> list[str]:
    """In a list with no column for it, a row such as 'Hull 2701' names the ship of those below."""
    if "ship" in table.fields:
        return []
    alone = {r: cs for r, cs in table.rows.items() if len(cs) - cs.count("") == 1}
    found = {r: _HEADING.fullmatch("".join(map(as_text, cs))) for r, cs in alone.items()}
    ships = {row: match[1] or match[2] for row, match in found.items() if match}
    titles = {row: _HEADING.fullmatch(line) for row, line in table.notes.items()}
    above = {row: match[1] or match[2] for row, match in titles.items() if match}
    if not (ships or (above and one_of_several)):
        return []
    index, ship = table.add_column(_("Ship"), "ship").index, next(reversed(above.values()), "")
    table.notes = {row: line for row, line in table.notes.items() if row not in above}
    for row in list(table.rows):
        if row in ships:
            ship = ships[row]
            del table.rows[row]
        elif row not in alone:
            table.put(row, index, ship)
    return [
        _("Ships were read from the headings in rows {rows}.", rows=name_rows([*above, *ships]))
    ]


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
    yield from _in_one_width(table, ship)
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


def _in_one_width(table: Table, ship: Column) -> Iterator[str]:
    """East Asian keyboards also type Latin letters in full width."""
    names = set(map(as_text, table.cells(ship)))
    twins = {
        n: own for n in names if (own := unicodedata.normalize("NFKC", n)) != n and own in names
    }
    for row, cell in zip(table.rows, list(table.cells(ship)), strict=True) if twins else ():
        table.put(row, ship.index, twins.get(as_text(cell), cell))
    if twins:
        yield _(
            "Read as one ship: {names}.",
            names=", ".join(f"{a} = {b}" for a, b in sorted(twins.items())),
        )
