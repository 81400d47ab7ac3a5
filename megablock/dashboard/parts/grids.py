"""Editable tables. Every cell is text, so that the reader of files judges it, not the browser."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from megablock.dashboard.parts.money_field import with_separators, without_separators
from megablock.dashboard.parts.number_fields import typed_number
from megablock.model import _, plain
from megablock.model.amounts import Money
from megablock.model.fields import AMOUNT_KINDS, Field
from megablock.reading.typed_tables import Rows
from megablock.wording.records import Value, value_text


def as_rows(rows: Iterable[Iterable[Value]]) -> Rows:
    return tuple(tuple(map(value_text, row)) for row in rows)


def grid(
    fields: Sequence[Field],
    seed: Rows,
    key: str,
    extras: Sequence[str] = (),
    read_only: Sequence[str] = (),
    currency: str = "",
    **look: Any,
) -> tuple[Rows, list[int]]:
    """The rows as edited, and the numbers that the table shows beside them."""
    columns = {
        f"field {field.name}": _column(field, field.name in read_only[:1], currency)
        for field in fields
    }
    columns |= {f"extra {n}": st.column_config.TextColumn(name) for n, name in enumerate(extras)}
    sums = {number for number, field in enumerate(fields) if field.kind == "money"}
    frame = pd.DataFrame(
        [[text or None for text in row] for row in _changed(seed, sums, with_separators)],
        index=pd.RangeIndex(1, len(seed) + 1),
        columns=list(columns),
        dtype=pd.StringDtype("python"),  # pandas cannot add an empty row to Arrow's strings
    )
    columns["_index"] = st.column_config.NumberColumn(_("Row"), disabled=True, width=50)
    look = {"num_rows": "dynamic", "hide_index": False, **look}
    look["disabled"] = ["_index", *(f"field {name}" for name in read_only)]
    edited = st.data_editor(frame, key=key, placeholder="", column_config=columns, **look)
    rows = tuple(map(tuple, edited.fillna("").to_numpy()))
    amounts = {number for number, field in enumerate(fields) if field.kind in AMOUNT_KINDS}
    rows = _changed(_changed(rows, sums, without_separators), amounts, _with_a_decimal_point)
    return rows, edited.index.tolist()


def _with_a_decimal_point(text: str) -> str:
    """Reads a typed comma as the fields for numbers do."""
    number = typed_number(text) if "," in text else None
    return text if number is None else plain(number)


def _changed(rows: Rows, columns: set[int], change: Callable[[str], str]) -> Rows:
    if not columns:
        return rows
    return tuple(tuple(change(t) if n in columns else t for n, t in enumerate(r)) for r in rows)


def _column(field: Field, pinned: bool, currency: str) -> Any:
    if field.words and field.kind != "names":
        words: dict[Any, str] = {
            value: _(word.title) for value, word in field.words.items() if value
        }
        return st.column_config.SelectboxColumn(
            field.title, options=list(words), format_func=words.__getitem__
        )
    if field.kind in AMOUNT_KINDS:
        unit = f" ({Money(currency).currency_name})" if currency and field.kind == "money" else ""
        return st.column_config.TextColumn(field.title + unit, alignment="right")
    return st.column_config.TextColumn(field.title, pinned=pinned)
