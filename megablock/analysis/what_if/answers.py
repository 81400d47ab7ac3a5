"""What-ifs: solve again from a baseline, and keep only what the change itself brings about."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from megablock.analysis.changes import Change, Comparison, compare, differences
from megablock.analysis.nearby import (
    PROVEN_BLOCKS,
    Stop,
    carried_over,
    clash,
    holds_around,
    rounded,
    solve_around,
    span,
    typical_priority,
)
from megablock.model import Block, Key, Placement, Plan, Problem, check, rank
from megablock.model.naming import Names, keys_of
from megablock.solver.assessing import assess
from megablock.solver.earlier_plan import Anchors, check_locks
from megablock.solver.result import Result
from megablock.solver.solving import solve_anchored

PROOF_SECONDS = 10.0
LEAST_MOVES, MOST_MOVES, LEAST_MOVES_PER_BLOCK = 200_000, 400_000, 300
LUCK_RETRIES, LUCK_FACTOR = 2, 4


def what_if(
    baseline: Result,
    problem: Problem,
    *,
    locked: Names = (),
    workers: int | None = None,
    stop: Stop = None,
) -> Comparison:
    """Compares `baseline` with the best plan near it for the changed `problem`.

    An improvement that the baseline could have had without the change is left out.
    """
    locked = keys_of(locked, (*baseline.problem.blocks, *problem.blocks))
    if problem == baseline.problem:
        return compare(baseline, baseline)
    check_locks(problem, baseline.plan, locked)
    if len(problem.blocks) <= PROVEN_BLOCKS:
        anchors = Anchors(baseline.plan, frozenset(locked), change_cost=Decimal(0))
        best = solve_anchored(
            problem, anchors, time_limit=PROOF_SECONDS, workers=workers, stop=stop
        )
        plan, _lucky = _without_luck(baseline, problem, best.plan)
        after = assess(problem, plan, "auto", None if locked else best)
    else:
        after = assess(problem, _lean_plan(baseline, problem, locked, workers, stop), "auto")
    return compare(baseline, replace(after, stopped=bool(stop and stop())))


def _lean_plan(
    baseline: Result, problem: Problem, locked: Collection[Key], workers: int | None, stop: Stop
) -> Plan:
    """Searches near the change. Where luck rides along with it, each further change costs more."""
    focus = _affected(baseline.problem, problem)

    def look(within: Problem, change_cost: Decimal, haste: float) -> Plan:
        return solve_around(
            within,
            baseline.plan,
            focus,
            locked=locked,
            change_cost=change_cost,
            moves=lambda free: int(_moves(free) / haste),
            workers=workers,
            stop=stop,
        )

    def search(change_cost: Decimal, haste: float) -> tuple[Plan, bool]:
        return _without_luck(baseline, problem, look(problem, change_cost, haste))

    def has_luck(change_cost: Decimal, haste: float) -> bool:
        found = look(baseline.problem, change_cost, haste)
        return rank(baseline.problem, found) > rank(baseline.problem, baseline.plan)

    cost, haste = small_change_cost(problem), 1.0
    if problem.yard != baseline.problem.yard:
        # More ground is only won by sliding many blocks, so each must cost little. But a plan for
        # the new yard cannot be tried in the old, so luck is priced out by a search in the old.
        cost, haste = rounded(cost / 3), 1.6
        while cost < typical_priority(problem) and (has_luck(cost, 8) or has_luck(cost, haste)):
            cost *= LUCK_FACTOR
    plan, lucky = search(cost, haste)
    for retry in range(1, LUCK_RETRIES + 1):
        if not lucky or (stop and stop()):
            break
        leaner, lucky = search(cost * LUCK_FACTOR**retry, haste=4)
        if _built(leaner, focus) != _built(plan, focus):
            break
        plan = leaner
    return plan


def with_blocks(problem: Problem, keys: Collection[Key], **changes: object) -> Problem:
    """The problem with fields of some blocks changed."""
    blocks = (replace(b, **changes) if b.key in keys else b for b in problem.blocks)  # type: ignore[arg-type]
    return replace(problem, blocks=tuple(blocks))


def small_change_cost(problem: Problem) -> Decimal:
    """Enough to keep blocks from wandering, too little to stand in the way of a real gain."""
    if problem.least_outsourcing_first:
        return Decimal("0.5")
    return rounded(typical_priority(problem) / 100)


def _moves(free: int) -> int:
    return max(min(MOST_MOVES, max(LEAST_MOVES, 3000 * free)), LEAST_MOVES_PER_BLOCK * free)


def _built(plan: Plan, blocks: Sequence[Block]) -> list[bool]:
    return [plan.by_key[b.key].in_house for b in blocks if b.key in plan.by_key]


def _edited(old: Problem, new: Problem) -> list[Block]:
    return sorted({*old.blocks} ^ {*new.blocks}, key=lambda block: block.key)


def _affected(old: Problem, new: Problem) -> Sequence[Block]:
    settings = ("yard", "compression_cost", "least_outsourcing_first", "as_of")
    if any(getattr(old, name) != getattr(new, name) for name in settings):
        return new.blocks
    known = {block.key for block in new.blocks}
    edited = _edited(old, new)
    return edited if any(block.key in known for block in edited) else new.blocks


def _without_luck(baseline: Result, problem: Problem, plan: Plan) -> tuple[Plan, bool]:
    """Takes back each group of changes that owes nothing to the new problem.

    Also tells whether a group that stays would have been a gain before, too.
    """
    old, lucky = baseline.problem, False
    edited = {block.key for block in _edited(old, problem)}
    as_before, as_found = carried_over(problem, baseline.plan), carried_over(old, plan)
    for group in _independent_groups(problem, differences(baseline.plan, plan)):
        if any(change.before is None or change.after is None for change in group):
            continue
        blocks = [change.block for change in group]
        before, after = _pick(as_before, blocks), _pick(plan, blocks)
        taken_back = plan.with_placements(before)
        in_old = _pick(as_found, blocks)
        if not holds_around(problem, taken_back, blocks):
            continue
        paid_anyway = _better(old, in_old, _pick(baseline.plan, blocks)) and holds_around(
            old, baseline.plan.with_placements(in_old), blocks
        )
        asked_for = any(c.block.key in edited and c.kind in ("came in", "went out") for c in group)
        if not _better(problem, after, before) or (paid_anyway and not asked_for):
            plan = taken_back
        elif paid_anyway:
            lucky = True
    assert not check(problem, plan)
    return plan, lucky


def _pick(plan: Plan, blocks: Iterable[Block]) -> list[Placement]:
    return [plan.by_key[block.key] for block in blocks]


def _better(problem: Problem, these: list[Placement], those: list[Placement]) -> bool:
    return rank(problem, Plan(these)) > rank(problem, Plan(those))


def _independent_groups(problem: Problem, changes: Sequence[Change]) -> list[list[Change]]:
    """Groups such that each can be taken back without regard to the others."""
    closed: list[list[Change]] = []
    groups: list[list[Change]] = []
    for change in sorted(changes, key=lambda each: span(problem, each.block)):
        begins = span(problem, change.block)[0]
        joined, apart = [change], []
        for group in groups:
            recent = [each for each in group if _end(problem, each) > begins]
            if not recent:
                closed.append(group)
            elif any(
                clash(problem, change.before, each.after)
                or clash(problem, change.after, each.before)
                for each in recent
            ):
                joined += group
            else:
                apart.append(group)
        groups = [*apart, joined]
    return closed + groups


def _end(problem: Problem, change: Change) -> int:
    return max(span(problem, each.block)[1] for each in (change.before, change.after) if each)
