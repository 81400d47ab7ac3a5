"""Can ruling one block in or out better a plan? `python -m benchmarks.blind_spots [SEED ...]`.

The lists are synthetic and uneven. Each plan has 10 s. Its largest blocks, and those whose side the
price of ground doubts most, are then ruled to the other side, and searched near from that plan.
The likeliest of them also gets a whole solve of its own.
"""

import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product, starmap
from typing import Any

import megablock
from benchmarks.bench import print_table
from benchmarks.generate import generate
from megablock import Block, Problem

BLOCKS, LARGEST, DOUBTED = 180, 5, 5
Change = Callable[[Any, random.Random], Block]


def _stay(block: Any, days: float) -> Block:
    finish = max(block.latest_start + 1, block.earliest_start + round(days))
    return replace(block, finish=finish)  # type: ignore[no-any-return]


def _worth(block: Any, low: float, high: float, rng: random.Random) -> Block:
    """Near the price of its ground, so that it is a real choice."""
    usual = float(block.metre_days()) / 25
    return replace(block, priority=max(1, round(usual * rng.uniform(low, high))))  # type: ignore[no-any-return]


def giants(block: Any, rng: random.Random) -> Block:
    if rng.random() > 0.025:
        return block  # type: ignore[no-any-return]
    giant = _stay(replace(block, length=rng.randint(100, 250)), rng.randint(20, 50))
    return _worth(giant, 0.1, 1.6, rng)


def long_stays(block: Any, rng: random.Random) -> Block:
    if rng.random() > 0.05:
        return block  # type: ignore[no-any-return]
    return _worth(_stay(block, rng.randint(70, 160)), 0.2, 1.6, rng)


def uneven(block: Any, rng: random.Random) -> Block:
    length = min(200, max(4, round(25 * rng.lognormvariate(0, 0.7))))
    block = _stay(replace(block, length=length), 17 * rng.lognormvariate(0, 0.5))
    worth = max(1, round(25 * rng.lognormvariate(0, 0.9)))
    return replace(block, priority=worth)  # type: ignore[no-any-return]


def seasons(block: Any, rng: random.Random) -> Block:
    """Starts crowd into the first half of each 90 days."""
    days = -round(block.earliest_start % 90 * 0.45)
    names = "earliest_start", "latest_start", "finish"
    return giants(replace(block, **{name: getattr(block, name) + days for name in names}), rng)


KINDS: dict[str, Change] = {each.__name__: each for each in (giants, long_stays, uneven, seasons)}


def uneven_list(kind: str, seed: int) -> Problem:
    problem, rng = generate("quay", BLOCKS, seed), random.Random(f"{kind} {seed}")
    blocks = (b if b.standing else KINDS[kind](b, rng) for b in problem.blocks)
    return replace(problem, blocks=tuple(blocks))


def row(kind: str, seed: int) -> Sequence[object]:
    problem = uneven_list(kind, seed)
    plan = megablock.solve(problem)
    largest = sorted((b for b in problem.blocks if not b.standing), key=Block.metre_days)[-LARGEST:]

    def for_its_ground(block: Block) -> float:
        return float(block.priority / block.metre_days())

    built = sorted(
        (e.block for e in plan.plan.in_house if not e.block.standing), key=for_its_ground
    )
    out = sorted((e.block for e in plan.plan.outsourced), key=for_its_ground)
    calls = megablock.close_calls(plan, only={*largest, *built[:DOUBTED], *out[-DOUBTED:]})
    call = max(calls, key=lambda each: (each.gain, -each.margin / float(each.block.metre_days())))
    ruled = replace(call.block, rule="outsourced" if call.in_house else "in-house")
    whole = megablock.solve(problem.with_block(ruled), seed=1).objective - plan.objective
    gains = (f"{gain / plan.objective:+.2%}" for gain in (call.gain, whole))
    return f"{kind}:{seed}", plan.objective, f"{plan.gap:.1%}", len(calls), *gains


def main() -> None:
    headers = ["list", "score", "proven", "blocks tried", "best gain near one", "by a whole solve"]
    print_table(headers, starmap(row, product(KINDS, list(map(int, sys.argv[1:])) or [1, 2])))


if __name__ == "__main__":
    main()
