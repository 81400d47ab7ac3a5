"""The capacity relaxation: forget positions, and only keep each bay from being over-full.

An option is one way to build a block: a bay and a start. A row is one measure of one bay, on the
eve of a day on which ground comes free. Every real plan is a choice of options that overfills no
row, so the best such choice bounds the best plan.
"""

import hashlib
import math
import pickle
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Floats, Longs
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.encoding.measures import days_to_measure, measures_of

Chosen = NDArray[np.bool_] | slice

MAX_OPTIONS = 300_000
PRICE_ROUNDS = 300
FILLED = 0.85  # the share of a wide bay that rectangles fill at best, in practice
PRICE_BITS = 64  # after the point, in a proof


@dataclass(frozen=True, eq=False)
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
    is_wide: NDArray[np.bool_]  # by row

    def in_practice(self) -> "Relaxation":
        """With the room that a search can really fill. Its prices guide, but prove nothing."""
        if not self.is_wide.any():
            return self
        return replace(self, capacity=np.where(self.is_wide, FILLED, 1) * self.capacity)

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

    def proof(self, prices: Floats) -> "Proof":
        """Worked in whole numbers of any size: doubles lose a small priority beside a huge cost."""
        whole = _unbounded(np.floor(np.ldexp(prices, PRICE_BITS)))
        running = np.concatenate([np.zeros(1, object), np.cumsum(whole)])
        priced_rows = np.concatenate([[0], np.cumsum(prices != 0)])
        pays = priced_rows[self.piece_end] > priced_rows[self.piece_first]
        rents = self.piece_length[pays].astype(np.int64).astype(object) * (
            running[self.piece_end[pays]] - running[self.piece_first[pays]]
        )
        surpluses: NDArray[Any] = self.worth.astype(np.int64).astype(object) << PRICE_BITS
        np.subtract.at(surpluses, self.piece_option[pays], rents)
        return Proof(self.gains(surpluses), whole * _unbounded(self.capacity))

    def has_room_for_all(self) -> bool:
        """Whether every block can have its best option, so that no ground has a price."""
        shares = np.zeros(len(self.worth))
        shares[np.lexsort((-self.worth, self.block))[self.firsts]] = 1
        return bool((self.load(shares) <= self.capacity).all())

    @cached_property
    def _digest(self) -> bytes:
        parts = (getattr(self, each.name) for each in fields(self))
        return hashlib.sha256(
            pickle.dumps([(part.shape, part.tobytes()) for part in parts])
        ).digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Relaxation) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def load(self, shares: Floats) -> Floats:
        """The length taken in each row, when each option is chosen to its share."""
        taken, size = self.piece_length * shares[self.piece_option], len(self.capacity) + 1
        steps = np.bincount(self.piece_first, taken, size) - np.bincount(
            self.piece_end, taken, size
        )
        return np.cumsum(steps, dtype=np.float64)[:-1]


@dataclass(frozen=True)
class Proof:
    """The terms of the bound that some prices prove, in units of 2 ** -PRICE_BITS."""

    gains: NDArray[Any]  # by block
    rents: NDArray[Any]  # by row

    def part(self, blocks: Chosen = slice(None), rows: Chosen = slice(None)) -> Fraction:
        """What these blocks and rows add to the bound."""
        return Fraction(self.gains[blocks].sum() + self.rents[rows].sum(), 2**PRICE_BITS)


def _unbounded(whole_numbers: Floats) -> NDArray[Any]:
    return np.array([int(number) for number in whole_numbers.tolist()], object)


def relax(encoding: Encoding) -> Relaxation:
    arrays, ground = encoding.arrays, encoding.ground
    blocks, stages, days = arrays.blocks, arrays.stages, days_to_measure(arrays, ground)
    allowed = ground.allowed.copy()
    fixed = np.flatnonzero(blocks["fixed"] != OUT)
    allowed[fixed] = False
    along = blocks["fixed"][fixed].astype(np.int32)
    allowed[fixed, np.searchsorted(ground.bay_edges, along, "right") - 1] = True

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
    bays, full, smaller, capacity = map(
        np.array, zip(*measures_of(arrays, ground, days), strict=True)
    )
    free = np.repeat(full, counts, 1) - smaller
    is_last = counting(counts) == np.repeat(counts, counts) - 1
    added = free - np.where(is_last, 0, np.roll(free, -1, 1))
    staged = np.repeat(np.arange(len(block)), counts[block])
    stage = blocks["stages"][block[staged]] + counting(counts[block])
    stage_end = np.maximum(
        np.searchsorted(days, stages["until"][stage], "right"), first_row[staged]
    )
    option = np.concatenate([np.arange(len(block)), staged])

    # Each piece counts once in each measure of its bay.
    times = np.bincount(bays)[bay[option]]
    piece = np.repeat(np.arange(len(option)), times)
    measure = np.searchsorted(bays, bay[option[piece]]) + counting(times)
    column = np.concatenate([block, len(blocks) + stage])[piece]
    depths = arrays.floor.depths if arrays.floor else np.zeros(len(ground.bay_edges))

    return Relaxation(
        block=block,
        worth=(blocks["plain_worth"][block] - blocks["day_cost"][block] * delay).astype(np.float64),
        firsts=np.searchsorted(block, np.arange(len(blocks))),
        must=blocks["required"] | (blocks["fixed"] != OUT),
        piece_option=option[piece],
        piece_first=first_row[option[piece]] + measure * len(days),
        piece_end=np.concatenate([end_row, stage_end])[piece] + measure * len(days),
        piece_length=np.hstack([full, -added])[measure, column].astype(np.float64),
        capacity=capacity.ravel(),
        is_wide=np.repeat(depths[bays] > 0, len(days)),
    )


def counting(counts: Longs) -> Longs:
    """0, 1, ... up to each count in turn: [2, 3] gives [0, 1, 0, 1, 2]."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def price_ground(relaxation: Relaxation, hurry: Callable[[], bool]) -> tuple[Floats, Fraction]:
    """Gives prices for each row, and the bound that they prove. Any prices do (Lagrange's)."""
    prices = find_prices(relaxation, hurry)
    return prices, relaxation.proof(prices).part()


def find_prices(relaxation: Relaxation, hurry: Callable[[], bool]) -> Floats:
    """Raises the price where demand exceeds the room, and lowers it elsewhere.

    Choices are softened at first so that it does not swing. Once `hurry` is true, it gives the
    best prices so far.
    """
    r = relaxation
    if r.has_room_for_all():
        return np.zeros(len(r.capacity))
    area = float(r.piece_length @ (r.piece_end - r.piece_first)) / len(r.worth)
    # An option that no block would take at any price must not set the size of the steps.
    sizes = np.where(r.must[r.block], np.abs(r.worth), np.minimum(np.abs(r.worth), r.worth.max()))
    typical = max(1.0, float(np.median(sizes)))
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
    return best_prices


def market_prices(relaxation: Relaxation, hurry: Callable[[], bool] = bool) -> Floats:
    """Remembers prices that were not hurried, since one what-if asks for the same several times."""
    if not (known := _known_prices(relaxation)):
        prices = find_prices(relaxation, hurry)
        if hurry():
            return prices
        known.append(prices)
    return known[0]


@lru_cache(maxsize=4)
def _known_prices(_relaxation: Relaxation) -> list[Floats]:
    """Gives the place where the prices of an equal relaxation are kept, which starts out empty."""
    return []


def whole_bound(bound: Fraction) -> int:
    """Worths are whole, so an exact bound rounds down."""
    return math.floor(bound)
