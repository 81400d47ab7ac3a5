"""The load on the yard, day by day and over a whole plan."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from statistics import median

import numpy as np
from numpy.typing import NDArray

from megablock.model import Bay, Block, Plan, Problem, ordinal
from megablock.model.place import WHOLE_WIDTH, Patch, Place


@dataclass(frozen=True)
class Load:
    """Ground on each day from the ordinal `first`: metres, or square metres if any bay is wide.

    Demand is every block at its earliest start.
    """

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


def use_of_the_yard(problem: Problem, plan: Plan) -> float:
    """Gives the share of the open ground and days in the plan's `period` that blocks cover."""
    ground = _Ground(problem, *period(problem))
    room = ground.open().sum()
    return float(ground.used(plan).sum() / room) if room > 0 else 0.0


def daily_load(problem: Problem, plan: Plan, days: tuple[int, int] | None = None) -> Load:
    ground = _Ground(problem, *(days or period(problem)))
    demand, out = ground.wanted(problem.blocks), ground.wanted(e.block for e in plan.outsourced)
    return Load(ground.first, demand, ground.used(plan), out, ground.open())


def fullest_day(problem: Problem, plan: Plan, days: tuple[int, int] | None = None) -> int:
    ground = _Ground(problem, *(days or period(problem)))
    return ground.first + int(ground.used(plan).argmax())


class _Ground:
    """Adds up ground by the day. Beside wide bays, a row with no width has a typical block's."""

    def __init__(self, problem: Problem, first: int, end: int) -> None:
        self.yard, self.first, self.end = problem.yard, first, end
        self._usual = median([b.width for b in problem.blocks if b.width] or [Decimal(1)])

    def wanted(self, blocks: Iterable[Block]) -> NDArray[np.float64]:
        origin = Place("", Decimal(0))
        return self._by_day(
            (p, b.width) for b in blocks for p in b.patches(origin, b.earliest_start)
        )

    def used(self, plan: Plan) -> NDArray[np.float64]:
        widths = {bay.name: bay.width for bay in self.yard.bays}
        return self._by_day((p, widths.get(each.bay)) for each in plan for p in each.patches)

    def open(self) -> NDArray[np.float64]:
        days = np.arange(self.first, self.end)
        capacity = np.zeros(len(days))
        for bay in self.yard.bays:
            for width, closed in self._bands(bay):
                free, counted = np.full(len(days), float(bay.length)), np.zeros(len(days))
                for patch in sorted(closed):  # they may overlap
                    during, right = (
                        (patch.start <= days) & (days < patch.finish),
                        float(patch.right),
                    )
                    free[during] -= np.maximum(
                        0, right - np.maximum(float(patch.left), counted[during])
                    )
                    counted[during] = np.maximum(counted[during], right)
                capacity += free * self._across(width)
        return capacity

    def _bands(self, bay: Bay) -> Iterator[tuple[Decimal | None, list[Patch]]]:
        """Strips along the bay, each with the closed ground that spans it."""
        closed = [closure.patch for closure in self.yard.closures_in(bay)]
        if not bay.wide:
            yield bay.width, closed
            return
        edges = {
            Decimal(0),
            bay.depth,
            *(min(e, bay.depth) for c in closed for e in (c.front, c.back)),
        }
        for front, back in pairwise(sorted(edges)):
            yield back - front, [c for c in closed if c.front <= front and back <= c.back]

    def _across(self, width: Decimal | None) -> float:
        return float(width or self._usual) if self.yard.has_wide_bays else 1.0

    def _by_day(self, patches: Iterable[tuple[Patch, Decimal | None]]) -> NDArray[np.float64]:
        """Each comes with the width that it has if it takes the whole width."""
        first, end, steps = self.first, self.end, np.zeros(self.end - self.first + 1)
        for (left, right, front, back, start, finish), whole in patches:
            size = float(right - left) * self._across(
                whole if back == WHOLE_WIDTH[1] else back - front
            )
            steps[min(max(start, first), end) - first] += size
            steps[min(max(finish, first), end) - first] -= size
        return np.cumsum(steps)[:-1].round(4)
