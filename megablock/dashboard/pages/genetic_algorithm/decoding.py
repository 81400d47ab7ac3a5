"""One chromosome, stepped through the paper's decoder: the paper's own, or a run's best."""

import random
from collections.abc import Sequence
from functools import cache

import streamlit as st

from megablock.analysis.comparison import compare
from megablock.analysis.figures import period
from megablock.analysis.what_if.asking import with_blocks
from megablock.charts.length_time import length_time_chart
from megablock.charts.scene import View
from megablock.dashboard.pages.genetic_algorithm.runs import chosen_run
from megablock.dashboard.parts.samples import sample_inputs
from megablock.dashboard.parts.widgets import chart, table
from megablock.dashboard.plan_view.side_by_side import both_charts
from megablock.dashboard.state.work import Work
from megablock.model import Block, Plan, Problem, _, ordinal
from megablock.model.changes import describe_place
from megablock.planning.kept_runs import KeptRun
from megablock.solver import (
    Anchors,
    Decoding,
    Result,
    as_number,
    compiling_message,
    decode,
    decode_anchored,
    is_compiling,
    solve,
)
from megablock.wording.runs import run_name

PAPERS_KEYS = (0.35, 0.75, 0.12, 0.17, 0.87, 0.62, 0.99, 0.29, 0.15)
DAYS_IN_VIEW = 70  # around the block whose turn it is


def show(work: Work) -> None:
    runs = [run for run in work.scenario.runs if run.result.course and run.result.course.keys]
    chosen = chosen_run(work)
    run = next((each for each in runs if each is chosen), runs[-1] if runs else None)
    if run is None:
        st.caption(_("After a run, this shows the best chromosome for your own list too."))
        papers_example(work)
        return
    names = _("The paper's example"), _("Your list: the best of {run}", run=run_name(run, runs))
    if st.radio(
        _("How it works"),
        range(2),
        format_func=names.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        key=work.key("decoded"),
    ):
        _own_list(work, run)
    else:
        papers_example(work)


def _own_list(work: Work, run: KeptRun) -> None:
    result, problem = run.result, run.result.problem
    keys = result.course.keys if result.course else ()
    anchors = Anchors(result.plan, run.held)
    decoding = work.answers.decoding.made_by(lambda: decode_anchored(problem, anchors, keys), run)
    _first_two_steps(problem, decoding, keys, f"turns_{run.number}")
    st.markdown(_("**Step 3.** Pull each start as early as its place allows."))
    before, after = (
        Result.of(problem, plan, "ga") for plan in (decoding.at_latest_starts, decoding.plan)
    )
    titles = (
        f"{name} · {_('Compression days')}: {each.plan.compression_days:,}"
        for name, each in ((_("After step 2"), before), (_("After step 3"), after))
    )
    both_charts(compare(before, after), next(titles), next(titles), "decoding", marked=False)


def papers_example(work: Work) -> None:
    st.subheader(_("How the genetic algorithm turns numbers into a plan"), anchor=False)
    st.write(
        _(
            "A chromosome is one random number, a key, for each block. Three steps turn it into a "
            "plan. The algorithm breeds many chromosomes and favours those whose plans score well."
        )
    )
    with st.spinner(compiling_message() if is_compiling() else _("Planning")):
        optimum = _optimum()
    problem, form = optimum.problem, work.forms.ga
    with st.container(horizontal=True):
        if st.button(_("Draw new keys"), icon=":material/casino:"):
            drawn = random.sample(range(100), len(PAPERS_KEYS))
            form.drawn_keys = [number / 100 for number in drawn]
        if st.button(_("The paper's keys")):
            form.drawn_keys = None
    keys = form.drawn_keys or PAPERS_KEYS
    decoding = decode(problem, keys)
    _first_two_steps(problem, decoding, keys, "turns")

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


def _first_two_steps(problem: Problem, decoding: Decoding, keys: Sequence[float], key: str) -> None:
    left, right = st.columns([2, 3], gap="large")
    with left:
        st.markdown(_("**Step 1.** Sort the blocks by key, and give each its latest start."))
        _order_table(problem, decoding, keys)
    with right:
        st.markdown(_("**Step 2.** Place them in that order, far left and far right by turns."))
        count = st.slider(_("Blocks placed"), 0, len(keys), len(keys), key=key)
        waiting = {block.key for block in decoding.order[count:]}
        so_far = Plan(each for each in decoding.at_latest_starts if each.block.key not in waiting)
        _chart(problem, so_far, "turn", decoding.order[count - 1] if count else None)


def _order_table(problem: Problem, decoding: Decoding, keys: Sequence[float]) -> None:
    planned = (block.key for block in problem.blocks if not block.standing)
    key_of, rows = dict(zip(planned, keys, strict=True)), []
    for turn, block in enumerate(decoding.order):
        place = describe_place(decoding.plan.by_key[block.key], problem.yard) or _("outsourced")
        side = _("right") if turn % 2 else _("left")
        rows.append((turn + 1, round(key_of[block.key], 4), block.label, side, place))
    table([_("Turn"), _("Key"), _("Block"), _("Side"), _("Position")], rows)


def _chart(problem: Problem, plan: Plan, key: str, latest: Block | None = None) -> None:
    """Draws the plan, or of a long one the weeks around the block that was placed last."""
    first, end = period(problem)
    if end - first > DAYS_IN_VIEW:
        middle = ordinal(latest.latest_start) if latest else first
        first = max(first, min(middle - DAYS_IN_VIEW // 3, end - DAYS_IN_VIEW))
        end = first + DAYS_IN_VIEW
    days = problem.day(first), problem.day(end)
    view = View(height=340, highlight=latest.key if latest else None, days=days)
    chart(length_time_chart(problem, plan, view).update_layout(showlegend=key == "turn"), key)
