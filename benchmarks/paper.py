"""The paper's Tables 1 and 2 on generated lists: `python -m benchmarks.paper`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, permutations
from statistics import mean

import numpy as np

import megablock
from benchmarks.bench import print_table, references, timed
from benchmarks.generate import generate
from megablock import GAParameters, Problem
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import Decoder
from megablock.solver.run import new_flag

PROBLEMS = RUNS = 10
PAPERS_SECONDS = {8: (0.8, 0.1), 10: (1.3, 7), 12: (2.5, 95)}  # the GA and LINGO
ORDERS_AT_A_TIME = 50_000


@dataclass(frozen=True)
class Trial:
    optimum: float
    reachable: float
    errors: list[float]
    ga_seconds: float
    exact_seconds: float


def best_of_every_order(problem: Problem) -> float:
    """The most that the decoder can score, whatever the chromosome."""
    encoding = encode(problem)
    decoder = Decoder(encoding)
    orders, best = permutations(range(len(decoder.planned))), 0
    while chunk := list(islice(orders, ORDERS_AT_A_TIME)):
        best = max(best, int(decoder.fitness(np.array(chunk, np.float64), new_flag())[0].max()))
    return float(encoding.scale.score_at_most(best))


def trial(problem: Problem) -> Trial:
    exact, exact_seconds = timed(lambda: megablock.solve(problem, method="exact"))
    assert exact.status == "optimal"
    one_run = GAParameters(repeats=1)
    scores, seconds = timed(
        lambda: [
            megablock.solve(problem, method="ga", ga=one_run, seed=seed).objective
            for seed in range(RUNS)
        ]
    )
    errors = [1 - score / exact.objective for score in scores]
    return Trial(
        exact.objective, best_of_every_order(problem), errors, seconds / RUNS, exact_seconds
    )


def error_rows(trials: dict[int, list[Trial]]) -> Iterator[Sequence[object]]:
    for size, own in trials.items():
        for number, each in enumerate(own):
            errors = (f"{pick(each.errors):.1%}" for pick in (mean, min, max))
            yield size, number, f"{each.optimum:g}", f"{each.reachable:g}", *errors


def summary_rows(trials: dict[int, list[Trial]]) -> Iterator[Sequence[object]]:
    for size, own in trials.items():
        yield (
            size,
            f"{mean(mean(each.errors) for each in own):.2%}",
            f"{max(mean(each.errors) for each in own):.1%}",
            f"{max(max(each.errors) for each in own):.1%}",
            sum(min(each.errors) == 0 for each in own),
            sum(each.reachable < each.optimum for each in own),
            f"{mean(each.ga_seconds for each in own):.3f}",
            f"{mean(each.exact_seconds for each in own):.3f}",
            *PAPERS_SECONDS[size],
        )


def decodes_a_second() -> float:
    decoder = Decoder(encode(references()["quay-300"].problem()))
    population = np.random.default_rng(0).random((10_000, len(decoder.planned)))
    return len(population) / timed(lambda: decoder.fitness(population, new_flag()))[1]


def main() -> None:
    trial(generate("narrow", 6, 0))  # loads the solvers
    trials = {
        size: [trial(generate("narrow", size, number)) for number in range(PROBLEMS)]
        for size in PAPERS_SECONDS
    }
    headers = ["blocks", "list", "optimum", "decoder's best", "mean error", "best run", "worst run"]
    print_table(headers, error_rows(trials))
    headers = [
        "blocks",
        "mean error",
        "worst list",
        "worst run",
        "best run optimal",
        "out of reach",
    ]
    headers += ["GA (s)", "CP-SAT (s)", "paper's GA (s)", "paper's LINGO (s)"]
    print_table(headers, summary_rows(trials))
    print(f"\nquay-300: {decodes_a_second():,.0f} decodes a second on one core")


if __name__ == "__main__":
    main()
