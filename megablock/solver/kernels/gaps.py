"""Finds the ground on which a block could stand from its latest start to its finish."""

from typing import NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Records
from megablock.solver.kernels.jit import step
from megablock.solver.kernels.layout import Layout, obstacle, shunned

NO_BLOCK = -1

# A stretch of the axis, with a block number or a number of days where its user needs one.
SPAN = np.dtype([("left", np.int32), ("right", np.int32), ("tag", np.int32)], align=True)


class Survey(NamedTuple):
    """Room for what one search for a place finds."""

    obstacles: Records
    buckets: Records
    gaps: Records


def new_survey(arrays: Arrays) -> Survey:
    blocks = arrays.blocks
    most = len(blocks) + int((blocks["gates_end"] - blocks["walls"]).max(initial=0)) + 2
    narrowest_bucket = max(1, int(blocks["shortest"].min(initial=arrays.yard)) // 8)
    return Survey(
        obstacles=np.zeros(most, SPAN),
        buckets=np.zeros(arrays.yard // narrowest_bucket + 2, SPAN),
        gaps=np.zeros(most, SPAN),
    )


@step
def note(spans: Records, place: int, left: int, right: int, tag: int) -> None:
    span = spans[np.uint64(place)]
    span.left, span.right, span.tag = left, right, tag


@step
def list_obstacles(arrays: Arrays, layout: Layout, survey: Survey, block: int) -> int:
    """All that the block may never share ground with. Returns how many there are."""
    own = arrays.blocks[block]
    count, (blockers, rivals_end) = 0, shunned(arrays, layout, block)
    # Always written and only then counted: a branch here would be mispredicted.
    for other in range(blockers, own.blockers_end):
        left, right = obstacle(arrays, layout, block, other)
        note(survey.obstacles, count, left, right, other)
        count += layout.position[other] != OUT
    for place in range(own.rivals, rivals_end):
        other = arrays.outlasting[place]
        left, right = obstacle(arrays, layout, block, other)
        note(survey.obstacles, count, left, right, other)
        count += layout.position[other] != OUT
    for place in range(own.walls, own.gates):
        wall = arrays.barriers[place]
        note(survey.obstacles, count, wall.left, wall.right, NO_BLOCK)
        count += 1
    return count


@step
def list_gaps(arrays: Arrays, survey: Survey, block: int, obstacles: int, shortage: int) -> int:
    """The gaps, from left to right, that are at most `shortage` too short for the block.

    Obstacles whose left edges are closer than the block is long leave no gap between them, so
    buckets of that width take the place of a sort. `shortage` is at most 3/4 of the first stage.
    """
    own = arrays.blocks[block]
    shift = 0
    while (2 << shift) <= own.shortest - shortage:
        shift += 1
    buckets = (arrays.yard >> shift) + 1
    empty = arrays.yard + 1
    for place in range(buckets):
        note(survey.buckets, place, empty, 0, 0)
    for place in range(obstacles):
        found = survey.obstacles[place]
        left = min(found.left, arrays.yard)
        bucket = survey.buckets[np.uint64(left >> shift)]
        bucket.left, bucket.right = min(bucket.left, left), max(bucket.right, found.right)

    needed = own.length - shortage
    count = edge = 0
    for place in range(buckets):
        bucket = survey.buckets[place]
        note(survey.gaps, count, edge, bucket.left, 0)
        count += (bucket.left - edge >= needed) & (bucket.left != empty)
        edge = max(edge, bucket.right)
    note(survey.gaps, count, edge, arrays.yard, 0)
    return int(count + (arrays.yard - edge >= needed))
