"""What a solve reports, while it runs and when it ends."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from megablock.model import Plan, Problem
from megablock.model.aim import Spending
from megablock.model.revision import PlanRecord, Revision
from megablock.model.risk import Risk
from megablock.model.totals import Totals
from megablock.solver.course import Course

Method = Literal["auto", "ga", "exact"]


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The best objective and bound after `seconds`; `fraction` is the share of the run done."""

    seconds: float
    fraction: float
    objective: float
    bound: float | None
    settled: bool = False  # a whole round of search has found next to nothing


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """A checked plan. No plan scores above `bound`, and `optimal` is claimed only when proven.

    `history` tells how the best score rose over time. A plan by the genetic algorithm also has its
    `course`, by generation.
    """

    problem: Problem
    plan: Plan
    objective: float
    bound: float | None
    status: Literal["optimal", "feasible"]
    method: str
    seconds: float = 0.0
    stopped: bool = False
    settled: bool = False  # it had stopped improving when it ended
    history: tuple[Progress, ...] = ()
    revision: Revision | None = None
    # These two have a factory, since a default on the class would hide `__getattr__`.
    record: PlanRecord | None = field(default_factory=lambda: None, compare=False)  # of a revision
    course: Course | None = field(default_factory=lambda: None, compare=False)

    @classmethod
    def deferred(cls, rest: Callable[[], dict[str, Any]], **known: Any) -> "Result":
        """Its other fields are fetched when one is first read, so old revisions cost nothing."""
        result = cls.__new__(cls)
        vars(result).update(known, _rest=rest)
        return result

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in self.__dataclass_fields__ and "_rest" in vars(self):
                vars(self).update(self._rest())
            return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @classmethod
    def of(
        cls,
        problem: Problem,
        plan: Plan,
        method: str,
        bound: float | None = None,
        optimal: bool = False,
    ) -> "Result":
        """Scored, but not checked."""
        status: Any = "optimal" if optimal else "feasible"
        score = as_number(problem.aim.score(plan))
        return cls(
            problem=problem, plan=plan, objective=score, bound=bound, status=status, method=method
        )

    def __repr__(self) -> str:
        plan, proof = self.plan, "optimal" if self.status == "optimal" else "no bound"
        if self.status != "optimal" and self.gap is not None:
            proof = f"bound {self.bound}, gap {self.gap:.1%}"
        return (
            f"<Result of {self.method}: {len(plan.in_house)} in-house, {len(plan.outsourced)} "
            f"outsourced, {plan.compression_days} days of compression; "
            f"objective {self.objective} ({proof})>"
        )

    @cached_property
    def totals(self) -> Totals:
        """The counts and sums that every page, handout and JSON shows of the plan."""
        return Totals.of(self.problem.aim, self.plan)

    @property
    def lead_figure(self) -> Decimal:
        """The figure that stands first wherever the plan shows: its cost, or else its score."""
        return self.figure(self.objective)

    @cached_property
    def counts(self) -> tuple[int, int, int]:
        """Blocks built and outsourced, and days of compression."""
        return self.totals.built, self.totals.outsourced, self.totals.compression_days

    @cached_property
    def risk(self) -> Risk | None:
        """Under the problem's `lateness`, if it has any. `bound` and `status` stay on paper."""
        lateness = self.problem.lateness
        return self.problem.aim.risk(self.plan, lateness) if lateness else None

    @property
    def aim(self) -> float:
        """What it was made for: its expected objective under `lateness`, else its objective."""
        return self.risk.expected_objective if self.risk else self.objective

    def figure(self, score: float) -> Decimal:
        """What a planner is shown for that score: the score itself, or the cost in money."""
        return self.problem.aim.figure(self.plan, score)

    def gain_over(self, other: "Result", scores: tuple[float, float] | None = None) -> Decimal:
        """Points won or money saved, at its own and the other's `scores`, or else their aims."""
        own, theirs = scores or (self.aim, other.aim)
        more = self.figure(own) - other.figure(theirs)
        return -more if self.spending else more

    @property
    def spending(self) -> Spending | None:
        return self.totals.spending

    @property
    def gap(self) -> float | None:
        """The most by which the plan can fall short of the best possible, as a share of that."""
        if self.bound is None:
            return None
        if self.bound <= self.objective:
            return 0.0
        return (self.bound - self.objective) / max(abs(self.bound), abs(self.objective))


def as_number(score: Decimal) -> float:
    """Whole scores stay whole, so that 143 prints as 143."""
    return int(score) if score == int(score) else float(score)
