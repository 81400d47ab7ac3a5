"""What planning growth gains over reserving the full length: `python -m benchmarks.growth`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import megablock
from benchmarks.bench import SAMPLES, print_table


def rows() -> Iterator[Sequence[object]]:
    growing = megablock.read(SAMPLES / "three_bays.xlsx", on_notice=str)
    full = replace(growing, blocks=tuple(replace(block, stages=()) for block in growing.blocks))
    for name, problem in (("full length reserved", full), ("growth planned", growing)):
        result = megablock.solve(problem)
        plan = result.plan
        yield (
            name,
            len(plan.outsourced),
            plan.compression_days,
            f"{result.objective:,}",
            f"{result.bound:,}",
        )


if __name__ == "__main__":
    print_table(["three_bays", "outsourced", "compression days", "objective", "bound"], rows())
