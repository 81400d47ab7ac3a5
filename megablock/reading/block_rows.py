"""Turns the rows of a block table into the fields of blocks."""

import math
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from megablock.model import Calendar, Day, Fault, InputError, _, ordinal, shifted
from megablock.model.fields import BLOCK_FIELDS, STAGES, WIDE_FIELDS, Field, names_of
from megablock.model.validation import DAY_FIELDS, MAX_SPAN_DAYS
from megablock.reading.durations import Durations
from megablock.reading.field_cells import FieldReader, read_field
from megablock.reading.progress import (
    choose_status_column,
    fact_columns,
    is_borrowed,
    is_lenient,
    read_blanks,
)
from megablock.reading.ranks import read_ranks
from megablock.reading.tables.cells import Cells, name_rows
from megablock.reading.tables.days import is_marked_actual
from megablock.reading.tables.numbers import COUNT
from megablock.reading.tables.sheet import BadCell, as_text, cell_at
from megablock.reading.tables.table import Column, Table
from megablock.reading.understanding import Understanding

EQUAL_PRIORITY = 100  # high enough that compression is cheaper than outsourcing
STAGE_FIELDS = {n: (f"stage{n}_length", f"stage{n}_until") for n in STAGES}
OTHER_DAYS = [name for name in names_of(BLOCK_FIELDS, "day") if name not in DAY_FIELDS]
AMOUNTS = names_of(BLOCK_FIELDS, "metres", "tonnes", "points", "money", "hours")
COSTS = names_of(BLOCK_FIELDS, "money")
SIZES = ("width", "weight")

Fields = dict[str, Any]


@dataclass(frozen=True)
class Allowance:
    """How much compression is allowed where the list does not say: days, or a percentage."""

    amount: Decimal = Decimal(0)
    percent: bool = False

    @classmethod
    def parse(cls, setting: int | str | None) -> "Allowance":
        match = re.fullmatch(r"(\d{1,5})|(\d{1,3}(?:\.\d+)?)\s*%", str(setting or 0).strip())
        if match is None or Decimal(match[2] or 0) > 100:
            raise InputError(_("The allowed compression must be days, as 3, or a share, as 10%."))
        return cls(Decimal(match[1] or match[2]), percent=match[2] is not None)

    def latest_start(self, earliest: Day, finish: Day) -> Day:
        stay = ordinal(finish) - ordinal(earliest)
        days = int(self.amount * stay / 100 if self.percent else self.amount)
        return shifted(earliest, max(0, min(days, stay - 1)))

    def __str__(self) -> str:
        return f"{self.amount}%" if self.percent else _("{count} days", count=self.amount)


