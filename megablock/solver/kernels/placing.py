"""Chooses where to set a block down: least compression first, then the snuggest fit."""

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Records
from megablock.solver.kernels.chance import Dice, uniform
from megablock.solver.kernels.gaps import Survey
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import Layout, obstacle
from megablock.solver.kernels.risk import list_handovers

# In units of `nudge`, which is about the cost of a day.
NOISE = 2.6
LOOSE_FIT = 1.0  # for a gap with this share of the block's length to spare, or more:
SPARE_SHARE = 0.6


# A stretch of the axis, and what it costs to set the block down on any of it.
TOLL = np.dtype([("left", np.int32), ("right", np.int32), ("cost", np.int64)], align=True)


def new_tolls(arrays: Arrays) -> Records:
    blocks = arrays.blocks
    stages = int((blocks["stages_end"] - blocks["stages"]).max(initial=0))
    gates = int((blocks["gates_end"] - blocks["gates"]).max(initial=0))
    return np.zeros(len(blocks) + gates + len(arrays.lateness.leavers) * (stages + 1) + 2, TOLL)


@step
def _note(tolls: Records, place: int, left: int, right: int, cost: int) -> None:
    toll = tolls[np.uint64(place)]
    toll.left, toll.right, toll.cost = left, right, cost


@step
def _list_tolls(
    arrays: Arrays, layout: Layout, tolls: Records, block: int, gap_left: int, gap_right: int
) -> tuple[int, int]:
    """Ground in the gap that would delay the block, then ground whose tolls add up."""
    own = arrays.blocks[block]
    count = 0
    for other in range(own.delayers, own.delayers if arrays.risky else own.blockers):
        left, right = obstacle(arrays, layout, block, other)
        _note(tolls, count, left, right, own.day_cost * (arrays.blocks[other].gone - own.ready))
        count += (left < gap_right) & (right > gap_left)
    for place in range(own.gates, own.gates_end):
        gate = arrays.barriers[place]
        _note(tolls, count, gate.left, gate.right, own.day_cost * gate.delay)
        count += (gate.left < gap_right) & (gate.right > gap_left)
    delaying = count
    if arrays.risky:
        where = layout.position, layout.delay
        return delaying, list_handovers(
            arrays, *where, tolls, block + 0, gap_left, gap_right, count
        )
    for place in range(own.followers, own.followers_end):
        other = arrays.outlasting[place]
        left, right = obstacle(arrays, layout, block, other)
        days = own.gone - arrays.blocks[other].ready - layout.delay[other]
        _note(tolls, count, left, right, arrays.blocks[other].day_cost * days)
        count += (left < gap_right) & (right > gap_left) & (days > 0)
    return delaying, count


@step
def _toll_on(tolls: Records, delaying: int, count: int, left: int, right: int) -> int:
    cost = 0
    for place in range(delaying):
        toll = tolls[place]
        cost = max(cost, toll.cost * ((toll.left < right) & (toll.right > left)))
    for place in range(delaying, count):
        toll = tolls[place]
        cost += toll.cost * ((toll.left < right) & (toll.right > left))
    return cost


@step
def best_position(
    arrays: Arrays,
    layout: Layout,
    survey: Survey,
    tolls: Records,
    dice: Dice,
    block: int,
    gaps: int,
    nudge: float,
) -> int:
    """The best edge of a gap or of a neighbour in time; OUT if compression costs too much."""
    own = arrays.blocks[block]
    chosen, chosen_cost, least = OUT, 0, 1e300
    for gap in range(gaps):
        first, last = survey.gaps[gap].left + 0, survey.gaps[gap].right - own.length
        delaying, count = _list_tolls(arrays, layout, tolls, block, first, last + own.length)
        loose = LOOSE_FIT * min(1.0, (last - first) / (SPARE_SHARE * own.length))
        for option in range(-3, 2 * count):
            if option >= 0:
                toll = tolls[option >> 1]
                position = toll.right + 0 if option & 1 else toll.left - own.length
            else:
                position = first if option == -1 else last if option == -2 else own.home + 0
            if (position < first) | (position > last):
                continue
            cost = _toll_on(tolls, delaying, count, position, position + own.length)
            cost -= own.bonus if position == own.home else 0
            score = cost + nudge * (loose + NOISE * uniform(dice))
            if score < least:
                chosen, chosen_cost, least = position, cost, score
    return chosen if own.required or chosen_cost <= own.worth else OUT
