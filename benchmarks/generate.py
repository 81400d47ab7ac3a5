"""Synthetic block lists with more demand than the yard can hold."""

import random
from dataclasses import dataclass

from megablock.model import Bay, Block, Problem, Yard


@dataclass(frozen=True)
class Family:
    """The ranges, ends included, that a kind of list is drawn from."""

    yard: int
    length: tuple[int, int]
    days: tuple[int, int]
    slack: tuple[int, int]
    priorities: tuple[int, ...]


FAMILIES = {
    "narrow": Family(50, (9, 15), (10, 18), (2, 3), (10, 20)),
    "quay": Family(400, (15, 45), (12, 26), (2, 6), (10, 20, 30, 40, 50)),
    "long": Family(900, (18, 55), (25, 50), (3, 9), (10, 20, 30, 40, 50)),
}


def generate(family_name: str, count: int, seed: int, load: float = 1.08) -> Problem:
    """`count` blocks, the first of them standing; `load` is demand over capacity."""
    family = FAMILIES[family_name]
    rng = random.Random(f"{family_name} {count} {seed}")
    mean_length, mean_days = sum(family.length) / 2, sum(family.days) / 2
    blocks: list[Block] = []
    edge = rng.randint(0, family.length[0] // 2)
    while edge + (length := rng.randint(*family.length)) <= 0.85 * family.yard:
        finish, priority = rng.randint(2, round(mean_days)), rng.choice(family.priorities)
        blocks.append(
            Block(f"B{len(blocks) + 1:04}", length, 0, 0, finish, priority, position=edge)
        )
        edge += length + rng.randint(0, family.length[0] // 2)

    to_plan = count - len(blocks)
    span = to_plan * mean_length * mean_days / (load * family.yard)
    for earliest in sorted(rng.randint(1, round(span)) for _ in range(to_plan)):
        blocks.append(
            Block(
                f"B{len(blocks) + 1:04}",
                rng.randint(*family.length),
                earliest,
                earliest + rng.randint(*family.slack),
                earliest + rng.randint(*family.days),
                rng.choice(family.priorities),
            )
        )
    return Problem(blocks, Yard(family.yard))


@dataclass(frozen=True)
class FloorFamily:
    """Bays are lengths by widths."""

    bays: tuple[tuple[int, int], ...]
    clearance: int
    length: tuple[int, int]
    width: tuple[int, int]
    days: tuple[int, int]
    slack: tuple[int, int]


FLOORS = {
    "hall": FloorFamily(((200, 48),), 2, (13, 28), (11, 45), (15, 40), (2, 6)),
    "dockside": FloorFamily(
        ((240, 50), (280, 46), (160, 120)), 3, (13, 32), (10, 56), (14, 45), (2, 7)
    ),
    "shops": FloorFamily(
        tuple((150, w) for w in (34, 38, 42, 46)), 1, (9, 22), (7, 19), (7, 16), (1, 3)
    ),
}


def generate_floor(family_name: str, count: int, seed: int, load: float = 0.94) -> Problem:
    """For wide bays in which blocks may turn. `load` counts the clearance as demand."""
    family, rng = FLOORS[family_name], random.Random(f"{family_name} {count} {seed}")
    gap, ranges = family.clearance, (family.length, family.width)
    sizes = [[round(rng.uniform(*each), 1) for each in ranges] for _block in range(count)]
    stays = [rng.randint(*family.days) for _block in range(count)]
    demand = sum((a + gap) * (b + gap) * days for (a, b), days in zip(sizes, stays, strict=True))
    span = round(demand / load / sum((a + gap) * (b + gap) for a, b in family.bays))
    starts = sorted(rng.randint(0, span) for _block in range(count))
    blocks = [
        Block(
            f"B{n:04}",
            length,
            day,
            day + rng.randint(*family.slack),
            day + stay,
            rng.choice(FAMILIES["quay"].priorities),
            width=width,
        )
        for n, ((length, width), stay, day) in enumerate(zip(sizes, stays, starts, strict=True))
    ]
    bays = [
        Bay(f"W{n}", length, width=width, wide=True)
        for n, (length, width) in enumerate(family.bays, 1)
    ]
    return Problem(blocks, Yard(bays, clearance=gap, allow_rotation=True))
