"""Whether two things meet, in rows and on a floor. All else that the kernels share rests on it."""

import numpy as np

from megablock.solver.encoding.arrays import (
    ACROSS_BIT,
    BAY_BIT,
    BAY_MASK,
    TURNED_BIT,
    Arrays,
    Record,
)
from megablock.solver.kernels.jit import either, step

Rectangle = tuple[int, int, int, int]  # left, right, front and back

NEVER = 2**30  # as a day


@step
def free_sides(arrays: Arrays, block: int, day: int) -> tuple[int, int]:
    """The two ends of its own length that it has yet to grow onto, on the eve of that day."""
    for place in range(arrays.blocks[block].stages, arrays.blocks[block].stages_end):
        stage = arrays.stages[place]
        if day <= stage.until:
            return stage.left + 0, stage.right + 0
    return 0, 0


@step
def row_obstacle(arrays: Arrays, block: int, other: int, stands: int) -> tuple[int, int]:
    """(left, right) such that `block` at x meets `other` if x < right and x + length > left."""
    left, right = stands, stands + arrays.blocks[other].length
    if arrays.growing:
        # The one that finishes first is full-grown by then.
        own_finish, other_finish = arrays.blocks[block].finish, arrays.blocks[other].finish
        if own_finish > other_finish:
            own_left, own_right = free_sides(arrays, block, other_finish)
            return left + own_right, right - own_left
        other_left, other_right = free_sides(arrays, other, own_finish)
        return left + other_left, right - other_right
    return left, right


@step
def along(position: int) -> int:
    return np.int64(np.int32(position))  # type: ignore[return-value]


@step
def bay_at(position: int) -> int:
    return (position >> BAY_BIT) & BAY_MASK


@step
def position_at(x: int, y: int, turned: int, bay: int) -> int:
    return x | (turned << TURNED_BIT) | (bay << BAY_BIT) | (y << ACROSS_BIT)


@step
def outline(position: int, length: int, width: int, low: int, high: int) -> Rectangle:
    """On a floor, less the ends `low` and `high` of its length."""
    x, y = along(position), position >> ACROSS_BIT
    if (position >> TURNED_BIT) & 1:
        return x, x + width, y + low, y + length - high
    return x + low, x + length - high, y, y + width


@step
def outline_on(arrays: Arrays, block: int, position: int, day: int) -> Rectangle:
    """On the eve of that day."""
    own = arrays.blocks[block]
    low, high = free_sides(arrays, block, day) if arrays.growing else (0, 0)
    return outline(position, own.length + 0, own.width + 0, low, high)


@step
def overlap(one: Rectangle, other: Rectangle) -> bool:
    return (one[0] < other[1]) & (other[0] < one[1]) & (one[2] < other[3]) & (other[2] < one[3])


@step
def sides_of(record: Record) -> Rectangle:
    return record.left + 0, record.right + 0, record.front + 0, record.back + 0


@step
def _meets_in_rows(arrays: Arrays, block: int, position: int, other: int, stands: int) -> bool:
    left, right = row_obstacle(arrays, block, other, stands)
    return bool((position < right) & (position + arrays.blocks[block].length > left))


@step
def _meets_on_floor(arrays: Arrays, block: int, position: int, other: int, stands: int) -> bool:
    day = min(arrays.blocks[block].finish, arrays.blocks[other].finish) + 0
    own = outline_on(arrays, block + 0, position, day)
    return overlap(own, outline_on(arrays, other + 0, stands, day))


@step
def _is_barred_in_rows(arrays: Arrays, block: int, position: int, barrier: Record) -> bool:
    return bool(position < barrier.right and position + arrays.blocks[block].length > barrier.left)


@step
def _is_barred_on_floor(arrays: Arrays, block: int, position: int, barrier: Record) -> bool:
    own = arrays.blocks[block]
    ground = outline(position, own.length + 0, own.width + 0, barrier.low + 0, barrier.high + 0)
    return overlap(ground, sides_of(barrier))


@step
def _is_within_rows(arrays: Arrays, block: int, position: int) -> bool:
    return bool(position >= 0 and position + arrays.blocks[block].length <= arrays.yard)


@step
def holds(berth: Record, position: int) -> bool:
    x, y, turned = along(position), position >> ACROSS_BIT, (position >> TURNED_BIT) & 1
    return overlap(sides_of(berth), (x - 1, x + 1, y - 1, y + 1)) and bool(berth.turned == turned)


@step
def _is_within_floor(arrays: Arrays, block: int, position: int) -> bool:
    is_held = False
    for place in range(arrays.blocks[block].berths, arrays.blocks[block].berths_end):
        is_held |= holds(arrays.floor.berths[place], position)
    return is_held


@step
def _covers_in_rows(
    arrays: Arrays, block: int, position: int, low: int, high: int, leaver: Record, stands: int
) -> bool:
    right = position + arrays.blocks[block].length - high
    return bool((position + low < stands + leaver.length) & (right > stands))


@step
def _covers_on_floor(
    arrays: Arrays, block: int, position: int, low: int, high: int, leaver: Record, stands: int
) -> bool:
    own = arrays.blocks[block]
    ground = outline(position, own.length + 0, own.width + 0, low, high)
    return overlap(ground, outline(stands, leaver.length, leaver.width, 0, 0))


meets = either(_meets_in_rows, _meets_on_floor)
is_barred = either(_is_barred_in_rows, _is_barred_on_floor)
is_within = either(_is_within_rows, _is_within_floor)  # but for walls
covers = either(_covers_in_rows, _covers_on_floor)  # the ground of one that leaves, less two ends
