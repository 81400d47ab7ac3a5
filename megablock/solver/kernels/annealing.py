"""Ruin and recreate under simulated annealing.

A move lifts two blocks of about the same days and a few that touch them, then sets them down
again, together with outsourced blocks of that time.
"""

import math
from typing import NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Floats, Ints, Records
from megablock.solver.kernels.chance import Dice, below, uniform
from megablock.solver.kernels.decoding import Flag
from megablock.solver.kernels.gaps import Survey, list_gaps, list_obstacles, new_survey
from megablock.solver.kernels.jit import kernel, step
from megablock.solver.kernels.layout import (
    CAUTION,
    WORTH,
    Layout,
    begin_move,
    move_to,
    undo_move,
    worth_now,
)
from megablock.solver.kernels.placing import best_position, new_tolls
from megablock.solver.kernels.pushing import new_pushes, squeeze_in

MOST_QUEUED = 16
MOST_BYSTANDERS = 4  # lifted with each of the two blocks
REACH = 0.4  # how far beside a block bystanders are sought, as a share of its length
PARTNER_DRAWS = 4
INVITE_CHANCE = 0.4  # that a move offers ground to the outsourced blocks of its time
HEAD_START = 0.45  # in the queue, for an outsourced block that a move is about
LONG_SHOT_CHANCE = 0.02  # that a block which is not worth its ground gets a try anyway

WAITING = np.dtype([("block", np.int64), ("urgency", np.float64)])


class Guide(NamedTuple):
    """By block: who is set down first, and its worth less the market price of its ground."""

    urgency: Floats
    surplus: Floats


class Bench(NamedTuple):
    """One thread's working memory."""

    survey: Survey
    tolls: Records
    pushes: Records
    nearby: Ints  # placed neighbours in time from the front, outsourced ones from the back
    touching: Ints
    queue: Records
    dice: Dice
    best_positions: Ints


def new_bench(arrays: Arrays, seed: int) -> Bench:
    survey, count = new_survey(arrays), len(arrays.blocks)
    return Bench(
        survey=survey,
        tolls=new_tolls(arrays),
        pushes=new_pushes(),
        nearby=np.zeros(count + 2, np.int32),
        touching=np.zeros(count + 1, np.int32),
        queue=np.zeros(MOST_QUEUED, WAITING),
        dice=np.array([seed], np.uint64),
        best_positions=np.zeros(count, np.int32),
    )


@step
def _list_nearby(arrays: Arrays, layout: Layout, bench: Bench, block: int) -> tuple[int, int]:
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
def _partner(arrays: Arrays, bench: Bench, block: int, placed: int) -> int:
    """A placed block with much the same days, which could well trade places with this one."""
    own = arrays.blocks[block]
    chosen, nearest = 0, 1 << 60
    for _draw in range(PARTNER_DRAWS):
        other = bench.nearby[below(bench.dice, placed)]
        days = arrays.blocks[other]
        distance = abs(days.finish - own.finish) + abs(days.earliest - own.earliest)
        if distance < nearest:
            chosen, nearest = other, distance
    return chosen


@step
def _enqueue(bench: Bench, queued: int, block: int, urgency: float) -> int:
    """Keeps the queue sorted, the most urgent first."""
    urgency += uniform(bench.dice)
    queue, place = bench.queue, queued
    while place and queue[place - 1].urgency < urgency:
        queue[place].block, queue[place].urgency = queue[place - 1].block, queue[place - 1].urgency
        place -= 1
    queue[place].block, queue[place].urgency = block, urgency
    return queued + 1


@step
def _lift_around(
    arrays: Arrays, layout: Layout, bench: Bench, guide: Guide, block: int, placed: int, queued: int
) -> int:
    """Lifts the block and some beside, before or after it. An outsourced one picks a spot."""
    length, position = arrays.blocks[block].length, layout.position[block] + 0
    head_start = HEAD_START if position == OUT else 0.0
    if position == OUT:
        position = below(bench.dice, arrays.yard - length + 1)
    reach = REACH * length * uniform(bench.dice)
    left = position - reach * uniform(bench.dice)
    right = left + length + reach
    count = 0
    for place in range(placed):
        other = np.uint32(bench.nearby[place])
        stands = layout.position[other]
        bench.touching[np.uint64(count)] = other
        count += (stands < right) & (stands + arrays.blocks[other].length > left) & (other != block)
    for _lifted in range(1 + min(count, MOST_BYSTANDERS - below(bench.dice, 3))):
        move_to(arrays, layout, block, OUT)
        queued = _enqueue(bench, queued, block, guide.urgency[block] + head_start)
        pick, head_start = below(bench.dice, count), 0.0
        block, count = bench.touching[pick], max(0, count - 1)
        bench.touching[pick] = bench.touching[count]
    return queued


