"""What it takes to outsource less: a longer yard, or more compression."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

import numpy as np

from megablock.analysis.changes import Comparison, compare
from megablock.analysis.given_plans import as_result
from megablock.analysis.nearby import Stop, carried_over
from megablock.analysis.what_if.engine import Effort, Side, around, lifted
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.tasks import gather, searching
from megablock.model import Block, InputError, Plan, Problem, _, merit, ordinal
from megablock.model.costs import Costs
from megablock.model.naming import Names, keys_of
from megablock.model.units import MAX_LENGTH, MAX_SCORE, rounded
from megablock.solver.assessing import assess
from megablock.solver.encoding.arrays import OUT
from megablock.solver.result import Result
from megablock.solver.solving import worker_count

PROBE_SHARE = 0.5  # of a what-if's search, for each length that is tried
FIRST_STEP = Decimal("0.1")  # of the yard's length
# Ever keener on blocks: shares of the cost of compression, and of a typical priority as a bonus.
RUNGS = (("1", "0.12"), ("1", "0.25"), ("0.6", "0.35"), ("0.15", "0.5"))
SPLICED_RUNGS, SPLICES, SEAM_SHARE, SEAM_HEAT = 2, 8, 0.12, 0.3


@dataclass(frozen=True, kw_only=True)
class LengthNeeded:
    """The shortest `length` of the bay that was found to do, to the metre, and its plan."""

    bay: str
    length: Decimal
    more: Decimal
    comparison: Comparison


def length_needed(
    baseline: Result | Plan,
    most_outsourced: int,
    *,
    bay: str = "",
    locked: Names = (),
    workers: int | None = None,
    stop: Stop = None,
    effort: float = 1,
) -> LengthNeeded:
    """How long the yard, or one `bay`, must be to outsource at most so many blocks.

    The plan outsources as few as that, whatever the compression. If no length will do, that is
    an `InputError`.
    """
    baseline = as_result(baseline)
    problem, held = baseline.problem, keys_of(locked, baseline.problem.blocks)
    if (ground := problem.yard.bay(bay)) is None:
        raise InputError(_("Choose the bay whose length is to vary."))
    if most_outsourced < 0:
        raise InputError(_("The number of blocks must be 0 or more."))
    keen = _keen_on_blocks(problem)

    def longer(of: Problem, more: int) -> Problem:
        return Question(lengths={ground.name: ground.length + more}).applied_to(of)

    def does(plan: Plan) -> bool:
        return len(plan.outsourced) <= most_outsourced

    with searching(effort, stop, workers) as how:
        plans: dict[int, Plan] = {-1: baseline.plan}

        def probe(more: int) -> Plan:
            """From the plan of the longest yard that is shorter, which still holds."""
            side = Side(longer(keen, more), plans[max(m for m in plans if m < more)], held)
            return side.best(None, replace(how, times=how.times * PROBE_SHARE)).plan

        # With room for every block side by side, only those that can never be built are out.
        ample = int(
            min(
                MAX_LENGTH - ground.length,
                sum(b.length + problem.yard.clearance for b in problem.blocks) + 1,
            )
        )
        step = max(1, int(FIRST_STEP * problem.yard.length))
        short, enough = -1, 0
        if does(baseline.plan):
            plans[0] = baseline.plan
        else:
            roomy = Side(longer(keen, ample), baseline.plan, held)
            plans[ample] = roomy.best(None, replace(how, times=how.times * PROBE_SHARE / 10)).plan
            if not does(plans[ample]) and not how.stop():
                text = _("No length will do: {count} blocks stay out however long it is.")
                raise InputError(text.format(count=len(plans[ample].outsourced)))
            enough = ample
        while enough - short > 1 and not how.stop():
            third = min(step, math.ceil((enough - short) / 3))
            first, second = short + third, min(short + 2 * third, enough - 1)
            found = how.both(partial(probe, first), partial(probe, second))
            plans |= dict(zip((first, second), found, strict=True))
            enough = min(more for more, plan in plans.items() if more >= 0 and does(plan))
            short, step = max(more for more in plans if more < enough), 2 * step
        final = longer(problem, enough)
        after = replace(
            assess(final, carried_over(final, plans[enough]), "auto"), stopped=how.stop()
        )
    more = Decimal(enough)
    return LengthNeeded(
        bay=ground.name, length=ground.length + more, more=more, comparison=compare(baseline, after)
    )


def trade_off(
    baseline: Result | Plan,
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
    baseline = as_result(baseline)
    problem, held = baseline.problem, keys_of(locked, baseline.problem.blocks)
    ladder = [_with_bonus(problem, Decimal(bonus), Decimal(share)) for share, bonus in RUNGS]
    own = Side(problem, baseline.plan, held)
    with (
        searching(effort, stop, workers) as how,
        ThreadPoolExecutor(worker_count(workers or None)) as pool,
    ):
        sides = [Side(each, baseline.plan, held) for each in ladder]
        tasks = [pool.submit(_rung, side, how, n < SPLICED_RUNGS) for n, side in enumerate(sides)]
        rungs = gather(tasks, how.stop, on_progress)
        found = [carried_over(problem, plan) for plans in rungs for plan in plans]
        stopped = how.stop()
    by_count: dict[int, Plan] = {}
    for plan in (each for first in found for each in _thinned(own, first)):
        count = len(plan.outsourced)
        if count not in by_count or merit(problem, plan) > merit(problem, by_count[count]):
            by_count[count] = plan
    curve: list[Plan] = []
    for _count, plan in sorted(by_count.items()):
        if not curve or plan.compression_days < curve[-1].compression_days:
            curve.append(plan)
    known = baseline if baseline.bound is not None else None
    return [
        baseline,
        *(replace(assess(problem, plan, "auto", known), stopped=stopped) for plan in curve[::-1]),
    ]


def _rung(side: Side, how: Effort, spliced: bool) -> list[Plan]:
    """The best plan at this cost, and for the counts in between, plans that are it only in part."""
    best = side.best(None, how).plan
    if side.is_short or not spliced:
        return [best]
    blocks = sorted(
        (b for b in side.problem.blocks if not b.standing), key=lambda b: ordinal(b.finish)
    )
    plans = [best]
    for cut in (len(blocks) * n // SPLICES for n in range(1, SPLICES)):
        joined = side.plan.with_placements(best.by_key[block.key] for block in blocks[:cut])
        seam = around(side.problem, [blocks[cut]])
        mended = side.searched(side.improver.fitted(joined), seam, how, SEAM_SHARE, SEAM_HEAT)
        if side.improver.keeps_rules(mended):
            plans.append(side.improver.plan(mended))
    return plans


def _with_bonus(problem: Problem, bonus: Decimal, share: Decimal) -> Problem:
    """The `bonus` is in typical priorities, and the `share` is of the cost of compression."""
    more, nominal = rounded(problem.typical_worth * bonus), rounded(problem.typical_worth / 30)

    def day_cost(block: Block) -> Decimal:
        return round(
            (nominal if problem.least_outsourcing_first else problem.day_cost(block)) * share, 6
        )

    return _repriced(problem, lambda block: problem.worth(block) + more, day_cost)


def _keen_on_blocks(problem: Problem) -> Problem:
    """One more block in-house counts for more than its priority and compression do."""
    bonus, most = rounded(4 * problem.typical_worth), max(map(problem.worth, problem.blocks)) or 1
    return _repriced(
        problem,
        lambda block: bonus + round(problem.worth(block) * bonus / most / 4, 2),
        lambda _block: rounded(bonus / 400),
    )


def _repriced(
    problem: Problem, worth: Callable[[Block], Decimal], day_cost: Callable[[Block], Decimal]
) -> Problem:
    most = Decimal(MAX_SCORE)
    blocks = (
        replace(b, priority=min(worth(b), most), outsourcing_cost=None, day_cost=day_cost(b))
        for b in problem.blocks
    )
    return replace(problem, blocks=tuple(blocks), costs=Costs(), least_outsourcing_first=False)


def _thinned(side: Side, plan: Plan) -> Iterator[Plan]:
    """The plan, then less one block after another, while it builds more than the planner's."""
    improver = side.improver
    now, required = improver.fitted(plan), improver.arrays.blocks["required"]
    for _block in range(len(side.plan.outsourced) - len(plan.outsourced)):
        yield improver.plan(now)
        built = np.flatnonzero(improver.movable & ~required & (now.positions != OUT))
        options = (improver.solution(lifted(now, int(number)).positions) for number in built)
        now = max(options, key=lambda option: option.worth, default=now)
