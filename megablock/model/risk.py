"""What a plan is worth when blocks leave late. Like the checker, it shares no code with the solver.

Each block frees its ground some days late, independently. A planned block keeps its position, and
starts on the first day of its window from which its ground is free. If there is none it is
stranded. The chance that it can start by a day is a product over the blocks before it, so the
mean is exact.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import prod
from typing import NamedTuple

from megablock.model.block import Block
from megablock.model.checker import objective, rank
from megablock.model.overlaps import Stay, claims_of, closures_under
from megablock.model.plan import Plan
from megablock.model.problem import Problem
from megablock.model.spread import Spread, chances_gone
from megablock.model.units import SCORE_DECIMALS, ordinal


@dataclass(frozen=True, kw_only=True)
class BlockRisk:
    """`chance` is that of being stranded. `after` is the block whose handover adds most to it, and
    `spare_days` how late that one may leave. `loss` is what lateness takes from its score."""

    block: Block
    chance: float
    loss: float
    after: Block
    spare_days: int


@dataclass(frozen=True, kw_only=True)
class Risk:
    """Means under the spread `lateness`. `blocks` could be stranded, the likeliest first."""

    lateness: Spread
    expected_objective: float
    expected_stranded: float
    blocks: tuple[BlockRisk, ...]


class _Leaver(NamedTuple):
    gone: int  # the first day on which its ground could be used again
    left: Decimal
    right: Decimal
    block: Block
    chances: Sequence[float]


class _Handover(NamedTuple):
    leaver: _Leaver
    needed: int  # the day on which the next block would grow onto that ground, if it had started

    def chance_by(self, day: int) -> float:
        days, chances = max(day, self.needed) - self.leaver.gone, self.leaver.chances
        return 0.0 if days < 0 else chances[min(days, len(chances) - 1)]


def risk_of(problem: Problem, plan: Plan, spread: Spread) -> Risk:
    blocks, yard = {block.key: block for block in problem.blocks}, problem.yard
    stays = [
        Stay(blocks[each.block.key], bay, each.position, each.start)
        for each in plan
        if each.block.key in blocks and each.position is not None and each.start is not None
        if (bay := yard.bay(each.bay))
    ]
    leavers: dict[str, list[_Leaver]] = {bay.name: [] for bay in yard.bays}
    for stay in sorted(stays, key=lambda each: ordinal(each.block.finish)):
        leavers[stay.bay.name].append(_leaver(problem, stay, spread))
    total, at_risk = float(objective(problem, plan)), []
    for stay in stays:
        block = stay.block
        if not problem.can_be_stranded(block):
            continue
        handovers = list(_handovers(problem, stay, leavers[stay.bay.name], len(spread)))
        mean, chance = _mean_score(problem, stay, handovers)
        loss = float(problem.score_of(block, stay.start)) - mean
        total -= loss
        if chance > 0 and handovers:
            last = ordinal((problem.start_window(block) or [stay.start])[-1])
            worst = min(handovers, key=lambda each: each.chance_by(last))
            spare = max(last, worst.needed) - worst.leaver.gone
            at_risk.append(
                BlockRisk(
                    block=block,
                    chance=chance,
                    loss=loss,
                    after=worst.leaver.block,
                    spare_days=spare,
                )
            )
    return Risk(
        lateness=spread,
        expected_objective=round(total, SCORE_DECIMALS),
        expected_stranded=round(sum(each.chance for each in at_risk), SCORE_DECIMALS),
        blocks=tuple(sorted(at_risk, key=lambda each: -round(each.chance, 9))),
    )


def aim(problem: Problem, plan: Plan) -> Decimal:
    """What a plan is made for: its mean score if the problem has lateness, else its score."""
    if not problem.lateness:
        return objective(problem, plan)
    return Decimal(str(risk_of(problem, plan, problem.lateness).expected_objective))


def merit(problem: Problem, plan: Plan) -> tuple[Decimal, int, int]:
    """Like `rank`, by the aim."""
    score, *ties = rank(problem, plan)
    return aim(problem, plan) if problem.lateness else score, ties[0], ties[1]


def _leaver(problem: Problem, stay: Stay, spread: Spread) -> _Leaver:
    block, yard = stay.block, problem.yard
    return _Leaver(
        ordinal(block.finish) + yard.changeover_days,
        stay.position,
        stay.position + block.length + yard.clearance,
        block,
        (1.0,) if problem.has_left(block) else chances_gone(spread, block.late_risk),
    )


def _handovers(
    problem: Problem, stay: Stay, leavers: Sequence[_Leaver], most_days: int
) -> Iterator[_Handover]:
    first, last = problem.start_window(stay.block) or (stay.start, stay.start)
    claims = list(claims_of(problem.yard, stay._replace(start=first)))
    begin = bisect_left(leavers, ordinal(first) - most_days, key=lambda each: each.gone)
    end = bisect_right(leavers, max(ordinal(last), claims[-1].start), key=lambda each: each.gone)
    for leaver in leavers[begin:end]:
        for claim in claims:
            if claim.left < leaver.right and leaver.left < claim.right:
                yield _Handover(leaver, claim.start)
                break


def _mean_score(
    problem: Problem, stay: Stay, handovers: Sequence[_Handover]
) -> tuple[float, float]:
    """And the chance that it is stranded."""
    block, yard = stay.block, problem.yard
    first, last = problem.start_window(block) or (stay.start, stay.start)
    mean = started = 0.0
    for day in map(problem.day, range(ordinal(first), ordinal(last) + 1)):
        if yard.calendar.is_working(day) and not closures_under(yard, stay._replace(start=day)):
            chance = prod(each.chance_by(ordinal(day)) for each in handovers)
            if chance > started:
                mean += (chance - started) * float(problem.score_of(block, day))
            if (started := chance) == 1:
                break
    return mean - (1 - started) * float(problem.stranding_cost), 1 - started
