"""Tightens the bound by solving the capacity relaxation in whole blocks, with HiGHS.

A long list is cut into stretches of time. Rows that two stretches share are paid for at their
price instead of enforced, so the stretches can be solved one by one and their bounds added.
"""

import math
from fractions import Fraction

import highspy
import numpy as np
from numpy.typing import NDArray

from megablock.solver.bound.relaxation import Relaxation, counting, whole_bound
from megablock.solver.encoding.arrays import Floats
from megablock.solver.run import Run

STRETCH_BLOCKS = 500
MAX_ENTRIES = 300_000  # past this HiGHS is too slow to help, and to stop
LEAST_SECONDS = 0.4  # for one stretch; less is spent before the first useful cut
LARGEST_COST = 1e6  # that HiGHS is given
# How far HiGHS may be out: a share of the largest figure that it handles, and a little for each
# option, whose cost it takes for 0 when it is small enough.
SOLVER_TOLERANCE, OPTION_TOLERANCE = 1e-6, 1e-7


def tighten_bound(run: Run, relaxation: Relaxation, prices: Floats, seconds: float) -> None:
    """With infinite `seconds`, each stretch gets a fixed amount of work instead."""
    r, until = relaxation, run.seconds + seconds
    count = math.ceil(len(r.must) / STRETCH_BLOCKS)
    stretch_of_block = np.arange(len(r.must)) * count // len(r.must)
    stretch = stretch_of_block[r.block]
    users = np.zeros(len(r.capacity))
    for number in range(count):
        users += r.load((stretch == number).astype(np.float64)) > 0.5
    paid = np.where(users > 1, prices, 0)
    worth = r.surpluses(paid)
    useful = _useful_options(run, r)
    proof = r.proof(prices)
    bound = proof.part()
    # `worth` is in doubles, so each block's may be out by the rounding of a sum of all the prices.
    lengths = np.bincount(r.piece_option, np.abs(r.piece_length))
    rounding = 2.0**-50 * len(paid) * float(paid.sum() * lengths.max())

    for number in range(count):
        left = until - run.seconds
        if run.over or left <= 0:
            return
        options = stretch == number
        rows = (users == 1) & (r.load(options.astype(np.float64)) > 0.5)
        blocks = stretch_of_block == number
        limit = min(left, max(LEAST_SECONDS, left / (count - number)))
        by_highs = _stretch_bound(run, r, worth, options & useful, rows, limit)
        by_highs += rounding * int(blocks.sum())
        if math.isfinite(by_highs):
            bound -= max(Fraction(0), proof.part(blocks, rows) - Fraction(by_highs))
            run.limit_plain_worth(whole_bound(bound))


def _useful_options(run: Run, r: Relaxation) -> NDArray[np.bool_]:
    """Those that the best plan may take. The huge costs of others would drown the priorities.

    An option is of no use if outsourcing is as good, or if it loses more against its block's best
    than the plan in hand loses over all blocks.
    """
    useful: NDArray[np.bool_] = r.must[r.block] | (r.worth > 0)
    if run.keeps_rules(run.best.positions):
        best = r.gains(r.worth).astype(np.int64)
        useful &= best[r.block] - r.worth.astype(np.int64) <= int(best.sum()) - run.plain_worth
    return useful


def _stretch_bound(
    run: Run,
    r: Relaxation,
    worth: Floats,
    options: NDArray[np.bool_],
    rows: NDArray[np.bool_],
    seconds: float,
) -> float:
    """The most that the options can be worth, with HiGHS's tolerances allowed for."""
    if not options.any():
        return 0.0
    pieces = np.flatnonzero(options[r.piece_option])
    spans = (r.piece_end - r.piece_first)[pieces]
    if spans.sum() > MAX_ENTRIES:
        return math.inf
    columns = int(options.sum())
    piece = np.repeat(pieces, spans)
    row = r.piece_first[piece] + counting(spans)
    piece, row = piece[rows[row]], row[rows[row]]
    column = np.cumsum(options)[r.piece_option[piece]] - 1
    blocks, owner = np.unique(r.block[options], return_inverse=True)

    # The capacity rows, then one row for each block: at most one of its options.
    row = np.concatenate([np.cumsum(rows)[row] - 1, rows.sum() + owner])
    column = np.concatenate([column, np.arange(columns)])
    cells, cell = np.unique(row * columns + column, return_inverse=True)
    values = np.bincount(cell, np.concatenate([r.piece_length[piece], np.ones(columns)]))
    lower = np.concatenate([np.zeros(rows.sum()), r.must[blocks]])
    upper = np.concatenate([r.capacity[rows], np.ones(len(blocks))])
    starts = np.searchsorted(cells // columns, np.arange(len(upper)))

    highs = _new_highs(run, seconds)
    largest = float(np.abs(worth[options]).max())
    unit = max(1.0, largest / LARGEST_COST)
    every = np.arange(columns, dtype=np.int32)
    highs.addVars(columns, np.zeros(columns), np.ones(columns))
    highs.changeColsCost(columns, every, -worth[options] / unit)
    highs.changeColsIntegrality(columns, every, np.ones(columns, np.uint8))
    places = starts.astype(np.int32), (cells % columns).astype(np.int32)
    highs.addRows(len(upper), lower, upper, len(cells), *places, values.astype(np.float64))
    highs.run()
    status = highspy.HighsModelStatus
    trusted = (status.kOptimal, status.kTimeLimit, status.kSolutionLimit, status.kInterrupt)
    info = highs.getInfo()
    if highs.getModelStatus() not in trusted or not info.valid:
        return math.inf
    bound = -float(info.mip_dual_bound) * unit
    error = SOLVER_TOLERANCE * max(abs(bound), largest, unit) + OPTION_TOLERANCE * unit * columns
    return bound + error


def _new_highs(run: Run, seconds: float) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if seconds == math.inf:
        highs.setOptionValue("mip_max_nodes", 20)
    else:
        highs.setOptionValue("time_limit", seconds)
    # Only the bound is wanted, so no time goes into finding solutions.
    highs.setOptionValue("mip_heuristic_effort", 0.0)
    for heuristic in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
        highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(run.over))
    return highs
