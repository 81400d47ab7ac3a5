"""Why a block is outsourced or compressed: in the tables, and for the block that was clicked."""

from functools import partial

import streamlit as st

from megablock.analysis.changes import describe_spot
from megablock.analysis.reasons import waits, why_out
from megablock.analysis.what_if.break_evens import Explanation, Outsourcing, explain
from megablock.dashboard.parts.job_panel import as_they_come
from megablock.dashboard.parts.widgets import say, table
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.findings import certainty, labels, outsourcing_table
from megablock.exports.records import plan_records
from megablock.exports.weekly_tables import in_words
from megablock.model import Key, _, plain
from megablock.model.fields import title
from megablock.model.language import current_language
from megablock.solver.result import Result


def schedule_table(work: Work, result: Result) -> None:
    problem, plan = result.problem, result.plan
    records = plan_records(problem, plan.in_house, translated=True).without("status")
    waiting = _waits(work, result)
    causes = [waiting.get(each.block.key, "") for each in plan.in_house]
    at = records.fields.index("compression") + 1
    headers = [*records.titles[:at], _("Waits for"), *records.titles[at:]]
    if len(set(headers)) < len(headers):  # the list has a column of that name too
        headers[at] += "…"
    table(
        headers,
        [[*row[:at], wait, *row[at:]] for row, wait in zip(records.rows, causes, strict=True)],
        most_rows=13,
    )


def outsourced_tab(work: Work, result: Result) -> None:
    outsourced, known = result.plan.outsourced, _known(work, result)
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
            _("Work out why, and the break-even priorities"),
            type="primary",
            disabled=work.job is not None,
        ):
            work.start(_("Explaining"), task, bool)
        st.caption(_("At its break-even priority, building a block ties with outsourcing it."))
    as_they_come(work, lambda: _outsourced_tables(result, dict(known)))


def _outsourced_tables(result: Result, known: dict[Key, Outsourcing]) -> None:
    outsourced = result.plan.outsourced
    done = tuple(known[each.block.key] for each in outsourced if each.block.key in known)
    rest = [each for each in outsourced if each.block.key not in known]
    if done and rest:
        text = _("Partial: {done} of {count} blocks are worked out.")
        st.info(text.format(done=len(done), count=len(outsourced)))
    if done:
        table(*outsourcing_table(Explanation(outsourced=done, compressed=())), most_rows=13)
    if rest:
        records = plan_records(result.problem, rest, translated=True).without(
            "status", "position", "start", "compression"
        )
        table(records.titles, records.rows, most_rows=13)


def block_details(work: Work, result: Result, key: Key) -> None:
    problem, plan = result.problem, result.plan
    placement, block = plan.by_key[key], plan.by_key[key].block
    facts = _("{length} m long, priority {priority}, finish {finish}")
    facts = facts.format(
        length=plain(block.length), priority=plain(block.priority), finish=block.finish
    )
    lines = [f"{block.label}: {describe_spot(placement)} · {facts}"]
    if placement.compression:
        text = _("Compression days: {days}. It waits for: {cause}.")
        lines.append(text.format(days=placement.compression, cause=_waits(work, result)[key]))
    if block.state is not None:
        lines.append(f"{title('state')}: {in_words('state', block.state)}")
    elif not placement.in_house and (last_day := problem.decide_by(block)) is not None:
        lines.append(f"{title('decide_by')}: {last_day}")
    if not placement.in_house:
        room = why_out(problem, plan, block)
        held = _("Its ground is held by {blocks}.", blocks=labels(room.holders))
        lines.append(f"{room.reason} {held}" if room.holders else room.reason)
    with st.container(border=True, gap=None, key="details"):
        say(lines)
        if not placement.in_house:
            known = _known(work, result)
            if key not in known:
                with st.spinner(_("Working out what it would take to keep it…")):
                    known.update(_by_key(explain(result, only={key}, locked=work.scenario.held)))
            say([_price(known[key])])


def _price(told: Outsourcing) -> str:
    if told.break_even_priority is None:
        return f"{_('Break-even priority')}: {certainty(told)}."
    return _(
        "Break-even priority: {value} ({certainty}). Keeping it pushes out: {blocks}.",
        value=told.break_even_priority,
        certainty=certainty(told),
        blocks=labels(told.pushes_out) or _("none"),
    )


def _waits(work: Work, result: Result) -> dict[Key, str]:
    find = partial(waits, result.problem, result.plan)
    return work.answers.waits.made_by(find, result, current_language())


def _known(work: Work, result: Result) -> dict[Key, Outsourcing]:
    return work.answers.explained.made_by(dict, result, current_language(), work.scenario.held)


def _by_key(explanation: Explanation) -> dict[Key, Outsourcing]:
    return {each.block.key: each for each in explanation.outsourced}
