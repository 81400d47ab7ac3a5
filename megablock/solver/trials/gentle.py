"""The plan that is worth its changes: each one has a price, as in a re-plan."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from megablock.model import Key, Plan, Problem
from megablock.solver.earlier_plan import Anchors, with_starts_kept
from megablock.solver.encoding.arrays import Solution
from megablock.solver.run_options import FIRST_FIT
from megablock.solver.solving import solve_anchored
from megablock.solver.trials.effort import Effort
from megablock.solver.trials.improver import Improver
from megablock.solver.trials.side import Side

MOVES_PER_BLOCK, MOST_MOVES = 1_500, 240_000
# Short, cool rounds, since a plan that has melted does not find its way back.
HEATS = (0.3, 0.5, 0.2, 0.5, 0.3, 0.1)


def gentlest(
    problem: Problem,
    anchors: Anchors,
    free: Collection[Key] | None,
    effort: Effort,
) -> Plan:
    """Only `free` blocks move."""
    if (side := Side(problem, anchors.plan, anchors.locked)).is_short:
        # A rule may need room that only blocks further off can make.
        is_ruled = any(b.must_be_built and not b.standing for b in problem.blocks)
        others = () if is_ruled or free is None else anchors.plan.by_key.keys() - {*free}
        solved = side.solved(effort, replace(anchors, locked=anchors.locked | {*others}))
        return with_starts_kept(problem, solved.plan, anchors)
    return gently_annealed(problem, anchors, free, effort)


def gently_annealed(
    problem: Problem, anchors: Anchors, free: Collection[Key] | None, effort: Effort
) -> Plan:
    """Anneals the `free` blocks from the anchors' plan. Of the others, only starts may change."""
    improver = Improver(problem, anchors)
    among, best = improver.among(free), improver.fitted(anchors.plan)
    moves = int(effort.times * min(MOST_MOVES, MOVES_PER_BLOCK * int(among.sum())))
    each = effort.part(1 / (2 * len(HEATS)))

    def searched(start: Solution, heat: float, seed: int) -> Solution:
        return improver.improved(start, among, moves // (2 * len(HEATS)), heat, seed, each)

    home = best
    best = improver.giants_crossed(best, among, max(HEATS), effort)
    for turn, heat in enumerate(HEATS):
        # One search goes on from the best. The other starts anew, and may find a better way in.
        anew = home if turn < len(HEATS) - 1 else best
        found = effort.both(
            partial(searched, best, heat, 2 * turn), partial(searched, anew, heat, 2 * turn + 1)
        )
        best = max(best, *found, key=lambda solution: solution.worth)
        if not improver.keeps_rules(best):
            options = replace(FIRST_FIT, stop=effort.stop, rules_first=True)
            home = best = improver.fitted(solve_anchored(problem, anchors, options).plan)
    return with_starts_kept(problem, improver.plan(best), anchors)
