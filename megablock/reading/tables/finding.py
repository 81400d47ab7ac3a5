"""Finds the table in a sheet: its header, and the rows below."""

from collections.abc import Iterator, Mapping
from itertools import islice

from megablock.model import _
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.columns import assign_fields
from megablock.reading.tables.headers import HINT, LOOSE, SYMBOL, WORD, Meaning, Vocabulary, normal
from megablock.reading.tables.sheet import Cell, Sheet, as_text, cell_at
from megablock.reading.tables.table import Column, Table

HEADER_SEARCH_ROWS = 60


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
    over = set(map(as_text, sheet.rows[last - 1])) - {""} if last else set()
    is_of_two_rows = over and all(
        any(" ".join(t.split()) in c.header for c in columns) for t in over
    )
    first = last - bool(is_of_two_rows)
    rows = {number + 1: sheet.rows[number] for number in filled if number > last}
    table = Table(sheet, last + 1, columns, rows)
    table.notes = {n + 1: line_of(sheet.rows[n]) for n in filled if n < first}
    above = [n + 1 for n in filled if n < last and _looks_like_values(sheet.rows[n])]
    if above:
        text = _("Rows above the header, row {header}, were left out: {rows}.")
        table.layout.guesses.append(text.format(header=last + 1, rows=name_rows(above)))
    _take_unit_row(table, vocabulary)
    _add_unnamed_columns(table)
    assign_fields(table, vocabulary, chosen or {})
    return table


def line_of(cells: list[Cell]) -> str:
    """A label in one cell goes with the value in the next."""
    texts = [as_text(cell) for cell in cells if cell != ""]
    return "".join(t + (" " if t.endswith((":", "：")) else " | ") for t in texts).rstrip(" |")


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
    for number, columns in alone.items():
        below = [column.meaning for column in alone.get(number + 1, ()) if column.header]
        named = sum(bool(column.meaning.fields) for column in columns)
        explained = sum(bool(each.unit or each.rank == WORD) for each in below)
        has_digits = any(text[:1].isdigit() for text in texts.get(number + 1, ()))
        if named > 1 and explained > len(below) / 2 and not has_digits:
            # Units or translations stand under the header.
            yield number + 1, _two_rows(texts[number], texts.get(number + 1, []), vocabulary)
        yield number, columns
    for number in (n for n in texts if n - 1 in texts):
        is_data = any(text[:1].isdigit() for text in texts[number])
        # One such word may be a value, as 'in progress' is.
        if not is_data or sum(column.meaning.rank == WORD for column in alone[number]) > 1:
            yield number, _two_rows(texts[number - 1], texts[number], vocabulary)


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
            meaning = meaning._replace(rank=min(HINT, meaning.rank)) if top else Meaning()
        columns.append(Column(index, " ".join(" ".join(lines).split()), meaning))
    return columns


def _header_quality(columns: list[Column], named: set[str]) -> tuple[int, bool]:
    """Letters beside numbers are a row of codes, not the paper's symbols."""
    numbers = any(column.header[:1].isdigit() for column in columns)
    least = SYMBOL if numbers else LOOSE
    known = {
        column.meaning.fields or column.header
        for column in columns
        if column.meaning.rank > least or (column.header and normal(column.header) in named)
    }
    headed = sum(bool(column.header) and not column.header[0].isdigit() for column in columns)
    return (len(known) if len(known) > 1 else 0), headed > 2


def _looks_like_values(cells: list[Cell]) -> bool:
    return sum(as_text(cell)[:1].isdigit() for cell in cells) >= 3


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
        # After an empty cell it is a note to one side, and has pushed nothing along.
        if table.sheet.separator and cells[width] != "":
            text = _(
                "The row has more cells than the header. Put quotes around text with '{mark}'."
            )
            table.layout.questions.append(
                table.fault(text.format(mark=table.sheet.separator), row, None)
            )
        table.columns += [Column(n, "", Meaning()) for n in range(len(table.columns), len(cells))]
    table.columns = [
        column
        for column in table.columns
        if column.header or any(cell_at(cells, column.index) != "" for cells in table.rows.values())
    ]
