"""Turns priorities and costs into whole numbers whose sum orders plans exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import gcd
from statistics import median_low

from megablock.model import Problem
from megablock.model.units import SCORE_DECIMALS

MAX_TOTAL_WORTH = 2**53  # CP-SAT and HiGHS report objectives as doubles


@dataclass(frozen=True)
class Scale:
    """Units of worth for each part of the objective."""

    score: Decimal  # the planner's score that `per_score` units stand for
    per_score: int
    per_block: int
    per_day: int  # of a typical block
    per_change: int
    slack: int  # how far tie-breaks can pull a plan's plain worth below that of its score
    begun: Decimal = Decimal(0)  # the score of the blocks that have begun, which have no worth

    def of_priority(self, priority: Decimal) -> int:
        return int(priority / self.score) * self.per_score + self.per_block

    def of_amount(self, amount: Decimal) -> int:
        return int(amount / self.score * self.per_score)

    def of_rank(self, score: Decimal, blocks: int, days_saved: int) -> int:
        """The worth of a difference between two plans, as `rank` gives it."""
        return self.of_amount(score) + blocks * self.per_block + days_saved * self.per_day

    def score_at_most(self, worth: int) -> Decimal:
        """The score of a plan of this plain worth, and the most that one of less can have."""
        return (worth + self.slack) // self.per_score * self.score + self.begun


def scale_for(
    problem: Problem,
    priorities: Sequence[Decimal],
    day_costs: Sequence[Decimal],
    most_days: int,
    change_cost: Decimal | None,
    parts: int,
) -> Scale:
    """Each tie-break is worth less, over all blocks, than one unit of the level above it.

    The least step of the score is split into so many `parts`, to make room for means.
    """
    count = len(priorities)
    changes = _whole(change_cost or Decimal(0))
    below = parts * (count + 1 if change_cost == 0 else 1)
    tie_break = int(change_cost == 0)
    if problem.least_outsourcing_first:
        unit = gcd(*map(_whole, priorities)) or 1
        # A change is weighed against days of compression, never against outsourcing.
        day_unit = gcd(changes, _whole(Decimal(1)))
        per_day = _whole(Decimal(1)) // day_unit * below
        per_change = changes // day_unit * parts + tie_break
        slack = most_days * per_day
        per_block = slack + count * per_change + 1
        per_score = per_block * (count + 1)
    else:
        cost = _whole(median_low(day_costs or [problem.compression_cost]))
        unit = gcd(cost, changes, *map(_whole, {*priorities, *day_costs})) or 1
        per_score, per_block, per_day = below, 0, cost // unit * below
        per_change = changes // unit * parts + tie_break
        slack = 0
    score = Decimal(unit) / 10**SCORE_DECIMALS
    return Scale(score, per_score, per_block, per_day, per_change, slack)


def _whole(score: Decimal) -> int:
    return int(score.scaleb(SCORE_DECIMALS))
