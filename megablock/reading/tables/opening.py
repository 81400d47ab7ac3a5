"""Tells kinds of file apart by their content."""

import os
import re
from pathlib import Path
from typing import IO, TYPE_CHECKING, Union, cast

from megablock.model import InputError, _
from megablock.reading.tables.excel_2003 import NAMESPACE, xml_sheets
from megablock.reading.tables.frames import frame_sheet, is_frame
from megablock.reading.tables.sheet import MAX_FILE_BYTES, Sheet, overlong_cells
from megablock.reading.tables.spreadsheets import xls_sheets, zipped_sheets
from megablock.reading.tables.text import decode, is_scrambled, text_sheet, unknown_kind
from megablock.reading.tables.web_page import packed_pages, web_sheets

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]
Source = Union[File, "DataFrame"]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
_PACKED_PAGE = re.compile(rb"(?im)^content-type:\s*multipart/related")
_PAGE = re.compile(r"\s*<.*?<table|\s*<table", re.IGNORECASE | re.DOTALL)


def read_bytes(source: File, limit: int | None = MAX_FILE_BYTES) -> bytes:
    """A string is a path. Pasted cells come as bytes or as an open file."""
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return read_bytes(file, limit)
        except OSError as error:
            text = _("Cannot read {path}: {reason}.", path=source, reason=error.strerror)
            raise InputError(text) from None
    content = source if isinstance(source, bytes) else source.read(limit + 1 if limit else -1)
    if limit and len(content) > limit:
        raise InputError(_("The file is past the limit of {limit} MB.", limit=limit // 2**20))
    return content.encode() if isinstance(content, str) else content


def open_sheets(source: Source, encoding: str | None = None) -> list[Sheet]:
    """What is wrong with one sheet is in its `faults`, and matters only if that sheet is wanted."""
    if is_frame(source):
        sheets = [frame_sheet(source)]
    else:
        data = read_bytes(cast(File, source))
        try:
            sheets = _sheets_in(data, encoding)
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # calamine's panics are no Exception
            text = _("The workbook is damaged, or protected by document security (DRM).")
            raise InputError(f"{text} {_way_out()}") from error
    if not sheets:
        raise InputError(unknown_kind())
    for sheet in sheets:
        sheet.faults += overlong_cells(sheet)
    return sheets


def _sheets_in(data: bytes, encoding: str | None) -> list[Sheet]:
    if data.startswith((_ZIP, _OLE)):
        return zipped_sheets(data) if data.startswith(_ZIP) else xls_sheets(data)
    if data.startswith(_OTHER_KINDS):
        return []
    if is_scrambled(data):
        text = _("This is not a plain workbook. Most likely it is under document security (DRM).")
        raise InputError(f"{text} {_way_out()}")
    if _PACKED_PAGE.search(data[:2000]):
        return web_sheets(packed_pages(data, encoding))
    text, notices = decode(data, encoding)
    if (
        text.lstrip().startswith("<")
        and NAMESPACE in text[:5000]
        and "Worksheet" in text
        and not re.search("(?i)<html", text[:5000])
    ):
        sheets = xml_sheets(text)
    else:
        sheets = web_sheets(text) if _PAGE.match(text) else [text_sheet(text)]
    for sheet in sheets:
        sheet.notices += notices
    return sheets


def _way_out() -> str:
    return _("Open it in Excel, and save a copy without protection or paste its cells.")
