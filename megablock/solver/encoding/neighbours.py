"""Works out which blocks and barriers each block can meet."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from megablock.model import InputError, _
from megablock.solver.encoding.arrays import BARRIER, FLOOR_BARRIER, Records, YardArrays

MAX_STAYS = 10_000_000
MAX_BARRIERS = 1_000_000


def link_blocks(blocks: Records, caution: int) -> NDArray[np.uint32]:
    """Fills in each block's neighbour ranges and returns the lists of outlasting blocks.

    Delayers and followers take in those that come within `caution` days of being so.
    """
    earliest, latest, finish = (blocks[field].copy() for field in ("earliest", "latest", "finish"))
    earliest -= caution
    blocks["delayers"] = np.searchsorted(finish, earliest, "right")
    blocks["blockers"] = np.searchsorted(finish, latest, "right")
    blocks["blockers_end"] = np.searchsorted(finish, finish, "right")

    days, firsts, counts = np.unique(finish, return_index=True, return_counts=True)
    stays = int((np.searchsorted(days, finish) - np.searchsorted(days, earliest, "right")).sum())
    if stays > MAX_STAYS:
        raise InputError(too_many_at_once(stays))
    outlasting = np.empty(stays, np.uint32)
    rivals, followers, ends = np.zeros((3, len(days)), np.int64)
    filled = 0
    for row, (day, end) in enumerate(zip(days.tolist(), (firsts + counts).tolist(), strict=True)):
        present = end + np.flatnonzero(earliest[end:] < day)
        may_wait = latest[present] >= day
        waiting = present[may_wait]
        waiting = waiting[np.argsort(latest[waiting], kind="stable")] if caution else waiting
        rivals[row], filled = filled, filled + len(present)
        followers[row], ends[row] = filled - len(waiting), filled
        outlasting[rivals[row] : followers[row]] = present[~may_wait]
        outlasting[followers[row] : filled] = waiting
    for field, places in (("rivals", rivals), ("followers", followers), ("followers_end", ends)):
        blocks[field] = np.repeat(places, counts)
    return outlasting


def too_many_at_once(stays: int) -> str:
    text = _(
        "Too many blocks overlap in time: summed over all finish days, {count:,} could be in "
        "the yard, and the limit is {limit:,}. Plan a shorter horizon."
    )
    return text.format(count=stays, limit=MAX_STAYS)


def link_barriers(
    blocks: Records, stages: Records, ground: YardArrays, changeover_days: int, is_floor: bool
) -> Records:
    """Fills in each block's barrier ranges and returns the barriers."""
    barriers: list[tuple[int, ...]] = []
    kind = FLOOR_BARRIER if is_floor else BARRIER
    if (is_floor or len(ground.bay_edges) == 2) and not len(ground.closed):
        return np.array(barriers, kind)
    edges, closed = ground.bay_edges.tolist(), ground.closed
    opened = np.searchsorted(ground.working_days, closed["finish"])
    for block, allowed in zip(blocks, ground.allowed, strict=True):
        walls: list[tuple[int, ...]] = []
        if not is_floor:  # there, its berths keep it within its bays
            walls += ((edge, edge, 0) for edge in edges[1:-1])
            walls += ((edges[bay], edges[bay + 1], 0) for bay in np.flatnonzero(~allowed))
        gates = []
        latest, finish, ready = int(block["latest"]), int(block["finish"]), int(block["ready"])
        own_stages = stages[block["stages"] : block["stages_end"]].tolist()
        during = (closed["start"] < finish) & (closed["finish"] > block["earliest"])
        during &= allowed[closed["bay"]]
        for (_bay, left, right, front, back, _start, opens), working_day in zip(
            closed[during].tolist(), opened[during].tolist(), strict=True
        ):
            # Changeover is between blocks: closed ground only cares while the block is there.
            low, high = free_sides(own_stages, min(opens, finish - changeover_days))
            shape = (
                (left, right, front, back, low, high) if is_floor else (left + high, right - low)
            )
            if opens > latest:
                walls.append((*shape, 0))
            else:
                gates.append((*shape, working_day - ready))
        block["walls"], block["gates"] = len(barriers), len(barriers) + len(walls)
        barriers += walls + gates
        block["gates_end"] = len(barriers)
        if len(barriers) > MAX_BARRIERS:
            raise InputError(_("There are too many bays and closed stretches for so many blocks."))
    return np.array(barriers, kind)


def free_sides(stages: Iterable[tuple[int, int, int]], day: int) -> tuple[int, int]:
    """How much of its final footprint a block leaves free, left and right, on the eve of `day`."""
    for until, left, right in stages:
        if day <= until:
            return left, right
    return 0, 0
