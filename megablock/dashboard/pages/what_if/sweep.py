"""One what-if for each value of a setting."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

import streamlit as st

from megablock.analysis.comparison import answered
from megablock.analysis.what_if.crossings import crossings, varied_blocks
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.sweeps import Setting, SweepPoint, caused_sweep, steps, sweep
from megablock.charts.curves import sweep_chart
from megablock.charts.sides import sides_chart
from megablock.dashboard.pages.what_if.answering import (
    Asking,
    choose_bay,
    choose_blocks,
    offer_the_gain,
)
from megablock.dashboard.pages.what_if.two_answers import locks_nearby, switch_button, tell
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.money_field import worth_input
from megablock.dashboard.parts.widgets import (
    as_markdown,
    headline,
    invitation,
    point_picker,
    say,
    table,
)
from megablock.dashboard.plan_view.actions import gentle_task
from megablock.dashboard.state.answers import Range
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import sweep_csv
from megablock.model import N_, Key, Problem, _, plain
from megablock.model.amounts import Points
from megablock.solver import Result
from megablock.wording.answers import named
from megablock.wording.priority_sweeps import crossing_table, priority_sweep_sentence
from megablock.wording.what_ifs import sweep_sentence

TITLES: dict[Setting, str] = {
    "yard-length": N_("Yard length (m)"),
    "priority": N_("Priority"),
    "compression-cost": N_("Cost of a day of compression"),
}


def show(work: Work, baseline: Result) -> None:
    def search(asked: Range, _job: Job, options: dict[str, Any]) -> list[SweepPoint]:
        keys = asked.at(Decimal(0)).keys_in(baseline.problem)
        options["locked"] -= keys
        values = steps(*asked.ends)
        if asked.setting == "priority":
            return caused_sweep(baseline, values, blocks=keys, **options)
        return sweep(baseline, asked.setting, values, bay=asked.bay, **options)

    with st.sidebar:
        top = st.container()
        asking = Asking(work, baseline, work.answers.sweep, _range(work, baseline), search)
    with top:
        asking.button(_("Run the sweep"))
    if (answer := asking.answer()) is None:
        invitation(
            _("How much would it take?"),
            _(
                "A sweep runs one what-if for each value. For a priority it shows where blocks "
                "change sides, and otherwise how outsourcing and compression go."
            ),
        )
        return
    asked, points = answer.question, answer.found
    solved, title = [p for p in points if p.result], _title(baseline.problem, asked.setting)
    if asked.setting == "priority":
        headline(priority_sweep_sentence(points))
        st.caption(as_markdown(" ".join(_small_print(work.scenario.held, points))))
    elif solved:
        ends = [
            (asked.at(p.value).describe(baseline.problem), p.result)
            for p in (solved[0], solved[-1])
            if p.result
        ]
        headline(sweep_sentence(ends))
    if len(points) < (count := len(steps(*asked.ends))):
        text = _("Partial: {done} of {count} points were finished before the stop.")
        st.info(text.format(done=len(points), count=count))
    say(f"{plain(point.value)}: {point.message}" for point in points if point.result is None)
    if not (values := {point.value for point in solved}):
        return
    names = {n: plain(point.value) for n, point in enumerate(points) if point.value in values}
    figure = (sides_chart if asked.setting == "priority" else sweep_chart)(points, title)
    number, row = point_picker(figure, names, f"sweep_{id(points)}")
    with row:
        download("CSV", lambda: sweep_csv(points), "megablock_sweep.csv")
        asking.look_harder(answer)
    if number is None or (chosen := points[number].result) is None:
        crossed = crossing_table(points, baseline.problem.aim)
        if crossed[1] and len(varied_blocks(points)) > 1:  # of one block, the sentence says it all
            table(*crossed, most_rows=8)
        offer_the_gain(work, baseline, solved[0].control)
        return
    _show_point(work, baseline, asked.at(points[number].value), chosen, points[number])


def _small_print(held: frozenset[Key], points: list[SweepPoint]) -> Iterator[str]:
    """Says how a sweep of priorities was planned, and what locks had to do with it."""
    yield _("Planned afresh, however many blocks that moves.")
    varied = varied_blocks(points)
    if locked := [block for block in varied if block.key in held]:
        text = _("A sweep lifts the locks of the blocks that it varies: {blocks}.")
        yield text.format(blocks=named(locked))
    answers = [
        p.caused for p in points if p.caused and p.caused.after.problem != p.caused.before.problem
    ]
    if answers and not crossings(points):
        yield from locks_nearby(held - {block.key for block in varied}, answers[0])


def _show_point(
    work: Work, baseline: Result, question: Question, chosen: Result, point: SweepPoint
) -> None:
    """The plan that the curve shows, or else the one with few changes."""
    form, slot = work.question_form, work.answers.point
    gentle = None if form.afresh else slot.get(chosen)

    task = gentle_task(work, baseline, question)

    def other_answer() -> None:
        if switch_button(gentle is None, work):
            form.afresh = gentle is not None
            if slot.get(chosen) is None:
                work.start(
                    _("Working out the what-if"), task, lambda found: slot.put(found, chosen)
                )
            st.rerun()

    best = replace(
        point.caused or answered(baseline, chosen), effect=point.effect, control=point.control
    )
    tell(work, question, gentle or best, gentle is None, other_answer)


def _title(problem: Problem, setting: Setting) -> str:
    return problem.aim.unit.worth_title if setting == "priority" else _(TITLES[setting])


def _range(work: Work, baseline: Result) -> Range:
    problem, form = baseline.problem, work.question_form
    if form.range is None and (answer := work.answers.sweep.get(baseline, work.scenario.held)):
        form.show_range(answer.question)
    old = form.range
    setting = st.radio(
        _("Vary"),
        list(TITLES),
        list(TITLES).index(old.setting) if old else 0,
        format_func=lambda name: _title(problem, name),
        key=work.key("setting"),
    )
    names: tuple[Any, ...] = ()
    bay = problem.yard.bays[0]
    if setting == "priority":
        keys, ships = choose_blocks(work, baseline)
        names, step = (*keys, *ships), problem.aim.typical_worth / 2
        suggested = Decimal(0), 8 * step, step
    elif setting == "yard-length":
        bay = choose_bay(work, problem)
        step = Decimal(f"{bay.length / 50:.1g}") + 0
        suggested = bay.length, bay.length + 6 * step, step
    else:
        step = Decimal(f"{problem.aim.typical_worth / 60:.1g}") + 0
        suggested = Decimal(0), 6 * step, step
    shown = old.ends if old and (old.setting, old.bay) == (setting, bay.name) else suggested
    ends: list[Decimal] = []
    unit = Points() if setting == "yard-length" else problem.aim.unit
    for label, value in zip((_("From"), _("To"), _("Step")), shown, strict=True):
        key = work.key(f"sweep_{setting}_{problem.yard.bays.index(bay)}_{len(ends)}")
        ends.append(worth_input(label, value, unit, key))
    form.range = Range(setting, names, bay.name, (ends[0], ends[1], ends[2]))
    return form.range
