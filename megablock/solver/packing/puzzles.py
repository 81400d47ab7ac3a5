"""Some blocks of an encoding as a puzzle: each from its latest start, among what stands already."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from megablock.solver.bound.relaxation import counting
from megablock.solver.encoding.arrays import OUT, Arrays, Longs, Records
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.kernels.stacking import MEMBER, NEIGHBOUR, PIECE, ROW, STRETCH, Puzzle

MAX_NEIGHBOURS = 200_000


def puzzle_of(encoding: Encoding, numbers: Longs) -> Puzzle | None:
    """The blocks `numbers`, in rising order, beside the fixed ones.

    None if too many of them meet each other.
    """
    arrays, blocks = encoding.arrays, encoding.arrays.blocks[numbers]
    standing = arrays.blocks["fixed"]
    latest, finish = blocks["latest"].astype(np.int64), blocks["finish"].astype(np.int64)
    earlier = np.arange(len(numbers)) - np.searchsorted(finish, latest, "right")
    if 2 * earlier.sum() > MAX_NEIGHBOURS:
        return None
    days = _fullest_days(arrays, numbers)
    pieces = np.zeros(len(numbers), PIECE)
    pieces["length"] = blocks["length"]
    pieces["first"], pieces["end"] = (
        np.searchsorted(days, each, "right") for each in (latest, finish)
    )

    # Of two that meet, the one that finishes first is full-grown by then.
    later = np.repeat(np.arange(len(numbers)), earlier)
    sooner = later - 1 - counting(earlier)
    left, right = _free_sides(arrays, numbers[later], finish[sooner])
    up, down = pieces["length"][sooner] - left, pieces["length"][later] - right
    neighbours, pieces["neighbours"], pieces["neighbours_end"] = _grouped(
        NEIGHBOUR,
        len(pieces),
        np.r_[sooner, later],
        np.r_[later, sooner],
        np.r_[up, down],
        np.r_[down, up],
    )

    rows, spans = np.zeros(len(days), ROW), (pieces["end"] - pieces["first"]).astype(np.int64)
    member = np.repeat(np.arange(len(pieces)), spans)
    row = pieces["first"][member] + counting(spans)
    left, right = _free_sides(arrays, numbers[member], days[row])
    members, rows["members"], rows["members_end"] = _grouped(
        MEMBER, len(rows), row, member, left, pieces["length"][member] - left - right
    )
    fixed = np.flatnonzero(standing != OUT)
    walls, pieces["walls"], pieces["walls_end"] = _listed(
        _walls(arrays, n, fixed, standing) for n in numbers
    )
    closed, rows["closed"], rows["closed_end"] = _listed(
        _closed(encoding, day, fixed, standing) for day in days
    )
    is_plain = not len(walls) and not arrays.growing
    return Puzzle(pieces, neighbours, walls, rows, members, closed, arrays.yard, is_plain)


def spare_lengths(encoding: Encoding, numbers: Longs, days: Longs) -> Longs:
    """On the eve of each day, beside these blocks and the fixed ones at their latest starts."""
    arrays = encoding.arrays
    blocks, standing = arrays.blocks[numbers], arrays.blocks["fixed"]
    first, end = (np.searchsorted(days, blocks[each], "right") for each in ("latest", "finish"))
    member, row = (
        np.repeat(numbers, end - first),
        np.repeat(first, end - first) + counting(end - first),
    )
    lengths = arrays.blocks["length"][member] - np.add(*_free_sides(arrays, member, days[row]))
    fixed = np.flatnonzero(standing != OUT)
    closed = [
        sum(right - left for left, right in _closed(encoding, day, fixed, standing)) for day in days
    ]
    return (
        arrays.yard
        - np.bincount(row, lengths, len(days)).astype(np.int64)
        - np.array(closed, np.int64)
    )


def _fullest_days(arrays: Arrays, numbers: Longs) -> Longs:
    """The finishes before which a block has started or grown. On any other day there is less."""
    blocks = arrays.blocks[numbers]
    counts = (blocks["stages_end"] - blocks["stages"]).astype(np.int64)
    grows = arrays.stages["until"][np.repeat(blocks["stages"], counts) + counting(counts)]
    days = np.unique(blocks["finish"]).astype(np.int64)
    return days[np.unique(np.searchsorted(days, np.r_[blocks["latest"], grows], "right"))]


def _free_sides(arrays: Arrays, numbers: Longs, days: Longs) -> tuple[Longs, Longs]:
    """What each block leaves free of its final length on the eve of its day."""
    blocks, sides = arrays.blocks[numbers], np.zeros((2, len(numbers)), np.int64)
    first, end = blocks["stages"].astype(np.int64), blocks["stages_end"].astype(np.int64)
    for back in range(1, int((end - first).max(initial=0)) + 1):
        stages = arrays.stages[np.maximum(0, end - back)]
        holds = (end - back >= first) & (days <= stages["until"])
        sides[:, holds] = stages["left"][holds], stages["right"][holds]
    return sides[0], sides[1]


def _during(arrays: Arrays, fixed: Longs, start: int, finish: int) -> Longs:
    return fixed[
        (arrays.blocks["latest"][fixed] < finish) & (arrays.blocks["finish"][fixed] > start)
    ]


def _walls(arrays: Arrays, number: int, fixed: Longs, standing: Longs) -> list[tuple[int, int]]:
    own = arrays.blocks[number]
    walls = [wall[:2] for wall in arrays.barriers[own["walls"] : own["gates"]].tolist()]
    if len(others := _during(arrays, fixed, own["latest"], own["finish"])):
        days = np.minimum(arrays.blocks["finish"][others], own["finish"])
        left, right = _free_sides(arrays, others, days)
        own_left, own_right = _free_sides(arrays, np.full(len(others), number), days)
        ends = standing[others] + arrays.blocks["length"][others]
        walls += zip(standing[others] + left + own_right, ends - right - own_left, strict=True)
    return sorted(walls)


def _closed(encoding: Encoding, day: int, fixed: Longs, standing: Longs) -> list[tuple[int, int]]:
    arrays, closed = encoding.arrays, encoding.ground.closed
    stretches = closed[(closed["start"] < day) & (day <= closed["finish"])][
        ["left", "right"]
    ].tolist()
    if len(others := _during(arrays, fixed, day - 1, day)):
        left, right = _free_sides(arrays, others, np.full(len(others), day))
        ends = standing[others] + arrays.blocks["length"][others]
        stretches += zip(standing[others] + left, ends - right, strict=True)
    apart, edge = [], 0
    for left, right in sorted(stretches):
        if right > max(left, edge):
            apart.append((max(left, edge), right))
            edge = right
    return apart


def _grouped(
    kind: np.dtype[Any], count: int, owners: Longs, *columns: Longs
) -> tuple[Records, Longs, Longs]:
    """Records in the order of their owners, with where each owner's begin and end."""
    order, records = np.argsort(owners, kind="stable"), np.zeros(len(owners), kind)
    for name, column in zip(kind.names or (), columns, strict=True):
        records[name] = column[order]
    edges = np.searchsorted(owners[order], np.arange(count + 1))
    return records, edges[:-1], edges[1:]


def _listed(lists: Iterable[Sequence[tuple[int, int]]]) -> tuple[Records, Longs, Longs]:
    lists = list(lists)
    edges = np.cumsum([0, *map(len, lists)])
    return np.array([each for own in lists for each in own], STRETCH), edges[:-1], edges[1:]
