"""A column that the reader has learned since its first release never bars a list.

Until it was learned, such a column was only carried along. Where it stands in the way, it is again.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from megablock.model import Block, Fault, InputError, _
from megablock.model.fields import title
from megablock.reading.tables.columns import assign_fields
from megablock.reading.tables.headers import LOOSE, Meaning
from megablock.reading.tables.table import Column, Table
from megablock.reading.vocabulary import BLOCK_LIST, FIRST_BLOCK_LIST

Read = tuple[list[Block], list[str]]


def is_later(column: Column) -> bool:
    fields = column.meaning.fields
    return bool(fields) and FIRST_BLOCK_LIST.understand(column.header).fields != fields


def read_around_later_columns(
    table: Table, chosen: Mapping[str, str], needed: Collection[str], read: Callable[[Table], Read]
) -> tuple[Table, Read]:
    """The table as it could be read, and what it gave. `needed` fields have been asked for."""
    try:
        return table, read(table)
    except InputError as error:
        refusal = error
    unread = _dispensable(table, {*needed, *chosen})
    if not unread:
        raise refusal
    try:
        found = read(lesser := _without(table, unread, chosen))
    except InputError:
        raise refusal from None
    notices: list[str] = []
    for fields in dict.fromkeys(column.meaning.fields for column in unread):
        others = [column for column in unread if column.meaning.fields != fields]
        try:
            found = read(fuller := _without(table, others, chosen))
        except InputError as error:
            notices += (_not_used(c, error.faults[0]) for c in unread if c not in others)
        else:
            lesser, unread = fuller, others
    return lesser, (found[0], notices + found[1])


def _dispensable(table: Table, needed: Collection[str]) -> list[Column]:
    later = [c for c in table.columns if is_later(c) and c.field not in needed]
    sure = [c for c in table.columns if c not in later and c.meaning.rank > LOOSE]
    known = {name for column in sure for name in column.meaning.fields}
    lacking = {*BLOCK_LIST.required} - known - {*needed}
    lacking |= {BLOCK_LIST.stand_ins.get(name, name) for name in lacking}
    return [c for c in later if not {*c.meaning.fields} & {*lacking, *needed}]


def _without(table: Table, unread: list[Column], chosen: Mapping[str, str]) -> Table:
    columns = [replace(c, meaning=Meaning() if c in unread else c.meaning) for c in table.columns]
    lesser = replace(table, columns=columns)
    assign_fields(lesser, BLOCK_LIST, chosen)
    return lesser


def _not_used(column: Column, fault: Fault) -> str:
    text = _("Column '{column}' is carried along, but not used as {title}. {fault}")
    return text.format(column=column.title, title=title(column.meaning.fields[0]), fault=fault)
