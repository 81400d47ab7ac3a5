"""Which blocks are near each other, in days and on the ground."""

from collections.abc import Callable, Iterable

import numpy as np

from megablock.model import Block, Problem, ordinal

Span = tuple[int, int]
Stop = Callable[[], bool] | None


def span(problem: Problem, block: Block) -> Span:
    """The ordinals on which the block could claim ground."""
    begins = block.earliest_start if block.started_on is None else block.started_on
    return ordinal(begins), problem.yard.gone(block)


class Timeline:
    """The days of a problem's blocks, for asking many times which of them are near."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        spans = [span(problem, block) for block in problem.blocks]
        self._firsts, self._ends = np.array(spans, np.int64).reshape(-1, 2).T

    def during(self, blocks: Iterable[Block], margin: int = 0) -> list[Block]:
        """Gives the blocks whose days come within `margin` of those of any of `blocks`."""
        merged: list[list[int]] = []
        for first, end in sorted(span(self.problem, block) for block in blocks):
            if merged and first - margin <= merged[-1][1]:
                merged[-1][1] = max(merged[-1][1], end + margin)
            else:
                merged.append([first - margin, end + margin])
        is_near = np.zeros(len(self._firsts), np.bool_)
        for first, end in merged:
            is_near |= (self._firsts < end) & (first < self._ends)
        return [self.problem.blocks[number] for number in np.flatnonzero(is_near).tolist()]


def blocks_during(problem: Problem, blocks: Iterable[Block], margin: int = 0) -> list[Block]:
    """Asks a `Timeline` once. It reads the whole list, so a loop should keep one of its own."""
    return Timeline(problem).during(blocks, margin)
