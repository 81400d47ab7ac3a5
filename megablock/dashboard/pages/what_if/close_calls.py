"""The blocks that are nearest to coming in, and to going out."""

from typing import Any

import streamlit as st

from megablock.analysis.what_if.break_evens import LIKELIEST_TO_GO, CloseCall, close_calls
from megablock.dashboard.pages.what_if.answering import Asking
from megablock.dashboard.parts.job_panel import as_they_come
from megablock.dashboard.parts.widgets import headline, invitation, say, table
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Problem, _
from megablock.model.naming import some_of
from megablock.solver import Result
from megablock.wording.what_ifs import close_call_sentence, close_call_table


def show(work: Work, baseline: Result) -> None:
    form = work.question_form

    def search(every_built: bool, job: Job, options: dict[str, Any]) -> list[CloseCall]:
        so_far = work.answers.calls_so_far.put([], job)
        built = None if every_built else LIKELIEST_TO_GO
        return close_calls(baseline, built=built, on_found=so_far.append, **options)

    with st.sidebar:
        top = st.container()
        form.every_built = st.toggle(
            _("Every built block"),
            form.every_built,
            key=work.key("every_built"),
            help=_(
                "Else only the {count} that are worth the least for their ground.",
                count=LIKELIEST_TO_GO,
            ),
        )
    asking = Asking(work, baseline, work.answers.close_calls, form.every_built, search)
    with top:
        asking.button(_("Find the close calls"))
    if work.job is not None:
        as_they_come(
            work,
            lambda: _tables(baseline.problem, list(work.answers.calls_so_far.get(work.job) or ())),
        )
    elif (answer := asking.answer()) is not None:
        headline(close_call_sentence(baseline.problem, answer.found), answer.stopped)
        _tables(baseline.problem, answer.found)
        asking.look_harder(answer)
    else:
        invitation(
            _("Which decisions are close calls?"),
            _(
                "Blocks are ranked by how little their priority would have to change for "
                "them to change sides."
            ),
        )


def _tables(problem: Problem, calls: list[CloseCall]) -> None:
    titles = _("Outsourced, and near to coming in"), _("Built, and near to going out")
    for title, in_house in zip(titles, (False, True), strict=True):
        st.markdown(f"**{title}**")
        table(*close_call_table(problem, calls, in_house), most_rows=6)
    if gaining := [call.block.label for call in calls if call.gain]:
        text = _("The plan would gain if these changed sides, so make it again: {blocks}.")
        say([text.format(blocks=some_of(gaining))])
    if not all(call.proven for call in calls):
        st.caption(_("The range of an estimate holds the true value about nine times in ten."))
