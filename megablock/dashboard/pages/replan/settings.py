"""The day of the re-plan, and how still the plan is to be held."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import streamlit as st

from megablock.analysis.figures import period
from megablock.dashboard.parts.money_field import worth_input
from megablock.dashboard.parts.number_fields import count_input, day_input
from megablock.dashboard.state.work import Work
from megablock.model import Day, Problem, _, ordinal
from megablock.model.problem import MAX_NOTICE_DAYS
from megablock.model.units import rounded


def show(work: Work) -> None:
    week, inputs, options = work.forms.week, work.scenario.inputs, work.scenario.options
    problem = work.problem_or_error()
    if not isinstance(problem, Problem) and work.result is not None:
        problem = work.result.problem
    if not isinstance(problem, Problem):
        return
    if week.today is None or isinstance(week.today, date) != inputs.dated:
        week.today = _likely_today(problem)
    today = day_input(_("Today"), week.today, inputs.dated, work.key(f"as_of_{week.number}"))
    week.today = week.today if today is None else today
    if doubt := work.last_week.doubt_about(week.today):
        st.warning(doubt, icon=":material/event_busy:")
    if asked := work.scenario.amounts_to_give():
        st.warning(asked, icon=":material/currency_exchange:")
    frozen = count_input(
        _("Frozen period (days)"),
        options.frozen_days,
        work.key("frozen_days"),
        0,
        3650,
        help=_("Blocks due to start this soon change only if they have to."),
    )
    cost = _cost(
        problem,
        _("Cost of changing a block"),
        options.change_cost,
        problem.aim.usual_change_cost,
        work.key("change_cost"),
        _("A change is made only where it gains more than this. Raise it for a stiller plan."),
    )
    if (frozen, cost) != (options.frozen_days, options.change_cost):
        work.step(options=replace(options, frozen_days=frozen, change_cost=cost))
    notice_settings(work, problem)


def notice_settings(work: Work, problem: Problem) -> None:
    inputs = work.scenario.inputs
    days = count_input(
        _("Notice for outsourcing (days)"),
        inputs.notice_days,
        work.key("notice_days"),
        0,
        MAX_NOTICE_DAYS,
        help=_("How long before its earliest start a contractor must be given a block."),
    )
    extra = inputs.short_notice_cost
    if days:
        extra = _cost(
            problem,
            _("Extra cost of short notice"),
            extra,
            rounded(problem.aim.typical_worth),
            work.key("short_notice_cost"),
            _("For each block that is stranded, or that a re-plan sends out with less notice."),
        )
    if (days, extra) != (inputs.notice_days, inputs.short_notice_cost):
        was_sound = work.is_sound
        work.set_inputs(notice_days=days, short_notice_cost=extra)
        if was_sound:
            work.scenario = work.scenario.rescored()


def _cost(
    problem: Problem, label: str, own: Decimal | None, usual: Decimal, key: str, tip: str
) -> Decimal | None:
    """None for as long as the usual cost, which follows the list, is left alone."""
    shown = usual if own is None else own
    entered = worth_input(label, shown, problem.aim.unit, f"{key}_{usual}", help=tip)
    return own if entered == shown else None if entered == usual else entered


def _likely_today(problem: Problem) -> Day:
    first, end = period(problem)
    last = first if problem.as_of is None else ordinal(problem.as_of)
    if problem.dated and last <= ordinal(date.today()) < end:
        return date.today()
    return problem.day(last + 7)
