"""A problem made ready for many local searches, also from several threads at once."""

from collections.abc import Callable, Collection
from copy import copy
from typing import NamedTuple

import numpy as np

from megablock.model import Key, Plan, Problem
from megablock.solver.bound.relaxation import market_prices, relax
from megablock.solver.compiling import prepare
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import OUT, Floats, Longs, Solution
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import plan_of
from megablock.solver.kernels.bench import Guide
from megablock.solver.run import what_fits
from megablock.solver.search.cooling import cooling_for, guide_for, typical_worth
from megablock.solver.search.giants import with_giants_crossed
from megablock.solver.search.local import cooled, solution_of
from megablock.solver.search.threads import Mask
from megablock.solver.solving import announce_compiling, refuse_hopeless_rules
from megablock.solver.trials.effort import Effort


class Prices(NamedTuple):
    """What a search learns from the market prices of the ground."""

    surplus: Floats  # by block: its worth less the price of its ground
    typical: float  # the worth of a block that competes for the last room
    guide: Guide


class Improver:
    def __init__(self, problem: Problem, anchors: Anchors, like: "Improver | None" = None) -> None:
        """`like` is one for much the same problem, whose prices will do."""
        self.problem, self.encoding = problem, encode(problem, anchors, for_the_mean=True)
        refuse_hopeless_rules(self.encoding)
        prepare(announce_compiling, problem.yard)
        self.arrays, count = self.encoding.arrays, len(self.encoding.listed_at)
        self.numbers = {self.encoding.block(number).key: number for number in range(count)}
        self.movable: Mask = self.arrays.blocks["fixed"] == OUT
        self._like, self._prices = like, list[Prices]()  # its copies share the list

    def prices(self, stop: Callable[[], bool]) -> Prices:
        """Works them out when they are first needed. Some block must be movable.

        Those that `stop` has cut short are rough, and are not kept.
        """
        if self._prices:
            return self._prices[0]
        surplus = self._priced(stop) if self._like is None else self._borrowed(self._like, stop)
        typical = typical_worth(self.encoding, surplus)
        prices = Prices(surplus, typical, guide_for(self.encoding, surplus, typical))
        if not stop():
            self._prices.append(prices)
        return prices

    def forcing_in(self, number: int, stop: Callable[[], bool]) -> "Improver":
        other, prices = self._with_own_blocks(), self.prices(stop)
        other.arrays.blocks["required"][number] = True
        guide = Guide(prices.guide.urgency.copy(), prices.guide.surplus.copy())
        guide.urgency[number] += 2
        guide.surplus[number] = np.inf
        other._prices = [prices._replace(guide=guide)]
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

    def solution(self, positions: Longs) -> Solution:
        return solution_of(self.arrays, positions)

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
        effort: Effort,
    ) -> Solution:
        """The best met in cooling once from `heat`: 1 melts the plan, and 0 barely stirs it."""
        if not (free.any() and moves) or effort.stop():
            return self.solution(start.positions)
        _surplus, typical, guide = self.prices(effort.stop)
        cooling = cooling_for(self.encoding, typical, heat)
        return cooled(
            self.arrays, guide, cooling, start.positions, free, moves, seed, effort.stop_after
        )

    def giants_crossed(self, start: Solution, free: Mask, heat: float, effort: Effort) -> Solution:
        """No move takes a giant across, so those of `free` that are on the wrong side are tried."""
        if not free.any() or effort.stop():
            return start
        _surplus, typical, guide = self.prices(effort.stop)
        guide = guide._replace(surplus=np.where(free, guide.surplus, 0))
        cooling = cooling_for(self.encoding, typical, heat)
        return with_giants_crossed(self.arrays, guide, cooling, start, effort.stop)

    def _priced(self, stop: Callable[[], bool]) -> Floats:
        relaxation = relax(self.encoding).in_practice()
        return relaxation.best_by_block(relaxation.surpluses(market_prices(relaxation, stop)))

    def _borrowed(self, like: "Improver", stop: Callable[[], bool]) -> Floats:
        if not like.movable.any():
            return np.zeros(len(self.numbers))
        own, theirs = (each.encoding.scale for each in (self, like))
        factor = float(own.per_score / own.score / (theirs.per_score / theirs.score))
        return like.prices(stop).surplus[[like.numbers[key] for key in self.numbers]] * factor

    def _with_own_blocks(self) -> "Improver":
        other = copy(self)
        other.arrays = self.arrays._replace(blocks=self.arrays.blocks.copy())
        return other
