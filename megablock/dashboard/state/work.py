"""One browser tab's work. It outlives page changes, and is saved so as to outlive the tab."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

import streamlit as st

from megablock.dashboard.state import browser
from megablock.dashboard.state.jobs import Job
from megablock.model import ConflictError, InputError, Key, Problem
from megablock.solver.result import Result
from megablock.storage.documents import Scenario
from megablock.storage.store import OverwriteError, Store

T = TypeVar("T")

FIRST_YARD_LENGTH = Decimal(400)
UNDO_STEPS = 100
QUICK_JOB_SECONDS = 0.25


class Work:
    def __init__(self, owner: str, store: Store) -> None:
        self.owner, self.store = owner, store
        self.scenario = self._saved = Scenario()
        self.job: Job | None = None
        self.job_error: InputError | ConflictError | None = None
        self.storage_error: InputError | None = None
        self.other_tab: int | None = None  # the revision that another tab has saved
        self.undone: list[Scenario] = []
        self.earlier: list[Scenario] = []
        self.generation = 0
        self._revision = 0
        self._memory: dict[str, tuple[object, Any]] = {}
        self.reload()

    @property
    def result(self) -> Result | None:
        return self.scenario.result

    @property
    def locked(self) -> frozenset[Key]:
        return self.scenario.locked

    @property
    def out_of_date(self) -> bool:
        result, problem = self.result, self.problem_or_error()
        return result is not None and (
            result.problem != problem or self.recall("table faults") is not None
        )

    def key(self, name: str) -> str:
        """A widget key that starts afresh when other work is opened."""
        return f"{name}_{self.generation}"

    def problem_or_error(self) -> Problem | InputError:
        def build() -> Problem | InputError:
            try:
                return self.scenario.inputs.problem()
            except InputError as error:
                return error

        return self.remember("problem", self.scenario.inputs, build)

    def problem(self) -> Problem:
        if (faults := self.recall("table faults")) is not None:
            raise faults
        if isinstance(problem := self.problem_or_error(), InputError):
            raise problem
        return problem

    def update(self, **changes: Any) -> None:
        self.scenario = replace(self.scenario, **changes)

    def set_inputs(self, **changes: Any) -> None:
        inputs = replace(self.scenario.inputs, **changes)
        if inputs != self.scenario.inputs:
            self.update(inputs=inputs)

    def step(self, **changes: Any) -> None:
        """A change that can be undone."""
        self.earlier = [*self.earlier[-UNDO_STEPS:], self.scenario]
        self.undone = []
        self.update(**changes)

    def open(self, scenario: Scenario) -> None:
        """Replaces the work, as a step that can be undone."""
        if self.job is not None:
            self.job.stop()
        self.step(**vars(scenario))
        self.job = self.job_error = None
        self._start_afresh()

    def adopt(self, result: Result) -> None:
        """Makes a what-if or a re-plan the current plan, with the changes that led to it."""
        inputs = self.scenario.inputs.taking(result.problem)
        self.open(replace(self.scenario, inputs=inputs, result=result))

    def undo(self) -> None:
        self._move(self.earlier, self.undone)

    def redo(self) -> None:
        self._move(self.undone, self.earlier)

    def remember(self, name: str, basis: object, make: Callable[[], T]) -> T:
        """What `make` gives, worked out again only when `basis` is another object."""
        if (value := self.recall(name, basis)) is None:
            self.keep(name, value := make(), basis)
        return value  # type: ignore[no-any-return]

    def keep(self, name: str, value: object, basis: object = None) -> None:
        self._memory[name] = basis, value

    def recall(self, name: str, basis: object = None) -> Any:
        kept_for, value = self._memory.get(name, (None, None))
        return value if kept_for is basis else None

    def start(self, title: str, task: Callable[[Job], T], then: Callable[[T], object]) -> None:
        if self.job is None:
            self.job, self.job_error = Job(title, task, then, browser.tab_watcher()), None
            self.job.finished(wait=QUICK_JOB_SECONDS)
        st.rerun()

    def collect_job(self) -> None:
        if (job := self.job) is not None and job.finished():
            self.job, self.job_error = None, job.error
            if job.error is None:
                job.then(job.value)

    def save(self) -> None:
        if self.scenario is self._saved or self.other_tab is not None or self._revision < 0:
            return
        try:
            self._revision = self.store.save_draft(self.owner, self.scenario, self._revision)
            self._saved, self.storage_error = self.scenario, None
        except OverwriteError as error:
            self.other_tab = error.revision
        except InputError as error:
            self.storage_error = error

    def reload(self) -> None:
        try:
            self.scenario, self._revision = self.store.draft(self.owner)
        except InputError as error:  # never write over what could not be read
            self.storage_error, self._revision = error, -1
        if self.scenario.inputs.bays is None:
            self.set_inputs(bays=FIRST_YARD_LENGTH)
        self._saved, self.other_tab = self.scenario, None
        self._start_afresh()

    def overwrite(self) -> None:
        self._revision, self.other_tab = self.other_tab or self._revision, None

    def _move(self, source: list[Scenario], target: list[Scenario]) -> None:
        if source:
            target.append(self.scenario)
            self.scenario = source.pop()
            self._start_afresh()

    def _start_afresh(self) -> None:
        self.generation += 1
        for name in ("table faults", "table draft"):
            self._memory.pop(name, None)


def current_work() -> Work:
    if "work" not in st.session_state:
        st.session_state["work"] = Work(browser.owner(), Store())
    work: Work = st.session_state["work"]
    return work
