"""Reads an exported plan back, as it was written or as a planner has edited it since."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from megablock.model import Block, Fault, InputError, Key, Placement, Plan, Problem, _
from megablock.model.block import label
from megablock.model.faults import pass_on
from megablock.model.fields import (
    BLOCK_FIELDS,
    FACT_FIELDS,
    LATER_FIELDS,
    PLAN_FIELDS,
    WIDE_FIELDS,
    YES_OR_NO,
    title,
)
from megablock.model.spots import spot_words, spots_named
from megablock.model.status import State
from megablock.model.units import LENGTH_DECIMALS
from megablock.reading.block_rows import AMOUNTS, COSTS, OTHER_DAYS, RowReader
from megablock.reading.field_cells import read_field
from megablock.reading.other_rows import drop_other_rows
from megablock.reading.plan_columns import plan_sheet
from megablock.reading.progress import is_borrowed
from megablock.reading.retyped_names import could_become
from megablock.reading.sheets import choose_table
from megablock.reading.tables.cells import Cells, name_rows
from megablock.reading.tables.days import DateStyle
from megablock.reading.tables.finding import find_table
from megablock.reading.tables.numbers import DecimalMark
from megablock.reading.tables.opening import Source, open_sheets
from megablock.reading.tables.sheet import Sheet, cell_at, is_blank
from megablock.reading.vocabulary import BLOCK_LIST, PLAN, is_in_any_language

_NEEDED = ("length", "earliest_start", "latest_start", "finish", "priority")
_TURNED = replace(BLOCK_FIELDS["rotated"], kind="flag", words=YES_OR_NO)
_READ_APART = (
    "position",
    "position_across",
    "rotated",
    "spot",
    "bay",
    "started_on",
    "erected_on",
    "state",
)


@dataclass
class PlanFile:
    """`misstatements` contradict the list, and `overruled` tells of lesser cells that do.

    Neither means anything in last week's plan. `sent_out` were outsourced by an edit.
    """

    plan: Plan
    notices: list[str]
    misstatements: list[Fault] = field(default_factory=list)
    overruled: list[str] = field(default_factory=list)
    sent_out: set[Key] = field(default_factory=set)
    cancelled: set[Key] = field(default_factory=set)  # by rows that are no part of the plan


def read_plan(
    source: Source, problem: Problem, *, on_notice: Callable[[str], object] | None = None
) -> Plan:
    """Reads a plan from CSV, a workbook or a DataFrame. It can stand wherever a `Result` can.

    Blocks are as the file has them, else as listed. Notices go as those of `read` do.
    """
    found = read_plan_file(source, problem)
    pass_on(found.notices, on_notice)
    return found.plan


def read_plan_file(
    source: Source,
    problem: Problem,
    dates: DateStyle | None = None,
    decimal: DecimalMark | None = None,
) -> PlanFile:
    """`dates` and `decimal` describe the list, so they count only if the plan needs them."""
    sheets = open_sheets(source)
    if own := plan_sheet(sheets):
        return _Reading([own], problem, None, None, beside_the_list=True).run()
    try:
        return _Reading(sheets, problem, None, None).run()
    except InputError:
        if dates is None and decimal is None:
            raise
        return _Reading(sheets, problem, dates, decimal).run()


class _Reading:
    def __init__(
        self,
        sheets: list[Sheet],
        problem: Problem,
        dates: DateStyle | None,
        decimal: DecimalMark | None,
        beside_the_list: bool = False,
    ) -> None:
        self._unsaid = ("stages", "grows_toward", "bays", "extra") * beside_the_list
        table, others = choose_table(sheets, PLAN, None, {})
        if table.questions:
            text = _(
                "A plan needs one column for each of: {fields}.", fields=", ".join(PLAN.required)
            )
            raise InputError([fault for fault in table.questions if fault.row] or text)
        self.found = PlanFile(Plan([]), [])
        if others:
            text = _("The plan was read from the sheet '{name}'. Not read: {others}.")
            self.found.notices.append(
                text.format(name=table.sheet.name, others=", ".join(t.sheet.name for t in others))
            )
        if "finish" in table.fields:
            self.found.notices += drop_other_rows(table)
        self.table, self.problem = table, problem
        self.cells = Cells(
            table,
            days=("earliest_start", "finish"),
            other_days=(
                "start",
                "latest_start",
                "listed_finish",
                *(f for f in OTHER_DAYS if f not in FACT_FIELDS),
            ),
            numbers=AMOUNTS,
            money=COSTS,
            dates=dates if problem.dated else "day-numbers",
            decimal=decimal,
        )
        self._lenient = Cells(table)  # for cells that are worked out again, or came from the list
        self._rows_where: dict[str, list[int]] = {}
        self._untaken: dict[str, list[int]] = {}
        self._sheets = sheets
        self._meanings = [(c, c.field or BLOCK_LIST.field_named(c.header)) for c in table.columns]

    def run(self) -> PlanFile:
        rows = [row for row in self.table.rows if not self._is_left_out(row)]
        reader = RowReader(self.cells, _READ_APART)
        fields = {row: reader.read(row) for row in rows}
        self.found.cancelled = {
            (self.cells.text(row, "ship") or "", self.cells.text(row, "block") or "")
            for row in self.table.rows
            if row not in fields and self._state(row) == "cancelled"
        } & {block.key for block in self.problem.blocks}
        listed = self._listed(fields)
        placements = [self._placement(row, own, listed.get(row)) for row, own in fields.items()]
        # A column of a later field's name may be the list's own, and the list counts in any case.
        spare = LATER_FIELDS - {*WIDE_FIELDS * self.problem.yard.has_wide_bays}
        carried = {column.title for column in self.table.columns if column.field in spare}
        if faults := [fault for fault in self.cells.faults if fault.column not in carried]:
            raise InputError(faults)
        self.found.plan = Plan(placements, self.problem)
        self._tell()
        self._tell_of_outsourced_sheet()
        return self.found

    def _is_left_out(self, row: int) -> bool:
        """Whether the row only accounts for a block that has no part in the plan."""
        unplanned = all(self.cells.blank(row, name) for name in ("status", "position", "start"))
        return unplanned and self._state(row) in ("cancelled", "erected")

    def _state(self, row: int) -> State | None:
        column = self.table.fields.get("state")
        own = column is not None and not is_borrowed(column)
        return read_field(self._lenient, row, BLOCK_FIELDS["state"]) if own else None

    def _listed(self, fields: dict[int, dict[str, Any]]) -> dict[int, Block]:
        """Each row's block in the list, if it has one."""
        blocks = (*self.problem.blocks, *self.problem.set_aside)
        by_key = {block.key: block for block in blocks}
        if "ship" not in self.table.fields and len({b.name for b in blocks}) == len(blocks):
            by_key = {("", block.name): block for block in blocks}  # names will do
        keys = {row: (own["ship"], own["name"] or "") for row, own in fields.items()}
        times = Counter(keys.values())
        listed = {
            row: by_key[key] for row, key in keys.items() if key in by_key and times[key] == 1
        }
        spare = {key: block for key, block in by_key.items() if times[key] != 1}
        renamed = []
        for row, key in keys.items():
            if row in listed:
                continue
            alike = [k for k in spare if all(map(could_become, k, key))]
            own = fields[row]
            same = [
                k
                for k in alike
                if (spare[k].length, spare[k].finish) == (own["length"], own["finish"])
            ]
            if len(alike := same or alike) == 1:
                listed[row] = spare[alike[0]]
                renamed += [f"{label(*key)} → {listed[row].label}"] * (alike[0] != key)
            elif alike:
                text = _(
                    "A spreadsheet has retyped this name, which could be {blocks}. Type it "
                    "in again as text."
                )
                self.cells.complain(
                    row, "block", text.format(blocks=" / ".join(spare[k].label for k in alike))
                )
        if renamed:
            text = _("Names that a spreadsheet had retyped were matched to the list: {names}.")
            self.found.notices.append(text.format(names=", ".join(renamed)))
        return listed

    def _placement(self, row: int, fields: dict[str, Any], listed: Block | None) -> Placement:
        cells, problem = self.cells, self.problem
        position = cells.amount(row, "position", places=LENGTH_DECIMALS + 1)
        start = cells.day(row, "start")
        # A block that is not listed can be told of with whatever the row gives.
        day = next(
            (d for d in (start, fields["finish"]) if d is not None), problem.blocks[0].finish
        )
        known = (
            vars(listed) if listed else dict.fromkeys(_NEEDED, day) | {"length": 0, "priority": 0}
        )
        stated = {name: value for name, value in fields.items() if value not in (None, "")}
        stated["extra"] = {name.rstrip("*"): text for name, text in fields["extra"].items()}
        stated = {name: value for name, value in stated.items() if name not in self._unsaid}
        stated["listed_finish"] = cells.day(row, "listed_finish")
        stated |= {"ship": listed.ship, "name": listed.name} if listed else {}
        block = Block(**{"name": "", **known, **stated, **self._facts(row, listed)})
        if self._is_sent_out(row):
            self._rows_where.setdefault("sent out", []).append(row)
            self.found.sent_out.add(block.key)
            position = start = None
        bay = cells.text(row, "bay") if position is not None and problem.yard.has_named_bays else ""
        across, rotated = None, False
        if position is not None and (ground := problem.yard.bay(bay or "")) and ground.wide:
            across = cells.amount(row, "position_across", places=LENGTH_DECIMALS + 1)
            rotated = bool(read_field(cells, row, _TURNED))
        placement = problem.place(block, position, start, bay or "", across, rotated)
        if listed is not None:
            self._compare(row, placement, listed)
        return placement

    def _is_sent_out(self, row: int) -> bool:
        """Whether an edit says so: by its status, or by emptying its position and its start."""
        cells = self.cells
        status = read_field(cells, row, PLAN_FIELDS["status"])
        blank = [cells.blank(row, name) for name in ("position", "start")]
        # An export gives a compression to just the blocks that were built.
        was_out = "compression" in self.table.fields and cells.blank(row, "compression")
        if status == "outsourced" and was_out and not all(blank):
            self._rows_where.setdefault("brought in", []).append(row)
            status = "in-house"
        if status == "outsourced":
            return not all(blank)
        was_in = status == "in-house" and not cells.blank(row, "compression")
        if all(blank) and (status is None or was_in):
            return was_in
        if status == "in-house" and any(blank):
            text = _("An in-house block needs a position and a start.")
            cells.complain(row, "position" if blank[0] else "start", text)
        return False

    def _facts(self, row: int, listed: Block | None) -> dict[str, Any]:
        """What the plan itself knew. The list's facts may be newer, and must not show through."""
        state = self._state(row)
        if listed is not None and listed.progress == state:
            return {}
        return {"state": state, "started_on": None, "erected_on": None}

    def _compare(self, row: int, placement: Placement, listed: Block) -> None:
        text = _("The plan says {stated}, but by the block list it is {true}.")
        for name in (*_NEEDED, *("width", "leaves_by") * self.problem.yard.has_wide_bays):
            if (stated := getattr(placement.block, name)) == (true := getattr(listed, name)):
                continue
            if name in ("length", "width", "finish"):
                self.found.misstatements.append(
                    self.table.fault(text.format(stated=stated, true=true), row, name)
                )
            else:
                self._rows_where.setdefault(name, []).append(row)
        for name in self._not_taken(row, placement.block, listed):
            self._untaken.setdefault(name, []).append(row)
        if (yard := self.problem.yard).spots and "spot" in self.table.fields:
            said, true_spot = self._lenient.text(row, "spot") or "", spot_words(yard, placement)
            named = spots_named(yard, said)  # earlier releases wrote 1/2 for what is now 1+2
            is_stale = said not in ("", true_spot) and not (
                named and named == spots_named(yard, true_spot)
            )
            if is_stale and placement.in_house:
                self._rows_where.setdefault("spot", []).append(row)
        written = read_field(self._lenient, row, PLAN_FIELDS["compression"])
        if placement.in_house and written not in (None, placement.compression):
            self._rows_where.setdefault("compression", []).append(row)

    def _not_taken(self, row: int, block: Block, listed: Block) -> Iterator[str]:
        """What someone has added to the plan, but only the list can say."""
        if block.state == "cancelled" != listed.progress:
            yield "state"
        for column, name in self._meanings:
            if name == "rule" or (name in ("started_on", "erected_on") and not block.state):
                is_given = not is_blank(cell_at(self.table.rows[row], column.index))
                yield from [name] * (is_given and getattr(listed, name) is None)

    def _tell_of_outsourced_sheet(self) -> None:
        """That sheet is worked out from the schedule, so an edit there would be lost."""
        built = {each.block.key for each in self.found.plan.in_house}
        for sheet in self._sheets:
            if sheet is self.table.sheet or not is_in_any_language(
                sheet.name, lambda: _("Outsourced")
            ):
                continue
            cells = Cells(find_table(sheet, PLAN))
            keys = (
                (cells.text(r, "ship") or "", cells.text(r, "block") or "")
                for r in cells.table.rows
            )
            if both := [label(*key) for key in keys if key in built]:
                text = _(
                    "The sheet '{name}' also lists {blocks}, but only the schedule counts. "
                    "Change the status there."
                )
                self.found.notices.append(text.format(name=sheet.name, blocks=", ".join(both)))

    def _tell(self) -> None:
        for name, rows in self._untaken.items():
            text = _("{title} in rows {rows} is not taken from a plan. Give it in the block list.")
            self.found.notices.append(text.format(title=title(name), rows=name_rows(rows)))
        edits = {
            "sent out": _("Taken as outsourced, as the file was edited: rows {rows}."),
            "brought in": _("Taken as in-house, as the file was edited: rows {rows}."),
            "spot": _("The position counts, and not the spot beside it, in rows {rows}."),
            "compression": _("Compression was worked out again from the start, in rows {rows}."),
        }
        for what, rows in self._rows_where.items():
            if what in edits:
                self.found.notices.append(edits[what].format(rows=name_rows(rows)))
            else:
                text = _("{title} differs from the block list in rows {rows}. The list counts.")
                self.found.overruled.append(text.format(title=title(what), rows=name_rows(rows)))
