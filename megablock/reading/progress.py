"""What a list's actual-date and status columns say has happened."""

from collections.abc import Iterator, Mapping
from typing import Any

from megablock.model import _
from megablock.model.fields import BLOCK_FIELDS, FACT_FIELDS, SIDE_FIELDS, title
from megablock.planning.facts import records_actual_starts
from megablock.reading.field_cells import spellings
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.headers import WORD, normal
from megablock.reading.tables.sheet import as_text, cell_at
from megablock.reading.tables.table import Column, Table

_STATE_WORDS = {
    normal(word)
    for value, others in spellings(BLOCK_FIELDS["state"]).items()
    for word in (value, *others.split())
}


def is_borrowed(column: Column) -> bool:
    """A side field under another system's header. It is carried along too, and bars no file."""
    is_ours = (
        column.header == "man_hours" if column.field == "man_hours" else column.meaning.rank == WORD
    )
    return column.field in SIDE_FIELDS and column.meaning.rank > 0 and not is_ours


def is_lenient(column: Column) -> bool:
    """Whether a bad cell is left out with a notice, so that the column's other cells count."""
    is_spare = column.field in (*FACT_FIELDS, "outsourcing_cost", "day_cost")
    is_exact = column.meaning.rank == 0 or column.header == "started_on"
    return (is_spare and not is_exact) or is_borrowed(column) or column.field == "state"


def choose_status_column(table: Table) -> None:
    """'Status' and 'progress' head all sorts of things. The one that speaks of work counts."""

    def understood(column: Column) -> int:
        cells = (cell_at(row, column.index) for row in table.rows.values())
        return sum(normal(as_text(cell)) in _STATE_WORDS for cell in cells)

    chosen = table.fields.get("state")
    if chosen is not None and chosen.meaning.fields == ("state",):
        rivals = [c for c in table.columns if c.field is None and c.meaning.fields == ("state",)]
        best = max([chosen, *rivals], key=understood)
        chosen.field = None
        if understood(best):
            best.field = "state"


def fact_columns(table: Table) -> Iterator[str]:
    if taken := [
        f"'{c.title}' → {title(c.field or '')}"
        for c in table.columns
        if is_borrowed(c) and c.field in FACT_FIELDS
    ]:
        yield _("What has happened was read from: {columns}.", columns=", ".join(taken))


def read_blanks(rows: Mapping[int, dict[str, Any]], cells: Cells) -> Iterator[str]:
    """In a list that records actual days, a blank one has not come. Yields what was inferred."""
    silent = {n: f for n, f in rows.items() if f["state"] is None and f["erected_on"] is None}
    standing = [
        f for n, f in silent.items() if f["started_on"] is not None and cells.blank(n, "erected_on")
    ]
    if standing and any(fields["erected_on"] is not None for fields in rows.values()):
        for fields in standing:
            fields["state"] = "standing"
        yield _("Blocks with an actual start and no actual finish are taken to be standing.")

    blank = [f for n, f in silent.items() if f["position"] is None and cells.blank(n, "started_on")]
    if not records_actual_starts(rows.values()):
        # A re-plan, which knows what was sent out, may still believe them.
        for fields in blank if any(f["started_on"] is not None for f in rows.values()) else ():
            fields["actuals_blank"] = True
    else:
        for fields in blank:
            fields["state"] = "not started"
        yield _("The list records actual starts, so a block with none has not started.")
