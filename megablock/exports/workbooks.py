"""Workbooks: a plan to hand on, and a block list with its yard."""

import io
import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import accumulate, zip_longest
from typing import Any

import xlsxwriter

from megablock.charts.names import width_of
from megablock.model import Fault, InputError, _
from megablock.model.costs import Costs
from megablock.model.fields import (
    BAY_FIELDS,
    CLOSURE_FIELDS,
    SPOT_FIELDS,
    Field,
    fields_in_use,
    rows_of,
)
from megablock.model.inputs import Inputs
from megablock.model.spread import spread_text
from megablock.model.workdays import WEEKDAYS
from megablock.planning.handout import Handout
from megablock.reading.tables.sheet import MAX_CELL_CHARACTERS, excel_length, letter
from megablock.wording.figures import Figure
from megablock.wording.records import (
    OF_THE_OUTSOURCED,
    SPOT_COLUMNS,
    Value,
    block_records,
    plan_records,
    value_text,
)
from megablock.wording.risk import risk_lines
from megablock.wording.sections import sections, since_last_revision
from megablock.wording.summary import (
    METHODS,
    about_the_score,
    key_lines,
    setting_lines,
    useful_proof,
)

Row = Sequence[Value | float]
WIDEST_COLUMN, NARROWED_COLUMN = 110, 34
LINE_POINTS, MOST_POINTS = 15, 400  # of a row's height
A4 = 9  # as Excel numbers its papers
# The characters that fit across a page and the points that fit down it, in type of 8 points.
ACROSS_A4, DOWN_A4, ACROSS_UPRIGHT, DOWN_UPRIGHT = 170, 715, 123, 1055
MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
# Excel has no earlier year, and its 29 February 1900 makes programs differ on the days before.
FIRST_DATE = date(1900, 3, 1)


