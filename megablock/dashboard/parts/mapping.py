"""How a file was understood, for the planner to correct and confirm."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import streamlit as st

from megablock.dashboard.parts.number_fields import number_field
from megablock.dashboard.parts.repair import can_be_repaired
from megablock.dashboard.parts.widgets import as_markdown
from megablock.dashboard.state.forms import Upload
from megablock.dashboard.state.work import Work
from megablock.exports.own_workbook import own_suffix
from megablock.model import N_, InputError, _
from megablock.model.fields import title
from megablock.model.units import exact
from megablock.reading.block_file import BlockFile
from megablock.reading.block_list import as_remembered
from megablock.reading.memory import answers_of, recalled
from megablock.reading.tables.sheet import as_text, cell_at
from megablock.reading.tables.table import Column
from megablock.reading.understanding import ALL_SHEETS
from megablock.reading.vocabulary import BLOCK_LIST
from megablock.solver import as_number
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


_FIELDS = list(BLOCK_LIST.names)
_PRIORITIES = {
    None: N_("As found"),
    "worth": N_("Higher is kept first"),
    "rank": N_("Ranks: 1 is kept first"),
}


def mapping_box(upload: Upload) -> None:
    file = upload.file
    unsure = file is None or file.table.questions
    barred = upload.error is not None and not can_be_repaired(upload)
    upload.in_doubt |= barred or (bool(unsure) and not upload.remembered)
    is_open = barred or (upload.in_doubt and not upload.confirmed)
    if upload.remembered:
        st.caption(_("Read with your answers for an earlier file with the same headers."))
    with (
        st.container(key=f"mapping_{upload.serial}_{is_open}"),
        st.expander(_("How the file was understood"), expanded=is_open),
    ):
        _answers(upload)
        if file is not None:
            _columns(upload, file)
            _made_column(upload, file)
            st.button(
                _("That is right"),
                icon=":material/check:",
                help=_("Files with the same headers will be read in the same way."),
                on_click=setattr,
                args=(upload, "confirmed", True),
                disabled=bool(file.table.questions),
            )


def questions(upload: Upload) -> None:
    """Each goes once it is answered."""
    for number, query in enumerate(upload.queries):
        settled = {"settled": upload.understanding.settled | {query.topic}}
        with st.container(border=True, gap="xsmall", key=f"question_{number}"):
            st.text(query)
            with st.container(horizontal=True, gap="xsmall"):
                for turn, (label, change) in enumerate(
                    [*query.answers.items(), (_("It is right as read"), {})]
                ):
                    st.button(
                        as_markdown(label),
                        key=f"answer_{upload.serial}_{hash(query.topic)}_{number}_{turn}",
                        on_click=upload.answer,
                        args=[change or settled],
                    )


def recall_mapping(work: Work, upload: Upload, file: BlockFile) -> bool:
    upload.remembered, upload.kind = False, file.headers
    with suppress(StoreError):  # the page tells of a store that cannot be used
        if file.headers and (answers := work.store.mapping(file.headers)):
            encoding = upload.understanding.encoding
            upload.understanding = replace(recalled(answers, file.sheets), encoding=encoding)
            upload.remembered = True
    return upload.remembered


def remember(work: Work, upload: Upload, file: BlockFile) -> None:
    """The answers with which it could be read, and the workbook itself."""
    digest = ""
    with suppress(StoreError):
        if (answers := answers_of(file)) or upload.remembered:
            work.mappings.remember(upload.kind, answers)
    with suppress(InputError):
        own_suffix(upload.data)
        digest = work.store.save_workbook(upload.data)
    upload.reading = as_remembered(file, digest)


def _answers(upload: Upload) -> None:
    def ask(widget: Any, name: str, label: str, *arguments: Any, **look: Any) -> None:
        key = f"{name}_{upload.serial}_{vars(upload.understanding)[name]}"

        def changed() -> None:
            upload.in_doubt, upload.confirmed = True, False
            reset: dict[str, Any] = (
                {"columns": {}, "repairs": {}, "left_out": frozenset()} if name == "sheet" else {}
            )
            upload.answer({name: st.session_state[key] or None})
            upload.understanding = replace(upload.understanding, **reset)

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
                {
                    **{sheet.name: sheet.name for sheet in file.sheets},
                    ALL_SHEETS: _("All, as one list"),
                },
                ALL_SHEETS if now.sheet == ALL_SHEETS else file.table.sheet.name,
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

        _ask_number(upload, "year", _("Year"), (1900, 2999), whole=True, placeholder=_("As found"))
        if file is not None and file.table.fields.keys() & {"duration", "shortest_duration"}:
            _ask_number(upload, "hours_a_day", _("Hours a day"), (1, 24), placeholder="8")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if file is not None:
            kinds = {
                c.reference: c.title for c in file.table.columns[:MOST_COLUMNS] if not c.formula
            }
            kinds = {now.pair_rows: now.pair_rows, **kinds} if now.pair_rows else kinds
            choose(
                "pair_rows",
                _("Planned and actual rows are told apart by"),
                {None: _("As found"), **kinds},
                now.pair_rows or None,
            )
        ask(
            st.checkbox,
            "both_ends",
            _("Days count with both the first and the last"),
            bool(now.both_ends),
        )


def _ask_number(upload: Upload, name: str, label: str, ends: tuple[int, int], **look: Any) -> None:
    now = vars(upload.understanding)[name]
    typed = number_field(label, now, f"{name}_{upload.serial}_{now}", *ends, optional=True, **look)
    if typed != (now and exact(now)):
        upload.in_doubt, upload.confirmed = True, False
        upload.answer({name: typed and as_number(typed)})
        st.rerun()


def _made_column(upload: Upload, file: BlockFile) -> None:
    """Joins two columns, takes a part of one, or gives one its unit."""
    own = {c.reference: f"{c.letter}: {c.header}" for c in file.table.columns if not c.formula}
    ways = {"": _("as it is")}
    ways |= {f"#{n}": _("part {number} of each cell", number=n) for n in (1, 2, 3)}
    ways |= {
        f"+{reference}": _("joined with {column}", column=text) for reference, text in own.items()
    }
    with (
        st.form(f"made_column_{upload.serial}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        unset: dict[str, Any] = {"index": None, "placeholder": _("Choose")}
        name = st.selectbox(_("Read this"), _FIELDS, format_func=title, **unset)
        source = st.selectbox(_("From the column"), own, format_func=own.__getitem__, **unset)
        way = st.selectbox(_("How"), ways, format_func=ways.__getitem__)
        unit = st.text_input(
            _("Unit"), placeholder=_("As found"), help=_("Such as mm, kg, workdays or 1000 USD.")
        ).strip()
        is_asked = st.form_submit_button(_("Read it so"))
    if is_asked and name and source:
        _choose(upload, name, f"{source}{way}")
        units = {k: v for k, v in {**upload.understanding.units, name: unit}.items() if v}
        upload.understanding = replace(upload.understanding, units=units)
        st.rerun()
    elif is_asked:
        st.info(
            _(
                "The columns are already read as you have chosen above. This line is for joining "
                "or splitting columns: choose what to read, and from which column."
            )
        )


def _columns(upload: Upload, file: BlockFile) -> None:
    columns, rows = file.table.columns[:MOST_COLUMNS], list(islice(file.table.rows.values(), 100))
    options = ["", *_FIELDS]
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
            st.text(column.header if column.formula else f"{column.letter}: {column.header}")
            with st.container(key=f"samples_{number}"):
                st.text(" · ".join(samples) or "–")
            st.selectbox(
                _("Column {letter}", letter=column.letter),
                options,
                None if open_question else options.index(column.field or ""),
                format_func=lambda name: title(name) if name else _("Not used"),
                placeholder=_("Choose"),
                key=key,
                label_visibility="collapsed",
                on_change=_assign,
                args=(upload, column, key),
            )


def _assign(upload: Upload, column: Column, key: str) -> None:
    """What it was, or is named like, has no column from now on unless it is given another."""
    was = {column.field} if column.field else {*column.meaning.fields}
    upload.answer({"columns": dict.fromkeys(was - upload.understanding.columns.keys(), "")})
    _choose(upload, st.session_state[key], column.reference)


def _choose(upload: Upload, name: str, reference: str) -> None:
    upload.in_doubt, upload.confirmed = True, False
    freed = {
        field: "" for field, given in upload.understanding.columns.items() if given == reference
    }
    upload.answer({"columns": freed | ({name: reference} if name else {})})
