"""What a plan costs in money."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from megablock.model import Placement, Problem
from megablock.solver.result import Result


@dataclass(frozen=True)
class Spending:
    outsourcing: Decimal
    compression: Decimal

    @property
    def total(self) -> Decimal:
        return self.outsourcing + self.compression


def spending(problem: Problem, placements: Iterable[Placement]) -> Spending:
    outsourcing = compression = Decimal(0)
    for each in placements:
        if not each.in_house:
            outsourcing += problem.worth(each.block)
        elif each.compression:
            compression += problem.day_cost(each.block) * each.compression
    return Spending(outsourcing, compression)


def cost_at(result: Result, score: float) -> Decimal:
    """Of a plan with that score. The score is what is saved against outsourcing everything."""
    total = spending(result.problem, result.plan).total
    return total + Decimal(str(result.objective)) - Decimal(str(score))
