"""Reads the sheets of a workbook that describe the yard: Yard, Bays, Closed, Spots and Days off."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any

from megablock.model import (
    Bay,
    Block,
    Calendar,
    Closure,
    Fault,
    InputError,
    Yard,
    _,
)
from megablock.model.areas import Area, Spot
from megablock.model.costs import Costs, Rate
from megablock.model.fields import (
    BAY_FIELDS,
    CLOSURE_FIELDS,
    SPOT_FIELDS,
    WIDE_YARD_FIELDS,
    YES_OR_NO,
    Field,
    names_of,
)
from megablock.model.inputs import Inputs, yard_settings
from megablock.model.money_words import money_in, sum_in
from megablock.model.spread import as_spread
from megablock.model.units import SCORE_DECIMALS
from megablock.model.vocabulary import words
from megablock.model.yard import several
from megablock.reading.days_off import read_days_off
from megablock.reading.field_cells import FieldReader, read_field
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.days import DateStyle
from megablock.reading.tables.finding import find_table
from megablock.reading.tables.headers import Meaning, Vocabulary, normal
from megablock.reading.tables.numbers import COUNT, DecimalMark
from megablock.reading.tables.opening import Source, open_sheets
from megablock.reading.tables.sheet import Cell, Sheet, as_text, cell_at
from megablock.reading.tables.table import Column, Table
from megablock.reading.vocabulary import BAYS, CLOSED, SETTINGS, SHEET_NAMES, SPOTS

_WEEKDAYS = [" ".join(words("weekdays")[n::7]) for n in range(7)]
_SWITCH = Field("value", "flag", "", words=YES_OR_NO)


# Each part of `Costs` is a setting of its own, so that it can be given apart.
_COSTS = {
    "currency": "currency",
    "outsourcing_cost": "outsourcing",
    "day_cost": "day",
    "use_costs": "used",
}


def cost_settings(costs: Costs) -> dict[str, Any]:
    return {key: getattr(costs, name) for key, name in _COSTS.items()}


_TABLES = {"Bays": "bays", "Closed": "closures", "Spots": "spots"}
_Read = tuple[Cells, dict[str, Any]]


class _OtherSheetError(Exception):
    """The sheet has the name of one of ours, but is about something else."""


def weekdays_named(text: str) -> list[int]:
    numbers = []
    for word in re.findall(r"\w+", text.casefold()):
        found = [n for n, names in enumerate(_WEEKDAYS) if re.search(rf"\b{word}", names)]
        if len(found) != 1:
            raise InputError(_("'{text}' is not a weekday. Write them as Sat, Sun.", text=word))
        numbers += found
    return numbers


def sheet_role(sheet: Sheet) -> str | None:
    for role, names in SHEET_NAMES.items():
        if normal(sheet.name) in map(normal, (role, *names.split())):
            return role
    return None


@dataclass
class Settings:
    """The yard's and the problem's settings by name, and the tables that they came from."""

    values: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, inputs: Inputs) -> "Settings":
        inputs = replace(inputs, blocks=())  # so that nothing rests on its list any more
        values = {k: v for k, v in vars(inputs).items() if k not in ("blocks", "costs")}
        return cls(values | cost_settings(inputs.costs))

    def overruled(self, **given: object) -> "Settings":
        """With the given settings in place of the workbook's. None leaves one as it is."""
        values = {name: value for name, value in given.items() if value is not None}
        if values.get("country", kept := self.values.get("country")) != kept:
            values["holidays"] = ()
        if "bays" in values and "spots" not in values and self.values.get("spots"):
            given_bays: Any = values["bays"]
            values["bays"] = bays = tuple(given_bays) if several(given_bays) else given_bays
            names = {"", *(bay.name for bay in bays)} if isinstance(bays, tuple) else {""}
            values["spots"] = [spot for spot in self.values["spots"] if spot.bay in names]
        replaced = {role for role, name in _TABLES.items() if name in values}
        tables = {role: table for role, table in self.tables.items() if role not in replaced}
        return Settings(self.values | values, tables, self.notices)

    def in_yard(self, yard: "Settings") -> "Settings":
        """With all of that yard in place of its own. The aim and the costs stay."""
        whole = {name: yard.values.get(name, usual) for name, usual in Inputs().of_the_yard.items()}
        return Settings(self.values | whole | {"holidays": ()}, yard.tables, yard.notices)

    def inputs(self, blocks: Iterable[Block] = ()) -> Inputs:
        values = dict(self.values)
        costs = {name: values.pop(key) for key, name in _COSTS.items() if key in values}
        sums = {k: v for k, v in self.values.items() if k.endswith("_cost") and isinstance(v, str)}
        stated = (code for text in sums.values() for code in money_in(text.partition("/")[0])[1])
        own = Costs(**{"currency": next(filter(None, stated), Costs().currency)} | costs)
        values |= {k: sum_in(text, own.currency) for k, text in sums.items() if k in values}
        return Inputs(tuple(blocks), costs=own, **values)

    def yard(self) -> Yard:
        try:
            return self.inputs().yard()
        except InputError as error:
            unread = self.notices if self.values.get("bays") is None else []
            raise InputError([*self.located(error.faults), *map(Fault, unread)]) from None

    def located(self, faults: Iterable[Fault]) -> list[Fault]:
        """The model counts bays and closures from 1; a sheet has its own row numbers."""
        return [
            table.fault(fault.message, list(table.rows)[fault.row - 1], fault.column)
            if (table := self.tables.get(fault.sheet or "")) and fault.row
            else fault
            for fault in faults
        ]


