"""What every kind of question shares: asking it, and showing a plan as its answer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from megablock.analysis.comparison import Comparison, compare
from megablock.dashboard.parts.saving import save_box
from megablock.dashboard.parts.widgets import as_markdown, say, table
from megablock.dashboard.plan_view.side_by_side import both_charts, in_and_out
from megablock.dashboard.state.answers import Answer, Slot
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Bay, Key, Placement, Problem, _, ngettext
from megablock.solver import Result
from megablock.wording.answers import control_sentence
from megablock.wording.findings import comparison_table

Q = TypeVar("Q")
T = TypeVar("T")

HARDER, HARDEST = 4, 64  # times the usual search


@dataclass(frozen=True)
class Asking(Generic[Q, T]):
    """`question` is what the form says now. `search` takes it and the options of a search."""

    work: Work
    baseline: Result
    slot: Slot[Answer[Q, T]]
    question: Q
    search: Callable[[Q, Job, dict[str, Any]], T]

    def button(
        self, label: str, ready: bool = True, first: Callable[[], None] | None = None
    ) -> None:
        is_barred = self._busy or not ready
        if st.button(label, type="primary", width="stretch", disabled=is_barred, on_click=first):
            self.ask(self.question, 1)

    def answer(self) -> Answer[Q, T] | None:
        answer = self.slot.get(self.baseline, self.work.scenario.held)
        if answer is not None and answer.question != self.question:
            st.warning(
                _("Out of date: this answers the question as it was before you changed the form."),
                icon=":material/history:",
            )
        return answer

    def look_harder(self, answer: Answer[Q, T]) -> None:
        if answer.effort < HARDEST and st.button(
            _("Look harder"),
            icon=":material/search:",
            help=_("Searches four times as long, for a more exact answer."),
            disabled=self._busy,
        ):
            self.ask(answer.question, answer.effort * HARDER)

    @property
    def _busy(self) -> bool:
        return self.work.job is not None

    def ask(self, question: Q, effort: int) -> None:
        held = self.work.scenario.held

        def task(job: Job) -> Answer[Q, T]:
            options = {"locked": held, "effort": effort, "stop": job.stopping}
            options["on_progress"] = job.count
            return Answer(question, effort, self.search(question, job, options), job.stopping())

        self.work.start(
            _("Working out the what-if"),
            task,
            lambda found: self.slot.put(found, self.baseline, held),
        )


def choose_blocks(work: Work, baseline: Result) -> tuple[list[Key], list[str]]:
    """Single blocks, and whole ships."""
    plan, form = baseline.plan, work.question_form

    def worth(each: Placement) -> str:
        return baseline.problem.aim.unit.amount(baseline.problem.aim.worth(each.block))

    notes = {True: "", False: f", {_('outsourced')}"}
    labels = {
        each.block.key: f"{each.block.label} ({worth(each)}{notes[each.in_house]})"
        for each in (*plan.outsourced, *plan.in_house)
        if not each.block.status().is_erected
    }
    form.blocks = st.multiselect(
        _("Blocks"),
        labels,
        [key for key in form.blocks if key in labels],
        format_func=labels.__getitem__,
        key=work.key(f"which_{len(form.earlier)}_{form.cleared}"),
        help=_("Outsourced blocks come first. In brackets is what building each is worth."),
        placeholder=_("Choose"),
    )
    if ships := list(dict.fromkeys(ship for ship, _name in labels if ship)):
        form.ships = st.multiselect(
            _("Whole ships"),
            ships,
            [ship for ship in form.ships if ship in ships],
            key=work.key(f"ships_{len(form.earlier)}_{form.cleared}"),
            placeholder=_("Choose"),
        )
    return form.blocks, form.ships if ships else []


def show_plan(
    work: Work,
    comparison: Comparison,
    more: Callable[[], object] = bool,
    below: DeltaGenerator | None = None,
) -> None:
    """Shows the blocks that came in and went out, and `below` them the weeks that differ.

    `more` adds buttons.
    """
    in_and_out(comparison)
    say(str(note) for note in comparison.notes)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if comparison.after.problem != comparison.before.problem or comparison.changes:
            _take_or_save(work, comparison.after, is_main=bool(comparison.changes))
        more()
    offer_the_gain(work, comparison.before, comparison.control)
    if comparison.all_changes:
        with below or st.container():
            both_charts(comparison, _("The plan as it is"), _("With the change"), "what_if")
            count = len(comparison.all_changes) + len(comparison.ground)
            with st.expander(ngettext("Just {count} change", "All {count} changes", count)):
                table(*comparison_table(comparison))


def offer_the_gain(work: Work, baseline: Result, control: Result | None) -> None:
    if control is None or (sentence := control_sentence(compare(baseline, control))) is None:
        return
    row = st.container(horizontal=True, vertical_alignment="center")
    row.caption(as_markdown(sentence))
    warning = _(
        "It is what this search came upon, and making the plan again may gain more. "
        "Your plan changes, so this question has to be asked again."
    )
    if row.button(_("Take that gain"), help=warning, disabled=work.job is not None):
        work.adopt(control)
        work.forms.question.generation = work.generation  # the question stays in its form
        st.rerun()


def _take_or_save(work: Work, result: Result, is_main: bool) -> None:
    is_busy = work.job is not None  # taking a plan would drop the job
    if st.button(
        _("Make this the plan"),
        key="take_the_answer",
        type="primary" if is_main else "secondary",
        icon=":material/check:",
        disabled=is_busy,
    ):
        work.adopt(result)
        st.switch_page("pages/plan.py")
    with st.popover(_("Keep as a scenario"), icon=":material/save:"):
        save_box(work, lambda: work.scenario.taking(result), "save_what_if")


def choose_bay(work: Work, problem: Problem) -> Bay:
    form, bays = work.question_form, {bay.name: bay for bay in problem.yard.bays}
    if len(bays) == 1:
        return problem.yard.bays[0]
    index = list(bays).index(form.bay) if form.bay in bays else 0
    form.bay = st.selectbox(_("Bay"), list(bays), index, key=work.key("of_bay"))
    return bays[form.bay]
