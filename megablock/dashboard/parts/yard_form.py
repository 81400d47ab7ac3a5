"""The yard's settings. A planner with one plain strip sees only its length."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

import streamlit as st
from babel import Locale

from megablock.dashboard.parts.grids import as_rows, grid
from megablock.dashboard.parts.number_fields import amount_input, count_input, number_field
from megablock.dashboard.parts.run_settings import yard_length_input
from megablock.dashboard.parts.widgets import complain
from megablock.dashboard.state.work import FIRST_YARD_LENGTH, Work
from megablock.model import N_, Bay, Closure, InputError, Spot, _
from megablock.model.fields import (
    BAY_FIELDS,
    CLOSURE_FIELDS,
    MAP_FIELDS,
    SIDES,
    SPOT_FIELDS,
    Field,
    fields_in_use,
    rows_of,
)
from megablock.model.language import current_language
from megablock.model.spots import even_spots
from megablock.model.yard import MAX_CHANGEOVER_DAYS
from megablock.reading.typed_tables import read_rows
from megablock.wording.records import Value
from megablock.wording.summary import WEEKDAYS

_DAY_OFF = {"day": Field("day", "day", N_("The yard's own days off"))}


def yard_form(work: Work) -> None:
    inputs = work.scenario.inputs
    if isinstance(inputs.bays, Decimal):
        yard_length_input(work, width=220)
    with st.expander(_("Several bays, or wide ones"), expanded=isinstance(inputs.bays, tuple)):
        _bays(work)
    with st.expander(_("Closed ground"), expanded=bool(inputs.closures)):
        _closures(work)
    with st.expander(_("Named spots"), expanded=bool(inputs.spots)):
        _spots(work)
    spaced = bool(inputs.clearance or inputs.changeover_days)
    with st.expander(_("Clearance and changeover"), expanded=spaced):
        _spacing(work)
    resting = bool(inputs.weekdays_off or inputs.country or inputs.days_off)
    with st.expander(_("Days off"), expanded=resting):
        _days_off(work)


def _bays(work: Work) -> None:
    st.caption(
        _(
            "A block lies in one bay. Width and crane capacity rule blocks out. A bay is one row, "
            "unless it has a width and blocks stand side by side. Roads may run at its front, "
            "back, left and right."
        )
    )
    now = work.scenario.inputs.bays
    shown = (replace(bay, roads=tuple(map(_side, bay.roads))) for bay in _bays_of(work))
    fields = {name: each for name, each in BAY_FIELDS.items() if name not in MAP_FIELDS}
    rows = _edit(work, fields, rows_of(shown, fields), "length")
    if rows is None:
        return
    # A bay keeps its place on the map while it is renamed, and while others come and go.
    placed = {bay.name: bay for bay in _bays_of(work)}
    if len(rows) == len(placed):
        placed = dict(zip((row["name"] for row in rows), placed.values(), strict=True))
    bays = tuple(
        Bay(**row | {name: getattr(placed.get(row["name"]), name, None) for name in MAP_FIELDS})
        for row in rows
    )
    if bays or isinstance(now, tuple):
        work.set_inputs(
            bays=bays or (now[0].length if isinstance(now, tuple) and now else FIRST_YARD_LENGTH)
        )
        was_wide = isinstance(now, tuple) and any(bay.wide for bay in now)
        if bool(bays) != isinstance(now, tuple) or was_wide != any(bay.wide for bay in bays):
            st.rerun()
    if any(bay.wide for bay in bays):
        turning = st.checkbox(
            _("Blocks may be turned"),
            work.scenario.inputs.allow_rotation,
            key=work.key("allow_rotation"),
            help=_("By 90 degrees, in wide bays, unless the list's column Turned says otherwise."),
        )
        work.set_inputs(allow_rotation=turning)


def _bays_of(work: Work) -> tuple[Bay, ...]:
    return bays if isinstance(bays := work.scenario.inputs.bays, tuple) else ()


def _side(side: str) -> str:
    return _(SIDES[side].title) if side in SIDES else side


def _closures(work: Work) -> None:
    st.caption(_("A walkway, a crane base or a repair. With no days, it is closed for good."))
    now, is_wide = work.scenario.inputs.closures, any(bay.wide for bay in _bays_of(work))
    fields = CLOSURE_FIELDS if is_wide else fields_in_use(now, CLOSURE_FIELDS)
    if (rows := _edit(work, fields, rows_of(now, fields), "left", "right")) is not None:
        work.set_inputs(closures=[Closure(**row) for row in rows])


def _spots(work: Work) -> None:
    st.caption(
        _("What the floor calls the parts of a bay. They name places, and rule nothing out.")
    )
    now, is_wide = work.scenario.inputs.spots, any(bay.wide for bay in _bays_of(work))
    fields = SPOT_FIELDS if is_wide else fields_in_use(now, SPOT_FIELDS)
    if (rows := _edit(work, fields, rows_of(now, fields), "left", "right")) is not None:
        work.set_inputs(spots=[Spot(**row) for row in rows])
    inputs = work.scenario.inputs
    bays = {bay.name: bay for bay in _bays_of(work) or [Bay("", inputs.bays or 0)]}  # type: ignore[arg-type]
    with (
        st.form("divide", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        name = st.selectbox(_("Bay"), list(bays)) if len(bays) > 1 else next(iter(bays))
        along = number_field(_("Spots along"), 8, "spots_along", 1, 40, whole=True)
        across: Decimal | None = Decimal(1)
        if is_wide:
            across = number_field(_("Spots across"), 1, "spots_across", 1, 20, whole=True)
        if st.form_submit_button(_("Divide the bay")) and along and across:
            others = (spot for spot in inputs.spots if spot.bay != name and len(bays) > 1)
            divided = replace(
                inputs, spots=(*others, *even_spots(bays[name], int(along), int(across)))
            )
            work.go_on_with(replace(work.scenario, inputs=divided))
            st.rerun()


def _spacing(work: Work) -> None:
    inputs = work.scenario.inputs
    with st.container(horizontal=True):
        between = _(
            "Between neighbouring blocks. None is needed at a bay's ends or at closed ground."
        )
        clearance = amount_input(
            _("Clearance (m)"), inputs.clearance, work.key("clearance"), help=between
        )
        changeover = count_input(
            _("Changeover days"),
            inputs.changeover_days,
            work.key("changeover"),
            0,
            MAX_CHANGEOVER_DAYS,
            help=_("Between one block's finish and the next start on the same ground."),
        )
    work.set_inputs(clearance=clearance, changeover_days=changeover)


def _days_off(work: Work) -> None:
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
        own = _edit(work, _DAY_OFF, [[day] for day in inputs.days_off], "day")
    work.set_inputs(
        weekdays_off=sorted(weekdays),
        country=country or None,
        holidays=inputs.holidays if country == inputs.country else (),
        days_off=inputs.days_off if own is None else [row["day"] for row in own],
    )


@cache
def _countries() -> list[str]:
    import holidays

    return sorted(holidays.list_supported_countries(include_aliases=False))


def _country_name(code: str) -> str:
    return f"{code} {Locale(current_language()).territories.get(code, '')}"


def _edit(
    work: Work, fields: Mapping[str, Field], now: Iterable[Iterable[Value]], *needed: str
) -> list[dict[str, Any]] | None:
    """The rows of an editable table that have their `needed` cells; None while a cell is wrong."""
    name, seeds = "_".join(fields), work.forms.table_seeds
    key = work.key(name)
    if key not in st.session_state or name not in seeds:
        seeds[name] = as_rows(now)
    typed, numbers = grid(list(fields.values()), seeds[name], key)
    try:
        rows = read_rows(fields, typed, work.scenario.inputs.dated, numbers)
    except InputError as error:
        complain(error)
        return None
    return [row for row in rows if all(row[each] is not None for each in needed)]
