"""Undo and Redo. A step is whatever one click or edit has changed of all that the planner gives.

No page announces its steps. After each run the work is set against the moment before it, so an
edit cannot be forgotten, and all that one click brought about is taken back together.
"""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from megablock.dashboard.state.forms import Forms, GAForm, QuestionForm, Upload, Week
from megablock.model import Day
from megablock.planning.scenario import Scenario
from megablock.reading.memory import Answers

Form = TypeVar("Form", Week, Upload, QuestionForm, GAForm)

MOST_STEPS = 100
_OF_A_QUESTION = (
    *("earlier", "blocks", "ships", "action", "priority", "slip_days", "lengths", "cost"),
    *("closure", "added", "column", "range", "bay", "at_most"),
)


def copied(form: Form) -> Form:
    """Gives a form that later entries leave as it is."""
    own: Any = {k: copy(v) for k, v in vars(form).items() if isinstance(v, list | dict | set)}
    return replace(form, **own)


@dataclass(frozen=True)
class Moment:
    """All that the planner has given at one time. `opened` tells one work from another."""

    scenario: Scenario
    opened: str
    mappings: Mapping[str, Answers]
    page: str
    upload: Upload | None
    week: Week
    question: QuestionForm
    ga: GAForm

    @classmethod
    def of(
        cls, scenario: Scenario, opened: str, mappings: Mapping[str, Answers], forms: Forms
    ) -> "Moment":
        upload = forms.upload and copied(forms.upload)
        others = copied(forms.week), copied(forms.question), copied(forms.ga)
        return cls(scenario, opened, mappings, forms.page, upload, *others)

    def is_a_step_from(self, earlier: "Moment") -> bool:
        """A view fills in its forms when it opens, which is no step of the planner's."""
        return (
            replace(self.scenario, name="") != replace(earlier.scenario, name="")
            or self._of_files != earlier._of_files
            or self.week.replan is not earlier.week.replan
            or earlier.week.today not in (None, self._today_of(earlier.week))
            or (self._view == earlier._view and self._has_other_entries(earlier))
        )

    def _today_of(self, week: Week) -> Day | None:
        """Gives the day of that round as it is now. A round that has ended keeps its own."""
        return self.week.today if self.week.number == week.number else week.today

    @property
    def _of_files(self) -> tuple[object, ...]:
        if (own := self.upload) is None:
            return (self.week.previous_file,)
        repairs = own.drafts, own.to_leave_out
        return self.week.previous_file, own.serial, own.answers, own.confirmed, repairs

    @property
    def _view(self) -> tuple[object, ...]:
        return self.page, self.week.number, self.week.step, self.question.kind, self.ga.view

    def _has_other_entries(self, earlier: "Moment") -> bool:
        new, old = self.week, earlier.week
        return (
            (new.ticks, new.also, new.postponed) != (old.ticks, old.also, old.postponed)
            or any(vars(self.question)[n] != vars(earlier.question)[n] for n in _OF_A_QUESTION)
            or (self.ga.studied, self.ga.values) != (earlier.ga.studied, earlier.ga.values)
        )


@dataclass(frozen=True)
class Step:
    before: Moment
    after: Moment


class History:
    """The steps that are `done` can be undone, and those `undone` redone. The latest come last."""

    def __init__(self, now: Moment) -> None:
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self._now = now
        self._is_settling = False

    def note(self, now: Moment) -> None:
        """Keeps the way to this moment as a step, if the planner has changed anything."""
        if not self._is_settling and now.is_a_step_from(self._now):
            self.done, self.undone = [*self.done[1 - MOST_STEPS :], Step(self._now, now)], []
        self._now, self._is_settling = now, False

    def undo(self) -> Step:
        self.undone.append(step := self.done.pop())
        self._now = step.before
        return step

    def redo(self) -> Step:
        self.done.append(step := self.undone.pop())
        self._now = step.after
        return step

    def let_forms_settle(self) -> None:
        """Takes the next moment as it comes, since the forms have yet to draw the present one."""
        self._is_settling = True
