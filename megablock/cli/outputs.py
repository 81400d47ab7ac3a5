"""A command's files: refused before any work is done if they cannot be, and written all or none."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from megablock.exports.csv_files import csv_bytes
from megablock.exports.files import PathName
from megablock.exports.writing import FORMATS, expect_format, export
from megablock.model import InputError
from megablock.planning.handout import Handout
from megablock.wording.findings import change_table

Paths = Sequence[Path] | None


def expect_output(
    paths: Paths, others: Mapping[str, Path | Paths], formats: Sequence[str] = FORMATS
) -> None:
    """`others` are the command's other files, by what a message calls them."""
    for path in paths or ():
        for what, files in others.items():
            if any(
                _same_file(path, e) for e in ([files] if isinstance(files, Path) else files or ())
            ):
                raise InputError(f"{path} is {what}. Write to another file.")
        expect_format(path, formats)


def files_of(
    handout: Handout, out: Paths, changes: Paths = None, every_row: bool = False
) -> dict[PathName, bytes]:
    files: dict[PathName, bytes] = {
        path: export(handout, path.suffix.lower(), every_row) for path in out or ()
    }
    return files | {
        path: csv_bytes(*change_table(handout.changes or (), handout.result.problem.yard))
        for path in changes or ()
    }


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:  # not there yet, and the disk may not tell capitals from small letters
        return str(one.resolve()).casefold() == str(other.resolve()).casefold()
