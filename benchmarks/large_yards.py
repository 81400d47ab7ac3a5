"""Stop, time limits and exports on ten times the blocks and the bays.

`python -m benchmarks.large_yards [stop] [limits] [exports]`. To measure another checkout, run this
file as a script: `PYTHONPATH=OTHER python benchmarks/large_yards.py`.
"""

import io
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from functools import partial
from pathlib import Path

import megablock
from benchmarks.bench import print_table, timed
from benchmarks.generate import generate_floor
from megablock import Plan, Problem, Question, Result, Scenario, cli
from megablock.analysis.what_if.asking import gentle_what_if
from megablock.exports.csv_files import csv_bytes
from megablock.exports.writing import export, look_ahead
from megablock.model import ordinal
from megablock.planning.handout import Handout
from megablock.wording.records import block_records

BAY_COUNTS, BLOCKS_A_BAY, SEED = (2, 20), 175, 100
STOP_AFTER = 1, 4  # seconds; the longer wait of the two is shown
LONG_WAIT = 5  # seconds, after which a later Stop is not tried as well
TIME_LIMIT, WEEK_DAY, MISSED_WINDOWS = 3, 28, 3

Stoppable = Callable[..., object]  # takes `stop`


def halls(count: int) -> Problem:
    """Gives so many wide bays with a year of blocks for each. Any block may use any bay."""
    lists = [generate_floor("hall", BLOCKS_A_BAY, SEED + number) for number in range(count)]
    blocks = (replace(b, ship=f"H{n}") for n, each in enumerate(lists, 1) for b in each.blocks)
    yard = lists[0].yard
    bays = tuple(replace(yard.bays[0], name=f"W{number}") for number in range(1, count + 1))
    return Problem(blocks, replace(yard, bays=bays))


def stoppables(result: Result) -> dict[str, Stoppable]:
    out = result.plan.outsourced
    key, shorter = out[len(out) // 2].block.key, Question(lengths={"W1": 170})
    return {
        "solve": partial(megablock.solve, result.problem, time_limit=60),
        "replan": partial(megablock.replan, result.problem, result.plan, WEEK_DAY, frozen_days=7),
        "what-if, a block kept": partial(megablock.what_if, result, Question(keep=[key])),
        "what-if, a shorter bay": partial(megablock.what_if, result, shorter),
        "gentle what-if": partial(gentle_what_if, result, shorter),
        "sweep": partial(megablock.sweep, result, "yard-length", range(160, 260, 20), bay="W1"),
        "explain": partial(megablock.explain, result),
        "close_calls": partial(megablock.close_calls, result),
        "length_needed": partial(megablock.length_needed, result, len(out) // 2, bay="W1"),
        "trade_off": partial(megablock.trade_off, result),
    }


def seconds_to_stop(work: Stoppable) -> float:
    """Gives 0 for work that was done before Stop came."""

    def wait_after(seconds: float) -> float:
        asked_at = time.monotonic() + seconds
        work(stop=lambda: time.monotonic() > asked_at)
        return max(0, time.monotonic() - asked_at)

    early, late = STOP_AFTER
    first = wait_after(early)
    return first if first > LONG_WAIT else max(first, wait_after(late))


def week_seconds(result: Result, missed_windows: int) -> float:
    """Times `megablock week` in this process, with so many blocks that have not started in time."""
    due = [e.block for e in result.plan.in_house if ordinal(e.block.latest_start) < WEEK_DAY]
    late = sorted(due, key=lambda block: -ordinal(block.latest_start))[:missed_windows]
    with tempfile.TemporaryDirectory() as folder:
        listed, project = Path(folder, "list.csv"), Path(folder, "yard.json")
        records = block_records(result.problem.blocks)
        listed.write_bytes(csv_bytes(records.headers, records.rows))
        megablock.save_project(Scenario.of(result).issued(), project)
        words = ["week", listed, "--project", project, "--as-of", WEEK_DAY]
        words += ["--time-limit", TIME_LIMIT, *(f"--fact={b.label}=not-started" for b in late)]
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as errors:
            code, seconds = timed(lambda: cli.run(list(map(str, words))))
    assert code == 0, errors.getvalue()
    return seconds


def stop_seconds(result: Result) -> Iterator[tuple[str, float]]:
    for name, work in stoppables(result).items():
        yield f"from Stop: {name}", seconds_to_stop(work)


def limit_seconds(result: Result) -> Iterator[tuple[str, float]]:
    name, works = f"with a limit of {TIME_LIMIT} s", stoppables(result)
    for command in ("solve", "replan"):
        yield f"{name}: {command}", timed(partial(works[command], time_limit=TIME_LIMIT))[1]
    yield f"{name}: week", week_seconds(result, 0)
    yield f"{name}: week, {MISSED_WINDOWS} missed windows", week_seconds(result, MISSED_WINDOWS)


def export_seconds(result: Result) -> Iterator[tuple[str, float]]:
    """Gives the better of two, each from a plan that has worked nothing out yet."""
    writers: dict[str, Callable[[Handout], bytes]] = {
        "CSV": partial(export, suffix=".csv"),
        "workbook": partial(export, suffix=".xlsx"),
        "report": partial(export, suffix=".html"),
        "look-ahead": look_ahead,
    }
    for name, write in writers.items():
        copies = (replace(result, plan=Plan(map(replace, result.plan))) for _turn in range(2))
        yield f"export: {name}", min(timed(partial(write, Handout(each)))[1] for each in copies)


PARTS = {"stop": stop_seconds, "limits": limit_seconds, "exports": export_seconds}


def rows(small: Result, large: Result, parts: Sequence[str]) -> Iterator[Sequence[object]]:
    for part in parts:
        for (name, few), (_name, many) in zip(*map(PARTS[part], (small, large)), strict=True):
            yield name, f"{few:.2f}", f"{many:.2f}", f"{many / few:.0f}" * (part == "exports")


def main() -> None:
    problems = [halls(count) for count in BAY_COUNTS]
    small, large = (megablock.solve(p, time_limit=TIME_LIMIT) for p in problems)
    headers = [f"{len(p.blocks):,} blocks in {len(p.yard.bays)} bays (s)" for p in problems]
    print(f"Measuring {Path(megablock.__file__).parent}")
    print_table(["", *headers, "times as long"], rows(small, large, sys.argv[1:] or [*PARTS]))


if __name__ == "__main__":
    main()
