"""Re-plans the week, and asks about each block that has missed its window."""

from contextlib import suppress
from functools import partial, reduce

import streamlit as st

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.questions import Question
from megablock.dashboard.parts.widgets import say
from megablock.dashboard.state.answers import Draft
from megablock.dashboard.state.forms import Replan
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import InputError, _
from megablock.model.naming import some_of
from megablock.planning.facts import Fact
from megablock.planning.missed_windows import CHOICES, Choice, missed_windows
from megablock.solver import Progress
from megablock.wording.missed_windows import choice_sentence, other_news_sentence


def replan_the_week(
    work: Work, facts: list[Fact], decided: Question, known: Draft | None = None
) -> None:
    """With a re-plan for each choice for the first block that is to be asked about."""
    week, previous, basis = work.forms.week, work.last_week, work.basis_of_week
    assert week.today is not None
    replanned = partial(previous.replanned, week.today, facts)

    def task(job: Job) -> tuple[Draft, dict[Choice, Draft]]:
        draft = known or replanned(decided, on_progress=job.report, stop=job.stopping)
        choices = next((each.choices for each in missed_windows(draft[1])), {})
        job.title, job.history = _("Trying each choice"), []

        def report(done: int, now: Progress) -> None:
            job.fraction = (done + now.fraction) / len(choices)

        tried = {}
        for n, (choice, more) in enumerate(choices.items()):
            with suppress(InputError):  # an offer must not fail the week
                how = {"on_progress": partial(report, n), "stop": job.stopping}
                tried[choice] = replanned(decided.followed_by(more), **how)
        return draft, tried

    def done(found: tuple[Draft, dict[Choice, Draft]]) -> None:
        week.replan = Replan(found[0], basis, facts, decided, found[1])
        week.go_to(2)

    work.start(_("Re-plan"), task, done)


def is_asking(work: Work) -> bool:
    replan = work.forms.week.replan
    return bool(replan and replan.choices and work.draft)


def ask_about_missed(work: Work, draft: Comparison) -> None:
    replan, before = work.forms.week.replan, work.last_week.since_last_revision(draft).before
    assert replan is not None
    drafts, facts, decided = replan.choices, replan.facts, replan.decided
    first, *others = missed_windows(draft)
    with st.container(key="headline_missed"):
        text = _("{block} has not started by its latest start, {day}. What should happen?")
        say([text.format(block=first.block.label, day=first.block.latest_start)])
    if_out = drafts["send out"][1] if "send out" in drafts else draft
    say([other_news_sentence(first.block, before, if_out.after)])
    for place, (choice, own) in zip(
        st.columns(len(drafts), border=True), drafts.items(), strict=True
    ):
        with place:
            placed = own[1].after.plan.by_key.get(first.block.key)
            is_failed = choice != "send out" and placed is not None and not placed.in_house
            # Each block has its own buttons, lest a double click answer for the next one too.
            if st.button(
                _(CHOICES[choice]),
                key=f"choice_{choice}_{hash(first.block.key)}",
                type="primary",
                disabled=is_failed or work.job is not None,
            ):
                replan_the_week(work, facts, decided.followed_by(first.choices[choice]), own)
            say([choice_sentence(first.block, if_out, own[1].after)])
    st.caption(_("For other days, go back a step and type them in its row."))
    if others:
        say(
            [
                _(
                    "Still to ask about, and out for now: {blocks}.",
                    blocks=some_of([e.block.label for e in others]),
                )
            ]
        )
        if st.button(_("Send them all out"), disabled=work.job is not None):
            everyone = (each.choices["send out"] for each in (first, *others))
            replan_the_week(work, facts, reduce(Question.and_also, everyone, decided))
