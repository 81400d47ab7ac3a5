"""Excel's 2003 XML format, which reporting tools still write under the name .xls."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from megablock.reading.tables.markings import attributes, local
from megablock.reading.tables.sheet import BadCell, Cell, CellCount, Extent, Sheet

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_BARE_AMPERSAND = re.compile(r"&(?!#?\w+;)")


def xml_sheets(text: str) -> list[Sheet]:
    root, count = (
        fromstring(_BARE_AMPERSAND.sub("&amp;", text[text.index("<") :].strip())),
        CellCount(),
    )
    struck = {
        attributes(style).get("ID")
        for style in _all(root, "Style")
        if any(attributes(font).get("StrikeThrough") == "1" for font in _all(style, "Font"))
    }
    return [_sheet(each, count, struck) for each in _all(root, "Worksheet")]


def _all(element: Element, tag: str) -> list[Element]:
    return [each for each in element.iter() if local(each.tag) == tag]


def _sheet(element: Element, count: CellCount, struck: set[str | None]) -> Sheet:
    sheet, row, merged = Sheet(attributes(element).get("Name", ""), []), -1, []
    extent = Extent(count, sheet.name)
    for line in _all(element, "Row"):
        row, column = int(attributes(line).get("Index", row + 2)) - 1, -1
        if attributes(line).get("Hidden") == "1":
            sheet.hidden_rows.add(row)
        for cell in _all(line, "Cell"):
            about = attributes(cell)
            column = int(about.get("Index", column + 2)) - 1
            if (value := _value(cell)) != "":
                extent.reach(row, column)
                sheet.put(row, column, value)
                merged.append((row, row + int(about.get("MergeDown", 0)), column))
                if about.get("StyleID", "") in struck:
                    sheet.struck.add((row, column))
            column += int(about.get("MergeAcross", 0))
        row += int(attributes(line).get("Span", 0))
    for each in merged:
        sheet.spread_down(*each)
    return sheet


def _value(cell: Element) -> Cell:
    data = next((each for each in cell if local(each.tag) == "Data"), None)
    if data is None:
        return BadCell() if "Formula" in attributes(cell) else ""
    text, kind = "".join(data.itertext()).strip(), attributes(data).get("Type")
    if text and kind == "Number":
        return float(text)
    if text and kind == "DateTime":
        return datetime.fromisoformat(text)
    return BadCell(text) if kind == "Error" else text
