"""The editable table of blocks. Its cells go through the same reader as a file's."""

from dataclasses import replace

import streamlit as st

from megablock.dashboard.parts.grids import as_rows, grid
from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.state.forms import BlockTable
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.model.fields import BLOCK_FIELDS
from megablock.reading.typed_tables import TypedList
from megablock.wording.records import block_records

MORE_COLUMNS = [name for name, field in BLOCK_FIELDS.items() if field.kept or 1 <= field.stage <= 3]


def block_table(work: Work) -> None:
    more = st.toggle(
        _("More columns: rules, bays, progress, costs and growing blocks"),
        key="more_columns",
        persist_state="session",
    )
    key, table = work.key(f"blocks_{more}"), work.forms.block_table
    if table is None or key not in st.session_state:
        seed = _seed(work).with_fields(MORE_COLUMNS if more else ())
        table = work.forms.block_table = BlockTable(seed, seed.rows)
    seed = table.seed
    rows, numbers = grid(
        [BLOCK_FIELDS[name] for name in seed.fields],
        seed.rows,
        key,
        seed.extras,
        currency=work.scenario.inputs.costs.currency,
        height=440 if len(seed.rows) > 11 else "auto",
    )
    typed, edited = replace(seed, rows=rows), rows != table.taken
    table.taken = rows
    if edited or work.scenario.typed is not None:
        try:
            blocks, table.notices = typed.read(numbers)
        except InputError as error:
            complain(error, _("Your edits are kept, but cannot be planned until this is mended."))
            if edited:
                work.step(typed=typed)
            return
        mended = replace(work.scenario.with_edited(blocks), typed=None)
        if mended != work.scenario:
            work.step(**vars(mended))
    say(table.notices)


def _seed(work: Work) -> TypedList:
    if isinstance(work.scenario.typed, TypedList):
        return work.scenario.typed
    inputs = work.scenario.inputs
    records = block_records(work.scenario.blocks)
    return TypedList(
        tuple(records.fields), tuple(records.extras), as_rows(records.rows), inputs.dated
    )
