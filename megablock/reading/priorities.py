"""Reads new priorities for the blocks of a list, from any table that has their names."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from megablock.model import InputError, Key, Problem, _
from megablock.model.block import label
from megablock.model.faults import pass_on
from megablock.model.fields import BLOCK_FIELDS, Field
from megablock.model.naming import some_of
from megablock.model.units import score_fault
from megablock.reading.field_cells import read_field
from megablock.reading.marks import translate_marks
from megablock.reading.ranks import read_ranks
from megablock.reading.sheets import choose_table
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.opening import Source, open_sheets
from megablock.reading.tables.sheet import Sheet
from megablock.reading.understanding import Priorities
from megablock.reading.units_apart import apply_units
from megablock.reading.vocabulary import BLOCK_LIST
from megablock.reading.written_once import fill_down


def read_priorities(
    source: Source,
    problem: Problem,
    *,
    columns: Mapping[str, str] | None = None,
    priorities: Priorities | None = None,
    on_notice: Callable[[str], object] | None = None,
) -> dict[Key, Decimal]:
    """Those that differ from the problem's, for a `Question`. A blank cell changes nothing.

    `columns` and `priorities` are as for `read`. In money it reads the costs of outsourcing.
    """
    read = priorities_in(open_sheets(source), problem, columns, priorities)
    notices = read.notices + [not_in_the_plan(read.unknown)] * bool(read.unknown)
    pass_on(notices, on_notice)
    return differing(read.found, problem)


class ReadPriorities(NamedTuple):
    """The values `found` for the problem's blocks, and the names that fit none of them."""

    found: dict[Key, Decimal]
    unknown: list[str]
    notices: list[str]


def worth_field(problem: Problem) -> Field:
    """Gives the field of the list that says what a block is worth: its priority, or its cost."""
    return BLOCK_FIELDS["outsourcing_cost" if problem.aim.unit.currency else "priority"]


def differing(values: Mapping[Key, Decimal], problem: Problem) -> dict[Key, Decimal]:
    aim = problem.aim
    return {key: value for key, value in values.items() if value != aim.worth(aim.by_key[key])}


def not_in_the_plan(names: list[str]) -> str:
    return _("Not in the plan, and so not used: {blocks}.", blocks=some_of(names))


def priorities_in(
    sheets: list[Sheet],
    problem: Problem,
    columns: Mapping[str, str] | None,
    priorities: Priorities | None,
    units: Mapping[str, str] | None = None,
) -> ReadPriorities:
    """Reads the table of names and values in these sheets."""
    currency, field = problem.aim.unit.currency, worth_field(problem)
    names = {name: BLOCK_LIST.names[name] for name in ("ship", "block", field.name)}
    vocabulary = replace(BLOCK_LIST, names=names, required=("block", field.name), loose=())
    chosen = {name: header for name, header in (columns or {}).items() if name in names}
    table, _others = choose_table(sheets, vocabulary, None, chosen)
    if table.questions:
        text = _("The file needs one column for each of: {fields}.")
        raise InputError(text.format(fields=f"{_('Block')}, {field.title}"))
    table.currency = currency
    grades = list(translate_marks(table, set()))
    notices = [*fill_down(table), *apply_units(table, units or {}), *grades]
    priorities = "worth" if grades else priorities
    cells = Cells(table, numbers=[field.name], money=[field.name])
    if currency and cells.currency not in (None, currency):
        text = _("The list's costs are in {stated}, not {wanted}. Nothing is converted.")
        raise InputError(text.format(stated=cells.currency, wanted=currency))
    rows = {
        row: {"priority": read_field(cells, row, field)}
        for row in table.rows
        if not cells.blank(row, field.name)
    }
    notices += [] if currency else list(read_ranks(rows, list(rows), priorities))
    found, unknown = _by_block(
        cells, {r: v["priority"] for r, v in rows.items()}, problem, field.name
    )
    if cells.faults:
        raise InputError(cells.faults)
    if (
        (priorities == "rank" or grades)
        and not currency
        and any(b.key not in found and b.status().is_open for b in problem.blocks)
    ):
        raise InputError(
            _("Ranks only have a worth among each other, so give one for every block.")
        )
    return ReadPriorities(found, unknown, notices)


def _by_block(
    cells: Cells, values: dict[int, Decimal | None], problem: Problem, field: str
) -> tuple[dict[Key, Decimal], list[str]]:
    """And the names that fit no block. With no ship given, a name of one block will do."""
    by_name: dict[str, list[Key]] = {}
    for block in problem.blocks:
        for name in {block.name, block.label}:
            by_name.setdefault(name, []).append(block.key)
    by_name |= {block.name: [block.key] for block in problem.blocks if not block.ship}
    found, first_row, unknown = {}, dict[Key, int](), []
    for row, value in values.items():
        name = label(cells.text(row, "ship"), cells.text(row, "block") or "")
        keys = by_name.get(name, [])
        if not keys:
            unknown.append(name or _("row {row}", row=row))
        elif len(keys) > 1:
            text = _("Several ships have a block {block}. Name its ship too, as '{example}'.")
            cells.complain(row, "block", text.format(block=name, example=label(*keys[0])))
        elif first_row.setdefault(keys[0], row) != row:
            text = _("The block '{block}' is already in row {row}.")
            cells.complain(row, "block", text.format(block=name, row=first_row[keys[0]]))
        elif value is not None and (fault := score_fault(value, _("amount"))):
            cells.complain(row, field, fault)
        elif value is not None:
            found[keys[0]] = value
    return found, unknown
