"""Move, lock, bring in and send out blocks by hand."""

from collections.abc import Callable
from decimal import Decimal

import streamlit as st

from megablock.analysis.editing import bring_in, edit, optimise_rest
from megablock.dashboard.board.editor import Drop, plan_editor
from megablock.dashboard.parts.run_settings import current_plan
from megablock.dashboard.parts.widgets import (
    amount_input,
    block_picker,
    complain,
    day_input,
    figure_row,
)
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.summary import quality
from megablock.model import InputError, Key, Placement, _, ngettext
from megablock.solver.result import Result
from megablock.storage.scenario import Scenario

SELECTED = "selected_block"


def page(work: Work) -> None:
    if (result := current_plan(work)) is None:
        return
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        with st.container(horizontal=True, gap="medium", width="content"):
            figure_row(result)
        with st.container(horizontal=True, width="content"):
            _toolbar(work, result)
    with st.sidebar:
        selected = _form(work, result)
        if (refusal := work.forms.refused_edit) is not None:
            complain(refusal, _("That change was not made."))
            work.forms.refused_edit = None
        st.caption(f"{_('The checker accepts this plan.')} {quality(result)}")

    def dropped(drop: Drop) -> None:
        st.session_state[SELECTED] = drop.key
        if (there := drop.placement) is not None:
            _change(work, drop.key, lambda now: edit(now, there))
        if drop.toggle_lock:
            _toggle_lock(work, drop.key)

    plan_editor(result, work.locked, selected, work.job is not None, dropped)


def _toolbar(work: Work, result: Result) -> None:
    busy, locked, options = work.job is not None, work.scenario.held, work.scenario.options

    def same_problem(steps: list[Scenario]) -> bool:
        return (
            bool(steps)
            and steps[-1].result is not None
            and steps[-1].inputs == work.scenario.inputs
        )

    def task(job: Job) -> Result:
        return optimise_rest(result, locked, **job.run_with(options))

    st.button(
        _("Undo"),
        icon=":material/undo:",
        on_click=work.undo,
        disabled=busy or not same_problem(work.earlier),
    )
    st.button(
        _("Redo"),
        icon=":material/redo:",
        on_click=work.redo,
        disabled=busy or not same_problem(work.undone),
    )
    note = ngettext(
        "{count} block is locked or placed by hand, and stays as it is.",
        "{count} blocks are locked or placed by hand, and stay as they are.",
        len(locked),
    )
    if st.button(
        _("Optimise the rest"),
        type="primary",
        icon=":material/auto_awesome:",
        help=note,
        disabled=busy,
    ):
        work.start(_("Planning"), task, lambda found: work.step(result=found))


def _form(work: Work, result: Result) -> Key | None:
    """All that the mouse can do, from the keyboard."""
    key = block_picker(
        _("Block"), result.problem.blocks, placeholder=_("Type or click one"), key=SELECTED
    )
    if key is None:
        st.caption(
            _(
                "Drag a block sideways to move it, up or down to change its start, or into the "
                "strip on the right to outsource it. A double click locks it."
            )
        )
        return None
    placement, locked = result.plan.by_key[key], key in work.locked
    if placement.block.standing:
        st.caption(_("Already in the yard"))
        return key
    _place_form(work, result, placement, locked or work.job is not None)
    with st.container(horizontal=True):
        st.button(
            _("Unlock") if locked else _("Lock"),
            icon=":material/lock_open:" if locked else ":material/lock:",
            on_click=_toggle_lock,
            args=(work, key),
            disabled=work.job is not None,
        )
        out = result.problem.place(placement.block)
        st.button(
            _("Send out") if placement.in_house else _("Bring in"),
            on_click=_change,
            args=(
                work,
                key,
                lambda now: edit(now, out) if placement.in_house else bring_in(now, key),
            ),
            disabled=locked or work.job is not None,
        )
    return key


def _place_form(work: Work, result: Result, placement: Placement, disabled: bool) -> None:
    problem, block = result.problem, placement.block
    state = f"{result.plan.placements.index(placement)}_{abs(hash(placement.spot))}"
    with st.form("place", border=False):
        bay = problem.yard.bays[0].name
        if len(problem.yard.bays) > 1:
            names = [each.name for each in problem.yard.bays]
            bay = st.selectbox(
                _("Bay"), names, names.index(placement.bay or bay), key=f"bay_{state}"
            )
        position = amount_input(
            _("Position (m)"), placement.position or Decimal(0), f"position_{state}"
        )
        start = day_input(
            _("Start"),
            block.earliest_start if placement.start is None else placement.start,
            problem.dated,
            f"start_{state}",
        )
        st.caption(
            _(
                "It may start from {first} to {last}.",
                first=block.earliest_start,
                last=block.latest_start,
            )
        )
        if st.form_submit_button(_("Place it there"), disabled=disabled):
            there = problem.place(block, round(position, 3), start, bay)
            _change(work, block.key, lambda now: edit(now, there))
            st.rerun()


def _change(work: Work, key: Key, change: Callable[[Result], Result]) -> None:
    if work.result is None or key in work.locked or work.job is not None:
        return
    try:
        changed = change(work.result)
    except InputError as error:
        work.forms.refused_edit = error
    else:
        if changed.plan != work.result.plan:
            work.step(result=changed, by_hand=work.scenario.by_hand | {key})


def _toggle_lock(work: Work, key: Key) -> None:
    """Unlocking frees a block wholly, even one that was placed by hand."""
    work.step(locked=work.locked ^ {key}, by_hand=work.scenario.by_hand - {key})
