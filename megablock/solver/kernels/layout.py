"""A plan under construction: set blocks down, lift them, undo.

Positions decide everything. Each start follows from them, as the day on which the last earlier
block leaves that ground.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Arrays, Floats, Ints, Longs, Records
from megablock.solver.kernels.jit import kernel, routine, step
from megablock.solver.kernels.risk import mean_loss

# Places in `Layout.tally`.
WORTH, LOGGED, MOVE = 0, 1, 2

CHANGE = np.dtype(
    [("block", np.uint32), ("position", np.int32), ("delay", np.int32), ("loss", np.int64)],
    align=True,
)


class Layout(NamedTuple):
    position: Ints
    delay: Ints  # days of compression
    loss: Longs  # the mean, to late blocks
    tally: Longs
    log: Records  # each changed block as it was before this move
    logged_in: Longs  # the last move in which each block was logged
    frozen: NDArray[np.bool_]
    chances: Floats  # room for working out a loss


def new_layout(arrays: Arrays) -> Layout:
    count = len(arrays.blocks)
    return Layout(
        position=np.full(count, OUT, np.int32),
        delay=np.zeros(count, np.int32),
        loss=np.zeros(count, np.int64),
        tally=np.zeros(3, np.int64),
        log=np.zeros(count, CHANGE),
        logged_in=np.zeros(count, np.int64),
        frozen=arrays.blocks["fixed"] != OUT,
        chances=np.zeros(len(arrays.lateness.working_days) + 1),
    )


@step
def _free_sides(arrays: Arrays, block: int, day: int) -> tuple[int, int]:
    for place in range(arrays.blocks[block].stages, arrays.blocks[block].stages_end):
        stage = arrays.stages[place]
        if day <= stage.until:
            return stage.left + 0, stage.right + 0
    return 0, 0


@step
def obstacle(arrays: Arrays, layout: Layout, block: int, other: int) -> tuple[int, int]:
    """(left, right) such that `block` at x meets `other` if x < right and x + length > left."""
    left = layout.position[other] + 0
    right = left + arrays.blocks[other].length
    if arrays.growing:
        # The one that finishes first is full-grown by then.
        own_finish, other_finish = arrays.blocks[block].finish, arrays.blocks[other].finish
        if own_finish > other_finish:
            own_left, own_right = _free_sides(arrays, block, other_finish)
            return left + own_right, right - own_left
        other_left, other_right = _free_sides(arrays, other, own_finish)
        return left + other_left, right - other_right
    return left, right


@step
def _meets(arrays: Arrays, layout: Layout, block: int, position: int, other: int) -> bool:
    left, right = obstacle(arrays, layout, block, other)
    return bool((position < right) & (position + arrays.blocks[block].length > left))


@step
def _delay_at(arrays: Arrays, layout: Layout, block: int, position: int) -> int:
    own = arrays.blocks[block]
    delay = 0
    for other in range(own.delayers, own.blockers):
        if _meets(arrays, layout, block, position, other):
            delay = arrays.blocks[other].gone - own.ready
    for place in range(own.gates, own.gates_end):
        gate = arrays.barriers[place]
        if position < gate.right and position + own.length > gate.left:
            delay = max(delay, gate.delay)
    return delay


@step
def _worth(arrays: Arrays, layout: Layout, block: int) -> int:
    own = arrays.blocks[block]
    if layout.position[block] == OUT:
        return -arrays.penalty if own.required else 0
    at_home = (layout.position[block] == own.home) & (layout.delay[block] <= own.home_delay)
    return int(own.worth + own.bonus * at_home - own.day_cost * layout.delay[block])


@step
def _log(layout: Layout, block: int) -> None:
    if layout.logged_in[block] != layout.tally[MOVE]:
        layout.logged_in[block] = layout.tally[MOVE]
        before = layout.log[layout.tally[LOGGED]]
        before.block = block
        before.position = layout.position[block]
        before.delay = layout.delay[block]
        before.loss = layout.loss[block]
        layout.tally[LOGGED] += 1


@step
def _change(arrays: Arrays, layout: Layout, block: int, position: int, delay: int) -> None:
    _log(layout, block)
    layout.tally[WORTH] -= _worth(arrays, layout, block)
    layout.position[block] = position
    layout.delay[block] = delay
    layout.tally[WORTH] += _worth(arrays, layout, block)


@routine
def _update_losses(arrays: Arrays, layout: Layout, block: int, old: int) -> None:
    """Of a block that has moved from `old`, and of those that take over its ground, or did."""
    exposure, length = arrays.lateness.exposures[block], arrays.blocks[block].length
    new = layout.position[block]
    for place in range(exposure.heirs - 1, exposure.heirs_end):
        other = block + 0 if place < exposure.heirs else arrays.lateness.heirs[place] + 0
        left = layout.position[other] - length
        right = layout.position[other] + arrays.blocks[other].length
        touches = (left < old) & (old < right) | (left < new) & (new < right)
        if (other == block) | touches & (layout.position[other] != OUT):
            loss = mean_loss(arrays, layout.position, layout.chances, other, layout.delay[other])
            if loss != layout.loss[other]:
                _log(layout, other)
                layout.tally[WORTH] -= loss - layout.loss[other]
                layout.loss[other] = loss


@step
def move_to(arrays: Arrays, layout: Layout, block: int, position: int) -> None:
    """Sets the block down, or lifts it out if `position` is OUT. The caller has found the room."""
    own = arrays.blocks[block]
    old = layout.position[block]
    delay = 0 if position == OUT else _delay_at(arrays, layout, block, position)
    _change(arrays, layout, block, position, delay)
    for place in range(own.followers, own.followers_end):
        follower = arrays.outlasting[place]
        left, right = obstacle(arrays, layout, block, follower)
        was_under = (old < right) & (old + own.length > left)
        is_under = (position < right) & (position + own.length > left)
        if (was_under != is_under) & (layout.position[follower] != OUT):
            stands = layout.position[follower]
            _change(arrays, layout, follower, stands, _delay_at(arrays, layout, follower, stands))
    if arrays.risky:
        _update_losses(arrays, layout, block + 0, old + 0)


@step
def begin_move(layout: Layout) -> int:
    layout.tally[MOVE] += 1
    layout.tally[LOGGED] = 0
    return int(layout.tally[WORTH])


@step
def undo_move(layout: Layout, worth: int) -> None:
    for place in range(layout.tally[LOGGED]):
        before = layout.log[place]
        layout.position[before.block] = before.position
        layout.delay[before.block] = before.delay
        layout.loss[before.block] = before.loss
    layout.tally[WORTH] = worth


@step
def pull_starts(arrays: Arrays, layout: Layout) -> int:
    """Starts every placed block as early as its place allows, and adds up the worth."""
    total = 0
    for block in range(len(arrays.blocks)):
        position = layout.position[block]
        layout.delay[block] = 0 if position == OUT else _delay_at(arrays, layout, block, position)
        if arrays.risky:
            delay = layout.delay[block]
            layout.loss[block] = mean_loss(arrays, layout.position, layout.chances, block, delay)
        total += _worth(arrays, layout, block) - layout.loss[block]
    layout.tally[WORTH] = total
    return total


@kernel
def load(arrays: Arrays, layout: Layout, positions: Ints) -> int:
    """Takes over positions that are known to fit together. Returns their worth."""
    for block in range(len(positions)):
        layout.position[block] = positions[block]
    return pull_starts(arrays, layout)
