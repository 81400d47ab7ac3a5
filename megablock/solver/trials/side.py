"""One side of a what-if: a problem, searched from the planner's plan."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from megablock.model import Key, Plan, Problem
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import OUT, Solution
from megablock.solver.result import Result
from megablock.solver.run_options import FIRST_FIT, RunOptions
from megablock.solver.search.local import less_the_cheapest
from megablock.solver.solving import solve_anchored
from megablock.solver.trials.effort import Effort
from megablock.solver.trials.improver import Improver

PROOF_EFFORT = 10.0  # in CP-SAT's own units of work
PROVEN_BLOCKS, PROVEN_ON_A_FLOOR = 30, 10  # lists up to this size are solved whole, with proof
# A side's moves: so many for each block that is free, but within these limits.
MOVES_PER_BLOCK, MOST_MOVES, LEAST_MOVES_PER_BLOCK = 6_000, 660_000, 500
CROSSING_SHARE, CROSSING_HEAT = 0.1, 0.15  # for making the most of the other side's best


def most_proven(problem: Problem) -> int:
    return PROVEN_ON_A_FLOOR if problem.yard.has_wide_bays else PROVEN_BLOCKS


class Best(NamedTuple):
    """The best plan found for one side. `proof` is the solve that bounds it, on a short list."""

    plan: Plan
    proof: Result | None = None

    @property
    def proven(self) -> bool:
        return self.proof is not None and self.proof.status == "optimal"


@dataclass(frozen=True)
class Side:
    """A problem, tied to the planner's plan by its locks."""

    problem: Problem
    plan: Plan
    locked: frozenset[Key]

    @cached_property
    def improver(self) -> Improver:
        return Improver(self.problem, Anchors(self.plan, self.locked))

    @property
    def is_short(self) -> bool:
        """Short lists are solved whole, with proof. No proof reaches a mean under lateness."""
        choices = (
            b for b in self.problem.blocks if not b.standing and self.problem.start_window(b)
        )
        return not self.problem.lateness and sum(1 for _block in choices) <= most_proven(
            self.problem
        )

    def solved(self, effort: Effort, anchors: Anchors | None = None) -> Best:
        """Of the best plans, one with the fewest changes, unless `anchors` give those a price."""
        anchors = anchors or Anchors(self.plan, self.locked, Decimal(0))
        moves, proof = 200 * len(self.problem.blocks), PROOF_EFFORT * effort.times
        run = RunOptions(iterations=moves, workers=1, stop=effort.stop, proof_effort=proof)
        found = solve_anchored(self.problem, anchors, run)
        effort.stop_after(1)
        return Best(found.plan, found)

    def start(self, effort: Effort) -> Solution:
        """What fits of the planner's plan. `ConflictError` says that the rules cannot hold."""
        if self.improver.keeps_rules(fitted := self.improver.fitted(self.plan)):
            return fitted
        anchors = Anchors(self.plan, self.locked)
        found = solve_anchored(self.problem, anchors, replace(FIRST_FIT, stop=effort.stop))
        return self.improver.fitted(found.plan)

    def searched(
        self,
        start: Solution,
        free: Collection[Key] | None,
        effort: Effort,
        share: float,
        heat: float,
        seed: int = 0,
    ) -> Solution:
        among = self.improver.among(free)
        count = int(among.sum())
        moves = max(LEAST_MOVES_PER_BLOCK * count, min(MOST_MOVES, MOVES_PER_BLOCK * count))
        moves = int(moves * share * effort.times)
        return self.improver.improved(start, among, moves, heat, seed, effort)

    def best(self, free: Collection[Key] | None, effort: Effort, seed: int = 0) -> Best:
        if self.is_short:
            return self.solved(effort)
        found = self.searched(self.start(effort), free, effort, 1 - CROSSING_SHARE, 1.0, seed)
        return Best(self.improver.plan(found))

    def mended(
        self, plan: Plan, free: Collection[Key] | None, effort: Effort, share: float, heat: float
    ) -> Plan | None:
        """What fits of that plan, searched a little. None if a rule is left broken."""
        found = self.searched(self.improver.fitted(plan), free, effort, share, heat)
        return self.improver.plan(found) if self.improver.keeps_rules(found) else None

    def surpluses(self, stop: Callable[[], bool]) -> dict[Key, float]:
        """Of each block with a choice: its worth less the market price of its ground."""
        improver = self.improver
        if not improver.movable.any():
            return {}
        surplus = improver.prices(stop).surplus
        return {key: surplus[n] for key, n in improver.numbers.items() if improver.movable[n]}

    def thinned(self, plan: Plan) -> Iterator[Plan]:
        """The plan, then less one block after another, while it builds more than the planner's."""
        improver = self.improver
        now, required = improver.fitted(plan), improver.arrays.blocks["required"]
        for _block in range(len(self.plan.outsourced) - len(plan.outsourced)):
            yield improver.plan(now)
            built = improver.movable & ~required & (now.positions != OUT)
            now = less_the_cheapest(improver.arrays, now, built)

    def is_ahead_of(self, found: Best, free: Collection[Key] | None) -> bool:
        """Whether the planner's plan is better than a search of so many blocks can make it."""
        if self.is_short or MOVES_PER_BLOCK * self.improver.among(free).sum() <= MOST_MOVES:
            return False
        return self.improver.fitted(found.plan).worth <= self.improver.fitted(self.plan).worth

    def offered(self, own: Best, plan: Plan) -> Best:
        """Its own best, or as much of that plan as fits here, if that is better."""
        theirs = self.improver.fitted(plan)
        if own.proven or theirs.worth <= self.improver.fitted(own.plan).worth:
            return own
        return own._replace(plan=self.improver.plan(theirs))

    def crossed(self, own: Best, other: Best, free: Collection[Key] | None, effort: Effort) -> Best:
        if own.proven:
            return own
        start = self.improver.fitted(other.plan)
        found = self.searched(start, free, effort, CROSSING_SHARE, CROSSING_HEAT)
        return self.offered(own, self.improver.plan(found))
