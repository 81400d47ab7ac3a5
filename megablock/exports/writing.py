"""Writes results to files, whole or not at all."""

import errno
import io
import os
import shutil
import stat
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Literal

from megablock.exports.csv_files import plan_csv
from megablock.model import N_, InputError, Plan, _, check
from megablock.planning.given_plans import as_result
from megablock.planning.handout import Handout
from megablock.solver import Result

FORMATS = (".csv", ".xlsx", ".html")

_NOT_ALLOWED = N_("You do not have permission to write there.")
_IN_USE = N_("It is open in another program. Close it there.")
_CAUSES = {
    errno.ENOSPC: N_("The disk is full."),
    errno.EDQUOT: N_("Your share of the disk is used up."),
    errno.EROFS: N_("The disk is read-only."),
    errno.EISDIR: N_("It is a folder. Give the name of a file."),
    errno.EACCES: _NOT_ALLOWED,
    errno.EPERM: _NOT_ALLOWED,
    errno.EBUSY: _IN_USE,
    errno.ETXTBSY: _IN_USE,
}
# Windows has codes of its own for causes that Python lumps together as EACCES.
_WINDOWS_CAUSES = {
    5: N_("It is open in another program, or you do not have permission to replace it."),
    19: _CAUSES[errno.EROFS],
    32: _IN_USE,
    33: _IN_USE,
}


def write(
    result: Result | Plan,
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    format: Literal["csv", "xlsx", "html"] | None = None,
) -> None:
    """Writes the plan as .csv, .xlsx or .html. If that fails, an existing file is untouched.

    An open file or a buffer gets CSV, unless its name or `format` says otherwise.
    """
    if isinstance(path, str | os.PathLike):
        write_bytes(
            path,
            export(as_result(result), expect_format(path, [f".{format}"] if format else FORMATS)),
        )
        return
    named = Path(str(getattr(path, "name", ""))).suffix.lower()
    suffix = f".{format}" if format else named if named in FORMATS else ".csv"
    is_text = isinstance(path, io.TextIOBase)
    if suffix not in FORMATS or (is_text and suffix == ".xlsx"):
        raise InputError(_("The format is csv, html, or xlsx for a binary file."))
    content: Any = export(as_result(result), suffix)
    path.write(content.decode("utf-8-sig") if is_text else content)


def export(plan: Result | Handout, suffix: str) -> bytes:
    handout = _checked(plan if isinstance(plan, Handout) else Handout(plan))
    if suffix == ".csv":
        return plan_csv(handout)
    if suffix == ".xlsx":
        from megablock.exports.workbooks import plan_workbook

        return plan_workbook(handout)
    from megablock.exports.report import plan_report  # loads Plotly

    return plan_report(handout)


def look_ahead(handout: Handout) -> bytes:
    from megablock.exports.look_ahead import look_ahead_page

    return look_ahead_page(_checked(handout))


def _checked(handout: Handout) -> Handout:
    if faults := check(handout.result.problem, handout.result.plan):
        raise InputError(faults)
    return handout


def expect_format(path: str | os.PathLike[str], formats: Sequence[str] = FORMATS) -> str:
    """The file's suffix. Called before a long solve, it refuses a path that cannot work."""
    path = Path(path)
    if path.suffix.lower() not in formats:
        text = _("{path} must end in one of: {formats}.", path=path, formats=", ".join(formats))
        raise InputError(text)
    with _draft_for(path):
        return path.suffix.lower()


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    with _draft_for(path) as (draft, target):
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # a new file has no mode to keep, and some disks have no modes
            shutil.copymode(target, draft)
        draft.replace(target)


def cause_of(error: OSError) -> str:
    """Why a write failed, as a sentence."""
    known = _WINDOWS_CAUSES.get(getattr(error, "winerror", 0)) or _CAUSES.get(error.errno or 0)
    return _(known) if known else f"{error.strerror or error}."


@contextmanager
def _draft_for(path: str | os.PathLike[str]) -> Iterator[tuple[Path, Path]]:
    """An empty file beside the target, and the target. Every failure is put into words."""

    def refusal(cause: str) -> InputError:
        return InputError(_("Cannot write {path}. {cause}", path=path, cause=cause))

    target = Path(os.path.realpath(path))
    draft = target.parent / f".megablock-{uuid.uuid4().hex}.tmp"
    try:
        if target.is_dir():  # Windows would only say that access is denied
            raise refusal(_(_CAUSES[errno.EISDIR]))
        if not target.parent.is_dir():
            raise InputError(_("There is no folder {folder}.", folder=Path(path).parent))
        draft.touch(exist_ok=False)
        if target.exists() and not os.access(target, os.W_OK):
            raise refusal(_("The file is read-only."))
        yield draft, target
    except OSError as error:
        raise refusal(cause_of(error)) from None
    finally:
        with suppress(OSError):
            draft.chmod(stat.S_IRUSR | stat.S_IWUSR)  # Windows deletes no read-only file
        with suppress(OSError):
            draft.unlink()
