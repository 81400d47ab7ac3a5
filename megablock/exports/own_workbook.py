"""The planner's own workbook, with the plan beside its list and the repairs made."""

import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from itertools import product
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from megablock.charts.names import width_of
from megablock.exports.files import write_bytes
from megablock.exports.sheet_xml import Package, Worksheet
from megablock.exports.writing import checked, expect_format
from megablock.model import InputError, Plan, _
from megablock.model.faults import pass_on
from megablock.model.naming import some_of
from megablock.planning.given_plans import as_result
from megablock.planning.handout import Handout
from megablock.reading.block_file import BlockFile
from megablock.reading.plan_columns import LEFT_OUT, PREFIX, plan_columns, rows_left_out
from megablock.reading.tables.days import is_date, read_day
from megablock.reading.tables.markings import Parts, workbook_part, xlsx_markings
from megablock.reading.tables.opening import File, open_sheets, read_bytes
from megablock.reading.tables.table import SheetRow
from megablock.reading.understanding import Understanding
from megablock.solver import Result
from megablock.wording.records import ACROSS_COLUMNS, Value, plan_records, value_text

_FIELDS = (
    *("status", "ship", "block", "bay", "spot", "position", *ACROSS_COLUMNS, "start", "finish"),
    *("compression", "state", "listed_finish", "decide_by", "revision", "reason"),
)
_LISTED = ("length", "width", "earliest_start", "latest_start", "priority")
WIDEST_COLUMN = 60


def write_back(
    result: Result | Plan,
    source: File,
    path: str | os.PathLike[str],
    *,
    on_notice: Callable[[str], object] | None = None,
    **reading: Any,
) -> None:
    """Writes a copy of the xlsx that the list came from, with the plan's columns beside the list.

    `reading` are the arguments with which `read` understood it, such as `sheet` and `columns`.
    A notice tells of whatever could not be written or kept.
    """
    with suppress(OSError):
        if isinstance(source, str | os.PathLike) and Path(source).samefile(path):
            raise InputError(_("{path} is the workbook itself. Write to another file.", path=path))
    data = read_bytes(source)
    expect_format(path, [own_suffix(data)])
    file = BlockFile(open_sheets(data), Understanding(**reading))
    content, notices = own_workbook(Handout.of(as_result(result)), data, file)
    write_bytes(path, content)
    pass_on(notices, on_notice)


def own_suffix(data: bytes) -> str:
    """Refuses a file of any other kind than xlsx or xlsm."""
    with suppress(BadZipFile), ZipFile(io.BytesIO(data)) as archive:
        parts = Parts(archive)
        if (workbook_part(parts) or "").endswith(".xml"):
            return ".xlsm" if b"macroEnabled" in parts.read("[Content_Types].xml") else ".xlsx"
    raise InputError(_("Only a list in an xlsx or xlsm workbook can be given back with its plan."))


