"""What outsourcing less costs in compression."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.engine import around
from megablock.analysis.what_if.repricing import with_bonus
from megablock.analysis.what_if.tasks import gather, searching, until
from megablock.model import Plan, ordinal
from megablock.model.aim import Rank
from megablock.model.naming import Names, keys_of
from megablock.solver import Effort, Result, Side, assess, worker_count

# Ever keener on blocks: shares of the cost of compression, and of a typical priority as a bonus.
RUNGS = (("1", "0.12"), ("1", "0.25"), ("0.6", "0.35"), ("0.15", "0.5"))
SPLICED_RUNGS, SPLICES, SEAM_SHARE, SEAM_HEAT = 2, 8, 0.12, 0.3


def trade_off(
    baseline: Result,
    *,
    locked: Names = (),
    workers: int | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    stop: Stop = None,
    effort: float = 1,
) -> list[Result]:
    """What each block fewer outsourced costs in compression: `baseline`, then a plan a count.

    They come from favouring blocks ever more, and are scored by the baseline's own costs. A
    count is left out if a plan with fewer blocks outsourced needs no more compression.
    """
    problem, held = baseline.problem, keys_of(locked, baseline.problem.blocks)
    ladder = [with_bonus(problem, Decimal(bonus), Decimal(share)) for share, bonus in RUNGS]
    own = Side(problem, baseline.plan, held)
    with (
        searching(effort, stop, workers) as how,
        ThreadPoolExecutor(worker_count(workers or None)) as pool,
    ):
        sides = [Side(each, baseline.plan, held) for each in ladder]
        tasks = [pool.submit(_rung, side, how, n < SPLICED_RUNGS) for n, side in enumerate(sides)]
        rungs = gather(tasks, how.stop, on_progress)
        found = [plan for plans in rungs for plan in plans]
        curve = _curve(own, _counts_between(own, found, how.stop))
        results = [assess(problem, plan, "auto", baseline, how.stop) for plan in curve]
        return [baseline, *(replace(each, stopped=how.stop()) for each in results)]


def _counts_between(own: Side, found: list[Plan], stop: Callable[[], bool]) -> Iterator[Plan]:
    """Yields each plan that was found, and until a stop also what is left of it block by block."""
    for plan in found:
        thinned = own.thinned(plan.carried_to(own.problem))
        yield from islice(thinned, 1)
        yield from until(stop, thinned)


def _curve(own: Side, plans: Iterable[Plan]) -> list[Plan]:
    """Gives the best plan for each count that saves compression, the most outsourced first."""
    by_count: dict[int, tuple[Rank, Plan]] = {}
    for plan in plans:
        count, rank = len(plan.outsourced), own.problem.aim.rank(plan)
        if count not in by_count or rank > by_count[count][0]:
            by_count[count] = rank, plan
    curve: list[Plan] = []
    for _count, (_rank, plan) in sorted(by_count.items()):
        if not curve or plan.compression_days < curve[-1].compression_days:
            curve.append(plan)
    return curve[::-1]


def _rung(side: Side, how: Effort, spliced: bool) -> list[Plan]:
    """The best plan at this cost, and for the counts in between, plans that are it only in part."""
    best = side.best(None, how).plan
    if side.is_short or not spliced:
        return [best]
    blocks = sorted(
        (b for b in side.problem.blocks if not b.standing), key=lambda b: ordinal(b.finish)
    )
    plans = [best]
    for cut in until(how.stop, (len(blocks) * n // SPLICES for n in range(1, SPLICES))):
        joined = side.plan.with_placements(best.by_key[block.key] for block in blocks[:cut])
        seam = around(side.problem, [blocks[cut]])
        if mended := side.mended(joined, seam, how, SEAM_SHARE, SEAM_HEAT):
            plans.append(mended)
    return plans