class BlockRows:
    """`fields` holds what could be read of each row; `cells.faults` tells of the rest."""

    def __init__(
        self,
        table: Table,
        choices: Understanding,
        calendar: Calendar,
        needed: Collection[str] = (),
    ) -> None:
        allowance, dates, decimal = (
            Allowance.parse(choices.max_compression),
            choices.dates,
            choices.decimal,
        )
        choose_status_column(table)
        self.cells = Cells(
            table,
            days=DAY_FIELDS,
            other_days=OTHER_DAYS,
            numbers=AMOUNTS,
            money=COSTS,
            dates=dates,
            decimal=decimal,
        )
        self._table, self._allowance = table, allowance
        self._places = ["position", *["spot"] * ("spot" in needed)]
        # A yard of rows, or with no spots, does not use them, so they are carried along too.
        idle = {*WIDE_FIELDS, "spot"} - {*needed}
        self._carried = [
            c
            for c in table.columns
            if c.field in idle and c.meaning.rank and (c.header != c.field or c.field == "spot")
        ]
        self._defaulted: dict[str, list[int]] = {
            "latest": [],
            "priority": [],
            "begun": [],
            "one day": [],
            "placed twice": [],
        }
        self.unread_sizes = Cells(table, numbers=AMOUNTS, decimal=decimal)
        self._prioritised = not all(self.cells.blank(row, "priority") for row in table.rows)
        self._reader = RowReader(self.cells, SIZES, self._carried)
        self._sizes = FieldReader(self.unread_sizes, map(BLOCK_FIELDS.__getitem__, SIZES))
        self.fields = {row: self._reader.read(row) for row in table.rows}
        self._durations = Durations(self.cells, choices, calendar, self.fields)
        for row, fields in self.fields.items():
            self._complete(row, fields)
        self._date_blocks_already_begun()
        ranked = [row for row in table.rows if not self.cells.blank(row, "priority")]
        self._inferred = [*fact_columns(table), *read_blanks(self.fields, self.cells)]
        self._inferred += read_ranks(self.fields, ranked, choices.priorities)
        self._lenient = {
            c.field: c.title
            for c in table.columns
            if c.field and c.field not in needed and is_lenient(c)
        }
        self._not_used: list[Fault] = []
        names = {title: name for name, title in self._lenient.items()}
        for fault in (fault for fault in self.cells.faults if fault.column in names):
            self._leave_out(fault, names[fault.column or ""])
        self.cells.faults = [fault for fault in self.cells.faults if fault.column not in names]

    def pass_over(self, faults: list[Fault]) -> bool:
        """Empties the cells at fault that a plan can do without. Tells whether there were any."""
        passed = [(f.message, f.row, f.column) for f in faults if f.column in self._lenient]
        for message, row, name in passed:
            self.fields[row or 0][name or ""] = None
            self._leave_out(self._table.fault(message, row, name), name or "")
        return bool(passed)

    def _leave_out(self, fault: Fault, name: str) -> None:
        self._not_used.append(fault)
        if name in COSTS and fault.row:  # its text is not lost
            text = as_text(self.cells.raw(fault.row, name))
            self.fields[fault.row]["extra"][f"not read as {name}"] = text

    def notices(self) -> Iterator[str]:
        cells, rows = self.cells, self._defaulted
        yield from cells.days.notices
        yield from self._inferred
        if self._not_used:
            text = _("Not understood, and so not used, in rows {rows}. {fault}")
            unread = name_rows(fault.row or 0 for fault in self._not_used)
            yield text.format(rows=unread, fault=self._not_used[0])
        if hidden := [row for row in self.fields if row - 1 in self._table.sheet.hidden_rows]:
            yield _("Hidden rows were read like the others: {rows}.", rows=name_rows(hidden))
        name = self._table.fields["block"].index
        if struck := [row for row in self.fields if (row - 1, name) in self._table.sheet.struck]:
            text = _("Struck-out rows were read like the others: {rows}. Delete any that are void.")
            yield text.format(rows=name_rows(struck))
        yield from self._durations.notices()
        if rows["placed twice"]:
            text = _("The position counts, and not the spot beside it, in rows {rows}.")
            yield text.format(rows=name_rows(rows["placed twice"]))
        if rows["one day"]:
            text = _(
                "Blocks that start and finish on one day hold their ground for that day: rows "
                "{rows}."
            )
            yield text.format(rows=name_rows(rows["one day"]))
        for cost in (
            n for n in COSTS if any(f[n] for f in self.fields.values()) and self._is_a_rate(n)
        ):
            text = _(
                "Column '{column}' is a rate for each tonne, and was multiplied by the weight."
            )
            yield text.format(column=cells.columns[cost].title)
        if cells.rounded:
            text = _("Rounded to the millimetre, or priorities to six places, in rows {rows}.")
            yield text.format(rows=name_rows(cells.rounded))
        if rows["latest"] and self._allowance.amount:
            text = _("No latest start in rows {rows}: compression of up to {most} is allowed.")
            yield text.format(rows=name_rows(rows["latest"]), most=self._allowance)
        elif rows["latest"]:
            text = _(
                "No latest start in rows {rows}: no compression is allowed (--max-compression)."
            )
            yield text.format(rows=name_rows(rows["latest"]))
        if not self._prioritised and "outsourcing_cost" not in self._table.fields:
            yield _("The list has no priorities, so all are equal: {value}.", value=EQUAL_PRIORITY)
        elif rows["priority"]:
            text = _("Standing blocks with no priority count 0: rows {rows}.")
            yield text.format(rows=name_rows(rows["priority"]))
        if rows["begun"]:
            text = _("Standing blocks with no start are there from the first day: rows {rows}.")
            yield text.format(rows=name_rows(rows["begun"]))
        for column in (each for each in self._table.columns if each.field is None):
            cells_by_row = (
                (row, cell_at(cs, column.index)) for row, cs in self._table.rows.items()
            )
            bad = [row for row, cell in cells_by_row if isinstance(cell, BadCell) and cell.code]
            if bad:
                text = _("Column {column} is not needed, but has errors in rows {rows}.")
                yield text.format(column=column.title, rows=name_rows(bad))

    def _complete(self, row: int, fields: Fields) -> None:
        cells = self.cells
        standing = self._is_standing(row)
        if "spot" in self._places and not any(cells.blank(row, name) for name in self._places):
            self._defaulted["placed twice"].append(row)
        if cells.blank(row, "spot") or not cells.blank(row, "position"):
            fields["spot"] = ""
        if "may_turn" in cells.columns and not standing:
            fields["rotated"] = fields["rotated"] or read_field(
                cells, row, BLOCK_FIELDS["may_turn"]
            )
        needed = {"length", "finish"} | (set() if standing else {"earliest_start"})
        if "duration" in self._table.fields and (open_day := self._open_day(row)):
            needed = needed - {open_day} | {"duration"}
            fields[open_day] = self._by_duration(row, fields, open_day)
        cells.require(row, sorted(needed))
        for planned, actual in (("earliest_start", "started_on"), ("finish", "erected_on")):
            if is_marked_actual(cells.raw(row, planned)):
                fields[actual] = fields[planned]
        # Many lists carry sizes that only matter once a bay sets a limit.
        sizes = self._sizes.read(row)
        fields |= {name: size or None for name, size in sizes.items()}
        for name in (n for n in COSTS if fields[n] is not None and self._is_a_rate(n)):
            if fields["weight"] is None:
                cells.complain(
                    row, name, _("It is a rate for each tonne, but the block has no weight.")
                )
            fields[name] = fields["weight"] and round(fields[name] * fields["weight"], 2)
        if (
            fields["finish"] == fields["earliest_start"] is not None
            and self._durations.counts_both_ends
        ):
            fields["finish"] = shifted(fields["finish"], 1)
            self._defaulted["one day"].append(row)
        if not self._prioritised:
            fields["priority"] = Decimal(EQUAL_PRIORITY)
        elif standing and cells.blank(row, "priority"):
            fields["priority"] = Decimal(0)
            self._defaulted["priority"].append(row)
        else:
            cells.require(row, ["priority"])
        earliest, finish = fields["earliest_start"], fields["finish"]
        if (
            cells.blank(row, "latest_start")
            and type(earliest) is type(finish)
            and finish is not None
        ):
            fields["latest_start"] = earliest if standing else self._latest(row, earliest, finish)

    def _is_a_rate(self, name: str) -> bool:
        return (self.cells.unit(name) or "").endswith("/t")

    def _is_standing(self, row: int) -> bool:
        return not all(self.cells.blank(row, name) for name in self._places)

    def _open_day(self, row: int) -> str | None:
        return next((n for n in ("finish", "earliest_start") if self.cells.blank(row, n)), None)

    def _by_duration(self, row: int, fields: Fields, open_day: str) -> Day | None:
        days, counting = self._durations.read(row, "duration")
        known, way = (
            (fields["earliest_start"], 1) if open_day == "finish" else (fields["finish"], -1)
        )
        if days is not None and not 0 < days <= MAX_SPAN_DAYS:
            self.cells.complain(row, "duration", _("The duration must be more than 0 days."))
        elif days is not None and known is not None:
            with suppress(
                ValueError, OverflowError
            ):  # the day that is given is refused as too far off
                return counting.away(known, math.ceil(days), way)
        return None

    def _latest(self, row: int, earliest: Day, finish: Day) -> Day:
        cells, stay = self.cells, ordinal(finish) - ordinal(earliest)
        if not cells.blank(row, "shortest_duration"):
            days, counting = self._durations.read(row, "shortest_duration")
            stay = counting.between(earliest, finish) if 0 < stay < MAX_SPAN_DAYS else stay
            if days is not None and days == int(days) and 1 <= days <= stay:
                latest = counting.away(finish, int(days), -1)
                return earliest if days == stay else max(earliest, latest, key=ordinal)
            if days is not None and stay > 0:
                text = _("The shortest duration must be a whole number from 1 to {most} days.")
                cells.complain(row, "shortest_duration", text.format(most=stay))
            return earliest
        if not cells.blank(row, "allowed_compression"):
            percent = "%" in (
                cells.unit("allowed_compression"),
                as_text(cells.raw(row, "allowed_compression"))[-1],
            )
            amount = cells.amount(row, "allowed_compression", {**COUNT, "%": Decimal(1)})
            most = 100 if percent else min(stay, MAX_SPAN_DAYS)
            if amount is not None and 0 <= amount < most and (percent or amount == int(amount)):
                return Allowance(amount, percent).latest_start(earliest, finish)
            if amount is not None and stay > 0:
                text = _(
                    "The allowed compression must be whole days, fewer than the {stay} in all."
                )
                cells.complain(row, "allowed_compression", text.format(stay=stay))
            return earliest
        self._defaulted["latest"].append(row)
        return self._allowance.latest_start(earliest, finish)

    def _date_blocks_already_begun(self) -> None:
        starts = [
            f["earliest_start"] for f in self.fields.values() if f["earliest_start"] is not None
        ]
        first = min(starts, key=ordinal, default=None)
        for row, fields in self.fields.items():
            finish, latest = fields["finish"], fields["latest_start"]
            begun = self._is_standing(row) and self.cells.blank(row, "earliest_start")
            if begun and finish is not None and finish != date.min:
                days: list[Any] = [day for day in (first, latest) if type(day) is type(finish)]
                fields["earliest_start"] = min([*days, shifted(finish, -1)], key=ordinal)
                fields["latest_start"] = fields["earliest_start"] if latest is None else latest
                self._defaulted["begun"].append(row)


