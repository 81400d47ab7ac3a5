"""A complete search for positions that hold every block, each from its latest start.

Think of the yard as upright, so that blocks are dropped and stack up. Every unplaced block has a
least position. A block that is lowest on all its days either takes that position, or rests on a
block that is still to come. A branch fails when what is left of a row, a day, no longer fits above
the lowest of it; the search then backs up past every step that did not touch the rows at fault.
"""

from typing import Any, NamedTuple

import numpy as np

from megablock.solver.encoding.arrays import Floats, Ints, Longs, Records
from megablock.solver.kernels.jit import kernel, routine, step

PACKED, IMPOSSIBLE, GAVE_UP = range(3)
TOP = 2**31 - 1  # the lowest position in a row with nothing left
NEVER = -1
# Places in `Pile.tally`.
TRAIL, FIRST_TOUCHED, END_TOUCHED, STEPS = range(4)
# Places in `Pile.taste`: how much it shuns rows with room to spare, prefers late failures to early
# ones, blames the rows of the steps that led to a failure, and likes a piece that lies flush.
WARINESS, RECENCY, BLAME, FLUSH = range(4)
HABIT = 3.0  # how much it likes a piece where it stood before


def _ints(names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.int32) for name in names.split()])


# Its rows [first, end), and its places in `neighbours` and `walls`.
PIECE = _ints("length first end neighbours neighbours_end walls walls_end")
# If the owner is at x and the neighbour above it, that is at x + `above` or more; `below` likewise.
NEIGHBOUR = _ints("piece above below")
ROW = _ints("members members_end closed closed_end")
MEMBER = _ints("piece inset length")  # a piece as it is in that row
STRETCH = _ints("left right")

# `refused` is the position that it was last denied. It is `afloat` while nothing holds it up.
STATE = _ints("least refused afloat placed")
LEVEL = _ints("lowest count spare")  # of a row: `count` pieces could be at its `lowest`
SAVED = _ints("index a b c")  # a piece's state, or under a negative index a row's level
BRANCH = _ints("row piece trail last_chance first_touched end_touched first_fault end_fault")


class Puzzle(NamedTuple):
    pieces: Records
    neighbours: Records
    walls: Records  # of each piece, from left to right
    rows: Records
    members: Records
    closed: Records  # of each row, apart from each other
    yard: int
    is_plain: bool  # no walls and no growth


class Pile(NamedTuple):
    states: Records
    levels: Records
    trail: Records
    branches: Records
    tally: Longs
    failures: Floats  # by row; they draw the search to the hard days
    liking: Floats  # by piece
    taste: Floats
    habits: Ints  # by piece: where it stood last, which is tried first


def new_pile(puzzle: Puzzle) -> Pile:
    pieces, rows = len(puzzle.pieces), len(puzzle.rows)
    return Pile(
        states=np.zeros(pieces, STATE),
        levels=np.zeros(rows, LEVEL),
        trail=np.zeros(200_000 + 20 * (len(puzzle.neighbours) + len(puzzle.members)), SAVED),
        branches=np.zeros(1_000 + 100 * pieces, BRANCH),
        tally=np.zeros(4, np.int64),
        failures=np.ones(rows),
        liking=np.zeros(pieces),
        taste=np.zeros(4),
        habits=np.full(pieces, NEVER, np.int32),
    )


@step
def _save(pile: Pile, index: int, a: int, b: int, c: int) -> None:
    saved = pile.trail[pile.tally[TRAIL]]
    saved.index, saved.a, saved.b, saved.c = index, a, b, c
    pile.tally[TRAIL] += 1


@step
def _undo(pile: Pile, mark: int) -> None:
    for place in range(pile.tally[TRAIL] - 1, mark - 1, -1):
        saved = pile.trail[place]
        if saved.index < 0:
            level = pile.levels[~saved.index]
            level.lowest, level.count, level.spare = saved.a, saved.b, saved.c
        else:
            state = pile.states[saved.index]
            state.least, state.refused, state.afloat, state.placed = saved.a, saved.b, saved.c, 0
    pile.tally[TRAIL] = mark


@step
def _clear_of_walls(puzzle: Puzzle, piece: int, position: int) -> int:
    own = puzzle.pieces[piece]
    for place in range(own.walls, own.walls_end):
        wall = puzzle.walls[place]
        if position < wall.right and position + own.length > wall.left:
            position = wall.right + 0
    return min(position, puzzle.yard)


