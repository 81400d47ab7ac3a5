"""Reads the search's temperatures and order of blocks off the data, so nothing needs tuning."""

from dataclasses import dataclass

import numpy as np

from megablock.solver.encoding.arrays import OUT, Floats, Records
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.kernels.bench import Guide

# Temperatures, in thirtieths of a typical block's worth, and then of each finer level of cost.
HOT, COLD = 2.7, 0.34
ON_A_FLOOR = 4.5, 0.75  # where a plan sets sooner
PARTS_OF_A_BLOCK = 30
FINER_SHARE = 0.15  # of the time, for each finer level


@dataclass(frozen=True)
class Cooling:
    shares: Floats
    log_temperatures: Floats
    nudge: float

    def temperature(self, progress: float) -> float:
        return float(np.exp(np.interp(progress, self.shares, self.log_temperatures)))

    def nudge_at(self, temperature: float) -> float:
        """The size of the noise in choosing a position."""
        return float(min(self.nudge, temperature / COLD))  # an int would be compiled for anew


def typical_worth(encoding: Encoding, surplus: Floats) -> float:
    """The worth of the blocks that compete for the last room; far dearer ones do not matter."""
    blocks = encoding.arrays.blocks
    open_to_choice = (blocks["fixed"] == OUT) & (blocks["worth"] > 0)
    if not open_to_choice.any():
        return float(max(1, encoding.scale.per_day))
    worth, marginal = blocks["worth"][open_to_choice], surplus[open_to_choice] < 0
    low = float(np.percentile(worth, 25))
    return 1.5 * max(low, float(np.median(worth[marginal])) if marginal.any() else 0)


def cooling_for(encoding: Encoding, typical: float, heat: float | None = 1.0) -> Cooling:
    """First at the scale of whole blocks, then at that of each cost which is much smaller.

    With no `heat` it leaves out the first, and so sends no block out.
    """
    unit = typical / PARTS_OF_A_BLOCK
    steps = np.diff(np.unique(encoding.arrays.blocks["worth"]))
    costs = [encoding.scale.per_day, encoding.scale.per_change]
    costs += [int(np.median(steps))] if len(steps) else []
    hot, cold = ON_A_FLOOR if encoding.arrays.floor else (HOT, COLD)
    ranges = [(max(cold, (heat or 0) * hot) * unit, cold * unit)]
    for cost in sorted(costs, reverse=True):
        if 0 < COLD * cost < ranges[-1][1] / 2:
            ranges.append((min(HOT * cost, ranges[-1][1]), COLD * cost))
    if heat is None:
        ranges = ranges[1:] or [(2 * COLD * unit, COLD * unit)]
    ends = 1 - FINER_SHARE * np.arange(len(ranges))[::-1]
    shares = np.column_stack([np.concatenate([[0], ends[:-1] + 1e-9]), ends]).ravel()
    return Cooling(shares, np.log(np.ravel(ranges)), min(unit, encoding.scale.per_day or unit))


def sizes(blocks: Records) -> Floats:
    """Lengths in rows, and areas on a floor, where one with no width counts as a typical one."""
    widths, known = blocks["width"], blocks["width"] > 1
    usual = np.median(widths[known]) if known.any() else 1.0
    return np.asarray(blocks["length"] * np.where(known, widths, usual), np.float64)


def guide_for(encoding: Encoding, surplus: Floats, typical: float) -> Guide:
    """Dear, large and long-staying blocks are set down first."""
    blocks = encoding.arrays.blocks
    stay, size = blocks["finish"] - blocks["earliest"], sizes(blocks)
    worth = np.minimum(blocks["worth"] / typical, 3)
    if encoding.arrays.floor:
        urgency = 0.6 * worth + 0.8 * size * stay / (size * stay).mean() + 4 * blocks["required"]
    else:
        urgency = (
            1.5 * worth
            + 0.4 * np.clip(surplus / typical, -3, 3)
            + 0.6 * size / size.mean()
            + stay / stay.mean()
            + 2 * blocks["required"]
        )
    return Guide(urgency, np.where(blocks["required"], np.inf, surplus + blocks["bonus"]))
