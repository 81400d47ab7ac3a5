"""Allowing for late blocks against a fixed buffer: `python -m benchmarks.late_blocks [LIST]`."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean

import megablock
from benchmarks.bench import print_table
from benchmarks.quality import problem_named
from megablock import Problem, Risk
from megablock.model.spread import TYPICAL

LISTS = ["quay-300", "long-360", "three_bays", "quay:300:1", "long:360:1"]
SECONDS, SEEDS, BUFFERS = 10, range(3), range(6)


def buffered(problem: Problem, days: int) -> Risk:
    """Planned with so many days more of changeover, and judged without them."""
    yard = replace(problem.yard, changeover_days=problem.yard.changeover_days + days)
    plan = megablock.solve(replace(problem, yard=yard), time_limit=SECONDS).plan
    return problem.aim.risk(plan.carried_to(problem), TYPICAL)


def row(name: str) -> Sequence[object]:
    problem = problem_named(name)[0]
    buffers = [buffered(problem, days) for days in BUFFERS]
    best = max(BUFFERS, key=lambda days: buffers[days].expected_objective)
    allowing = replace(problem, lateness=TYPICAL)
    safe = [megablock.risk(megablock.solve(allowing, time_limit=SECONDS, seed=n)) for n in SEEDS]
    scores = ", ".join(f"{risk.expected_objective:,.0f}" for risk in safe)
    return name, _told(buffers[:1]), f"{_told([buffers[best]])}, {best} days", _told(safe), scores


def _told(risks: Sequence[Risk]) -> str:
    score = mean(risk.expected_objective for risk in risks)
    return f"{score:,.0f} ({mean(risk.expected_stranded for risk in risks):.1f})"


if __name__ == "__main__":
    headers = ["list", "best on paper", "best buffer", "allowing for it", "each seed"]
    print_table(headers, map(row, sys.argv[1:] or LISTS))
