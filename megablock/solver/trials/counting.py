"""How few blocks any plan can outsource."""

from typing import NamedTuple

from megablock.model import Plan
from megablock.solver.assessing import quick_bound
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import plan_of
from megablock.solver.packing.packer import pack, wanted_blocks
from megablock.solver.trials.effort import Effort
from megablock.solver.trials.side import Side

PACKING_STEPS = 300_000  # for each length that is tried


class Count(NamedTuple):
    """No plan outsources fewer than `least_out`. `plan` is one that turned up in proving so."""

    least_out: float
    plan: Plan | None = None


def count_outsourced(side: Side, most_outsourced: int, how: Effort) -> Count:
    """For a side on which each block is worth 1."""
    blocks = len(side.problem.blocks)
    encoding = encode(side.problem, Anchors(side.plan, side.locked))
    least_out = blocks - quick_bound(encoding, how.stop)
    if least_out > most_outsourced or not encoding.listed_at or how.stop():
        return Count(least_out)
    if side.is_short:
        plan, proof = side.solved(how)
        return Count(blocks - proof.bound if proof and proof.bound is not None else 0, plan)
    if encoding.arrays.floor:
        return Count(least_out)  # the packer knows only rows
    buildable = encoding.scale.score_at_most(int(encoding.arrays.blocks["plain_worth"].sum()))
    if blocks - buildable < most_outsourced:
        return Count(least_out)  # there is a choice of blocks, which the packer cannot make
    most_steps = PACKING_STEPS * how.times
    positions, impossible = pack(
        encoding, wanted_blocks(encoding), 0, lambda steps: steps < most_steps and not how.stop()
    )
    packed = None if positions is None else plan_of(encoding, positions)
    return Count(most_outsourced + 1 if impossible else least_out, packed)
