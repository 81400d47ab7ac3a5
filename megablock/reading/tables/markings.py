"""What calamine does not tell of an xlsx or ods sheet: errors, missing values, hidden rows."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from operator import itemgetter
from typing import IO
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse as guarded_iterparse

from megablock.reading.tables.sheet import BadCell, CellCount, Extent

_shows_words = lru_cache(256)(
    re.compile(r'^(?!.*(?:yy|dd|[dm]/[dm])).*(?:" ?[^" ]|\\\w|[$€£¥₩])').search
)


class Parts:
    """A zip file's parts. Their names may have backslashes, and capitals where Excel has none."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {self.plain(each.filename): each for each in archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return self.plain(name) in self._names

    def open(self, name: str) -> IO[bytes]:
        return self._archive.open(self._names[self.plain(name)])

    def read(self, name: str) -> bytes:
        return self._archive.read(self._names[self.plain(name)])

    @staticmethod
    def plain(name: str) -> str:
        return name.replace("\\", "/").lstrip("/").casefold()


@dataclass
class Markings:
    """Places are (row, column), from 0."""

    extent: Extent
    bad: dict[tuple[int, int], BadCell] = field(default_factory=dict)
    digits: dict[tuple[int, int], int] = field(default_factory=dict)  # shown with leading zeros
    percents: set[tuple[int, int]] = field(default_factory=set)
    merged_down: list[tuple[int, int, int]] = field(default_factory=list)  # first, last, column
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    dates_from_1904: bool = False
    hidden_columns: set[int] = field(default_factory=set)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    is_active: bool = False
    part: str = ""
    comments: dict[str, str] = field(default_factory=dict)  # by the cell's address
    widths: dict[int, int] = field(default_factory=dict)  # of the rows that have values

    def note_format(self, row: int, column: int, number_format: str) -> None:
        if len(number_format) > 1 and not number_format.strip("0"):
            self.digits[row, column] = len(number_format)
        elif number_format.endswith("%"):
            self.percents.add((row, column))
        elif _shows_words(number_format):
            self.formats[row, column] = number_format


def local(name: str) -> str:
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def _all(archive: Parts, part: str, tag: str) -> list[Element]:
    elements = _elements(archive, part) if part in archive else ()
    return [element for element in elements if local(element.tag) == tag]


def _elements(archive: Parts, part: str) -> Iterator[Element]:
    """Each element as it ends. Entities are declared before the root, where defusedxml looks."""
    with archive.open(part) as xml:
        next(guarded_iterparse(xml, ("start",)))
        xml.seek(0)
        yield from map(itemgetter(1), iterparse(xml))  # the fast parser


