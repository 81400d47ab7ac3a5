"""The ways of looking at one plan."""

from functools import partial
from typing import Any

import streamlit as st

from megablock.analysis.changes import Comparison, compare
from megablock.analysis.figures import period
from megablock.charts.curves import convergence_chart, demand_chart
from megablock.charts.from_above import from_above_chart
from megablock.charts.length_time import View, length_time_chart
from megablock.charts.style import ColourBy
from megablock.dashboard.board.block_details import block_details, outsourced_tab, schedule_table
from megablock.dashboard.parts.side_by_side import show_side_by_side
from megablock.dashboard.parts.widgets import (
    block_picker,
    chart,
    clickable_chart,
    download,
    figure_row,
)
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.summary import METHODS, file_name, quality, revision_name
from megablock.exports.writing import export
from megablock.model import Day, Problem, _, ordinal
from megablock.model.language import current_language
from megablock.solver.result import Result
from megablock.solver.solving import solve

MOST_BLOCKS_AT_FIRST = 450  # a longer plan opens on its first months


def show_plan(work: Work, result: Result) -> None:
    facts = [_(METHODS[result.method]), _("score {score:,}", score=result.objective)]
    facts += [revision_name(result)] * bool(work.scenario.revisions)
    facts += [_("stopped early")] * result.stopped
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        figure_row(result)
        st.markdown(f"**{quality(result)}**  \n:gray[{' · '.join(facts)}]", width="stretch")
        with st.container(horizontal=True, width="content", gap="xsmall"):
            if not work.faults:
                export_buttons(result)

    views = {
        _("Chart"): _chart,
        _("From above"): _from_above,
        _("Demand"): _demand,
        _("Schedule"): schedule_table,
        _("Outsourced"): outsourced_tab,
        _("The search"): _search,
    }
    if work.faults:  # nothing can be worked out from a plan that breaks the rules
        del views[_("Outsourced")], views[_("The search")]
    tabs = st.tabs(list(views), key=f"view_{current_language()}", on_change="rerun")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(work, result)


def export_buttons(result: Result, replan: Comparison | None = None) -> None:
    for label, suffix in (("CSV", ".csv"), ("Excel", ".xlsx"), (_("Report"), ".html")):
        download(label, partial(export, result, suffix, replan), file_name(result, suffix))


def _chart(work: Work, result: Result) -> None:
    problem = result.problem
    first, end = period(problem, with_past=True)
    find_key, days_key = work.key("find"), work.key(f"days_{first}_{end}")
    opening = problem.day(first), problem.day(_end_of_first_view(problem, end))

    def find() -> None:
        key = work.answers.looked_at.put(st.session_state[find_key], result)
        if key in result.plan.by_key:
            finish = ordinal(result.plan.by_key[key].block.finish)
            shown_from, shown_to = map(ordinal, st.session_state[days_key])
            if not shown_from < finish <= shown_to:
                width = shown_to - shown_from
                start = min(max(first, finish - width // 2), end - width)
                st.session_state[days_key] = problem.day(start), problem.day(start + width)

    def clicked(number: int | None) -> None:
        """Leaves the figure as it is: a changed one is drawn anew, slowly, and loses its zoom."""
        key = None if number is None else result.plan.placements[number].block.key
        work.answers.looked_at.put(key, result)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        found = block_picker(
            _("Find a block"),
            problem.blocks,
            placeholder=_("Type its name"),
            key=find_key,
            on_change=find,
            width=190,
        )
        st.session_state.setdefault(days_key, opening)
        days = _days_slider(_("Days shown"), problem, first, end, key=days_key)
        colour_by = _colour_choice(problem)
        turned = st.toggle(_("Time across"), key="turned", persist_state="session")
    view = View(
        colour_by=colour_by,
        turned=turned,
        days=_at_least_a_day(problem, days),
        highlight=found,
        locked=work.locked,
    )
    clickable_chart(length_time_chart(problem, result.plan, view), "plan_chart", clicked)
    if (key := work.answers.looked_at.get(result) or found) is not None and not work.faults:
        block_details(work, result, key)


def _end_of_first_view(problem: Problem, end: int) -> int:
    finishes = sorted(ordinal(block.finish) for block in problem.blocks)
    return end if len(finishes) <= MOST_BLOCKS_AT_FIRST else finishes[MOST_BLOCKS_AT_FIRST * 2 // 3]


def _at_least_a_day(problem: Problem, days: tuple[Day, Day]) -> tuple[Day, Day]:
    return days[0], problem.day(max(ordinal(days[1]), ordinal(days[0]) + 1))


def _days_slider(label: str, problem: Problem, first: int, last: int, **look: Any) -> Any:
    ends: Any = problem.day(first), problem.day(max(last, first + 1))
    return st.slider(label, *ends, format="YYYY-MM-DD" if problem.dated else None, **look)


def _colour_choice(problem: Problem) -> ColourBy:
    if not any(block.ship for block in problem.blocks):
        return "priority"
    names: dict[ColourBy, str] = {"ship": _("Ship"), "priority": _("Priority")}
    return st.segmented_control(
        _("Colour by"),
        list(names),
        format_func=names.__getitem__,
        default="ship",
        required=True,
        key="colour_by",
        persist_state="session",
    )


def _from_above(work: Work, result: Result) -> None:
    problem = result.problem
    first, end = period(problem)
    earliest = period(problem, with_past=True)[0]
    day = _days_slider(
        _("Day"),
        problem,
        earliest,
        end - 1,
        value=problem.day(first),
        key=work.key(f"day_{first}_{end}"),
    )
    colour_by = st.session_state.get("colour_by", "ship")
    chart(from_above_chart(problem, result.plan, day, colour_by), "from_above")


def _demand(_work: Work, result: Result) -> None:
    st.caption(
        _("Where the blocks want more than the open ground, some must start late or go out.")
    )
    chart(demand_chart(result.problem, result.plan), "demand")


def _search(work: Work, result: Result) -> None:
    if result.history:
        st.caption(_("The score is the priority built in-house, less the cost of compression."))
        chart(convergence_chart(result.history, result.seconds), "convergence")
    if result.method == "ga":
        return
    options = work.scenario.options

    def task(job: Job) -> Result:
        return solve(result.problem, method="ga", ga=options.ga, **job.run_with(options))

    if (by_ga := work.answers.by_ga.get(result.problem)) is not None:
        st.markdown(f"**{_('This plan against the genetic algorithm of the paper')}**")
        show_side_by_side(
            compare(by_ga, result), _("Genetic algorithm"), _("This plan"), "ga", marked=False
        )
    elif st.button(_("Compare with the paper's genetic algorithm"), disabled=work.job is not None):
        work.start(
            _("Genetic algorithm"),
            task,
            lambda found: work.answers.by_ga.put(found, result.problem),
        )
