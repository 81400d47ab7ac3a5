"""Time, memory and Stop on long lists, as whole commands: `python -m benchmarks.scale` (Unix)."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import megablock
from benchmarks.bench import METHODS, print_table, references, timed
from benchmarks.generate import generate
from megablock import Block, Problem, Yard
from megablock.exports.csv_files import csv_bytes
from megablock.model.units import exact
from megablock.solver.compiling import prepare
from megablock.solver.encoding.encoder import encode
from megablock.solver.result import Method
from megablock.solver.run import Run
from megablock.solver.search.auto import solve_auto
from megablock.solver.solving import MAX_EXACT_BLOCKS
from megablock.wording.records import block_records

KILOBYTES = 1024 if sys.platform == "darwin" else 1  # the unit of ru_maxrss
INTERRUPT_AFTER = 6


def all_at_once(count: int) -> Problem:
    """Every block is in the yard on day 40, and nine tenths of them fit."""
    blocks = [
        Block(block.name, block.length, n % 30, n % 30 + 4, 41 + n * 7 % 30, block.priority)
        for n, block in enumerate(generate("quay", count, 0).blocks)
    ]
    return Problem(blocks, Yard(27 * count))


def hear_ctrl_c() -> None:
    """A process started from a background job would inherit deafness to it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _yard_options(yard: Yard) -> list[object]:
    if not yard.has_wide_bays:
        return ["--yard-length", yard.length]
    bays = [f"--bay={bay.name}={bay.length}x{bay.width}" for bay in yard.bays]
    return [*bays, "--clearance", yard.clearance, "--allow-rotation"]


def command(
    problem: Problem, *options: object, interrupt: bool = False, **environment: str
) -> tuple[dict[str, Any], float, float]:
    """What `megablock solve` prints, its seconds (from Ctrl+C, if any) and its peak megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        path, records = Path(folder, "blocks.csv"), block_records(problem.blocks)
        path.write_bytes(csv_bytes(records.headers, records.rows))
        words = ["solve", path, *_yard_options(problem.yard), "--json", *options]
        with subprocess.Popen(
            [sys.executable, "-m", "megablock", *map(str, words)],
            stdout=subprocess.PIPE,
            env=os.environ | environment,
            preexec_fn=hear_ctrl_c,
        ) as process:
            if interrupt:
                time.sleep(INTERRUPT_AFTER)
                process.send_signal(signal.SIGINT)
            (_pid, _status, usage), seconds = timed(lambda: os.wait4(process.pid, 0))
            return json.loads(process.communicate()[0]), seconds, usage.ru_maxrss / KILOBYTES / 1024


def command_rows(problems: dict[str, tuple[Problem, int]]) -> Iterator[Sequence[object]]:
    for name, (problem, limit) in problems.items():
        for method, label in METHODS.items():
            if method == "exact" and len(problem.blocks) > MAX_EXACT_BLOCKS:
                continue
            options = ["--method", method, "--time-limit", limit]
            options += ["--generations", 10**9, "--repeats", 2] * (method == "ga")
            answer, seconds, megabytes = command(problem, *options)
            gap = "none" if answer["gap"] is None else f"{answer['gap']:.2%}"
            over, stop = f"{seconds - limit:.1f}", f"{seconds_to_stop(problem, method):.2f}"
            yield (
                name,
                limit,
                label,
                f"{answer['objective']:,}",
                gap,
                over,
                f"{megabytes:.0f}",
                stop,
            )


def seconds_to_stop(problem: Problem, method: Method) -> float:
    asked_at = time.monotonic() + 3
    megablock.solve(problem, method=method, time_limit=60, stop=lambda: time.monotonic() > asked_at)
    return time.monotonic() - asked_at


def move_rows(problems: dict[str, tuple[Problem, int]]) -> Iterator[Sequence[object]]:
    for name, (problem, _limit) in problems.items():
        encoding = encode(problem)
        run = Run(encoding, 5)
        moves = solve_auto(
            run, seed=0, workers=1, iterations=None, proof_effort=0, until_settled=False
        )
        size = sum(getattr(each, "nbytes", 0) for each in encoding.arrays)
        yield name, f"{run.seconds / moves * 1e6:.1f}", f"{size / len(problem.blocks):.0f}"


def rescaled_rows(problem: Problem) -> Iterator[Sequence[object]]:
    for name, length, score in (
        ("as given", 1, 1),
        ("centimetres", 100, 1),
        ("priorities to 1", 1, 0.02),
        ("priorities to 100,000", 1, 2000),
    ):
        factor = exact(score)
        blocks = tuple(
            replace(
                b,
                length=b.length * length,
                position=b.position and b.position * length,
                priority=b.priority * factor,
            )
            for b in problem.blocks
        )
        yard = Yard(problem.yard.length * length)
        for cost in dict.fromkeys((factor, exact(1))):
            result = megablock.solve(Problem(blocks, yard, compression_cost=cost), time_limit=5)
            yield name, cost, f"{result.objective / score:,.1f}", f"{result.gap:.2%}"


def main() -> None:
    prepare()
    quay = references()["quay-300"].problem()
    problems = {
        "quay-300": (quay, 10),
        "quay-3000": (references()["quay-3000"].problem(), 30),
        "quay:20000:0": (generate("quay", 20_000, 0), 10),
        "20,000 at once": (all_at_once(20_000), 10),
    }
    headers = ["list", "limit (s)", "method", "objective", "proven", "over (s)", "MB", "Stop (s)"]
    print_table(headers, command_rows(problems))
    print_table(["list", "microseconds a move", "bytes a block"], move_rows(problems))
    print_table(["quay-300", "cost of a day", "objective, rescaled", "proven"], rescaled_rows(quay))
    seconds = command(quay, "--time-limit", 60, interrupt=True)[1]
    print(f"\nFrom Ctrl+C to the end of the command, on quay-300: {seconds:.2f} s")
    with tempfile.TemporaryDirectory() as empty:
        seconds = command(quay, "--time-limit", 0.01, MEGABLOCK_CACHE_DIR=empty)[1]
    print(f"The first command, which compiles: {seconds:.1f} s")


if __name__ == "__main__":
    main()
