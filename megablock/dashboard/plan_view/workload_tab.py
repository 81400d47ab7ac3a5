"""The load on the ground, the crane and the crews, against the planner's limits."""

from dataclasses import replace
from decimal import Decimal

import streamlit as st

from megablock.charts.curves import demand_chart, workload_chart
from megablock.dashboard.parts.number_fields import amount_input
from megablock.dashboard.parts.widgets import chart, table
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.model.revision import Limits
from megablock.model.units import MAX_SCORE
from megablock.solver import Result
from megablock.wording.risk import excess_table, measure_title

DEMAND_HEIGHT = 300


def workload_tab(work: Work, result: Result) -> None:
    problem, options, load = result.problem, work.scenario.options, work.handout(result).workload
    st.caption(
        _("Where the blocks want more than the open ground, some must start late or go out.")
    )
    chart(demand_chart(problem, result.plan).update_layout(height=DEMAND_HEIGHT), "demand")
    shown = {measure: amounts for measure, amounts in load.amounts.items() if amounts}
    entered = dict(vars(options.limits))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for measure in shown:
            label = _("{what}: limit", what=measure_title(load, measure))
            own, key = entered[measure] or Decimal(0), work.key(f"limit_{measure}")
            entered[measure] = amount_input(label, own, key, most=MAX_SCORE, width=210) or None
        st.caption(
            _(
                "Only blocks built in-house count. 0 is no limit. What exceeds one is "
                "flagged, but the plan does not avoid it."
            )
        )
    if (limits := Limits(**entered)) != options.limits:
        work.step(options=replace(options, limits=limits))
        st.rerun()  # the handouts above are to have them too
    if excesses := list(load.excesses(limits)):
        st.warning(_("Times over a limit: {count}.", count=len(excesses)), icon=":material/flag:")
    for measure, amounts in shown.items():
        days = 7 if measure == "work" else 1
        figure = workload_chart(
            problem, amounts, days, entered[measure], measure_title(load, measure)
        )
        chart(figure, f"workload_{measure}")
    if "work" not in shown:
        st.info(_("Give the list a column of weights or of man-hours to see the crews' work."))
    elif load.unknown:
        st.caption(
            _("Blocks left out of the work for want of a figure: {count}.", count=load.unknown)
        )
    if excesses:
        table(*excess_table(problem, load, excesses))
