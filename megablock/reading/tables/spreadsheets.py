"""xlsx, xlsm, xlsb, ods and xls workbooks."""

import io
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from megablock.model import InputError, _
from megablock.reading.tables.binary_markings import xls_formulas_without_values, xlsb_markings
from megablock.reading.tables.markings import (
    Markings,
    Parts,
    ods_markings,
    workbook_part,
    xlsx_markings,
)
from megablock.reading.tables.sheet import (
    MAX_CELLS,
    MAX_UNPACKED_BYTES,
    BadCell,
    Cell,
    CellCount,
    Extent,
    Sheet,
    refuse_if_too_large,
    too_large,
)
from megablock.reading.tables.text import unknown_kind

MOST_STRAYS, STRAY_GAP = 8, 10_000  # rows


def zipped_sheets(data: bytes) -> list[Sheet]:
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            text = _("The workbook unpacks to more than the limit of {limit} MB.")
            raise InputError(text.format(limit=MAX_UNPACKED_BYTES // 2**20))
        parts = Parts(archive)
        if (main := workbook_part(parts)) is not None:
            markings = xlsb_markings(parts) if main.endswith(".bin") else xlsx_markings(parts, main)
        elif "content.xml" in parts:
            markings = ods_markings(parts)
        else:
            raise InputError(unknown_kind())
    for each in markings.values():
        if too_large([each.extent]) and (stray := _stray_rows(each)):
            sheets = zipped_sheets(_without_rows(data, each.part, stray))
            text = _("Rows far below all others were left out: {rows}.")
            [sheet] = (sheet for sheet in sheets if sheet.name == each.extent.sheet)
            sheet.notices.append(text.format(rows=", ".join(map(str, stray))))
            return sheets
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    left_out = {each.sheet: each.fault() for each in too_large(m.extent for m in markings.values())}
    return [
        Sheet(about.name, [], faults=[left_out[about.name]])
        if about.name in left_out
        else _marked_sheet(
            about.name,
            workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False),
            about.visible != SheetVisibleEnum.Visible,
            markings[about.name],
        )
        for about in workbook.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet
    ]


def _stray_rows(markings: Markings) -> list[int]:
    """A slip of the keys can leave a value in a sheet's very last row."""
    rows = sorted(markings.widths)[-MOST_STRAYS - 1 :]
    gap = next((n for n in range(1, len(rows)) if rows[n] - rows[n - 1] > STRAY_GAP), len(rows))
    return [row + 1 for row in rows[gap:]]


def _without_rows(data: bytes, part: str, rows: list[int]) -> bytes:
    pattern = rf'<((?:\w+:)?row)\s[^>]*?\br="(?:{"|".join(map(str, rows))})".*?</\1>'.encode()
    with ZipFile(io.BytesIO(data)) as old, ZipFile(copy := io.BytesIO(), "w") as new:
        for each in old.infolist():
            content = old.read(each)
            if Parts.plain(each.filename) == Parts.plain(part):
                content, count = re.subn(pattern, b"", content, flags=re.DOTALL)
                refuse_if_too_large(0 if count else MAX_CELLS + 1)
            new.writestr(each, content)
    return copy.getvalue()


def xls_sheets(data: bytes) -> list[Sheet]:
    """Through xlrd, which tells of errors and hidden rows where calamine does not."""
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(_("The workbook is locked with a password. Save a copy without one."))
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    sheets, count = [], CellCount()
    stream = bytes(book.mem[book.base : book.base + book.stream_len])  # type: ignore[index]
    uncalculated = dict(enumerate(xls_formulas_without_values(stream)))
    for number in range(book.nsheets):
        source = book.sheet_by_index(number)
        extent = Extent(count, source.name)
        book.unload_sheet(number)  # or xlrd would keep them all
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    extent.reach(row, column)
        count.add(source.nrows - extent.height)  # xlrd made these too, for formats alone
        markings = Markings(extent, dates_from_1904=bool(book.datemode))
        markings.bad = dict.fromkeys(uncalculated.get(number, ()), BadCell())
        markings.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
        markings.hidden_columns = {n for n, info in source.colinfo_map.items() if info.hidden}
        markings.merged_down = [
            (top, end - 1, left) for top, end, left, _end in source.merged_cells
        ]
        rows: list[list[Any]] = [
            list(source.row_values(row, 0, extent.width)) for row in range(extent.height)
        ]
        for row, values in enumerate(rows):
            for column, cell in enumerate(source.row_slice(row, 0, len(values))):
                value: Any = cell.value
                style = book.xf_list[source.cell_xf_index(row, column)]
                if value != "" and book.font_list[style.font_index].struck_out:
                    markings.struck.add((row, column))
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    markings.bad[row, column] = BadCell(xlrd.error_text_from_code[value])
                elif cell.ctype == xlrd.XL_CELL_DATE:
                    with suppress(OverflowError):  # too large for a date, so it is a number
                        values[column] = xlrd.xldate_as_datetime(value, book.datemode)
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    values[column] = bool(value)
                elif cell.ctype == xlrd.XL_CELL_NUMBER and style.format_key in book.format_map:
                    shown = book.format_map[style.format_key]
                    markings.note_format(row, column, shown.format_str or "")
        sheets.append(_marked_sheet(source.name, rows, bool(source.visibility), markings))
    return sheets


def _marked_sheet(
    name: str, rows: Iterable[Iterable[object]], hidden: bool, markings: Markings
) -> Sheet:
    sheet = Sheet(name, [[_cell(value) for value in row] for row in rows], hidden)
    sheet.hidden_rows, sheet.dates_from_1904 = markings.hidden_rows, markings.dates_from_1904
    sheet.struck, sheet.formats, sheet.is_active = (
        markings.struck,
        markings.formats,
        markings.is_active,
    )
    sheet.hidden_columns, sheet.comments = markings.hidden_columns, markings.comments
    for place, bad in markings.bad.items():
        sheet.put(*place, bad)
    for place, digits in markings.digits.items():
        if isinstance(number := sheet.get(*place), int | float) and number == int(number):
            sheet.put(*place, f"{int(number):0{digits}}")
    for place in markings.percents:
        if isinstance(number := sheet.get(*place), int | float):
            sheet.put(*place, f"{number * 100:.12g}%")
    for first_row, last_row, column in markings.merged_down:
        if column < markings.extent.width:  # beyond it there is no value, and nothing was counted
            sheet.spread_down(first_row, last_row, column)
    return sheet


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return value if isinstance(value, int | float | date) else str(value).strip()
