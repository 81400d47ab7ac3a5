"""What a plan is worth when blocks leave late. Like the checker, it shares no code with the solver.

Each block frees its ground some days late, independently. A planned block keeps its position, and
starts on the first day of its window from which its ground is free. If there is none it is
stranded. The chance that it can start by a day is a product over the blocks before it, so the
mean is exact.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import prod
from typing import NamedTuple

from megablock.model.block import Block
from megablock.model.checker import objective, rank
from megablock.model.place import Footprint
from megablock.model.placement import Placement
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
    ground: Footprint  # its last claim
    block: Block
    chances: Sequence[float]


class _Handover(NamedTuple):
    leaver: _Leaver
    needed: int  # the day on which the next block would grow onto that ground, if it had started

    def chance_by(self, day: int) -> float:
        days, chances = max(day, self.needed) - self.leaver.ground.finish, self.leaver.chances
        return 0.0 if days < 0 else chances[min(days, len(chances) - 1)]


def risk_of(problem: Problem, plan: Plan, spread: Spread) -> Risk:
    blocks, yard = {block.key: block for block in problem.blocks}, problem.yard
    stays = [
        problem.place(blocks[each.block.key], each.position, each.start, bay.name)
        for each in plan
        if each.block.key in blocks and each.in_house and each.start is not None
        if (bay := yard.bay(each.bay))
    ]
    leavers: dict[str, list[_Leaver]] = {bay.name: [] for bay in yard.bays}
    for stay in sorted(stays, key=lambda each: ordinal(each.block.finish)):
        leavers[stay.bay].append(_leaver(problem, stay, spread))
    total, at_risk = float(objective(problem, plan)), []
    for stay in stays:
        block = stay.block
        if stay.start is None or not block.status().is_open:
            continue
        handovers = list(_handovers(problem, stay, leavers[stay.bay], len(spread)))
        mean, chance = _mean_score(problem, stay, handovers)
        loss = float(problem.score_of(block, stay.start)) - mean
        total -= loss
        if chance > 0 and handovers:
            last = ordinal((problem.start_window(block) or [stay.start])[-1])
            worst = min(handovers, key=lambda each: each.chance_by(last))
            spare = max(last, worst.needed) - worst.leaver.ground.finish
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


def _leaver(problem: Problem, stay: Placement, spread: Spread) -> _Leaver:
    block = stay.block
    chances = (1.0,) if problem.status(block).has_left else chances_gone(spread, block.late_risk)
    return _Leaver(stay.claims(problem.yard)[-1], block, chances)


def _handovers(
    problem: Problem, stay: Placement, leavers: Sequence[_Leaver], most_days: int
) -> Iterator[_Handover]:
    first, last = problem.start_window(stay.block) or (stay.start or 0,) * 2
    claims = replace(stay, start=first).claims(problem.yard)
    begin = bisect_left(leavers, ordinal(first) - most_days, key=lambda each: each.ground.finish)
    end = bisect_right(
        leavers, max(ordinal(last), claims[-1].start), key=lambda each: each.ground.finish
    )
    for leaver in leavers[begin:end]:
        for claim in claims:
            if claim.shares_ground(leaver.ground):
                yield _Handover(leaver, claim.start)
                break


def _mean_score(
    problem: Problem, stay: Placement, handovers: Sequence[_Handover]
) -> tuple[float, float]:
    """And the chance that it is stranded."""
    block, yard = stay.block, problem.yard
    first, last = problem.start_window(block) or (stay.start or 0,) * 2
    mean = started = 0.0
    for day in map(problem.day, range(ordinal(first), ordinal(last) + 1)):
        if yard.calendar.is_working(day) and not (
            yard.closures and replace(stay, start=day).closures_under(yard)
        ):
            chance = prod(each.chance_by(ordinal(day)) for each in handovers)
            if chance > started:
                mean += (chance - started) * float(problem.score_of(block, day))
            if (started := chance) == 1:
                break
    return mean - (1 - started) * float(problem.stranding_cost), 1 - started
