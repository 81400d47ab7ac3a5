"""Makes a gap that is a little too short fit, by sliding its neighbours aside."""

from typing import Any

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Records
from megablock.solver.kernels.chance import Dice, below, uniform
from megablock.solver.kernels.gaps import NO_BLOCK, Survey, list_gaps
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import Layout, move_to, obstacle, shunned, worth_now

MOST_SHORTAGE = 0.7  # of the block's first stage
GAP_NOISE = 0.2  # of the block's length, when ranking gaps by width
MOST_PUSHED = 24  # blocks, to each side
TRIES = 2

PUSH = np.dtype([("block", np.int32), ("shift", np.int32), ("before", np.int32)], align=True)


def new_pushes() -> Records:
    """One row for each side."""
    return np.zeros((2, 2 * MOST_PUSHED), PUSH)


@step
def _slack(direction: int, left: int, right: int, other_left: int, other_right: int) -> int:
    """How far [left, right) can go before it hits the other; negative if that lies behind."""
    return other_left - right if direction > 0 else left - other_right


@step
def pass_on(pushes: Records, count: int, blocked: int, block: int, shift: int) -> tuple[int, int]:
    """Notes that `block` has to slide by `shift`. Returns the new count and `blocked`."""
    if block == NO_BLOCK or count == len(pushes):
        return count, max(blocked, shift)
    for place in range(count):
        if pushes[place].block == block:
            pushes[place].shift = max(pushes[place].shift, shift)
            return count, blocked
    pushes[count].block, pushes[count].shift = block, shift
    return count + 1, blocked


@step
def _push_from(
    arrays: Arrays, layout: Layout, pushes: Records, at: int, count: int, blocked: int, way: int
) -> tuple[int, int]:
    """Passes the shift of push number `at` on to all that its block runs into."""
    block, shift = pushes[at].block, pushes[at].shift
    own = arrays.blocks[block]
    left = layout.position[block] + 0
    right = left + own.length
    blocked = max(blocked, shift - _slack(way, left, right, arrays.yard, 0))
    for place in range(own.walls, own.gates):
        wall = arrays.barriers[place]
        slack = _slack(way, left, right, wall.left, wall.right)
        if slack >= 0:
            blocked = max(blocked, shift - slack)
    blockers, rivals_end = shunned(arrays, layout, block)
    earlier = own.blockers_end - blockers
    for place in range(earlier + rivals_end - own.rivals):
        other: Any = (
            np.uint32(blockers + place)
            if place < earlier
            else arrays.outlasting[own.rivals + place - earlier]
        )
        other_left, other_right = obstacle(arrays, layout, block, other)
        slack = _slack(way, left, right, other_left, other_right)
        if (slack >= 0) & (shift - slack > blocked):
            count, blocked = pass_on(pushes, count, blocked, other + 0, shift - slack)
    return count, blocked


@step
def _plan_pushes(
    arrays: Arrays,
    layout: Layout,
    survey: Survey,
    pushes: Records,
    obstacles: int,
    gap: int,
    way: int,
    wanted: int,
) -> tuple[int, int]:
    """Widens the gap one way by up to `wanted`. Returns the width won and the pushes it takes.

    As in Dijkstra's algorithm, the largest shift still open is final. `blocked` is the part of
    `wanted` that walls and frozen blocks do not give.
    """
    left, right = survey.gaps[gap].left, survey.gaps[gap].right
    count, blocked = 0, max(0, wanted - _slack(way, left, right, arrays.yard, 0))
    for place in range(obstacles):
        found = survey.obstacles[place]
        slack = _slack(way, left, right, found.left, found.right)
        if (slack >= 0) & (wanted - slack > blocked):
            count, blocked = pass_on(pushes, count, blocked, found.tag + 0, wanted - slack)
    done = 0
    while done < count:
        largest = done
        for place in range(done + 1, count):
            if pushes[place].shift > pushes[largest].shift:
                largest = place
        block, shift = pushes[largest].block, pushes[largest].shift
        if shift <= blocked or layout.frozen[block] or done == MOST_PUSHED:
            blocked = max(blocked, shift)
            break
        pushes[largest].block, pushes[largest].shift = pushes[done].block, pushes[done].shift
        pushes[done].block, pushes[done].shift = block, shift
        count, blocked = _push_from(arrays, layout, pushes, done, count, blocked, way)
        done += 1
    for place in range(done):
        pushes[place].before = layout.position[pushes[place].block]
        pushes[place].shift = way * max(0, pushes[place].shift - blocked)
    return wanted - blocked, done


@step
def _take_widest(survey: Survey, dice: Dice, gaps: int, length: int) -> int:
    """Picks a wide gap that has not been tried, and tags it."""
    chosen, widest = 0, -1.0
    for place in range(gaps):
        gap = survey.gaps[place]
        width = gap.right - gap.left + GAP_NOISE * length * uniform(dice)
        if gap.tag == 0 and width > widest:
            chosen, widest = place, width
    survey.gaps[chosen].tag = 1
    return chosen


@step
def squeeze_in(
    arrays: Arrays,
    layout: Layout,
    survey: Survey,
    pushes: Records,
    dice: Dice,
    block: int,
    obstacles: int,
) -> None:
    """Sets down a block that fits in no gap as it is, if pushing makes room and that pays."""
    own = arrays.blocks[block]
    gaps = list_gaps(arrays, survey, block, obstacles, int(MOST_SHORTAGE * own.shortest))
    worth = worth_now(arrays, layout)
    for _attempt in range(min(gaps, TRIES)):
        gap = _take_widest(survey, dice, gaps, own.length)
        position = survey.gaps[gap].left + 0
        missing = own.length - (survey.gaps[gap].right - position)
        way = 2 * below(dice, 2) - 1
        first = second = 0
        for side in range(2):
            won, count = _plan_pushes(
                arrays, layout, survey, pushes[side], obstacles, gap, way, missing
            )
            first, second = (count, 0) if side == 0 else (first, count)
            position -= won if way < 0 else 0
            missing, way = missing - won, -way
            if missing == 0:
                break
        if missing:
            continue
        for forward in range(1, -1, -1):  # the second round takes it all back
            for place in range(first + second + 1):
                moved, target = block + 0, position if forward else OUT
                if place < first + second:
                    push = pushes[0, place] if place < first else pushes[1, place - first]
                    moved, target = push.block + 0, push.before + forward * push.shift
                move_to(arrays, layout, moved, target)
            if forward and worth_now(arrays, layout) >= worth:
                return
