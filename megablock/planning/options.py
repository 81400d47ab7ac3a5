"""The planner's settings that are no part of the problem."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from megablock.model.revision import Limits
from megablock.model.spread import TYPICAL, Spread
from megablock.solver import GAParameters, Method


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to solve, how to re-plan, and what to flag."""

    method: Method = "auto"
    time_limit: float = 10.0
    until_settled: bool = False  # in place of the time limit, for the automatic method
    seed: int = 0
    ga: GAParameters = field(default_factory=GAParameters)
    frozen_days: int = 0
    change_cost: Decimal | None = None
    spread: Spread = TYPICAL  # for showing the risk of a plan that does not allow for it
    limits: Limits = field(default_factory=Limits)

    title: str = ""  # of its handouts, in place of its name

    @property
    def plan_method(self) -> Method:
        """The method of *Make the plan*. Work may be stored with the GA, which runs on its page."""
        return "exact" if self.method == "exact" else "auto"

    def for_a_new_plan(self) -> "Options":
        return replace(self, method="auto", change_cost=None, title="")

    @property
    def pricing(self) -> dict[str, Any]:
        """How a change is priced, as `replan` and `what_if` take it."""
        return {"frozen_days": self.frozen_days, "change_cost": self.change_cost}
