"""Fifty-two re-plans in a simulated yard: `python -m benchmarks.weekly [SEED ...]`."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product, starmap
from statistics import mean, median
from typing import Any

import megablock
from benchmarks.bench import SAMPLES, print_table, timed
from benchmarks.lived_year import LivedYard
from megablock import Comparison, Problem, Scenario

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
        (scenario, comparison), seconds = timed(partial(scenario.replanned, yard.today, **limits))
        scenario = scenario.issued()
        yield Week(
            quiet, scenario, comparison, seconds, list(yard.disagreements(comparison.after.plan))
        )


def first_plan(problem: Problem, **limits: Any) -> Scenario:
    return Scenario.of(
        megablock.solve(replace(problem, notice_days=NOTICE_DAYS), **limits)
    ).issued()


def row(name: str, seed: int, lateness: str | None) -> Sequence[object]:
    problem = megablock.read(SAMPLES / f"{name}.xlsx", lateness=lateness, on_notice=str)
    yard = LivedYard(problem, seed)
    weeks = list(live(yard, first_plan(problem), WEEKS, QUIET_EVERY))
    for fault in (fault for week in weeks for fault in week.disagreements):
        print(fault, file=sys.stderr)
    busy = [week.changed for week in weeks if not week.quiet]
    notes = [note for week in weeks for note in week.comparison.notes]
    lived, best = yard.score(weeks[-1].comparison.after.plan), megablock.solve(yard.in_hindsight())
    return (
        f"{name}, {seed}",
        "yes" if lateness else "no",
        sum(len(week.disagreements) for week in weeks),
        f"{mean(busy):.1f} ({max(busy)})",
        sum(len(week.comparison.changes) for week in weeks if week.quiet),
        sum(note.kind == "short notice" for note in notes),
        f"{lived:,.0f} / {best.objective:,} = {float(lived) / best.objective:.1%}",
        f"{median(w.seconds for w in weeks):.1f} ({max(w.seconds for w in weeks):.1f})",
    )


def main() -> None:
    seeds = list(map(int, sys.argv[1:])) or [0, 1]
    headers = ["list, seed", "allows for late blocks", "disagreements", "changes a week (most)"]
    headers += ["in all quiet weeks", "out at short notice", "score / hindsight", "seconds (most)"]
    runs = product(("year", "three_bays"), seeds, (None, "typical"))
    print_table(headers, starmap(row, runs))


if __name__ == "__main__":
    main()
