"""A move in rows lifts two blocks of about the same days and a few that touch them, then sets them
down again, together with outsourced blocks of that time."""

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays
from megablock.solver.kernels.bench import (
    MOST_QUEUED,
    Bench,
    Guide,
    enqueue,
    list_nearby,
    promising,
)
from megablock.solver.kernels.chance import below, uniform
from megablock.solver.kernels.gaps import list_gaps, list_obstacles
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import (
    Layout,
    move_to,
)
from megablock.solver.kernels.placing import best_position
from megablock.solver.kernels.pushing import squeeze_in

MOST_BYSTANDERS = 4  # lifted with each of the two blocks
REACH = 0.4  # how far beside a block bystanders are sought, as a share of its length
PARTNER_DRAWS = 4
INVITE_CHANCE = 0.4  # that a move offers ground to the outsourced blocks of its time
HEAD_START = 0.45  # in the queue, for an outsourced block that a move is about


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
        queued = enqueue(bench, queued, block, guide.urgency[block] + head_start)
        pick, head_start = below(bench.dice, count), 0.0
        block, count = bench.touching[pick], max(0, count - 1)
        bench.touching[pick] = bench.touching[count]
    return queued


@step
def ruin(
    arrays: Arrays, layout: Layout, bench: Bench, guide: Guide, block: int, temperature: float
) -> int:
    """Fills the queue and returns its length."""
    placed, outsourced = list_nearby(arrays, layout, bench, block)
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
            if promising(guide, bench.dice, other, temperature):
                queued = enqueue(bench, queued, other, guide.urgency[other])
    return queued


@step
def set_down(arrays: Arrays, layout: Layout, bench: Bench, block: int, nudge: float) -> None:
    survey, dice = bench.survey, bench.dice
    obstacles = list_obstacles(arrays, layout, survey, block)
    gaps = list_gaps(arrays, survey, block, obstacles, 0)
    if gaps == 0:
        squeeze_in(arrays, layout, survey, bench.pushes, dice, block, obstacles)
    else:
        position = best_position(arrays, layout, survey, bench.tolls, dice, block, gaps, nudge)
        if position != OUT:
            move_to(arrays, layout, block, position)
