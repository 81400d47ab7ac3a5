"""The plan's columns in a planner's own workbook: no part of its list, but a plan by themselves."""

from dataclasses import replace

from megablock.model import N_, _
from megablock.reading.tables.finding import HEADER_SEARCH_ROWS
from megablock.reading.tables.sheet import Sheet, cell_at
from megablock.reading.vocabulary import is_in_any_language

PREFIX = "Megablock: "
LEFT_OUT = N_("left out")  # as the status of a row that is not to be read


def plan_columns(sheet: Sheet) -> tuple[int, range]:
    """The row of their headers, and their columns, both from 0."""
    for number, cells in enumerate(sheet.rows[: 2 * HEADER_SEARCH_ROWS]):
        if own := [n for n, cell in enumerate(cells) if str(cell).startswith(PREFIX)]:
            return number, range(own[0], own[-1] + 1)
    return 0, range(0)


def without_plan(sheet: Sheet) -> Sheet:
    if not (own := plan_columns(sheet)[1]):
        return sheet
    rows = [["" if n in own else cell for n, cell in enumerate(cells)] for cells in sheet.rows]
    void = [n for n, cells in enumerate(sheet.rows) if _is_left_out(str(cell_at(cells, own[0])))]
    notices = [_("You left out rows {rows}.", rows=", ".join(str(n + 1) for n in void))] * bool(
        void
    )
    rows = [[] if n in void else cells for n, cells in enumerate(rows)]
    return replace(sheet, rows=rows, notices=sheet.notices + notices)


def plan_sheet(sheets: list[Sheet]) -> Sheet | None:
    """Those of all sheets as one table, with the rows of the first at their own numbers."""
    found: Sheet | None = None
    for sheet in sheets:
        header, own = plan_columns(sheet)
        rows = [[cell_at(cells, n) for n in own] for cells in sheet.rows[header:]] if own else []
        rows = [[] if _is_left_out(str(cells[0])) else cells for cells in rows]
        if rows and found is None:
            titles = [str(cell).removeprefix(PREFIX) for cell in rows[0]]
            found = Sheet(
                sheet.name, [*[[]] * header, [*titles]], dates_from_1904=sheet.dates_from_1904
            )
        if found:
            found.rows += rows[1:]
    return found


def _is_left_out(text: str) -> bool:
    return 0 < len(text) < 12 and is_in_any_language(text, lambda: _(LEFT_OUT))
