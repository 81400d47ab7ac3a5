"""Synthetic block lists with more demand than the yard can hold."""

import random
from dataclasses import dataclass

from megablock.model import Block, Problem, Yard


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
