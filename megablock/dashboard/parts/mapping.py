"""How a file was understood, for the planner to correct and confirm."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import streamlit as st

from megablock.dashboard.parts.repair import can_be_repaired
from megablock.dashboard.state.forms import Upload
from megablock.dashboard.state.work import Work
from megablock.model import N_, _
from megablock.model.fields import title
from megablock.reading.block_list import BlockFile, Understanding
from megablock.reading.doubts import ranks_hint
from megablock.reading.tables.sheet import as_text, cell_at
from megablock.reading.tables.table import Column
from megablock.reading.vocabulary import BLOCK_LIST
from megablock.storage.store import StoreError

COLUMNS_ABREAST, MOST_COLUMNS = 5, 100
_DATES = {
    None: N_("As found"),
    "dmy": N_("Day, month, year"),
    "mdy": N_("Month, day, year"),
    "ymd": N_("Year, month, day"),
    "1900": N_("Excel numbers"),
    "1904": N_("Excel numbers from 1904"),
    "day-numbers": N_("Day numbers"),
}
_DECIMALS = {None: N_("As found"), "point": "20.5", "comma": "20,5"}
_ENCODINGS = (None, "utf-8", "cp949", "cp1252", "utf-16", "cp932", "gb18030")


_PRIORITIES = {
    None: N_("As found"),
    "worth": N_("Higher is kept first"),
    "rank": N_("Ranks: 1 is kept first"),
}
_REMEMBERED = ("dates", "decimal", "max_compression", "priorities")


def mapping_box(work: Work, upload: Upload) -> None:
    file, answers = upload.file, replace(upload.understanding, repairs={}, left_out=frozenset())
    unsure = (
        file is None or file.table.guesses or file.table.questions or answers != Understanding()
    )
    unsure = unsure or any(notice == ranks_hint() for notice in upload.notices)
    barred = upload.error is not None and not can_be_repaired(upload)
    upload.in_doubt |= barred or (bool(unsure) and not upload.remembered)
    is_open = barred or (upload.in_doubt and not upload.confirmed)
    if upload.remembered:
        st.caption(_("Read as you confirmed for an earlier file with the same headers."))
    with (
        st.container(key=f"mapping_{upload.serial}_{is_open}"),
        st.expander(_("How the file was understood"), expanded=is_open),
    ):
        _answers(upload)
        if file is not None:
            _columns(upload, file)
            st.button(
                _("That is right; remember it"),
                icon=":material/check:",
                help=_("Files with the same headers will be read in the same way."),
                on_click=_confirm,
                args=(work, upload, file),
                disabled=bool(file.table.questions),
            )


def recall_mapping(work: Work, upload: Upload, file: BlockFile) -> bool:
    upload.remembered = False
    with suppress(StoreError):  # the page tells of a store that cannot be used
        if file.headers and (answers := work.store.mapping(file.headers)):
            upload.understanding, upload.remembered = replace(upload.understanding, **answers), True
    return upload.remembered


def _confirm(work: Work, upload: Upload, file: BlockFile) -> None:
    columns = {
        name: ""
        for column in file.table.columns
        for name in column.meaning.fields
        if name != "state"
    }
    columns |= upload.understanding.columns
    columns |= {name: f"${column.letter}" for name, column in file.table.fields.items()}
    answers = {name: getattr(upload.understanding, name) for name in _REMEMBERED}
    upload.confirmed = True
    with suppress(StoreError):
        work.store.save_mapping(file.headers, answers | {"columns": columns})


def _answers(upload: Upload) -> None:
    def ask(widget: Any, name: str, label: str, *arguments: Any, **look: Any) -> None:
        key = f"{name}_{upload.serial}_{upload.remembered}"

        def changed() -> None:
            upload.in_doubt, upload.confirmed = True, False
            reset: dict[str, Any] = (
                {"columns": {}, "repairs": {}, "left_out": frozenset()} if name == "sheet" else {}
            )
            answer = {name: st.session_state[key] or None, **reset}
            upload.understanding = replace(upload.understanding, **answer)

        widget(label, *arguments, key=key, on_change=changed, **look)

    def choose(name: str, label: str, options: dict[Any, str], current: object) -> None:
        index = list(options).index(current)
        ask(
            st.selectbox,
            name,
            label,
            [each or "" for each in options],
            index,
            format_func=lambda each: options[each or None],
        )

    now, file = upload.understanding, upload.file
    with st.container(horizontal=True):
        if file is not None and len(file.sheets) > 1:
            choose(
                "sheet",
                _("Sheet"),
                {sheet.name: sheet.name for sheet in file.sheets},
                file.table.sheet.name,
            )
        choose("dates", _("Dates"), {style: _(text) for style, text in _DATES.items()}, now.dates)
        choose(
            "decimal",
            _("Decimals"),
            {mark: _(text) for mark, text in _DECIMALS.items()},
            now.decimal,
        )
        if file is not None and "priority" in file.table.fields:
            meanings = {meaning: _(text) for meaning, text in _PRIORITIES.items()}
            choose("priorities", _("Priorities"), meanings, now.priorities)
        if file is None or file.table.sheet.separator:
            choose(
                "encoding",
                _("Encoding"),
                {name: name or _("As found") for name in _ENCODINGS},
                now.encoding,
            )
        ask(
            st.text_input,
            "max_compression",
            _("Compression allowed"),
            now.max_compression or "",
            placeholder=_("none"),
            help=_("For blocks with no latest start: days, as 3, or a share of the work, as 10%."),
        )


def _columns(upload: Upload, file: BlockFile) -> None:
    columns, rows = file.table.columns[:MOST_COLUMNS], list(islice(file.table.rows.values(), 100))
    options = ["", *BLOCK_LIST.names]
    answers = hash((upload.serial, file.table.sheet.name, *upload.understanding.columns.items()))
    for number, column in enumerate(columns):
        if number % COLUMNS_ABREAST == 0:
            places = st.columns(COLUMNS_ABREAST, vertical_alignment="bottom")
        open_question = not column.field and any(
            f.column == column.title for f in file.table.questions
        )
        key = f"column_{answers}_{column.letter}"
        values = dict.fromkeys(as_text(cell_at(cells, column.index))[:20] for cells in rows)
        samples = list(filter(None, values))[:3]
        with places[number % COLUMNS_ABREAST].container(gap=None):
            st.text(f"{column.letter}: {column.header}")
            with st.container(key=f"samples_{number}"):
                st.text(" · ".join(samples) or "–")
            st.selectbox(
                _("Column {letter}", letter=column.letter),
                options,
                None if open_question else options.index(column.field or ""),
                format_func=lambda name: title(name) if name else _("(just carried along)"),
                placeholder=_("Choose"),
                key=key,
                label_visibility="collapsed",
                on_change=_assign,
                args=(upload, column, key),
            )


def _assign(upload: Upload, column: Column, key: str) -> None:
    mark, upload.in_doubt, upload.confirmed = f"${column.letter}", True, False
    chosen = {
        name: "" if given == mark else given for name, given in upload.understanding.columns.items()
    }
    for name in column.meaning.fields:
        if column.field in (None, name):
            chosen.setdefault(name, "")
    if name := st.session_state[key]:
        chosen[name] = mark
    upload.understanding = replace(upload.understanding, columns=chosen)
