"""Finds the table in a sheet: its header, what each column means, and the rows below."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from megablock.model import Fault, _
from megablock.reading.tables.headers import HINT, SYMBOL, WORD, Meaning, Vocabulary, normal
from megablock.reading.tables.sheet import Cell, Sheet, as_text, cell_at, letter

HEADER_SEARCH_ROWS = 60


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
class Table:
    """`rows` are keyed by the row number that a spreadsheet shows. `questions` bar reading it."""

    sheet: Sheet
    header_row: int
    columns: list[Column]
    rows: dict[int, list[Cell]]
    questions: list[Fault] = field(default_factory=list)

    @property
    def fields(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns if column.field}

    def fault(self, message: str, row: int | None, name: str | None) -> Fault:
        """A fault in the field `name`, which it calls by the user's own header."""
        column = self.fields.get(name or "")
        return Fault(message, row, column.title if column else name, self.sheet.name or None)


def find_table(
    sheet: Sheet, vocabulary: Vocabulary, chosen: Mapping[str, str] | None = None
) -> Table:
    """`chosen` gives fields their columns, by header or letter. "" gives a field none."""
    filled = [number for number, cells in enumerate(sheet.rows) if cells.count("") < len(cells)]
    named = {normal(header) for header in (chosen or {}).values()}
    last, columns = max(
        _possible_headers(sheet, filled, vocabulary),
        key=lambda option: _header_quality(option[1], named),
        default=(0, []),
    )
    rows = {number + 1: sheet.rows[number] for number in filled if number > last}
    table = Table(sheet, last + 1, columns, rows)
    _take_unit_row(table, vocabulary)
    _add_unnamed_columns(table)
    _assign_fields(table, vocabulary, chosen or {})
    return table


def _possible_headers(
    sheet: Sheet, filled: list[int], vocabulary: Vocabulary
) -> Iterator[tuple[int, list[Column]]]:
    """Each early row alone and with the row below it. Of equals, the first is taken."""
    texts = {n: list(map(as_text, sheet.rows[n])) for n in islice(filled, HEADER_SEARCH_ROWS)}
    alone = {
        number: [
            Column(n, " ".join(t.split()), vocabulary.understand(t)) for n, t in enumerate(row)
        ]
        for number, row in texts.items()
    }
    pairs = {n + 1: _two_rows(texts[n], texts[n + 1], vocabulary) for n in texts if n + 1 in texts}
    for number, columns in alone.items():
        below = [column.meaning for column in alone.get(number + 1, ()) if column.header]
        named = sum(bool(column.meaning.fields) for column in columns)
        explained = sum(bool(each.unit or each.rank == WORD) for each in below)
        has_digits = any(text[:1].isdigit() for text in texts.get(number + 1, ()))
        if named > 1 and explained > len(below) / 2 and not has_digits:
            yield number + 1, pairs[number + 1]  # units or translations under the header
        yield number, columns
    for number, columns in pairs.items():
        is_data = any(text[:1].isdigit() for text in texts[number])
        if not is_data or any(column.meaning.rank == WORD for column in alone[number]):
            yield number, columns


