"""A command's files: refused before any work is done if they cannot be, and written all or none."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from megablock.cli.terminal import note
from megablock.exports.csv_files import csv_bytes
from megablock.exports.files import PathName
from megablock.exports.own_workbook import own_suffix, own_workbook
from megablock.exports.writing import FORMATS, expect_format, export
from megablock.model import InputError
from megablock.planning.handout import Handout
from megablock.reading.block_list import Read
from megablock.reading.tables.opening import read_bytes
from megablock.wording.sections import changes_file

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
    return files | {path: csv_bytes(*changes_file(handout)) for path in changes or ()}


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:  # not there yet, and the disk may not tell capitals from small letters
        return str(one.resolve()).casefold() == str(other.resolve()).casefold()


def expect_own_workbook(path: Path | None, file: Path, others: Mapping[str, Path | Paths]) -> None:
    if path is not None:
        expect_output([path], {"the block list": file, **others}, [own_suffix(read_bytes(file))])


def own_workbook_of(
    handout: Handout, path: Path | None, file: Path, listed: Read
) -> dict[PathName, bytes]:
    if path is None:
        return {}
    content, notices = own_workbook(handout, read_bytes(file), listed.file)
    note(*notices)
    return {path: content}
