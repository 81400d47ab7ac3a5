"""The plan's columns in a planner's own workbook: no part of its list, but a plan by themselves."""

from dataclasses import replace

from megablock.model import N_, _
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.finding import HEADER_SEARCH_ROWS
from megablock.reading.tables.sheet import Sheet, cell_at
from megablock.reading.vocabulary import PLAN, is_in_any_language

PREFIX = "Megablock: "
LEFT_OUT = N_("left out")  # as the status of a row that is not to be read


def plan_columns(sheet: Sheet) -> tuple[int, dict[str, int]]:
    """The row of their headers, and each field's column, both from 0."""
    for number, cells in enumerate(sheet.rows[: 2 * HEADER_SEARCH_ROWS]):
        own = {
            name: column
            for column, cell in enumerate(cells)
            if isinstance(cell, str) and cell.startswith(PREFIX)
            for name in PLAN.understand(cell.removeprefix(PREFIX)).fields[:1]
        }
        if own.keys() >= {*PLAN.required}:
            return number, own
    return 0, {}


def rows_left_out(sheet: Sheet) -> list[int]:
    """From 0."""
    if (column := plan_columns(sheet)[1].get("status")) is None:
        return []
    marks = {str(cell_at(cells, column)) for cells in sheet.rows}
    void = {text for text in marks if is_in_any_language(text, lambda: _(LEFT_OUT))}
    return [n for n, cells in enumerate(sheet.rows) if cell_at(cells, column) in void]


def without_plan(sheet: Sheet) -> Sheet:
    if not (own := {*plan_columns(sheet)[1].values()}):
        return sheet
    void = rows_left_out(sheet)
    rows = [
        [] if row in void else ["" if n in own else cell for n, cell in enumerate(cells)]
        for row, cells in enumerate(sheet.rows)
    ]
    notices = [_("You left out rows {rows}.", rows=name_rows(n + 1 for n in void))] * bool(void)
    return replace(sheet, rows=rows, notices=sheet.notices + notices)


def plan_sheet(sheets: list[Sheet]) -> Sheet | None:
    """Those of all sheets as one table, with the rows of the first at their own numbers."""
    found, names = None, list[str]()
    for sheet in sheets:
        header, own = plan_columns(sheet)
        if own and found is None:
            names = list(own)
            found = Sheet(
                sheet.name, [*[[]] * header, [*names]], dates_from_1904=sheet.dates_from_1904
            )
        if own and found:
            void = rows_left_out(sheet)
            found.rows += (
                [
                    sheet.get(row, own[name]) if name in own and row not in void else ""
                    for name in names
                ]
                for row in range(header + 1, len(sheet.rows))
            )
    return found
