"""Finds where on a floor a block's corner could be, and what each of those places costs.

The corner may be anywhere in a berth. Each obstacle cuts out of it the rectangle from which the
block would meet it. In a full yard few cells are left at any time, so the work grows only with the
number of obstacles.
"""

from typing import Any, NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Floats, Record, Records
from megablock.solver.kernels.gaps import NO_BLOCK
from megablock.solver.kernels.jit import routine, step
from megablock.solver.kernels.layout import Layout, shunned
from megablock.solver.kernels.risk import leaver_position, loss_after
from megablock.solver.kernels.shapes import (
    Rectangle,
    along,
    free_sides,
    outline,
    outline_on,
    sides_of,
)

# What an obstacle does to a block that would meet it. Of delays the longest counts; tolls add up.
SHUTS_OUT, DELAYS, TOLLS = range(3)
WHOLE_STAY = 64  # as a share

_SIDES = [(side, np.int32) for side in ("left", "right", "front", "back")]
# `low` and `high` are as in a barrier. `share` is that of their days on which both stand there.
OBSTACLE = np.dtype(
    [
        *_SIDES,
        *((f, np.int32) for f in ("low", "high", "kind", "share", "block")),
        ("cost", np.int64),
    ],
    align=True,
)
CELL = np.dtype([*_SIDES, ("delay", np.int64), ("toll", np.int64)])  # ends included
AREA = np.dtype([(field, np.int64) for field in ("bay", "left", "right")])


class FloorSurvey(NamedTuple):
    obstacles: Records
    cells: Records
    areas: Records  # the stretches that a move has cleared, and room for one more
    distances: Floats  # of the blocks that it might lift


def new_floor_survey(arrays: Arrays) -> FloorSurvey:
    blocks = arrays.blocks
    barriers = int((blocks["gates_end"] - blocks["walls"]).max(initial=0))
    most = 2 * len(blocks) + barriers + len(arrays.lateness.leavers) + 2
    return FloorSurvey(
        obstacles=np.zeros(most, OBSTACLE),
        cells=np.zeros(min(4 * most, 4096) + 64, CELL),
        areas=np.zeros(3, AREA),
        distances=np.zeros(len(blocks) + 1),
    )


@step
def _note(
    found: Record, ground: Rectangle, low: int, high: int, kind: int, share: int, cost: int
) -> None:
    found.left, found.right, found.front, found.back = ground
    found.low, found.high, found.kind, found.share, found.cost = low, high, kind, share, cost


@step
def shared_days(own: Record, other: Record) -> float:
    together = min(own.finish, other.finish) - max(own.earliest, other.earliest)
    return float(max(0, together) / (own.finish - own.earliest))


@step
def list_obstacles_between(
    arrays: Arrays, layout: Layout, obstacles: Records, block: int, bay: int, left: int, right: int
) -> int:
    """All that the block could meet in that stretch of a bay. Returns how many there are."""
    own, count = arrays.blocks[block], 0
    first = max(arrays.floor.edges[bay], left - arrays.floor.longest)
    span = np.uint64(right - first)
    blockers, rivals_end = shunned(arrays, layout, block)
    earlier = own.blockers_end - own.delayers
    for turn in range(earlier + own.followers_end - own.rivals):
        place = own.rivals + turn - earlier
        other: Any = np.uint32(own.delayers + turn) if turn < earlier else arrays.outlasting[place]
        stands = layout.position[other]
        if np.uint64(along(stands) - first) >= span:
            continue
        theirs = arrays.blocks[other]
        day = min(own.finish, theirs.finish) + 0
        ground = outline_on(arrays, other + 0, stands, day)
        if turn < earlier:
            kind = SHUTS_OUT if other >= blockers else DELAYS
            cost = own.day_cost * (theirs.gone - own.ready)
        else:
            kind = SHUTS_OUT if place < rivals_end else TOLLS
            cost = theirs.day_cost * (own.gone - theirs.ready - layout.delay[other])
        low, high = free_sides(arrays, block, day) if arrays.growing else (0, 0)
        share = int(WHOLE_STAY * shared_days(own, theirs))
        _note(obstacles[count], ground, low, high, kind, share, 0 if arrays.risky else cost)
        obstacles[count].block = other
        count += ground[1] >= left
    for place in range(own.walls, own.gates_end):
        barrier = arrays.barriers[place]
        kind, share = (SHUTS_OUT, WHOLE_STAY) if place < own.gates else (DELAYS, 0)
        cost = own.day_cost * barrier.delay
        _note(obstacles[count], sides_of(barrier), barrier.low, barrier.high, kind, share, cost)
        obstacles[count].block = NO_BLOCK
        count += (barrier.left <= right) & (barrier.right >= left)
    return count