@step
def _raise(puzzle: Puzzle, pile: Pile, piece: int, least: int, afloat: int) -> None:
    own, state = puzzle.pieces[piece], pile.states[piece]
    _save(pile, piece, state.least, state.refused, state.afloat)
    state.least, state.afloat = least, afloat
    pile.tally[FIRST_TOUCHED] = min(pile.tally[FIRST_TOUCHED], own.first)
    pile.tally[END_TOUCHED] = max(pile.tally[END_TOUCHED], own.end)


@routine
def _refuse(puzzle: Puzzle, pile: Pile, piece: int) -> None:
    """It is not at its least position, so it rests on a piece that is yet to be placed."""
    own, state = puzzle.pieces[piece], pile.states[piece]
    was, least = state.least + 0, puzzle.yard
    for place in range(own.neighbours, own.neighbours_end):
        neighbour = puzzle.neighbours[place]
        other = pile.states[neighbour.piece]
        least = min(least, TOP if other.placed else other.least + neighbour.below)
    refused = NEVER if state.afloat else was
    _raise(puzzle, pile, piece, _clear_of_walls(puzzle, piece, max(least, was + 1)), 1)
    state.refused = refused


@step
def _place(puzzle: Puzzle, pile: Pile, piece: int) -> None:
    own, position = puzzle.pieces[piece], pile.states[piece].least + 0
    _raise(puzzle, pile, piece, position, 0)
    pile.states[piece].placed = 1
    pile.habits[piece] = position
    for turn in range(1 + puzzle.is_plain):
        for place in range(own.neighbours, own.neighbours_end):
            neighbour = puzzle.neighbours[place]
            other, above = pile.states[neighbour.piece], position + neighbour.above
            if other.placed:
                continue
            above = _clear_of_walls(puzzle, neighbour.piece + 0, max(0, above))
            if turn == 0 and other.least - other.afloat < above:
                _raise(puzzle, pile, neighbour.piece + 0, above, 0)
            elif turn and other.refused == position and other.least == above:
                twin = puzzle.pieces[neighbour.piece]
                # The two would fill the same ground in the other order, which has been tried.
                if twin.first == own.first and twin.end == own.end:
                    _refuse(puzzle, pile, neighbour.piece + 0)


@routine
def _overfull_row(puzzle: Puzzle, pile: Pile, height: int) -> int:
    """Renews the levels of the rows that were touched. What lies from `height` up must fit too."""
    for number in range(pile.tally[FIRST_TOUCHED], pile.tally[END_TOUCHED]):
        row, level = puzzle.rows[number], pile.levels[number]
        lowest, count, left, high, reach = TOP, 0, 0, 0, 0
        for place in range(row.members, row.members_end):
            member = puzzle.members[place]
            state = pile.states[np.uint32(member.piece)]
            edge, length = state.least + member.inset, member.length * (1 - state.placed)
            reach = max(reach, edge + length)
            edge = TOP if state.placed else edge
            count = 1 if edge < lowest else count + (edge == lowest)
            lowest = min(lowest, edge)
            left += length
            high += length * (edge >= height)
        spare, spare_high = puzzle.yard - lowest - left, puzzle.yard - height - high
        for place in range(row.closed, row.closed_end):
            closed = puzzle.closed[place]
            spare -= max(0, closed.right - max(closed.left, lowest))
            spare_high -= max(0, closed.right - max(closed.left, height))
        if left and (spare < 0 or reach > puzzle.yard or (high and spare_high < 0)):
            return number
        if (lowest != level.lowest) | (count != level.count) | (spare != level.spare):
            _save(pile, ~number, level.lowest, level.count, level.spare)
            level.lowest, level.count, level.spare = lowest, count, max(0, spare)
    return NEVER


@step
def _tightest_row(puzzle: Puzzle, pile: Pile, unit: float) -> tuple[int, int, int]:
    """Of those in a valley, with the valley's ends. A lowest piece there is lowest all along."""
    levels, best, first = pile.levels, 1e300, 0
    chosen, chosen_first, chosen_end = NEVER, 0, 0
    while first < len(levels):
        lowest, end = levels[first].lowest, first + 1
        while end < len(levels) and levels[end].lowest == lowest:
            end += 1
        if (
            lowest != TOP
            and (first == 0 or levels[first - 1].lowest > lowest)
            and (end == len(levels) or levels[end].lowest > lowest)
        ):
            for number in range(first, end):
                level = levels[number]
                ways = level.count + pile.taste[WARINESS] * (level.spare / unit + (level.spare > 0))
                score = ways / pile.failures[number]
                if score < best:
                    chosen, chosen_first, chosen_end, best = number, first, end, score
        first = end
    return chosen, chosen_first, chosen_end


