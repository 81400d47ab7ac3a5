"""Priorities to edit, paste or take from a file. Each change is answered as soon as it is made."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from megablock.analysis.what_if.questions import Question
from megablock.dashboard.pages.what_if.two_answers import Change, asking_about, show_answer
from megablock.dashboard.parts.grids import as_rows, grid
from megablock.dashboard.parts.paste_catcher import catch_pastes
from megablock.dashboard.parts.widgets import complain, invitation, list_uploader, say
from megablock.dashboard.state.work import Work
from megablock.model import N_, InputError, Key, Placement, Problem, _
from megablock.model.fields import PLAN_FIELDS, Field
from megablock.reading.memory import how_values_were_read
from megablock.reading.pasted_priorities import new_worth_title, read_pasted
from megablock.reading.priorities import read_priorities
from megablock.reading.typed_tables import read_rows
from megablock.solver import Result

TABLE_HEIGHT, MOST_ROWS_IN_VIEW = 430, 11

Read = tuple[dict[Key, Decimal], list[str]]  # new values, and notices


def show(work: Work, baseline: Result) -> DeltaGenerator:
    form, problem = work.question_form, baseline.problem
    with st.sidebar:
        _paste_box(work, problem)
        _file_box(work, problem)
        catch_pastes("caught_paste", lambda text: _take_paste(work, problem, text))
    # The table keeps its place whatever is shown beside it, so that no click misses its cell.
    left, right = st.columns(2, gap="medium")
    below = st.container()
    job_place = right.container()
    with left:
        typing_error = _table(work, baseline)
    question = Question(priorities=form.column)  # type: ignore[arg-type]
    asking = asking_about(work, baseline, work.answers.priorities, question)
    with right:
        if form.column_error is not None:
            complain(form.column_error, _("That was not taken, and nothing has changed."))
        say(form.about_column)
        if typing_error is not None:
            complain(typing_error)
        elif form.column:
            _answer(asking, below)
        elif form.column_error is None and not form.about_column:
            invitation(
                _("Which block should come in?"),
                _(problem.aim.unit.type_a_worth),
            )
    return job_place


def _answer(asking: Change, below: DeltaGenerator) -> None:
    work, form = asking.work, asking.work.question_form
    answer = asking.slot.get(asking.baseline, work.scenario.held)
    if answer is not None and answer.question == asking.question:
        show_answer(asking, answer, below)
    elif work.job is None:
        asked = asking.question, id(asking.baseline)
        # A question that has failed is not asked over and over, but only when the planner says.
        if asked != form.asked or st.button(_("Compare"), type="primary"):
            form.asked, form.afresh = asked, False
            asking.ask(asking.question, 1)


def _table(work: Work, baseline: Result) -> InputError | None:
    """Draws the table and notes its new values in the form, or gives the faults of those."""
    form, aim = work.question_form, baseline.problem.aim
    outsourced = [each for each in baseline.plan.outsourced if _could_come_in(baseline, each)]
    controls = st.container(horizontal=True, vertical_alignment="center", height=40, border=False)
    if outsourced:
        form.shows_all = controls.toggle(_("Built blocks too"), form.shows_all, key=work.key("all"))
    shows_all = form.shows_all or not outsourced
    key = work.key(f"column_{form.cleared}_{form.columns_given}_{shows_all}_{id(baseline)}")
    if key not in st.session_state or key not in work.forms.table_seeds:
        changed = [each for each in baseline.plan if each.block.key in form.column]
        rows = baseline.plan if shows_all else dict.fromkeys((*changed, *outsourced))
        form.rows = [each.block.key for each in rows]
        work.forms.table_seeds[key] = as_rows(
            [b.label, aim.worth(b), form.column.get(b.key), b.earliest_start, b.length, each.status]
            for each in rows
            for b in [each.block]
        )
    kind: Any = "money" if aim.unit.currency else "points"
    new = Field("new", kind, new_worth_title(baseline.problem))
    name, now = Field("block", "text", N_("Block")), Field("now", kind, aim.unit.worth)
    more = [
        Field("earliest_start", "text", N_("Earliest start")),
        Field("length", "metres", N_("Length (m)")),
        PLAN_FIELDS["status"],
    ]
    edited, _numbers = grid(
        [name, now, new, *more],
        work.forms.table_seeds[key],
        key,
        read_only=[each.name for each in (name, now, *more)],
        currency=aim.unit.currency,
        num_rows="fixed",
        hide_index=True,
        height=TABLE_HEIGHT if len(form.rows) > MOST_ROWS_IN_VIEW else "auto",
    )
    typed = {n: cells[2] for n, cells in enumerate(edited) if cells[2].strip()}
    try:
        values = read_rows(
            {"new": new},
            tuple((text,) for text in typed.values()),
            baseline.problem.dated,
            [n + 1 for n in typed],
        )
    except InputError as error:
        return InputError(
            "\n".join(f"{edited[(f.row or 1) - 1][0]}: {f.message}" for f in error.faults)
        )
    given = ((form.rows[n], value["new"]) for n, value in zip(typed, values, strict=True))
    column = {k: value for k, value in given if value not in (None, aim.worth(aim.by_key[k]))}
    if column != form.column:
        form.column, form.about_column, form.column_error = column, [], None
    if form.column:
        with controls:
            st.caption(_("Changed: {count}.", count=len(form.column)), width="content")
            st.button(_("Clear"), type="tertiary", on_click=work.clear_question)
    return None


def _could_come_in(baseline: Result, placement: Placement) -> bool:
    """Says whether a higher priority could still bring the outsourced block in."""
    block = placement.block
    is_settled = block.status().is_called_off or block.rule == "outsourced"
    return not is_settled and bool(baseline.problem.start_window(block))


def _take(work: Work, read: Callable[[], Read]) -> None:
    """Puts a whole column in place of the form's, or else leaves the form as it is and says why."""
    form = work.question_form
    form.about_column, form.column_error = [], None
    form.columns_given += 1  # also undoes whatever the table has made of a paste
    try:
        column, notices = read()
    except InputError as error:
        form.column_error = error
    else:
        form.column = column
        form.about_column = notices + [_("Every value is as it was, so nothing changes.")] * (
            not column
        )


def _take_paste(work: Work, problem: Problem, text: str) -> None:
    scenario = work.scenario
    how = how_values_were_read(scenario.reading)
    _take(work, lambda: read_pasted(text, problem, scenario.inputs.blocks, how))


def _paste_box(work: Work, problem: Problem) -> None:
    key = work.key(f"pasted_column_{work.question_form.cleared}")
    with st.form("paste_column", border=False):
        st.text_area(
            _("Paste many at once"),
            key=key,
            height=150,
            placeholder=_("Your list's whole column, or a name and a value on each line."),
        )
        st.form_submit_button(
            _("Take these values"),
            icon=":material/content_paste:",
            on_click=lambda: _take_paste(work, problem, st.session_state[key]),
        )


def _file_box(work: Work, problem: Problem) -> None:
    key = work.key(f"column_file_{work.question_form.cleared}")

    def read() -> Read:
        how, notices = how_values_were_read(work.scenario.reading), list[str]()
        data = st.session_state[key].getvalue()
        return read_priorities(
            data, problem, priorities=how.priorities, on_notice=notices.append
        ), notices

    def given() -> None:
        if st.session_state[key] is not None:
            _take(work, read)

    about = _("Any table with the blocks' names and the new values, such as your list, edited.")
    list_uploader(_("Or take them from a file"), key=key, on_change=given, help=about)