@routine
def _add_handovers(
    arrays: Arrays,
    layout: Layout,
    obstacles: Records,
    count: int,
    block: int,
    left: int,
    right: int,
) -> int:
    """Under lateness, a toll for the ground that it would take over or hand over.

    Each handover is judged by itself, which is near enough for choosing a place.
    """
    late, exposure = arrays.lateness, arrays.lateness.exposures[block]
    earlier = exposure.leavers_end - exposure.leavers
    for turn in range(earlier + exposure.heirs_end - exposure.heirs):
        leaver = late.leavers[exposure.leavers + turn if turn < earlier else exposure.own]
        heir = block if turn < earlier else late.heirs[exposure.heirs + turn - earlier] + 0
        if turn < earlier:
            stands = leaver_position(layout.position, leaver)
            ground = outline(stands, leaver.length, leaver.width, 0, 0)
            (low, high), paid = free_sides(arrays, block, leaver.gone), 0
        else:
            stands, low, high = layout.position[heir], 0, 0
            ground = outline_on(arrays, heir, stands, leaver.gone)
            paid = arrays.blocks[heir].day_cost * layout.delay[heir]
        if stands != OUT and ground[0] < right and ground[1] > left:
            loss = int(loss_after(arrays, heir, leaver.gone, leaver.curve, 0))
            _note(obstacles[count], ground, low, high, TOLLS, 0, loss - paid)
            count += 1
    return count


@step
def survey_area(
    arrays: Arrays, layout: Layout, obstacles: Records, block: int, area: Record
) -> int:
    """Lists the obstacles and the handovers."""
    left, right = area.left, area.right
    count = list_obstacles_between(arrays, layout, obstacles, block, area.bay, left, right)
    if arrays.risky:
        return _add_handovers(arrays, layout, obstacles, count, block, left, right)
    return count


@step
def _add_cell(cells: Records, count: int, sides: Rectangle, delay: int, toll: int) -> int:
    cell = cells[np.uint64(count)]
    cell.left, cell.right, cell.front, cell.back = sides
    cell.delay, cell.toll = delay, toll
    return count + ((sides[0] <= sides[1]) & (sides[2] <= sides[3]))


@step
def _cut(cells: Records, count: int, cut: Rectangle, kind: int, cost: int, ceiling: float) -> int:
    """Splits the cells that reach into `cut`. Its inside is dearer, or is dropped."""
    for place in range(count - 1, -1, -1):
        cell = cells[np.uint64(place)]
        left, right, front, back = sides_of(cell)
        if (left > cut[1]) | (right < cut[0]) | (front > cut[3]) | (back < cut[2]):
            continue
        delay, toll = cell.delay, cell.toll
        if kind == DELAYS and delay >= cost:
            continue
        count -= 1
        last = cells[np.uint64(count)]
        _add_cell(cells, place, sides_of(last), last.delay, last.toll)
        if count + 6 > len(cells):  # it only loses some places
            continue
        x0, x1 = max(left, cut[0]), min(right, cut[1])
        count = _add_cell(cells, count, (left, x0 - 1, front, back), delay, toll)
        count = _add_cell(cells, count, (x1 + 1, right, front, back), delay, toll)
        count = _add_cell(cells, count, (x0, x1, front, cut[2] - 1), delay, toll)
        count = _add_cell(cells, count, (x0, x1, cut[3] + 1, back), delay, toll)
        delay, toll = (cost, toll) if kind == DELAYS else (delay, toll + cost)
        if kind != SHUTS_OUT and delay + toll <= ceiling:
            inside = x0, x1, max(front, cut[2]), min(back, cut[3])
            count = _add_cell(cells, count, inside, delay, toll)
    return count


@routine
def list_cells(
    survey: FloorSurvey,
    obstacles: int,
    length: int,
    width: int,
    corners: Rectangle,
    turned: int,
    ceiling: float,
) -> int:
    """What is left of those `corners`, and costs at most `ceiling`. Below 0, costs do not count."""
    count = _add_cell(survey.cells, 0, corners, 0, 0)
    for is_final in range(1, -1 if ceiling >= 0 else 0, -1):
        for place in range(obstacles):
            if count == 0:
                return 0
            found = survey.obstacles[place]
            if (found.kind == SHUTS_OUT) != is_final or not (is_final or found.cost > 0):
                continue
            left, right, front, back = sides_of(found)
            reach = length - found.high
            if turned:
                cut = left - width + 1, right - 1, front - reach + 1, back - found.low - 1
            else:
                cut = left - reach + 1, right - found.low - 1, front - width + 1, back - 1
            if cut[0] <= cut[1] and cut[2] <= cut[3]:
                count = _cut(survey.cells, count, cut, found.kind + 0, found.cost, ceiling)
    return count
