"""Everything that the planner has decided, in one place, and outsourcing that awaits a decision."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from megablock.dashboard.pages.replan.settings import notice_settings
from megablock.dashboard.parts.widgets import table
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.model.block import label
from megablock.model.changes import describe_stay
from megablock.model.fields import title
from megablock.planning.decisions import said_of
from megablock.planning.facts import Fact
from megablock.planning.scenario import Scenario
from megablock.solver import Result
from megablock.wording.outsourcing import awaiting_a_contract, decisions_due
from megablock.wording.weekly_tables import decided_words, decision_title, in_words

MOST_SHOWN = 60


class _Line(NamedTuple):
    about: str
    decision: str
    lifted: Callable[[], Scenario]


def page(work: Work) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        _decisions(work)
    if work.result is not None:
        with right:
            _outsourcing(work, work.result)


def _decisions(work: Work) -> None:
    st.subheader(_("Your decisions"), anchor=False)
    st.caption(
        _("They outlive every new list, until you lift them. Days yield to a list with newer ones.")
    )
    if work.out_of_date:
        st.warning(_("The plan is out of date: the list or the settings have changed since."))
        st.page_link(
            "pages/replan.py", label=_("Re-plan with few changes"), icon=":material/event_repeat:"
        )
    lines = list(_lines(work.scenario))
    if not lines:
        st.info(
            _(
                "There are none yet. Priorities, rules, locks, edits by hand and closed ground "
                "will show here."
            )
        )
    if len(lines) > MOST_SHOWN:
        wanted = st.text_input(_("Find a block"), placeholder=_("Type its name")).casefold()
        lines = [line for line in lines if wanted in line.about.casefold()]
        st.caption(_("Shown: {shown} of {count}.", shown=len(lines[:MOST_SHOWN]), count=len(lines)))
    for number, line in enumerate(lines[:MOST_SHOWN]):
        with st.container(horizontal=True, vertical_alignment="center", key=f"decision_{number}"):
            st.text(line.about, width=150)
            st.text(line.decision, width="stretch")
            st.button(  # keyed by its line, lest a double click lift the next one too
                _("Lift"),
                key=f"lift_{number}_{hash(line[:2])}",
                on_click=lambda lifted: work.go_on_with(lifted().following(work.scenario)),
                args=[line.lifted],
            )


def _lines(scenario: Scenario) -> Iterator[_Line]:
    inputs = scenario.inputs
    listed = {block.key: block for block in inputs.blocks}
    for each in scenario.decisions:
        text = f"{decision_title(each)}: {decided_words(each, each.value)}"
        if block := listed.get(each.key):
            says = decided_words(each, said_of(block, each.about))
            now = each.clashes_with(block)
            text += " · " + (
                _("the list now says {value}") if now else _("the list says {value}")
            ).format(value=says)
        else:
            text += " · " + _("dropped from the list")
        others = tuple(other for other in scenario.decisions if other is not each)
        yield _Line(label(*each.key), text, partial(replace, scenario, decisions=others))
    for key in sorted(scenario.held):
        spot = (
            describe_stay(scenario.result.plan.by_key.get(key), scenario.result.problem.yard)
            if scenario.result
            else ""
        )
        how = _("Locked") if key in scenario.locked else _("Placed by hand")
        freed = {"locked": scenario.locked - {key}, "by_hand": scenario.by_hand - {key}}
        yield _Line(label(*key), f"{how}: {spot}", partial(replace, scenario, **freed))
    planned = scenario.result.problem.blocks if scenario.result else ()
    states = {b.key: "contracted" for b in planned if b.state == "contracted" and b.key in listed}
    states |= {fact.key: fact.state for fact in scenario.facts}
    for key, state in states.items():
        by_the_list = key in listed and listed[key].state == state
        if state in ("contracted", "cancelled") and not by_the_list:
            text = f"{title('state')}: {in_words('state', state)}"
            yield _Line(label(*key), text, partial(scenario.without_fact, key))
    for closure in inputs.closures:
        opened = replace(inputs, closures=tuple(c for c in inputs.closures if c is not closure))
        yield _Line(
            _("Closed ground"), closure.describe(), partial(replace, scenario, inputs=opened)
        )


def _outsourcing(work: Work, result: Result) -> None:
    st.subheader(_("Outsourcing to decide"), anchor=False)
    with st.container(horizontal=True):
        notice_settings(work, result.problem)
    result = work.result or result
    problem = result.problem
    blocks = [each.block for each in awaiting_a_contract(problem, result.plan)]
    if not blocks:
        st.success(_("No outsourced block awaits a contract."))
        return
    labels = {block.key: block.label for block in blocks}
    keys = st.multiselect(
        _("Blocks that are contracted out"),
        labels,
        format_func=labels.__getitem__,
        placeholder=_("Choose"),
        key=work.key("contracted"),
        help=_("A contracted block never comes back by itself."),
    )
    if st.button(_("Mark as contracted"), disabled=not keys):
        told = work.scenario.with_facts(Fact(name, "contracted", ship) for ship, name in keys)
        work.go_on_with(told.rescored() if work.is_sound else told)
        st.rerun()
    table(*decisions_due(work.handout(result), within=math.inf))