@step
def _likeliest(puzzle: Puzzle, pile: Pile, number: int, first: int, end: int) -> int:
    row, lowest, chosen, best = puzzle.rows[number], pile.levels[number].lowest, NEVER, -1e300
    for place in range(row.members, row.members_end):
        member = puzzle.members[place]
        state, own = pile.states[member.piece], puzzle.pieces[member.piece]
        if not state.placed and state.least + member.inset == lowest:
            top = state.least + own.length
            fit = int(own.first == first) + int(own.end == end)
            if own.first == first and first:
                fit += pile.levels[first - 1].lowest == top
            if own.end == end and end < len(pile.levels):
                fit += pile.levels[end].lowest == top
            score = pile.liking[member.piece] + pile.taste[FLUSH] * fit + 1e9 * state.afloat
            score += HABIT * (pile.habits[member.piece] == state.least)
            if score > best:
                chosen, best = member.piece + 0, score
    return chosen


@step
def _covers_its_neighbours(puzzle: Puzzle, pile: Pile, piece: int) -> bool:
    """Then it can go beneath them all, and nothing else need be tried."""
    own = puzzle.pieces[piece]
    for place in range(own.neighbours, own.neighbours_end):
        other = puzzle.neighbours[place].piece
        if not pile.states[other].placed and (
            puzzle.pieces[other].first < own.first or puzzle.pieces[other].end > own.end
        ):
            return False
    return True


@step
def _heed(pile: Pile, row: int, alarm: float) -> float:
    """Notes a failure, and returns the weight of the next."""
    pile.failures[row] += alarm
    if alarm > 1e50:
        for number in range(len(pile.failures)):
            pile.failures[number] = 1e-30 + pile.failures[number] / alarm
        return 1.0
    return float(alarm * (1 + pile.taste[RECENCY]))


@kernel
def stack(puzzle: Puzzle, pile: Pile, most_failures: int) -> int:
    """Searches afresh. If it returns PACKED, each piece's `least` is its position."""
    pile.tally[TRAIL], unit = 0, 0.0
    for piece in range(len(puzzle.pieces)):
        state = pile.states[piece]
        state.refused, state.placed = NEVER, 0
        _raise(puzzle, pile, piece, _clear_of_walls(puzzle, piece, 0), 0)
        unit += puzzle.pieces[piece].length / len(puzzle.pieces)
    pile.tally[FIRST_TOUCHED], pile.tally[END_TOUCHED] = 0, len(puzzle.rows)
    if _overfull_row(puzzle, pile, 0) != NEVER:
        return IMPOSSIBLE
    room = len(pile.trail) - 3 * len(puzzle.pieces) - len(puzzle.rows)
    depth, retrying, alarm = 0, False, 1.0
    while most_failures and depth < len(pile.branches) and pile.tally[TRAIL] < room:
        branch = pile.branches[depth]
        if not retrying:
            number, first, end = _tightest_row(puzzle, pile, unit)
            if number == NEVER:
                return PACKED
            branch.piece, branch.trail = (
                _likeliest(puzzle, pile, number, first, end),
                pile.tally[TRAIL],
            )
            branch.row = number
            branch.first_fault, branch.end_fault = TOP, 0
        piece, state = branch.piece + 0, pile.states[branch.piece]
        pile.tally[FIRST_TOUCHED], pile.tally[END_TOUCHED] = TOP, 0
        pile.tally[STEPS] += 1
        if retrying or state.afloat:
            branch.last_chance = 1
            _refuse(puzzle, pile, piece)
            height = state.least + 0
        else:
            branch.last_chance = puzzle.is_plain and _covers_its_neighbours(puzzle, pile, piece)
            _place(puzzle, pile, piece)
            height = state.least + puzzle.pieces[piece].length
        branch.first_touched, branch.end_touched = (
            pile.tally[FIRST_TOUCHED],
            pile.tally[END_TOUCHED],
        )
        first = _overfull_row(puzzle, pile, height)
        if first == NEVER:
            depth, retrying = depth + 1, False
            continue

        alarm = _heed(pile, first, alarm)
        most_failures, end, retrying = most_failures - 1, first + 1, True
        while True:
            branch = pile.branches[depth]
            if branch.first_touched < end and first < branch.end_touched:
                own = puzzle.pieces[branch.piece]
                pile.failures[branch.row] += pile.taste[BLAME] * alarm
                first, end = (
                    min(first, own.first, branch.first_fault),
                    max(end, own.end, branch.end_fault),
                )
                if not branch.last_chance:
                    branch.first_fault, branch.end_fault = first, end
                    break
            depth -= 1
            if depth < 0:
                return IMPOSSIBLE
        _undo(pile, branch.trail)
    return GAVE_UP
