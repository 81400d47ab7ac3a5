"""What late blocks would do to the plan, and what it would cost to allow for them."""

from dataclasses import replace

import streamlit as st

from megablock.analysis.comparison import compare
from megablock.dashboard.parts.widgets import complain, say, table
from megablock.dashboard.plan_view import actions
from megablock.dashboard.plan_view.side_by_side import both_charts, in_and_out
from megablock.dashboard.plan_view.table_tabs import ROWS, opens_panel
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.model.spread import TYPICAL, Spread, as_spread, spread_text
from megablock.planning.against_actual import ENOUGH_FINISHES, learned_spread
from megablock.planning.editing import plan_around
from megablock.solver import Result
from megablock.wording.lead_figures import expected_figure
from megablock.wording.risk import (
    assumptions,
    coming_line,
    mean_line,
    risk_table,
    safety_table,
    stranded_line,
    worth_telling,
)


def risk_tab(work: Work, result: Result) -> None:
    risk, today = work.handout(result).risk, work.handout(result).first_day
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        name, coming = coming_line(risk, today)
        st.metric(
            name,
            f"{coming:.1f}",
            width="content",
            help=_(
                "A block is stranded if its ground is still taken at its latest start. It "
                "then has to go out at short notice."
            ),
        )
        with st.container(gap=None):
            year = stranded_line(risk), mean_line(result, risk)
            say(
                [
                    *(f"{n}: {v}" if isinstance(v, str) else f"{n}: {v:,}" for n, v in year),
                    assumptions(result.problem, risk.lateness),
                ]
            )
        box = st.popover(_("Change the lateness"), key=work.key("spread_box"), on_change="rerun")
        if box.open:  # it reads every revision
            with box:
                _spread_form(work)
        with st.popover(_("Mark a ship"), disabled=not any(b.ship for b in result.problem.blocks)):
            _ship_form(work, result)
    if work.is_sound:
        _both_plans(work, result)
    headers, rows = risk_table(result, risk, today)
    if rows:
        table(headers, rows, ROWS - 4, opens_panel(work, worth_telling(risk, today)))
    else:
        st.success(_("No block is likely to be stranded."))


def _spread_form(work: Work) -> None:
    scenario = work.scenario
    with st.form("spread", border=False, width=420):
        text = st.text_input(
            _("Of 100 blocks, how many leave 0, 1, 2, … days late?"),
            spread_text(scenario.spread),
            key=work.key("spread"),
        )
        if st.form_submit_button(_("Use these weights")):
            try:
                _assume(work, as_spread(text))
            except InputError as error:
                complain(error)
    if st.button(_("Use the typical ones"), disabled=scenario.spread == TYPICAL):
        _assume(work, TYPICAL)
    st.caption(
        _("They are from one yard's jobs of 8 to 10 days, so they are only a starting point.")
    )
    days = scenario.days_late()
    if st.button(_("Learn them from this yard"), disabled=len(days) < ENOUGH_FINISHES):
        _assume(work, learned_spread(days))
    text = _("Recorded finishes so far: {count}. It takes {enough}.")
    st.caption(text.format(count=len(days), enough=ENOUGH_FINISHES))


def _assume(work: Work, spread: Spread) -> None:
    changed = work.scenario.assuming(spread)
    work.go_on_with(changed.rescored() if work.is_sound else changed)
    st.rerun()


def _ship_form(work: Work, result: Result) -> None:
    with st.form("ship_risk", border=False):
        ship = st.selectbox(_("Ship"), sorted({b.ship for b in result.problem.blocks} - {""}))
        marks = actions.risk_marks()
        mark = st.radio(_("Its blocks leave late"), marks, format_func=marks.__getitem__)
        if st.form_submit_button(_("Mark its blocks"), disabled=bool(actions.obstacle(work))):
            actions.mark(work, {b.key for b in result.problem.blocks if b.ship == ship}, mark)
            st.rerun()


def _both_plans(work: Work, result: Result) -> None:
    scenario, is_safe = work.scenario, bool(result.problem.lateness)
    slot, details = work.answers.other_way, (scenario.spread, scenario.held)

    def task(job: Job) -> Result:
        problem = replace(result.problem, lateness=() if is_safe else scenario.spread)
        start = result.plan.carried_to(problem)
        return plan_around(
            problem, result.plan, scenario.held, job.run_with(scenario.options), start
        )[0]

    if (other := slot.get(result, *details)) is None:
        label = (
            _("Compare with the best plan on paper")
            if is_safe
            else _("Compare with a plan that allows for late blocks")
        )
        if st.button(label, type="primary", disabled=work.job is not None):
            work.start(_("Planning"), task, lambda found: slot.put(found, result, *details))
        return
    plain, safe = (other, result) if is_safe else (result, other)
    means = [
        expected_figure(e, e.problem.aim.risk(e.plan, safe.problem.lateness)) for e in (plain, safe)
    ]
    with st.container(horizontal=True, vertical_alignment="center", key="headline_safety"):
        text = _(
            "Allowing for late blocks costs {cost} on paper, and even so saves {saving} on average."
        )
        sums = safe.lead_figure - plain.lead_figure, means[0] - means[1]
        sums = sums if safe.spending else (-sums[0], -sums[1])
        cost, saving = (safe.problem.aim.unit.difference(each) for each in sums)
        say([text.format(cost=cost, saving=saving)])
        if st.button(
            _("Take the plan that is best on paper")
            if is_safe
            else _("Take the plan that allows for late blocks"),
            icon=":material/check:",
        ):
            work.adopt(other)
            st.rerun()
    table(*safety_table(plain, safe))
    box = st.expander(_("Both plans"), key="both_plans", on_change="rerun")
    if box.open:
        with box:
            in_and_out(comparison := compare(plain, safe))
            both_charts(comparison, _("Best on paper"), _("Allowing for late blocks"), "safety")