def _two_rows(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> list[Column]:
    columns, group = [], ""
    for index in range(max(len(upper), len(lower))):
        top, bottom = str(cell_at([*upper], index)), str(cell_at([*lower], index))
        group = top or (group if bottom else "")  # a merged cell is blank after its first column
        lines = [line for line in dict.fromkeys((group, bottom)) if line]
        meaning, own = vocabulary.understand(*lines), vocabulary.understand(bottom)
        joined = vocabulary.field_named(group + bottom) or vocabulary.field_named(bottom + group)
        if not joined and own.fields:
            meaning = own._replace(unit=meaning.unit)
        elif not joined and bottom and not own.unit:  # only the group's name is known
            meaning = meaning._replace(rank=HINT) if top else Meaning()
        columns.append(Column(index, " ".join(" ".join(lines).split()), meaning))
    return columns


def _header_quality(columns: list[Column], named: set[str]) -> tuple[int, bool]:
    known = {column.meaning.fields or column.header for column in columns if _known(column, named)}
    headed = sum(bool(column.header) and not column.header[0].isdigit() for column in columns)
    return (len(known) if len(known) > 1 else 0), headed > 2


def _known(column: Column, named: set[str]) -> bool:
    return bool(column.meaning.fields or (column.header and normal(column.header) in named))


def _take_unit_row(table: Table, vocabulary: Vocabulary) -> None:
    """A header of two rows may have a third, of nothing but units."""
    row, cells = next(iter(table.rows.items()), (0, []))
    below = {n: vocabulary.understand(as_text(cell)) for n, cell in enumerate(cells) if cell != ""}
    if below and all(each.unit and not each.fields for each in below.values()):
        del table.rows[row]
        for column in table.columns:
            if column.index in below:
                column.meaning = column.meaning._replace(unit=below[column.index].unit)


def _add_unnamed_columns(table: Table) -> None:
    """A workbook may hold notes beside the table. In a text file they mean a stray separator."""
    width = len(table.columns)
    for row, cells in table.rows.items():
        if not any(cell != "" for cell in cells[width:]):
            continue
        if table.sheet.separator:
            text = _(
                "The row has more cells than the header. Put quotes around text with '{mark}'."
            )
            table.questions.append(table.fault(text.format(mark=table.sheet.separator), row, None))
        table.columns += [Column(n, "", Meaning()) for n in range(len(table.columns), len(cells))]
    table.columns = [
        column
        for column in table.columns
        if column.header or any(cell_at(cells, column.index) != "" for cells in table.rows.values())
    ]


def _assign_fields(table: Table, vocabulary: Vocabulary, chosen: Mapping[str, str]) -> None:
    def ask(message: str, column: Column | None = None) -> None:
        row, title = (table.header_row, column.title) if column else (None, None)
        table.questions.append(Fault(message, row, title, table.sheet.name or None))

    for name, header in chosen.items():
        matches = [c for c in table.columns if c.header == header]
        matches = matches or [c for c in table.columns if normal(c.header) == normal(header)]
        matches = matches or [c for c in table.columns if c.letter == header.upper().lstrip("$")]
        if header.startswith("$"):
            matches = [c for c in table.columns if f"${c.letter}" == header.upper()]
        if name not in vocabulary.names:
            known = ", ".join(each for each in vocabulary.names if not each.startswith("stage"))
            ask(_("There is no field '{field}'. The fields are {known}.", field=name, known=known))
        elif header and len(matches) != 1:
            ask(_("No single column is headed '{header}'. Give its letter.", header=header))
        elif header and matches[0].field:
            ask(_("One column cannot be two fields."), matches[0])
        elif header:
            matches[0].field = name

    claims: dict[str, list[Column]] = {}
    for column in table.columns:
        fields = [name for name in column.meaning.fields if name not in chosen]
        if column.field is None and len(fields) > 1:
            text = _("It could be {fields}. Say which it is (--column FIELD=HEADER).")
            ask(text.format(fields=" / ".join(map(vocabulary.title, fields))), column)
        elif column.field is None and fields:
            claims.setdefault(fields[0], []).append(column)

    uses_symbols = any(c.meaning.rank == SYMBOL for c in claims.get("earliest_start", ()))
    for name, columns in claims.items():
        rank = max(column.meaning.rank for column in columns)
        first, *rivals = (column for column in columns if column.meaning.rank == rank)
        rivals = [rival for rival in rivals if _differ(table, first, rival)]
        if rivals and name not in vocabulary.leftmost_wins:
            headers = " / ".join(f"'{c.title}' ({c.letter})" for c in (first, *rivals))
            text = _(
                "Several columns could be {title}: {headers}. Say which (--column {field}=HEADER)."
            )
            ask(text.format(title=vocabulary.title(name), field=name, headers=headers), first)
        elif rank == SYMBOL and name in ("latest_start", "position") and not uses_symbols:
            # In a list of dimensions, B is the breadth and X a coordinate on the ship.
            text = _(
                "It may or may not be {title}. Say which (--column {field}={header} or {field}=)."
            )
            ask(text.format(title=vocabulary.title(name), field=name, header=first.title), first)
        else:
            first.field = name

    for name in vocabulary.required:
        if name not in table.fields and name not in claims:
            text = _("No column was found for {title}. Name one (--column {field}=HEADER).")
            ask(text.format(title=vocabulary.title(name), field=name))


def _differ(table: Table, one: Column, other: Column) -> bool:
    rows = table.rows.values()
    return any(cell_at(cells, one.index) != cell_at(cells, other.index) for cells in rows)
