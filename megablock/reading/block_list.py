"""The one reader of block lists, for the dashboard, the command line and the API."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from megablock.model import (
    Bay,
    Block,
    Closure,
    Day,
    Fault,
    InputError,
    Number,
    Problem,
    Spot,
    Yard,
    _,
)
from megablock.model.costs import Costs
from megablock.model.faults import pass_on
from megablock.model.fields import WIDE_FIELDS
from megablock.model.inputs import Inputs
from megablock.model.validation import MAX_BLOCKS, list_faults, too_many_blocks
from megablock.planning.begun_elsewhere import with_room_for_the_begun
from megablock.reading.block_rows import COSTS, Allowance, BlockRows
from megablock.reading.doubts import Priorities
from megablock.reading.later_columns import read_around_later_columns
from megablock.reading.named_spots import gather_spots
from megablock.reading.other_rows import drop_other_rows
from megablock.reading.tables.cells import currency_in, name_rows
from megablock.reading.tables.days import DateStyle, read_day
from megablock.reading.tables.finding import find_table
from megablock.reading.tables.headers import Vocabulary, normal
from megablock.reading.tables.numbers import DecimalMark
from megablock.reading.tables.opening import Source, open_sheets
from megablock.reading.tables.sheet import Sheet
from megablock.reading.tables.table import Table
from megablock.reading.units_apart import apply_units
from megablock.reading.vocabulary import BLOCK_LIST, PLAN
from megablock.reading.written_once import fill_down, take_ship_headings
from megablock.reading.yard_sheets import (
    Settings,
    cost_settings,
    read_settings,
    settings_of_yard,
    sheet_role,
)

MAX_OTHER_ROWS, MOST_SHEET_FAULTS = 5_000, 20


@dataclass(frozen=True, kw_only=True)
class Understanding:
    """The user's answers to what a file leaves open."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    dates: DateStyle | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    max_compression: int | str | None = None
    priorities: Priorities | None = None
    # What was mended on screen: cells by row and column, and rows.
    repairs: Mapping[tuple[int, int], str] = field(default_factory=dict)
    left_out: frozenset[int] = frozenset()


def read(
    source: Source,
    yard_length: Number | None = None,
    *,
    bays: Iterable[Bay] | None = None,
    closures: Iterable[Closure] | None = None,
    clearance: Number | None = None,
    changeover_days: int | None = None,
    weekdays_off: Iterable[int] | None = None,
    country: str | None = None,
    days_off: Iterable[Day] | None = None,
    compression_cost: Number | None = None,
    least_outsourcing_first: bool | None = None,
    horizon: Day | str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    dates: DateStyle | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    max_compression: int | str | None = None,
    priorities: Priorities | None = None,
    as_of: Day | str | None = None,
    notice_days: int | None = None,
    short_notice_cost: Number | None = None,
    lateness: str | Iterable[Number] | None = None,
    costs: Costs | None = None,
    allow_rotation: bool | None = None,
    spots: Iterable[Spot] | None = None,
    yard: "Yard | Source | None" = None,
    on_notice: Callable[[str], object] | None = None,
) -> Problem:
    """Reads a block list from a path, bytes, an open file or a DataFrame.

    `InputError` lists all its faults. `priorities` are `worth`, or `rank` if 1 comes first.

    Settings left at None come from `yard`, a `Yard` or a workbook of one, or else from the list's
    own yard sheets. `columns` maps a field to its header.
    Notices go to `on_notice`, or else are raised as `InputNotice` warnings.
    Give `as_of` for a list to re-plan: blocks that stand in the yard may then overlap on paper.
    """
    given = {k: v for k, v in locals().items() if k not in ("source", "costs", "on_notice")}
    _inputs, problem, notices = read_inputs(
        source, **given | (cost_settings(costs) if costs else {})
    )
    pass_on(notices, on_notice)
    return problem


def read_blocks(source: Source, on_notice: Callable[[str], object]) -> tuple[Block, ...]:
    """Further blocks for a yard that is known already."""
    blocks, notices = BlockFile(open_sheets(source), Understanding()).blocks(None)
    pass_on(notices, on_notice)
    return tuple(blocks)


