"""What has been worked out for a plan, kept for as long as that plan is the current one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Generic, TypeVar

from megablock.analysis.changes import Comparison
from megablock.analysis.what_if.break_evens import CloseCall, Outsourcing
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.room import LengthNeeded
from megablock.analysis.what_if.sweeps import Setting, SweepPoint
from megablock.exports.handout import Handout
from megablock.model import Fault, InputError, Key, Problem
from megablock.model.naming import Name
from megablock.solver.result import Result
from megablock.storage.scenario import Scenario

Q = TypeVar("Q")
T = TypeVar("T")


class Slot(Generic[T]):
    """A value that holds for one `basis`, and for equal `details`."""

    def __init__(self) -> None:
        self._kept: tuple[object, tuple[object, ...], T] | None = None

    def get(self, basis: object, *details: object) -> T | None:
        kept = self._kept
        return kept[2] if kept and kept[0] is basis and kept[1] == details else None

    def put(self, value: T, basis: object, *details: object) -> T:
        self._kept = basis, details, value
        return value

    def made_by(self, make: Callable[[], T], basis: object, *details: object) -> T:
        value = self.get(basis, *details)
        return self.put(make(), basis, *details) if value is None else value


@dataclass(frozen=True)
class Answer(Generic[Q, T]):
    question: Q
    effort: int
    found: T


@dataclass(frozen=True)
class Range:
    """The question of a sweep. Its `ends` are from, to and step."""

    setting: Setting
    names: tuple[Name, ...]
    bay: str
    ends: tuple[Decimal, Decimal, Decimal]


@dataclass(frozen=True)
class Calls:
    calls: list[CloseCall]
    stopped: bool


@dataclass(frozen=True)
class Answers:
    problem: Slot[Problem | InputError] = field(default_factory=Slot)
    faults: Slot[list[Fault]] = field(default_factory=Slot)
    drawing: Slot[str] = field(default_factory=Slot)
    handout: Slot[Handout] = field(default_factory=Slot)
    prices: Slot[dict[Key, str]] = field(default_factory=Slot)
    by_auto: Slot[Result] = field(default_factory=Slot)
    waits: Slot[dict[Key, str]] = field(default_factory=Slot)
    explained: Slot[dict[Key, Outsourcing]] = field(default_factory=Slot)
    by_ga: Slot[Result] = field(default_factory=Slot)
    what_if: Slot[Answer[Question, Comparison]] = field(default_factory=Slot)
    sweep: Slot[Answer[Range, list[SweepPoint]]] = field(default_factory=Slot)
    point: Slot[Comparison] = field(default_factory=Slot)  # of a sweep, as it was opened
    length: Slot[Answer[tuple[int, str], LengthNeeded]] = field(default_factory=Slot)
    trade_off: Slot[Answer[None, list[Result]]] = field(default_factory=Slot)
    close_calls: Slot[Answer[bool, Calls]] = field(default_factory=Slot)
    calls_so_far: Slot[list[CloseCall]] = field(default_factory=Slot)
    replan: Slot[tuple[Scenario, Comparison]] = field(default_factory=Slot)
