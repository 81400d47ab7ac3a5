"""Change one or more things, and compare."""

from collections.abc import Iterator
from decimal import Decimal
from functools import reduce
from typing import Any

import streamlit as st

from megablock.analysis.what_if.questions import MAX_SLIP_DAYS, Question
from megablock.dashboard.pages.what_if.answering import choose_blocks
from megablock.dashboard.pages.what_if.two_answers import asking_about, compare_button, show_answer
from megablock.dashboard.parts.money_field import worth_input
from megablock.dashboard.parts.number_fields import amount_input, count_input, day_input
from megablock.dashboard.parts.widgets import as_markdown, complain, invitation, list_uploader, say
from megablock.dashboard.state.work import Work
from megablock.model import N_, Closure, InputError, Problem, _
from megablock.model.amounts import Points
from megablock.model.fields import CLOSURE_FIELDS
from megablock.reading.block_list import read_blocks
from megablock.solver import Result

ACTIONS = {
    "priorities": Points.give_worth,
    "keep": N_("Keep them in-house"),
    "outsource": N_("Outsource them"),
    "slips": N_("Let them slip"),
    "cancel": N_("Cancel them"),
    "lift_rule": N_("Lift their rule"),
}


def show(work: Work, baseline: Result) -> None:
    form = work.question_form
    with st.sidebar:
        top = st.container(gap="xsmall")
        parts = [
            *form.earlier,
            _about_blocks(work, baseline),
            *_about_the_yard(work, baseline.problem),
        ]
    question = reduce(Question.and_also, [*parts, Question(add=form.added)])
    asking = asking_about(work, baseline, work.answers.what_if, question)
    with top:
        compare_button(asking)
        if form.earlier:
            say(f"+ {each.describe(baseline.problem)}" for each in form.earlier)
        if question != Question():
            st.button(_("Clear the question"), type="tertiary", on_click=work.clear_question)
    if (answer := asking.answer()) is None:
        invitation(
            _("What if we must keep this block?"),
            _(
                "Or a ship slips, is added or is cancelled? Or ground closes? Set one or more "
                "changes on the left. You will see the few changes that are worth making."
            ),
        )
        return
    show_answer(asking, answer)


def _about_blocks(work: Work, baseline: Result) -> Question:
    form, problem = work.question_form, baseline.problem
    keys, ships = choose_blocks(work, baseline)
    if not (names := [*keys, *ships]):
        return Question()
    ruled = any(block.rule for block in problem.blocks)
    actions = [action for action in ACTIONS if ruled or action != "lift_rule"]
    titles = {action: _(title) for action, title in ACTIONS.items()}
    titles["priorities"] = _(problem.aim.unit.give_worth)
    form.action = st.radio(
        _("Change"),
        actions,
        actions.index(form.action) if form.action in actions else 0,
        format_func=titles.__getitem__,
        key=work.key(f"action_{form.cleared}"),
        label_visibility="collapsed",
    )
    asked: Any = names
    if form.action == "priorities":
        usual = 2 * max(map(problem.aim.worth, problem.blocks))
        shown = usual if form.priority is None else form.priority
        unit = problem.aim.unit
        form.priority = worth_input(_(unit.new_worth), shown, unit, work.key("priority"))
        asked = dict.fromkeys(names, form.priority)
    elif form.action == "slips":
        form.slip_days = count_input(
            _("Days later"), form.slip_days, work.key("slip"), -MAX_SLIP_DAYS, MAX_SLIP_DAYS
        )
        asked = dict.fromkeys(names, form.slip_days)
    question = Question(**{form.action: asked})
    st.button(
        _("And other blocks too"), icon=":material/add:", on_click=form.stack, args=[question]
    )
    return question


def _about_the_yard(work: Work, problem: Problem) -> list[Question]:
    form, bays = work.question_form, problem.yard.bays
    for number, bay in enumerate(bays, start=1):
        named = _("Length of bay {bay} (m)", bay=as_markdown(bay.name))
        label = named if bay.name else _("Yard length (m)")
        key = work.key(f"what_if_bay_{number}_{form.cleared}")
        form.lengths[bay.name] = amount_input(
            label, form.lengths.get(bay.name, bay.length), key, 0.001
        )

    lengths = {
        bay.name: form.lengths[bay.name] for bay in bays if form.lengths[bay.name] != bay.length
    }
    cost = None
    if (usual := problem.aim.usual_day_cost) is not None and not problem.least_outsourcing_first:
        shown = usual if form.cost is None else form.cost
        key = work.key(f"what_if_cost_{form.cleared}")
        form.cost = worth_input(_("Cost of a day of compression"), shown, problem.aim.unit, key)
        cost = None if form.cost == usual else form.cost
    with st.expander(_("Close some ground"), expanded=bool(form.closure.right)):
        closed = _closure(work, problem)
    with st.expander(_("Add a ship from a file"), expanded=bool(form.about_added or form.added)):
        _added_blocks(work)
    return [Question(lengths=lengths, compression_cost=cost), Question(close=closed)]


def _closure(work: Work, problem: Problem) -> list[Closure]:
    form, names = work.question_form, [bay.name for bay in problem.yard.bays]
    old = form.closure

    def key(name: str) -> str:
        return work.key(f"close_{name}_{form.cleared}")

    bay = names[0]
    if len(names) > 1:
        bay = st.selectbox(
            _("Bay"), names, names.index(old.bay) if old.bay in names else 0, key=key("bay")
        )

    def edges(*pairs: tuple[str, Decimal | None]) -> Iterator[Decimal]:
        for place, (name, value) in zip(st.columns(2), pairs, strict=True):
            with place:
                yield amount_input(CLOSURE_FIELDS[name].title, value or Decimal(0), key(name))

    left, right = edges(("from", old.left), ("to", old.right))
    across: dict[str, Any] = {}
    if problem.yard.bays[names.index(bay)].wide:
        front, back = edges(("from_across", old.front), ("to_across", old.back))
        across = {"front": front, "back": back} if front or back else {}
    first = day_input(_("First day"), old.first_day, problem.dated, key("first"), True)
    last = day_input(_("Last day"), old.last_day, problem.dated, key("last"), True)
    form.closure = Closure("", left, right, bay=bay, first_day=first, last_day=last, **across)
    return [form.closure] * bool(left or right)


def _added_blocks(work: Work) -> None:
    form, key = work.question_form, work.key(f"added_{work.question_form.cleared}")

    def taken() -> None:
        file, form.added, form.about_added = st.session_state[key], (), []
        try:
            form.added = read_blocks(file.getvalue(), form.about_added.append) if file else ()
        except InputError as error:
            form.about_added = list(map(str, error.faults))

    list_uploader(_("Its block list"), key=key, on_change=taken)
    if form.about_added and not form.added:
        complain(InputError("\n".join(form.about_added)), _("The file was not loaded."))
    elif form.added:
        say([Question(add=form.added).describe(), *form.about_added])
