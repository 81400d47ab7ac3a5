"""Writes cells into an xlsx file's own XML, and leaves every other part of it as it is.

A library that loads a workbook and saves it again loses its charts, its pictures and the values
of its formulas.
"""

import io
import re
from collections.abc import Mapping
from copy import deepcopy
from datetime import date
from typing import Any
from zipfile import ZipFile

from lxml import etree

from megablock.reading.tables.days import EPOCHS
from megablock.reading.tables.markings import Parts, place_of
from megablock.reading.tables.sheet import letter
from megablock.wording.records import Value

Element = Any
_STYLES = "xl/styles.xml"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GENERAL, _DATE = "0", "14"  # formats that every workbook has


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = ZipFile(io.BytesIO(data))
        self.parts = Parts(self._archive)
        self._changed: dict[str, Element] = {}
        self._styles: dict[tuple[str, str], str] = {}

    def xml(self, part: str) -> Element:
        """To be changed in place."""
        if (name := Parts.plain(part)) not in self._changed:
            parser = etree.XMLParser(resolve_entities=False, no_network=True)
            self._changed[name] = etree.fromstring(self.parts.read(part), parser)
        return self._changed[name]

    def style_like(self, style: str, is_date: bool) -> str:
        """With its type, borders and fill, but a format of its own."""
        key = style, _DATE if is_date else _GENERAL
        if key not in self._styles and _STYLES in self.parts:
            styles = self.xml(_STYLES).find("{*}cellXfs")
            styles.append(own := deepcopy(styles[min(int(style), len(styles) - 1)]))
            own.attrib.update({"numFmtId": key[1], "applyNumberFormat": "1"})
            styles.set("count", str(len(styles)))
            self._styles[key] = str(len(styles) - 1)
        return self._styles.get(key, "0")

    def bytes(self) -> bytes:
        with ZipFile(file := io.BytesIO(), "w") as copy:
            for each in self._archive.infolist():
                root = self._changed.get(Parts.plain(each.filename))
                own = root is not None and etree.tostring(
                    root, xml_declaration=True, encoding="UTF-8", standalone=True
                )
                copy.writestr(deepcopy(each), own or self._archive.read(each))
        return file.getvalue()


class Worksheet:
    """Rows and columns count from 0."""

    def __init__(self, package: Package, part: str, from_1904: bool) -> None:
        self.package, self.root = package, package.xml(part)
        self._epoch = EPOCHS["1904" if from_1904 else "1900"]
        self._space = self.root.tag.removesuffix("worksheet")
        self._data = self.root.find("{*}sheetData")
        self._rows: dict[int, tuple[Element, dict[int, Element]]] = {}
        number = -1
        for row in self._data.iterfind("{*}row"):
            number, column, cells = int(row.get("r", number + 2)) - 1, -1, {}
            row.set("r", str(number + 1))
            row.attrib.pop("spans", None)
            for cell in row.iterfind("{*}c"):
                column = place_of(cell.get("r"))[1] if cell.get("r") else column + 1
                cell.set("r", f"{letter(column)}{number + 1}")
                cells[column] = cell
            self._rows[number] = row, cells

    @property
    def width(self) -> int:
        """Up to its last value or merged cell."""
        filled = (
            n for _row, cells in self._rows.values() for n, cell in cells.items() if len(cell)
        )
        merged = (
            place_of(m.get("ref").split(":")[-1])[1] for m in self.root.iterfind(".//{*}mergeCell")
        )
        return 1 + max([-1, *filled, *merged])

    def has_formula(self, row: int, column: int) -> bool:
        cell = self._rows.get(row, (None, {}))[1].get(column)
        return cell is not None and cell.find("{*}f") is not None

    def is_covered(self, row: int, column: int) -> bool:
        """By a merged cell that begins above it."""
        ranges = (each.get("ref").split(":") for each in self.root.iterfind(".//{*}mergeCell"))
        corners = ((place_of(own[0]), place_of(own[-1])) for own in ranges)
        return any(a[0] < row <= z[0] and a[1] <= column <= z[1] for a, z in corners)

    def style(self, row: int, column: int) -> str:
        cell = self._rows.get(row, (None, {}))[1].get(column)
        return "0" if cell is None else str(cell.get("s", "0"))

    def write(self, row: int, column: int, value: Value | float, style: str) -> None:
        """Text is always written as text, so that no name can become a formula."""
        cell = self._cell(row, column)
        cell.clear()
        cell.attrib.update({"r": f"{letter(column)}{row + 1}", "s": style})
        if isinstance(value, date) and value > self._epoch:
            value = (value - self._epoch).days
        if isinstance(value, str | date):
            cell.set("t", "inlineStr")
            self._child(self._child(cell, "is"), "t").text = _NOT_IN_XML.sub("", str(value))
        elif value is not None:
            self._child(cell, "v").text = f"{float(value):.15g}"

    def add_columns(self, widths: Mapping[int, int]) -> None:
        """Neighbours, which get their own widths and join a filter that they touch."""
        if (columns := self.root.find("{*}cols")) is None:
            self._data.addprevious(columns := etree.Element(f"{self._space}cols"))
        first, last, kept = min(widths) + 1, max(widths) + 1, []
        for old in columns:
            low, high = int(old.get("min")), int(old.get("max"))
            for ends in ((low, min(high, first - 1)), (max(low, last + 1), high)):
                kept += [(*ends, dict(old.attrib))] * (ends[0] <= ends[1])
        kept += ((n + 1, n + 1, {"width": str(w), "customWidth": "1"}) for n, w in widths.items())
        columns.clear()
        for low, high, look in sorted(kept, key=lambda each: each[0]):
            etree.SubElement(
                columns, f"{self._space}col", look | {"min": str(low), "max": str(high)}
            )
        for sorter in self.root.iterfind("{*}autoFilter"):
            start, _colon, end = sorter.get("ref", "A1").partition(":")
            if (corner := place_of(end or start))[1] == first - 2:
                sorter.set("ref", f"{start}:{letter(last - 1)}{corner[0] + 1}")
        if (extent := self.root.find("{*}dimension")) is not None:
            extent.set("ref", f"A1:{letter(max(self.width, last) - 1)}{max(self._rows) + 1}")

    def _child(self, parent: Element, tag: str) -> Element:
        return etree.SubElement(parent, f"{self._space}{tag}")

    def _cell(self, row: int, column: int) -> Element:
        if row not in self._rows:
            line = etree.Element(f"{self._space}row", r=str(row + 1))
            self._data.insert(sum(number < row for number in self._rows), line)
            self._rows[row] = line, {}
        line, cells = self._rows[row]
        if column not in cells:
            line.insert(sum(n < column for n in cells), cell := etree.Element(f"{self._space}c"))
            cells[column] = cell
        return cells[column]
