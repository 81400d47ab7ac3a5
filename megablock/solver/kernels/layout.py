"""A plan under construction: set blocks down, lift them, undo.

Positions decide everything. Each start follows from them, as the day on which the last earlier
block leaves that ground.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Arrays, Floats, Ints, Longs, Records
from megablock.solver.kernels.jit import kernel, routine, step
from megablock.solver.kernels.risk import mean_loss
from megablock.solver.kernels.shapes import covers, is_barred, meets, row_obstacle

# Places in `Layout.tally`.
WORTH, LOGGED, MOVE, CAUTION, STALE, AREAS = range(6)

CHANGE = np.dtype(
    [("block", np.uint32), ("delay", np.int32), ("position", np.int64), ("loss", np.int64)],
    align=True,
)


class Layout(NamedTuple):
    position: Longs
    delay: Ints  # days of compression
    loss: Longs  # the mean, to late blocks
    tally: Longs
    log: Records  # each changed block as it was before this move
    logged_in: Longs  # the last move in which each block was logged
    frozen: NDArray[np.bool_]
    stale: Ints  # the blocks whose loss has to be worked out again
    is_stale: NDArray[np.bool_]
    chances: Floats  # room for working out a loss


def new_layout(arrays: Arrays) -> Layout:
    count = len(arrays.blocks)
    return Layout(
        position=np.full(count, OUT, np.int64),
        delay=np.zeros(count, np.int32),
        loss=np.zeros(count, np.int64),
        tally=np.zeros(6, np.int64),
        log=np.zeros(count, CHANGE),
        logged_in=np.zeros(count, np.int64),
        frozen=arrays.blocks["fixed"] != OUT,
        stale=np.zeros(count + 1, np.int32),
        is_stale=np.zeros(count, np.bool_),
        chances=np.zeros(len(arrays.lateness.working_days) + 1),
    )


@step
def obstacle(arrays: Arrays, layout: Layout, block: int, other: int) -> tuple[int, int]:
    return row_obstacle(arrays, block, other, layout.position[other])


@step
def shunned(arrays: Arrays, layout: Layout, block: int) -> tuple[int, int]:
    """Where its blockers begin and its rivals end, if a handover needs `CAUTION` days to spare."""
    own, days = arrays.blocks[block], layout.tally[CAUTION]
    first, end = own.blockers + 0, own.followers + 0
    if days:
        while first > own.delayers and arrays.blocks[first - 1].finish > own.latest - days:
            first -= 1
        while (
            end < own.followers_end
            and arrays.blocks[arrays.outlasting[end]].latest < own.finish + days
        ):
            end += 1
    return np.uint32(first), np.uint32(end)  # type: ignore[return-value]


@step
def _delay_at(arrays: Arrays, layout: Layout, block: int, position: int) -> int:
    own = arrays.blocks[block]
    delay = 0
    for other in range(own.delayers, own.blockers):
        if meets(arrays, block, position, other, layout.position[other]):
            delay = max(0, arrays.blocks[other].gone - own.ready)
    for place in range(own.gates, own.gates_end):
        gate = arrays.barriers[place]
        if is_barred(arrays, block, position, gate):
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


@step
def _mark_stale(layout: Layout, block: int, is_so: bool) -> None:
    layout.stale[layout.tally[STALE]] = block
    layout.tally[STALE] += is_so & (not layout.is_stale[block])
    layout.is_stale[block] |= is_so


@step
def _mark_heirs(arrays: Arrays, layout: Layout, block: int, old: int) -> None:
    """A block that has moved from `old`, and those that take over its ground, or did."""
    exposure, new = arrays.lateness.exposures[block], layout.position[block]
    own = arrays.lateness.leavers[exposure.own]
    _mark_stale(layout, block, True)
    for place in range(exposure.heirs, exposure.heirs_end):
        other = arrays.lateness.heirs[place]
        stands = layout.position[other]
        did = covers(arrays, other + 0, stands, 0, 0, own, old)
        does = covers(arrays, other + 0, stands, 0, 0, own, new)
        _mark_stale(layout, other, (did | does) & (stands != OUT))


@routine
def _renew_losses(arrays: Arrays, layout: Layout) -> None:
    for place in range(layout.tally[STALE]):
        block: Any = np.uint32(layout.stale[place])
        layout.is_stale[block] = False
        loss = mean_loss(arrays, layout.position, layout.chances, block, layout.delay[block])
        if loss != layout.loss[block]:
            _log(layout, block)
            layout.tally[WORTH] -= loss - layout.loss[block]
            layout.loss[block] = loss
    layout.tally[STALE] = 0


@step
def worth_now(arrays: Arrays, layout: Layout) -> int:
    """Losses are worked out only here, once for all the moves since the last time."""
    if layout.tally[STALE]:
        _renew_losses(arrays, layout)
    return int(layout.tally[WORTH])


@step
def move_to(arrays: Arrays, layout: Layout, block: int, position: int) -> None:
    """Sets the block down, or lifts it out if `position` is OUT. The caller has found the room."""
    own = arrays.blocks[block]
    old = layout.position[block]
    delay = 0 if position == OUT else _delay_at(arrays, layout, block, position)
    _change(arrays, layout, block, position, delay)
    for place in range(own.followers, own.followers_end):
        follower = arrays.outlasting[place]
        stands = layout.position[follower]
        was_under = meets(arrays, block, old, follower, stands)
        if (was_under != meets(arrays, block, position, follower, stands)) & (stands != OUT):
            _change(arrays, layout, follower, stands, _delay_at(arrays, layout, follower, stands))
    if arrays.risky:
        _mark_heirs(arrays, layout, block, old)


@step
def begin_move(layout: Layout) -> int:
    layout.tally[MOVE] += 1
    layout.tally[LOGGED] = layout.tally[AREAS] = 0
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
        total += _worth(arrays, layout, block)
    layout.tally[WORTH] = total
    if arrays.risky:
        begin_move(layout)
        for block in range(len(arrays.blocks)):
            layout.loss[block] = 0
            _mark_stale(layout, block, True)
    return worth_now(arrays, layout)


@kernel
def load(arrays: Arrays, layout: Layout, positions: Longs) -> int:
    """Takes over positions that are known to fit together. Returns their worth."""
    for block in range(len(positions)):
        layout.position[block] = positions[block]
    return pull_starts(arrays, layout)


@kernel
def cheapest_to_lift(arrays: Arrays, layout: Layout, built: Ints) -> int:
    """Returns the first of the `built` blocks without which the loaded plan is worth the most."""
    cheapest = most = 0
    for turn in range(len(built)):
        before = begin_move(layout)
        move_to(arrays, layout, built[turn] + 0, OUT)
        worth = worth_now(arrays, layout)
        undo_move(layout, before)
        if turn == 0 or worth > most:
            cheapest, most = built[turn] + 0, worth
    return cheapest
