"""Which sheet holds the list, and several sheets as one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from megablock.model import InputError, _
from megablock.reading.tables.days import MONTHS, is_date
from megablock.reading.tables.finding import find_table
from megablock.reading.tables.headers import VAGUE, Vocabulary, normal
from megablock.reading.tables.numbers import METRES
from megablock.reading.tables.sheet import Sheet, as_text, cell_at
from megablock.reading.tables.table import Column, SheetRow, Table
from megablock.reading.yard_sheets import sheet_role

MOST_SHEET_FAULTS = 20


def choose_table(
    sheets: list[Sheet], vocabulary: Vocabulary, name: str | None, columns: Mapping[str, str]
) -> tuple[Table, list[Table]]:
    """The table in the sheet of that name, or else in the best sheet; and others much like it."""
    if name is not None:
        named = [sheet for sheet in sheets if sheet.name == name]
        named = named or [sheet for sheet in sheets if normal(sheet.name) == normal(name)]
        if not named:
            known = ", ".join(sheet.name for sheet in sheets)
            raise InputError(
                _("There is no sheet '{name}'. The file has: {known}.", name=name, known=known)
            )
        sheets = named[:1]

    def found(table: Table) -> int:
        fields = {*table.fields, *(name for c in table.columns for name in c.meaning.fields)}
        fields |= {name for name, other in vocabulary.stand_ins.items() if other in table.fields}
        return len(fields.intersection(vocabulary.required))

    def merit(table: Table) -> tuple[int, bool, bool, bool, bool]:
        sheet, names = table.sheet, table.fields.get("block")
        names_blocks = names is not None and (not names.meaning.rank or names.meaning.rank > VAGUE)
        return found(table), bool(table.rows), not sheet.hidden, not sheet_role(sheet), names_blocks

    tables = [find_table(sheet, vocabulary, columns) for sheet in sheets]
    best = max(tables, key=merit)
    # Of two versions of one list, the one that was in view is the one being worked on.
    in_view = (t for t in tables if t.sheet.is_active and merit(t) == merit(best))
    best = next((t for t in in_view if t is best or _is_a_version_of(best, t)), best)
    others = [
        t
        for t in tables
        if t is not best and t.rows and not sheet_role(t.sheet)
        if found(t) >= min(found(best), max(2, len(vocabulary.required) - 1))
    ]
    # Where no list is found, it may be on a sheet that could not be read.
    barred = [best.sheet] if found(best) == len(vocabulary.required) else sheets
    if faults := [fault for sheet in barred for fault in sheet.faults]:
        raise InputError(faults[:MOST_SHEET_FAULTS])
    return best, others


def _is_a_version_of(one: Table, other: Table) -> bool:
    def names(table: Table) -> set[tuple[object, ...]]:
        columns = filter(None, map(table.fields.get, ("ship", "block")))
        return set(zip(*map(table.cells, columns), strict=True))

    own, theirs = names(one), names(other)
    has_ships = "ship" in one.fields  # else the sheets may be sister ships, with the same names
    return has_ships and len(own & theirs) > len(own | theirs) / 2


def as_one(tables: Sequence[Table]) -> Table:
    """Columns go by their fields, or else by their headers. A sheet's name may be its ship."""
    sheet = Sheet(", ".join(table.sheet.name for table in tables), [])
    whole = Table(sheet, 0, [], {}, currency=tables[0].currency)
    sheet.dates_from_1904 = tables[0].sheet.dates_from_1904
    columns: dict[tuple[str | None, str], Column] = {}
    for turn, table in enumerate(tables):
        name, rows = table.sheet.name, dict[int, int]()
        if "ship" not in table.fields and not _is_a_month(name):
            ships = table.add_column(_("Ship"), "ship")
            for row in table.rows:
                table.put(row, ships.index, name)
        for row in table.rows:
            whole.rows[rows.setdefault(row, SheetRow.of(turn, name, row))] = []
        sheet.hidden_rows |= {rows[row] - 1 for row in rows if row - 1 in table.sheet.hidden_rows}
        whole.notes |= {SheetRow.of(turn, name, row): text for row, text in table.notes.items()}
        whole.layout.questions += table.questions
        for own in table.columns:
            key = own.field, "" if own.field else normal(own.header) or own.letter
            column = columns.setdefault(key, replace(own, index=len(columns), sources=()))
            unit = own.meaning.unit or ("m" if column.meaning.unit in METRES else "")
            is_in_another = own.field and unit and own.meaning.unit != column.meaning.unit
            for row, cells in table.rows.items():
                cell = cell_at(cells, own.index)
                needs_unit = is_in_another and as_text(cell)[-1:].isdigit() and not is_date(cell)
                whole.put(
                    rows[row], column.index, f"{as_text(cell)} {unit}" if needs_unit else cell
                )
                if (row - 1, own.index) in table.sheet.struck:
                    sheet.struck.add((rows[row] - 1, column.index))
    whole.columns = list(columns.values())
    return whole


def _is_a_month(name: str) -> bool:
    """Or some other stretch of time, or the name that a new sheet gets."""
    months = "|".join(month[:3] for month in MONTHS.split())
    pattern = rf"\d\s*([월月주년年]|분기)|\b({months})|^(q[1-4]|sheet ?\d*|20\d\d[-./]\d\d?)$"
    return bool(re.search(pattern, name.casefold()))
