"""Steps 2 and 3 of the paper's decoder, and the repair of a given plan."""

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Arrays, Ints, Longs
from megablock.solver.kernels.gaps import NO_BLOCK, Survey, list_gaps, list_obstacles
from megablock.solver.kernels.jit import kernel, step
from megablock.solver.kernels.layout import Layout, pull_starts

Flag = NDArray[np.bool_]  # one element, which another thread sets


@step
def _clear(arrays: Arrays, layout: Layout) -> None:
    for block in range(len(arrays.blocks)):
        layout.position[block] = arrays.blocks[block].fixed


@step
def _place_by_turns(
    arrays: Arrays, layout: Layout, survey: Survey, order: Ints, halt: Flag
) -> None:
    """Left, right, left, and so on. A block that fits nowhere uses up its turn."""
    _clear(arrays, layout)
    for turn in range(len(order)):
        block = order[turn]
        if block == NO_BLOCK or halt[0]:
            continue
        gaps = list_gaps(arrays, survey, block, list_obstacles(arrays, layout, survey, block), 0)
        if gaps and turn % 2 == 0:
            layout.position[block] = survey.gaps[0].left
        elif gaps:
            layout.position[block] = survey.gaps[gaps - 1].right - arrays.blocks[block].length


@kernel
def decode_all(
    arrays: Arrays,
    layout: Layout,
    survey: Survey,
    orders: Ints,
    fitness: Longs,
    best_positions: Ints,
    halt: Flag,
) -> int:
    """Decodes each row of `orders` until halted. Returns how many it reached."""
    best = 0
    for row in range(len(orders)):
        _place_by_turns(arrays, layout, survey, orders[row], halt)
        fitness[row] = pull_starts(arrays, layout)
        if row == 0 or fitness[row] > fitness[best]:
            best = row
            for block in range(len(best_positions)):
                best_positions[block] = layout.position[block]
        if halt[0]:
            return row + 1
    return len(orders)


@kernel
def keep_what_fits(
    arrays: Arrays, layout: Layout, survey: Survey, order: Ints, wanted: Ints
) -> int:
    """Gives each block in turn its wanted position, if that is still free. Returns the worth."""
    _clear(arrays, layout)
    for turn in range(len(order)):
        block = order[turn]
        left, right = wanted[block], wanted[block] + arrays.blocks[block].length
        free = left >= 0 and right <= arrays.yard and layout.position[block] == OUT
        if free:
            for place in range(list_obstacles(arrays, layout, survey, block)):
                found = survey.obstacles[place]
                free = free and not (left < found.right and right > found.left)
        if free:
            layout.position[block] = left
    return pull_starts(arrays, layout)
