"""HTML tables, which many production systems hand out under the name .xls."""

from html.parser import HTMLParser

from megablock.reading.tables.sheet import CellCount, Extent, Sheet, refuse_if_too_large
from megablock.reading.tables.text import text_cell


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._row, self._column, self._cells = -1, 0, 0
        self._covered: set[tuple[int, int]] = set()
        self._text: list[str] | None = None
        self._down = 1
        self._extent = Extent(CellCount())

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "table":
            self.sheets.append(Sheet(str(len(self.sheets) + 1), []))
            self._row, self._covered = -1, set()
            self._extent = Extent(self._extent.count)
        elif tag == "tr":
            self._row, self._column = self._row + 1, 0
        elif tag in ("td", "th") and self.sheets and self._row >= 0:
            spans = {name: int(text) for name, text in attrs if text and text.isdecimal()}
            self._down, across = max(1, spans.get("rowspan", 1)), max(1, spans.get("colspan", 1))
            self._cells += self._down * across
            refuse_if_too_large(self._cells)
            while (self._row, self._column) in self._covered:
                self._column += 1
            self._extent.reach(self._row + self._down - 1, self._column)
            self._covered.update(
                (self._row + down, self._column + right)
                for down in range(self._down)
                for right in range(across)
            )
            self._text = []
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def _end_cell(self) -> None:
        if self._text is not None:
            cell = text_cell(" ".join("".join(self._text).split()))
            for down in range(self._down):
                self.sheets[-1].put(self._row + down, self._column, cell)
        self._text = None


def web_sheets(text: str) -> list[Sheet]:
    tables = _Tables()
    tables.feed(text)
    return tables.sheets
