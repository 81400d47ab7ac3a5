"""The one engine behind what-ifs, break-evens and sweeps: a control beside every trial.

Two problems are searched alike from the planner's plan, and each side is offered the other's best.
Their difference is the effect. Searches count moves and have fixed seeds, so separate calls agree.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from statistics import median
from typing import NamedTuple, TypeVar

from megablock.analysis.nearby import PROVEN_BLOCKS, blocks_during, span
from megablock.model import Block, InputError, Key, Plan, Problem, _
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import OUT, Solution
from megablock.solver.result import Result
from megablock.solver.search.improver import Improver
from megablock.solver.solving import solve_anchored

T = TypeVar("T")

MAX_EFFORT = 100
PROOF_EFFORT = 10.0  # in CP-SAT's own units of work
# A side's moves: so many for each block that is free, but within these limits.
MOVES_PER_BLOCK, MOST_MOVES, LEAST_MOVES_PER_BLOCK = 6_000, 660_000, 500
CROSSING_SHARE, CROSSING_HEAT = 0.1, 0.15  # for making the most of the other side's best


@dataclass(frozen=True)
class Effort:
    """`times` multiplies every search. Two threads or one, the answer is the same."""

    times: float = 1.0
    stop: Callable[[], bool] = bool
    in_parallel: bool = True

    def __post_init__(self) -> None:
        if not 0 < self.times <= MAX_EFFORT:
            raise InputError(
                _("The effort must be above 0, and at most {limit}.", limit=MAX_EFFORT)
            )

    def both(self, one: Callable[[], T], other: Callable[[], T]) -> tuple[T, T]:
        if not self.in_parallel:
            return one(), other()
        with ThreadPoolExecutor(1) as pool:
            second = pool.submit(other)
            return one(), second.result()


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
        return not self.problem.lateness and sum(1 for _block in choices) <= PROVEN_BLOCKS

    def solved(self, effort: Effort) -> Best:
        """Of the best plans, one with the fewest changes."""
        found = solve_anchored(
            self.problem,
            Anchors(self.plan, self.locked, change_cost=Decimal(0)),
            iterations=200 * len(self.problem.blocks),
            workers=1,
            stop=effort.stop,
            proof_effort=PROOF_EFFORT * effort.times,
        )
        return Best(found.plan, found)

    def start(self, effort: Effort) -> Solution:
        """What fits of the planner's plan. `ConflictError` says that the rules cannot hold."""
        if self.improver.keeps_rules(fitted := self.improver.fitted(self.plan)):
            return fitted
        anchors = Anchors(self.plan, self.locked)
        found = solve_anchored(
            self.problem, anchors, iterations=1, workers=1, stop=effort.stop, proof_effort=0
        )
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
        return self.improver.improved(start, among, moves, heat, seed, effort.stop)

    def best(self, free: Collection[Key] | None, effort: Effort, seed: int = 0) -> Best:
        if self.is_short:
            return self.solved(effort)
        found = self.searched(self.start(effort), free, effort, 1 - CROSSING_SHARE, 1.0, seed)
        return Best(self.improver.plan(found))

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


def control_and_trial(
    control: Side, trial: Side, free: Collection[Key] | None, effort: Effort
) -> tuple[Best, Best]:
    """Neither ends below a plan of the other's that it could use, so the effect's sign is true."""
    old, new = effort.both(lambda: control.best(free, effort), lambda: trial.best(free, effort))
    if control.is_ahead_of(old, free):  # so the trial is behind too, and the effect would be low
        for again in effort.both(*(partial(trial.best, free, effort, seed) for seed in (1, 2))):
            new = trial.offered(new, again.plan)
    old, new = effort.both(
        lambda: control.crossed(old, new, free, effort),
        lambda: trial.crossed(new, old, free, effort),
    )
    [old, new] = shared([control, trial], [old, new])
    return old, new


def shared(sides: Sequence[Side], found: Iterable[Best]) -> list[Best]:
    """Passes plans between neighbouring sides until none gains by it."""
    bests = list(found)
    pairs = [
        (n, n + step) for n in range(len(sides)) for step in (-1, 1) if 0 <= n + step < len(sides)
    ]
    while pairs:
        taker, giver = pairs.pop()
        if (better := sides[taker].offered(bests[taker], bests[giver].plan)) is not bests[taker]:
            bests[taker] = better
            pairs += [(n, taker) for n in (taker - 1, taker + 1) if 0 <= n < len(sides)]
    return bests


def around(problem: Problem, blocks: Iterable[Block]) -> set[Key]:
    """The blocks within one typical stay of these."""
    margin = int(median(end - first for first, end in (span(problem, b) for b in problem.blocks)))
    return {block.key for block in blocks_during(problem, blocks, margin)}


def reach(old: Problem, new: Problem) -> set[Key] | None:
    """The blocks that a change can bear on; None for all of them."""
    closed = set(old.yard.closures) ^ set(new.yard.closures)
    if replace(new.yard, closures=()) != replace(old.yard, closures=()) or any(
        getattr(old, name) != getattr(new, name)
        for name in ("compression_cost", "least_outsourcing_first", "as_of", "lateness", "costs")
    ):
        return None
    focus = list({*old.blocks} ^ {*new.blocks})
    for block in new.blocks if closed else ():
        first, end = span(new, block)
        if any(first < each.footprint.finish and each.footprint.start < end for each in closed):
            focus.append(block)
    return around(old, focus) | around(new, focus)


def lifted(solution: Solution, number: int) -> Solution:
    """Without that block. Its worth is worked out by the next search."""
    positions = solution.positions.copy()
    positions[number] = OUT
    return Solution(positions, 0)
