"""Why each outsourced block is out, and the priority at which it would come in."""

from collections.abc import Callable, Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from decimal import Decimal

from megablock.analysis.nearby import PROVEN_BLOCKS, Stop, solve_around
from megablock.analysis.reasons import waits, why_out
from megablock.analysis.what_if.answers import small_change_cost, with_blocks
from megablock.analysis.what_if.tasks import Halt, gather
from megablock.model import Block, ConflictError, Day, Key, Plan, objective
from megablock.model.block import Rule
from megablock.model.naming import Names, keys_of
from megablock.model.ruled_out import never_fits
from megablock.solver.compiling import prepare
from megablock.solver.earlier_plan import Anchors
from megablock.solver.result import Result, as_number
from megablock.solver.solving import announce_compiling, solve_anchored, worker_count

PROOF_SECONDS = 30.0
MOVES, QUICK_MOVES = 80_000, 10_000


@dataclass(frozen=True, kw_only=True)
class Outsourcing:
    """At `break_even_priority`, building the block ties with outsourcing it.

    None means that it can never fit, if `proven`, and otherwise that no way was found.
    """

    block: Block
    reason: str
    full_days: tuple[Day, ...] = ()
    holders: tuple[Block, ...] = ()
    pushes_out: tuple[Block, ...] = ()
    break_even_priority: float | None = None
    proven: bool = False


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


def explain(
    result: Result,
    *,
    only: Names | None = None,
    locked: Names = (),
    workers: int | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    stop: Stop = None,
) -> Explanation:
    """Explains every block, or `only` these. `on_progress` gets the counts done and in all."""
    problem, plan = result.problem, result.plan
    locked = keys_of(locked, problem.blocks)
    keys = plan.by_key if only is None else keys_of(only, problem.blocks)
    wanted = [each for each in plan if each.block.key in keys]
    prepare(announce_compiling)
    halt = Halt(stop)
    with ThreadPoolExecutor(worker_count(workers or None)) as pool:
        tasks = [
            pool.submit(_explain_block, result, each.block, locked, halt)
            for each in wanted
            if not each.in_house
        ]
        outsourced = gather(tasks, halt, on_progress)
    causes = waits(problem, plan)
    compressed = (
        Compression(block=each.block, days=each.compression, waits_for=causes[each.block.key])
        for each in wanted
        if each.compression
    )
    return Explanation(outsourced=tuple(outsourced), compressed=tuple(compressed))


def _explain_block(
    result: Result, block: Block, locked: Collection[Key], stop: Halt
) -> Outsourcing:
    problem, plan = result.problem, result.plan
    told = Outsourcing(block=block, **vars(why_out(problem, plan, block)))
    if never_fits(problem, block):
        return replace(told, proven=True)
    locked = set(locked) - {block.key}
    best_with = _best_of_all if len(problem.blocks) <= PROVEN_BLOCKS else _best_nearby
    try:
        kept, kept_proven = best_with(result, block, "in-house", locked, stop)
    except ConflictError as error:
        # Near the block some others were held still, so ask again with every one free.
        return replace(told, proven=error.proven and _can_never_fit(result, block, locked, stop))
    if result.status == "optimal" and not block.rule:
        sent, sent_proven = plan, True
    else:
        sent, sent_proven = best_with(result, block, "outsourced", locked, stop)
    # Taking the block out of the first plan gives one more plan without it.
    others_if_kept = objective(problem, kept) - block.priority
    break_even = (
        max(objective(problem, sent), objective(problem, plan), others_if_kept) - others_if_kept
    )
    return replace(
        told,
        pushes_out=tuple(_newly_out(plan, kept)),
        break_even_priority=as_number(break_even),
        proven=kept_proven and sent_proven,
    )


def _best_of_all(
    result: Result, block: Block, rule: Rule, locked: Collection[Key], stop: Halt
) -> tuple[Plan, bool]:
    """The best plan found under this rule for the block, and whether it is proven best."""
    problem = with_blocks(result.problem, {block.key}, rule=rule)
    anchors = Anchors(result.plan, frozenset(locked))
    best = solve_anchored(problem, anchors, time_limit=PROOF_SECONDS, workers=1, stop=stop)
    nearest = solve_anchored(  # as good, and pushes out no more blocks than it must
        problem,
        replace(anchors, change_cost=Decimal(0)),
        start_from=best.plan,
        iterations=QUICK_MOVES,
        workers=1,
        stop=stop,
        prove=False,
    )
    return nearest.plan, best.status == "optimal"


def _best_nearby(
    result: Result, block: Block, rule: Rule, locked: Collection[Key], stop: Halt
) -> tuple[Plan, bool]:
    problem = with_blocks(result.problem, {block.key}, rule=rule)

    def search(moves: int) -> Plan:
        return solve_around(
            problem,
            result.plan,
            [block],
            locked=locked,
            change_cost=small_change_cost(problem),
            moves=lambda _free: moves,
            workers=1,
            stop=stop,
        )

    # Searching without the block only measures the search's luck, and a good plan leaves it none.
    if rule == "outsourced" and search(QUICK_MOVES).in_house == result.plan.in_house:
        return result.plan, False
    return search(MOVES), False


def _can_never_fit(result: Result, block: Block, locked: Collection[Key], stop: Halt) -> bool:
    problem = with_blocks(result.problem, {block.key}, rule="in-house")
    fixed = (b for b in problem.blocks if b.standing or b.rule == "in-house" or b.key in locked)
    anchors = Anchors(result.plan, frozenset(locked))
    try:
        part = replace(problem, blocks=tuple(fixed))
        solve_anchored(part, anchors, iterations=1, workers=1, stop=stop, prove=False)
    except ConflictError as error:
        return error.proven
    return False


def _newly_out(before: Plan, after: Plan) -> Iterable[Block]:
    return (each.block for each in before.in_house if not after.by_key[each.block.key].in_house)
