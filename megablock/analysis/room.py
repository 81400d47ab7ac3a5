"""The ground that a plan takes, in arrays, so that all bays are searched for a block at once."""

from collections.abc import Sequence
from decimal import Decimal
from math import lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from megablock.model import Bay, Block, Day, Placement, Plan, Problem, ordinal
from megablock.model.place import Patch

Numbers = NDArray[np.int64]
Sums = NDArray[np.float64]

STEPS_A_METRE = 2000  # a block that grows both ways has edges on half millimetres
CLOSED = -1  # as an owner


def _steps(metres: Decimal) -> int:
    return int(metres * STEPS_A_METRE)


def _row(bay: int, patch: Patch, latest: int, owner: int) -> tuple[int, ...]:
    return bay, *map(_steps, patch[:4]), patch.start, max(patch.start, latest), patch.finish, owner


def _covering(shape: tuple[int, ...], runs: Numbers, weights: Sums) -> Sums:
    """Gives, for each cell of a grid, the sum of the weights whose runs hold it."""
    along, across = shape[0] + 1, shape[1] + 1
    corners = runs[[0, 1, 0, 1]] * across + runs[[2, 3, 3, 2]]
    signed = np.concatenate([weights, weights, -weights, -weights])
    steps = np.bincount(corners.ravel(), signed, along * across).reshape(along, across)
    return np.asarray(steps.cumsum(0).cumsum(1)[:-1, :-1], np.float64)


