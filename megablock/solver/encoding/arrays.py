"""The problem as every method sees it: integers only.

Place is one axis with the bays end to end. A length includes the clearance and a stay includes the
changeover, so neither appears again. Bay ends and closed ground are barriers of the blocks that
they concern.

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
MAX_AXIS = 10**9

BLOCK = np.dtype(
    [
        ("length", np.int32),
        ("shortest", np.int32),  # the length of its first stage
        # Days from the first day of the list. Starts are on working days.
        ("earliest", np.int32),
        ("latest", np.int32),
        ("finish", np.int32),
        # The same in working days: its earliest start, and the first start after it on its ground.
        ("ready", np.int32),
        ("gone", np.int32),
        ("fixed", np.int32),  # the position that it must have, else OUT
        ("home", np.int32),  # the position where it earns `bonus`, else OUT
        ("home_delay", np.int32),  # the most delay with which it still earns it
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

# Before the day `until`, the block leaves `left` and `right` of its final footprint free.
STAGE = np.dtype([("until", np.int32), ("left", np.int32), ("right", np.int32)], align=True)

# Ground that no block can claim on the days [start, finish).
CLOSED = np.dtype([(field, np.int64) for field in ("bay", "left", "right", "start", "finish")])


# A block whose ground is free from the day `gone`, or later by its row of `curves`. One that has
# begun has no number, but a position.
LEAVER = np.dtype([(f, np.int32) for f in ("gone", "block", "position", "length", "curve")])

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


class YardArrays(NamedTuple):
    """What the bound and the exact model need to know besides."""

    bay_edges: Longs  # bay b is [edges[b], edges[b + 1])
    allowed: NDArray[np.bool_]  # by block and bay
    closed: Records
    working_days: Longs  # the day of each working day


class Solution(NamedTuple):
    """Positions by block number, and their total worth, less any penalties."""

    positions: Ints
    worth: int

    def without(self, number: int) -> Ints:
        positions = self.positions.copy()
        positions[number] = OUT
        return positions
