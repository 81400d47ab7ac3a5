"""The GA beside another checkout, and its study on one core and on all.

`python -m benchmarks.genetic_algorithm FOLDER`, where FOLDER holds that other checkout.
"""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median

import megablock
from benchmarks.bench import FOLDER, print_table, references, timed
from megablock import GAParameters
from megablock.solver import measure_pace

LISTS = {"narrow-15": 10, "quay-75": 6, "quay-300": 2}  # with their repeats, for about 2 s a run
TURNS = 7
# It runs in either checkout, and makes one run for each line that it is given.
RUNNER = """
import sys, time, megablock
for line in sys.stdin:
    path, length, repeats = line.rstrip().rsplit(" ", 2)
    problem, ga = megablock.read(path, int(length)), megablock.GAParameters(repeats=int(repeats))
    began = time.perf_counter()
    score = megablock.solve(problem, method="ga", ga=ga).objective
    print(time.perf_counter() - began, score, flush=True)
"""


def speed_rows(other: Path) -> Iterator[Sequence[object]]:
    """Runs the checkouts by turns, so that a busy minute slows both. The first turn warms up."""
    command, pipe = [sys.executable, "-c", RUNNER], subprocess.PIPE
    with (
        subprocess.Popen(command, cwd=FOLDER.parent, stdin=pipe, stdout=pipe, text=True) as ours,
        subprocess.Popen(command, cwd=other, stdin=pipe, stdout=pipe, text=True) as theirs,
    ):
        for name, repeats in LISTS.items():
            listed = references()[name]
            line = f"{listed.path.resolve()} {listed.yard_length} {repeats}\n"
            turns = [[_run(each, line) for each in (ours, theirs)] for _turn in range(TURNS + 1)]
            seconds = [median(turn[side][0] for turn in turns[1:]) for side in (0, 1)]
            estimate = measure_pace(listed.problem()).of_a_run(GAParameters(repeats=repeats))
            scores = " / ".join(f"{score:g}" for _seconds, score in turns[-1])
            yield name, repeats, *(f"{each:.2f}" for each in (*seconds, estimate)), scores


def _run(runner: subprocess.Popen[str], line: str) -> tuple[float, float]:
    assert runner.stdin is not None and runner.stdout is not None
    runner.stdin.write(line)
    runner.stdin.flush()
    seconds, score = runner.stdout.readline().split()
    return float(seconds), float(score)


def study_rows() -> Iterator[Sequence[object]]:
    for name in LISTS:
        known = megablock.solve(references()[name].problem(), time_limit=1)
        ga = GAParameters(generations=100, repeats=4)
        study = partial(megablock.ga_study, known, {"mutation": [0.01, 0.04]}, ga=ga)
        yield name, *(f"{timed(partial(study, workers=n))[1]:.2f}" for n in (1, None))


def main() -> None:
    headers = ["list", "repeats", "here (s)", "there (s)", "estimate (s)", "scores"]
    print_table(headers, speed_rows(Path(sys.argv[1])))
    print_table(["a study of", "one core (s)", "all cores (s)"], study_rows())


if __name__ == "__main__":
    main()
