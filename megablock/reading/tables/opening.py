"""Tells kinds of file apart by their content."""

import os
import re
from pathlib import Path
from typing import IO

from megablock.model import InputError, _
from megablock.reading.tables.sheet import MAX_FILE_BYTES, Sheet, overlong_cells
from megablock.reading.tables.text import decode, text_sheet, unknown_kind
from megablock.reading.tables.web_page import web_sheets
from megablock.reading.tables.workbooks import xls_sheets, zipped_sheets

Source = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|head|meta|body|style|table|div)", re.IGNORECASE)


def read_bytes(source: Source, limit: int = MAX_FILE_BYTES) -> bytes:
    """A string is a path. Pasted cells come as bytes or as an open file."""
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return read_bytes(file, limit)
        except OSError as error:
            text = _("Cannot read {path}: {reason}.", path=source, reason=error.strerror)
            raise InputError(text) from None
    content = source if isinstance(source, bytes) else source.read(limit + 1)
    if len(content) > limit:
        raise InputError(_("The file is past the limit of {limit} MB.", limit=limit // 2**20))
    return content.encode() if isinstance(content, str) else content


def open_sheets(source: Source, encoding: str | None = None) -> list[Sheet]:
    data = read_bytes(source)
    if data.startswith((_ZIP, _OLE)):
        try:
            sheets = zipped_sheets(data) if data.startswith(_ZIP) else xls_sheets(data)
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # calamine's panics are no Exception
            text = _("The workbook is damaged or protected. Open it in Excel and save a copy.")
            raise InputError(text) from error
    elif data.startswith(_OTHER_KINDS):
        raise InputError(unknown_kind())
    else:
        text, notices = decode(data, encoding)
        if _MARKUP.match(text) and "<Worksheet" in text:
            raise InputError(_("This is Excel's 2003 XML format. Save it as xlsx."))
        sheets = web_sheets(text) if _MARKUP.match(text) else [text_sheet(text)]
        for sheet in sheets:
            sheet.notices += notices
    if not sheets:
        raise InputError(unknown_kind())
    if faults := [fault for sheet in sheets for fault in overlong_cells(sheet)]:
        raise InputError(faults)
    return sheets
