"""Why each outsourced block is out, the priority at which it would come in, and the close calls."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from megablock.analysis.nearby import Stop
from megablock.analysis.reasons import Reasons, waits
from megablock.analysis.what_if.in_or_out import Study
from megablock.analysis.what_if.tasks import gather, searching
from megablock.model import Block, Day, Key, Plan
from megablock.model.naming import Names, keys_of
from megablock.model.ruled_out import never_fits
from megablock.solver import Result, as_number, worker_count

T = TypeVar("T")

LIKELIEST_TO_GO = 12


@dataclass(frozen=True, kw_only=True)
class Outsourcing:
    """At `break_even_priority`, building the block ties with outsourcing it.

    None means that it can never fit, if `proven`, and otherwise that no way was found.
    `pushes_out` is what a what-if pushes out at any higher priority. An estimate has a
    `break_even_range`, which holds the true value about nine times in ten.
    """

    block: Block
    reason: str
    full_days: tuple[Day, ...] = ()
    holders: tuple[Block, ...] = ()
    pushes_out: tuple[Block, ...] = ()
    break_even_priority: float | None = None
    proven: bool = False
    break_even_range: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Compression:
    block: Block
    days: int
    waits_for: str


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """After a stop, `outsourced` holds only the blocks that were finished."""

    outsourced: tuple[Outsourcing, ...]
    compressed: tuple[Compression, ...]


@dataclass(frozen=True, kw_only=True)
class CloseCall:
    """A block changes sides at `break_even_priority`, and those in `swaps` go the other way.

    `gain` is what the swap was found to gain as things are, if anything.
    """

    block: Block
    in_house: bool
    break_even_priority: float
    swaps: tuple[Block, ...]
    proven: bool
    worth: float | None = None  # where that is not its priority, but its cost of outsourcing
    break_even_range: tuple[float, float] | None = None  # of an estimate
    gain: float = 0

    @property
    def margin(self) -> float:
        """How far its priority is from that. Below 0, the swap is proven to gain as it is."""
        worth = float(self.block.priority) if self.worth is None else self.worth
        lead = round(worth - self.break_even_priority, 6)
        return lead if self.in_house else 0 - lead


def explain(
    result: Result,
    *,
    only: Names | None = None,
    locked: Names = (),
    workers: int | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    stop: Stop = None,
    effort: float = 1,
    on_found: Callable[[Outsourcing], object] | None = None,
) -> Explanation:
    """Explains every block, or `only` these.

    `on_progress` gets the counts done and in all, and `on_found` each outsourced block as it comes.
    """
    problem, plan = result.problem, result.plan
    keys = plan.by_key if only is None else keys_of(only, problem.blocks)
    wanted = [each for each in plan if each.block.key in keys]
    out = [each.block for each in wanted if not each.in_house]
    with searching(effort, stop, workers) as how:
        study = Study(result, keys_of(locked, problem.blocks), how)
        work = partial(_outsourcing, Reasons(problem, plan))
        outsourced = _for_each(work, study, out, workers, on_progress, on_found)
    causes = waits(problem, plan)
    compressed = (
        Compression(block=each.block, days=each.compression, waits_for=causes[each.block.key])
        for each in wanted
        if each.compression
    )
    return Explanation(outsourced=tuple(outsourced), compressed=tuple(compressed))


def close_calls(
    result: Result,
    *,
    built: int | None = LIKELIEST_TO_GO,
    only: Names | None = None,
    locked: Names = (),
    workers: int | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    stop: Stop = None,
    effort: float = 1,
    on_found: Callable[[CloseCall], object] | None = None,
) -> list[CloseCall]:
    """The blocks that are nearest to changing sides first. Ruled and locked ones are no call.

    All outsourced blocks are worked out, and the `built` ones that are worth the least for their
    ground; with None, all. `only` names the blocks instead.
    """

    keys = result.plan.by_key if only is None else keys_of(only, result.problem.blocks)
    with searching(effort, stop, workers) as how:
        study = Study(result, keys_of(locked, result.problem.blocks), how)
        blocks = [b for b in candidates(study, built if only is None else None) if b.key in keys]
        tell: Any = on_found and (lambda call: call and on_found(call))
        found = _for_each(_close_call, study, blocks, workers, on_progress, tell)
    return sorted(filter(None, found), key=lambda call: (call.margin, -call.gain))


def candidates(study: Study, built: int | None) -> list[Block]:
    """Those whose worth is nearest to the market price of their ground come first."""
    surplus, plan = study.side.surpluses(study.effort.stop), study.baseline.plan
    free = [
        each
        for each in plan
        if each.block.key in surplus and not each.block.rule and each.block.started_on is None
    ]
    inside = sorted((e.block for e in free if e.in_house), key=lambda b: surplus[b.key])[:built]
    outside = sorted((e.block for e in free if not e.in_house), key=lambda b: -surplus[b.key])
    turns = {block.key: turn for blocks in (inside, outside) for turn, block in enumerate(blocks)}
    return sorted([*outside, *inside], key=lambda block: turns[block.key])


def _for_each(
    work: Callable[[Study, Block], T],
    study: Study,
    blocks: list[Block],
    workers: int | None,
    on_progress: Callable[[int, int], object] | None,
    on_found: Callable[[T], object] | None,
) -> list[T]:
    if len(blocks) > 1:  # the cores are better spent on other blocks
        study.effort = replace(study.effort, in_parallel=False)
        # The ground is priced once, before the threads all want it.
        study.side.surpluses(study.effort.stop)
    if study.effort.stop():
        return []
    with ThreadPoolExecutor(worker_count(workers or None)) as pool:
        tasks = [pool.submit(work, study, block) for block in blocks]
        return gather(tasks, study.effort.stop, on_progress, on_found)


def _outsourcing(reasons: Reasons, study: Study, block: Block) -> Outsourcing:
    problem, plan = study.baseline.problem, study.baseline.plan
    why = reasons.why_out(block)
    told = Outsourcing(block=block, reason=why.reason, full_days=why.full_days, holders=why.holders)
    if never_fits(problem, block):
        return replace(told, proven=True)
    both = study.in_or_out(block.key)
    if both.break_even is None:
        return replace(told, proven=both.proven)
    return replace(
        told,
        pushes_out=tuple(_swapped(plan, both.crossing, block.key)),
        break_even_priority=as_number(both.break_even),
        break_even_range=both.likely_range,
        proven=both.proven,
    )


def _close_call(study: Study, block: Block) -> CloseCall | None:
    problem, both = study.baseline.problem, study.in_or_out(block.key)
    if both.break_even is None:
        return None
    return CloseCall(
        block=block,
        in_house=both.was_in,
        gain=as_number(both.gain),
        break_even_priority=as_number(both.break_even),
        break_even_range=both.likely_range,
        swaps=tuple(_swapped(study.baseline.plan, both.crossing, block.key)),
        proven=both.proven,
        worth=as_number(problem.aim.worth(block)) if problem.aim.unit.currency else None,
    )


def _swapped(before: Plan, after: Plan, key: Key) -> Iterable[Block]:
    """Those that go where the block with this key came from."""
    side = before.by_key[key].in_house
    return (
        old.block
        for old, new in zip(before, after, strict=True)
        if old.in_house != side == new.in_house
    )