class Workbook:
    """Text is always written as text, so that no name can become a formula or a link."""

    def __init__(self, made_at: str = "") -> None:
        self._file = io.BytesIO()
        self._book: Any = xlsxwriter.Workbook(self._file, {"in_memory": True})
        if made_at:
            self._book.set_properties({"created": datetime.fromisoformat(made_at)})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def add(
        self,
        name: str,
        headers: Sequence[str],
        rows: Iterable[Row],
        table: bool = True,
        hidden: int | None = None,
        essential: int | None = None,
    ) -> None:
        """On paper it has the columns that fit across a page, and upright if the `essential` do."""
        cells = [[_storable(value) for value in row] for row in (headers, *rows)]
        if faults := list(_past_limits(name, cells)):
            raise InputError(faults)
        sheet = self._book.add_worksheet(name)
        columns = list(zip_longest(*cells))
        essential = essential or len(columns)
        widths = _fitted(
            [_column_width(column) * (n != hidden) for n, column in enumerate(columns)], essential
        )
        for number, (column, width) in enumerate(zip(columns, widths, strict=True)):
            sheet.set_column(number, number, width or WIDEST_COLUMN, None, {"hidden": not width})
            self._write_column(sheet, number, column, table, wrap=bool(width))
        heights = [LINE_POINTS] * len(cells)
        for number, row in enumerate(cells):  # not every program makes room for wrapped text
            texts = ((v, w) for v, w in zip(row, widths, strict=False) if isinstance(v, str) and w)
            if (lines := max((_lines(*each) for each in texts), default=1)) > 1:
                heights[number] = min(MOST_POINTS, LINE_POINTS * lines)
                sheet.set_row(number, heights[number])
        _set_up_printing(sheet, widths, heights, essential)
        if table:
            sheet.autofilter(0, 0, len(cells) - 1, len(headers) - 1)
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)

    def _write_column(self, sheet: Any, number: int, column: Row, table: bool, wrap: bool) -> None:
        numbers = [
            abs(float(value)) for value in column if isinstance(value, Decimal | int | float)
        ]
        is_money = (
            table
            and max(numbers, default=0) >= 10**4
            and all(n >= 1000 or n == int(n) for n in numbers)
        )
        side = {"align": "right", "indent": 2} if table and numbers else {"align": "left"}
        text, day, amount, header = (
            self._format(valign="top", **side, **look)
            for look in (
                {"num_format": "@", "text_wrap": wrap},
                {"num_format": "yyyy-mm-dd"},
                {"num_format": "#,##0"} if is_money else {},
                {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "text_wrap": True},
            )
        )
        for row, value in enumerate(column):
            if isinstance(value, Figure):
                look = self._format(valign="top", **side, num_format=value.shown_as)
                sheet.write_number(row, number, float(value.number), look)
            elif isinstance(value, str):
                sheet.write_string(row, number, value, text if row else header)
            elif isinstance(value, date):
                sheet.write_datetime(row, number, value, day)
            elif value is not None:
                sheet.write_number(row, number, float(value), amount)

    def _format(self, **look: Any) -> Any:
        if (key := tuple(look.items())) not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]

    def add_chart(self, name: str, handout: Handout) -> None:
        from megablock.exports.chart_sheet import draw_chart  # loads Plotly

        sheet = self._book.add_worksheet(name)
        _set_up_page(sheet)
        sheet.fit_to_pages(1, 0)
        draw_chart(sheet, handout)

    def bytes(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def _column_width(column: Row) -> int:
    """A header may wrap between its words, and leaves room for its filter's button."""
    words = (width_of(word) + 4 for word in value_text(column[0]).split())
    return min(
        WIDEST_COLUMN,
        max(
            [
                4,
                *words,
                *(
                    width_of(f"{v:,}" if isinstance(v, Decimal | int) else value_text(v)) + 3
                    for v in column[1:]
                ),
            ]
        ),
    )


def _fitted(widths: list[int], essential: int) -> list[int]:
    """Long texts wrap sooner, if that brings the essential columns onto one page."""
    for most in range(WIDEST_COLUMN, NARROWED_COLUMN - 1, -4):
        if sum((narrowed := [min(width, most) for width in widths])[:essential]) <= ACROSS_A4:
            return narrowed
    return narrowed


def _lines(text: str, width: int) -> int:
    if width_of(text) + 3 <= width and "\n" not in text:
        return 1
    return sum(math.ceil(1.1 * width_of(line) / (width - 3)) or 1 for line in text.splitlines())


def _set_up_page(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.set_margins(left=0.4, right=0.4, top=0.4, bottom=0.6)
    sheet.set_footer("&L&F · &A&R&P / &N", {"margin": 0.3})


def _set_up_printing(sheet: Any, widths: list[int], heights: list[int], essential: int) -> None:
    """One page wide, in type that is shrunk no further than to 8 points."""
    _set_up_page(sheet)
    across, down = ACROSS_A4, DOWN_A4
    if sum(heights) > down and sum(widths[:essential]) <= ACROSS_UPRIGHT:
        across, down = ACROSS_UPRIGHT, DOWN_UPRIGHT
        sheet.set_portrait()
    printed = max(1, bisect_right(list(accumulate(widths)), across))
    if any(widths[printed:]):
        sheet.print_area(0, 0, len(heights) - 1, printed - 1)
        more = _("The file has more columns.")
        sheet.set_footer(f"&L&F · &A&C{more}&R&P / &N", {"margin": 0.3})
    sheet.fit_to_pages(
        1, math.ceil(sum(heights[1:]) / max(1, down - heights[0] - LINE_POINTS)) or 1
    )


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


def plan_workbook(handout: Handout) -> bytes:
    result = handout.result
    problem, plan = result.problem, result.plan
    book = Workbook(result.revision.issued_at if result.revision else "")
    summary = [
        *handout.heading_lines(),
        *key_lines(result),
        *((_("Since the last revision"), each) for each in since_last_revision(handout)),
        *risk_lines(result, handout.risk, handout.first_day),
        *([(_("Quality"), proof)] if (proof := useful_proof(result)) else []),
        (_("Method"), _(METHODS[result.method])),
        *setting_lines(problem),
        (_("About the score"), about_the_score(problem)),
    ]
    book.add(
        _("Summary"),
        [_("Mega-block plan"), handout.own_title or handout.name],
        summary,
        table=False,
    )
    schedule = plan_records(problem, plan, handout.reasons, translated=True)
    # Reasons would spread it over twice the pages, and the next sheet prints them.
    reasons = schedule.fields.index("reason") if plan.outsourced else None
    book.add(
        _("Schedule"),
        schedule.titles,
        schedule.rows,
        hidden=reasons,
        essential=schedule.fields.index("finish") + 1,
    )
    outsourced = plan_records(problem, plan.outsourced, handout.reasons, translated=True).without(
        *SPOT_COLUMNS
    )
    outsourced = outsourced.with_first(*OF_THE_OUTSOURCED)
    up_to_the_reason = outsourced.fields.index("reason") + 1 if plan.outsourced else None
    titles = outsourced.titles_in(problem.aim.unit)
    book.add(_("Outsourced"), titles, outsourced.rows, essential=up_to_the_reason)
    if problem.set_aside:
        left_out = plan_records(None, (), translated=True, left_out=problem.set_aside).without(
            *SPOT_COLUMNS
        )
        book.add(_("Left out"), left_out.titles, left_out.rows)
    book.add_chart(_("Chart"), handout)
    for name, findings in sections(handout).items():
        book.add(name, *findings)
    return book.bytes()


def _yard_table(
    things: Sequence[object], fields: dict[str, Field]
) -> tuple[list[str], list[list[Any]]]:
    used = fields_in_use(things, fields)
    return list(used), rows_of(things, used)


def list_workbook(inputs: Inputs, note: str = "") -> bytes:
    """A workbook that `read` turns back into these blocks and this yard."""
    book, records = Workbook(), block_records(inputs.blocks)
    if inputs.blocks:
        book.add("Blocks", records.headers, records.rows)
    settings: dict[str, Value] = {
        "yard_length": inputs.bays if isinstance(inputs.bays, Decimal) else None,
        "clearance": inputs.clearance,
        "changeover_days": inputs.changeover_days,
        "allow_rotation": "yes" if inputs.allow_rotation else None,
        "weekdays_off": ", ".join(WEEKDAYS[day] for day in inputs.weekdays_off),
        "public_holidays": inputs.country,
        "least_outsourcing_first": "yes" if inputs.least_outsourcing_first else None,
        "notice_days": inputs.notice_days,
        "lateness": spread_text(inputs.lateness),
        "currency": inputs.costs.currency if inputs.costs.currency != Costs().currency else None,
        "outsourcing_cost": str(inputs.costs.outsourcing or ""),
        "day_cost": str(inputs.costs.day or ""),
        "use_costs": None if inputs.costs.used else "no",
    }
    settings = {name: value for name, value in settings.items() if value}
    if inputs.compression_cost != 1:
        settings["compression_cost"] = inputs.compression_cost
    if inputs.short_notice_cost is not None:
        settings["short_notice_cost"] = inputs.short_notice_cost
    if settings:
        book.add("Yard", ["setting", "value"], settings.items(), table=False)
    if isinstance(inputs.bays, tuple):
        book.add("Bays", *_yard_table(inputs.bays, BAY_FIELDS))
    if inputs.closures:
        book.add("Closed", *_yard_table(inputs.closures, CLOSURE_FIELDS))
    if inputs.spots:
        book.add("Spots", *_yard_table(inputs.spots, SPOT_FIELDS))
    if inputs.days_off:
        book.add("Days off", ["day"], [[day] for day in inputs.days_off])
    if note:
        book.add(
            "About", [_("About this list")], [[line] for line in note.splitlines()], table=False
        )
    return book.bytes()
