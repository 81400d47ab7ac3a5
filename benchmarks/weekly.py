"""Fifty-two re-plans in a simulated yard: `python -m benchmarks.weekly`."""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, product
from statistics import mean, median
from typing import Any

import megablock
from benchmarks.bench import SAMPLES, print_table, timed
from benchmarks.lived_year import LivedYard
from megablock import Comparison, Costs, Problem, Scenario
from megablock.model import Key, ordinal
from megablock.model.spread import TYPICAL
from megablock.solver import prepare

WEEKS, QUIET_EVERY, NOTICE_DAYS = 52, 6, 21
FIRST_MOVES = 800_000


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
    "late blocks": lambda problem: replace(problem, lateness=TYPICAL),
    "money": in_money,
}


@dataclass(frozen=True)
class Year:
    """`forecasts` are each start's last chance of being stranded, and whether it was."""

    disagreements: int
    changes: list[int]  # in each week with news
    quiet_changes: int
    short_notice: int
    score: float  # with short notice charged
    seconds: list[float]
    forecasts: list[tuple[float, bool]]


def year(name: str, way: str, seed: int) -> Year:
    """On one core, and counting moves, so that years run side by side and repeat."""
    problem = WAYS[way](megablock.read(SAMPLES / f"{name}.xlsx", on_notice=str))
    yard = LivedYard(problem, seed, terse=seed % 2 == 1)
    first = first_plan(problem, iterations=FIRST_MOVES, seed=seed, workers=1)
    weeks = list(live(yard, first, WEEKS, QUIET_EVERY, workers=1))
    for fault in (fault for week in weeks for fault in week.disagreements):
        print(fault, file=sys.stderr)
    notes = [note for week in weeks for note in week.comparison.notes]
    short = len({note.blocks for note in notes if note.kind == "short notice"})
    charge = short * replace(problem, notice_days=NOTICE_DAYS).aim.stranding_cost
    return Year(
        disagreements=sum(len(week.disagreements) for week in weeks),
        changes=[week.changed for week in weeks if not week.quiet],
        quiet_changes=sum(len(week.comparison.changes) for week in weeks if week.quiet),
        short_notice=short,
        score=float(yard.score(weeks[-1].comparison.after.plan) - charge),
        seconds=[week.seconds for week in weeks],
        forecasts=list(_forecasts(yard, weeks[:-2])),
    )


def _forecasts(yard: LivedYard, weeks: Sequence[Week]) -> Iterator[tuple[float, bool]]:
    said: dict[Key, float] = {}
    for plan in (week.comparison.after for week in weeks):
        today = ordinal(plan.problem.as_of or 0)
        risks = plan.problem.aim.risk(plan.plan, TYPICAL).blocks
        chances = {each.block.key: each.chance for each in risks}
        for each in plan.plan.in_house:
            if not each.block.standing and ordinal(each.start or 0) < today + 7:
                said[each.block.key] = chances.get(each.block.key, 0)
    for key, chance in said.items():
        yield chance, yard.hulls[key].shut_out and not yard.hulls[key].started


def _row(name: str, way: str, years: Sequence[Year]) -> Sequence[object]:
    changes = [count for each in years for count in each.changes]
    seconds = [taken for each in years for taken in each.seconds]
    return (
        name,
        way,
        sum(each.disagreements for each in years),
        f"{mean(changes):.1f} ({max(changes)})",
        sum(each.quiet_changes for each in years),
        f"{mean(each.short_notice for each in years):.1f}",
        f"{mean(each.score for each in years):,.0f}",
        ", ".join(f"{each.score:,.0f}" for each in years),
        f"{median(seconds):.1f} ({max(seconds):.1f})",
    )


def _forecast_rows(forecasts: Sequence[tuple[float, bool]]) -> Iterator[Sequence[object]]:
    for low, high in pairwise((0, 0.005, 0.05, 0.2, 0.5, 1.001)):
        own = [each for each in forecasts if low <= each[0] < high]
        foretold, true = (sum(each[n] for each in own) for n in (0, 1))
        yield f"{100 * low:g} to {min(100, 100 * high):g}%", len(own), f"{foretold:.1f}", true


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(5))
    parser.add_argument("--lists", nargs="+", default=["year", "three_bays"])
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=["points", "late blocks"])
    asked = parser.parse_args()
    headers = ["list", "planned for", "disagreements", "changes a week (most)", "in quiet weeks"]
    headers += ["out at short notice", "mean score", "by seed", "seconds (most)"]
    prepare()
    with ProcessPoolExecutor() as pool:
        runs = {
            run: [pool.submit(year, *run, seed) for seed in asked.seeds]
            for run in product(asked.lists, asked.ways)
        }
        print_table(headers, (_row(*run, [y.result() for y in runs[run]]) for run in runs))
    forecasts = [each for years in runs.values() for y in years for each in y.result().forecasts]
    print_table(["chance", "starts", "strandings foretold", "came true"], _forecast_rows(forecasts))


if __name__ == "__main__":
    main()
