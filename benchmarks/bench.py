"""What the benchmarks share: the reference lists, clocks and tables."""

import csv
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import megablock
from megablock import GAParameters, Problem, Result
from megablock.solver.result import Method
from megablock.solver.run_options import core_count

T = TypeVar("T")

FOLDER = Path(__file__).parent
SAMPLES = FOLDER.parent / "sample_data"
METHODS: dict[Method, str] = {"auto": "auto", "ga": "GA", "exact": "CP-SAT"}


@dataclass(frozen=True)
class Reference:
    """A list in `lists/`, with the best objective known for it before Megablock."""

    path: Path
    yard_length: int
    best_known: int

    def problem(self) -> Problem:
        return megablock.read(self.path, self.yard_length)


@cache
def references() -> dict[str, Reference]:
    with (FOLDER / "reference.csv").open(newline="") as file:
        return {
            Path(row["file"]).stem: Reference(
                FOLDER / "lists" / row["file"], int(row["yard_length"]), int(row["best_known"])
            )
            for row in csv.DictReader(file)
        }


def solve_for(problem: Problem, method: Method, seconds: float, seed: int, **more: Any) -> Result:
    """The GA gets one endless run on each core, so that it too uses all of the time."""
    endless = GAParameters(generations=10**9, repeats=more.get("workers") or core_count())
    return megablock.solve(
        problem, method=method, time_limit=seconds, seed=seed, ga=endless, **more
    )


def timed(work: Callable[[], T]) -> tuple[T, float]:
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, each row as soon as it is measured."""
    print(f"\n| {' | '.join(headers)} |\n|{' --- |' * len(headers)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
