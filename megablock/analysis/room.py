"""The ground that a plan takes in one bay, in arrays: it is searched for every outsourced block."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from megablock.model import Bay, Block, Day, Placement, Plan, Problem, ordinal
from megablock.model.place import Patch

Numbers = NDArray[np.int64]

STEPS_A_METRE = 2000  # a block that grows both ways has edges on half millimetres
CLOSED = -1  # as an owner


def cost_to_clear(problem: Problem, blocks: Iterable[Block]) -> tuple[bool, Decimal, int]:
    blocks = list(blocks)
    fixed = any(block.standing or block.rule for block in blocks)
    return fixed, sum(map(problem.aim.worth, blocks), Decimal(0)), len(blocks)


def _steps(metres: Decimal) -> int:
    return int(metres * STEPS_A_METRE)


def _row(patch: Patch, latest: int, owner: int) -> tuple[int, ...]:
    return *map(_steps, patch[:4]), patch.start, max(patch.start, latest), patch.finish, owner


class _Places(NamedTuple):
    """The corners at which a block would touch something on its left and in front, as a grid.

    For each claim that it could meet, `runs` has the sides of the part that is ruled out.
    """

    shape: tuple[int, int]
    owners: Numbers
    runs: Numbers

    def covering(self, runs: Numbers, weights: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each corner, the sum of the weights whose runs hold it."""
        along, across = self.shape[0] + 1, self.shape[1] + 1
        corners = runs[[0, 1, 0, 1]] * across + runs[[2, 3, 3, 2]]
        signed = np.concatenate([weights, weights, -weights, -weights])
        steps = np.bincount(corners.ravel(), signed, along * across).reshape(along, across)
        return np.asarray(steps.cumsum(0).cumsum(1)[:-1, :-1], np.float64)


class Room:
    def __init__(self, problem: Problem, plan: Plan, bay: Bay) -> None:
        self.problem, self.yard, self.bay = problem, problem.yard, bay
        self._blocks: list[Block] = []
        rows = [_row(c.patch, c.patch.start, CLOSED) for c in self.yard.closures_in(bay)]
        for each in plan.in_house:
            if each.bay == bay.name and each.start is not None:
                # It could wait until its latest start, to make room.
                latest = ordinal((problem.start_window(each.block) or [each.start])[-1])
                rows += (_row(claim, latest, len(self._blocks)) for claim in each.claims(self.yard))
                self._blocks.append(each.block)
        columns = np.array(sorted(rows), dtype=np.int64).reshape(-1, 8).T.copy()
        self._sides, (self._start, self._latest, self._end, self._owner) = columns[:4], columns[4:]
        self._fixed = np.array([bool(b.standing or b.rule) for b in self._blocks], dtype=float)
        self._worth = np.array([float(problem.aim.worth(block)) for block in self._blocks])
        self._free: dict[int, float] = {}

    def days_too_full(self, block: Block, start: Day) -> set[int]:
        """The ordinals on which all the free ground together is too little for it."""
        return {
            day
            for left, right, front, back, first, end in self._at_origin(block, start).claims(
                self.yard
            )
            for size in [_steps(right - left) * (_steps(back - front) if self.bay.wide else 1)]
            for day in range(first, end)
            if self._free_on(day) < size
        }

    def has_room(self, block: Block, start: Day) -> bool:
        return any(
            not places.covering(places.runs, np.ones(len(places.owners))).all()
            for places in self._places(block, start, self._start)
        )

    def cheapest_to_clear(self, block: Block, start: Day) -> list[Block] | None:
        """The blocks on that ground. None if closed ground leaves it none at all."""
        options = map(self._cheapest, self._places(block, start, self._latest))
        found = (each for each in options if each is not None)
        return min(found, key=partial(cost_to_clear, self.problem), default=None)

    def _cheapest(self, places: _Places) -> list[Block] | None:
        closed, runs = places.owners == CLOSED, places.runs
        barred = places.covering(runs, closed.astype(float)).ravel() > 0
        if barred.all():
            return None
        # A growing block is in the way once, from its first edge to its last.
        counts = ~closed & (runs[0] < runs[1]) & (runs[2] < runs[3])
        holders, turn = np.unique(places.owners[counts], return_inverse=True)
        whole = np.empty((4, len(holders)), np.int64)
        whole[:, turn] = runs[:, counts]
        for side, widest in enumerate((np.minimum, np.maximum) * 2):
            widest.at(whole[side], turn, runs[side, counts])
        count, worth, fixed = (
            places.covering(whole, weights).ravel()
            for weights in (np.ones(len(holders)), self._worth[holders], self._fixed[holders])
        )
        x, y = divmod(np.lexsort((count, worth.round(6), fixed > 0, barred))[0], places.shape[1])
        is_there = (whole[0] <= x) & (x < whole[1]) & (whole[2] <= y) & (y < whole[3])
        return [self._blocks[n] for n in holders[is_there]]

    def _at_origin(self, block: Block, start: Day, rotated: bool = False) -> Placement:
        return Placement(
            block, 0, start, position_across=0 if self.bay.wide else None, rotated=rotated
        )

    def _free_on(self, day: int) -> float:
        if day not in self._free:
            left, right, front, back = self._sides[:, (self._start <= day) & (day < self._end)]
            length, depth = (
                _steps(m + self.yard.clearance) for m in (self.bay.length, self.bay.depth)
            )
            if self.bay.wide:
                sides = np.minimum([left, right], length), np.minimum([front, back], depth)
                xs, ys = (
                    np.union1d([0, end], s) for s, end in zip(sides, (length, depth), strict=True)
                )
                runs = np.concatenate(
                    [np.searchsorted(xs, sides[0]), np.searchsorted(ys, sides[1])]
                )
                grid = _Places((len(xs) - 1, len(ys) - 1), left, runs)
                is_free = grid.covering(runs, np.ones(len(left))) == 0
                self._free[day] = np.diff(xs).astype(float) @ is_free @ np.diff(ys)
            else:
                reached = np.maximum.accumulate(np.concatenate(([0], right)))[:-1]
                self._free[day] = length - np.maximum(0, right - np.maximum(left, reached)).sum()
        return self._free[day]

    def _places(self, block: Block, start: Day, begins: Numbers) -> Iterator[_Places]:
        for corners in self.yard.corners(self.bay, block):
            own, owners, shut = self._at_origin(block, start, corners.rotated), [], []
            # Clearance and changeover are kept from blocks, but not from closed ground.
            needs = [(need, self._owner != CLOSED) for need in own.claims(self.yard)]
            if self.yard.closures:
                needs += ((need, self._owner == CLOSED) for need in own.patches)
            for (left, right, front, back, first, end), kind in needs:
                met = kind & (np.maximum(begins, first) < np.minimum(self._end, end))
                owners.append(self._owner[met])
                shut.append(self._sides[:, met].T - [*map(_steps, (right, left, back, front))])
            sides, ends = np.concatenate(shut).T, [*map(_steps, corners[1:])]
            (along, *x), (across, *y) = _runs(*sides[:2], *ends[:2]), _runs(*sides[2:], *ends[2:])
            yield _Places((along, across), np.concatenate(owners), np.array([*x, *y]))


def _runs(low: Numbers, high: Numbers, first: int, last: int) -> tuple[int, Numbers, Numbers]:
    """On one axis: the count of the edges from `first` to `last`, and those within each range."""
    edges = np.unique(np.concatenate(([first], high)))
    edges = edges[(edges >= first) & (edges <= last)]
    return len(edges), np.searchsorted(edges, low, "right"), np.searchsorted(edges, high, "left")
