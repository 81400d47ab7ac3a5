"""What a plan is worth when blocks leave late. Like the checker, it shares no code with the solver.

Each block frees its ground some days late, independently. A planned block keeps its position, and
starts as planned, or else on the first later day of its window with its ground free. If there is
none it is stranded. A growing block needs only the ground that it starts on, since its growth can
wait. The chance that it can start by a day is a product over the blocks before it, so the mean is
exact.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import prod
from typing import NamedTuple, Protocol

from megablock.model.block import Block
from megablock.model.place import Patch
from megablock.model.placement import Placement
from megablock.model.spread import Spread, chances_gone
from megablock.model.units import SCORE_DECIMALS, Day, ordinal, shifted
from megablock.model.yard import Yard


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


class Terms(Protocol):
    """What the formula needs of an aim."""

    @property
    def yard(self) -> Yard: ...

    @property
    def as_of(self) -> Day | None: ...

    @property
    def stranding_cost(self) -> Decimal: ...

    def score_of(self, block: Block, start: Day) -> Decimal: ...


class _Leaver(NamedTuple):
    ground: Patch  # its last claim
    block: Block
    chances: Sequence[float]

    def chance_by(self, day: int) -> float:
        days, chances = day - self.ground.finish, self.chances
        return 0.0 if days < 0 else chances[min(days, len(chances) - 1)]


def risk_of(aim: Terms, stays: Sequence[Placement], score: Decimal, spread: Spread) -> Risk:
    leavers: dict[str, list[_Leaver]] = {bay.name: [] for bay in aim.yard.bays}
    for stay in sorted(stays, key=lambda each: ordinal(each.block.finish)):
        block = stay.block
        chances = (
            (1.0,) if block.status(aim.as_of).has_left else chances_gone(spread, block.late_risk)
        )
        leavers[stay.bay].append(_Leaver(stay.claims(aim.yard)[-1], block, chances))
    total, at_risk = float(score), []
    for stay in stays:
        block = stay.block
        if stay.start is None or not block.status().is_open:
            continue
        window = aim.yard.start_window(block, aim.as_of) or [stay.start]
        first, last = stay.start, max(stay.start, window[-1], key=ordinal)
        handovers = _handovers(stay.claims(aim.yard)[0], leavers[stay.bay], len(spread))
        days = (shifted(first, n) for n in range(ordinal(last) - ordinal(first) + 1))
        mean, chance = _mean_score(aim, stay, days, handovers)
        loss = max(0.0, float(aim.score_of(block, stay.start)) - mean)  # no one plans on a mishap
        total -= loss
        if chance > 0 and handovers:
            worst = min(handovers, key=lambda each: each.chance_by(ordinal(last)))
            spare, after = ordinal(last) - worst.ground.finish, worst.block
            at_risk.append(
                BlockRisk(block=block, chance=chance, loss=loss, after=after, spare_days=spare)
            )
    return Risk(
        lateness=spread,
        expected_objective=round(total, SCORE_DECIMALS),
        expected_stranded=round(sum(each.chance for each in at_risk), SCORE_DECIMALS),
        blocks=tuple(sorted(at_risk, key=lambda each: -round(each.chance, 9))),
    )


def _handovers(claim: Patch, leavers: Sequence[_Leaver], most_days: int) -> list[_Leaver]:
    begin = bisect_left(leavers, claim.start - most_days, key=lambda each: each.ground.finish)
    end = bisect_right(leavers, claim.start, key=lambda each: each.ground.finish)
    return [each for each in leavers[begin:end] if claim.shares_ground(each.ground)]


def _mean_score(
    aim: Terms, stay: Placement, days: Iterable[Day], handovers: Sequence[_Leaver]
) -> tuple[float, float]:
    """And the chance that it is stranded."""
    block, yard = stay.block, aim.yard
    mean = started = 0.0
    for day in days:
        if yard.calendar.is_working(day) and not (
            yard.closures and replace(stay, start=day).closures_under(yard)
        ):
            chance = prod(each.chance_by(ordinal(day)) for each in handovers)
            if chance > started:
                mean += (chance - started) * float(aim.score_of(block, day))
            if (started := chance) == 1:
                break
    return mean - (1 - started) * float(aim.stranding_cost), 1 - started
