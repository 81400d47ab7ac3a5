"""auto, the GA and CP-SAT side by side at equal time: `python -m benchmarks.quality`."""

import argparse
from collections.abc import Iterator, Sequence
from statistics import mean

import megablock
from benchmarks.bench import METHODS, SAMPLES, print_table, references, solve_for
from benchmarks.generate import FAMILIES, generate
from benchmarks.make_samples import three_bays
from megablock import Problem, Result

DEFAULT_LISTS = [
    "narrow-15",
    "narrow-30",
    "narrow-100",
    "quay-75",
    "quay-300",
    "long-150",
    "long-360",
    "three_bays",
]
HEADERS = [
    "list",
    "method",
    "objective",
    "to best known",
    "worst seed",
    "to the bound",
    "proven",
    "seconds",
]


def problem_named(name: str) -> tuple[Problem, int | None]:
    """A reference list with its best known, a sample, FAMILY:BLOCKS:SEED or bays:SEED."""
    if name.startswith("bays:"):
        return three_bays(int(name.partition(":")[2])).problem(), None
    if name in references():
        return references()[name].problem(), references()[name].best_known
    if name.partition(":")[0] in FAMILIES:
        family, count, seed = name.split(":")
        return generate(family, int(count), int(seed)), None
    return megablock.read(SAMPLES / f"{name}.xlsx", on_notice=lambda _notice: None), None


def rows_for(name: str, options: argparse.Namespace) -> Iterator[Sequence[object]]:
    problem, best_known = problem_named(name)
    runs = {
        method: [
            solve_for(problem, method, options.seconds, seed, workers=options.workers)
            for seed in range(options.seeds)
        ]
        for method in options.methods
    }
    every = [result for results in runs.values() for result in results]
    best = best_known or max(result.objective for result in every)
    tightest = min((result.bound for result in every if result.bound is not None), default=None)
    for method, results in runs.items():
        scores = [result.objective for result in results]
        yield (
            name,
            METHODS[method],
            f"{mean(scores):,.1f}",
            f"{mean(scores) / best - 1:+.2%}",
            f"{min(scores) / best - 1:+.2%}",
            "" if tightest is None else f"{1 - mean(scores) / tightest:.2%}",
            _proof(results),
            f"{max(result.seconds for result in results):.2f}",
        )


def _proof(results: Sequence[Result]) -> str:
    """What the weakest of the runs could prove by itself."""
    if all(result.status == "optimal" for result in results):
        return "optimal"
    gaps = [result.gap for result in results if result.gap is not None]
    return f"{max(gaps):.2%}" if len(gaps) == len(results) else "none"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="*", default=DEFAULT_LISTS, help=problem_named.__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    options = parser.parse_args()
    print_table(HEADERS, (row for name in options.lists for row in rows_for(name, options)))


if __name__ == "__main__":
    main()
