"""Two plans settle every question about one block: the best with it, and the best without.

They give its break-even and the answer at any priority, so the two cannot disagree.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from itertools import count

from megablock.analysis.nearby import carried_over
from megablock.analysis.what_if.engine import Best, Effort, Side, around, lifted
from megablock.analysis.what_if.fewest_changes import fewest_changes, gain
from megablock.model import Block, ConflictError, Key, Plan, Problem, _
from megablock.model.ruled_out import never_fits
from megablock.solver.encoding.arrays import OUT, Solution
from megablock.solver.result import Result, as_number

# Two searches run side by side in each of three rounds: their moves, and their heat.
FIRST, SECOND, CROSSING = (50_000, 0.7), (50_000, 0.5), (20_000, 0.2)
TIDYING_MOVES = 20_000
# The moves above are for so many blocks in question. With fewer, each gets up to thrice that.
USUAL_COUNT, MOST_SHARE = 40, 3.0
STEP = 1  # of priority


class Study:
    """What the questions about single blocks of one plan share."""

    def __init__(self, baseline: Result, locked: frozenset[Key], effort: Effort) -> None:
        self.baseline, self.effort = baseline, effort
        self.side = Side(baseline.problem, baseline.plan, locked)
        share = min(MOST_SHARE, max(1.0, USUAL_COUNT / max(1, len(baseline.plan.outsourced))))
        self.times = effort.times * share

    def in_or_out(self, key: Key) -> "InOrOut":
        """Its own rule and its own lock are lifted for the question."""
        side, block = self.side, self.baseline.plan.by_key[key].block
        if block.rule or key in side.locked:
            problem = side.problem.with_block(replace(block, rule=None))
            side = Side(problem, side.plan, side.locked - {key})
        search = self._solved if side.is_short else self._searched
        return InOrOut(self, side, block, *search(side, block))

    def _solved(self, side: Side, block: Block) -> tuple[Best | ConflictError, Best]:
        def under(rule: str) -> Side:
            return replace(side, problem=side.problem.with_block(replace(block, rule=rule)))  # type: ignore[arg-type]

        sent = under("outsourced").solved(self.effort)
        try:
            kept = under("in-house").solved(self.effort)
        except ConflictError as error:
            return error, sent
        return kept, under("outsourced").offered(sent, kept.plan)

    def _searched(self, side: Side, block: Block) -> tuple[Best | ConflictError, Best]:
        improver, stop = side.improver, self.effort.stop
        start = improver.fitted(side.plan)
        if (number := improver.numbers.get(block.key)) is None:
            why = never_fits(side.problem, block) or ""
            return ConflictError(why, [block.label]), Best(improver.plan(start))
        forced, near = improver.forcing_in(number), improver.among(around(side.problem, [block]))
        others = near.copy()
        others[number] = False
        kept, sent = (
            forced.solution(start.positions),
            improver.solution(lifted(start, number).positions),
        )
        if not forced.keeps_rules(kept):
            try:
                kept = self._first_way_in(
                    side, block, forced.improved(kept, near, 2_000, 0, 0, stop)
                )
            except ConflictError as error:
                return error, Best(improver.plan(sent))

        seeds = count()

        def search(
            with_it: bool, start: Solution, how: tuple[int, float]
        ) -> Callable[[], Solution]:
            own, free = (forced, near) if with_it else (improver, others)
            start = start if with_it else lifted(start, number)
            return partial(
                own.improved, start, free, int(how[0] * self.times), how[1], next(seeds), stop
            )

        both, was_in = self.effort.both, side.plan.by_key[block.key].in_house
        at_first = (kept if was_in else sent).worth
        kept, sent = both(search(True, kept, FIRST), search(False, sent, FIRST))
        # Where the plan could not be bettered on its own side, both searches go to the other.
        if (kept if was_in else sent).worth > at_first:
            kept, sent = both(search(True, kept, SECOND), search(False, sent, SECOND))
        elif was_in:
            sent = _best(*both(search(False, sent, SECOND), search(False, sent, FIRST)))
        else:
            kept = _best(*both(search(True, kept, SECOND), search(True, kept, FIRST)))
        crossed = both(search(True, sent, CROSSING), search(False, kept, CROSSING))
        kept = _best(kept, crossed[0])
        sent = _best(sent, crossed[1], improver.solution(lifted(kept, number).positions))
        return Best(improver.plan(kept)), Best(improver.plan(sent))

    def _first_way_in(self, side: Side, block: Block, tried: Solution) -> Solution:
        """Where a short search finds none, the exact model does, or proves that there is none."""
        number = side.improver.numbers[block.key]
        if tried.positions[number] != OUT and side.improver.keeps_rules(tried):
            return tried
        ruled = replace(side, problem=side.problem.with_block(replace(block, rule="in-house")))
        return side.improver.fitted(ruled.improver.plan(ruled.start(self.effort)))


def _best(*solutions: Solution) -> Solution:
    return max(solutions, key=lambda solution: solution.worth)


@dataclass(frozen=True)
class InOrOut:
    """`kept` is an error where the block cannot be built."""

    study: Study
    side: Side
    block: Block
    kept: Best | ConflictError
    sent: Best

    @property
    def was_in(self) -> bool:
        return self.side.plan.by_key[self.block.key].in_house

    @property
    def proven(self) -> bool:
        if isinstance(self.kept, ConflictError):
            return self.kept.proven
        return self.kept.proven and self.sent.proven

    @cached_property
    def break_even(self) -> Decimal | None:
        if isinstance(self.kept, ConflictError):
            return None
        problem = self.side.problem
        own, lead = (
            problem.aim.worth(self.block),
            problem.aim.rank(self.sent.plan).score - problem.aim.rank(self.kept.plan).score,
        )
        if problem.lateness:  # its worth counts only as often as it is not stranded
            risks = problem.aim.risk(self.kept.plan, problem.lateness).blocks
            stranded = sum(each.chance for each in risks if each.block.key == self.block.key)
            lead = round(lead / Decimal(max(1e-6, 1 - stranded)), 0 if own >= 1000 else 2)
        found = own + lead
        # One step from such an estimate would be the plan as it is, which no what-if changes.
        is_tie = not self.proven and found == own + (STEP if self.was_in else -STEP)
        return own if is_tie else found

    def best_for(self, problem: Problem) -> Best:
        """For the planner's problem, with any priority or rule for this block."""
        block = next(each for each in problem.blocks if each.key == self.block.key)
        if isinstance(self.kept, ConflictError):
            if block.rule == "in-house":
                text = _("{block} must be built in-house, but cannot be.", block=block.label)
                raise ConflictError(f"{text} {self.kept}", self.kept.blocks, self.kept.proven)
            return self.sent
        if block.rule:
            return self.kept if block.rule == "in-house" else self.sent
        if problem.aim.worth(block) != self.break_even:
            return self.kept if problem.aim.worth(block) > (self.break_even or 0) else self.sent
        ties = [problem.aim.rank(each.plan, on_paper=True)[1:] for each in (self.kept, self.sent)]
        return self.kept if (ties[0], self.was_in) > (ties[1], not self.was_in) else self.sent

    def control(self, problem: Problem) -> Best:
        """The better of the two for the planner's own problem, even where they count as a tie."""
        best = self.best_for(problem)
        if not (self.block.rule or isinstance(self.kept, ConflictError)):
            best = max(
                best, self.kept, self.sent, key=lambda each: problem.aim.rank(each.plan).score
            )
        return Best(best.plan)

    def bound_for(self, problem: Problem) -> Result | None:
        """On a short list, the best plan for that problem with its proof."""
        if not (self.proven and self.sent.proven):
            return None
        plan = carried_over(problem, self.best_for(problem).plan)
        score = as_number(problem.aim.score(plan))
        return Result(
            problem=problem,
            plan=plan,
            objective=score,
            bound=score,
            status="optimal",
            method="auto",
        )

    def offer(self, best: Best) -> Plan:
        """The planner's plan if the block stays on its side, else the nearest with it across."""
        return self.side.plan if (best is self.kept) == self.was_in else self.crossing

    @cached_property
    def crossing(self) -> Plan:
        assert not isinstance(self.kept, ConflictError)
        own, other = (self.kept, self.sent) if self.was_in else (self.sent, self.kept)
        problem, effort = self.side.problem, self.study.effort
        ruled = replace(self.block, rule="outsourced" if self.was_in else "in-house")
        plan = fewest_changes(
            replace(self.side, problem=problem.with_block(ruled)),
            other.plan,
            gain(problem, self.side.plan, own.plan),
            around(problem, [self.block]),
            int(TIDYING_MOVES * self.study.times),
            effort,
            like=self.side,
        )
        return carried_over(problem, plan)
