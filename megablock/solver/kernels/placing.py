"""Chooses where to set a block down: least compression first, then the snuggest fit."""

from megablock.solver.encoding.arrays import OUT, Arrays, Records
from megablock.solver.kernels.chance import Dice, uniform
from megablock.solver.kernels.gaps import Survey, note
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import Layout, obstacle

# In units of `nudge`, which is about the cost of a day.
NOISE = 2.6
LOOSE_FIT = 1.0  # for a gap with this share of the block's length to spare, or more:
SPARE_SHARE = 0.6


@step
def _list_delays(
    arrays: Arrays, layout: Layout, spans: Records, block: int, gap_left: int, gap_right: int
) -> tuple[int, int]:
    """Ground in the gap that would delay the block, then ground where it would delay another."""
    own = arrays.blocks[block]
    count = 0
    for other in range(own.delayers, own.blockers):
        left, right = obstacle(arrays, layout, block, other)
        note(spans, count, left, right, arrays.blocks[other].gone - own.ready)
        count += (left < gap_right) & (right > gap_left)
    for place in range(own.gates, own.gates_end):
        gate = arrays.barriers[place]
        note(spans, count, gate.left, gate.right, gate.delay)
        count += (gate.left < gap_right) & (gate.right > gap_left)
    delaying = count
    for place in range(own.followers, own.followers_end):
        other = arrays.outlasting[place]
        left, right = obstacle(arrays, layout, block, other)
        days = own.gone - arrays.blocks[other].ready - layout.delay[other]
        note(spans, count, left, right, days)
        count += (left < gap_right) & (right > gap_left) & (days > 0)
    return delaying, count


@step
def _days_lost(spans: Records, delaying: int, count: int, left: int, right: int) -> int:
    days = 0
    for place in range(delaying):
        span = spans[place]
        days = max(days, span.tag * ((span.left < right) & (span.right > left)))
    for place in range(delaying, count):
        span = spans[place]
        days += span.tag * ((span.left < right) & (span.right > left))
    return days


@step
def best_position(
    arrays: Arrays,
    layout: Layout,
    survey: Survey,
    spans: Records,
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
        delaying, count = _list_delays(arrays, layout, spans, block, first, last + own.length)
        loose = LOOSE_FIT * min(1.0, (last - first) / (SPARE_SHARE * own.length))
        for option in range(-3, 2 * count):
            if option >= 0:
                span = spans[option >> 1]
                position = span.right + 0 if option & 1 else span.left - own.length
            else:
                position = first if option == -1 else last if option == -2 else own.home + 0
            if (position < first) | (position > last):
                continue
            days = _days_lost(spans, delaying, count, position, position + own.length)
            cost = arrays.day_cost * days - (own.bonus if position == own.home else 0)
            score = cost + nudge * (loose + NOISE * uniform(dice))
            if score < least:
                chosen, chosen_cost, least = position, cost, score
    return chosen if own.required or chosen_cost <= own.worth else OUT
