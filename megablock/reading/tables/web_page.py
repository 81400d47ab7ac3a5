"""HTML tables, alone or packed as MHTML, which many systems hand out under the name .xls."""

from dataclasses import dataclass, field
from email import message_from_bytes
from html.parser import HTMLParser

from megablock.model import InputError, _
from megablock.reading.tables.sheet import CellCount, Extent, Sheet, as_text
from megablock.reading.tables.text import decode, text_cell


@dataclass
class _OpenTable:
    sheet: Sheet
    extent: Extent
    row: int = -1
    column: int = 0
    down: int = 1
    covered: set[tuple[int, int]] = field(default_factory=set)
    text: list[str] | None = None  # of the cell that is open

    def end_cell(self) -> None:
        if self.text is not None:
            cell = text_cell(" ".join("".join(self.text).split()))
            for down in range(self.down):
                self.sheet.put(self.row + down, self.column, cell)
        self.text = None


class _Tables(HTMLParser):
    """A table inside a cell is a sheet of its own, and a small one is that cell's text too."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._open: list[_OpenTable] = []
        self._count, self._spanned = CellCount(), 0
        self._hidden: list[
            str
        ] = []  # the open elements, from the first that a browser does not show

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        style = (dict(attrs).get("style") or "").replace(" ", "").lower()
        is_unseen = tag in ("style", "script") or (tag in _INLINE and "display:none" in style)
        if is_unseen or (self._hidden and tag in _INLINE):
            self._hidden.append(tag)
        elif tag == "table":
            self.sheets.append(sheet := Sheet(str(len(self.sheets) + 1), []))
            self._open.append(_OpenTable(sheet, Extent(self._count, sheet.name)))
        elif tag == "br":
            self.handle_data(" ")
        elif self._open and tag == "tr":
            table = self._open[-1]
            table.end_cell()
            table.row, table.column = table.row + 1, 0
        elif self._open and tag in ("td", "th"):
            self._begin_cell(self._open[-1], attrs)
        elif self._open and tag in ("s", "strike", "del"):
            self._open[-1].sheet.struck.add((self._open[-1].row, self._open[-1].column))

    def handle_endtag(self, tag: str) -> None:
        if self._hidden[-1:] == [tag]:
            self._hidden.pop()
        if self._open and tag in ("table", "tr", "td", "th"):
            self._hidden.clear()
            self._open[-1].end_cell()
        if self._open and tag == "table":
            rows = self._open.pop().sheet.rows
            if len(rows) <= MOST_ROWS_OF_A_CELL:
                self.handle_data(" ".join(["", *(as_text(cell) for row in rows for cell in row)]))

    def handle_data(self, data: str) -> None:
        if self._open and not self._hidden and (text := self._open[-1].text) is not None:
            text.append(data)

    def close(self) -> None:
        super().close()
        for table in self._open:
            table.end_cell()

    def _begin_cell(self, table: _OpenTable, attrs: list[tuple[str, str | None]]) -> None:
        table.end_cell()
        table.row = max(0, table.row)  # browsers take a first row without its tag
        spans = {name: int(text) for name, text in attrs if text and text.isdecimal()}
        table.down, across = max(1, spans.get("rowspan", 1)), max(1, spans.get("colspan", 1))
        self._spanned += table.down * across - 1
        if self._spanned > MOST_SPANNED:
            text = _("The page's merged cells span more than {limit:,} cells.")
            raise InputError(text.format(limit=MOST_SPANNED))
        while (table.row, table.column) in table.covered:
            table.column += 1
        table.extent.reach(table.row + table.down - 1, table.column)
        table.covered.update(
            (table.row + down, table.column + right)
            for down in range(table.down)
            for right in range(across)
        )
        table.text = []


MOST_ROWS_OF_A_CELL, MOST_SPANNED, MOST_BETWEEN = 3, 300_000, 20
_INLINE = ("span", "div", "font", "a", "b", "i", "p", "label")


def web_sheets(text: str) -> list[Sheet]:
    """A table that goes on in the next, after its header or on a further page, is one sheet."""
    tables = _Tables()
    tables.feed(text)
    tables.close()
    sheets: list[Sheet] = []
    for sheet in tables.sheets:
        if len(tables.sheets) > 1 and max(map(len, sheet.rows), default=0) < 2:
            continue  # it only holds a cell's text, or lays the page out
        earlier = next(
            (each for each in sheets[: -MOST_BETWEEN - 1 : -1] if _goes_on(each, sheet)), None
        )
        if earlier is None:
            sheets.append(sheet)
        else:
            earlier.struck |= {(row + len(earlier.rows), column) for row, column in sheet.struck}
            earlier.rows += sheet.rows
    return sheets


def packed_pages(data: bytes, encoding: str | None) -> str:
    pages = []
    for part in message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
        if part.get_content_type() == "text/html" and isinstance(
            body := part.get_payload(decode=True), bytes
        ):
            named = encoding or part.get_content_charset() or ""
            # Korean pages name one of several subsets of CP949, and ASCII ones may hold anything.
            own = (
                "cp949"
                if named.startswith(("ks_c", "euc-kr"))
                else None
                if "ascii" in named or named == "unicode"
                else named
            )
            pages.append(decode(body, own or None)[0])
    return "\n".join(pages)


def _goes_on(earlier: Sheet, sheet: Sheet) -> bool:
    if not (earlier.rows and sheet.rows and len(earlier.rows[-1]) == len(sheet.rows[0]) > 2):
        return False
    first = sheet.rows[0]
    return first in earlier.rows[:3] or sum(as_text(cell)[:1].isdigit() for cell in first) >= 2
