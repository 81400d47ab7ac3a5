"""A sheet of cells, whatever kind of file it came from."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import lru_cache
from itertools import accumulate

from megablock.model import Fault, InputError, _

MAX_FILE_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_CELLS = 3_000_000  # over all the sheets of a file
MAX_CELL_CHARACTERS = 32_767  # as in Excel

_NOTHING = re.compile(r"[-–—]*|n/?a|null|none|nan|없음|0+([./-])0+\1(0+)|0{8}", re.IGNORECASE)
_GUARDED = re.compile(r"'+[=+\-@]")
_FORMULA_LIKE = re.compile(r"'*[=+\-@]")


@dataclass(frozen=True)
class BadCell:
    """An error such as #REF!, or, with no code, a formula that was saved without its value."""

    code: str = ""

    def __str__(self) -> str:
        return self.code

    def explain(self) -> str:
        if self.code:
            return _("The cell holds the error {code}.", code=self.code)
        return _("The cell holds a formula with no value. Open the file in Excel and save it.")


Cell = str | int | float | date | BadCell


@dataclass
class Sheet:
    """Rows and columns count from 0. A blank cell is an empty string."""

    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    dates_from_1904: bool = False
    separator: str | None = None  # of a text file
    notices: list[str] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    is_active: bool = False  # it was in view when the workbook was saved
    formats: dict[tuple[int, int], str] = field(default_factory=dict)  # those that show words
    struck: set[tuple[int, int]] = field(default_factory=set)  # cells with a line through them
    comments: dict[str, str] = field(default_factory=dict)  # by the cell's address
    faults: list[Fault] = field(default_factory=list)  # which bar this sheet, and no other

    def put(self, row: int, column: int, cell: Cell) -> None:
        self.rows.extend([] for _row in range(row + 1 - len(self.rows)))
        self.rows[row].extend([""] * (column + 1 - len(self.rows[row])))
        self.rows[row][column] = cell

    def get(self, row: int, column: int) -> Cell:
        return cell_at(self.rows[row], column) if row < len(self.rows) else ""

    def spread_down(self, first_row: int, last_row: int, column: int) -> None:
        """Gives every row of a merged cell its value, as a hull's name beside its blocks."""
        for row in range(first_row + 1, min(last_row + 1, len(self.rows))):
            self.put(row, column, self.get(first_row, column))


@dataclass
class CellCount:
    """The cells that one file spans. Readers count them before any room is made for them."""

    cells: int = 0

    def add(self, cells: int) -> None:
        self.cells += cells
        refuse_if_too_large(self.cells)


@dataclass
class Extent:
    """The rectangle from A1 that holds a sheet's values: one far-off cell makes it large."""

    count: CellCount | None  # None where the sheet can be left out, and is counted later
    sheet: str
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        if row >= self.height or column >= self.width:
            before = self.height * self.width
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            if self.count is not None:
                try:
                    self.count.add(self.height * self.width - before)
                except InputError:
                    raise InputError([self.fault()]) from None

    def fault(self) -> Fault:
        text = _(
            "With a cell as far off as this, the file spans more than {limit:,} cells. Delete what "
            "is not the block list."
        )
        return Fault(
            text.format(limit=MAX_CELLS), self.height, letter(self.width - 1), self.sheet or None
        )


def too_large(extents: Iterable[Extent]) -> list[Extent]:
    """The largest sheets, without which the file keeps within the limit."""
    by_size = sorted(extents, key=lambda each: each.height * each.width)
    totals = accumulate(each.height * each.width for each in by_size)
    return [each for each, total in zip(by_size, totals, strict=True) if total > MAX_CELLS]


def cell_at(cells: list[Cell], column: int) -> Cell:
    return cells[column] if column < len(cells) else ""


@lru_cache(maxsize=20_000)
def is_blank(cell: Cell) -> bool:
    """Also what systems write for nothing, such as a date of zeros."""
    return isinstance(cell, str) and _NOTHING.fullmatch(cell) is not None


def as_text(cell: Cell) -> str:
    """The cell as a spreadsheet would show it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return str(cell)


def letter(column: int) -> str:
    """A, B, ... Z, AA."""
    before, last = divmod(column, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)


def guard(text: str) -> str:
    """Keeps a spreadsheet from running text in a CSV file as a formula."""
    return f"'{text}" if _FORMULA_LIKE.match(text.lstrip()) else text


def unguard(text: str) -> str:
    return text[1:] if _GUARDED.match(text) else text


def excel_length(text: str) -> int:
    """Excel counts in UTF-16, where an emoji or a rare Chinese character takes two."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def is_overlong(cell: Cell) -> bool:
    return isinstance(cell, str) and excel_length(cell) > MAX_CELL_CHARACTERS


def overlong_cells(sheet: Sheet) -> Iterator[Fault]:
    for row, cells in enumerate(sheet.rows, start=1):
        for column, cell in enumerate(cells):
            if cell and is_overlong(cell):
                message = _(
                    "The cell has {count:,} characters, past the limit of {limit:,}. Shorten it.",
                    count=excel_length(str(cell)),
                    limit=MAX_CELL_CHARACTERS,
                )
                yield Fault(message, row, letter(column), sheet.name or None)


def refuse_if_too_large(cells: int) -> None:
    if cells > MAX_CELLS:
        text = _("The file spans more than {limit:,} cells. Delete what is not the block list.")
        raise InputError(text.format(limit=MAX_CELLS))
