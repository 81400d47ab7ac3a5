"""The capacity relaxation: forget positions, and only keep each bay from being over-full.

An option is one way to build a block: a bay and a start. A row is one bay on the eve of a day on
which ground comes free. Every real plan is a choice of options that overfills no row, so the best
such choice bounds the best plan.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Floats, Ground, Longs
from megablock.solver.encoding.encoder import Encoding

MAX_OPTIONS = 300_000
PRICE_ROUNDS = 300


@dataclass(frozen=True)
class Relaxation:
    """Options are sorted by block. A piece is a length that an option takes on a run of rows."""

    block: Longs
    worth: Floats
    firsts: Longs  # each block's first option
    must: NDArray[np.bool_]  # by block
    piece_option: Longs
    piece_first: Longs
    piece_end: Longs
    piece_length: Floats
    capacity: Floats

    def surpluses(self, prices: Floats) -> Floats:
        """Each option's worth, less the price of its ground."""
        running = np.concatenate([[0], np.cumsum(prices)])
        rents = self.piece_length * (running[self.piece_end] - running[self.piece_first])
        return self.worth - np.bincount(self.piece_option, rents, len(self.worth))

    def best_by_block(self, surpluses: Floats) -> Floats:
        return np.maximum.reduceat(surpluses, self.firsts)

    def gains(self, surpluses: Floats) -> Floats:
        """What each block adds when it is free to choose for itself."""
        best = self.best_by_block(surpluses)
        return np.where(self.must, best, np.maximum(best, 0))

    def load(self, shares: Floats) -> Floats:
        """The length taken in each row, when each option is chosen to its share."""
        taken, size = self.piece_length * shares[self.piece_option], len(self.capacity) + 1
        steps = np.bincount(self.piece_first, taken, size) - np.bincount(
            self.piece_end, taken, size
        )
        return np.cumsum(steps, dtype=np.float64)[:-1]


def relax(encoding: Encoding) -> Relaxation:
    blocks, stages, ground = encoding.arrays.blocks, encoding.arrays.stages, encoding.ground
    opening = ground.closed["finish"]
    days = np.union1d(blocks["finish"], opening[(opening > 0) & (opening < blocks["finish"].max())])
    allowed = ground.allowed.copy()
    fixed = np.flatnonzero(blocks["fixed"] != OUT)
    allowed[fixed] = False
    allowed[fixed, np.searchsorted(ground.bay_edges, blocks["fixed"][fixed], "right") - 1] = True

    # Only the earliest start and the days on which ground comes free are worth starting on.
    block, bay = np.nonzero(allowed)
    earliest_row = np.searchsorted(days, blocks["earliest"], "right")
    latest_row = np.searchsorted(days, blocks["latest"], "right")
    starts = (latest_row - earliest_row + 1)[block]
    if starts.sum() > MAX_OPTIONS:  # looser but still valid: the latest start, free of charge
        first_row, delay = latest_row[block], np.zeros(len(block), np.int64)
    else:
        block, bay, later = np.repeat(block, starts), np.repeat(bay, starts), counting(starts)
        first_row = earliest_row[block] + later
        ready = np.searchsorted(ground.working_days, days[first_row - 1])
        delay = np.where(later > 0, ready - blocks["ready"][block], 0)

    # The final length over the whole stay, less what each stage has yet to add.
    end_row = np.searchsorted(days, blocks["finish"], "right")[block]
    counts = (blocks["stages_end"] - blocks["stages"]).astype(np.int64)
    free = (stages["left"] + stages["right"]).astype(np.int64)
    is_last = counting(counts) == np.repeat(counts, counts) - 1
    added = free - np.where(is_last, 0, np.roll(free, -1))
    staged = np.repeat(np.arange(len(block)), counts[block])
    stage = blocks["stages"][block[staged]] + counting(counts[block])
    stage_end = np.maximum(
        np.searchsorted(days, stages["until"][stage], "right"), first_row[staged]
    )
    option = np.concatenate([np.arange(len(block)), staged])

    return Relaxation(
        block=block,
        worth=(blocks["plain_worth"][block] - encoding.arrays.day_cost * delay).astype(np.float64),
        firsts=np.searchsorted(block, np.arange(len(blocks))),
        must=blocks["required"] | (blocks["fixed"] != OUT),
        piece_option=option,
        piece_first=first_row[option] + bay[option] * len(days),
        piece_end=np.concatenate([end_row, stage_end]) + bay[option] * len(days),
        piece_length=np.concatenate([blocks["length"][block], -added[stage]]).astype(np.float64),
        capacity=_capacity(ground, days).ravel(),
    )


def counting(counts: Longs) -> Longs:
    """0, 1, ... up to each count in turn: [2, 3] gives [0, 1, 0, 1, 2]."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def _capacity(ground: Ground, days: Longs) -> Floats:
    capacity = np.repeat(np.diff(ground.bay_edges)[:, np.newaxis], len(days), 1).astype(np.float64)
    counted = np.zeros(capacity.shape, np.int64)  # closed stretches may overlap
    for bay, left, right, start, finish in np.sort(ground.closed, order="left").tolist():
        rows = (start < days) & (days <= finish)
        capacity[bay, rows] -= np.maximum(0, right - np.maximum(left, counted[bay, rows]))
        counted[bay, rows] = np.maximum(counted[bay, rows], right if left < right else 0)
    return capacity


def price_ground(relaxation: Relaxation, hurry: Callable[[], bool]) -> tuple[Floats, float]:
    """Prices for each row, and the bound that they prove.

    Any prices prove a bound (Lagrange's). These come from raising the price where demand exceeds
    the room and lowering it elsewhere, with choices softened at first so that it does not swing.
    """
    r = relaxation
    area = float(r.piece_length @ (r.piece_end - r.piece_first)) / len(r.worth)
    typical = max(1.0, float(np.median(np.abs(r.worth))))
    prices = best_prices = momentum = np.zeros(len(r.capacity))
    spread, best = np.zeros(len(r.capacity)), math.inf
    for done in range(PRICE_ROUNDS):
        surpluses = r.surpluses(prices)
        gains = r.gains(surpluses)
        if (bound := float(gains.sum() + prices @ r.capacity)) < best:
            best, best_prices = bound, prices
        if hurry():
            break
        cooling = 0.02 ** (done / PRICE_ROUNDS)
        softness = 0.1 * typical * cooling
        weights = np.exp((surpluses - gains[r.block]) / softness)
        outsourced = np.where(r.must, 0, np.exp(-np.maximum(gains, 0) / softness))
        shares = weights / (np.add.reduceat(weights, r.firsts) + outsourced)[r.block]
        excess = r.load(shares) - r.capacity
        momentum = 0.8 * momentum + 0.2 * excess
        spread = 0.9 * spread + 0.1 * excess**2
        stride = 0.5 * cooling * np.maximum(typical / area, 0.2 * prices)
        prices = np.maximum(0, prices + stride * momentum / np.sqrt(spread + 1e-9))
    return best_prices, best


def whole_bound(bound: float, tolerance: float = 1e-9) -> int:
    """Worths are whole, so a bound rounds down, once rounding errors are allowed for."""
    return math.floor(bound + tolerance * abs(bound) + 1e-4)
