"""Workbooks: a plan to hand on, and a block list with its yard."""

import io
import math
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import xlsxwriter

from megablock.exports.csv_files import value_text
from megablock.exports.findings import Findings
from megablock.exports.records import Value, block_records, plan_records
from megablock.exports.summary import METHODS, figure_lines, revision_lines, setting_lines
from megablock.model import Fault, InputError, _
from megablock.model.fields import BAY_FIELDS, CLOSURE_FIELDS, rows_of
from megablock.model.inputs import Inputs
from megablock.model.workdays import WEEKDAYS
from megablock.reading.tables.sheet import MAX_CELL_CHARACTERS, excel_length, letter
from megablock.solver.result import Result

Row = Sequence[Value | float]
WIDEST_COLUMN = 70
A4, A3 = 9, 8  # as Excel numbers its papers
ACROSS_A4, ACROSS_A3 = 170, 245  # the characters that fit across, in type of 8 points or more
MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
# Excel has no earlier year, and its 29 February 1900 makes programs differ on the days before.
FIRST_DATE = date(1900, 3, 1)


class Workbook:
    """Text is always written as text, so that no name can become a formula or a link."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book: Any = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._header = self._book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1})
        self._date = self._book.add_format({"num_format": "yyyy-mm-dd"})
        self._text = self._book.add_format({"num_format": "@"})
        self._left = self._book.add_format({"align": "left"})

    def add(
        self, name: str, headers: Sequence[str], rows: Iterable[Row], table: bool = True
    ) -> None:
        cells = [[_storable(value) for value in row] for row in (headers, *rows)]
        if faults := list(_past_limits(name, cells)):
            raise InputError(faults)
        sheet, widths, last = self._book.add_worksheet(name), [0] * len(headers), 0
        for last, row in enumerate(cells):
            for column, value in enumerate(row):
                if isinstance(value, str):
                    sheet.write_string(last, column, value, self._text if last else self._header)
                elif isinstance(value, date):
                    sheet.write_datetime(last, column, value, self._date)
                elif value is not None:
                    sheet.write_number(last, column, float(value), None if table else self._left)
                widths[column] = max(widths[column], _width(value_text(value)))
        widths = [min(width + 4, WIDEST_COLUMN) for width in widths]
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        _set_up_printing(sheet, widths)
        if table:
            sheet.autofilter(0, 0, last, len(headers) - 1)
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)

    def bytes(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def _set_up_printing(sheet: Any, widths: Sequence[int]) -> None:
    """A table too wide for A3 goes on over more pages, each with its first column."""
    sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
    sheet.set_paper(A4 if sum(widths) <= ACROSS_A4 else A3)
    sheet.fit_to_pages(math.ceil((sum(widths) - widths[0]) / (ACROSS_A3 - widths[0])) or 1, 0)
    sheet.repeat_columns(0)
    sheet.set_footer("&L&A&R&P / &N")


def _storable(value: Value | float) -> Value | float:
    """The value in a form that comes back from a workbook as it went in."""
    if isinstance(value, date) and value < FIRST_DATE:
        return value.isoformat()
    if isinstance(value, str) and value.startswith("<r>"):
        return f"{value} "  # XlsxWriter would take it for its own rich-text markup
    return value


def _past_limits(sheet: str, rows: Sequence[Row]) -> Iterator[Fault]:
    """What XlsxWriter would cut or drop without a word."""
    if len(rows) > MAX_ROWS or len(rows[0]) > MAX_COLUMNS:
        text = _("A sheet of a workbook holds up to {rows:,} rows and {columns:,} columns.")
        yield Fault(text.format(rows=MAX_ROWS, columns=MAX_COLUMNS), sheet=sheet)
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(row):
            if isinstance(value, str) and excel_length(value) > MAX_CELL_CHARACTERS:
                message = _(
                    "The text that begins '{start}' has {count:,} characters, and a cell of a "
                    "workbook holds up to {limit:,}. Shorten it.",
                    start=value[:20],
                    count=excel_length(value),
                    limit=MAX_CELL_CHARACTERS,
                )
                yield Fault(message, number, letter(column), sheet)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def plan_workbook(result: Result, more: Mapping[str, Findings]) -> bytes:
    problem, plan, book = result.problem, result.plan, Workbook()
    summary = [
        *revision_lines(result),
        *figure_lines(result),
        (_("Method"), _(METHODS[result.method])),
        *setting_lines(problem),
    ]
    book.add(_("Summary"), [_("Mega-block plan"), ""], summary, table=False)
    schedule = plan_records(problem, plan, translated=True)
    book.add(_("Schedule"), schedule.titles, schedule.rows)
    outsourced = plan_records(problem, plan.outsourced, translated=True).without(
        "status", "position", "start", "compression"
    )
    book.add(_("Outsourced"), outsourced.titles, outsourced.rows)
    for name, findings in more.items():
        book.add(name, *findings)
    return book.bytes()


def list_workbook(inputs: Inputs, note: str = "") -> bytes:
    """A workbook that `read` turns back into these blocks and this yard."""
    book, records = Workbook(), block_records(inputs.blocks)
    book.add("Blocks", records.headers, records.rows)
    settings: dict[str, Value] = {
        "yard_length": inputs.bays if isinstance(inputs.bays, Decimal) else None,
        "clearance": inputs.clearance,
        "changeover_days": inputs.changeover_days,
        "weekdays_off": ", ".join(WEEKDAYS[day] for day in inputs.weekdays_off),
        "public_holidays": inputs.country,
        "least_outsourcing_first": "yes" if inputs.least_outsourcing_first else None,
        "notice_days": inputs.notice_days,
    }
    settings = {name: value for name, value in settings.items() if value}
    if inputs.compression_cost != 1:
        settings["compression_cost"] = inputs.compression_cost
    if inputs.short_notice_cost is not None:
        settings["short_notice_cost"] = inputs.short_notice_cost
    book.add("Yard", ["setting", "value"], settings.items(), table=False)
    if isinstance(inputs.bays, tuple):
        book.add("Bays", list(BAY_FIELDS), rows_of(inputs.bays, BAY_FIELDS))
    if inputs.closures:
        book.add("Closed", list(CLOSURE_FIELDS), rows_of(inputs.closures, CLOSURE_FIELDS))
    if inputs.days_off:
        book.add("Days off", ["day"], [[day] for day in inputs.days_off])
    if note:
        book.add(
            "About", [_("About this list")], [[line] for line in note.splitlines()], table=False
        )
    return book.bytes()
