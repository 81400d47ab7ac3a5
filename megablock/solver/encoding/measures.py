"""Ways to measure the blocks in a bay, such that those which stand together never add up to more
than the bay does.

In a row that is their length. In a wide bay it is their area, but widths may first be rounded by
any rule under which widths that fit abreast still do (a dual feasible function). For instance,
blocks wider than half the bay have to line up, so each can count as taking its whole width.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import Arrays, Floats, Longs, Records, YardArrays

Rounding = Callable[[Longs], Floats]  # from widths to shares of the bay's width

STEPS_ON_A_FLOOR = 2**22  # along the whole yard, so that areas are whole numbers of a safe size
THRESHOLDS, MOST_ROUNDINGS = 12, 2


class Measure(NamedTuple):
    bay: int
    full: Longs  # by block
    staged: Longs  # by stage: the block's size while it lasts
    capacity: Floats  # on the eve of each day


def days_to_measure(arrays: Arrays, ground: YardArrays) -> Longs:
    """Those on which ground comes free: the yard is fullest on their eves."""
    opening, finish = ground.closed["finish"], arrays.blocks["finish"]
    return np.union1d(finish, opening[(opening > 0) & (opening < finish.max(initial=0))])


def measures_of(arrays: Arrays, ground: YardArrays, days: Longs) -> Iterator[Measure]:
    """At least one for each bay, in their order."""
    blocks, stages = arrays.blocks, arrays.stages
    owner = np.repeat(np.arange(len(blocks)), blocks["stages_end"] - blocks["stages"])
    owner = np.concatenate([np.arange(len(blocks)), owner])
    free = np.concatenate([np.zeros(len(blocks), np.int64), stages["left"] + stages["right"]])
    lengths, widths = blocks["length"][owner] - free, blocks["width"][owner].astype(np.int64)
    scale = max(1, STEPS_ON_A_FLOOR // arrays.yard) if arrays.floor else 1
    for bay, room in enumerate(np.diff(ground.bay_edges).tolist()):
        closed = ground.closed[ground.closed["bay"] == bay]
        if not (arrays.floor and arrays.floor.depths[bay]):
            full, staged = np.split(scale * lengths, [len(blocks)])
            yield Measure(bay, full, staged, scale * (room - _closed_length(closed, days)))
            continue
        ways = _rotations(arrays, bay)[:, owner]

        def sizes(share: Rounding, ways: Longs = ways) -> Longs:
            either = np.where(ways, [lengths * share(widths), widths * share(lengths)], np.inf)
            return _whole(scale * np.where(ways.any(0), either.min(0), 0))

        [area, *others] = _roundings(int(arrays.floor.depths[bay]))
        others.sort(key=lambda share: -int(sizes(share).sum()))
        for share in (area, *others[:MOST_ROUNDINGS]):
            full, staged = np.split(sizes(share), [len(blocks)])
            shut = _closed_area(closed, days, share, scale)
            yield Measure(bay, full, staged, scale * room - shut)


def _whole(sizes: Floats) -> Longs:
    return np.floor(sizes * (1 - 1e-12)).astype(np.int64)  # down, even where doubles round up


def _rotations(arrays: Arrays, bay: int) -> Longs:
    """Whether each block may stand in the bay as it is, and turned."""
    blocks, berths = arrays.blocks, arrays.floor.berths
    owner = np.repeat(np.arange(len(blocks)), blocks["berths_end"] - blocks["berths"])
    ways, here = np.zeros((2, len(blocks)), np.int64), berths["bay"] == bay
    ways[berths["turned"][here], owner[here]] = 1
    return ways


def _roundings(depth: int) -> Iterator[Rounding]:
    """The first leaves widths as they are."""

    def dropping(least: float, widths: Longs) -> Floats:
        return np.where(widths > depth - least, 1, widths / depth * (widths >= least))

    def counting(step: int, widths: Longs) -> Floats:
        """Of Carlier, Clautiaux and Moukrim."""
        wide = np.where(2 * widths == depth, 0.5, 1 - (depth - widths) // step / (depth // step))
        return np.where(2 * widths < depth, widths // step / (depth // step), wide)

    yield partial(dropping, 0)
    for size in np.linspace(depth / 8, depth / 2, THRESHOLDS).tolist():
        yield partial(dropping, size)
        if size >= 1:
            yield partial(counting, int(size))


def _closed_length(closed: Records, days: Longs) -> Floats:
    shut, counted = np.zeros(len(days)), np.zeros(len(days), np.int64)  # they may overlap
    in_order = np.sort(closed, order="left")[["left", "right", "start", "finish"]]
    for left, right, start, finish in in_order.tolist():
        rows = (start < days) & (days <= finish)
        shut[rows] += np.maximum(0, right - np.maximum(left, counted[rows]))
        counted[rows] = np.maximum(counted[rows], right if left < right else 0)
    return shut


def _closed_area(closed: Records, days: Longs, share: Rounding, scale: int) -> Floats:
    """Closed rectangles count as blocks do. Of two that overlap, the smaller is left out."""
    left, right, front, back = (closed[side] for side in ("left", "right", "front", "back"))
    sizes = _whole(scale * np.maximum(0, right - left) * share(np.maximum(0, back - front)))
    there = ((closed["start"][:, None] < days) & (days <= closed["finish"][:, None])).astype(float)
    reaches = (left[:, None] < right) & (front[:, None] < back)
    twice = np.triu(reaches & reaches.T, 1) * np.minimum.outer(sizes, sizes)
    return np.asarray(np.maximum(0, sizes @ there - (twice @ there * there).sum(0)))
