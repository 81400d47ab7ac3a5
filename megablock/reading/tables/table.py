"""A table in a sheet: its columns, what each means, and its rows."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from megablock.model import Fault
from megablock.reading.tables.headers import Meaning
from megablock.reading.tables.sheet import MAX_CELLS, Cell, Sheet, cell_at, is_blank, letter

SAMPLE_ROWS = 200


class SheetRow(int):
    """The number of a row in a table that is made of several sheets."""

    sheet: str
    own: int

    @classmethod
    def of(cls, turn: int, sheet: str, own: int) -> "SheetRow":
        row = cls(turn * MAX_CELLS + own)
        row.sheet, row.own = sheet, own
        return row

    def __str__(self) -> str:
        return f"{self.sheet}!{self.own}"


@dataclass(eq=False)
class Column:
    index: int
    header: str
    meaning: Meaning
    field: str | None = None
    formula: str = ""  # by which it is made of others
    sources: tuple[int, ...] = ()
    is_spent: bool = False  # on something other than a field, such as another column's unit

    @property
    def letter(self) -> str:
        return letter(self.index)

    @property
    def reference(self) -> str:
        """What chooses it, whatever its header is."""
        return self.formula or f"${self.letter}"

    @property
    def title(self) -> str:
        return self.header or self.letter


@dataclass
class Doubts:
    questions: list[Fault] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)  # notices of how it was understood


@dataclass
class Table:
    """`rows` are keyed by the row number that a spreadsheet shows. `questions` bar reading it."""

    sheet: Sheet
    header_row: int
    columns: list[Column]
    rows: dict[int, list[Cell]]
    layout: Doubts = field(default_factory=Doubts)
    assignment: Doubts = field(default_factory=Doubts)  # of fields to columns
    currency: str | None = None  # that is expected, where a sign could be one of several
    notes: dict[int, str] = field(default_factory=dict)  # the rows that are text around it

    @property
    def questions(self) -> list[Fault]:
        return self.layout.questions + self.assignment.questions

    @property
    def guesses(self) -> list[str]:
        return self.layout.guesses + self.assignment.guesses

    @property
    def fields(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns if column.field}

    def cells(self, column: Column) -> Iterator[Cell]:
        return (cell_at(cells, column.index) for cells in self.rows.values())

    def sample(self, column: Column) -> list[Cell]:
        """Its first cells that are not blank."""
        return list(islice((c for c in self.cells(column) if not is_blank(c)), SAMPLE_ROWS))

    def copy(self) -> "Table":
        return replace(self, rows=dict(self.rows), columns=list(map(replace, self.columns)))

    def add_column(self, header: str, name: str | None = None) -> Column:
        """An empty one, beyond all that the sheet has."""
        index = max([0, *map(len, self.sheet.rows), *(column.index + 1 for column in self.columns)])
        self.columns.append(column := Column(index, header, Meaning(), name))
        return column

    def put(self, row: int, index: int, cell: Cell) -> None:
        """Changes the table's own copy of the row, and not the sheet."""
        cells = self.rows[row] = [*self.rows[row], *[""] * (index + 1 - len(self.rows[row]))]
        cells[index] = cell

    def fault(self, message: str, row: int | None, name: str | None) -> Fault:
        """A fault in the field `name`, which it calls by the user's own header."""
        column = self.fields.get(name or "")
        sheet, row = (row.sheet, row.own) if isinstance(row, SheetRow) else (self.sheet.name, row)
        return Fault(message, row, column.title if column else name, sheet or None)
