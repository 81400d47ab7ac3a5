"""Why a block cannot be built whatever the other blocks do."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate

from megablock.model.block import Block
from megablock.model.language import _
from megablock.model.place import Footprint
from megablock.model.problem import Problem
from megablock.model.units import plain


def never_fits(problem: Problem, block: Block) -> str | None:
    yard = problem.yard
    if block.status().is_called_off:
        return _("It is contracted out.") if block.state == "contracted" else _("It is cancelled.")
    if not yard.bays_for(block):
        if len(yard.bays) == 1 and block.length > yard.length:
            lengths = {"length": plain(block.length), "yard": plain(yard.length)}
            return _("It is {length} m long, longer than the {yard} m yard.", **lengths)
        refusals = "; ".join(f"{bay.name}: {bay.refusal(block)}" for bay in yard.bays)
        return _("No bay can take it ({reasons}).", reasons=refusals)
    if yard.start_window(block) is None:
        return _("Every day on which it could start is a day off.")
    if problem.start_window(block) is None:
        return _("Its start window has passed.")
    return None


def begun_elsewhere(problem: Problem) -> list[Block]:
    """Blocks said to have started, at no known position, that cannot all be in this yard."""
    unplaced = [b for b in problem.blocks if b.status().has_begun and not b.standing]
    if not unplaced or problem.as_of is not None:
        return []
    gap, growth = problem.yard.clearance, defaultdict[int, Decimal](Decimal)
    for block in (b for b in problem.blocks if b.standing or b.must_be_built):
        for stage in _least_ground(problem, block):
            growth[stage.start] += stage.right - stage.left + gap
            growth[stage.finish] -= stage.right - stage.left + gap
    days, room = sorted(growth), sum(bay.length + gap for bay in problem.yard.bays)
    taken = accumulate(map(growth.__getitem__, days))
    full = [day for day, metres in zip(days, taken, strict=True) if metres > room]
    return [
        block
        for block in unplaced
        if never_fits(problem, block)
        or any(e.start <= day < e.finish for e in _least_ground(problem, block) for day in full)
    ]


def _least_ground(problem: Problem, block: Block) -> Iterable[Footprint]:
    window = problem.start_window(block)
    return block.footprints(Decimal(0), window[1]) if window else ()
