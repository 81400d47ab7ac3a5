"""Ruin and recreate under simulated annealing."""

import math

from megablock.solver.encoding.arrays import OUT, Arrays, Ints
from megablock.solver.kernels import floor_moves, row_moves
from megablock.solver.kernels.bench import Bench, Guide, enqueue, promising
from megablock.solver.kernels.chance import below, uniform
from megablock.solver.kernels.decoding import Flag
from megablock.solver.kernels.jit import either, kernel, step
from megablock.solver.kernels.layout import (
    CAUTION,
    LOGGED,
    WORTH,
    Layout,
    begin_move,
    undo_move,
    worth_now,
)

_ruin = either(row_moves.ruin, floor_moves.ruin)
_try_to_set_down = either(row_moves.set_down, floor_moves.set_down)


@step
def _set_down(arrays: Arrays, layout: Layout, bench: Bench, block: int, nudge: float) -> None:
    """Under lateness it first seeks ground with some days to spare, and only then any."""
    layout.tally[CAUTION] = below(bench.dice, arrays.caution + 1) if arrays.caution else 0
    while True:
        _try_to_set_down(arrays, layout, bench, block, nudge)
        if layout.tally[CAUTION] == 0 or layout.position[block] != OUT:
            break
        layout.tally[CAUTION] = 0


@step
def _at_stake(arrays: Arrays, block: int) -> int:
    own = arrays.blocks[block]
    return int(max(0, own.worth + own.bonus + (arrays.penalty if own.required else 0)))


@step
def _note_changes(layout: Layout, bench: Bench, changes: int) -> int:
    """Those since the best plan, so that keeping the next does not take longer in a longer list."""
    for place in range(min(layout.tally[LOGGED], len(bench.changed) - changes)):
        bench.changed[changes + place] = layout.log[place].block
    return int(min(changes + layout.tally[LOGGED], len(bench.changed)))


@step
def _keep_as_best(layout: Layout, bench: Bench, changes: int) -> int:
    """When there is no room to note more `changes`, it copies every block."""
    for place in range(changes):
        block = place if changes == len(bench.changed) else bench.changed[place]
        bench.best_positions[block] = layout.position[block]
    return int(layout.tally[WORTH])


@kernel
def anneal(
    arrays: Arrays,
    layout: Layout,
    bench: Bench,
    guide: Guide,
    movable: Ints,
    moves: int,
    temperature: float,
    nudge: float,
    halt: Flag,
) -> int:
    """Makes up to `moves` moves and returns how many. The best plan met is left on the bench.

    At a temperature of 0 it instead sets down each outsourced block of `movable`, in that order.
    """
    best, changes = _keep_as_best(layout, bench, len(bench.changed)), 0
    filling = temperature == 0
    for move in range(moves):
        if halt[0]:
            return move
        block = movable[move if filling else below(bench.dice, len(movable))] + 0
        outsourced = layout.position[block] == OUT
        before = begin_move(layout)
        if filling:
            queued = enqueue(bench, 0, block, 0.0) if outsourced else 0
        elif outsourced and not promising(guide, bench.dice, block, temperature):
            continue
        else:
            queued = _ruin(arrays, layout, bench, guide, block, temperature)

        # Drawn beforehand, so that a move which can no longer reach it ends early.
        threshold = before + int(temperature * math.log(1 - uniform(bench.dice)))
        hope = 0
        for place in range(queued):
            hope += _at_stake(arrays, bench.queue[place].block)
        for place in range(queued):
            if worth_now(arrays, layout) + hope < threshold:
                break
            hope -= _at_stake(arrays, bench.queue[place].block)
            _set_down(arrays, layout, bench, bench.queue[place].block, nudge)

        if worth_now(arrays, layout) < threshold:
            undo_move(layout, before)
            continue
        changes = _note_changes(layout, bench, changes)
        if layout.tally[WORTH] > best:
            best, changes = _keep_as_best(layout, bench, changes), 0
    return moves