def own_workbook(handout: Handout, data: bytes, file: BlockFile) -> tuple[bytes, list[str]]:
    """And what could not be written or kept. `file` is that `data`, as it was understood."""
    own_suffix(data)
    result, package = checked(handout).result, Package(data)
    problem, main = result.problem, workbook_part(package.parts) or ""
    file.known_yard = problem.yard
    listed = file.blocks(None, replanning=True)[0]
    number = result.revision.number if result.revision else None
    records = plan_records(problem, result.plan, handout.reasons, True, number, problem.set_aside)
    shown = {name: records.fields.index(name) for name in _FIELDS if name in records.fields}
    keys = [*(each.block.key for each in result.plan), *(b.key for b in problem.set_aside)]
    lines = {
        key: {name: row[n] for name, n in shown.items()}
        for key, row in zip(keys, records.rows, strict=True)
    }
    headers = {name: PREFIX + records.titles[n].rstrip("*") for name, n in shown.items()}
    markings, originals = xlsx_markings(package.parts, main), {s.name: s for s in open_sheets(data)}
    notices, unlisted = list[str](), [key for key in lines if key not in file.rows]
    for turn, table in enumerate(file.tables):
        name = table.sheet.name
        sheet = Worksheet(package, markings[name].part, table.sheet.dates_from_1904)
        own = {
            (row.own if isinstance(row, SheetRow) else row) - 1: lines[key]
            for key, row in file.rows.items()
            if key in lines and getattr(row, "sheet", name) == name
        }
        rows = {file.row_number(turn, n + 1): n for n in range(len(table.sheet.rows))}
        void = [rows[row] for row in file.understanding.left_out if row in rows]
        own |= {row: {"status": _(LEFT_OUT)} for row in (*void, *rows_left_out(originals[name]))}
        below = (
            max(n for n, cells in enumerate(table.sheet.rows) if any(c != "" for c in cells)) + 2
        )
        own |= {below + n: lines[key] for n, key in enumerate(unlisted) if turn == 0}
        notices += _repair(sheet, name, file, rows)
        # Last week's columns keep their headers, by which an Excel table may know them.
        earlier = plan_columns(originals[name])[1]
        for row, column in product(
            range(table.header_row, len(table.sheet.rows)), earlier.values()
        ):
            if originals[name].get(row, column) != "":
                sheet.write(row, column, None, "0")
        new = [name for name in shown if name not in earlier]
        own[table.header_row - 1] = {name: headers[name] for name in new}
        columns = earlier | {name: n for n, name in enumerate(new, start=sheet.width)}
        blocks = table.fields["block"]
        _add(sheet, columns, (blocks.sources or [blocks.index])[0], own, new)
    if file.understanding.repairs and (settings := package.xml(main).find("{*}calcPr")) is not None:
        settings.set("fullCalcOnLoad", "1")
    if unlisted:
        text = _("Not in the workbook's list, and so added below it: {blocks}.")
        notices.append(text.format(blocks=some_of([" ".join(key).strip() for key in unlisted])))
    planned = {block.key: block for block in problem.blocks if block.started_on is None}
    if edited := [
        block.label
        for block in listed
        if any(getattr(planned.get(block.key, block), n) != getattr(block, n) for n in _LISTED)
    ]:
        text = _("Changed since the list was read, but left as the workbook has them: {blocks}.")
        notices.append(text.format(blocks=some_of(edited)))
    if "_xmlsignatures/origin.sigs" in package.parts:
        notices.append(_("The workbook's digital signature does not hold for the copy."))
    return package.bytes(), notices


def _add(
    sheet: Worksheet,
    columns: dict[str, int],
    like: int,
    lines: dict[int, dict[str, Value]],
    new: list[str],
) -> None:
    """In the look of the column `like`."""
    widths = dict.fromkeys(new, 0)
    for row, line in lines.items():
        for name, value in line.items():
            style = sheet.package.style_like(sheet.style(row, like), isinstance(value, date))
            sheet.write(row, columns[name], value, style)
            widths[name] = max(widths.get(name, 0), width_of(value_text(value)) + 2)
    if new:
        sheet.add_columns({columns[name]: min(WIDEST_COLUMN, widths[name]) for name in new})


def _repair(sheet: Worksheet, name: str, file: BlockFile, rows: dict[int, int]) -> Iterator[str]:
    width = sheet.width
    for (number, column), text in file.understanding.repairs.items():
        if (row := rows.get(number)) is None or number in file.understanding.left_out:
            continue
        if sheet.has_formula(row, column) or sheet.is_covered(row, column) or column >= width:
            said = _(
                "Sheet {sheet}, row {row}: '{text}' was not written, since its cell is merged, or "
                "is worked out from others."
            )
            yield said.format(sheet=name, row=row + 1, text=text)
            continue
        value: Value | float = (
            float(text) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", text) else text or None
        )
        with suppress(InputError):
            value = read_day(text) if is_date(text) else value
        style = sheet.style(row, column)
        sheet.write(
            row,
            column,
            value,
            sheet.package.style_like(style, True) if isinstance(value, date) else style,
        )
