"""What has been worked out for a plan, kept for as long as that plan is the current one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from megablock.analysis.changes import Comparison
from megablock.analysis.what_if.break_evens import Outsourcing
from megablock.analysis.what_if.sweeps import Setting, SweepPoint
from megablock.model import Fault, InputError, Key, Problem
from megablock.solver.result import Result
from megablock.storage.scenario import Scenario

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
class Swept:
    setting: Setting
    points: list[SweepPoint]
    asked: int  # more than there are points, after a stop


@dataclass(frozen=True)
class Answers:
    problem: Slot[Problem | InputError] = field(default_factory=Slot)
    faults: Slot[list[Fault]] = field(default_factory=Slot)
    looked_at: Slot[Key | None] = field(default_factory=Slot)
    waits: Slot[dict[Key, str]] = field(default_factory=Slot)
    explained: Slot[dict[Key, Outsourcing]] = field(default_factory=Slot)
    by_ga: Slot[Result] = field(default_factory=Slot)
    what_if: Slot[Comparison] = field(default_factory=Slot)
    sweep: Slot[Swept] = field(default_factory=Slot)
    replan: Slot[tuple[Scenario, Comparison]] = field(default_factory=Slot)
