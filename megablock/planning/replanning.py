"""Plans again from a day on, keeping the past as it was and the future as still as it pays."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from megablock.analysis.comparison import Comparison, all_differences, ground_changes, notice_notes
from megablock.analysis.nearby import Stop
from megablock.model import (
    Block,
    Day,
    Key,
    Number,
    Plan,
    Problem,
    _,
    check,
    ordinal,
)
from megablock.model.changes import Note, nearness, note_on
from megablock.model.naming import Names, keys_of
from megablock.model.units import as_day
from megablock.planning.facts import Fact
from megablock.planning.holds import Holds, lock_gave_way
from megablock.planning.settling import settle
from megablock.planning.why_changed import with_reasons
from megablock.solver import (
    FIRST_FIT,
    LATER_BOUND_SHARE,
    Anchors,
    GAParameters,
    Method,
    Progress,
    Result,
    RunOptions,
    TimeLimit,
    assess,
    frozen_blocks,
    most_proven,
    solve_anchored,
    with_starts_kept,
)

MOVES_PER_BLOCK, MOST_MOVES = 2_000, 240_000  # unless the caller sets a limit
QUIET_SHARE = 0.2  # of a time limit, by which it has to be known whether the week has any news


def replan(
    problem: Problem,
    previous: Plan | Result,
    as_of: Day,
    *,
    facts: Iterable[Fact] = (),
    frozen_days: int = 0,
    change_cost: Number | None = None,
    locked: Names = (),
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    iterations: int | None = None,
    ga: GAParameters | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: Stop = None,
) -> Comparison:
    """Plans the new list on the morning of `as_of`. `after.problem` holds the history too.

    Blocks due to start within `frozen_days`, and `locked` ones, change only if they have to.
    `notes` tell what was assumed and what gave way. With a `Result` as `previous`, a week with no
    news changes nothing. A bare plan does not show the earlier yard or costs, so it is searched.
    `time_limit` is for the whole re-plan, of which the search gets at least a third.
    """
    limit = TimeLimit(time_limit, stop)
    limit.prepare_solver(problem.yard)
    as_of = as_day(as_of)
    cost = problem.aim.change_cost(change_cost)
    given = previous.plan if isinstance(previous, Result) else previous
    locked = keys_of(locked, (*problem.blocks, *(each.block for each in given)))
    settled = settle(problem, _with_rules_back(given, as_of), as_of, facts)
    old = settled.previous

    holds = Holds(settled.problem, old.carried_to(settled.problem)).keeping_rules()
    holds = holds.holding(
        {settled.renamed.get(key, key) for key in locked},
        old,
        lock_gave_way(),
    ).holding(
        frozen_blocks(holds.problem, old, frozen_days),
        old,
        _("{block} is in the frozen period, but has to change."),
    )
    problem, notes = holds.problem, [*holds.notes, *settled.notes]
    gone = locked & old.by_key.keys() - {block.key for block in problem.blocks}
    text = _("{block} has left the plan, so it no longer holds its place.")
    notes += (note_on("gave way", text, e.block) for e in old.in_house if e.block.key in gone)
    dearer = problem.aim.past_notice(old)

    known = previous.problem if isinstance(previous, Result) and given.read_for is None else None
    if (
        known
        and _settings(known) == _settings(problem)
        and _is_quiet(problem, old, holds.held, cost, limit.stop_at(QUIET_SHARE))
    ):
        after = assess(problem, old.carried_to(problem), method, None, limit.stop_at(1))
        after = replace(after, stopped=limit.stop())
    else:
        free = sum(problem.start_window(b) is not None and not b.standing for b in problem.blocks)
        unlimited = method == "auto" and time_limit is None and iterations is None
        moves = min(MOST_MOVES, 1 + MOVES_PER_BLOCK * free) if unlimited else iterations
        seconds = limit.for_the_search(LATER_BOUND_SHARE if holds.held else 0)
        options = RunOptions(method, seconds, seed, workers, moves, ga, on_progress, stop)
        if moves and free > most_proven(problem):  # no clock would end the proof
            options = replace(options, proof_effort=0)
        anchors = Anchors(old, holds.held, cost, dearer)
        found = solve_anchored(problem, anchors, options, holds.plan)
        plan = with_starts_kept(problem, found.plan, anchors)
        whole = None if holds.held else found  # whose bound holds
        limit = TimeLimit.a_moment() if found.stopped else limit
        after = assess(problem, plan.carried_to(problem), method, whole, limit.stop_at(1))
        told = {name: getattr(found, name) for name in ("seconds", "stopped", "history", "course")}
        after = replace(after, **told)

    before = Result.of(_problem_for(old, problem, previous), old, method)
    changes = sorted(all_differences(old, after.plan), key=nearness)
    explained = with_reasons(problem, old, after.plan, changes, settled.begun)
    ground = ground_changes(known.yard, problem.yard) if known else ()
    notes[:0] = *notice_notes(old, after), *_undecided(after, dearer)
    week = Comparison(before=before, after=after, changes=(), notes=tuple(notes), ground=ground)
    return week.with_changes(explained)


def _with_rules_back(previous: Plan, as_of: Day) -> Plan:
    """A rule that gave way is tried again each week, for as long as its block could start."""
    return previous.with_placements(
        replace(each, block=replace(each.block, state=None))
        for each in previous
        if each.block.state == "rule gave way"
        and ordinal(each.block.latest_start) >= ordinal(as_of)
    )


def _undecided(after: Result, past_notice: frozenset[Key]) -> Iterator[Note]:
    problem, undecided = after.problem, []
    for block in (each.block for each in after.plan.outsourced):
        last_day = problem.aim.decide_by(block)
        is_open = block.state != "contracted" and not problem.status(block).has_left
        if last_day is not None and is_open and block.key not in past_notice:
            undecided += [block.label] * (ordinal(last_day) < ordinal(problem.as_of or 0))
    if undecided:
        text = _("Past their decide-by day, but not marked as contracted out: {blocks}.")
        yield Note("warning", text.format(blocks=", ".join(undecided)), tuple(undecided))


def _problem_for(old: Plan, now: Problem, previous: Plan | Result) -> Problem:
    """One in which the previous plan is valid: this week's if it still is, and else its own."""
    if not check(now, old):
        return now
    if isinstance(previous, Result) and previous.plan.read_for is None:
        return previous.problem.only(each.block for each in old)
    # A plan's file tells of a start that is a fact only by its state.
    blocks = (
        replace(e.block.at(e.place), started_on=e.start)
        if e.place and e.block.status().has_begun
        else e.block
        for e in old
    )
    return Problem.unchecked(**now.settings | {"as_of": None}, blocks=tuple(blocks), set_aside=())


