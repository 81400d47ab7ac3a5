"""How one solve is to run."""

import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import get_args

from megablock.model import InputError, _
from megablock.solver.course import GAParameters
from megablock.solver.ga.evolution import OnCourse
from megablock.solver.result import Method, Progress

MAX_WORKERS = 256
DEFAULT_SECONDS: dict[str, float | None] = {"auto": 10.0, "ga": None, "exact": 60.0}
MOST_SETTLING_SECONDS = 600.0
EXACT_EFFORT = 2.0  # under an iteration limit


@dataclass(frozen=True)
class RunOptions:
    """As `solve` takes them. `proof_effort` limits the exact model's work under `iterations`, and
    at 0 `auto` only searches. With `rules_first`, a stop waits for a plan that keeps the rules."""

    method: Method = "auto"
    time_limit: float | None = None
    seed: int = 0
    workers: int | None = None
    iterations: int | None = None
    ga: GAParameters | None = None
    on_progress: Callable[[Progress], object] | None = None
    stop: Callable[[], bool] | None = None
    until_settled: bool = False
    proof_effort: float = EXACT_EFFORT
    on_course: OnCourse | None = None
    rules_first: bool = False

    @property
    def seconds(self) -> float | None:
        if self.time_limit is not None or self.iterations:
            return self.time_limit
        is_settling = self.until_settled and self.method == "auto"
        return MOST_SETTLING_SECONDS if is_settling else DEFAULT_SECONDS[self.method]

    def check(self) -> None:
        if self.method not in get_args(Method):
            raise InputError(
                _("The method must be auto, ga or exact, not '{method}'.", method=self.method)
            )
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(_("The time limit must be a number of seconds above 0."))
        if self.seed < 0:
            raise InputError(_("The seed must be 0 or more."))
        if self.iterations is not None and (self.iterations < 1 or self.method != "auto"):
            raise InputError(_("An iteration limit must be 1 or more, and is for the method auto."))


FIRST_FIT = RunOptions(iterations=1, workers=1, proof_effort=0)


def worker_count(workers: int | None) -> int:
    if workers is not None and not 1 <= workers <= MAX_WORKERS:
        raise InputError(_("Workers must be from 1 to {limit}.", limit=MAX_WORKERS))
    return workers or core_count()


def core_count() -> int:
    usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(MAX_WORKERS, len(usable) or os.cpu_count() or 1)
