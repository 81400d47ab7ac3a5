"""Works out whose late leaving can reach which block."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from megablock.model import Block, InputError, Problem, ordinal
from megablock.model.spread import chances_gone
from megablock.solver.encoding.arrays import EXPOSURE, LEAVER, Longs, Records, RiskArrays
from megablock.solver.encoding.neighbours import MAX_STAYS, too_many_at_once

MARKS = ("safer", None, "riskier")
NEARLY_ALWAYS = 0.93


def caution_for(problem: Problem) -> int:
    """The days to spare with which a handover nearly always holds."""
    return bisect_left(chances_gone(problem.lateness, None), NEARLY_ALWAYS)


def no_lateness() -> RiskArrays:
    return RiskArrays(
        exposures=np.zeros(0, EXPOSURE),
        leavers=np.zeros(0, LEAVER),
        heirs=np.zeros(0, np.int32),
        curves=np.ones((1, 1)),
        working_days=np.zeros(0, np.int64),
    )


def link_lateness(
    problem: Problem,
    listed: Sequence[Block],
    begun: Sequence[tuple[Block, int, int, int]],
    blocks: Records,
    working_days: Longs,
    first_day: int,
) -> RiskArrays:
    """`listed` goes by block number. The blocks that have `begun` have a position and sides."""
    curves = np.array([chances_gone(problem.lateness, mark) for mark in MARKS])

    def leaver(block: Block, number: int, position: int, *sides: int) -> tuple[int, ...]:
        gone = problem.yard.gone(block) - first_day
        return gone, number, position, *sides, MARKS.index(block.late_risk)

    sizes = blocks[["length", "width"]].tolist()
    rows = [leaver(block, n, 0, *sizes[n]) for n, block in enumerate(listed)]
    rows += (leaver(b, -1, *ground) for b, *ground in begun if not problem.status(b).has_left)
    leavers = np.array(sorted(rows), LEAVER)

    # A locked block keeps its start on paper, but could wait as long as any other.
    latest = np.array([ordinal((problem.start_window(b) or [b.latest_start])[-1]) for b in listed])
    latest = latest - first_day
    since = blocks["earliest"] - (curves.shape[1] - 1)
    exposed = np.array([block.status().is_open for block in listed], np.bool_)

    exposures = np.zeros(len(listed), EXPOSURE)
    exposures["last"] = np.searchsorted(working_days, latest, "right") - 1
    exposures["leavers"] = np.searchsorted(leavers["gone"], since, "right") * exposed
    exposures["leavers_end"] = np.searchsorted(leavers["gone"], latest, "right") * exposed
    planned = np.flatnonzero(leavers["block"] >= 0)
    exposures["own"][leavers["block"][planned]] = planned

    days, counts = np.unique(blocks["finish"], return_counts=True)
    stays = np.searchsorted(days, latest, "right") - np.searchsorted(days, since, "right")
    if stays.sum() > MAX_STAYS:
        raise InputError(too_many_at_once(int(stays.sum())))
    heirs = [np.flatnonzero(exposed & (since < day) & (day <= latest)) for day in days.tolist()]
    ends = np.cumsum([len(each) for each in heirs])
    exposures["heirs_end"] = np.repeat(ends, counts)
    exposures["heirs"] = np.repeat(ends - [len(each) for each in heirs], counts)
    return RiskArrays(
        exposures, leavers, np.concatenate(heirs).astype(np.int32), curves, working_days
    )
