"""The runs of the genetic algorithm that a scenario keeps, with Automatic's plan as a yardstick."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from megablock.model import Key, Problem, check
from megablock.solver import Result, assess


class RunId(NamedTuple):
    number: int
    is_automatic: bool


@dataclass(frozen=True, kw_only=True)
class KeptRun:
    """A run's result, whose `course` has its settings. The `held` blocks were locked at the time.

    Automatic's plan for the same problem is kept as a run too, with the `number` of the first run
    that it was made for.
    """

    number: int
    made_at: str
    held: frozenset[Key]
    result: Result

    @property
    def is_automatic(self) -> bool:
        return self.result.method != "ga"

    @property
    def id(self) -> RunId:
        return RunId(self.number, self.is_automatic)

    def is_for(self, problem: object, held: frozenset[Key]) -> bool:
        """Says whether it was made for that problem, and around those blocks."""
        return self.held == held and self.result.problem.plans_like(problem)

    def is_rival_of(self, other: "KeptRun") -> bool:
        """Says whether both solve the same problem, so that their scores can be compared."""
        return self.is_for(other.result.problem, other.held)


def next_number(runs: Iterable[KeptRun]) -> int:
    return 1 + max((run.number for run in runs), default=0)


def automatic_for(
    runs: Iterable[KeptRun], problem: Problem, held: frozenset[Key]
) -> KeptRun | None:
    return next((run for run in runs if run.is_automatic and run.is_for(problem, held)), None)


def with_run(runs: Sequence[KeptRun], run: KeptRun, automatic: KeptRun) -> tuple[KeptRun, ...]:
    """Adds a run and its yardstick, which takes the place of any earlier one for that problem."""
    if any(each is automatic for each in runs):
        return *runs, run
    others = (each for each in runs if not (each.is_automatic and each.is_rival_of(automatic)))
    return *others, automatic, run


def without_run(runs: Sequence[KeptRun], gone: KeptRun) -> tuple[KeptRun, ...]:
    """Takes a run away, and its yardstick too unless another run still needs that."""
    left = [run for run in runs if run is not gone]
    by_ga = [run for run in left if not run.is_automatic]
    return tuple(run for run in left if not run.is_automatic or any(map(run.is_rival_of, by_ga)))


def scored_like(result: Result, other: Result) -> Result:
    """Scores a plan under another result's list and settings, if it holds under them too."""
    problem = other.problem
    if result.problem.plans_like(problem) or result.plan.by_key.keys() != other.plan.by_key.keys():
        return result
    plan = result.plan.carried_to(problem)
    if check(problem, plan):
        return result
    return replace(assess(problem, plan, result.method, other), course=result.course)
