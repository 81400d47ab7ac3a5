"""Why a block cannot be built whatever the other blocks do."""

from megablock.model.block import Block
from megablock.model.language import _
from megablock.model.problem import Problem
from megablock.model.units import plain


def never_fits(problem: Problem, block: Block) -> str | None:
    yard = problem.yard
    if block.status().is_called_off:
        return _("It is contracted out.") if block.state == "contracted" else _("It is cancelled.")
    if not yard.has_bay_for(block):
        if len(yard.bays) == 1 and not yard.has_wide_bays and block.length > yard.length:
            lengths = {"length": plain(block.length), "yard": plain(yard.length)}
            return _("It is {length} m long, longer than the {yard} m yard.", **lengths)
        refusals = "; ".join(f"{bay.name}: {yard.refusal(bay, block)}" for bay in yard.bays)
        return _("No bay can take it ({reasons}).", reasons=refusals)
    if yard.start_window(block) is None:
        return _("Every day on which it could start is a day off.")
    if problem.start_window(block) is None:
        return _("Its start window has passed.")
    return None
