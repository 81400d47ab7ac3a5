"""What has been worked out for a plan, kept for as long as that plan is the current one."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Generic, TypeVar

from megablock.analysis.comparison import Comparison
from megablock.analysis.ga_study import GAStudy
from megablock.analysis.what_if.break_evens import CloseCall, Outsourcing
from megablock.analysis.what_if.length import LengthNeeded
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.sweeps import Setting, SweepPoint, question_at
from megablock.model import Fault, InputError, Key, Problem
from megablock.model.naming import Name
from megablock.planning.handout import Handout
from megablock.planning.scenario import Scenario
from megablock.solver import Course, Decoding, Pace, Result

Q = TypeVar("Q")
T = TypeVar("T")

QUICK_UNDOS = 6

Draft = tuple[Scenario, Comparison]  # of a week


class Slot(Generic[T]):
    """A value that holds for one `basis`, and for equal `details` (of the last `few`)."""

    def __init__(self, few: int = 1) -> None:
        self._kept: deque[tuple[object, tuple[object, ...], T]] = deque(maxlen=few)

    def get(self, basis: object, *details: object) -> T | None:
        kept = list(self._kept)  # another run of the page may be adding to it
        return next((value for b, d, value in kept if b is basis and d == details), None)

    def put(self, value: T, basis: object, *details: object) -> T:
        self._kept.appendleft((basis, details, value))
        return value

    def clear(self) -> None:
        self._kept.clear()

    def made_by(self, make: Callable[[], T], basis: object, *details: object) -> T:
        value = self.get(basis, *details)
        return self.put(make(), basis, *details) if value is None else value


@dataclass(frozen=True)
class Answer(Generic[Q, T]):
    question: Q
    effort: int
    found: T
    stopped: bool = False


@dataclass(frozen=True)
class Range:
    """The question of a sweep. Its `ends` are from, to and step."""

    setting: Setting
    names: tuple[Name, ...]
    bay: str
    ends: tuple[Decimal, Decimal, Decimal]

    def at(self, value: Decimal) -> Question:
        return question_at(self.setting, value, self.names, self.bay)


@dataclass
class LiveRun:
    """What the running genetic algorithm has so far. Its thread fills this in for the page."""

    number: int
    problem: Problem
    course: Course
    automatic: Result | None = None
    best: Result | None = None


@dataclass(frozen=True)
class Answers:
    problem: Slot[Problem | InputError] = field(default_factory=Slot)
    faults: Slot[list[Fault]] = field(default_factory=partial(Slot, QUICK_UNDOS))
    drawing: Slot[str] = field(default_factory=partial(Slot, QUICK_UNDOS))
    handout: Slot[Handout] = field(default_factory=Slot)
    own_workbook: Slot[tuple[bytes, list[str]]] = field(default_factory=Slot)
    prices: Slot[dict[Key, str]] = field(default_factory=Slot)
    waits: Slot[dict[Key, str]] = field(default_factory=Slot)
    explained: Slot[dict[Key, Outsourcing]] = field(default_factory=Slot)
    other_way: Slot[Result] = field(default_factory=Slot)  # with or without allowing for lateness
    pace: Slot[Pace] = field(default_factory=Slot)
    live_run: Slot[LiveRun] = field(default_factory=Slot)
    decoding: Slot[Decoding] = field(default_factory=Slot)
    study: Slot[GAStudy] = field(default_factory=Slot)
    what_if: Slot[Answer[Question, Comparison]] = field(default_factory=Slot)
    near_miss: Slot[CloseCall] = field(default_factory=Slot)  # of an answer that moves no block
    priorities: Slot[Answer[Question, Comparison]] = field(default_factory=Slot)
    offer: Slot[tuple[Question, Comparison]] = field(
        default_factory=Slot
    )  # too large to make unasked
    sweep: Slot[Answer[Range, list[SweepPoint]]] = field(default_factory=Slot)
    point: Slot[Comparison] = field(default_factory=Slot)  # of a sweep, with few changes
    length: Slot[Answer[tuple[int, str], LengthNeeded]] = field(default_factory=Slot)
    trade_off: Slot[Answer[None, list[Result]]] = field(default_factory=Slot)
    close_calls: Slot[Answer[bool, list[CloseCall]]] = field(default_factory=Slot)
    calls_so_far: Slot[list[CloseCall]] = field(default_factory=Slot)
