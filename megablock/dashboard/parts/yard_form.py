"""The yard's settings. A planner with one plain strip sees only its length."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

import streamlit as st
from babel import Locale

from megablock.dashboard.parts.block_table import cells_of, day_column
from megablock.dashboard.parts.run_settings import yard_length_input
from megablock.dashboard.parts.widgets import amount_input, frame_of
from megablock.dashboard.state.work import FIRST_YARD_LENGTH, Work
from megablock.exports.records import Value
from megablock.exports.summary import WEEKDAYS
from megablock.model import Bay, Closure, _
from megablock.model.language import current_language
from megablock.model.yard import MAX_CHANGEOVER_DAYS


def yard_form(work: Work) -> None:
    inputs = work.scenario.inputs
    dated = inputs.dated
    if isinstance(inputs.bays, Decimal):
        yard_length_input(work, width=220)
    with st.expander(_("Several bays"), expanded=isinstance(inputs.bays, tuple)):
        _bays(work)
    with st.expander(_("Closed ground"), expanded=bool(inputs.closures)):
        _closures(work, dated)
    spaced = bool(inputs.clearance or inputs.changeover_days)
    with st.expander(_("Clearance and changeover"), expanded=spaced):
        _spacing(work)
    resting = bool(inputs.weekdays_off or inputs.country or inputs.days_off)
    with st.expander(_("Days off"), expanded=resting):
        _days_off(work, dated)


def _bays(work: Work) -> None:
    st.caption(
        _("A block lies in one bay. Width and crane capacity are optional, and rule blocks out.")
    )
    now = work.scenario.inputs.bays
    rows = (
        [(b.name, b.length, b.width, b.crane_capacity) for b in now]
        if isinstance(now, tuple)
        else []
    )
    columns = {
        _("Bay"): "text",
        _("Length (m)"): "",
        _("Width (m)"): "",
        _("Crane capacity (t)"): "",
    }
    bays = tuple(
        Bay(name or "", length, width=width, crane_capacity=crane)
        for name, length, width, crane in _edit(work, "bays", columns, rows, needed=[1])
    )
    if bays or isinstance(now, tuple):
        work.set_inputs(
            bays=bays or (now[0].length if isinstance(now, tuple) and now else FIRST_YARD_LENGTH)
        )
        if bool(bays) != isinstance(now, tuple):
            st.rerun()


def _closures(work: Work, dated: bool) -> None:
    st.caption(_("A walkway, a crane base or a repair. With no days, it is closed for good."))
    now, day = work.scenario.inputs.closures, "date" if dated else "day"
    rows = [(c.name, c.bay, c.left, c.right, c.first_day, c.last_day) for c in now]
    columns = {_("Name"): "text", _("Bay"): "text", _("From (m)"): "", _("To (m)"): ""}
    columns |= {_("First day"): day, _("Last day"): day}
    work.set_inputs(
        closures=[
            Closure(name or "", left, right, bay=bay or "", first_day=first, last_day=last)
            for name, bay, left, right, first, last in _edit(
                work, "closures", columns, rows, needed=[2, 3]
            )
        ]
    )


def _spacing(work: Work) -> None:
    inputs = work.scenario.inputs
    with st.container(horizontal=True):
        between = _(
            "Between neighbouring blocks. None is needed at a bay's ends or at closed ground."
        )
        clearance = amount_input(
            _("Clearance (m)"), inputs.clearance, work.key("clearance"), help=between
        )
        changeover = st.number_input(
            _("Changeover days"),
            0,
            MAX_CHANGEOVER_DAYS,
            inputs.changeover_days,
            key=work.key("changeover"),
            help=_("Between one block's finish and the next start on the same ground."),
        )
    work.set_inputs(clearance=clearance, changeover_days=changeover)


def _days_off(work: Work, dated: bool) -> None:
    inputs = work.scenario.inputs
    st.caption(_("No block starts on a day off, and compression counts only working days."))
    left, right = st.columns(2)
    weekdays = left.pills(
        _("Weekdays off"),
        range(7),
        selection_mode="multi",
        default=list(inputs.weekdays_off),
        format_func=lambda number: _(WEEKDAYS[number]),
        key=work.key("weekdays_off"),
    )
    countries = list(dict.fromkeys(["", "KR", inputs.country or "", *_countries()]))
    country = left.selectbox(
        _("Public holidays"),
        countries,
        countries.index(inputs.country or ""),
        format_func=lambda code: _country_name(code) if code else _("none"),
        key=work.key("country"),
    )
    with right:
        columns = {_("The yard's own days off"): "date" if dated else "day"}
        own = [
            row[0]
            for row in _edit(work, "days_off", columns, [(d,) for d in inputs.days_off], needed=[0])
        ]
    work.set_inputs(weekdays_off=sorted(weekdays), country=country or None, days_off=own)


@cache
def _countries() -> list[str]:
    import holidays

    return sorted(holidays.list_supported_countries(include_aliases=False))


def _country_name(code: str) -> str:
    return f"{code} {Locale(current_language()).territories.get(code, '')}"


def _edit(
    work: Work,
    name: str,
    columns: dict[str, str],
    rows: Sequence[Sequence[Value]],
    needed: list[int],
) -> Iterator[list[Any]]:
    """The rows of an editable table that have their `needed` cells. Blank cells are None."""
    key, kinds = work.key(f"{name}_{current_language()}"), list(columns.values())
    if key not in st.session_state or work.recall(name) is None:
        # Days of the other kind, left from another list, cannot be shown and are dropped.
        wrong = int if "date" in kinds else date
        rows = [[None if isinstance(value, wrong) else value for value in row] for row in rows]
        types = {"text": "string", "date": "datetime64[s]"}
        frame = frame_of(list(columns), rows)
        work.keep(
            name,
            frame.astype({label: types.get(kind, "float64") for label, kind in columns.items()}),
        )
    config = {
        label: day_column(label, kind == "date")
        for label, kind in columns.items()
        if kind in ("date", "day")
    }
    edited = st.data_editor(
        work.recall(name), key=key, num_rows="dynamic", column_config=config, placeholder=""
    )
    for cells in cells_of(edited):
        if all(cells[number] != "" for number in needed):
            yield [
                None if cell == "" else int(cell) if kind == "day" else cell  # type: ignore[arg-type]
                for cell, kind in zip(cells, kinds, strict=True)
            ]
