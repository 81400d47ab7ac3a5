"""Anneals a given plan on the caller's thread, for a number of moves.

Nothing depends on the clock or on the number of cores, so the same call gives the same plan. One
`Improver` serves many searches of one problem, also from several threads at once.
"""

from collections.abc import Callable, Collection
from copy import copy

import numpy as np

from megablock.model import Key, Plan, Problem
from megablock.solver.bound.relaxation import price_ground, relax
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import OUT, Floats, Ints, Solution
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import plan_of
from megablock.solver.kernels.annealing import anneal, new_bench
from megablock.solver.kernels.layout import load, new_layout
from megablock.solver.run import new_flag, what_fits
from megablock.solver.search.cooling import cooling_for, guide_for, typical_worth
from megablock.solver.search.threads import Mask

MOVES_AT_A_TEMPERATURE, LEAST_TEMPERATURES = 4_000, 20


class Improver:
    def __init__(self, problem: Problem, anchors: Anchors, like: "Improver | None" = None) -> None:
        """`like` is one for much the same problem, whose prices will do."""
        self.problem, self.encoding = problem, encode(problem, anchors, for_the_mean=True)
        self.arrays, count = self.encoding.arrays, len(self.encoding.listed_at)
        self.numbers = {self.encoding.block(number).key: number for number in range(count)}
        self.movable: Mask = self.arrays.blocks["fixed"] == OUT
        # By block: its worth less the market price of its ground.
        self.surplus: Floats = np.zeros(count)
        if self.movable.any():
            self.surplus = self._priced() if like is None else self._borrowed(like)
            self.typical = typical_worth(self.encoding, self.surplus)
            self._guide = guide_for(self.encoding, self.surplus, self.typical)

    def forcing_in(self, number: int) -> "Improver":
        other = self._with_own_blocks()
        other.arrays.blocks["required"][number] = True
        other._guide = self._guide._replace(
            urgency=self._guide.urgency.copy(), surplus=self._guide.surplus.copy()
        )
        other._guide.urgency[number] += 2
        other._guide.surplus[number] = np.inf
        return other

    def charging(self, cost: int) -> "Improver":
        """With this much worth as the cost of each change. The anchors must have a cost of 0."""
        other, own = self._with_own_blocks(), self.arrays.blocks
        other.arrays.blocks["bonus"] *= cost
        other.arrays.blocks["worth"] = own["plain_worth"] - cost * (
            own["plain_worth"] - own["worth"]
        )
        other.arrays = other.arrays._replace(penalty=self.arrays.penalty + 2 * cost * len(own))
        return other

    def among(self, keys: Collection[Key] | None) -> Mask:
        """The movable blocks that have these keys; all of them for None."""
        chosen = np.array([keys is None or key in keys for key in self.numbers], np.bool_)
        return chosen & self.movable

    def fitted(self, plan: Plan) -> Solution:
        """As much of the plan as fits this problem."""
        return what_fits(self.arrays, self.encoding.positions(plan))

    def solution(self, positions: Ints) -> Solution:
        return Solution(positions, load(self.arrays, new_layout(self.arrays), positions))

    def plan(self, solution: Solution) -> Plan:
        return plan_of(self.encoding, solution.positions)

    def keeps_rules(self, solution: Solution) -> bool:
        return not (self.arrays.blocks["required"] & (solution.positions == OUT)).any()

    def improved(
        self,
        start: Solution,
        free: Mask,
        moves: int,
        heat: float,
        seed: int,
        stop: Callable[[], bool],
    ) -> Solution:
        """The best met in cooling once from `heat`: 1 melts the plan, and 0 barely stirs it."""
        best, movable = self.solution(start.positions), np.flatnonzero(free).astype(np.int32)
        if not (len(movable) and moves):
            return best
        arrays, halt = self.arrays, new_flag()
        layout, bench = new_layout(arrays), new_bench(arrays, seed)
        load(arrays, layout, start.positions)
        layout.frozen[:] = ~free
        cooling = cooling_for(self.encoding, self.typical, heat)
        steps = max(LEAST_TEMPERATURES, moves // MOVES_AT_A_TEMPERATURE)
        for step in range(steps):
            if stop():
                break
            temperature = cooling.temperature(step / (steps - 1))
            nudge, batch = cooling.nudge_at(temperature), 1 + moves // steps
            anneal(arrays, layout, bench, self._guide, movable, batch, temperature, nudge, halt)
            if (found := self.solution(bench.best_positions.copy())).worth > best.worth:
                best = found
        return best

    def _priced(self) -> Floats:
        relaxation = relax(self.encoding)
        prices, _bound = price_ground(relaxation, lambda: False)
        return relaxation.best_by_block(relaxation.surpluses(prices))

    def _borrowed(self, like: "Improver") -> Floats:
        own, theirs = (each.encoding.scale for each in (self, like))
        factor = float(own.per_score / own.score / (theirs.per_score / theirs.score))
        return like.surplus[[like.numbers[key] for key in self.numbers]] * factor

    def _with_own_blocks(self) -> "Improver":
        other = copy(self)
        other.arrays = self.arrays._replace(blocks=self.arrays.blocks.copy())
        return other