def settings_of_yard(yard: "Yard | Source") -> Settings:
    if isinstance(yard, Yard):
        return Settings(yard_settings(yard))
    settings = read_settings(open_sheets(yard), None, None)
    if "bays" not in settings.values:
        text = _("The file describes no yard: it has no sheet Bays, and no yard_length under Yard.")
        raise InputError(map(Fault, [text, *settings.notices]))
    return settings


def read_settings(
    sheets: Iterable[Sheet], dates: DateStyle | None, decimal: DecimalMark | None
) -> Settings:
    settings, faults = Settings(), []
    by_role = {sheet_role(sheet): sheet for sheet in sheets if any(map(any, sheet.rows))}
    readers = {"Yard": _yard, "Bays": _bays, "Closed": _closures, "Days off": _days_off}
    for role, reader in readers.items():
        if role in by_role:
            faults += by_role[role].faults
            try:
                style = {"dates": dates, "decimal": decimal}
                cells, values = _read_sheet(by_role[role], reader, style, settings)
            except _OtherSheetError as error:
                settings.notices.append(_other_sheet(by_role[role], error))
                continue
            except InputError as error:
                faults += [replace(fault, sheet=by_role[role].name) for fault in error.faults]
                continue
            settings.tables[role] = cells.table
            settings.values |= {
                name: value for name, value in values.items() if value not in (None, [])
            }
            faults += cells.faults
    if faults:
        raise InputError(faults)
    if "Spots" in by_role:
        _take_spots(by_role["Spots"], {"dates": dates, "decimal": decimal}, settings)
    return settings


def _take_spots(sheet: Sheet, style: dict[str, Any], settings: Settings) -> None:
    """A plan can do without them, so a sheet that is amiss is only named."""
    try:
        cells, spots = _areas(_table(sheet, SPOTS), SPOT_FIELDS, Spot, style)
        if cells.faults:
            raise InputError(cells.faults)
        tried = Settings(
            settings.values | {"spots": spots}, settings.tables | {"Spots": cells.table}
        )
        if "bays" in tried.values:
            tried.yard()
    except _OtherSheetError as error:
        settings.notices.append(_other_sheet(sheet, error))
    except InputError as error:
        text = _("The sheet '{name}' was not used. {fault}")
        settings.notices.append(text.format(name=sheet.name, fault=error.faults[0]))
    else:
        settings.values, settings.tables = tried.values, tried.tables


def _other_sheet(sheet: Sheet, error: _OtherSheetError) -> str:
    text = _("The sheet '{name}' was not used: it does not give the yard's {fields}.")
    return text.format(name=sheet.name, fields=error)


def _read_sheet(
    sheet: Sheet,
    reader: Callable[[Sheet, dict[str, Any]], _Read],
    style: dict[str, Any],
    so_far: Settings,
) -> _Read:
    """Unless a bay is wide, a heading that is now known for wide bays may be the planner's own."""
    try:
        cells, values = reader(sheet, style)
    except InputError as error:
        faults, values = error.faults, {}
    else:
        if not (faults := tuple(cells.faults)):
            return cells, values
    bays = values.get("bays") or so_far.values.get("bays")
    if not (isinstance(bays, list) and any(bay.wide and bay.width for bay in bays)):
        with suppress(InputError, _OtherSheetError):
            if not (found := reader(_without_wide_headings(sheet), style))[0].faults:
                so_far.notices.append(
                    _("Not used: {fault}", fault=replace(faults[0], sheet=sheet.name))
                )
                return found
    return reader(sheet, style)


def _without_wide_headings(sheet: Sheet) -> Sheet:
    def is_wide(cell: Cell) -> bool:
        meanings = (words.understand(as_text(cell)).fields for words in (BAYS, CLOSED))
        return any(name in WIDE_YARD_FIELDS for fields in meanings for name in fields)

    return replace(
        sheet, rows=[["" if is_wide(cell) else cell for cell in row] for row in sheet.rows]
    )


