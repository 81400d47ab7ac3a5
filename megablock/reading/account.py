"""Accounts for all that a file holds. What is unused, and could change the plan, is asked."""

import re
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from megablock.model import N_, _
from megablock.model.fields import BLOCK_FIELDS, title
from megablock.model.money_words import names_a_currency
from megablock.model.naming import some_of
from megablock.model.vocabulary import mentions
from megablock.reading.marks import as_state, is_outsourced
from megablock.reading.tables.cells import name_rows
from megablock.reading.tables.days import SERIALS, as_ordinal, is_date
from megablock.reading.tables.headers import WORD
from megablock.reading.tables.sheet import Cell, as_text
from megablock.reading.tables.table import Column, Table
from megablock.reading.understanding import Change, Query
from megablock.reading.vocabulary import BLOCK_LIST

MOST_NAMED, NEAR_DAYS, LETTERS_QUOTED = 30, 45, 40
_DAYS = {"earliest_start": "start", "finish": "finish"}


_COULD_BE = {
    "state": N_(
        "Column '{column}' seems to say which blocks are done or void, but was not used (--column "
        "state=HEADER)."
    ),
    "rule": N_(
        "Column '{column}' seems to say which blocks go out, but was not used (--column "
        "rule=HEADER)."
    ),
    "outsourcing_cost": N_(
        "Column '{column}' holds money, but was not used (--column outsourcing_cost=HEADER, or "
        "day_cost)."
    ),
    "": N_("Column '{column}' could be {title}, but was not used (--column {field}=HEADER)."),
}


class Account(str):
    """The notice that names all that was not used."""


def account(table: Table, sheets: Sequence[str]) -> Iterator[Account]:
    """`sheets` are those that were not read."""
    parts = []
    if columns := _unused(table):
        parts.append(_("Columns not used, but carried along: {columns}.", columns=_named(columns)))
    if sheets:
        parts.append(
            _("Sheets not read: {sheets}.", sheets=", ".join(f"'{name}'" for name in sheets))
        )
    if table.notes:
        line = next(iter(table.notes.values()))
        example = line[:LETTERS_QUOTED] + "…" * (len(line) > LETTERS_QUOTED)
        parts.append(
            _("Text not used: rows {rows} ('{text}').", rows=name_rows(table.notes), text=example)
        )
    yield from [Account(" ".join(parts))] * bool(parts)


def queries(table: Table, chosen: Mapping[str, str]) -> Iterator[Query]:
    """Nothing is asked about a field for which the user has `chosen`."""
    unused = _unused(table)
    days = [column for column in unused if _holds_days(table, column)]
    rivals = [column for column in days if not chosen.keys() & {*column.meaning.fields}]
    if rivals and not chosen.keys() >= _DAYS.keys():
        yield _about_days(table, rivals)
    yield from _about_remarks(table)
    if {table.fields[n].header for n in ("block", "length")} <= {c.header for c in unused}:
        text = _("A second table stands beside the first, and was not read. Put it below.")
        yield Query(text, "second table")
    for column in (each for each in unused if each not in days and table.sample(each)):
        name = _likely_field(table, column)
        if name and name not in chosen:
            text = _(_COULD_BE.get(name, _COULD_BE[""]))
            said = text.format(column=column.title, title=title(name), field=name)
            yield Query(said, f"unused {column.header}", _use_as({name: column}))
    for name, column in table.fields.items():
        unless = (
            {} if name in BLOCK_LIST.required else {_("Do not use it"): {"columns": {name: ""}}}
        )
        if column.meaning.aside and name not in chosen and BLOCK_FIELDS[name].kind != "text":
            text = _(
                "Column '{column}' was read as {title}, but a part of its header was not "
                "understood."
            )
            yield Query(
                text.format(column=column.title, title=title(name)),
                f"aside {column.header}",
                unless,
            )
        if column.index in table.sheet.hidden_columns and name not in chosen:
            text = _("Column '{column}' is hidden, but was read as {title}.")
            yield Query(
                text.format(column=column.title, title=title(name)),
                f"hidden {column.header}",
                unless,
            )
        first = next(iter(table.rows), 0) - 1, column.index
        if name in ("ship", "block") and (shown := table.sheet.formats.get(first)):
            text = _(
                "Column '{column}' is shown in the format {format}. Its bare values were read."
            )
            yield Query(text.format(column=column.title, format=shown), f"format {column.header}")