def read_inputs(
    source: Source, kept: Inputs | None = None, **given: Any
) -> tuple[Inputs, Problem, list[str]]:
    """The list with its settings: those `given`, else those `kept`, else the workbook's.

    `given` has the fields of `Understanding` and the settings, under the names that `read` has.
    """
    answers = {name: given.pop(name, None) for name in vars(Understanding())}
    understanding = Understanding(**{k: v for k, v in answers.items() if v is not None})
    if (length := given.pop("yard_length", None)) is not None:
        if given.get("bays") is not None:
            raise InputError(_("Give either the yard's length or its bays, not both."))
        given["bays"] = length
    for name in ("horizon", "as_of"):
        given[name] = read_day(day) if isinstance(day := given.get(name), str) else day
    file = BlockFile(open_sheets(source, understanding.encoding), understanding)
    own = file.settings() if kept is None else Settings()
    settings = own if kept is None else Settings.of(kept)
    if (yard := given.pop("yard", None)) is not None:
        settings = settings.in_yard(settings_of_yard(yard))
    settings = settings.overruled(**given)
    stated, wanted = currency_in(file.table, COSTS), str(given.get("currency") or "").upper()
    if stated and wanted and stated != wanted.strip():
        text = _("The list's costs are in {stated}, not {wanted}. Nothing is converted.")
        raise InputError(text.format(stated=stated, wanted=wanted))
    settings = settings.overruled(currency=stated)
    in_money = bool(wanted) or file.money_is_meant(own.overruled(**given), kept)
    blocks, notices = file.blocks(settings.yard(), given["as_of"] is not None, in_money)
    try:
        inputs = settings.inputs(blocks)
        if not in_money:
            inputs = inputs.by_priorities_if_unpriced()
        problem = inputs.problem()
    except InputError as error:
        raise InputError(settings.located(error.faults)) from None
    inputs, freed = with_room_for_the_begun(inputs, problem)
    if freed:
        inputs = inputs if in_money else inputs.by_priorities_if_unpriced()
        problem, notices = inputs.problem(), notices + freed
    if problem.aim.unit.currency and "priority" in file.table.fields:
        notices.append(
            _(
                "Costs are given, so the plan minimises cost, and priorities are not used "
                "(--use-priorities)."
            )
        )
    return inputs, problem, [*notices, *settings.notices, *inputs.notices(problem)]


class BlockFile:
    """An opened file with its block table found, which the dashboard shows before it is read."""

    def __init__(self, sheets: list[Sheet], understanding: Understanding) -> None:
        self.sheets, self.understanding = sheets, understanding
        self.known_yard: Yard | None = None  # whose spots the list may name, if it is not checked
        if understanding.priorities not in (None, *get_args(Priorities)):
            raise InputError(_("Priorities are read as worth or as rank."))
        table, others = choose_table(sheets, BLOCK_LIST, understanding.sheet, understanding.columns)
        text = _("The sheet '{name}' was read. Blocks also seem to be in: {others} (--sheet).")
        self.table = self._whole = table  # `blocks` may leave a column of the first unread
        self._notices = [text.format(name=table.sheet.name, others=", ".join(others))] * bool(
            others
        )
        if unread := [
            s.name for s in sheets if s.faults and not s.rows and understanding.sheet is None
        ]:
            self._notices.append(
                _("Too large to read, and left out: {sheets}.", sheets=", ".join(unread))
            )
        self._repair(understanding)

    @property
    def headers(self) -> str:
        """What files of the same kind have in common."""
        return "\t".join(f"{c.letter} {c.header}" for c in self.table.columns if c.header)

    def _repair(self, choices: Understanding) -> None:
        for (row, index), text in choices.repairs.items():
            if row in self.table.rows:
                self.table.put(row, index, text)
        if mended := {row for row, _index in choices.repairs} - choices.left_out:
            text = _("Mended on screen, but not in your file: rows {rows}.")
            self._notices.append(text.format(rows=name_rows(mended)))
        if left_out := [row for row in choices.left_out if self.table.rows.pop(row, None)]:
            self._notices.append(_("You left out rows {rows}.", rows=name_rows(left_out)))

    def settings(self) -> Settings:
        others = (sheet for sheet in self.sheets if sheet is not self.table.sheet)
        settings = read_settings(others, self.understanding.dates, self.understanding.decimal)
        return settings.overruled(currency=currency_in(self.table, COSTS))

    def money_is_meant(self, given: Settings, kept: Inputs | None) -> bool:
        """Whether a cost that the list lacks, or has wrong, is a fault."""
        asked = (given.values.get(n) or self.understanding.columns.get(n) for n in COSTS)
        has_no_rate = kept is not None and kept.in_money and kept.costs.outsourcing is None
        return (has_no_rate or any(asked)) and given.values.get("use_costs", True)

    def blocks(
        self, yard: Yard | None, replanning: bool = False, in_money: bool = False
    ) -> tuple[list[Block], list[str]]:
        """The blocks and the notices. Without a yard, what depends on it is not checked."""
        needed = [*COSTS * in_money, *WIDE_FIELDS * bool(yard and yard.has_wide_bays)]
        self.known_yard = yard or self.known_yard
        needed += ["spot"] * bool(self.known_yard and self.known_yard.spots)
        self.table, found = read_around_later_columns(
            self._whole,
            self.understanding.columns,
            needed,
            lambda table: self._blocks_in(table, yard, replanning, needed),
        )
        return found

    def _blocks_in(
        self, table: Table, yard: Yard | None, replanning: bool, needed: list[str]
    ) -> tuple[list[Block], list[str]]:
        table = replace(table, rows=dict(table.rows), columns=list(map(replace, table.columns)))
        choices = self.understanding
        if not table.columns:
            raise InputError(_("The list has no blocks."))
        headers = {PLAN.field_named(column.header) for column in table.columns}
        is_plan = {"status", "compression", "start", "position", "earliest_start"} <= headers
        if is_plan and not choices.columns:
            raise InputError(
                _("This is a plan, not a block list. Use the list that it was made from.")
            )
        if table.questions:
            raise InputError(table.questions)
        if len(table.rows) > MAX_BLOCKS + MAX_OTHER_ROWS:
            raise InputError(too_many_blocks())
        notices = table.sheet.notices + table.guesses + self._notices + take_ship_headings(table)
        notices += drop_other_rows(table)
        if not table.rows:
            raise InputError(_("The list has no blocks."))
        notices += [*fill_down(table), *apply_units(table)]
        if self.known_yard and self.known_yard.spots:
            gather_spots(table, self.known_yard)
        blocks, more = blocks_in(table, choices, yard, replanning, needed)
        return blocks, notices + more


