"""The problem as every method sees it: integers only.

Place is one axis with the bays end to end. A length includes the clearance and a stay includes the
changeover, so neither appears again. Bay ends and closed ground are barriers of the blocks that
they concern.

A yard with wide bays is a floor, and has a second axis across. A position there packs a block's
corner, its bay and its rotation into one number. A row of such a yard is a bay in which every
corner lies on the front edge.

Blocks only grow, so two of them meet if and only if they meet on the eve of the earlier finish.
Blocks are therefore numbered by finish. A block's neighbours in time are a run of numbers (those
that finish during its stay) and a list shared by all that finish on its day (those that outlast
it). Memory grows with blocks times days, never with pairs of blocks.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Records = NDArray[Any]
Record = Any

# The position of an outsourced block: so far left of the yard that it touches nothing.
OUT = -(2**30)
MAX_AXIS, MAX_ACROSS = 10**9, 2**23
# The bits of a position on a floor. Those below say how far along it is, as in rows.
TURNED_BIT, BAY_BIT, ACROSS_BIT = 32, 33, 39
BAY_MASK = (1 << ACROSS_BIT - BAY_BIT) - 1

BLOCK = np.dtype(
    [
        ("length", np.int32),
        ("width", np.int32),  # 1 for a block that can only stand in a row
        ("shortest", np.int32),  # the length of its first stage
        # Days from the first day of the list. Starts are on working days.
        ("earliest", np.int32),
        ("latest", np.int32),
        ("finish", np.int32),
        # The same in working days: its earliest start, and the first start after it on its ground.
        ("ready", np.int32),
        ("gone", np.int32),
        ("home_delay", np.int32),  # the most delay with which it still earns `bonus`
        ("required", np.bool_),
        # Block numbers. [delayers, blockers) finish inside this block's start window and can delay
        # it; [blockers, blockers_end) finish later, up to its own finish, and can shut it out.
        ("delayers", np.uint32),
        ("blockers", np.uint32),
        ("blockers_end", np.uint32),
        # Places in `outlasting`. [rivals, followers) must have started before this block's finish;
        # [followers, followers_end) may wait for it.
        ("rivals", np.uint32),
        ("followers", np.uint32),
        ("followers_end", np.uint32),
        # Places in `barriers`. [walls, gates) shut it out; [gates, gates_end) open in its window.
        ("walls", np.uint32),
        ("gates", np.uint32),
        ("gates_end", np.uint32),
        ("stages", np.uint32),
        ("stages_end", np.uint32),
        ("berths", np.int32),
        ("berths_end", np.int32),
        ("fixed", np.int64),  # the position that it must have, else OUT
        ("home", np.int64),  # the position where it earns `bonus`, else OUT
        ("worth", np.int64),
        ("bonus", np.int64),
        ("day_cost", np.int64),
        ("plain_worth", np.int64),  # `worth` without the cost of changing an earlier plan
        ("worth_at_stake", np.int64),  # what is lost if it is stranded
    ],
    align=True,
)

# A block at x meets its barrier if x < right and x + length > left. `delay` is the working days
# that it then waits.
BARRIER = np.dtype([("left", np.int32), ("right", np.int32), ("delay", np.int32)], align=True)

_RECTANGLE = ("left", "right", "front", "back")

# On a floor. `low` and `high` are the ends of its own length that the block has yet to grow onto.
FLOOR_BARRIER = np.dtype([(field, np.int32) for field in (*_RECTANGLE, "low", "high", "delay")])

# Where in one bay a block's corner may be, ends included, if it is `turned` or not.
BERTH = np.dtype([(field, np.int32) for field in (*_RECTANGLE, "turned", "bay")])

# Before the day `until`, the block leaves `left` and `right` of its final footprint free.
STAGE = np.dtype([("until", np.int32), ("left", np.int32), ("right", np.int32)], align=True)

# Ground that no block can claim on the days [start, finish).
CLOSED = np.dtype([(field, np.int64) for field in ("bay", *_RECTANGLE, "start", "finish")])


# A block whose ground is free from the day `gone`, or later by its row of `curves`. One that has
# begun has no number, but a position.
LEAVER = np.dtype(
    [(f, np.int64) for f in ("gone", "block", "position", "length", "width", "curve")]
)

EXPOSURE = np.dtype(
    [
        ("last", np.int32),  # its latest start, in working days
        ("own", np.int32),  # its own place in `leavers`
        # Places in `leavers`: those that could be late for it. And in `heirs`: the reverse.
        ("leavers", np.int32),
        ("leavers_end", np.int32),
        ("heirs", np.int32),
        ("heirs_end", np.int32),
    ]
)


class RiskArrays(NamedTuple):
    exposures: Records  # by block
    leavers: Records  # in the order of their days
    heirs: Ints
    curves: Floats  # the chance of having left, by the days since it was due
    working_days: Longs


class Floor(NamedTuple):
    berths: Records
    edges: Longs  # bay b is [edges[b], edges[b + 1]) along
    depths: Longs  # and [0, depths[b]) across; 0 for a row
    longest: int  # side of any block
    typical: int  # the side of a square as large as the median block


class Arrays(NamedTuple):
    """All that a kernel knows of the problem."""

    blocks: Records
    outlasting: NDArray[np.uint32]
    barriers: Records
    stages: Records
    yard: int
    growing: bool
    risky: bool  # whether worth is the mean under `lateness`
    caution: int  # the most days to spare that a handover is given for its own sake
    lateness: RiskArrays
    penalty: int  # what leaving out a required block costs: more than any plan gains by it
    floor: Any  # a Floor, or None; the kernels are compiled apart for either


class YardArrays(NamedTuple):
    """What the bound and the exact model need to know besides."""

    bay_edges: Longs  # bay b is [edges[b], edges[b + 1])
    allowed: NDArray[np.bool_]  # by block and bay
    closed: Records
    working_days: Longs  # the day of each working day


class Solution(NamedTuple):
    """Positions by block number, and their total worth, less any penalties."""

    positions: Longs
    worth: int

    def without(self, number: int) -> Longs:
        positions = self.positions.copy()
        positions[number] = OUT
        return positions


def packed(along: int, across: int, turned: int, bay: int) -> int:
    return along | turned << TURNED_BIT | bay << BAY_BIT | across << ACROSS_BIT


def unpacked(position: int) -> tuple[int, int, int, int]:
    """The reverse of `packed`."""
    turned, bay = position >> TURNED_BIT & 1, position >> BAY_BIT & BAY_MASK
    return position & 2**TURNED_BIT - 1, position >> ACROSS_BIT, turned, bay
