"""MiniMalloc's instances, where all blocks fit: `python -m benchmarks.minimalloc FOLDER`."""

import csv
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

from benchmarks.bench import METHODS, print_table, solve_for
from megablock import Block, Problem, Yard

UNIT, YARD, SECONDS = 1024, 1024, 10


def instance(path: Path) -> Problem:
    blocks = []
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            start, finish, length = (int(row[name]) // UNIT for name in ("lower", "upper", "size"))
            blocks.append(Block(row["id"], length, start, start, finish, 1))
    return Problem(blocks, Yard(YARD))


def rows(folder: Path) -> Iterator[Sequence[object]]:
    shares = []
    for path in sorted(folder.glob("*.csv")):
        problem = instance(path)
        placed = [len(solve_for(problem, method, SECONDS, 0).plan.in_house) for method in METHODS]
        shares.append([count / len(problem.blocks) for count in placed])
        yield path.name, len(problem.blocks), *placed
    yield "mean share placed", "", *(f"{mean(column):.1%}" for column in zip(*shares, strict=True))


if __name__ == "__main__":
    print_table(["instance", "blocks", *METHODS.values()], rows(Path(sys.argv[1])))
