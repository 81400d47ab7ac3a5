"""A yard's list may call blocks started that are under way somewhere else."""

from dataclasses import replace

from megablock.model import ConflictError, Key, Problem, _
from megablock.model.inputs import Inputs
from megablock.model.naming import some_of
from megablock.solver import FIRST_FIT, solve_anchored


def with_room_for_the_begun(inputs: Inputs, problem: Problem) -> tuple[Inputs, list[str]]:
    """Started blocks with no position that cannot all be here become open, with a notice."""
    freed: dict[Key, str] = {}
    while problem.as_of is None:
        firm = [b for b in problem.blocks if b.standing or (b.must_be_built and b.key not in freed)]
        unplaced = [b for b in firm if b.status().has_begun and not b.standing]
        try:
            if unplaced:
                solve_anchored(problem.only(firm), None, FIRST_FIT)
            break
        except ConflictError as conflict:
            named = {b.key: b.label for b in unplaced if b.label in conflict.blocks}
        if not named:
            break
        freed |= named
    if not freed:
        return inputs, []
    text = _(
        "These have started, but have no position and cannot all be in this yard, so they "
        "are planned like any other: {blocks}."
    )
    blocks = tuple(b.unstarted() if b.key in freed else b for b in inputs.blocks)
    return replace(inputs, blocks=blocks), [text.format(blocks=some_of([*freed.values()]))]
