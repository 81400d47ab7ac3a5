"""Units wherever they stand: in a title, a footnote, brackets, a number format or a column."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from megablock.model import InputError, _
from megablock.model.fields import BLOCK_FIELDS
from megablock.model.money_words import money_unit
from megablock.model.vocabulary import words
from megablock.reading.statements import speaks_of_units, statements
from megablock.reading.tables.headers import UNITS, normal
from megablock.reading.tables.numbers import COUNT, HOURS, METRES, TONNES, currencies_of
from megablock.reading.tables.sheet import as_text, cell_at, is_blank
from megablock.reading.tables.table import Column, Table
from megablock.reading.understanding import Query

_SIZES = {"metres": METRES, "tonnes": TONNES, "count": COUNT | HOURS}
_USUAL = {"metres": "m", "tonnes": "t", "count": "days", "money": ""}
_IN_BRACKETS = re.compile(r"[(\[（]([^()（）\[\]]+)[)\]）]")
_IN_A_FORMAT = re.compile(r'"([^"]*)"|\[\$([^\]-]*)|_.|\*.|\\(.)|([$€£¥₩])')


def apply_units(table: Table, given: Mapping[str, str]) -> Iterator[str]:
    """Gives each column of amounts its unit. The nearer to the cells, the more it counts.

    Yields a notice of each that was not plain to see, or not understood. Notes that it has used
    are taken off the table.
    """
    used: set[int] = set()
    for column in list(table.columns):
        kind = BLOCK_FIELDS[column.field].kind if column.field else ""
        if kind not in _USUAL:
            continue
        unit, told = column.meaning.unit, False
        if asked := given.get(column.field or ""):
            if (unit := _unit_of(kind, asked)) is None:
                text = _("'{text}' is no unit for {title}.")
                raise InputError(
                    text.format(text=asked, title=BLOCK_FIELDS[column.field or ""].title)
                )
        else:
            bracket = _bracketed(kind, column)
            noted, rows = _noted(table, kind)
            if noted and _contradicts(kind, bracket or unit, noted):
                text = _(
                    "Column '{column}' was read by its header, but the text beside the table says "
                    "{unit} (--unit)."
                )
                answers = {noted: {"units": {column.field: noted}}}
                yield Query(text.format(column=column.title, unit=noted), f"unit {noted}", answers)
                used, noted = used | rows, None
            unit = _together(kind, _shown(table, kind, column), bracket or unit, noted)
            used |= rows if noted else set()
            told = unit != column.meaning.unit
        aside = "" if asked or _bracketed(kind, column) else column.meaning.aside
        column.meaning = column.meaning._replace(unit=unit, aside=aside)
        named = {unit} if told else set()
        named |= set() if asked else _by_row(table, kind, column)
        if others := sorted(filter(None, named - {_USUAL[kind]})):
            if kind == "metres":
                text = _(
                    "Column '{column}' was converted to metres from {units}, as the file says."
                )
            else:
                text = _("Column '{column}' was read in {units}, as the file says (--unit).")
            yield text.format(column=column.title, units=", ".join(others))
        if kind == "money":
            yield from _doubts_of_money(table, column)
    for row, line in table.notes.items():
        if row not in used and speaks_of_units(line) and not _is_understood(line):
            text = _("A unit in row {row} was not understood, and so not used: '{text}' (--unit).")
            yield Query(text.format(row=row, text=line), f"unit {line}")
    table.notes = {row: line for row, line in table.notes.items() if row not in used}


def _unit_of(kind: str, text: str) -> str | None:
    if kind != "money":
        return unit if (unit := UNITS.get(normal(text), "")) in _SIZES[kind] else None
    amount, _slash, per = (part.strip() for part in text.partition("/"))
    if money_unit(amount) is None or amount in ("m", "mm"):
        return None
    return (
        f"{amount}/t"
        if UNITS.get(normal(per)) == "t"
        else None
        if per and UNITS.get(normal(per)) != "days"
        else amount
    )


def _together(kind: str, *units: str | None) -> str | None:
    """The first, though a size may come from one and its currency from another."""
    first, *others = [*filter(None, units), None]
    if kind != "money" or first is None or "/" in first or not (own := money_unit(first)):
        return first
    for other in filter(None, map(money_unit, filter(None, others))):
        if other.currencies and len(own.currencies) != 1 and own.fits(other.currencies[0]):
            return (
                f"{max(own.size, other.size) if own.currencies else own.size} {other.currencies[0]}"
            )
        if own.currencies and own.size == 1 < other.size and other.fits(own.currencies[0]):
            return f"{other.size} {own.currencies[0]}"
    return first


def _bracketed(kind: str, column: Column) -> str | None:
    inside = (each.strip() for each in _IN_BRACKETS.findall(column.header))
    return (
        next(filter(None, (_unit_of(kind, text) for text in inside)), None)
        if kind == "money"
        else None
    )


def _contradicts(kind: str, header: str | None, noted: str) -> bool:
    """Whether each is a whole unit of money, as 원 and 백만원 are, and they differ."""
    own, other = money_unit(header or ""), money_unit(noted)
    if kind != "money" or not (own and other and len(own.currencies) == 1 and other.currencies):
        return False
    return not other.fits(own.currencies[0]) or 1 < other.size != own.size


def _stated(line: str, kind: str) -> str | None:
    """Several may follow each other with nothing between, as in `Unit: mm kg`."""
    for unit, subject in statements(line):
        parts = unit.split()
        are_all_units = all(any(_unit_of(each, part) for each in _USUAL) for part in parts)
        for text in (unit, *parts * are_all_units) if subject in (None, kind) else ():
            if found := _unit_of(kind, text):
                return found
    return None


def _noted(table: Table, kind: str) -> tuple[str | None, set[int]]:
    found = {row: unit for row, line in table.notes.items() if (unit := _stated(line, kind))}
    first = next(iter(found.values()), None)
    return first, {row for row, unit in found.items() if unit == first}


def _is_understood(line: str) -> bool:
    return any(_stated(line, kind) for kind in _USUAL)


def _shown(table: Table, kind: str, column: Column) -> str | None:
    """By the format of most of its cells. With commas at its end, only the display is scaled."""
    if not table.sheet.formats:
        return None
    formats = Counter(table.sheet.formats.get((row - 1, column.index), "") for row in table.rows)
    code = max(formats, key=lambda each: formats[each] * (1 if each else 0.1)).partition(";")[0]
    unit = _unit_of(kind, "".join(map("".join, _IN_A_FORMAT.findall(code))).strip())
    if unit and re.search(r"[0#],+(?![0#])", code):
        own = money_unit(unit) if kind == "money" else None
        return next(iter(own.currencies), None) if own else None
    return unit


def _by_row(table: Table, kind: str, column: Column) -> set[str | None]:
    """From a column of units beside it, or of currencies anywhere. Gives those that it has."""
    beside = (
        c
        for c in table.columns
        if c.index == column.index + 1 and normal(c.header) in words("unit")
    )
    anywhere = (
        c for c in table.columns if kind == "money" and normal(c.header) in words("currency")
    )
    if (units := next(beside, None) or next(anywhere, None)) is None:
        return set()
    found: dict[int, str] = {}
    for row, cells in table.rows.items():
        cell, text = cell_at(cells, column.index), as_text(cell_at(cells, units.index))
        unit = _unit_of(kind, text) or _unit_of(kind, text.upper())
        if unit and not is_blank(cell) and as_text(cell)[-1:].isdigit():
            found[row] = _together(kind, unit, column.meaning.unit) or unit
    units.is_spent = bool(found)
    if kind == "money":
        currencies = {row: currencies_of(unit, ())[:1] for row, unit in found.items()}
        first = next(iter(currencies.values()), ())
        text = _("The costs are in several currencies: {currencies}. Nothing is converted.")
        if row := next((row for row, own in currencies.items() if own and own != first), 0):
            named = ", ".join(sorted({code for own in currencies.values() for code in own}))
            raise InputError([table.fault(text.format(currencies=named), row, units.title)])
    if len({*found.values()}) == 1 and kind == "money":
        column.meaning = column.meaning._replace(unit=next(iter(found.values())))
    else:
        for row, unit in found.items():
            table.put(
                row, column.index, f"{as_text(cell_at(table.rows[row], column.index))} {unit}"
            )
    return {*found.values()}


def _doubts_of_money(table: Table, column: Column) -> Iterator[str]:
    currencies = currencies_of(column.meaning.unit, table.sample(column))
    if "CNY" in currencies[1:] and table.currency not in currencies:
        text = _("The sign ¥ in '{column}' was read as JPY. It could be CNY (--currency).")
        yield Query(
            text.format(column=column.title), "yen", {"CNY": {"units": {column.field: "CNY"}}}
        )
