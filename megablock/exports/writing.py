"""Writes results to files, whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Sequence
from pathlib import Path

from megablock.analysis.changes import Change
from megablock.exports.csv_files import plan_csv
from megablock.exports.findings import change_table
from megablock.model import InputError, _, check
from megablock.solver.result import Result

FORMATS = (".csv", ".xlsx", ".html")


def write(result: Result, path: str | os.PathLike[str]) -> None:
    """Writes the plan as .csv, .xlsx or .html. If that fails, an existing file is untouched."""
    write_bytes(path, export(result, expect_format(path)))


def export(result: Result, suffix: str, changes: Sequence[Change] | None = None) -> bytes:
    if faults := check(result.problem, result.plan):
        raise InputError(faults)
    table = None if changes is None else change_table(changes)
    if suffix == ".csv":
        return plan_csv(result.problem, result.plan)
    if suffix == ".xlsx":
        from megablock.exports.workbooks import plan_workbook

        return plan_workbook(result, table)
    from megablock.exports.report import plan_report  # loads Plotly

    return plan_report(result, table)


def expect_format(path: str | os.PathLike[str], formats: Sequence[str] = FORMATS) -> str:
    """The file's suffix. Called before a long solve, it refuses a path that cannot work."""
    path = Path(path)
    if path.suffix.lower() not in formats:
        text = _("{path} must end in one of: {formats}.", path=path, formats=", ".join(formats))
        raise InputError(text)
    if not path.parent.is_dir():
        raise InputError(_("There is no folder {folder}.", folder=path.parent))
    return path.suffix.lower()


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    target = Path(path).resolve()
    draft = target.with_name(f".megablock-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        text = _("Cannot write {path}: {reason}. Is it open in another program?")
        raise InputError(text.format(path=path, reason=error.strerror)) from None
    finally:
        draft.unlink(missing_ok=True)