def _settings(problem: Problem) -> dict[str, object]:
    return problem.settings | {
        "as_of": None,
        "unit": problem.aim.unit,
        "yard": problem.yard.undrawn,
    }


def _is_quiet(
    problem: Problem, previous: Plan, held: frozenset[Key], cost: Decimal, stop: Stop
) -> bool:
    """Whether all went to plan, the list says what it said, and no ground has come free."""
    plan = previous.carried_to(problem)
    if any(each.block.key not in plan.by_key for each in previous.in_house):
        return False
    olds = (previous.by_key.get(block.key) for block in problem.blocks)
    pairs = zip(olds, problem.blocks, strict=True)
    if not all(old and _says_the_same(problem, old.block, block) for old, block in pairs):
        return False
    if check(problem, plan):
        return False
    still = held | {each.block.key for each in plan.in_house}
    anchors = Anchors(previous, still, change_cost=cost)
    filled = solve_anchored(problem, anchors, replace(FIRST_FIT, stop=stop)).plan
    return len(filled.in_house) == len(plan.in_house)


def _says_the_same(problem: Problem, old: Block, new: Block) -> bool:
    if old.status().is_erected:  # how it grew is history
        old = replace(old, stages=new.stages)
    return old == new or _terms(problem, old, new.standing) == _terms(problem, new, new.standing)


def _terms(problem: Problem, block: Block, standing: bool) -> tuple[object, ...]:
    """All of a block that bears on the days ahead. Its weight does so by its worth and bays."""
    aim, yard = problem.aim, problem.yard
    shape = yard.size_of(block), block.finish, block.stages, block.grows_toward
    if standing:
        return shape, block.late_risk
    places = [(bay, *yard.corners(bay, block)) for bay in yard.bays_for(block)]
    choices = block.earliest_start, block.latest_start, block.rule, places
    return shape, block.late_risk, choices, aim.worth(block), aim.day_cost(block)