def _table(sheet: Sheet, vocabulary: Vocabulary) -> Table:
    table = find_table(sheet, vocabulary)
    measures = vocabulary.required[1:]  # any table has a column of names
    if not any(name in column.meaning.fields for column in table.columns for name in measures):
        raise _OtherSheetError(", ".join(measures))
    if table.questions:
        text = _("The sheet needs one column for each of: {fields}.")
        raise InputError(text.format(fields=", ".join(vocabulary.required)))
    return table


def _bays(sheet: Sheet, style: dict[str, Any]) -> _Read:
    cells = Cells(_table(sheet, BAYS), numbers=names_of(BAY_FIELDS, "metres", "tonnes"), **style)
    bays = []
    for row in cells.table.rows:
        cells.require(row, ["length"])
        fields = FieldReader(cells, BAY_FIELDS.values()).read(row)
        cells.require(row, ["width"] if fields["wide"] else [])
        bays.append(Bay(**fields | {"name": fields["name"] or "", "length": fields["length"] or 0}))
    return cells, {"bays": bays}


def _closures(sheet: Sheet, style: dict[str, Any]) -> _Read:
    cells, closures = _areas(_table(sheet, CLOSED), CLOSURE_FIELDS, Closure, style)
    return cells, {"closures": closures}


def _areas(
    table: Table, fields: dict[str, Field], kind: type[Area], style: dict[str, Any]
) -> tuple[Cells, list[Area]]:
    cells = Cells(table, days=names_of(fields, "day"), numbers=names_of(fields, "metres"), **style)
    areas = []
    for row in table.rows:
        cells.require(row, ["from", "to"])
        given = FieldReader(cells, fields.values()).read(row)
        known = {name: value for name, value in given.items() if value is not None}
        stand_ins: dict[str, Any] = {"name": "", "left": 0, "right": 0}  # for cells at fault
        areas.append(kind(**stand_ins | known))
    return cells, areas


def _days_off(sheet: Sheet, style: dict[str, Any]) -> _Read:
    cells, days = read_days_off(sheet, style)
    return cells, {"days_off": days}


def _yard(sheet: Sheet, style: dict[str, Any]) -> _Read:
    """A setting's name stands in column A and its value in column B, or in rows 1 and 2."""
    if sum(bool(SETTINGS.field_named(as_text(cell))) for cell in sheet.rows[0]) > 1:
        sheet = replace(sheet, rows=[list(own) for own in zip_longest(*sheet.rows, fillvalue="")])
    rows = {n + 1: cs for n, cs in enumerate(sheet.rows) if cell_at(cs, 1) != ""}
    if not any(SETTINGS.understand(as_text(cs[0])).fields for cs in sheet.rows if cs):
        raise _OtherSheetError(" / ".join(SETTINGS.names))
    column = Column(1, "", Meaning(), "value")
    cells = Cells(Table(sheet, 0, [column], rows), numbers=["value"], **style)
    values: dict[str, Any] = {}
    for row, (name, value, *_notes) in rows.items():
        column.meaning = SETTINGS.understand(as_text(name))
        try:
            match column.meaning.fields:
                case ("yard_length",):
                    values["bays"] = cells.amount(row, "value")
                case ("clearance",):
                    values["clearance"] = cells.amount(row, "value")
                case (("changeover_days" | "notice_days") as setting,):
                    days = cells.amount(row, "value", COUNT) or 0
                    values[setting] = int(days) if days == int(days) else days
                case ("weekdays_off",):
                    values["weekdays_off"] = weekdays_named(as_text(value))
                case ("public_holidays",):
                    values["country"] = Calendar(country=as_text(value)).country
                case (("compression_cost" | "short_notice_cost") as setting,):
                    values[setting] = cells.amount(row, "value", COUNT, SCORE_DECIMALS)
                case (("least_outsourcing_first" | "use_costs" | "allow_rotation") as setting,):
                    values[setting] = read_field(cells, row, _SWITCH)
                case ("lateness",):
                    values["lateness"] = as_spread(as_text(value))
                case ("currency",):
                    values["currency"] = Costs(currency=as_text(value)).currency
                case (("outsourcing_cost" | "day_cost") as setting,):
                    values[setting] = Rate.of(text := as_text(value)) and text  # with its currency
                case _ if row != min(rows):  # the first may be a header
                    text = _("'{text}' is none of: {options}.")
                    raise InputError(text.format(text=name, options=", ".join(SETTINGS.names)))
        except InputError as error:
            cells.complain(row, "value", str(error))
    return cells, values
