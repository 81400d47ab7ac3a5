"""Refuses, before any work is done, outputs that would overwrite an input or each other."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from megablock.exports.writing import FORMATS, expect_format
from megablock.model import InputError


def expect_output(
    path: Path | None, others: Mapping[str, Path | None], formats: Sequence[str] = FORMATS
) -> None:
    """`others` are the command's other files, by what a message calls them."""
    if path is None:
        return
    for what, other in others.items():
        if other is not None and _same_file(path, other):
            raise InputError(f"{path} is {what}. Write to another file.")
    expect_format(path, formats)


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:  # not there yet, and the disk may not tell capitals from small letters
        return str(one.resolve()).casefold() == str(other.resolve()).casefold()
