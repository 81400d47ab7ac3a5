"""Two plans settle every question about one block: the best with it, and the best without.

They give its break-even and the answer at any priority, so the two cannot disagree.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from megablock.analysis.what_if.caused_plans import plan_with_the_effect
from megablock.analysis.what_if.engine import around
from megablock.model import Block, ConflictError, Key, Plan, Problem, _
from megablock.model.units import rounded
from megablock.solver import (
    Best,
    Effort,
    Result,
    Side,
    as_number,
    gain,
    with_and_without,
)

TIDYING_MOVES = 20_000
# A search's moves are for so many blocks in question. With fewer, each gets up to thrice that.
USUAL_COUNT, MOST_SHARE = 40, 3.0
DOUBT = Decimal("0.4")  # of a typical worth: how far off an estimate may be, at the usual effort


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
        if side.is_short:
            return InOrOut(self, side, block, *self._solved(side, block))
        near = around(side.problem, [block])
        return InOrOut(
            self, side, block, *with_and_without(side, block, near, self.effort, self.times)
        )

    def _solved(self, side: Side, block: Block) -> tuple[Best | ConflictError, Best]:
        def under(rule: str) -> Side:
            return replace(side, problem=side.problem.with_block(replace(block, rule=rule)))  # type: ignore[arg-type]

        sent = under("outsourced").solved(self.effort)
        try:
            kept = under("in-house").solved(self.effort)
        except ConflictError as error:
            return error, sent
        return kept, under("outsourced").offered(sent, kept.plan)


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
    def tie(self) -> Decimal | None:
        """The worth at which the two plans score alike."""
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
        return own + lead

    @property
    def break_even(self) -> Decimal | None:
        """An estimate stops at the block's own worth, on the side where the plan has it."""
        if self.tie is None or self.proven:
            return self.tie
        return (min if self.was_in else max)(self.tie, self.side.problem.aim.worth(self.block))

    @property
    def likely_range(self) -> tuple[float, float] | None:
        """It holds the true break-even about nine times in ten. None for one that is proven."""
        if self.tie is None or self.break_even is None or self.proven:
            return None
        aim, times = self.side.problem.aim, self.study.effort.times
        size = max(aim.typical_worth, abs(self.tie) / 2)
        own = self.kept if self.was_in else self.sent
        assert not isinstance(own, ConflictError)
        # A plan that so short a search betters by a whole block is a rough guide to the best one.
        is_rough = gain(self.side.problem, self.side.plan, own.plan).score > aim.typical_worth
        doubt = rounded(DOUBT * size * Decimal(times**-0.25) * (2 if is_rough else 1))
        low, high = sorted((self.tie, self.break_even))
        return as_number(max(min(low, Decimal(0)), low - doubt)), as_number(high + doubt)

    @property
    def gain(self) -> Decimal:
        """What its other side was found to be better by, at its own worth."""
        lead = (self.tie or 0) - self.side.problem.aim.worth(self.block)
        return max(Decimal(0), lead if self.was_in else -lead)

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
        if problem.aim.worth(block) != self.tie:
            return self.kept if problem.aim.worth(block) > (self.tie or 0) else self.sent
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
        plan = self.best_for(problem).plan.carried_to(problem)
        return Result.of(problem, plan, "auto", as_number(problem.aim.score(plan)), optimal=True)

    def offer(self, problem: Problem) -> Plan:
        """The planner's plan if the block stays on its side, else the nearest with it across."""
        return self.crossing if self.crosses(problem) else self.side.plan

    def crosses(self, problem: Problem) -> bool:
        """Says whether the block's new worth or rule in that problem takes it to the other side."""
        block = next(each for each in problem.blocks if each.key == self.block.key)
        stays = (self.best_for(problem) is self.kept) == self.was_in
        if not (stays or block.rule or self.block.rule):
            # Only a worth that moves toward the other side can be why the block goes there.
            rise = problem.aim.worth(block) - self.side.problem.aim.worth(self.block)
            stays = rise >= 0 if self.was_in else rise <= 0
        return not stays

    @cached_property
    def crossing(self) -> Plan:
        assert not isinstance(self.kept, ConflictError)
        own, other = (self.kept, self.sent) if self.was_in else (self.sent, self.kept)
        problem, effort = self.side.problem, self.study.effort
        if effort.stop():
            return other.plan.carried_to(problem)
        ruled = replace(self.block, rule="outsourced" if self.was_in else "in-house")
        across = replace(self.side, problem=problem.with_block(ruled))
        near, moves = around(problem, [self.block]), int(TIDYING_MOVES * self.study.times)
        plan = plan_with_the_effect(
            self.side, across, (own.plan, other.plan), near, moves, effort.part(0.1), self.side
        )
        return plan.carried_to(problem)
