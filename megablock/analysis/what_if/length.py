"""How long the yard must be to outsource less: a length that works, and one that cannot."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

from megablock.analysis.comparison import Comparison, answered
from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.repricing import counting_blocks, keen_on_blocks
from megablock.analysis.what_if.tasks import OnProgress, searching
from megablock.model import InputError, Plan, Problem, _
from megablock.model.naming import Names, keys_of, some_of
from megablock.model.units import MAX_LENGTH
from megablock.solver import Effort, Result, Side, assess, check_locks, count_outsourced

PROBE_SHARE = 0.5  # of a what-if's search, for each length that is tried
FIRST_STEP = Decimal("0.1")  # of the yard's length


@dataclass(frozen=True, kw_only=True)
class LengthNeeded:
    """The shortest `length` of the bay that was found to do, to the metre, and its plan.

    `too_short` is the longest that is proven not to do, from the present length up.
    """

    bay: str
    length: Decimal
    more: Decimal
    comparison: Comparison
    too_short: Decimal | None = None


def length_needed(
    baseline: Result,
    most_outsourced: int,
    *,
    bay: str = "",
    locked: Names = (),
    workers: int | None = None,
    stop: Stop = None,
    effort: float = 1,
    on_progress: OnProgress = None,
) -> LengthNeeded:
    """How long the yard, or one `bay`, must be to outsource at most so many blocks.

    The plan outsources as few as that, whatever the compression. If no length will do, that is
    an `InputError`.
    """
    problem, held = baseline.problem, keys_of(locked, baseline.problem.blocks)
    if (ground := problem.yard.bay(bay)) is None:
        raise InputError(_("Choose the bay whose length is to vary (--of-bay NAME)."))
    if most_outsourced < 0:
        raise InputError(_("The number of blocks must be 0 or more."))
    keen, counting = keen_on_blocks(problem), counting_blocks(problem)
    plans: dict[int, Plan] = {0: baseline.plan}  # by the metres added
    untidy: dict[int, Plan] = {}  # from the proofs, which count nothing but blocks

    def longer(of: Problem, more: int) -> Problem:
        changed = Question(lengths={ground.name: ground.length + more}).applied_to(of)
        check_locks(changed, baseline.plan, held)  # a road at the far end moves away from a block
        return changed

    def does(plan: Plan) -> bool:
        return len(plan.outsourced) <= most_outsourced

    def may_do(more: int) -> bool:
        if how.stop():
            return True
        count = count_outsourced(
            Side(longer(counting, more), baseline.plan, held), most_outsourced, how.part(0)
        )
        if count.plan is not None and does(count.plan):
            untidy[more] = count.plan
        return count.least_out <= most_outsourced

    def probe(more: int, of_the_work: float, share: float = PROBE_SHARE) -> Plan:
        """From the plan of the longest yard that is no longer."""
        side = Side(longer(keen, more), plans[max(m for m in plans if m <= more)], held)
        return side.best(None, replace(how.part(of_the_work), times=how.times * share)).plan

    with searching(effort, stop, workers, on_progress) as how:
        proven_short, enough = -1, 0
        if not does(baseline.plan):
            # With room for every block side by side, only those that can never be built are out.
            every = sum(
                max(b.extent(False) if ground.wide else [b.length]) + problem.yard.clearance
                for b in problem.blocks
            )
            enough = int(min(MAX_LENGTH - ground.length, every + 1))
            plans[enough] = probe(enough, 0.05, PROBE_SHARE / 10)
            if not does(plans[enough]) and not how.stop():
                raise InputError(_no_length_will_do(plans[enough]))
            proven_short = bisect_left(range(enough), True, key=may_do) - 1
        if untidy:
            enough = min(untidy)
            plans[enough] = untidy[enough]
        short, step = proven_short, max(1, int(FIRST_STEP * problem.yard.length))
        work_left = 0.95
        while enough - short > 1 and not how.stop():
            third = min(step, math.ceil((enough - short) / 3))
            tried = short + third, min(short + 2 * third, enough - 1)
            # Each round leaves a third of the lengths.
            work = work_left / math.ceil(math.log(3 * third + 1, 3))
            found = how.both(*(partial(probe, more, work / 2) for more in tried))
            work_left -= work
            plans |= dict(zip(tried, found, strict=True))
            enough = min([enough, *(more for more in tried if does(plans[more]))])
            short, step = max([short, *(more for more in tried if more < enough)]), 2 * step
        plan = plans[enough]
        if plan is untidy.get(enough):
            tidy = _tidied(Side(longer(keen, enough), plan, held), how)
            plan = tidy if does(tidy) else plan
        final = longer(problem, enough)
        after = replace(
            assess(final, plan.carried_to(final), "auto", None, how.stop), stopped=how.stop()
        )
    return LengthNeeded(
        bay=ground.name,
        length=ground.length + enough,
        more=Decimal(enough),
        comparison=answered(baseline, after),
        too_short=ground.length + proven_short if proven_short >= 0 else None,
    )


def _no_length_will_do(roomy: Plan) -> str:
    names = [each.block.label for each in roomy.outsourced]
    return _(
        "No length will do. A rule, a date or a limit of the bay keeps these out however long it "
        "is: {blocks}. Ask for at most {count}, to get the length for all the others.",
        blocks=some_of(names),
        count=len(names),
    )


def _tidied(side: Side, how: Effort) -> Plan:
    """Too cool to send a block out, but warm enough to take the compression out."""
    if side.is_short:
        return side.solved(how).plan
    return side.mended(side.plan, None, how, PROBE_SHARE, 0) or side.plan