def blocks_in(
    table: Table,
    choices: Understanding,
    yard: Yard | None,
    replanning: bool = False,
    needed: Collection[str] = (),
) -> tuple[list[Block], list[str]]:
    """Every row as a block, with notices, or else all the faults at once."""
    notices = []
    rows = BlockRows(
        table,
        Allowance.parse(choices.max_compression),
        choices.dates,
        choices.decimal,
        choices.priorities,
        needed,
    )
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
    faults += (table.fault(f.message, f.row, f.column) for f in broken)
    if faults:
        raise InputError(sorted(faults, key=_by_row))
    return [Block(**values) for values in rows.fields.values()], notices + list(rows.notices())


def choose_table(
    sheets: list[Sheet], vocabulary: Vocabulary, name: str | None, columns: Mapping[str, str]
) -> tuple[Table, list[str]]:
    """The table in the sheet of that name, or else in the first sheet that has all it needs.

    Also gives the names of other sheets that would have done.
    """
    if name is not None:
        named = [sheet for sheet in sheets if sheet.name == name]
        named = named or [sheet for sheet in sheets if normal(sheet.name) == normal(name)]
        if not named:
            known = ", ".join(sheet.name for sheet in sheets)
            raise InputError(
                _("There is no sheet '{name}'. The file has: {known}.", name=name, known=known)
            )
        sheets = named[:1]

    def found(table: Table) -> int:
        fields = {*table.fields, *(name for c in table.columns for name in c.meaning.fields)}
        fields |= {name for name, other in vocabulary.stand_ins.items() if other in table.fields}
        return len(fields.intersection(vocabulary.required))

    def merit(table: Table) -> tuple[int, bool, bool, bool]:
        return found(table), bool(table.rows), not table.sheet.hidden, not sheet_role(table.sheet)

    tables = [find_table(sheet, vocabulary, columns) for sheet in sheets]
    best = max(tables, key=merit)
    others = [t.sheet.name for t in tables if t is not best and merit(t)[:2] == merit(best)[:2]]
    # Where no list is found, it may be on a sheet that could not be read.
    barred = [best.sheet] if found(best) == len(vocabulary.required) else sheets
    if faults := [fault for sheet in barred for fault in sheet.faults]:
        raise InputError(faults[:MOST_SHEET_FAULTS])
    return best, others


def _by_row(fault: Fault) -> int:
    return fault.row or 0
