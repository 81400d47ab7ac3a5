"""A table in a sheet: its columns, what each means, and its rows."""

from dataclasses import dataclass, field

from megablock.model import Fault
from megablock.reading.tables.headers import Meaning
from megablock.reading.tables.sheet import Cell, Sheet, letter


@dataclass
class Column:
    index: int
    header: str
    meaning: Meaning
    field: str | None = None

    @property
    def letter(self) -> str:
        return letter(self.index)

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

    @property
    def questions(self) -> list[Fault]:
        return self.layout.questions + self.assignment.questions

    @property
    def guesses(self) -> list[str]:
        return self.layout.guesses + self.assignment.guesses

    @property
    def fields(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns if column.field}

    def add_column(self, header: str, name: str | None = None) -> Column:
        """An empty one, beyond all that the sheet has."""
        index = max([*map(len, self.sheet.rows), *(column.index + 1 for column in self.columns)])
        self.columns.append(column := Column(index, header, Meaning(), name))
        return column

    def put(self, row: int, index: int, cell: Cell) -> None:
        """Changes the table's own copy of the row, and not the sheet."""
        cells = self.rows[row] = [*self.rows[row], *[""] * (index + 1 - len(self.rows[row]))]
        cells[index] = cell

    def fault(self, message: str, row: int | None, name: str | None) -> Fault:
        """A fault in the field `name`, which it calls by the user's own header."""
        column = self.fields.get(name or "")
        return Fault(message, row, column.title if column else name, self.sheet.name or None)
