"""Edit the whole column of priorities, or take it from a file, and compare."""

from decimal import Decimal
from typing import Any

import streamlit as st

from megablock.analysis.what_if.questions import Question
from megablock.dashboard.pages.what_if.two_answers import asking_about, compare_button, show_answer
from megablock.dashboard.parts.grids import as_rows, grid
from megablock.dashboard.parts.widgets import complain, list_uploader, say
from megablock.dashboard.state.work import Work
from megablock.model import N_, InputError, Key, Problem, _
from megablock.model.fields import PLAN_FIELDS, Field
from megablock.reading.priorities import read_priorities
from megablock.reading.typed_tables import read_rows
from megablock.solver import Result

TABLE_HEIGHT = 420


def show(work: Work, baseline: Result) -> None:
    form, problem = work.question_form, baseline.problem
    with st.sidebar:
        top = st.container(gap="xsmall")
        _file_box(work, problem)
    answer_place = st.container()
    is_answered = work.answers.all_priorities.get(baseline, work.scenario.held) is not None
    with st.expander(_(problem.aim.unit.all_worths), expanded=not is_answered):
        st.caption(_("Type new values in the last column, or paste a column there."))
        try:
            form.column = _table(work, baseline)
            question = Question(priorities=form.column)  # type: ignore[arg-type]
        except InputError as error:
            complain(error)
            question = Question()
    asking = asking_about(work, baseline, work.answers.all_priorities, question)
    with top:
        compare_button(asking)
        if form.column:
            say([_("Changed: {count}.", count=len(form.column))])
            st.button(_("Clear the question"), type="tertiary", on_click=work.clear_question)
    with answer_place:
        if (answer := asking.answer()) is not None:
            show_answer(asking, answer)


def _table(work: Work, baseline: Result) -> dict[Key, Decimal]:
    form, aim = work.question_form, baseline.problem.aim
    rows = [each for each in baseline.plan if not each.block.standing]
    kind: Any = "money" if aim.unit.currency else "points"
    new = Field("new", kind, aim.unit.new_worth if kind == "points" else N_("New cost"))
    shown = [
        Field("block", "text", N_("Block")),
        Field("earliest_start", "text", N_("Earliest start")),
        Field("length", "metres", N_("Length (m)")),
        PLAN_FIELDS["status"],
        Field("now", kind, aim.unit.worth),
    ]
    key = work.key(f"column_{form.cleared}_{form.files}")
    if key not in st.session_state or key not in work.forms.table_seeds:
        work.forms.table_seeds[key] = as_rows(
            [b.label, b.earliest_start, b.length, each.status, aim.worth(b), form.column.get(b.key)]
            for each in rows
            for b in [each.block]
        )
    edited, numbers = grid(
        [*shown, new],
        work.forms.table_seeds[key],
        key,
        read_only=[each.name for each in shown],
        currency=aim.unit.currency,
        num_rows="fixed",
        height=TABLE_HEIGHT if len(rows) > 10 else "auto",
    )
    typed = [n for n, cells in enumerate(edited) if cells[-1].strip()]
    cells = tuple(edited[n][-1:] for n in typed)
    values = read_rows({"new": new}, cells, baseline.problem.dated, [numbers[n] for n in typed])
    given = ((rows[n].block, value["new"]) for n, value in zip(typed, values, strict=True))
    return {block.key: value for block, value in given if value not in (None, aim.worth(block))}


def _file_box(work: Work, problem: Problem) -> None:
    form = work.question_form
    key = work.key(f"column_file_{form.cleared}")

    def taken() -> None:
        form.about_column, form.column_error = [], None
        if (file := st.session_state[key]) is None:
            return
        upload = work.forms.upload
        try:
            form.column = read_priorities(
                file.getvalue(),
                problem,
                priorities=upload.understanding.priorities if upload else None,
                on_notice=form.about_column.append,
            )
            form.files += 1
            form.about_column += [_("The file has nothing new.")] * (not form.column)
        except InputError as error:
            form.column_error = error

    about = _("Any table with the blocks' names and the new values, such as your list, edited.")
    list_uploader(_("Or take them from a file"), key=key, on_change=taken, help=about)
    if form.column_error is not None:
        complain(form.column_error, _("The file was not loaded."))
    say(form.about_column)
