"""Opens the rows of a file that have bad cells, to be mended on screen."""

from dataclasses import replace

import streamlit as st

from megablock.dashboard.parts.grids import grid
from megablock.dashboard.state.forms import Upload
from megablock.model import N_, InputError, _
from megablock.model.fields import Field, Word
from megablock.reading.tables.sheet import as_text, cell_at

MOST_ROWS, MARK = 200, "⚠"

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
    table, faults = upload.file.table, upload.error.faults
    in_the_list = all(f.row in table.rows and f.sheet in (None, table.sheet.name) for f in faults)
    return in_the_list and len({fault.row for fault in faults}) <= MOST_ROWS


def repair_box(upload: Upload) -> None:
    assert upload.file is not None and upload.error is not None
    table, choices = upload.file.table, upload.understanding
    columns, faults = list(table.fields.values()), _by_row(upload.error)
    shown = {
        row: [as_text(cell_at(table.rows[row], column.index)) for column in columns]
        for row in faults
    }
    seed = tuple(
        (
            str(row),
            "mend",
            " ".join(message for _title, message in faults[row]),
            *(
                f"{MARK} {text}".strip()
                if any(column.title == title for title, _m in faults[row])
                else text
                for column, text in zip(columns, texts, strict=True)
            ),
        )
        for row, texts in shown.items()
    )
    st.warning(
        _("Some cells need mending. Double-click each that is marked ⚠, or leave its row out."),
        icon=":material/build:",
    )
    st.text(upload.name)
    edited, _numbers = grid(
        [_ROW, _ACTION, _WRONG],
        seed,
        f"repair_{upload.serial}_{hash(seed)}",
        [column.title for column in columns],
        read_only=("row", "wrong"),
        num_rows="fixed",
        hide_index=True,
    )
    if st.button(_("Read the mended list"), type="primary"):
        repairs, left_out = dict(choices.repairs), set(choices.left_out)
        for (row, texts), (_row, action, _wrong, *typed) in zip(shown.items(), edited, strict=True):
            left_out |= {row} if action == "leave out" else set()
            for column, was, now in zip(columns, texts, typed, strict=True):
                if (text := now.removeprefix(MARK).strip()) != was:
                    repairs[row, column.index] = text
        upload.understanding = replace(choices, repairs=repairs, left_out=frozenset(left_out))
        st.rerun()


def _by_row(error: InputError) -> dict[int, list[tuple[str | None, str]]]:
    faults: dict[int, list[tuple[str | None, str]]] = {}
    for fault in error.faults:
        faults.setdefault(fault.row or 0, []).append((fault.column, fault.message))
    return faults
