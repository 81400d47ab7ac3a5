"""What-if, explain and re-plan, beside solving afresh: `python -m benchmarks.analysis`."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import median

import megablock
from benchmarks.bench import print_table, references, timed
from megablock import Comparison, Result, Yard
from megablock.analysis.what_if.answers import with_blocks

CASES, FRESH_SECONDS = 10, 2
HEADERS = ["question", "cases", "median (s)", "slowest (s)", "blocks changed: median", "most"]


def row(name: str, questions: Sequence[Callable[[], Comparison]]) -> Sequence[object]:
    answers = [timed(question) for question in questions]
    seconds = [each[1] for each in answers]
    changed = [len(each[0].changes) for each in answers]
    return (
        name,
        len(answers),
        f"{median(seconds):.1f}",
        f"{max(seconds):.1f}",
        f"{median(changed):g}",
        max(changed),
    )


def rows(baseline: Result) -> Iterator[Sequence[object]]:
    problem, plan, rng = baseline.problem, baseline.plan, random.Random(0)

    def afresh(changed: megablock.Problem) -> Comparison:
        return megablock.compare(baseline, megablock.solve(changed, time_limit=FRESH_SECONDS))

    out = rng.sample(plan.outsourced, CASES)
    raised = [with_blocks(problem, {each.block.key}, priority=100) for each in out]
    yield row(
        "what if one priority is 100", [partial(megablock.what_if, baseline, p) for p in raised]
    )
    yield row("the same, solved afresh", [partial(afresh, p) for p in raised[:3]])
    longer = [replace(problem, yard=Yard(problem.yard.length + more)) for more in (2, 10, 20)]
    yield row(
        "what if the yard is longer", [partial(megablock.what_if, baseline, p) for p in longer]
    )


def main() -> None:
    baseline = megablock.solve(references()["quay-300"].problem())
    print_table(HEADERS, rows(baseline))
    told, seconds = timed(lambda: megablock.explain(baseline))
    print(f"\nAll {len(told.outsourced)} outsourced blocks explained in {seconds:.1f} s")


if __name__ == "__main__":
    main()
