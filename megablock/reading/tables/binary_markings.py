"""What the libraries do not tell of Excel's binary formats, read from their records."""

import struct
from collections.abc import Iterator

from megablock.reading.tables.markings import Markings, Parts, link_targets
from megablock.reading.tables.sheet import BadCell, CellCount, Extent

_XLSB_ROW, _XLSB_VALUES, _XLSB_ERRORS, _XLSB_SHEET = 0, range(2, 12), (3, 11), 156
_XLS_BEGIN, _XLS_FORMULA, _XLS_WORKSHEET = 0x809, 0x06, 0x10
_NO_TEXT, _EMPTY_QUOTES = b"\x03\0\0\0\0\0\xff\xff", b"\x17\0"
_ERRORS = {0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def xlsb_markings(parts: Parts) -> dict[str, Markings]:
    targets, found, count = link_targets(parts, "xl/_rels/workbook.bin.rels"), {}, CellCount()
    for kind, record in _xlsb_records(parts.read("xl/workbook.bin")):
        if kind == _XLSB_SHEET:
            link, end = _wide_text(record, 8)
            name = _wide_text(record, end)[0]
            found[name] = markings = Markings(Extent(count, name))
            _mark_xlsb_sheet(markings, parts.read(targets[link]))
    return found


def xls_formulas_without_values(stream: bytes) -> list[list[tuple[int, int]]]:
    """By worksheet. A program that cannot calculate stores an empty text for every formula."""
    sheets: list[list[tuple[int, int]]] = []
    at = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        record, at = stream[at + 4 : at + 4 + size], at + 4 + size
        if kind == _XLS_BEGIN and record[2:3] == bytes([_XLS_WORKSHEET]):
            sheets.append([])
        elif kind == _XLS_FORMULA and sheets:
            if record[6:14] != _NO_TEXT:
                return []
            if _EMPTY_QUOTES not in record[22:]:  # else it may well come out as ""
                sheets[-1].append(struct.unpack_from("<HH", record))
    return sheets


def _mark_xlsb_sheet(markings: Markings, data: bytes) -> None:
    row = 0
    for kind, record in _xlsb_records(data):
        if kind == _XLSB_ROW:
            row = int.from_bytes(record[:4], "little")
            if len(record) > 11 and record[11] & 0x10:
                markings.hidden_rows.add(row)
        elif kind in _XLSB_VALUES:
            markings.extent.reach(row, column := int.from_bytes(record[:4], "little"))
            if kind in _XLSB_ERRORS:
                markings.bad[row, column] = BadCell(_ERRORS.get(record[8], "#N/A"))


def _xlsb_records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        numbers = []  # the kind and the size, each in groups of seven bits
        for _number in range(2):
            value = shift = 0
            while data[at] & 0x80:
                value, shift, at = value | (data[at] & 0x7F) << shift, shift + 7, at + 1
            numbers.append(value | data[at] << shift)
            at += 1
        yield numbers[0], data[at : at + numbers[1]]
        at += numbers[1]


def _wide_text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * int.from_bytes(record[at : at + 4], "little")
    return record[at + 4 : end].decode("utf-16-le"), end
