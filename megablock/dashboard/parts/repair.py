"""Opens the rows of a file that have bad cells, to be mended on screen."""

import streamlit as st

from megablock.dashboard.parts.grids import grid
from megablock.dashboard.state.forms import Upload
from megablock.dashboard.state.work import Work
from megablock.model import N_, Fault, _
from megablock.model.fields import Field, Word
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.sheet import as_text, cell_at

MOST_ROWS, IN_FRONT, MARK = 200, 4, "⚠"

_ROW = Field("row", "text", N_("Row of the file"))
_WRONG = Field("wrong", "text", N_("What is wrong"))
_ACTION = Field(
    "action",
    "choice",
    N_("This row"),
    words={"mend": Word(N_("mend")), "leave out": Word(N_("leave out"))},
)


def can_be_repaired(upload: Upload) -> bool:
    if upload.file is None or upload.error is None or upload.file.table.questions:
        return False
    rows = {_row_of(upload.file, fault) for fault in upload.error.faults}
    return None not in rows and len(rows) <= MOST_ROWS


def repair_box(work: Work, upload: Upload) -> None:
    """The marked columns come first, so that they are in view."""
    assert upload.file is not None and upload.error is not None
    file, faults = upload.file, dict[tuple[int, int], list[Fault]]()
    for fault in upload.error.faults:
        faults.setdefault(_row_of(file, fault) or (0, 0), []).append(fault)
    marked = {fault.column for fault in upload.error.faults}
    columns = file.table.fields
    names = sorted(columns, key=lambda n: (n != "block", columns[n].title not in marked))
    seed, places = [], []
    for (turn, row), own in faults.items():
        table, number = file.tables[turn], file.row_number(turn, row)
        found = [table.fields.get(name) for name in names]
        texts = [as_text(cell_at(table.rows[row], c.index)) if c else "" for c in found]
        places.append((number, [c.index if c else None for c in found], texts))
        signs = (MARK * any(f.column == columns[name].title for f in own) for name in names)
        cells = [f"{sign} {text}".strip() for sign, text in zip(signs, texts, strict=True)]
        cells = [
            upload.drafts.get((number, c.index), t) if c else t
            for c, t in zip(found, cells, strict=True)
        ]
        seed.append(
            (
                str(number),
                *cells[:IN_FRONT],
                "leave out" if number in upload.to_leave_out else "mend",
                " ".join(f.message for f in own),
                *cells[IN_FRONT:],
            )
        )
    st.warning(
        _("Some cells need mending. Double-click each that is marked ⚠, or leave its row out."),
        icon=":material/build:",
    )
    st.text(upload.name)
    fields = [Field(name, "text", columns[name].title, is_users=True) for name in names]
    key = work.key(f"repair_{upload.serial}_{hash(str(upload.error))}")
    if key not in st.session_state or key not in work.forms.table_seeds:
        work.forms.table_seeds[key] = tuple(seed)
    edited, _numbers = grid(
        [_ROW, *fields[:IN_FRONT], _ACTION, _WRONG, *fields[IN_FRONT:]],
        work.forms.table_seeds[key],
        key,
        read_only=("row", "wrong"),
        num_rows="fixed",
        hide_index=True,
    )
    upload.drafts, upload.to_leave_out, front = {}, set(), len(fields[:IN_FRONT])
    for (number, indexes, texts), (_row, *cells) in zip(places, edited, strict=True):
        upload.to_leave_out |= {number} if cells[front] == "leave out" else set()
        for index, was, now in zip(indexes, texts, cells[:front] + cells[front + 2 :], strict=True):
            if (text := now.removeprefix(MARK).strip()) != was and index is not None:
                upload.drafts[number, index] = text
    if st.button(_("Read the mended list"), type="primary"):
        upload.answer({"left_out": upload.understanding.left_out | upload.to_leave_out})
        st.rerun()


def _row_of(file: BlockFile, fault: Fault) -> tuple[int, int] | None:
    """Which of the file's tables has it, and in which row."""
    for turn, table in enumerate(file.tables):
        if fault.row in table.rows and fault.sheet in (None, table.sheet.name):
            return turn, fault.row or 0
    return None
