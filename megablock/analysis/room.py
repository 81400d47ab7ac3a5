"""The ground that a plan takes in one bay, in arrays: it is searched for every outsourced block."""

from collections.abc import Iterable
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from megablock.model import Bay, Block, Day, Placement, Plan, Problem, ordinal

Numbers = NDArray[np.int64]

STEPS_A_METRE = 2000  # a block that grows both ways has edges on half millimetres
CLOSED = -1  # as an owner


def cost_to_clear(problem: Problem, blocks: Iterable[Block]) -> tuple[bool, Decimal, int]:
    blocks = list(blocks)
    fixed = any(block.standing or block.rule for block in blocks)
    return fixed, sum(map(problem.aim.worth, blocks), Decimal(0)), len(blocks)


def _steps(metres: Decimal) -> int:
    return int(metres * STEPS_A_METRE)


class Room:
    def __init__(self, problem: Problem, plan: Plan, bay: Bay) -> None:
        self.yard, self.bay = problem.yard, bay
        self._blocks: list[Block] = []
        rows = [
            (_steps(left), _steps(right), start, start, finish, CLOSED)
            for left, right, start, finish in (c.footprint for c in self.yard.closures_in(bay))
        ]
        for each in plan.in_house:
            if each.bay == bay.name and each.start is not None:
                # It could wait until its latest start, to make room.
                latest = ordinal((problem.start_window(each.block) or [each.start])[-1])
                rows += (
                    (_steps(left), _steps(right), start, max(start, latest), end, len(self._blocks))
                    for left, right, start, end in each.claims(self.yard)
                )
                self._blocks.append(each.block)
        columns = np.array(sorted(rows), dtype=np.int64).reshape(-1, 6).T
        self._left, self._right, self._start, self._latest, self._end, self._owner = columns
        self._fixed = np.array([bool(b.standing or b.rule) for b in self._blocks], dtype=float)
        self._worth = np.array([float(problem.aim.worth(block)) for block in self._blocks])
        self._free: dict[int, int] = {}

    def days_too_full(self, block: Block, start: Day) -> set[int]:
        """The ordinals on which all the free ground together is too short for it."""
        return {
            day
            for left, right, first, end in Placement(block, 0, start).claims(self.yard)
            for width in [_steps(right - left)]
            for day in range(first, end)
            if self._free_on(day) < width
        }

    def has_room(self, block: Block, start: Day) -> bool:
        edges, owners, first, end = self._in_the_way(block, start, self._start)
        return not _covering(first, end, np.ones(len(owners)), len(edges)).all()

    def cheapest_to_clear(self, block: Block, start: Day) -> list[Block] | None:
        """The blocks on that stretch. None if closed ground leaves it none at all."""
        edges, owners, first, end = self._in_the_way(block, start, self._latest)
        closed = owners == CLOSED
        barred = _covering(first, end, closed.astype(float), len(edges)) > 0
        if barred.all():
            return None
        # A growing block is in the way once, from its first edge to its last.
        counts = ~closed & (first < end)
        holders, turn = np.unique(owners[counts], return_inverse=True)
        lows, highs = np.full(len(holders), len(edges)), np.zeros(len(holders), dtype=np.int64)
        np.minimum.at(lows, turn, first[counts])
        np.maximum.at(highs, turn, end[counts])
        count, worth, fixed = (
            _covering(lows, highs, weights, len(edges))
            for weights in (np.ones(len(holders)), self._worth[holders], self._fixed[holders])
        )
        best = np.lexsort((count, worth.round(6), fixed > 0, barred))[0]
        return [self._blocks[n] for n in holders[(lows <= best) & (best < highs)]]

    def _free_on(self, day: int) -> int:
        if day not in self._free:
            there = (self._start <= day) & (day < self._end)
            left, right = self._left[there], self._right[there]
            reached = np.maximum.accumulate(np.concatenate(([0], right)))[:-1]
            taken = np.maximum(0, right - np.maximum(left, reached)).sum()
            self._free[day] = _steps(self.bay.length + self.yard.clearance) - int(taken)
        return self._free[day]

    def _in_the_way(
        self, block: Block, start: Day, begins: Numbers
    ) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        """The positions at which it would touch something on its left; then, for each claim that
        it could meet, the owner and the run of those positions that the claim rules out."""
        owners, lows, highs = [], [], []
        claims = Placement(block, 0, start).claims(self.yard)
        # Clearance and changeover are kept from blocks, but not from closed ground.
        needs = [(need, self._owner != CLOSED) for need in claims]
        if self.yard.closures:
            needs += ((f, self._owner == CLOSED) for f in block.footprints(Decimal(0), start))
        for (left, right, first, end), kind in needs:
            met = kind & (np.maximum(begins, first) < np.minimum(self._end, end))
            owners.append(self._owner[met])
            lows.append(self._left[met] - _steps(right))
            highs.append(self._right[met] - _steps(left))
        low, high = np.concatenate(lows), np.concatenate(highs)
        edges = np.unique(np.concatenate(([0], high)))
        edges = edges[(edges >= 0) & (edges <= _steps(self.bay.length - block.length))]
        runs = np.searchsorted(edges, low, "right"), np.searchsorted(edges, high, "left")
        return edges, np.concatenate(owners), *runs


def _covering(
    first: Numbers, end: Numbers, weights: NDArray[np.float64], count: int
) -> NDArray[np.float64]:
    """For each of `count` places, the sum of the weights whose runs hold it."""
    steps = np.bincount(first, weights, count + 1) - np.bincount(end, weights, count + 1)
    return np.cumsum(steps, dtype=np.float64)[:count]
