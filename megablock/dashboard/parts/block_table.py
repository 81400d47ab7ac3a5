"""The editable table of blocks. Its cells go through the same reader as a file's."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from megablock.dashboard.parts.widgets import complain, frame_of, say
from megablock.dashboard.state.work import Work
from megablock.exports.records import Records, block_records
from megablock.model import InputError, _
from megablock.model.fields import FIELDS, title
from megablock.reading.block_list import Understanding, blocks_in
from megablock.reading.tables.headers import Meaning
from megablock.reading.tables.sheet import Cell, Sheet
from megablock.reading.tables.table import Column, Table

_STAGE_COLUMNS = [f"stage{n}_{part}" for n in (1, 2, 3) for part in ("length", "until")]
MORE_COLUMNS = ("ship", "rule", "bay", "width", "weight", "grows_toward", *_STAGE_COLUMNS)
_TEXT_FIELDS = ("block", "ship", "bay", "rule", "grows_toward")
_DAY_ENDINGS = ("_start", "finish", "_until", "_on")


def block_table(work: Work) -> None:
    more = st.toggle(_("More columns: rules, bays and growing blocks"), key="more_columns")
    key = work.key(f"blocks_{more}")
    # The editor holds edits to what it was first given, so that must not change under it.
    if key not in st.session_state or work.recall("table seed") is None:
        work.keep("table seed", work.recall("table draft") or _seed(work, more))
    records, seed, dated = work.recall("table seed")
    edited = st.data_editor(
        seed,
        key=key,
        num_rows="dynamic",
        hide_index=False,
        height=440 if len(seed) > 11 else "auto",
        placeholder="",
        column_config=_columns(records, dated),
    )
    last = work.recall("table read", seed)
    if not edited.equals(seed if last is None else last):
        work.keep("table read", edited, seed)
        _take(work, records, edited, dated)
    if (faults := work.recall("table faults")) is not None:
        complain(faults)
    say(work.recall("table notices", seed) or ())


def _seed(work: Work, more: bool) -> tuple[Records, pd.DataFrame, bool]:
    blocks, dated = work.scenario.inputs.blocks, work.scenario.inputs.dated
    records = block_records(blocks, MORE_COLUMNS if more else ())
    frame = frame_of(records.headers, records.rows)
    for header in records.headers:
        if header in _TEXT_FIELDS or header not in records.fields:
            frame[header] = frame[header].astype("string")
        elif header.endswith(_DAY_ENDINGS) and dated:
            frame[header] = frame[header].astype("datetime64[s]")
        else:
            frame[header] = frame[header].astype("float64")
    return records, _numbered(frame), dated


def _numbered(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1))


def _columns(records: Records, dated: bool) -> dict[str, Any]:
    config: Any = st.column_config
    columns = {"_index": config.NumberColumn(_("Row"), disabled=True, width=50)}
    for field in records.fields:
        if choices := FIELDS[field].words:
            words = {value: _(word.title) for value, word in choices.items() if value}
            columns[field] = config.SelectboxColumn(
                title(field), options=list(words), format_func=words.get
            )
        elif field in _TEXT_FIELDS:
            columns[field] = config.TextColumn(title(field))
        elif field.endswith(_DAY_ENDINGS):
            columns[field] = day_column(title(field), dated)
        else:
            columns[field] = config.NumberColumn(title(field))
    return columns


def day_column(label: str, dated: bool) -> Any:
    if dated:
        return st.column_config.DateColumn(label, format="YYYY-MM-DD")
    return st.column_config.NumberColumn(label, step=1)


def cells_of(frame: pd.DataFrame) -> Iterable[list[Cell]]:
    for row in frame.itertuples(index=False):
        yield ["" if pd.isna(v) else v.date() if isinstance(v, pd.Timestamp) else v for v in row]


def _take(work: Work, records: Records, edited: pd.DataFrame, dated: bool) -> None:
    columns = [Column(n, title(field), Meaning(), field) for n, field in enumerate(records.fields)]
    columns += [Column(n, name, Meaning()) for n, name in enumerate(records.extras, len(columns))]
    rows = {n: cells for n, cells in enumerate(cells_of(edited), 1) if cells.count("") < len(cells)}
    understanding = Understanding(dates=None if dated else "day-numbers")
    try:
        blocks, notices = blocks_in(Table(Sheet("", []), 0, columns, rows), understanding, None)
    except InputError as error:
        work.keep("table faults", error)
        work.keep("table draft", (records, _numbered(edited), dated))
    else:
        work.set_inputs(blocks=blocks)
        work.keep("table faults", None)
        work.keep("table draft", None)
        work.keep("table notices", notices, work.recall("table seed")[1])
