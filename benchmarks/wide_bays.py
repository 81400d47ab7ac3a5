"""Blocks side by side: `python -m benchmarks.wide_bays [quality] [full] [scale]`."""

import csv
import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from statistics import mean

import numpy as np

import megablock
from benchmarks.bench import FOLDER, print_table, solve_for, timed
from benchmarks.full_yards import solved_until
from benchmarks.generate import generate_floor
from benchmarks.scale import command
from megablock import Bay, Block, Placement, Plan, Problem, Yard
from megablock.cli.list_options import bay_of, closure_of
from megablock.model import ordinal
from megablock.model.place import Patch, Place
from megablock.solver import FIRST_FIT, Anchors, solve_anchored
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.bench import new_bench
from megablock.solver.kernels.layout import load, new_layout
from megablock.solver.run import new_flag
from megablock.solver.trials.improver import Improver

SEEDS, FULL_FLOORS, MOVES = range(3), 10, 100_000
FRESH = ("hall", 100), ("dockside", 400), ("shops", 1500)
FRESH_SEED = 100  # the search was tuned on seeds below 10
SIDES, STAYS = (12, 40), (10, 35)  # of the pieces of a full floor


def lists() -> Iterator[tuple[str, Problem, int | None]]:
    """Each with the score of a plain annealing in 60 s, where that is known."""
    with (FOLDER / "floors" / "reference.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            words = row["options"].replace("--allow-rotation", "").split()
            given = list(zip(words[::2], words[1::2], strict=True))
            problem = megablock.read(
                FOLDER / "floors" / row["file"],
                bays=[bay_of(text) for flag, text in given if flag == "--bay"],
                closures=[closure_of(text) for flag, text in given if flag == "--closed"],
                clearance=dict(given)["--clearance"],
                allow_rotation=True,
            )
            yield row["file"].removesuffix(".csv"), problem, int(row["annealing_60s"])
    for family, count in FRESH:
        yield f"{family}:{count}:{FRESH_SEED}", generate_floor(family, count, FRESH_SEED), None


def first_fit(problem: Problem) -> Plan:
    """Day by day, the dearest block first, at the first corner that is free for its stay."""
    yard, placed = problem.yard, {}
    taken: dict[str, list[Patch]] = {bay.name: [] for bay in yard.bays}
    waiting = sorted(problem.blocks, key=lambda block: -block.priority)
    for day in range(max(ordinal(block.latest_start) for block in waiting) + 1):
        taken = {name: [p for p in own if p.finish > day] for name, own in taken.items()}
        for block in waiting:
            is_due = ordinal(block.earliest_start) <= day <= ordinal(block.latest_start)
            if is_due and block.key not in placed and (place := _first_corner(yard, block, taken)):
                placed[block.key] = each = Placement.of(block, place, day)
                taken[place.bay] += each.claims(yard)
    return Plan(placed.get(block.key) or Placement(block) for block in problem.blocks)


def _first_corner(yard: Yard, block: Block, taken: dict[str, list[Patch]]) -> Place | None:
    gap = yard.clearance
    for bay in yard.bays_for(block):
        closed = [
            c.patch._replace(left=c.left + gap, front=c.patch.front + gap)
            for c in yard.closures_in(bay)
        ]
        there = np.array([[int(10 * e) for e in p[:4]] for p in taken[bay.name] + closed]).reshape(
            -1, 4
        )
        for corners in yard.corners(bay, block):
            sides = [int(10 * (side + gap)) for side in block.extent(corners.rotated)]
            edges, meets = [], []
            for axis, last in enumerate((corners.right, corners.back)):
                low, high = there[:, 2 * axis], there[:, 2 * axis + 1]
                edges.append(own := np.unique([0, *high[high <= int(10 * last)]])[:, None])
                meets.append((own < high) & (own + sides[axis] > low))
            for x, y in np.argwhere(~(meets[0] @ meets[1].T))[:1]:
                along, across = (
                    Decimal(int(each)) / 10 for each in (edges[0][x, 0], edges[1][y, 0])
                )
                return Place(bay.name, along, across, corners.rotated)
    return None


def quality_rows() -> Iterator[Sequence[object]]:
    for name, problem, reference in lists():
        quick, full = ([solve_for(problem, "auto", t, seed) for seed in SEEDS] for t in (1, 10))
        simple = first_fit(problem)
        assert not megablock.check(problem, simple)
        yield (
            name,
            *(f"{mean(each.objective for each in runs):,.0f}" for runs in (quick, full)),
            f"{mean(len(each.plan.outsourced) for each in full):.0f}",
            f"{mean(each.gap or 0 for each in full):.1%}",
            f"{reference:,}" if reference else "",
            f"{problem.aim.score(simple):,}",
            f"{solve_for(problem, 'ga', 10, 0).objective:,}",
            f"{solve_for(problem, 'exact', 10, 0).objective:,}",
        )


def full_floor(seed: int) -> Problem:
    """A bay's ground and days are cut into boxes, and each loses a tenth of its area."""
    rng = random.Random(f"full floor {seed}")
    length, width, days = rng.choice([(120, 50, 90), (160, 60, 90), (200, 48, 120)])
    boxes, blocks = [((length, width, days), 0)], list[Block]()
    while boxes:
        sizes, start = boxes.pop()
        limits = SIDES, SIDES, STAYS
        if too_large := [axis for axis in range(3) if sizes[axis] > limits[axis][1]]:
            axis = rng.choice(too_large)
            cut = rng.randint(limits[axis][0], sizes[axis] - limits[axis][0])
            for size, later in ((cut, 0), (sizes[axis] - cut, cut * (axis == 2))):
                part = [*sizes[:axis], size, *sizes[axis + 1 :]]
                boxes.append(((part[0], part[1], part[2]), start + later))
            continue
        sides = [round(side * 0.9**0.5, 1) for side in rng.sample(sizes[:2], 2)]
        window = start - rng.randint(0, 4), start + rng.randint(0, 1)
        blocks.append(Block("", sides[0], *window, start + sizes[2], 10, width=sides[1]))
    rng.shuffle(blocks)
    named = (replace(block, name=f"B{n:03}") for n, block in enumerate(blocks))
    yard = Yard([Bay("Floor", length, width=width, wide=True)], allow_rotation=True)
    return Problem(named, yard, least_outsourcing_first=True)


def full_rows() -> Iterator[Sequence[object]]:
    for seed in range(FRESH_SEED, FRESH_SEED + FULL_FLOORS):
        problem = full_floor(seed)
        result = solved_until(problem, 10 * len(problem.blocks))
        yield seed, len(problem.blocks), len(result.plan.outsourced), f"{result.seconds:.1f}"


def _seconds_a_move(problem: Problem) -> float:
    """The kernel alone, from a first fit and at a middling heat. The best of three."""
    improver = Improver(problem, Anchors(plan := solve_anchored(problem, None, FIRST_FIT).plan))
    arrays, count = improver.arrays, len(improver.movable)
    guide = improver.prices(bool).guide
    layout, every = new_layout(arrays), np.arange(count, dtype=np.int32)
    load(arrays, layout, improver.fitted(plan).positions)
    moves = partial(
        anneal, arrays, layout, new_bench(arrays, 0), guide, every, MOVES, 1.0, 1.0, new_flag()
    )
    return min(timed(moves)[1] for _run in range(3)) / MOVES


def print_scale() -> None:
    longest = generate_floor("dockside", 10_000, FRESH_SEED)
    with tempfile.TemporaryDirectory() as folder:
        answer, seconds, megabytes = command(
            longest, "--time-limit", 20, "--out", f"{folder}/plan.csv"
        )
        print(f"\n10,000 blocks to CSV: {seconds:.1f} s, {megabytes:.0f} MB, {answer}")
        hall = generate_floor("hall", 100, 0)
        seconds = command(hall, "--time-limit", 0.01, MEGABLOCK_CACHE_DIR=folder)[1]
    for problem in (generate_floor("dockside", 400, FRESH_SEED), longest):
        print(f"A move on {len(problem.blocks):,} blocks: {_seconds_a_move(problem) * 1e6:.1f} µs")
    print(f"The first command, which compiles: {seconds:.1f} s")


def main() -> None:
    asked = sys.argv[1:] or ["quality", "full", "scale"]
    if "scale" in asked:  # first, since a child process inherits the peak memory of this one
        print_scale()
    if "quality" in asked:
        headers = ["list", "auto, 1 s", "10 s", "outsourced", "proven", "plain annealing, 60 s"]
        print_table([*headers, "first fit", "GA", "CP-SAT"], quality_rows())
    if "full" in asked:
        print_table(["seed", "blocks", "outsourced", "seconds"], full_rows())


if __name__ == "__main__":
    main()
