"""What a planner does with one block, by mouse or from its panel. Each is a step to undo."""

from collections.abc import Callable, Collection
from typing import Any

import streamlit as st

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.asking import gentle_what_if, with_blocks
from megablock.analysis.what_if.questions import Question
from megablock.dashboard.parts.widgets import say
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import InputError, Key, Placement, Problem, _
from megablock.model.language import current_language
from megablock.planning.editing import edit
from megablock.solver import Result, assess
from megablock.wording.answers import answer_sentence, changes_sentence

MOST_UNASKED = 8  # changes


def obstacle(work: Work) -> str:
    """Why the plan cannot be edited just now, if it cannot."""
    if work.job is not None:
        return _("Wait for the run to end, or stop it.")
    return "" if work.is_sound else _("The plan is out of date. Make it again first.")


def place(work: Work, placement: Placement) -> None:
    key, result = placement.block.key, work.result
    if result is None or key in work.locked or obstacle(work):
        return
    if placement.spot == result.plan.by_key[key].spot:
        return
    try:
        changed = edit(result, placement)
    except InputError as error:
        work.forms.board.refused = error
    else:
        work.answers.faults.put([], changed, current_language())  # it has just been checked
        work.step(result=changed, by_hand=work.scenario.by_hand | {key})


def toggle_lock(work: Work, key: Key) -> None:
    """Unlocking frees a block wholly, even one that was placed by hand."""
    block = work.result.plan.by_key[key].block if work.result else None
    if block and not (block.standing or block.state == "contracted" or obstacle(work)):
        work.step(locked=work.locked ^ {key}, by_hand=work.scenario.by_hand - {key})


def keep(work: Work, result: Result, key: Key) -> None:
    """Makes it a rule to build the block, and makes room for it if it is out."""
    question = Question(keep=[key])
    if result.plan.by_key[key].in_house:
        _rescore(work, result, question.applied_to(result.problem), result)
    else:
        make_room(work, result, question)


def gentle_task(work: Work, result: Result, question: Question) -> Callable[[Job], Comparison]:
    """With the planner's locks, and changes priced as in a re-plan."""
    how = work.scenario.options.pricing | {"locked": work.scenario.held}
    return lambda job: gentle_what_if(
        result, question, stop=job.stopping, on_progress=job.count, **how
    )


def make_room(work: Work, result: Result, question: Question, ask_first: bool = False) -> None:
    """With the changes that are worth it. Many, or any at short notice, are asked about first."""
    held = work.scenario.held

    def done(answer: Comparison) -> None:
        is_large = answer.notes or answer.after.stopped or len(answer.changes) > MOST_UNASKED
        if work.result is not result or work.scenario.held != held:
            work.forms.news = _(
                "The plan or its locks changed meanwhile, so no room was made. Ask again."
            )
        elif ask_first or is_large:
            work.answers.offer.put((question, answer), result, held)
        else:
            _take(work, question, answer)

    work.start(_("Making room"), gentle_task(work, result, question), done)


def show_offer(work: Work, result: Result) -> None:
    if (offer := work.answers.offer.get(result, work.scenario.held)) is None or obstacle(work):
        return
    question, answer = offer
    with st.container(border=True, gap="xsmall"):
        say([answer_sentence(question.describe(result.problem), answer), *map(str, answer.notes)])
        with st.container(horizontal=True):
            make = st.button(_("Make these changes"), type="primary", icon=":material/check:")
            if make or st.button(_("Leave it as it is")):
                work.answers.offer.clear()
                if make:
                    _take(work, question, answer)
                st.rerun()


def _take(work: Work, question: Question, answer: Comparison) -> None:
    before, after = answer.before, answer.after
    if question == Question(keep=question.keep):  # the proof holds under one rule more
        after = assess(after.problem, after.plan, after.method, before)
    work.adopt(after, before.problem)
    work.forms.news = f"{changes_sentence(answer)} {_('Undo takes it back.')}"


def lift_rule(work: Work, result: Result, key: Key) -> None:
    _rescore(work, result, Question(lift_rule=[key]).applied_to(result.problem), None)


def risk_marks() -> dict[str, str]:
    return {"safer": _("less often"), "": _("as usual"), "riskier": _("more often")}


def mark(work: Work, keys: Collection[Key], late_risk: Any) -> None:

    if (result := work.result) is not None:
        _rescore(
            work, result, with_blocks(result.problem, keys, late_risk=late_risk or None), result
        )


def ask_what_if(work: Work, key: Key) -> None:
    work.clear_question()
    form = work.question_form
    form.kind, form.blocks, work.forms.go_to = "change", [key], "what_if"
    is_built = work.result is not None and work.result.plan.by_key[key].in_house
    form.action = "outsource" if is_built else "keep"


def _rescore(work: Work, result: Result, problem: Problem, proof: Result | None) -> None:
    """No block moves. A `proof` holds under a mark or one rule more, but not under one fewer."""
    work.adopt(assess(problem, result.plan.carried_to(problem), result.method, proof))
