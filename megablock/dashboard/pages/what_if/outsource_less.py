"""What it takes to outsource less: a longer yard, or more compression."""

from functools import partial

import streamlit as st

from megablock.analysis.comparison import answered
from megablock.analysis.what_if.length import length_needed
from megablock.analysis.what_if.trade_off import trade_off
from megablock.charts.curves import trade_off_chart
from megablock.dashboard.pages.what_if.answering import (
    Asking,
    choose_bay,
    show_plan,
)
from megablock.dashboard.parts.number_fields import count_input
from megablock.dashboard.parts.widgets import as_markdown, headline, invitation, point_picker, table
from megablock.dashboard.state.work import Work
from megablock.model import _, ngettext
from megablock.solver import Result
from megablock.wording.answers import figures_line, short_answer
from megablock.wording.what_ifs import (
    length_sentence,
    trade_off_sentence,
    trade_off_table,
)


def show_length(work: Work, baseline: Result) -> None:
    form = work.question_form
    with st.sidebar:
        top = st.container()
        now = len(baseline.plan.outsourced)
        form.at_most = count_input(
            _("Outsource at most"),
            now // 2 if form.at_most is None else form.at_most,
            work.key("at_most"),
            0,
            len(baseline.plan),
            help=ngettext(
                "Your plan outsources {count} block.", "Your plan outsources {count} blocks.", now
            ),
        )
        asking = Asking(
            work,
            baseline,
            work.answers.length,
            (form.at_most, choose_bay(work, baseline.problem).name),
            lambda asked, _job, options: length_needed(baseline, asked[0], bay=asked[1], **options),
        )
    with top:
        asking.button(_("Find the length"))
    if (answer := asking.answer()) is None:
        invitation(
            _("How much longer must the yard be?"),
            _(
                "Say how many blocks may go out. The plan will take whatever compression "
                "that needs."
            ),
        )
        return
    comparison = answer.found.comparison
    headline(length_sentence(answer.question[0], answer.found), comparison.after.stopped)
    show_plan(work, comparison, partial(asking.look_harder, answer))


def show_trade_off(work: Work, baseline: Result) -> None:
    asking = Asking(
        work,
        baseline,
        work.answers.trade_off,
        None,
        lambda _asked, _job, options: trade_off(baseline, **options),
    )
    with st.sidebar:
        asking.button(_("Draw the curve"))
    if (answer := asking.answer()) is None:
        invitation(
            _("What does each block fewer outsourced cost in compression?"),
            _(
                "The curve runs from your plan to the one that outsources least. Click a "
                "point to open its plan."
            ),
        )
        return
    curve = answer.found
    headline(trade_off_sentence(curve), answer.stopped)
    if len(curve) == 1:
        asking.look_harder(answer)
        return
    names = {number: str(len(each.plan.outsourced)) for number, each in enumerate(curve) if number}
    number, row = point_picker(trade_off_chart(curve), names, f"curve_{id(curve)}")
    with row:
        asking.look_harder(answer)
    if number is None:
        table(*trade_off_table(curve))
        return
    comparison = answered(baseline, curve[number])
    headline(short_answer(_("we take this plan"), comparison))
    st.caption(as_markdown(figures_line(comparison)))
    show_plan(work, comparison)
