"""A plan as a file of each format."""

import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, Literal

from megablock.exports.csv_files import plan_csv
from megablock.exports.files import expect_writable, write_bytes
from megablock.model import InputError, Plan, _, check
from megablock.planning.given_plans import as_result
from megablock.planning.handout import Handout
from megablock.solver import Result

FORMATS = (".csv", ".xlsx", ".html")


def write(
    result: Result | Plan,
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    format: Literal["csv", "xlsx", "html"] | None = None,
    every_row: bool = False,
    title: str | None = None,
    full_tables: bool = False,
) -> None:
    """Writes the plan as .csv, .xlsx or .html. If that fails, an existing file is untouched.

    An open file or a buffer gets CSV, unless its name or `format` says otherwise. With `every_row`,
    a CSV also has the blocks that were left out as cancelled or erected, as a workbook always does.
    A report has the `title`, and with `full_tables` every row of every table.
    """
    if format and f".{format}" not in FORMATS:
        raise InputError(_("The format is csv, html, or xlsx for a binary file."))
    handout = Handout.of(as_result(result)).laid_out(title, full_tables)
    if isinstance(path, str | os.PathLike):
        suffix = expect_format(path, [f".{format}"] if format else FORMATS)
        write_bytes(path, export(handout, suffix, every_row))
        return
    named = Path(str(getattr(path, "name", ""))).suffix.lower()
    suffix = f".{format}" if format else named if named in FORMATS else ".csv"
    is_text = isinstance(path, io.TextIOBase)
    if is_text and suffix == ".xlsx":
        raise InputError(_("The format is csv, html, or xlsx for a binary file."))
    content: Any = export(handout, suffix, every_row)
    path.write(content.decode("utf-8-sig") if is_text else content)


def export(plan: Result | Handout, suffix: str, every_row: bool = False) -> bytes:
    handout = checked(plan if isinstance(plan, Handout) else Handout.of(plan))
    if suffix == ".csv":
        return plan_csv(handout, every_row)
    if suffix == ".xlsx":
        from megablock.exports.workbooks import plan_workbook

        return plan_workbook(handout)
    from megablock.exports.report import plan_report  # loads Plotly

    return plan_report(handout)


def look_ahead(handout: Handout) -> bytes:
    from megablock.exports.look_ahead import look_ahead_page

    return look_ahead_page(checked(handout))


def checked(handout: Handout) -> Handout:
    if faults := check(handout.result.problem, handout.result.plan):
        raise InputError(faults)
    return handout


def expect_format(path: str | os.PathLike[str], formats: Sequence[str] = FORMATS) -> str:
    """The file's suffix. Called before a long solve, it refuses a path that cannot work."""
    path = Path(path)
    if path.suffix.lower() not in formats:
        text = _("{path} must end in one of: {formats}.", path=path, formats=", ".join(formats))
        raise InputError(text)
    expect_writable(path)
    return path.suffix.lower()
