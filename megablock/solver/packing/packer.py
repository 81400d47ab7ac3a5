"""Restarts the complete search, each time with other tastes, until it packs or proves it cannot."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, cycle
from typing import NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import OUT, Longs
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.kernels.stacking import (
    IMPOSSIBLE,
    NEVER,
    PACKED,
    STEPS,
    Pile,
    Puzzle,
    new_pile,
    stack,
)
from megablock.solver.packing.puzzles import puzzle_of, spare_lengths
from megablock.solver.packing.snug_starts import snug_starts

FIRST_FAILURES, MOST_FAILURES = 300, 16_000  # before a restart
SNUG_TURNS = 7  # for each turn of the puzzle at the latest starts
TASTES = (1, 20), (0.002, 0.02), (0, 1), (0, 0.5)
FORGOTTEN_STAYS = 3  # around the hardest day, on average


class Verdict(NamedTuple):
    """With no `positions`, it is either `impossible`, which is proven, or undecided."""

    positions: Longs | None = None
    impossible: bool = False


def pack(encoding: Encoding, numbers: Longs, seed: int, go_on: Callable[[int], bool]) -> Verdict:
    """Seeks positions for all these blocks. `go_on` is asked with the steps taken so far."""
    arrays = encoding.arrays
    days = np.unique(arrays.blocks["finish"][numbers]).astype(np.int64)
    spare = spare_lengths(encoding, numbers, days)
    if (spare < 0).any():
        return Verdict(impossible=True)
    if not go_on(0) or (loose := puzzle_of(encoding, numbers)) is None:
        return Verdict()
    blocks = arrays.blocks.copy()
    blocks["latest"][numbers] = snug_starts(blocks[numbers], days, spare)
    snug = None
    if (blocks["latest"] != arrays.blocks["latest"]).any():
        snug = puzzle_of(replace(encoding, arrays=arrays._replace(blocks=blocks)), numbers)

    rng = np.random.default_rng(seed)
    piles = {
        is_snug: (puzzle, new_pile(puzzle))
        for is_snug, puzzle in enumerate((loose, snug))
        if puzzle
    }
    searches = {is_snug: _restarts(*each, rng) for is_snug, each in piles.items()}
    for is_snug in cycle([0] + [1] * SNUG_TURNS):
        if not go_on(sum(int(pile.tally[STEPS]) for _puzzle, pile in piles.values())):
            break
        outcome = next(searches[is_snug]) if is_snug in searches else None
        if outcome == PACKED:
            positions = arrays.blocks["fixed"].copy()
            positions[numbers] = piles[is_snug][1].states["least"]
            return Verdict(positions)
        if outcome == IMPOSSIBLE and is_snug:
            del searches[is_snug]
        elif outcome == IMPOSSIBLE:
            # Stepped shapes can interlock in ways that dropping them one by one does not reach.
            return Verdict(impossible=not arrays.growing)
    return Verdict()


def wanted_blocks(encoding: Encoding) -> Longs:
    blocks = encoding.arrays.blocks
    return np.flatnonzero((blocks["fixed"] == OUT) & ((blocks["worth"] > 0) | blocks["required"]))


def _restarts(puzzle: Puzzle, pile: Pile, rng: np.random.Generator) -> Iterator[int]:
    """Each keeps most of the last one's positions, but for those around the hardest day."""
    pieces = puzzle.pieces
    spans = pieces["end"] - pieces["first"]
    sizes = np.log([spans, pieces["length"]])
    for turn in count(1):
        pile.taste[:] = [rng.choice(each) for each in TASTES]
        pile.liking[:] = rng.random(2) * rng.integers(2) @ sizes + 0.5 * rng.random(len(pieces))
        hardest, reach = pile.failures.argmax(), rng.exponential(FORGOTTEN_STAYS * spans.mean())
        pile.habits[(pieces["first"] < hardest + reach) & (pieces["end"] > hardest - reach)] = NEVER
        pile.failures.fill(1)
        yield stack(puzzle, pile, min(MOST_FAILURES, FIRST_FAILURES * turn**2))
