"""The plan as tables. A click on a row opens that block's panel."""

from collections.abc import Callable, Sequence

import streamlit as st

from megablock.analysis.what_if.break_evens import Explanation, Outsourcing, explain
from megablock.dashboard.parts.job_panel import as_they_come
from megablock.dashboard.parts.widgets import table
from megablock.dashboard.plan_view.explanations import explained, waits_of
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Key, Placement, _
from megablock.model.risk import BlockRisk
from megablock.solver import Result
from megablock.wording.findings import outsourcing_table
from megablock.wording.records import OF_THE_OUTSOURCED, SPOT_COLUMNS, plan_records

ROWS, OUTSOURCED_ROWS = 14, 5


def opens_panel(
    work: Work, rows: Sequence[Placement | Outsourcing | BlockRisk]
) -> Callable[[int], None]:
    return lambda row: work.forms.board.select(rows[row].block.key if row < len(rows) else None)


def schedule_tab(work: Work, result: Result) -> None:
    if result.plan.outsourced and not work.faults:
        _outsourced(work, result)
    st.markdown(f"**{_('Built in-house')}** {len(result.plan.in_house):,}")
    _built(work, result)


def _built(work: Work, result: Result) -> None:
    problem, plan = result.problem, result.plan
    records = plan_records(problem, plan.in_house, translated=True).without("status")
    waiting = waits_of(work, result)
    causes = [waiting.get(each.block.key, "") for each in plan.in_house]
    at = records.fields.index("compression") + 1
    titles = records.titles_in(problem.aim.unit)
    headers = [*titles[:at], _("Held up by"), *titles[at:]]
    if len(set(headers)) < len(headers):  # the list has a column of that name too
        headers[at] += "…"
    rows = [[*row[:at], wait, *row[at:]] for row, wait in zip(records.rows, causes, strict=True)]
    table(headers, rows, ROWS, opens_panel(work, plan.in_house))


def _outsourced(work: Work, result: Result) -> None:
    outsourced, known = result.plan.outsourced, explained(work, result)
    wanted, locked = {each.block.key for each in outsourced} - set(known), work.scenario.held

    def task(job: Job) -> None:
        explain(
            result,
            only=wanted,
            locked=locked,
            on_progress=job.count,
            on_found=lambda told: known.update({told.block.key: told}),
            stop=job.stopping,
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{_('Outsourced')}** {len(outsourced):,}", width="content")
        if wanted and st.button(_("Work out the break-evens"), disabled=work.job is not None):
            work.start(_("Explaining"), task, bool)
        st.caption(_("At its break-even, building a block ties with outsourcing it."))
    as_they_come(work, lambda: _outsourced_tables(work, result, dict(known)))


def _outsourced_tables(work: Work, result: Result, known: dict[Key, Outsourcing]) -> None:
    outsourced = result.plan.outsourced
    done = tuple(known[each.block.key] for each in outsourced if each.block.key in known)
    rest = [each for each in outsourced if each.block.key not in known]
    if done and rest:
        text = _("Partial: {done} of {count} blocks are worked out.")
        st.info(text.format(done=len(done), count=len(outsourced)))
    if done:
        findings = outsourcing_table(result.problem, Explanation(outsourced=done, compressed=()))
        table(*findings, OUTSOURCED_ROWS, opens_panel(work, done))
    if rest:
        records = plan_records(result.problem, rest, work.handout(result).reasons, translated=True)
        records = records.without(*SPOT_COLUMNS).with_first(*OF_THE_OUTSOURCED)
        table(
            records.titles_in(result.problem.aim.unit),
            records.rows,
            OUTSOURCED_ROWS,
            opens_panel(work, rest),
        )
