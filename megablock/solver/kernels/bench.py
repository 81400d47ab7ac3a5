"""What a move works with, in rows and on a floor: its neighbours, and its queue of blocks."""

from typing import Any, NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Floats, Ints, Longs, Records
from megablock.solver.kernels.chance import Dice, uniform
from megablock.solver.kernels.clearings import new_floor_survey
from megablock.solver.kernels.gaps import new_survey
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import (
    Layout,
)
from megablock.solver.kernels.placing import new_tolls
from megablock.solver.kernels.pushing import new_pushes

MOST_QUEUED = 16
LONG_SHOT_CHANCE = 0.02  # that a block which is not worth its ground gets a try anyway

WAITING = np.dtype([("block", np.int64), ("urgency", np.float64)])


class Guide(NamedTuple):
    """By block: who is set down first, and its worth less the market price of its ground."""

    urgency: Floats
    surplus: Floats


class Bench(NamedTuple):
    """One thread's working memory."""

    survey: Any  # of rows or of a floor
    tolls: Records
    pushes: Records
    nearby: Ints  # placed neighbours in time from the front, outsourced ones from the back
    touching: Ints
    queue: Records
    dice: Dice
    best_positions: Longs
    changed: Ints  # blocks, since then


def survey_for(arrays: Arrays) -> Any:
    return new_survey(arrays) if arrays.floor is None else new_floor_survey(arrays)


def new_bench(arrays: Arrays, seed: int) -> Bench:
    count = len(arrays.blocks)
    return Bench(
        survey=survey_for(arrays),
        tolls=new_tolls(arrays),
        pushes=new_pushes(),
        nearby=np.zeros(count + 2, np.int32),
        touching=np.zeros(count + 1, np.int32),
        queue=np.zeros(MOST_QUEUED, WAITING),
        dice=np.array([seed], np.uint64),
        best_positions=np.zeros(count, np.int64),
        changed=np.zeros(count, np.int32),
    )


@step
def list_nearby(arrays: Arrays, layout: Layout, bench: Bench, block: int) -> tuple[int, int]:
    own = arrays.blocks[block]
    earlier, back = own.blockers_end - own.delayers, len(bench.nearby) - 1
    placed = outsourced = 0
    for place in range(earlier + own.followers_end - own.rivals):
        other = (
            np.uint32(own.delayers + place)
            if place < earlier
            else arrays.outlasting[own.rivals + place - earlier]
        )
        bench.nearby[np.uint64(placed)] = bench.nearby[np.uint64(back - outsourced)] = other
        movable = (not layout.frozen[other]) & (other != block)
        placed += movable & (layout.position[other] != OUT)
        outsourced += movable & (layout.position[other] == OUT)
    return placed, outsourced


@step
def enqueue(bench: Bench, queued: int, block: int, urgency: float) -> int:
    """Keeps the queue sorted, the most urgent first."""
    urgency += uniform(bench.dice)
    queue, place = bench.queue, queued
    while place and queue[place - 1].urgency < urgency:
        queue[place].block, queue[place].urgency = queue[place - 1].block, queue[place - 1].urgency
        place -= 1
    queue[place].block, queue[place].urgency = block, urgency
    return queued + 1


@step
def promising(guide: Guide, dice: Dice, block: int, temperature: float) -> bool:
    return bool(guide.surplus[block] >= -temperature or uniform(dice) < LONG_SHOT_CHANCE)
