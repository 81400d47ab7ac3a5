"""Opening and saving years of weekly revisions: `python -m benchmarks.projects`.

It uses only released names, so that it also runs against an earlier release, as the peer.
"""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import megablock
from benchmarks.bench import print_table, timed
from benchmarks.generate import generate
from megablock import Scenario

RUNS = (400, (1, 52, 156)), (3_000, (1, 39))


def weeks(count: int) -> Iterator[Scenario]:
    """Each week's list has a column in which every cell is new, and a few blocks are late."""
    problem = generate("quay", count, 1)
    scenario, blocks = Scenario.of(megablock.solve(problem, time_limit=3)).issued(), problem.blocks
    days = max(int(str(block.finish)) for block in blocks)
    for week in range(1, 10**6):
        yield scenario
        today = week * min(7, days // 156)
        late = [b.key for b in blocks if b.latest_start > today][:30:10]  # type: ignore[operator]
        blocks = tuple(
            replace(b, extra={"done": f"{(n * week) % 97}%"}, finish=b.finish + (b.key in late))  # type: ignore[operator,arg-type]
            for n, b in enumerate(blocks)
        )
        scenario = scenario.with_list(blocks).replanned(today, iterations=2_000)[0].issued()


def rows(count: int, stops: Sequence[int], path: Path) -> Iterator[Sequence[object]]:
    for number, scenario in zip(range(1, stops[-1] + 1), weeks(count), strict=False):
        if number not in stops:
            continue
        megablock.save_project(scenario, path)
        size = f"{path.stat().st_size / 2**20:.2f}"
        try:
            opened = _opened(path)
        except megablock.InputError:
            yield count, number, size, "refused", "", ""
            continue
        tasks = (
            partial(_opened, path),
            partial(megablock.save_project, opened, path),
            lambda: len(_opened(path).revision(1).plan),
        )
        yield (
            count,
            number,
            size,
            *(f"{median(timed(each)[1] for _ in range(5)):.3f}" for each in tasks),
        )


def _opened(path: Path) -> Scenario:
    """With its current plan read and checked, as the dashboard does."""
    scenario = megablock.open_project(path)
    assert scenario.result is not None and not scenario.faults
    return scenario


def main() -> None:
    headers = ["blocks", "revisions", "MB", "open, s", "save, s", "open and read revision 1, s"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder)
        print_table(
            headers,
            (row for count, stops in RUNS for row in rows(count, stops, path / f"{count}.json")),
        )


if __name__ == "__main__":
    main()
