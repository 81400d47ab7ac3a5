"""Money in place of priorities: the currency, and rates for blocks with no cost of their own."""

from decimal import Decimal

import streamlit as st

from megablock.dashboard.parts.money_field import worth_input
from megablock.dashboard.parts.widgets import say
from megablock.dashboard.state.work import Work
from megablock.model import Problem, _
from megablock.model.amounts import Money
from megablock.model.costs import BASES, Basis, Costs, Rate

CURRENCIES = ("KRW", "USD", "EUR", "JPY", "CNY")


def cost_form(work: Work) -> None:
    costs, blocks = work.scenario.inputs.costs, work.scenario.inputs.blocks
    unpriced = work.scenario.inputs.unpriced
    st.write(
        _(
            "Give what outsourcing a block costs more than building it, and the plan "
            "minimises cost in place of scoring priorities. The columns Cost of outsourcing "
            "and Cost of a day hold a block's own costs; these rates are for the others."
        )
    )
    codes = list(dict.fromkeys([*CURRENCIES, costs.currency]))
    currency = st.selectbox(
        _("Currency"), codes, codes.index(costs.currency), key=work.key("currency"), width=160
    )
    usual: Basis = "tonne" if any(block.weight for block in blocks) else "metre-day"
    outsourcing = _rate(
        work,
        Money(currency),
        _("Outsourcing costs more by"),
        "outsourcing",
        costs.outsourcing,
        usual,
    )
    day = _rate(work, Money(currency), _("A day of compression costs"), "day", costs.day, "block")
    st.caption(_("0 is no rate. A block takes its length times its days in metre-days."))
    used = st.toggle(
        _("Plan by these costs"),
        costs.used,
        key=work.key(f"costs_used_{unpriced}"),
        help=_("Off, the plan goes by priorities."),
    )
    work.set_inputs(costs=Costs(currency=currency, outsourcing=outsourcing, day=day, used=used))
    if unpriced != work.scenario.inputs.unpriced:  # a rate has turned the costs on
        st.rerun()
    if asked := work.scenario.amounts_to_give():
        st.warning(asked, icon=":material/currency_exchange:")
    if isinstance(problem := work.problem_or_error(), Problem) and problem.aim.unit.currency:
        block = max(problem.blocks, key=lambda each: each.status().is_open)
        text = _(
            "For example, outsourcing {block} costs {cost}, and a day of its compression {day}."
        )
        cost, a_day = (
            problem.aim.unit.amount(each)
            for each in (problem.aim.worth(block), problem.aim.day_cost(block))
        )
        say([text.format(block=block.label, cost=cost, day=a_day)])


def _rate(
    work: Work, money: Money, label: str, name: str, rate: Rate | None, usual: Basis
) -> Rate | None:
    with st.container(horizontal=True, vertical_alignment="top"):
        own = rate.amount if rate else Decimal(0)
        amount = worth_input(label, own, money, work.key(f"{name}_rate"), width=260)
        per = st.selectbox(
            _("Per"),
            list(BASES),
            list(BASES).index(rate.per if rate else usual),
            format_func=lambda basis: _(BASES[basis]),
            key=work.key(f"{name}_basis"),
            width=160,
        )
    return Rate(amount, per) if amount else None
