"""Takes in a file or pasted cells, and lets the planner correct how it was understood."""

from dataclasses import replace
from typing import Any

import streamlit as st

from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.state.forms import Upload
from megablock.dashboard.state.work import Work
from megablock.model import N_, InputError, _, ngettext
from megablock.model.fields import title
from megablock.model.inputs import Inputs
from megablock.reading.block_list import BlockFile
from megablock.reading.tables.opening import open_sheets
from megablock.reading.tables.sheet import as_text, cell_at
from megablock.reading.tables.table import Column
from megablock.reading.vocabulary import BLOCK_LIST
from megablock.reading.yard_sheets import Settings
from megablock.storage.scenario import Scenario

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


def file_box(work: Work, label: str) -> None:
    key = f"upload_{work.forms.uploads}"

    def taken() -> None:
        if (file := st.session_state.get(key)) is not None:
            _receive(work, file.name, file.getvalue())

    st.file_uploader(
        label, key=key, on_change=taken, help=_("Excel, ods, CSV or TSV, up to 20 MB.")
    )


def paste_box(work: Work) -> None:
    with (
        st.popover(_("Paste from Excel"), icon=":material/content_paste:"),
        st.form("paste", border=False),
    ):
        text = st.text_area(_("The cells, with their header row"), height=200, width=520)
        if st.form_submit_button(_("Read the cells"), type="primary"):
            _receive(work, _("Pasted cells"), text.encode())
            st.rerun()


def read_upload(work: Work, for_review: bool = False) -> None:
    """Called before a page draws anything that shows the list.

    A new version of a planned list waits for review in the weekly round; there, any list does.
    """
    upload = work.forms.upload
    if upload is None:
        return
    # A list that was refused gets another try when the yard changes; a loaded one is left alone.
    yard = replace(work.scenario.inputs, blocks=())
    if upload.read_with in ((upload.understanding, None), (upload.understanding, yard)):
        return
    try:
        upload.pending = None
        _load(work, upload, for_review)
        upload.error, upload.read_with = None, (upload.understanding, None)
    except InputError as error:
        upload.error, upload.read_with = error, (upload.understanding, yard)
    else:
        st.rerun()


def upload_report(work: Work) -> None:
    upload = work.forms.upload
    if upload is None:
        return
    if upload.error is not None:
        kept = _("The file was not loaded; the list that you had is kept.")
        complain(
            upload.error, kept if work.scenario.inputs.blocks else _("The file was not loaded.")
        )
    else:
        st.success(
            ngettext("{count} block read.", "{count} blocks read.", upload.count),
            icon=":material/check:",
        )
        say(upload.notices)
    with st.expander(_("How the file was understood"), expanded=upload.error is not None):
        _answers(upload)
        if upload.file is not None:
            _columns(upload, upload.file)


def _receive(work: Work, name: str, data: bytes) -> None:
    work.forms.uploads += 1
    work.forms.upload = Upload(name, data, work.forms.uploads)


def start_afresh_with(work: Work, upload: Upload, inputs: Inputs) -> None:
    fresh = Scenario(name=upload.name, inputs=inputs, options=work.scenario.options)
    (work.go_on_with if upload.taken else work.open)(fresh)
    work.forms.upload, upload.pending, upload.taken = upload, None, True


def _load(work: Work, upload: Upload, for_review: bool) -> None:
    encoding, scenario = upload.understanding.encoding, work.scenario
    if encoding not in upload.sheets:
        upload.sheets[encoding] = open_sheets(upload.data, encoding)
    upload.file = BlockFile(upload.sheets[encoding], upload.understanding)
    settings = upload.file.settings()
    if "bays" not in settings.values:  # the planner's own yard stays
        own = Settings.of(replace(scenario.inputs, horizon=None, as_of=None))
        settings = Settings(own.values | settings.values, settings.tables)
    known = {block.key for block in scenario.inputs.blocks}
    try:
        blocks, upload.notices = upload.file.blocks(None, replanning=True)
    except InputError:
        blocks = []  # it is read again below, so as to tell of every fault at once
    related = any(block.key in known for block in blocks)
    is_weekly = scenario.result is not None and (related or for_review) and not upload.taken
    if not (blocks and (is_weekly or (for_review and not known))):
        blocks, upload.notices = upload.file.blocks(settings.yard(), is_weekly)
    upload.count, inputs = len(blocks), settings.inputs(blocks)
    if is_weekly:
        upload.pending = inputs
        work.forms.week.go_to(0)
        work.forms.go_to = None if for_review else "replan"
    elif related and not upload.taken:
        if tuple(blocks) != scenario.inputs.blocks:  # it may have been edited by hand
            work.autosave.to_set_aside.append(scenario)
        work.go_on_with(replace(scenario.with_list(blocks), name=upload.name))
    else:
        start_afresh_with(work, upload, inputs)


def _answers(upload: Upload) -> None:
    def ask(widget: Any, name: str, label: str, *arguments: Any, **look: Any) -> None:
        key = f"{name}_{upload.serial}"

        def changed() -> None:
            reset: dict[str, Any] = {"columns": {}} if name == "sheet" else {}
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
    columns, first_row = file.table.columns[:MOST_COLUMNS], next(iter(file.table.rows.values()), [])
    options = ["", *BLOCK_LIST.names]
    answers = hash((upload.serial, file.table.sheet.name, *upload.understanding.columns.items()))
    for number, column in enumerate(columns):
        if number % COLUMNS_ABREAST == 0:
            places = st.columns(COLUMNS_ABREAST, vertical_alignment="bottom")
        open_question = not column.field and any(
            f.column == column.title for f in file.table.questions
        )
        key = f"column_{answers}_{column.letter}"
        example = as_text(cell_at(first_row, column.index))[:20]
        with places[number % COLUMNS_ABREAST].container(gap=None):
            st.text(f"{column.letter}: {column.header} ({example})".removesuffix(" ()"))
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
    mark = f"${column.letter}"
    chosen = {
        name: "" if given == mark else given for name, given in upload.understanding.columns.items()
    }
    for name in column.meaning.fields:
        if column.field in (None, name):
            chosen.setdefault(name, "")
    if name := st.session_state[key]:
        chosen[name] = mark
    upload.understanding = replace(upload.understanding, columns=chosen)
