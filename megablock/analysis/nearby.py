"""Which blocks are near each other, in days and on the ground."""

from collections.abc import Callable, Iterable

from megablock.model import Block, Plan, Problem, ordinal

Span = tuple[int, int]
Stop = Callable[[], bool] | None

PROVEN_BLOCKS = 30  # lists up to this size are solved whole, with proof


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


def carried_over(problem: Problem, plan: Plan) -> Plan:
    """The plan's spots for the problem's own blocks. A block that it lacks is outsourced."""
    bays = problem.yard.bays
    only_bay = bays[0].name if len(bays) == 1 else ""
    placements = []
    for block in problem.blocks:
        given = plan.by_key.get(block.key)
        if given is None or given.position is None:
            placements.append(problem.place(block))
        else:
            bay = (given.bay or only_bay) if problem.yard.has_named_bays else ""
            placements.append(problem.place(block, given.position, given.start, bay))
    return Plan(placements)
