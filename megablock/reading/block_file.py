"""A file with its list found, step by step from its sheets to blocks."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from megablock.model import (
    Block,
    Calendar,
    Fault,
    InputError,
    Key,
    Yard,
    _,
)
from megablock.model.fields import WIDE_FIELDS
from megablock.model.inputs import Inputs
from megablock.model.validation import MAX_BLOCKS, list_faults, too_many_blocks
from megablock.reading.account import account, queries
from megablock.reading.block_rows import COSTS, BlockRows
from megablock.reading.later_columns import read_around_later_columns
from megablock.reading.marks import translate_marks
from megablock.reading.named_spots import gather_spots
from megablock.reading.other_rows import drop_other_rows
from megablock.reading.partial_days import complete_days
from megablock.reading.plan_columns import without_plan
from megablock.reading.shaping import shape
from megablock.reading.sheets import as_one, choose_table
from megablock.reading.tables.cells import currencies_in, name_rows
from megablock.reading.tables.sheet import Sheet, as_text
from megablock.reading.tables.table import SheetRow, Table
from megablock.reading.understanding import ALL_SHEETS, Query, Understanding
from megablock.reading.units_apart import apply_units
from megablock.reading.vocabulary import BLOCK_LIST, PLAN
from megablock.reading.written_once import fill_down, take_ship_headings
from megablock.reading.yard_sheets import (
    Settings,
    read_settings,
    sheet_role,
)

MAX_OTHER_ROWS = 5_000


class BlockFile:
    """`table` is as the planner is to see it: whole, with each column's field.

    `currency` is the one that is expected. `rows` gives each block's row, once they are read.
    """

    def __init__(
        self, sheets: list[Sheet], understanding: Understanding, currency: str | None = None
    ) -> None:
        understanding.check()
        self.sheets, self.understanding = list(map(without_plan, sheets)), understanding
        self.known_yard: Yard | None = None  # for its spots and days off, if it is not checked
        self.rows: dict[Key, int] = {}
        is_all = understanding.sheet == ALL_SHEETS
        name = None if is_all else understanding.sheet
        table, others = choose_table(self.sheets, BLOCK_LIST, name, understanding.columns)
        self.headers = "\t".join(
            f"{c.letter} {c.header}" for c in table.columns if c.header and not c.formula
        )
        self.tables = [table, *(t for t in others if is_all and not t.sheet.hidden)]
        self.tables.sort(key=lambda each: [s.name for s in self.sheets].index(each.sheet.name))
        self._notices = [] if is_all else list(self._about_sheets(table, others))
        self._refusal: InputError | None = None
        self._chosen: dict[str, str] = {}
        for turn, each in enumerate(self.tables):
            each.currency = currency
            self._notices += [*each.sheet.notices, *self._repairs(each, turn)]
            try:
                self._notices += self._tidied(each, turn)
            except InputError as error:  # it is raised when the blocks are asked for
                self._refusal = self._refusal or error
        self._compare_money()
        self.table = self._whole = as_one(self.tables) if len(self.tables) > 1 else table

    def _compare_money(self) -> None:
        priced = [table for table in self.tables if table.fields.keys() & {*COSTS}]
        if len(codes := {code for table in priced for code in currencies_in(table, COSTS)[:1]}) > 1:
            text = _("The costs are in several currencies: {currencies}. Nothing is converted.")
            self._refusal = self._refusal or InputError(
                text.format(currencies=", ".join(sorted(codes)))
            )
        bare = [
            t.sheet.name
            for t in priced
            if not any(t.fields[n].meaning.unit for n in COSTS if n in t.fields)
        ]
        if 0 < len(bare) < len(priced):
            text = _(
                "Some sheets give the unit of their costs, but these do not: {sheets} (--unit)."
            )
            self._notices.append(Query(text.format(sheets=", ".join(bare)), "bare costs"))

    def _about_sheets(self, table: Table, others: list[Table]) -> Iterator[str]:
        if names := [other.sheet.name for other in others]:
            text = _(
                "The sheet '{name}' was read. Blocks also seem to be in: {others} (--sheet, "
                "--all-sheets)."
            )
            answers = {_("Read all sheets as one list"): {"sheet": ALL_SHEETS}}
            answers |= {
                _("Read '{name}' instead", name=name): {"sheet": name} for name in names[:3]
            }
            said = text.format(name=table.sheet.name, others=", ".join(names))
            yield Query(said, f"sheets {names}", answers)
        unread = [sheet.name for sheet in self.sheets if sheet.faults and not sheet.rows]
        if unread and self.understanding.sheet is None:
            yield _("Too large to read, and left out: {sheets}.", sheets=", ".join(unread))

    def row_number(self, turn: int, row: int) -> int:
        """By which repairs know a row of one of the `tables`."""
        return SheetRow.of(turn, self.tables[turn].sheet.name, row) if len(self.tables) > 1 else row

    def _repairs(self, table: Table, turn: int) -> Iterator[str]:
        choices, rows = self.understanding, {self.row_number(turn, row): row for row in table.rows}
        mended = {row for row, _index in choices.repairs} - choices.left_out
        self._repair(table, turn)
        if own := [number for number in rows if number in mended]:
            yield _("Mended on screen, but not in your file: rows {rows}.", rows=name_rows(own))
        if own := [n for n, row in rows.items() if n in choices.left_out and table.rows.pop(row)]:
            yield _("You left out rows {rows}.", rows=name_rows(own))

    def _repair(self, table: Table, turn: int) -> None:
        indexes = {column.index for column in table.columns}
        rows = {self.row_number(turn, row): row for row in table.rows}
        for (number, index), text in self.understanding.repairs.items():
            if number in rows and index in indexes:
                table.put(rows[number], index, text)

    def _tidied(self, table: Table, turn: int) -> list[str]:
        """Leaves only blocks in it, with their units and their whole days."""
        choices = self.understanding
        if not table.columns:
            raise InputError(_("The list has no blocks."))
        headers = {PLAN.field_named(column.header) for column in table.columns}
        is_plan = {"status", "compression", "start", "position", "earliest_start"} <= headers
        if is_plan and not choices.columns:
            raise InputError(
                _("This is a plan, not a block list. Use the list that it was made from.")
            )
        if len(table.rows) > MAX_BLOCKS + MAX_OTHER_ROWS:
            raise InputError(too_many_blocks())
        notices = take_ship_headings(table, len(self.tables) > 1)
        made = {
            c.field: c.reference
            for c in table.columns
            if c.field and not c.meaning.fields and c.field not in choices.columns
        }
        self._chosen, shaped = shape(table, choices.after({"columns": made}))
        self._repair(table, turn)  # again, for columns that are made of others
        if table.questions:
            return notices
        notices += [*shaped, *drop_other_rows(table), *fill_down(table)]
        notices += [*translate_marks(table, {*choices.columns}), *complete_days(table, choices)]
        return [*notices, *apply_units(table, choices.units)]

    def settings(self) -> Settings:
        lists = [table.sheet.name for table in self.tables]
        others = (sheet for sheet in self.sheets if sheet.name not in lists)
        settings = read_settings(others, self.understanding.dates, self.understanding.decimal)
        self._whole.currency = self._whole.currency or settings.values.get("currency")
        self.table.currency = self._whole.currency
        return settings.overruled(currency=next(iter(self.currencies), None))

    @property
    def currencies(self) -> tuple[str, ...]:
        return currencies_in(self.table, COSTS)

    def money_is_meant(self, given: Settings, kept: Inputs | None) -> bool:
        """Whether a cost that the list lacks, or has wrong, is a fault."""
        asked = (given.values.get(n) or self.understanding.columns.get(n) for n in COSTS)
        has_no_rate = kept is not None and kept.in_money and kept.costs.outsourcing is None
        return (has_no_rate or any(asked)) and given.values.get("use_costs", True)

    def blocks(
        self, yard: Yard | None, replanning: bool = False, in_money: bool = False
    ) -> tuple[list[Block], list[str]]:
        """The blocks and the notices. Without a yard, what depends on it is not checked."""
        if self._refusal:
            raise self._refusal
        needed = [*COSTS * in_money, *WIDE_FIELDS * bool(yard and yard.has_wide_bays)]
        self.known_yard = yard or self.known_yard
        needed += ["spot"] * bool(self.known_yard and self.known_yard.spots)
        self.table, (blocks, notices) = read_around_later_columns(
            self._whole,
            self._chosen,
            needed,
            lambda table: self._blocks_in(table, yard, replanning, needed),
        )
        self.rows = dict(zip((block.key for block in blocks), self.table.rows, strict=True))
        settled = self.understanding.settled
        return blocks, [
            n for n in dict.fromkeys(notices) if not (isinstance(n, Query) and n.topic in settled)
        ]

    def _blocks_in(
        self, table: Table, yard: Yard | None, replanning: bool, needed: list[str]
    ) -> tuple[list[Block], list[str]]:
        if table.questions:
            raise InputError(table.questions)
        if not table.rows:
            raise InputError(_("The list has no blocks."))
        table, known = table.copy(), self.known_yard
        if known and known.spots:
            gather_spots(table, known)
        calendar = known.calendar if known else None
        blocks, more = blocks_in(table, self.understanding, yard, replanning, needed, calendar)
        lists = [each.sheet.name for each in self.tables]
        unread = [
            s.name
            for s in self.sheets
            if s.name not in lists and any(map(any, s.rows)) and not sheet_role(s)
        ]
        guesses = table.guesses if len(lists) == 1 else [g for t in self.tables for g in t.guesses]
        asked = queries(table, self.understanding.columns)
        return blocks, [*guesses, *self._notices, *more, *asked, *account(table, unread)]


def blocks_in(
    table: Table,
    choices: Understanding,
    yard: Yard | None,
    replanning: bool = False,
    needed: Collection[str] = (),
    calendar: Calendar | None = None,
) -> tuple[list[Block], list[str]]:
    """Every row as a block, with notices, or else all the faults at once."""
    notices = []
    rows = BlockRows(table, choices, calendar or Calendar(), needed)
    faults = rows.cells.faults
    if yard is not None and any(bay.width or bay.crane_capacity for bay in yard.bays):
        faults += rows.unread_sizes.faults
    elif rows.unread_sizes.faults:
        notices.append(_("Not used: {fault}", fault=rows.unread_sizes.faults[0]))

    def as_planned() -> dict[int, dict[str, Any]]:
        if yard is None or yard.has_named_bays:
            return rows.fields
        return {row: {**values, "bays": ()} for row, values in rows.fields.items()}

    broken = list_faults(as_planned(), yard, replanning, as_read=True)
    if rows.pass_over(broken):
        broken = list_faults(as_planned(), yard, replanning, as_read=True)
    faults += (replace(table.fault(f.message, f.row, f.column), blocks=f.blocks) for f in broken)
    if faults:
        raise InputError([*_doubt_about_positions(table, faults), *sorted(faults, key=_by_row)])
    return [Block(**values) for values in rows.fields.values()], notices + list(rows.notices())


def _doubt_about_positions(table: Table, faults: list[Fault]) -> Iterator[Fault]:
    """Bay numbers, or the zeros of look-ups that found nothing, make all blocks overlap."""
    column = table.fields.get("position")
    if column and any(fault.column == column.title and fault.blocks for fault in faults):
        values = [as_text(cell) for cell in table.sample(column)]
        if len(values) > max(2, len(table.rows) / 2) and all(len(text) == 1 for text in values):
            text = _(
                "It holds only {values}, so it may not be positions. If so, leave it unused "
                "(--column position=)."
            )
            yield table.fault(text.format(values=", ".join(sorted({*values}))), None, "position")


def _by_row(fault: Fault) -> tuple[str, int]:
    return fault.sheet or "", fault.row or 0
