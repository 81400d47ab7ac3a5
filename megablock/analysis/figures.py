"""Key figures of a plan, and the load on the yard day by day."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from megablock.model import Block, Plan, Problem, ordinal
from megablock.model.place import Footprint


@dataclass(frozen=True)
class KeyFigures:
    built: int
    outsourced: int
    outsourced_metre_days: float
    compression_days: int
    use: float  # the share of the open metre-days in `period` that blocks cover


@dataclass(frozen=True)
class Load:
    """Metres on each day from the ordinal `first`. Demand is every block at its earliest start."""

    first: int
    demand: NDArray[np.float64]
    used: NDArray[np.float64]
    outsourced: NDArray[np.float64]
    capacity: NDArray[np.float64]


def period(problem: Problem, with_past: bool = False) -> tuple[int, int]:
    """Ordinals from the plan's first day up to its last finish.

    A block may have stood for a year, so the plan begins with the first one still to be placed.
    `with_past` reaches back to take in the start of every block, or a month of one still standing.
    """
    blocks = problem.blocks
    planned = [block for block in blocks if not block.standing] or blocks
    first = min(ordinal(block.earliest_start) for block in planned)
    if with_past:
        first = min(
            max(ordinal(b.earliest_start), min(first, ordinal(b.finish)) - 30) for b in blocks
        )
    return first, max(ordinal(block.finish) for block in blocks)


def key_figures(problem: Problem, plan: Plan) -> KeyFigures:
    first, end = period(problem)
    room = _capacity(problem, first, end).sum()
    return KeyFigures(
        built=len(plan.in_house),
        outsourced=len(plan.outsourced),
        outsourced_metre_days=float(sum(each.block.metre_days() for each in plan.outsourced)),
        compression_days=plan.compression_days,
        use=float(_metres(footprints_of(plan), first, end).sum() / room) if room > 0 else 0.0,
    )


def daily_load(problem: Problem, plan: Plan, days: tuple[int, int] | None = None) -> Load:
    first, end = days or period(problem)

    def wanted(blocks: Iterable[Block]) -> NDArray[np.float64]:
        footprints = (f for b in blocks for f in b.footprints(Decimal(0), b.earliest_start))
        return _metres(footprints, first, end)

    used, out = _metres(footprints_of(plan), first, end), (each.block for each in plan.outsourced)
    return Load(first, wanted(problem.blocks), used, wanted(out), _capacity(problem, first, end))


def footprints_of(plan: Plan) -> Iterable[Footprint]:
    return (footprint for placement in plan for footprint in placement.footprints())


def _metres(footprints: Iterable[Footprint], first: int, end: int) -> NDArray[np.float64]:
    steps = np.zeros(end - first + 1)
    for left, right, start, finish in footprints:
        steps[min(max(start, first), end) - first] += float(right - left)
        steps[min(max(finish, first), end) - first] -= float(right - left)
    return np.cumsum(steps)[:-1].round(4)


def _capacity(problem: Problem, first: int, end: int) -> NDArray[np.float64]:
    yard, days = problem.yard, np.arange(first, end)
    capacity = np.full(len(days), float(yard.length))
    for bay in yard.bays:
        counted = np.zeros(len(days))  # closed stretches may overlap
        for left, right, start, finish in sorted(c.footprint for c in yard.closures_in(bay)):
            during = (start <= days) & (days < finish)
            capacity[during] -= np.maximum(
                0, float(right) - np.maximum(float(left), counted[during])
            )
            counted[during] = np.maximum(counted[during], float(right))
    return capacity
