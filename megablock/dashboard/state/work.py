"""One browser tab's work. It outlives page changes, and is saved so as to outlive the tab."""

import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

import streamlit as st

from megablock.analysis.comparison import Comparison, notice_notes
from megablock.dashboard.state.answers import Answers
from megablock.dashboard.state.autosave import Autosave
from megablock.dashboard.state.forms import Forms, QuestionForm
from megablock.dashboard.state.history import History, Moment, Step, copied
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.mappings import Mappings
from megablock.model import ConflictError, Fault, InputError, Key, Problem, _
from megablock.model.language import current_language
from megablock.planning.handout import Handout
from megablock.planning.options import Options
from megablock.planning.revisions import stamps
from megablock.planning.scenario import Scenario
from megablock.solver import Result
from megablock.storage.store import Store, StoreError

T = TypeVar("T")

FIRST_YARD_LENGTH = Decimal(400)
QUICK_JOB_SECONDS = 0.25


class Work:
    def __init__(self, owner: str, store: Store, is_watched: Callable[[], bool]) -> None:
        self.store, self.autosave = store, Autosave(owner, store)
        self.is_watched = is_watched  # whether its tab is still connected
        self.scenario = Scenario()
        self.answers, self.forms = Answers(), Forms()
        self.job: Job | None = None
        self.error: InputError | ConflictError | None = None  # of the last job or button
        self.mappings = Mappings(store)
        self.generation = 0
        self.opened = uuid.uuid4().hex  # changes with the work, but not with its steps
        self._thought: tuple[object, Job] | None = None
        self.forget_steps()
        self.reload()

    @property
    def result(self) -> Result | None:
        return self.scenario.result

    @property
    def locked(self) -> frozenset[Key]:
        return self.scenario.locked

    @property
    def last_week(self) -> Scenario:
        """What the weekly round starts from."""
        previous = self.forms.week.previous
        return self.scenario if previous is None else replace(self.scenario, result=previous)

    @property
    def basis_of_week(self) -> tuple[object, ...]:
        """All that a re-plan rests on. Names, kept runs and other settings have no part in it."""
        week, pricing = self.forms.week, Options(**self.scenario.options.pricing)
        scenario = replace(self.scenario, name="", runs=(), options=pricing)
        return scenario, week.today, week.previous_file, dict(week.ticks), dict(week.postponed)

    @property
    def draft(self) -> tuple[Scenario, Comparison] | None:
        """This week's re-plan, for as long as nothing that it rests on has changed."""
        if (replan := self.forms.week.replan) is None or replan.basis != self.basis_of_week:
            return None
        (scenario, comparison), own = replan.draft, self.scenario
        return replace(scenario, name=own.name, runs=own.runs, options=own.options), comparison

    @property
    def out_of_date(self) -> bool:
        return self.result is not None and not self.result.problem.plans_like(
            self.problem_or_error()
        )

    @property
    def is_sound(self) -> bool:
        """Whether there is a plan to build on: up to date, and accepted by the checker."""
        return self.result is not None and not self.out_of_date and not self.faults

    @property
    def faults(self) -> list[Fault]:
        scenario = self.scenario
        return self.answers.faults.made_by(lambda: scenario.faults, self.result, current_language())

    @property
    def question_form(self) -> QuestionForm:
        if self.forms.question.generation != self.generation:
            self.forms.question = QuestionForm(self.generation, self.forms.question.kind)
        return self.forms.question

    def clear_question(self) -> None:
        form = self.question_form
        self.forms.question = QuestionForm(form.generation, form.kind, form.cleared + 1)

    def key(self, name: str) -> str:
        """A widget key that starts afresh with other work, and in another language."""
        return f"{name}_{self.generation}_{current_language()}"

    def problem_or_error(self) -> Problem | InputError:
        scenario = self.scenario

        def build() -> Problem | InputError:
            try:
                return scenario.problem()
            except InputError as error:
                return error

        # An edit by hand leaves the problem as it is. Only a re-plan's draws on the plan.
        plan = None if scenario.inputs.as_of is None else scenario.result
        rest = scenario.decisions, scenario.facts, scenario.typed, scenario.list_day, plan
        return self.answers.problem.made_by(build, scenario.inputs, rest, current_language())

    def problem(self) -> Problem:
        if isinstance(problem := self.problem_or_error(), InputError):
            raise problem
        return problem

    def update(self, **changes: Any) -> None:
        self.scenario = replace(self.scenario, **changes)

    def set_inputs(self, **changes: Any) -> None:
        inputs = replace(self.scenario.inputs, **changes)
        if inputs != self.scenario.inputs:  # the form of costs shows its rate for a day as money
            changed = replace(self.scenario, inputs=inputs).following(self.scenario, ["day_cost"])
            self.step(**vars(changed))

    def step(self, **changes: Any) -> None:
        """Changes the scenario, and drops the news of the step before."""
        self.forms.news = ""
        self.scenario = replace(self.scenario, **changes).redrawn()

    def go_on_with(self, scenario: Scenario) -> None:
        """Takes the scenario, and has every form show it."""
        self._drop_job()
        self.step(**vars(scenario))
        self.generation += 1

    def put_on_record(self, scenario: Scenario) -> None:
        """With a revision issued or withdrawn, which cannot be undone, nor done in two tabs."""
        self.save()
        self.notice_other_tabs()
        if self.autosave.clashes:
            raise InputError(_("First choose which tab's work to go on with."))
        self.go_on_with(scenario)
        self.forget_steps()
        self.history.let_forms_settle()
        self.save()

    def notice_other_tabs(self) -> None:
        with suppress(StoreError):
            if self.autosave.saved is not None and self.autosave.is_overtaken():
                self.autosave.step_aside(self.scenario)

    def arrive_on(self, page: str) -> None:
        """What went wrong on one page stays there."""
        if page != self.forms.page:
            self.forms.page, self.error = page, None

    def open(self, scenario: Scenario) -> None:
        """Replaces the work with other work. What was not saved under a name is set aside."""
        if self.scenario != scenario:
            self.autosave.to_set_aside.append(self.scenario)
        self.go_on_with(_with_a_yard(scenario))
        self.forms.upload, self.opened = None, uuid.uuid4().hex
        self.forms.board.select(None)
        self.forms.next_week()

    def adopt(self, result: Result, asked_of: Problem | None = None) -> None:
        """Makes a what-if the current plan, with the changes that led to it."""
        flags = list(notice_notes(self.result.plan, result)) if self.result else []
        self.go_on_with(self.scenario.taking(result, asked_of))
        self.forms.news = "\n".join(map(str, flags))

    def end_step(self) -> None:
        """Keeps all that has changed since it was last called as one step to undo."""
        self.history.note(self._moment())

    def forget_steps(self) -> None:
        self.history = History(self._moment())

    def undo(self) -> Step | None:
        """Takes back the last step, and gives it."""
        self.end_step()
        if not self.history.done:
            return None
        self._restore((step := self.history.undo()).before)
        return step

    def redo(self) -> Step | None:
        self.end_step()
        if not self.history.undone:
            return None
        self._restore((step := self.history.redo()).after)
        return step

    def start(self, title: str, task: Callable[[Job], T], then: Callable[[T], object]) -> None:
        if self.job is None:
            self.think(None)
            self.job, self.error = Job(title, task, then, lambda: self.is_watched()), None
            self.job.finished(wait=QUICK_JOB_SECONDS)
        st.rerun()

    def think(self, about: object, task: Callable[[Job], object] = bool) -> Job | None:
        """A search that bars nothing. It ends when there is something else, or None, to ask."""
        if self._thought is not None and self._thought[0] != about:
            self._thought[1].stop()
            self._thought = None
        if self._thought is None and about is not None:
            self._thought = about, Job("", task, bool, lambda: self.is_watched())
        return self._thought[1] if self._thought else None

    def handout(self, result: Result) -> Handout:
        scenario, today = self.scenario, date.today()
        return self.answers.handout.made_by(
            lambda: scenario.handout(result, today), scenario, id(result), today
        )

    def collect_job(self) -> None:
        if (job := self.job) is not None and job.finished():
            self.job, self.error = None, job.error
            if job.error is None:
                self.end_step()  # what a job brings is a step of its own
                job.then(job.value)
                self.end_step()

    def save(self) -> None:
        """Work that the store could not give when the tab opened is asked for again."""
        if self.autosave.saved is None and not (self.scenario.inputs.blocks or self.history.done):
            self.reload()
        else:
            self.autosave.save(self.scenario)

    def reload(self) -> None:
        stored = self.autosave.load()
        if stored is not None or self.scenario.inputs.bays is None:
            self.scenario = _with_a_yard(stored or self.scenario)
            self.autosave.saved = stored and self.scenario
            self.generation += 1
            self.forget_steps()  # they led to other work

    def catch_up(self) -> None:
        """For work that waited while its tab was closed."""
        with suppress(StoreError):
            if self.autosave.saved is self.scenario and self.autosave.is_overtaken():
                self._drop_job()
                self.reload()

    def settle_tabs(self, keep_own: bool) -> None:
        """Whichever tab's work is not taken is set aside."""
        try:
            if keep_own:
                theirs = self.autosave.overrule_other_tab()
                if (joined := _with_revisions_of(theirs, self.scenario)) is not self.scenario:
                    self.scenario = joined
                    self.forget_steps()  # Undo must not lead to a time before a revision
            else:
                self.autosave.save(self.scenario)
                self.reload()
        except InputError as error:
            self.error = error

    def _drop_job(self) -> None:
        if self.job is not None:
            self.job.stop()
        self.job = self.error = None

    def _moment(self) -> Moment:
        self.forms.question = self.question_form
        return Moment.of(self.scenario, self.opened, self.mappings.given, self.forms)

    def _restore(self, moment: Moment) -> None:
        scenario, forms = moment.scenario, self.forms
        if moment.opened != self.opened or not scenario.inputs.blocks:
            self.autosave.to_set_aside.append(self.scenario)
        elif scenario.source == self.scenario.source:  # it may have been saved under a name since
            scenario = replace(scenario, name=self.scenario.name)
        self._drop_job()
        self.scenario, self.opened, forms.news = scenario, moment.opened, ""
        self.generation += 1
        self.mappings.go_back_to(moment.mappings)
        forms.upload, forms.week = moment.upload and copied(moment.upload), copied(moment.week)
        forms.question = replace(copied(moment.question), generation=self.generation, asked=None)
        forms.ga = copied(moment.ga)


def _with_a_yard(scenario: Scenario) -> Scenario:
    if scenario.inputs.bays is not None:
        return scenario
    return replace(scenario, inputs=replace(scenario.inputs, bays=FIRST_YARD_LENGTH))


def _with_revisions_of(other: Scenario, own: Scenario) -> Scenario:
    """Where the other is this same work, and has gone on to issue or withdraw some."""
    mine, theirs = stamps(own.revisions), stamps(other.revisions)
    pairs = zip(mine, theirs, strict=False)
    is_behind = len(mine) <= len(theirs) and all(
        a == b or (a.issued_at == b.issued_at and not a.withdrawn_at) for a, b in pairs
    )
    if (own.name != other.name and not mine) or mine == theirs or not is_behind:
        return own
    result = own.result
    if result and result.revision and result.revision not in theirs:
        result = replace(result, revision=None, record=None)
    return replace(own, revisions=other.revisions, result=result)
