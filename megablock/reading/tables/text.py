"""CSV, TSV and pasted cells: the encoding, the separator and the rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from megablock.model import Fault, InputError, _
from megablock.model.vocabulary import letters_of
from megablock.reading.tables.sheet import (
    BadCell,
    Cell,
    Sheet,
    is_overlong,
    refuse_if_too_large,
    unguard,
)

SEPARATORS = "\t;,|"
SAMPLE_CHARACTERS, SAMPLE_ROWS = 200_000, 300
ANY_FIELD = 2**31 - 1

_EAST_ASIAN = {"cp949": "ko", "cp932": "ja", "gb18030": "zh", "cp950": "zh"}
LEAST_COMMON, KOREAN_LEAD = 0.5, 0.15  # as shares of a text's letters
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep Excel from turning 007 into 7
_INVISIBLE = "\ufeff\u200b\x1a"


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a notice if its encoding had to be inferred."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and data.count(0) > len(data) // 8:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), []
    except LookupError:
        raise InputError(_("There is no encoding '{name}'.", name=encoding)) from None
    except UnicodeDecodeError as error:
        legacy = None if encoding else _legacy_encoding(data)
        if legacy is None:
            text = _(
                "The text cannot be read as {name}. Save the file as UTF-8, or name its encoding "
                "(--encoding)."
            )
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                [Fault(text.format(name=(encoding or "utf-8").removesuffix("-sig").upper()), line)]
            ) from None
    return data.decode(legacy), [_("The text was read as {name}.", name=legacy.upper())]


def _legacy_encoding(data: bytes) -> str | None:
    """General detectors misjudge short lists that are mostly digits, so common letters decide."""
    beyond_ascii = re.compile(r"[^\x00-\x7f]")
    as_utf8 = beyond_ascii.findall(data.decode("utf-8", "replace"))
    if as_utf8.count("\ufffd") < len(as_utf8) / 4:
        return None  # UTF-8 with some damage
    letters, shares = {}, {}
    for encoding, language in _EAST_ASIAN.items():
        with suppress(UnicodeDecodeError):
            letters[encoding] = own = beyond_ascii.findall(data.decode(encoding))[
                :SAMPLE_CHARACTERS
            ]
            shares[encoding] = sum(map(letters_of(language).__contains__, own)) / len(own)
    # Western accents can pass for CP949, but as rare syllables and Chinese characters.
    codes = [letter.encode("cp949") for letter in letters.get("cp949", ())]
    if sum(b"\xa1\xa1" <= code < b"\xc9" and code[1] > 0xA0 for code in codes) > len(codes) / 2:
        shares["cp949"] = max(LEAST_COMMON, shares["cp949"] + KOREAN_LEAD)
    if shares and shares[best := max(shares, key=shares.__getitem__)] >= LEAST_COMMON:
        return best
    try:
        western = data.decode("cp1252")
    except UnicodeDecodeError:
        return None
    return None if re.search(r"[^\x00-\x7f\xa0]{4}", western) else "cp1252"


def text_sheet(text: str) -> Sheet:
    text = text.replace("\0", "").lstrip(_INVISIBLE).replace("\r\r\n", "\n")
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda each: _regularity(text, each))
    refuse_if_too_large(text.count(separator) + max(map(text.count, "\r\n")))
    rows: list[list[Cell]] = []
    for fields, left_open in _records(text, separator):
        swallowed = any("\n" in each and _swallowed_rows(each, separator, rows) for each in fields)
        if swallowed or (left_open and is_overlong(fields[-1])):
            message = _("A quotation mark opens here and is never closed.")
            raise InputError([Fault(message, len(rows) + 1)])
        rows.append([text_cell(field) for field in fields])
    return Sheet("", rows, separator=separator)


def text_cell(field: str) -> Cell:
    field = field.strip().strip(_INVISIBLE).strip()
    if field[:1] not in ("#", "=", "'"):
        return field
    if _ERROR.fullmatch(field):
        return BadCell(field)
    quoted = _QUOTED_FORMULA.fullmatch(field)
    return quoted[1] if quoted else unguard(field)


def is_scrambled(data: bytes) -> bool:
    """Whether it is neither text in any encoding, nor a kind of file that is known."""
    sample = data[:8192]
    if any(data.startswith(mark) for mark, _name in _MARKS):
        return False
    if (
        max(sample[::2].count(0), sample[1::2].count(0))
        > 4 * min(sample[::2].count(0), sample[1::2].count(0)) + 4
    ):
        return False  # UTF-16 has its zeros on one side
    # Some systems pad a field with zeros, but never begin one with them.
    odd = re.findall(rb"[\x01-\x08\x0e-\x19]|\0+[^\0,;|\t\r\n\" ]", sample)
    return len(odd) > 4 + len(sample) / 50 or any(each.startswith(b"\0") for each in odd)


def unknown_kind() -> str:
    return _("This is not a spreadsheet. Use xlsx, xlsm, xlsb, xls, ods, CSV or TSV.")


def _records(text: str, separator: str) -> Iterator[tuple[list[str], bool]]:
    """Each row, and whether the text ended inside its quotation marks."""
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text, newline=None)
        ended = True

    # The module's own limit, which is one for the whole process, would not say which cell is long.
    csv.field_size_limit(ANY_FIELD)
    for fields in csv.reader(lines(), delimiter=separator, skipinitialspace=separator != " "):
        yield fields, ended


def _regularity(text: str, separator: str) -> tuple[int, int]:
    """How well the separator cuts the text into rows of one width, the header among them."""
    records = islice(_records(text[:SAMPLE_CHARACTERS], separator), SAMPLE_ROWS)
    rows = [fields for fields, _left_open in records]
    widths = Counter(len(row) for row in rows if len(row) > 2)
    width, count = max(widths.items(), key=lambda seen: seen[1], default=(0, 0))
    worded = (sum(field.strip()[:1].isalpha() for field in row) for row in rows)
    return min(3, max(worded, default=0)), count * width


def _swallowed_rows(field: str, separator: str, rows: list[list[Cell]]) -> bool:
    """Whether a cell of several lines holds whole rows, as it does after a stray quotation mark."""
    width = len(rows[-1]) if rows else 0
    return width > 2 and any(line.count(separator) >= width - 1 for line in field.split("\n")[1:])
