"""A change has two answers: what to change now, and what planning afresh would give."""

from collections.abc import Callable, Iterator
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.asking import gentle_what_if, near_miss, what_if
from megablock.analysis.what_if.engine import reach
from megablock.analysis.what_if.questions import Question
from megablock.dashboard.pages.what_if.answering import Asking, show_plan
from megablock.dashboard.parts.widgets import as_markdown, headline, say
from megablock.dashboard.state.answers import Answer, Slot
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Key, _
from megablock.solver import Result
from megablock.wording.answers import (
    effect_sentence,
    figures_line,
    gentle_is_better,
    named,
    pays_anyway,
    short_answer,
)
from megablock.wording.what_ifs import near_miss_sentence

Change = Asking[Question, Comparison]


def asking_about(
    work: Work, baseline: Result, slot: Slot[Answer[Question, Comparison]], question: Question
) -> Change:
    """Planning afresh takes longer, so it is done only once the planner wants it."""
    form, pricing = work.question_form, work.scenario.options.pricing

    def search(asked: Question, job: Job, options: dict[str, Any]) -> Comparison:
        found = (what_if if form.afresh else gentle_what_if)(baseline, asked, **pricing, **options)
        shown = found.gentle or found
        if (
            call := near_miss(shown, options["locked"], job.stopping, options["effort"])
        ) is not None:
            work.answers.near_miss.put(call, shown)
        return found

    return Asking(work, baseline, slot, question, search)


def compare_button(asking: Change) -> None:
    form, question = asking.work.question_form, asking.question
    asking.button(
        _("Compare"),
        ready=question != Question(),
        first=lambda: setattr(form, "afresh", question.is_about_capacity),
    )


def show_answer(
    asking: Change, answer: Answer[Question, Comparison], below: DeltaGenerator | None = None
) -> None:
    form, found = asking.work.question_form, answer.found
    is_afresh = form.afresh and found.gentle is not None

    def other_answer() -> None:
        if switch_button(is_afresh, asking.work):
            form.afresh = not is_afresh
            if found.gentle is None:
                asking.ask(answer.question, answer.effort)
            st.rerun()
        asking.look_harder(answer)

    shown = found if is_afresh else found.gentle or found
    tell(asking.work, answer.question, shown, is_afresh, other_answer, below)


def switch_button(is_afresh: bool, work: Work) -> bool:
    return st.button(
        _("With few changes") if is_afresh else _("What would planning afresh give?"),
        icon=":material/swap_horiz:",
        disabled=work.job is not None,
    )


def tell(
    work: Work,
    question: Question,
    shown: Comparison,
    is_afresh: bool,
    more: Callable[[], object],
    below: DeltaGenerator | None = None,
) -> None:
    """Shows an answer: one sentence, a line of figures, and the table of who changes sides."""
    sentence, effect = (
        short_answer(question.describe(shown.before.problem), shown),
        effect_sentence(shown),
    )
    small_print = [_("Planned afresh, however many blocks that moves.")] * is_afresh
    if effect and question.is_about_capacity:
        headline(effect, shown.after.stopped)
        say([sentence])
    else:
        headline(sentence, shown.after.stopped)
        small_print += [effect] if effect else []
    if (call := work.answers.near_miss.get(shown)) is not None:
        say([near_miss_sentence(shown.after.problem, call)])
    small_print += locks_nearby(work.scenario.held, shown) if not shown.changes else ()
    remarks = figures_line(shown), pays_anyway(shown), gentle_is_better(shown)
    if small_print := [*small_print, *filter(None, remarks)]:
        st.caption(as_markdown(" ".join(small_print)))
    show_plan(work, shown, more, below)


def locks_nearby(held: frozenset[Key], answer: Comparison) -> Iterator[str]:
    """Names the locked blocks in the weeks that a question is about, which may be in its way."""
    old, new = answer.before.problem, answer.after.problem
    near = reach(old, new) if held and old != new else set()
    keys = held if near is None else held & near
    if blocks := [block for block in old.blocks if block.key in keys]:
        yield _("These stay as you have locked or placed them: {blocks}.", blocks=named(blocks))
