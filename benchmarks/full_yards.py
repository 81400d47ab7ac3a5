"""Synthetic lists that fit whole, being cut from a full yard: `python -m benchmarks.full_yards`."""

import argparse
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import megablock
from benchmarks.bench import print_table
from megablock import Bay, Block, Problem, Yard

LENGTHS, STAYS = (15, 45), (12, 26)
COUNTS = (75, 150, 250, 360)
LAYOUTS = ((400,), (260, 140), (180, 150, 90))


def full_yard(count: int, seed: int, most_late: int = 1) -> Problem:
    """About `count` blocks, which may start some days earlier, or up to `most_late` later."""
    rng = random.Random(f"full {count} {seed}")
    bays = [Bay(name, length) for name, length in zip("ABC", rng.choice(LAYOUTS), strict=False)]
    area = 0.75 * count * sum(LENGTHS) * sum(STAYS) / 4  # short pieces come up more often
    days = round(area / float(sum(bay.length for bay in bays)))
    blocks = []
    for bay in bays:
        for length, start, finish in _pieces(rng, int(bay.length), days):
            window = start - rng.randint(0, 4), min(finish - 1, start + rng.randint(0, most_late))
            only = (bay.name,) if rng.random() < 0.15 else ()
            blocks.append(
                Block("", length, *window, finish, rng.choice((10, 20, 30, 40, 50)), bays=only)
            )
    rng.shuffle(blocks)
    named = (replace(block, name=f"B{n:03}") for n, block in enumerate(blocks))
    return Problem(named, Yard(bays), least_outsourcing_first=True)


def _pieces(rng: random.Random, length: int, days: int) -> list[tuple[int, int, int]]:
    """Lengths with their starts and finishes, which together cover the bay on every day."""
    free_from, pieces = [0] * length, []
    while (day := min(free_from)) < days:
        left = right = free_from.index(day)
        while right < length and free_from[right] == day:
            right += 1
        width = right - left
        own = (
            width
            if width <= LENGTHS[1] and (width < 2 * LENGTHS[0] or rng.random() < 0.5)
            else rng.randint(LENGTHS[0], min(LENGTHS[1], width - LENGTHS[0]))
        )
        # Finishing with a neighbour joins their ground, which is then cut anew.
        beside = [free_from[x] for x in (left - 1, left + own) if 0 <= x < length]
        joins = [end for end in beside if STAYS[0] <= end - day <= STAYS[1]]
        finish = rng.choice(joins) if joins and rng.random() < 0.5 else day + rng.randint(*STAYS)
        free_from[left : left + own] = [finish] * own
        pieces.append((own, day, finish))
    return pieces


def rows(options: argparse.Namespace) -> Iterator[Sequence[object]]:
    for seed in range(options.first, options.first + options.lists):
        problem = full_yard(COUNTS[seed % len(COUNTS)], seed, options.most_late)
        whole = sum(block.priority for block in problem.blocks)
        result = solved_until(problem, float(whole))
        sizes = len(problem.blocks), len(problem.yard.bays)
        yield seed, *sizes, len(result.plan.outsourced), f"{result.seconds:.1f}"


def solved_until(problem: Problem, objective: float) -> megablock.Result:
    """A 10 s run, stopped once it has that: the rest would go to compression alone."""
    found: list[float] = [0]
    return megablock.solve(
        problem,
        time_limit=10,
        on_progress=lambda progress: found.append(progress.objective),
        stop=lambda: found[-1] >= objective,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lists", type=int, default=10)
    parser.add_argument("--first", type=int, default=100, help="seed")
    parser.add_argument("--most-late", type=int, default=1, help="days")
    print_table(["seed", "blocks", "bays", "outsourced", "seconds"], rows(parser.parse_args()))


if __name__ == "__main__":
    main()
