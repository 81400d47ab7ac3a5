"""Fifty-two re-plans in a simulated yard: `python -m benchmarks.weekly [SEED ...]`."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product, starmap
from statistics import mean, median
from typing import Any

import megablock
from benchmarks.bench import SAMPLES, print_table, timed
from benchmarks.lived_year import LivedYard
from megablock import Comparison, Costs, Problem, Scenario
from megablock.model.spread import TYPICAL

WEEKS, QUIET_EVERY, NOTICE_DAYS = 52, 6, 21


@dataclass(frozen=True)
class Week:
    quiet: bool
    scenario: Scenario
    comparison: Comparison
    seconds: float
    disagreements: list[str]

    @property
    def changed(self) -> int:
        """Blocks that the re-plan moved, as against those that the yard or the list did."""
        changes = self.comparison.changes
        return sum(bool(c.before and c.after and c.block.started_on is None) for c in changes)


def live(
    yard: LivedYard, first: Scenario, weeks: int, quiet_every: int, **limits: Any
) -> Iterator[Week]:
    scenario = first
    for number in range(1, weeks + 1):
        assert scenario.result is not None
        quiet = number % quiet_every == 0
        yard.contract(scenario.result.plan, NOTICE_DAYS)
        yard.live_a_week(scenario.result.plan, quiet)
        listed = megablock.read(
            yard.weekly_list(), bays=yard.yard.bays, as_of=yard.today, on_notice=str
        )
        scenario = scenario.with_list(listed).with_yard(yard.yard)
        replanned = partial(scenario.replanned, yard.today, yard.what_the_planner_knows(), **limits)
        (scenario, comparison), seconds = timed(replanned)
        scenario = scenario.issued()
        yield Week(
            quiet, scenario, comparison, seconds, list(yard.disagreements(comparison.after.plan))
        )


def first_plan(problem: Problem, **limits: Any) -> Scenario:
    return Scenario.of(
        megablock.solve(replace(problem, notice_days=NOTICE_DAYS), **limits)
    ).issued()


def in_money(problem: Problem) -> Problem:
    blocks = tuple(replace(b, weight=b.weight or 60 * b.length) for b in problem.blocks)
    return replace(problem, blocks=blocks, costs=Costs(outsourcing="350000/t", day=8_000_000))


WAYS: dict[str, Callable[[Problem], Problem]] = {
    "points": lambda problem: problem,
    "points, for late blocks": lambda problem: replace(problem, lateness=TYPICAL),
    "money": in_money,
}


def row(name: str, seed: int, way: str) -> Sequence[object]:
    problem = WAYS[way](megablock.read(SAMPLES / f"{name}.xlsx", on_notice=str))
    yard = LivedYard(problem, seed, terse=seed % 2 == 1)
    weeks = list(live(yard, first_plan(problem), WEEKS, QUIET_EVERY))
    for fault in (fault for week in weeks for fault in week.disagreements):
        print(fault, file=sys.stderr)
    busy = [week.changed for week in weeks if not week.quiet]
    notes = [note for week in weeks for note in week.comparison.notes]
    lived, best = yard.score(weeks[-1].comparison.after.plan), megablock.solve(yard.in_hindsight())
    return (
        f"{name}, {seed}",
        way,
        sum(len(week.disagreements) for week in weeks),
        f"{mean(busy):.1f} ({max(busy)})",
        sum(len(week.comparison.changes) for week in weeks if week.quiet),
        sum(note.kind == "short notice" for note in notes),
        f"{float(lived) / best.objective:.1%}",
        f"{median(w.seconds for w in weeks):.1f} ({max(w.seconds for w in weeks):.1f})",
    )


def main() -> None:
    seeds = list(map(int, sys.argv[1:])) or [0, 1]
    headers = ["list, seed", "planned in", "disagreements", "changes a week (most)"]
    headers += ["in all quiet weeks", "out at short notice", "score / hindsight", "seconds (most)"]
    runs = product(("year", "three_bays"), seeds, WAYS)
    print_table(headers, starmap(row, runs))


if __name__ == "__main__":
    main()