class _Places(NamedTuple):
    """The corners at which a block would touch something on its left and in front.

    Each way to stand in a bay has a grid of them, and the grids lie end to end in one. For each
    claim that the block could meet, `runs` has the sides of the part that is ruled out.
    """

    is_corner: NDArray[np.bool_]  # false where a grid is narrower than the widest
    owners: Numbers  # by claim, as are the next two
    grids: Numbers
    runs: Numbers

    def clear_of(self, claims: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Says for each corner whether it is clear of the chosen claims."""
        if not claims.any():
            return self.is_corner
        met = _covering(self.is_corner.shape, self.runs, claims.astype(np.float64))
        return np.asarray(self.is_corner & (met == 0))


class Room:
    """What is taken in each bay of the yard, and on which days."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.yard = yard = problem.yard
        self._numbers = {bay.name: number for number, bay in enumerate(yard.bays)}
        self._blocks: list[Block] = []
        rows = [
            _row(number, closure.patch, closure.patch.start, CLOSED)
            for number, bay in enumerate(yard.bays)
            for closure in yard.closures_in(bay)
        ]
        for each in plan.in_house:
            if each.bay in self._numbers and each.start is not None:
                # It could wait until its latest start, to make room.
                latest = ordinal((problem.start_window(each.block) or [each.start])[-1])
                bay, owner = self._numbers[each.bay], len(self._blocks)
                rows += (_row(bay, claim, latest, owner) for claim in each.claims(yard))
                self._blocks.append(each.block)
        columns = np.array(sorted(rows), dtype=np.int64).reshape(-1, 9).T.copy()
        self._bay, self._sides = columns[0], columns[1:5]
        self._start, self._latest, self._end, self._owner = columns[5:]
        self._fixed = np.array([bool(b.standing or b.rule) for b in self._blocks], dtype=float)
        self._worth = _in_whole_numbers([problem.aim.worth(block) for block in self._blocks])
        self._free: dict[tuple[str, int], float] = {}

    def days_too_full(self, block: Block, start: Day, bays: Sequence[Bay]) -> list[int]:
        """Gives the ordinals on which none of the bays has enough free ground for it in all."""
        sizes = {
            wide: {
                day: size
                for left, right, front, back, first, end in _at_origin(block, start, wide).claims(
                    self.yard
                )
                for size in [_steps(right - left) * (_steps(back - front) if wide else 1)]
                for day in range(first, end)
            }
            for wide in {bay.wide for bay in bays}
        }
        days = sorted(sizes[bays[0].wide])
        for bay in bays:
            days = [day for day in days if self._free_on(bay, day) < sizes[bay.wide][day]]
        return days

    def has_room(self, block: Block, start: Day, bays: Sequence[Bay]) -> bool:
        """Says whether it could start on that day in one of the bays, with nothing moved."""
        places = self._places(block, start, bays, self._start)
        return bool(places.clear_of(np.ones(len(places.owners), np.bool_)).any())

    def cheapest_to_clear(
        self, block: Block, start: Day, bays: Sequence[Bay]
    ) -> list[Block] | None:
        """Gives the blocks on that ground, or None if closed ground leaves it none at all.

        The cheapest has no block that stands or has a rule, then the least worth, and then the
        fewest blocks.
        """
        places = self._places(block, start, bays, self._latest)
        closed, runs, shape = places.owners == CLOSED, places.runs, places.is_corner.shape
        cheapest = np.flatnonzero(places.clear_of(closed))
        if not len(cheapest):
            return None
        # A growing block is in the way once in each grid, from its first edge to its last.
        counts = ~closed & (runs[0] < runs[1]) & (runs[2] < runs[3])
        pairs = (places.grids * len(self._blocks) + places.owners)[counts]
        pairs, firsts, turn = np.unique(pairs, return_index=True, return_inverse=True)
        runs, holders = runs[:, counts], places.owners[counts][firsts]
        whole = runs[:, firsts]
        for side, widest in enumerate((np.minimum, np.maximum) * 2):
            widest.at(whole[side], turn, runs[side])
        for weights, most in (
            (self._fixed[holders], 1),
            (self._worth[holders], None),
            (np.ones(len(holders)), None),
        ):
            if weights.any():
                costs = _covering(shape, whole, weights).ravel()[cheapest].clip(0, most)
                cheapest = cheapest[costs == costs.min()]
        x, y = divmod(cheapest[0], shape[1])
        is_there = (whole[0] <= x) & (x < whole[1]) & (whole[2] <= y) & (y < whole[3])
        return [self._blocks[n] for n in holders[is_there]]

    def _free_on(self, bay: Bay, day: int) -> float:
        if (bay.name, day) not in self._free:
            number = self._numbers[bay.name]
            own = slice(*np.searchsorted(self._bay, [number, number + 1]))
            is_there = (self._start[own] <= day) & (day < self._end[own])
            left, right, front, back = self._sides[:, own][:, is_there]
            length, depth = (_steps(m + self.yard.clearance) for m in (bay.length, bay.depth))
            if bay.wide:
                sides = np.minimum([left, right], length), np.minimum([front, back], depth)
                xs, ys = (
                    np.union1d([0, end], s) for s, end in zip(sides, (length, depth), strict=True)
                )
                runs = np.concatenate(
                    [np.searchsorted(xs, sides[0]), np.searchsorted(ys, sides[1])]
                )
                is_free = _covering((len(xs) - 1, len(ys) - 1), runs, np.ones(len(left))) == 0
                free = np.diff(xs).astype(float) @ is_free @ np.diff(ys)
            else:
                reached = np.maximum.accumulate(np.concatenate(([0], right)))[:-1]
                free = length - np.maximum(0, right - np.maximum(left, reached)).sum()
            self._free[bay.name, day] = free
        return self._free[bay.name, day]

    def _places(self, block: Block, start: Day, bays: Sequence[Bay], begins: Numbers) -> _Places:
        ways = [(bay, corners) for bay in bays for corners in self.yard.corners(bay, block)]
        numbers = np.array([self._numbers[bay.name] for bay, _corners in ways])
        stances = [(bay.wide, corners.rotated) for bay, corners in ways]
        near = np.flatnonzero((begins < self.yard.gone(block)) & (self._end > ordinal(start)))
        begins, ends, is_closed = begins[near], self._end[near], self._owner[near] == CLOSED
        grids, claims, shut = [], [], list[Numbers]()
        for stance in dict.fromkeys(stances):
            own = _at_origin(block, start, *stance)
            alike = np.flatnonzero([each == stance for each in stances])
            # Clearance and changeover are kept from blocks, but not from closed ground.
            needs = [(need, ~is_closed) for need in own.claims(self.yard)]
            if self.yard.closures:
                needs += ((need, is_closed) for need in own.patches)
            for (left, right, front, back, first, end), kind in needs:
                met = near[kind & (np.maximum(begins, first) < np.minimum(ends, end))]
                grid, claim = np.nonzero(numbers[alike, None] == self._bay[met])
                grids.append(alike[grid])
                claims.append(met[claim])
                reach: Numbers = np.array([*map(_steps, (right, left, back, front))])
                shut.append(self._sides[:, met[claim]].T - reach)
        grid, sides = np.concatenate(grids), np.concatenate(shut).T
        limits = np.array([[*map(_steps, corners[1:])] for _bay, corners in ways]).T
        along, x = _runs(grid, sides[:2], *limits[:2])
        across, y = _runs(grid, sides[2:], *limits[2:])
        is_corner = np.arange(across.max()) < np.repeat(across, along)[:, None]
        runs = np.concatenate([x, y - (np.cumsum(across) - across)[grid]])
        return _Places(is_corner, self._owner[np.concatenate(claims)], grid, runs)


def _at_origin(block: Block, start: Day, wide: bool, rotated: bool = False) -> Placement:
    return Placement(block, 0, start, position_across=0 if wide else None, rotated=rotated)


def _in_whole_numbers(worths: Sequence[Decimal]) -> Sums:
    """Scales the worths until they have no decimals, so that equal sums of them come out equal."""
    scale = lcm(*(worth.as_integer_ratio()[1] for worth in worths))
    return np.array([float(worth * scale) for worth in worths])


def _runs(
    grids: Numbers, ranges: Numbers, first: Numbers, last: Numbers
) -> tuple[Numbers, Numbers]:
    """On one axis, counts each grid's edges from `first` to `last`, and finds those in each range.

    The edges are numbered through all grids, and each of the `ranges` is in one of the `grids`.
    """
    stride = int(last.max()) + 3  # so that the grids stay apart, with a step to spare on each side
    origins = stride * np.arange(len(first)) + 1
    low, high = origins[grids] + ranges.clip(-1, stride - 2)
    is_edge = (ranges[1] >= first[grids]) & (ranges[1] <= last[grids])
    edges = np.unique(np.concatenate([origins + first, high[is_edge]]))
    runs = np.searchsorted(edges, low, "right"), np.searchsorted(edges, high, "left")
    return np.bincount(edges // stride), np.array(runs)
