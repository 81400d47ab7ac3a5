"""Which blocks are near each other, in days and on the ground."""

from collections.abc import Callable, Iterable

from megablock.model import Block, Problem, ordinal

Span = tuple[int, int]
Stop = Callable[[], bool] | None


def span(problem: Problem, block: Block) -> Span:
    """The ordinals on which the block could claim ground."""
    begins = block.earliest_start if block.started_on is None else block.started_on
    return ordinal(begins), problem.yard.gone(block)


def blocks_during(problem: Problem, blocks: Iterable[Block], margin: int = 0) -> list[Block]:
    """The problem's blocks whose days come within `margin` of those of any of `blocks`."""
    merged: list[list[int]] = []
    for first, end in sorted(span(problem, block) for block in blocks):
        if merged and first - margin <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], end + margin)
        else:
            merged.append([first - margin, end + margin])
    spans = ((block, span(problem, block)) for block in problem.blocks)
    return [b for b, (first, end) in spans if any(first < z and a < end for a, z in merged)]