@step
def _promising(guide: Guide, dice: Dice, block: int, temperature: float) -> bool:
    return bool(guide.surplus[block] >= -temperature or uniform(dice) < LONG_SHOT_CHANCE)


@step
def _ruin(
    arrays: Arrays, layout: Layout, bench: Bench, guide: Guide, block: int, temperature: float
) -> int:
    """Fills the queue and returns its length."""
    placed, outsourced = _list_nearby(arrays, layout, bench, block)
    partner = _partner(arrays, bench, block, placed) if placed else block
    queued = 0
    for turn in range(2):
        centre = partner if turn else block
        if turn == 0 or layout.position[centre] != OUT:
            queued = _lift_around(arrays, layout, bench, guide, centre, placed, queued)
    if uniform(bench.dice) < INVITE_CHANCE:
        first = below(bench.dice, outsourced)
        for place in range(outsourced):
            other = bench.nearby[len(bench.nearby) - 1 - (first + place) % outsourced]
            if queued == MOST_QUEUED:
                break
            if _promising(guide, bench.dice, other, temperature):
                queued = _enqueue(bench, queued, other, guide.urgency[other])
    return queued


@step
def _set_down(arrays: Arrays, layout: Layout, bench: Bench, block: int, nudge: float) -> None:
    """Under lateness it first seeks ground with some days to spare, and only then any."""
    survey, dice = bench.survey, bench.dice
    layout.tally[CAUTION] = below(dice, arrays.caution + 1) if arrays.caution else 0
    while True:
        obstacles = list_obstacles(arrays, layout, survey, block)
        gaps = list_gaps(arrays, survey, block, obstacles, 0)
        if gaps == 0:
            squeeze_in(arrays, layout, survey, bench.pushes, dice, block, obstacles)
        else:
            position = best_position(arrays, layout, survey, bench.tolls, dice, block, gaps, nudge)
            if position != OUT:
                move_to(arrays, layout, block, position)
        if layout.tally[CAUTION] == 0 or layout.position[block] != OUT:
            break
        layout.tally[CAUTION] = 0


@step
def _at_stake(arrays: Arrays, block: int) -> int:
    own = arrays.blocks[block]
    return int(max(0, own.worth + own.bonus + (arrays.penalty if own.required else 0)))


@step
def _keep_as_best(layout: Layout, bench: Bench) -> int:
    for block in range(len(layout.position)):
        bench.best_positions[block] = layout.position[block]
    return int(layout.tally[WORTH])


@kernel
def anneal(
    arrays: Arrays,
    layout: Layout,
    bench: Bench,
    guide: Guide,
    movable: Ints,
    moves: int,
    temperature: float,
    nudge: float,
    halt: Flag,
) -> int:
    """Makes up to `moves` moves and returns how many. The best plan met is left on the bench.

    At a temperature of 0 it instead sets down each outsourced block of `movable`, in that order.
    """
    best = _keep_as_best(layout, bench)
    filling = temperature == 0
    for move in range(moves):
        if halt[0]:
            return move
        block = movable[move if filling else below(bench.dice, len(movable))] + 0
        outsourced = layout.position[block] == OUT
        before = begin_move(layout)
        if filling:
            queued = _enqueue(bench, 0, block, 0.0) if outsourced else 0
        elif outsourced and not _promising(guide, bench.dice, block, temperature):
            continue
        else:
            queued = _ruin(arrays, layout, bench, guide, block, temperature)

        # Drawn beforehand, so that a move which can no longer reach it ends early.
        threshold = before + int(temperature * math.log(1 - uniform(bench.dice)))
        hope = 0
        for place in range(queued):
            hope += _at_stake(arrays, bench.queue[place].block)
        for place in range(queued):
            if worth_now(arrays, layout) + hope < threshold:
                break
            hope -= _at_stake(arrays, bench.queue[place].block)
            _set_down(arrays, layout, bench, bench.queue[place].block, nudge)

        if worth_now(arrays, layout) < threshold:
            undo_move(layout, before)
        elif layout.tally[WORTH] > best:
            best = _keep_as_best(layout, bench)
    return moves
