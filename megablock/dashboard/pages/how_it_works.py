"""One chromosome, stepped through the paper's decoder on the paper's example."""

import random
from functools import cache

import streamlit as st

from megablock.analysis.what_if.asking import with_blocks
from megablock.charts.length_time import length_time_chart
from megablock.charts.scene import View
from megablock.dashboard.parts.samples import sample_inputs
from megablock.dashboard.parts.widgets import chart, table
from megablock.dashboard.state.work import Work
from megablock.model import Key, Plan, Problem, _, plain
from megablock.solver import (
    Decoding,
    Result,
    as_number,
    compiling_message,
    decode,
    is_compiling,
    solve,
)

PAPERS_KEYS = (0.35, 0.75, 0.12, 0.17, 0.87, 0.62, 0.99, 0.29, 0.15)


def page(work: Work) -> None:
    st.subheader(_("How the genetic algorithm turns numbers into a plan"), anchor=False)
    st.write(
        _(
            "A chromosome is one random number, a key, for each block. Three steps turn it into a "
            "plan. The algorithm breeds many chromosomes and favours those whose plans score well."
        )
    )
    with st.spinner(compiling_message() if is_compiling() else _("Planning")):
        optimum = _optimum()
    problem = optimum.problem
    left, right = st.columns([2, 3], gap="large")
    with left:
        with st.container(horizontal=True):
            if st.button(_("Draw new keys"), icon=":material/casino:"):
                drawn = random.sample(range(100), len(PAPERS_KEYS))
                work.forms.drawn_keys = [number / 100 for number in drawn]
            if st.button(_("The paper's keys")):
                work.forms.drawn_keys = None
        keys = work.forms.drawn_keys or PAPERS_KEYS
        decoding = decode(problem, keys)
        st.markdown(_("**Step 1.** Sort the blocks by key, and give each its latest start."))
        _order_table(decoding, keys)
    with right:
        st.markdown(_("**Step 2.** Place them in that order, far left and far right by turns."))
        count = st.slider(_("Blocks placed"), 0, len(keys), len(keys), key="turns")
        so_far = Plan(
            each for each in decoding.at_latest_starts if each.block not in decoding.order[count:]
        )
        _chart(problem, so_far, "turn", decoding.order[count - 1].key if count else None)

    st.markdown(_("**Step 3.** Pull each start as early as its place allows."))
    own = keys is not PAPERS_KEYS
    plans = (
        (_("After step 2"), 6, decoding.at_latest_starts),
        (_("After step 3"), 7, decoding.plan),
        (_("The optimum"), 5, optimum.plan),
    )
    for place, (name, number, plan) in zip(st.columns(3), plans, strict=True):
        with place:
            figure = "" if own and number != 5 else _(" (Figure {number})", number=number)
            score = _("score {score:,}", score=as_number(problem.aim.score(plan)))
            st.markdown(f"**{name}**{figure} · {score}")
            _chart(problem, plan, f"figure_{number}")
    st.caption(
        _(
            "The method and the example are from Koh, Jang, Choi and Woo, *Spatial Scheduling for "
            "Mega-block Assembly Yard in Shipbuilding Company*. The automatic method goes further: "
            "it keeps lifting a few blocks and setting them down better, sliding their neighbours "
            "aside, and proves how much a perfect plan could still gain."
        )
    )


@cache
def _optimum() -> Result:
    """Outsourcing block 12 ties with outsourcing block 10; the paper's figure shows the latter."""
    problem = sample_inputs("paper_example").problem()
    return solve(
        problem, start_from=solve(with_blocks(problem, {("", "12")}, rule="in-house")).plan
    )


def _order_table(decoding: Decoding, keys: tuple[float, ...] | list[float]) -> None:
    rows = []
    for turn, (block, key) in enumerate(zip(decoding.order, sorted(keys), strict=True)):
        position = decoding.plan.by_key[block.key].position
        outcome = _("outsourced") if position is None else f"{plain(position)} m"
        rows.append((key, block.name, _("right") if turn % 2 else _("left"), outcome))
    table([_("Key"), _("Block"), _("Side"), _("Position")], rows)


def _chart(problem: Problem, plan: Plan, key: str, highlight: Key | None = None) -> None:
    figure = length_time_chart(problem, plan, View(height=340, highlight=highlight))
    chart(figure.update_layout(showlegend=key == "turn"), key)