def _about_remarks(table: Table) -> Iterator[Query]:
    """Text that names a block, or speaks of what is done, void or outsourced; and comments."""
    names = (
        {text for text in map(as_text, table.cells(table.fields["block"])) if not text.isdigit()}
        if table.notes
        else set()
    )
    for row, line in table.notes.items():
        is_a_key = re.search("[=＝]", line) and any(
            mentions(line, w) for w in ("done", "void", "outsourcing")
        )
        counts_days = "duration" in table.fields and mentions(line, "both_ends")
        if (
            is_a_key
            or counts_days
            or names.intersection(re.findall(r"[A-Za-z\d_-]+|[^\W\da-zA-Z]+", line))
        ):
            text = _("Row {row} says something that was not used: '{text}'.", row=row, text=line)
            answers = {_("Days count with both the first and the last"): {"both_ends": True}}
            yield Query(text, f"remark {line}", answers if counts_days else {})
    if comments := table.sheet.comments:
        said = some_of([f"{cell} '{text[:LETTERS_QUOTED]}'" for cell, text in comments.items()])
        yield Query(
            _("Comments on cells were not used: {comments}.", comments=said), f"comments {said}"
        )


def _unused(table: Table) -> list[Column]:
    sources = {index for column in table.columns if column.field for index in column.sources}
    return [
        c for c in table.columns if not (c.field or c.is_spent or c.formula or c.index in sources)
    ]


def _named(columns: Sequence[Column]) -> str:
    return ", ".join(f"'{c.title}'" for c in columns[:MOST_NAMED]) + " …" * (
        len(columns) > MOST_NAMED
    )


def _use_as(columns: Mapping[str, Column]) -> dict[str, Change]:
    label = ", ".join(f"'{column.title}' → {title(name)}" for name, column in columns.items())
    return {label: {"columns": {name: column.reference for name, column in columns.items()}}}


def _holds_days(table: Table, column: Column) -> bool:
    cells = table.sample(column)
    is_named = any(mentions(column.header, word) for word in (*_DAYS.values(), "revised"))
    days = [c for c in cells if is_date(c) or (is_named and _could_be_a_day(table, c))]
    return len(days) >= max(1, len(cells) / 2)


def _could_be_a_day(table: Table, cell: Cell) -> bool:
    """A bare number can, in a list whose own days are such numbers."""
    own = table.sample(table.fields["finish"])[:1] if "finish" in table.fields else []
    number = as_ordinal(cell)
    return number is not None and (number in SERIALS or not any(map(is_date, own)))


def _about_days(table: Table, columns: Sequence[Column]) -> Query:
    """Each is offered as the day that it is named after, or else lies nearest to."""
    rivals: dict[Column, str] = {}
    for column in columns:
        apart = {n: _days_apart(table, column, table.fields[n]) for n in _DAYS if n in table.fields}
        named = [name for name, word in _DAYS.items() if mentions(column.header, word)]
        near = sorted((name for name in apart if apart[name] <= NEAR_DAYS), key=apart.__getitem__)
        if fitting := [*column.meaning.fields, *named, *near]:
            rivals[column] = fitting[0]
    answers: dict[str, Change] = {}
    pair = {name: column for column, name in rivals.items() if mentions(column.header, "revised")}
    for own in (pair, *({name: c} for c, name in rivals.items() if c not in pair.values())):
        answers |= _use_as(own) if own else {}
    used = [table.fields[name] for name in _DAYS if name in table.fields]
    text = _(
        "The days were read from {used}. Other columns of days were not used: {columns} (--column)."
    )
    said = text.format(used=_named(used), columns=_named(columns))
    return Query(said, f"days {[column.header for column in columns]}", answers)


def _days_apart(table: Table, one: Column, other: Column) -> float:
    pairs = list(zip(table.cells(one), table.cells(other), strict=True))[:100]
    days = ((as_ordinal(a), as_ordinal(b)) for a, b in pairs if a != "" != b)
    return median([abs(a - b) for a, b in days if a and b] or [NEAR_DAYS + 1])


def _likely_field(table: Table, column: Column) -> str | None:
    cells, meaning = table.sample(column), column.meaning
    if any(is_outsourced(column, cell) for cell in cells):
        return "rule"
    states = list(map(as_state(table, column), cells))
    if {"erected", "cancelled", "standing"} & {*states} and states.count(None) <= len(states) / 2:
        return "state"
    if names_a_currency(meaning.unit) and not meaning.fields:
        return "outsourcing_cost"
    name = next(iter(meaning.fields), None)
    if name in (None, "duration", "man_hours", "state", *_DAYS):
        return None
    is_rival = (
        meaning.is_new or meaning.aside or (meaning.rank == WORD and name not in ("block", "ship"))
    )
    fitting = BLOCK_LIST.fitting(name or "", cells, meaning.unit)
    return name if is_rival and fitting >= len(cells) / 2 else None
