"""The paper's decoder: from one random key per block to a plan, in three steps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from megablock.model import Block, InputError, Plan, Problem, _
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import OUT, Floats, Longs
from megablock.solver.encoding.encoder import Encoding, encode
from megablock.solver.kernels.bench import survey_for
from megablock.solver.kernels.decoding import Flag, decode_all
from megablock.solver.kernels.gaps import NO_BLOCK
from megablock.solver.kernels.layout import load, new_layout
from megablock.solver.run import new_flag


class Decoder:
    """Decodes whole populations. A chromosome has a key for each block without a position."""

    def __init__(self, encoding: Encoding) -> None:
        self.arrays = encoding.arrays
        blocks = encoding.problem.blocks
        self.planned = [at for at, block in enumerate(blocks) if not block.standing]
        free = self.arrays.blocks["fixed"] == OUT
        numbers = {at: number for number, at in enumerate(encoding.listed_at) if free[number]}
        self._numbers = np.array([numbers.get(at, NO_BLOCK) for at in self.planned], np.int32)
        # Blocks that a rule keeps in-house go ahead of all others.
        self._lead = np.array([blocks[at].must_be_built for at in self.planned], np.float64)
        self._layout, self._survey = new_layout(self.arrays), survey_for(self.arrays)

    def sort(self, keys: Floats) -> Longs:
        """Step 1: the genes by ascending key."""
        return np.argsort(keys - self._lead, axis=-1)

    def fitness(self, population: Floats, halt: Flag) -> tuple[Longs, Longs]:
        """The worth of each chromosome reached before `halt`, and the best one's positions."""
        orders = np.ascontiguousarray(self._numbers[self.sort(population)])
        fitness = np.zeros(len(population), np.int64)
        best = np.zeros(len(self.arrays.blocks), np.int64)
        count = decode_all(self.arrays, self._layout, self._survey, orders, fitness, best, halt)
        return fitness[:count], best


@dataclass(frozen=True)
class Decoding:
    """One chromosome after each of the three steps."""

    order: tuple[Block, ...]
    at_latest_starts: Plan
    plan: Plan


def decode(problem: Problem, keys: Sequence[float]) -> Decoding:
    """`keys` holds one number for each block that has no position, in the order of the list."""
    return decode_anchored(problem, None, keys)


def decode_anchored(problem: Problem, anchors: Anchors | None, keys: Sequence[float]) -> Decoding:
    """Decodes a chromosome around the locked blocks, which keep their places and their starts."""
    encoding = encode(problem, anchors)
    decoder, locked = Decoder(encoding), anchors.locked if anchors else ()
    if len(keys) != len(decoder.planned):
        raise InputError(_("Give {count} keys: one for each block.", count=len(decoder.planned)))
    chromosome = np.array(keys, np.float64)
    _fitness, positions = decoder.fitness(chromosome[np.newaxis], new_flag())
    plan = plan_of(encoding, positions)
    late = (
        replace(placement, start=window[1])
        for placement in plan.in_house
        if placement.block.key not in locked and (window := problem.start_window(placement.block))
    )
    order = tuple(problem.blocks[decoder.planned[gene]] for gene in decoder.sort(chromosome))
    return Decoding(order, plan.with_placements(late), plan)


def plan_of(encoding: Encoding, positions: Longs) -> Plan:
    """Step 3, for any method: each start is as early as the positions allow."""
    layout = new_layout(encoding.arrays)
    load(encoding.arrays, layout, positions)
    return encoding.plan(positions, layout.delay)