def place_of(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    column = 0
    for character in letters.replace("$", "").upper():
        column = column * 26 + ord(character) - ord("A") + 1
    return column - 1


def link_targets(archive: Parts, links: str) -> dict[str | None, str]:
    """The parts that the links of a `_rels` folder lead to."""
    folder = posixpath.dirname(posixpath.dirname(f"/{links}"))
    return {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
        for link in _all(archive, links, "Relationship")
    }


def workbook_part(archive: Parts) -> str | None:
    named = (
        part for part in link_targets(archive, "_rels/.rels").values() if "workbook" in part.lower()
    )
    usual = ("xl/workbook.xml", "xl/workbook.bin", *named)
    return next((part.lstrip("/") for part in usual if part in archive), None)


def xlsx_markings(archive: Parts, workbook: str) -> dict[str, Markings]:
    folder, name = posixpath.split(workbook)
    targets = link_targets(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
    settings = _all(archive, workbook, "workbookPr")
    from_1904 = any(each.get("date1904") in ("1", "true") for each in settings)
    codes = {"9": "0%", "10": "0.00%"}
    for each in _all(archive, "xl/styles.xml", "numFmt"):
        codes[each.get("numFmtId", "")] = each.get("formatCode", "")
    styles = [style for group in _all(archive, "xl/styles.xml", "cellXfs") for style in group]
    formats = {str(n): codes.get(style.get("numFmtId", "")) for n, style in enumerate(styles)}

    fonts = [font for group in _all(archive, "xl/styles.xml", "fonts") for font in group]
    lined = {
        str(number)
        for number, font in enumerate(fonts)
        if any(
            local(each.tag) == "strike" and each.get("val") not in ("0", "false") for each in font
        )
    }
    struck = {str(number) for number, style in enumerate(styles) if style.get("fontId") in lined}

    found = {}
    active = next((view.get("activeTab") for view in _all(archive, workbook, "workbookView")), None)
    for number, sheet in enumerate(map(attributes, _all(archive, workbook, "sheet"))):
        found[sheet["name"]] = markings = Markings(
            Extent(None, sheet["name"]),
            dates_from_1904=from_1904,
            is_active=active == str(number),
            part=targets[sheet["id"]],
        )
        markings.comments = _comments(archive, markings.part)
        _mark_xlsx_sheet(markings, _elements(archive, targets[sheet["id"]]), formats, struck)
    return found


def _comments(archive: Parts, sheet: str) -> dict[str, str]:
    folder, name = posixpath.split(sheet)
    linked = link_targets(archive, posixpath.join(folder, "_rels", f"{name}.rels").lstrip("/"))
    return {
        each.get("ref", ""): " ".join("".join(each.itertext()).split())
        for part in linked.values()
        if re.search(r"/comments?\d*\.xml$", part)
        for each in _all(archive, part, "comment")
    }


def _mark_xlsx_sheet(
    markings: Markings,
    elements: Iterator[Element],
    formats: dict[str, str | None],
    struck: set[str],
) -> None:
    row = -1
    for element in elements:
        if element.tag.endswith(("}v", "}c")):  # most are, and their row tells of them
            continue
        if element.tag.endswith("}mergeCell"):
            first, _colon, last = element.get("ref", "").partition(":")
            (top, left), (bottom, _right) = place_of(first), place_of(last or first)
            markings.merged_down.append((top, bottom, left))
        if element.tag.endswith("}col") and element.get("hidden") in ("1", "true"):
            markings.hidden_columns.update(
                range(int(element.get("min", 1)) - 1, int(element.get("max", 0)))
            )
        if not element.tag.endswith("}row"):
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        if element.get("hidden") in ("1", "true"):
            markings.hidden_rows.add(row)
        for cell in element:
            column = (
                _column(cell.attrib["r"].rstrip("0123456789")) if "r" in cell.attrib else column + 1
            )
            if not len(cell):
                continue
            markings.widths[row] = column + 1
            if struck and cell.get("s") in struck:
                markings.struck.add((row, column))
            is_plain = len(cell) == 1 and cell[0].tag.endswith("}v") and cell.get("t") != "e"
            parts = {} if is_plain else {local(part.tag): part.text for part in cell}
            if cell.get("t") == "e":
                markings.bad[row, column] = BadCell(parts.get("v") or "#N/A")
            elif (
                "f" in parts
                and not parts.get("v")
                and not (cell.get("t") == "str" and "v" in parts)
            ):
                markings.bad[row, column] = BadCell()
            elif number_format := formats.get(cell.get("s", "0")):
                markings.note_format(row, column, number_format)
        if row in markings.widths:
            markings.extent.reach(row, markings.widths[row] - 1)
        element.clear()


def ods_markings(archive: Parts) -> dict[str, Markings]:
    count = CellCount()
    found, markings, row = {}, Markings(Extent(count, "")), 0
    struck: set[str | None] = set()
    for element in _elements(archive, "content.xml"):
        tag = local(element.tag)
        if tag == "style":
            lines = (attributes(each).get("text-line-through-style", "none") for each in element)
            struck |= {attributes(element).get("name")} if set(lines) - {"none"} else set()
        elif tag == "table":
            found[attributes(element).get("name", "")] = markings
            markings, row = Markings(Extent(count, "")), 0
        elif tag == "table-row":
            row += _mark_ods_row(markings, element, row, struck)
            element.clear()
    return found


def _mark_ods_row(markings: Markings, element: Element, row: int, struck: set[str | None]) -> int:
    """Returns how many rows the element stands for."""
    about_row = attributes(element)
    rows, column = int(about_row.get("number-rows-repeated", 1)), 0
    for cell in element:
        about, text = attributes(cell), "".join(cell.itertext()).strip()
        columns = int(about.get("number-columns-repeated", 1))
        if text or "value-type" in about or "formula" in about:
            markings.extent.reach(row + rows - 1, column + columns - 1)
            if about.get("style-name", "") in struck:
                markings.struck.add((row, column))
            markings.merged_down.append(
                (row, row + int(about.get("number-rows-spanned", 1)) - 1, column)
            )
            for place in ((row + down, column + n) for down in range(rows) for n in range(columns)):
                if "error" in (v for name, v in cell.attrib.items() if local(name) == "value-type"):
                    markings.bad[place] = BadCell(text or "#N/A")
                elif "formula" in about and text.startswith(("#", "Err:")):
                    markings.bad[place] = BadCell(text)
                elif "formula" in about and "value-type" not in about and not len(cell):
                    markings.bad[place] = BadCell()
                elif about.get("value-type") == "percentage":
                    markings.percents.add(place)
                elif re.fullmatch(r"0\d+", text):
                    markings.digits[place] = len(text)
        column += columns
    if about_row.get("visibility") in ("collapse", "filter"):
        markings.hidden_rows.update(range(row, min(row + rows, markings.extent.height)))
    return rows
