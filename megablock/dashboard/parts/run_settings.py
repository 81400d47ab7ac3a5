"""The settings of a run."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

import streamlit as st

from megablock.dashboard.parts.number_fields import amount_input, count_input, day_input
from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.model.units import MAX_SCORE
from megablock.solver import Method, Result
from megablock.wording.summary import METHODS

MAX_SECONDS, MAX_SEED = 3600, 10**15


def yard_length_input(work: Work, **look: Any) -> None:
    bays = work.scenario.inputs.bays
    if isinstance(bays, Decimal):
        length = amount_input(_("Yard length (m)"), bays, work.key("yard_length"), 0.001, **look)
        work.set_inputs(bays=length)
    else:
        st.text(f"{_('Bays')}: " + ", ".join(bay.describe() for bay in bays or ()))


def run_settings(work: Work) -> None:
    _allow_for_lateness(work)
    with st.expander(_("Method and settings")):
        _method(work)
        with st.expander(_("More settings")):
            _run(work)
            _aim(work)
        work.forms.shows_search = st.toggle(
            _("Show the search"), work.forms.shows_search, key=work.key("shows_search")
        )


def seed_input(work: Work, **look: Any) -> None:
    options = work.scenario.options
    seed = count_input(_("Seed"), options.seed, work.key("seed"), 0, MAX_SEED, **look)
    if seed != options.seed:
        work.step(options=replace(options, seed=seed))


def _method(work: Work) -> None:
    options = work.scenario.options
    methods: tuple[Method, ...] = ("auto", "exact")
    method = st.radio(
        _("Method"),
        methods,
        methods.index(options.plan_method),
        format_func=lambda name: _(METHODS[name]),
        key=work.key("method"),
        help=_(
            "Automatic gives the best plans, with proof of how good they are. The exact model "
            "suits short lists."
        ),
    )
    if method != options.plan_method:
        work.step(options=replace(options, method=method))
    ga_link(_("Run the genetic algorithm"))


def ga_link(label: str) -> None:
    st.page_link("pages/genetic_algorithm.py", label=label, icon=":material/arrow_forward:")


def _run(work: Work) -> None:
    options = work.scenario.options
    method, settling = options.plan_method, options.until_settled
    if method == "auto":
        settling = st.toggle(
            _("Run until it stops improving"),
            settling,
            key=work.key("until_settled"),
            help=_(
                "Each round of search is twice as long as the last. It ends when they "
                "find next to nothing, or after ten minutes."
            ),
        )
    seconds = amount_input(
        _("Time limit (s)"),
        Decimal(str(options.time_limit)),
        work.key("time_limit"),
        0.1,
        MAX_SECONDS,
        help=_("The run ends by then with its best plan."),
        disabled=settling and method == "auto",
    )
    changed = replace(options, time_limit=float(seconds), until_settled=settling)
    if changed != options:
        work.step(options=changed)
    about = _("The search draws lots. Another number draws others, and may find another plan.")
    seed_input(work, help=about)


def _allow_for_lateness(work: Work) -> None:
    inputs = work.scenario.inputs
    allowing = st.toggle(
        _("Allow for late blocks"),
        bool(inputs.lateness),
        key=work.key("lateness"),
        help=_(
            "Automatic then leaves days to spare where they are worth it. See the tab Late blocks."
        ),
    )
    if allowing != bool(inputs.lateness):
        spread, options = work.scenario.spread, work.scenario.options
        work.step(
            inputs=replace(inputs, lateness=spread * allowing),
            options=replace(options, spread=spread),
        )


def _aim(work: Work) -> None:
    inputs = work.scenario.inputs
    least_first, cost = inputs.least_outsourcing_first, inputs.compression_cost
    in_money = inputs.in_money
    if least_first or not in_money:
        least_first = st.toggle(
            _("Least outsourcing first"),
            least_first,
            key=work.key("least_outsourcing_first"),
            help=_("No saving of compression is ever worth outsourcing a block."),
        )
    if in_money:
        st.caption(_("The plan minimises cost. The rates are under Blocks and yard."))
    else:
        cost = amount_input(
            _("Cost of a day of compression"),
            cost,
            work.key("compression_cost"),
            most=MAX_SCORE,
            disabled=least_first,
            help=_(
                "In points of priority. At 1, ten days of overtime weigh as much as outsourcing a "
                "block of priority 10."
            ),
        )
    horizon = inputs.horizon
    if inputs.blocks:
        key = work.key(f"horizon_{inputs.dated}_{work.forms.page}")
        about = _("Blocks that may start after this day are left out of the plan.")
        horizon = day_input(_("Plan only up to"), horizon, inputs.dated, key, True, help=about)
    work.set_inputs(least_outsourcing_first=least_first, compression_cost=cost, horizon=horizon)


def current_plan(work: Work) -> Result | None:
    """The plan for a page that builds on it, or else None and a pointer to where it is made."""
    if work.is_sound:
        return work.result
    if work.result is None:
        st.info(_("This page works on a plan, and there is none yet."))
    elif work.faults:
        stored_plan_faults(work)
    else:
        st.warning(_("The plan is out of date: the list or the settings have changed since."))
    st.page_link("pages/plan.py", label=_("Make a plan"), icon=":material/arrow_forward:")
    return None


def stored_plan_faults(work: Work) -> None:
    if faults := work.faults:
        headline = _(
            "This stored plan breaks today's rules. You can look at it, but make the plan again, "
            "or re-plan, before you use it."
        )
        complain(InputError(faults), headline)


def holiday_news(work: Work) -> None:
    """Stored work keeps the holidays that it was planned with, until the planner takes today's."""
    inputs = work.scenario.inputs
    added, dropped = inputs.calendar().news() if inputs.holidays else ([], [])
    if not (added or dropped):
        return
    with st.container(border=True, gap="xsmall"):
        lines = [_("The public holidays have changed since this was saved. It keeps the old ones.")]
        for days, words in ((added, _("Now holidays")), (dropped, _("No longer holidays"))):
            lines += [f"{words}: {', '.join(map(str, days))}"] * bool(days)
        say(lines)
        if st.button(_("Use today's holidays")):
            work.step(inputs=replace(inputs, holidays=()))
            st.rerun()


def mention_an_unfinished_week(work: Work) -> None:
    """Says so if the page goes by a plan that this week's re-plan is about to replace."""
    if work.forms.week.replan is not None:
        st.info(_("This week's re-plan is not finished, so this page goes by the plan before it."))
