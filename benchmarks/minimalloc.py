"""MiniMalloc's instances, which fit whole: `python -m benchmarks.minimalloc FOLDER [METHOD]`."""

import csv
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.bench import METHODS, print_table, solve_for
from megablock import Block, Problem, Result, Yard
from megablock.solver.result import Method

UNIT, YARD, SECONDS, SEEDS = 1024, 1024, 10, range(3)


def instance(path: Path) -> Problem:
    blocks = []
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            start, finish, length = (int(row[name]) // UNIT for name in ("lower", "upper", "size"))
            blocks.append(Block(row["id"], length, start, start, finish, 1))
    return Problem(blocks, Yard(YARD))


def rows(folder: Path, methods: Sequence[Method]) -> Iterator[Sequence[object]]:
    for path in sorted(folder.glob("*.csv")):
        problem = instance(path)
        results = (
            solve_for(problem, method, SECONDS, seed) for method in methods for seed in SEEDS
        )
        yield path.name, len(problem.blocks), *map(_outcome, results)


def _outcome(result: Result) -> str:
    return f"{len(result.plan.in_house)}, {result.status}, {result.seconds:.1f} s"


if __name__ == "__main__":
    chosen = [method for method in METHODS if method in (sys.argv[2:] or ["auto"])]
    headers = (f"{METHODS[method]}, seed {seed}" for method in chosen for seed in SEEDS)
    print_table(["instance", "blocks", *headers], rows(Path(sys.argv[1]), chosen))
