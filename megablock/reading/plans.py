"""Reads an exported plan back, to check it or to plan on from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from megablock.model import Block, Fault, InputError, Placement, Plan, Problem, _
from megablock.model.fields import BLOCK_FIELDS, FACT_FIELDS, PLAN_FIELDS
from megablock.model.units import LENGTH_DECIMALS
from megablock.reading.block_list import choose_table
from megablock.reading.block_rows import AMOUNTS, OTHER_DAYS, read_block_fields
from megablock.reading.field_cells import read_field
from megablock.reading.other_rows import drop_other_rows
from megablock.reading.progress import is_borrowed
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.days import DateStyle
from megablock.reading.tables.numbers import DecimalMark
from megablock.reading.tables.opening import Source, open_sheets
from megablock.reading.tables.sheet import Sheet
from megablock.reading.vocabulary import PLAN

_NEEDED = ("length", "earliest_start", "latest_start", "finish", "priority")


@dataclass(frozen=True)
class PlanFile:
    """`misstatements` are cells that contradict the block list or the plan's own starts."""

    plan: Plan
    misstatements: list[Fault]


def read_plan(source: Source, problem: Problem) -> Plan:
    """Reads a plan from CSV or a workbook. Blocks are as the file has them, else as listed."""
    return read_plan_file(source, problem).plan


def read_plan_file(
    source: Source,
    problem: Problem,
    dates: DateStyle | None = None,
    decimal: DecimalMark | None = None,
) -> PlanFile:
    """`dates` and `decimal` describe the list, so they count only if the plan needs them."""
    sheets = open_sheets(source)
    try:
        return _read(sheets, problem, None, None)
    except InputError:
        if dates is None and decimal is None:
            raise
        return _read(sheets, problem, dates, decimal)


def _read(
    sheets: list[Sheet], problem: Problem, dates: DateStyle | None, decimal: DecimalMark | None
) -> PlanFile:
    table, _notices = choose_table(sheets, PLAN, None, {})
    if table.questions:
        text = _("A plan needs one column for each of: {fields}.", fields=", ".join(PLAN.required))
        raise InputError([fault for fault in table.questions if fault.row] or text)
    if "finish" in table.fields:
        drop_other_rows(table)
    cells = Cells(
        table,
        days=("earliest_start", "finish"),
        other_days=("start", "latest_start", *(f for f in OTHER_DAYS if f not in FACT_FIELDS)),
        numbers=AMOUNTS,
        dates=dates if problem.dated else "day-numbers",
        decimal=decimal,
    )
    listed = {block.key: block for block in problem.blocks}
    if "ship" not in table.fields:  # names will do where they are not shared
        names = [block.name for block in problem.blocks]
        if len(set(names)) == len(names):
            listed = {("", block.name): block for block in problem.blocks}
    states = Cells(table)  # a word that is none of ours came along from the list, and is no fault
    placements, misstatements = [], []
    for row in table.rows:
        fields = read_block_fields(
            cells, row, but=("position", "bay", "started_on", "erected_on", "state")
        )
        fields["extra"] = {name.rstrip("*"): text for name, text in fields["extra"].items()}
        position = cells.amount(row, "position", places=LENGTH_DECIMALS + 1)
        start = cells.day(row, "start")
        block = listed.get((fields["ship"], fields["name"]))
        # A block that is not listed can be told of with whatever the row gives.
        day = next(
            (d for d in (start, fields["finish"]) if d is not None), problem.blocks[0].finish
        )
        known = vars(block) if block else dict.fromkeys(_NEEDED, day) | {"length": 0, "priority": 0}
        stated = {name: value for name, value in fields.items() if value not in (None, "")}
        bay = "" if position is None else cells.text(row, "bay") or ""
        placement = problem.place(
            Block(**{"name": "", **known, **stated, **_facts(states, row, block)}),
            position,
            start,
            bay if problem.yard.has_named_bays else "",
        )
        placements.append(placement)
        for column, message in _misstatements(cells, row, placement, block):
            misstatements.append(table.fault(message, row, column))
    if cells.faults:
        raise InputError(cells.faults)
    return PlanFile(Plan(placements), misstatements)


def _facts(cells: Cells, row: int, listed: Block | None) -> dict[str, Any]:
    """What the plan itself knew. The list's facts may be newer, and must not show through."""
    column = cells.table.fields.get("state")
    own = column is not None and not is_borrowed(column)
    state = read_field(cells, row, BLOCK_FIELDS["state"]) if own else None
    if listed is not None and listed.progress == state:
        return {}
    return {"state": state, "started_on": None, "erected_on": None}


def _misstatements(
    cells: Cells, row: int, placement: Placement, listed: Block | None
) -> Iterator[tuple[str, str]]:
    status, compression = (
        read_field(cells, row, PLAN_FIELDS[name]) for name in ("status", "compression")
    )
    if status not in (None, placement.status):
        yield (
            "status",
            _("An in-house block has a position and a start; an outsourced one has neither."),
        )
    if listed is None:
        return
    text = _("The plan says {stated}, but by the block list it is {true}.")
    for name in ("length", "finish"):
        if (stated := getattr(placement.block, name)) != (true := getattr(listed, name)):
            yield name, text.format(stated=stated, true=true)
    if compression is not None and placement.start is not None:
        days = placement.calendar.working_days(listed.earliest_start, placement.start)
        if compression != Decimal(days):
            yield "compression", text.format(stated=compression, true=days)
