"""Steps 2 and 3 of the paper's decoder, and the repair of a given plan."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Arrays, Ints, Longs
from megablock.solver.kernels.clearings import list_cells, list_obstacles_between
from megablock.solver.kernels.gaps import NO_BLOCK, list_gaps, list_obstacles
from megablock.solver.kernels.jit import either, kernel, step
from megablock.solver.kernels.layout import Layout, pull_starts, shunned
from megablock.solver.kernels.shapes import is_barred, is_within, meets, position_at, sides_of

Flag = NDArray[np.bool_]  # one element, which another thread sets


@step
def _clear(arrays: Arrays, layout: Layout) -> None:
    for block in range(len(arrays.blocks)):
        layout.position[block] = arrays.blocks[block].fixed


@step
def _outermost_in_rows(
    arrays: Arrays, layout: Layout, survey: Any, block: int, is_right: bool
) -> int:
    gaps = list_gaps(arrays, survey, block, list_obstacles(arrays, layout, survey, block), 0)
    if gaps == 0:
        return OUT
    return int(
        survey.gaps[gaps - 1].right - arrays.blocks[block].length
        if is_right
        else survey.gaps[0].left
    )


@step
def _outermost_on_floor(
    arrays: Arrays, layout: Layout, survey: Any, block: int, is_right: bool
) -> int:
    """Furthest left and then to the front, or furthest right and then to the back."""
    own, edges = arrays.blocks[block], arrays.floor.edges
    chosen, best, bay, obstacles = OUT, (0, 0), -1, 0
    for turn in range(own.berths_end - own.berths):
        berth = arrays.floor.berths[own.berths_end - 1 - turn if is_right else own.berths + turn]
        if berth.bay != bay:
            if chosen != OUT:
                break
            bay = berth.bay + 0
            obstacles = list_obstacles_between(
                arrays, layout, survey.obstacles, block, bay, edges[bay], edges[bay + 1]
            )
        long, wide = (own.width, own.length) if berth.turned else (own.length, own.width)
        for number in range(
            list_cells(
                survey,
                obstacles,
                own.length + 0,
                own.width + 0,
                sides_of(berth),
                berth.turned + 0,
                -1.0,
            )
        ):
            left, right, front, back = sides_of(survey.cells[number])
            reach = (-right - long, -back - wide) if is_right else (left, front)
            if chosen == OUT or reach < best:
                x, y = (right, back) if is_right else (left, front)
                chosen, best = position_at(x, y, berth.turned + 0, bay), reach
    return chosen


_outermost = either(_outermost_in_rows, _outermost_on_floor)


@step
def _is_free(arrays: Arrays, layout: Layout, block: int, position: int) -> bool:
    """From its latest start on."""
    own, (blockers, rivals_end) = arrays.blocks[block], shunned(arrays, layout, block)
    for other in range(blockers, own.blockers_end):
        if meets(arrays, block, position, other, layout.position[other]):
            return False
    for place in range(own.rivals, rivals_end):
        other = arrays.outlasting[place]
        if meets(arrays, block, position, other, layout.position[other]):
            return False
    for place in range(own.walls, own.gates):
        if is_barred(arrays, block, position, arrays.barriers[place]):
            return False
    return True


@step
def _place_by_turns(arrays: Arrays, layout: Layout, survey: Any, order: Ints, halt: Flag) -> None:
    """Left, right, left, and so on. A block that fits nowhere uses up its turn."""
    _clear(arrays, layout)
    for turn in range(len(order)):
        block = order[turn]
        if block != NO_BLOCK and not halt[0]:
            layout.position[block] = _outermost(arrays, layout, survey, block + 0, turn % 2 == 1)


@kernel
def decode_all(
    arrays: Arrays,
    layout: Layout,
    survey: Any,
    orders: Ints,
    fitness: Longs,
    best_positions: Longs,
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
def keep_what_fits(arrays: Arrays, layout: Layout, order: Ints, wanted: Longs) -> int:
    """Gives each block in turn its wanted position, if that is still free. Returns the worth."""
    _clear(arrays, layout)
    for turn in range(len(order)):
        block, position = order[turn] + 0, wanted[order[turn]]
        is_open = layout.position[block] == OUT and is_within(arrays, block, position)
        if is_open and _is_free(arrays, layout, block, position):
            layout.position[block] = position
    return pull_starts(arrays, layout)