class RowReader:
    """Reads what a block list and an exported plan both say of a block."""

    def __init__(
        self, cells: Cells, but: Collection[str] = (), carried: Collection[Column] = ()
    ) -> None:
        self.cells = cells
        wanted: Iterator[Field] = (f for f in BLOCK_FIELDS.values() if f.kept and f.name not in but)
        self._fields = FieldReader(cells, wanted)
        self._stages = {n: own for n, own in STAGE_FIELDS.items() if cells.columns.keys() & own}
        self._others: dict[str, int] = {}
        for c in cells.table.columns:
            if (c.field in (None, "duration") and not c.formula) or is_borrowed(c) or c in carried:
                self._others[f"{c.title} ({c.letter})" if c.title in self._others else c.title] = (
                    c.index
                )

    def read(self, row: int) -> Fields:
        cells = self.cells
        stages: list[tuple[Decimal | None, Day | None]] = []
        for number, names in self._stages.items():
            if not (cells.blank(row, names[0]) and cells.blank(row, names[1])):
                cells.require(row, names)
                if len(stages) < number - 1 and cells.blank(row, f"stage{number - 1}_length"):
                    cells.complain(row, names[0], _("The stage before this one is missing."))
                stages.append((cells.amount(row, names[0]), cells.day(row, names[1])))
        fields, own = self._fields.read(row), cells.table.rows[row]
        return fields | {
            "ship": fields["ship"] or "",
            "was_called": "" if cells.blank(row, "was_called") else fields["was_called"] or "",
            "stages": () if any(None in stage for stage in stages) else tuple(stages),
            "grows_toward": fields["grows_toward"] or "right",
            "extra": {title: as_text(cell_at(own, index)) for title, index in self._others.items()},
        }
