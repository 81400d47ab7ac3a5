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
from megablock.wording.records import SPOT_COLUMNS, plan_records

ROWS = 14


def opens_panel(
    work: Work, rows: Sequence[Placement | Outsourcing | BlockRisk]
) -> Callable[[int], None]:
    return lambda row: work.forms.board.select(rows[row].block.key)


def schedule_table(work: Work, result: Result) -> None:
    problem, plan = result.problem, result.plan
    records = plan_records(problem, plan.in_house, translated=True).without("status")
    waiting = waits_of(work, result)
    causes = [waiting.get(each.block.key, "") for each in plan.in_house]
    at = records.fields.index("compression") + 1
    headers = [*records.titles[:at], _("Waits for"), *records.titles[at:]]
    if len(set(headers)) < len(headers):  # the list has a column of that name too
        headers[at] += "…"
    rows = [[*row[:at], wait, *row[at:]] for row, wait in zip(records.rows, causes, strict=True)]
    table(headers, rows, ROWS, opens_panel(work, plan.in_house))


def outsourced_tab(work: Work, result: Result) -> None:
    outsourced, known = result.plan.outsourced, explained(work, result)
    if not outsourced:
        st.success(_("Every block is built in-house."))
        return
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
        if wanted and st.button(
            _("Work out the break-evens"), type="primary", disabled=work.job is not None
        ):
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
        table(*findings, ROWS, opens_panel(work, done))
    if rest:
        records = plan_records(result.problem, rest, work.handout(result).reasons, translated=True)
        records = records.without(*SPOT_COLUMNS)
        table(records.titles, records.rows, ROWS, opens_panel(work, rest))
