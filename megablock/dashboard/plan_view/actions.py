"""What a planner does with one block, by mouse or from its panel. Each is a step to undo."""

from collections.abc import Collection
from typing import Any

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.asking import what_if, with_blocks
from megablock.analysis.what_if.questions import Question
from megablock.dashboard.state.work import Work
from megablock.model import InputError, Key, Placement, Problem, _
from megablock.model.language import current_language
from megablock.planning.editing import edit
from megablock.solver import Result, assess
from megablock.wording.what_ifs import kept_sentence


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
    question, scenario = Question(keep=[key]), work.scenario
    if result.plan.by_key[key].in_house:
        _rescore(work, result, question.applied_to(result.problem), result)
        return

    def done(comparison: Comparison) -> None:
        after = comparison.after
        work.adopt(assess(after.problem, after.plan, after.method, result), result.problem)
        work.forms.news = kept_sentence(comparison)

    work.start(
        _("Making room"),
        lambda job: what_if(result, question, locked=scenario.held - {key}, stop=job.stopping),
        done,
    )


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
