"""Anneals some blocks of one plan on the caller's thread, for a number of moves.

Nothing depends on the clock or on the number of cores, so the same call gives the same plan.
"""

from collections.abc import Callable

import numpy as np

from megablock.solver.encoding.arrays import Arrays, Ints, Longs, Solution
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.bench import Guide, new_bench
from megablock.solver.kernels.layout import cheapest_to_lift, load, new_layout
from megablock.solver.run import new_flag
from megablock.solver.search.cooling import Cooling
from megablock.solver.search.threads import Mask

MOVES_AT_A_TEMPERATURE, LEAST_TEMPERATURES = 4_000, 20


def solution_of(arrays: Arrays, positions: Longs) -> Solution:
    return Solution(positions, load(arrays, new_layout(arrays), positions))


def less_the_cheapest(arrays: Arrays, solution: Solution, built: Mask) -> Solution:
    """Takes out the one of the `built` blocks whose going costs the least, if there is any."""
    if not built.any():
        return solution
    layout = new_layout(arrays)
    load(arrays, layout, solution.positions)
    cheapest = cheapest_to_lift(arrays, layout, np.flatnonzero(built).astype(np.int32))
    return solution_of(arrays, solution.without(cheapest))


def filled(arrays: Arrays, guide: Guide, positions: Longs, order: Ints) -> Longs:
    """With each outsourced block of `order` set down in turn, if it finds room."""
    layout = new_layout(arrays)
    load(arrays, layout, positions)
    layout.frozen.fill(True)
    layout.frozen[order] = False
    anneal(arrays, layout, new_bench(arrays, 0), guide, order, len(order), 0.0, 0.0, new_flag())
    return layout.position


def cooled(
    arrays: Arrays,
    guide: Guide,
    cooling: Cooling,
    start: Longs,
    free: Mask,
    moves: int,
    seed: int,
    stop_after: Callable[[float], bool],
) -> Solution:
    """The best plan met in cooling once. `stop_after` hears of each share of the work."""
    best, movable = solution_of(arrays, start), np.flatnonzero(free).astype(np.int32)
    layout, bench, halt = new_layout(arrays), new_bench(arrays, seed), new_flag()
    load(arrays, layout, start)
    layout.frozen[:] = ~free
    steps = max(LEAST_TEMPERATURES, moves // MOVES_AT_A_TEMPERATURE)
    for step in range(steps):
        if stop_after(1 / steps):
            break
        temperature = cooling.temperature(step / (steps - 1))
        nudge, batch = cooling.nudge_at(temperature), 1 + moves // steps
        anneal(arrays, layout, bench, guide, movable, batch, temperature, nudge, halt)
        if (found := solution_of(arrays, bench.best_positions.copy())).worth > best.worth:
            best = found
    return best
