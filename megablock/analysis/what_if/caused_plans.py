"""Searches for the plan that holds only what a change causes, however poor the planner's plan is.

A search from a poor plan finds gains everywhere, and mixes them with what the change asks for. Such
a plan is therefore searched narrowly, in a way that gives those gains no credit.
"""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from megablock.analysis.comparison import differences
from megablock.analysis.what_if.causes import Causes
from megablock.model import Block, Key, Plan, Problem, check
from megablock.model.units import rounded
from megablock.solver import Anchors, Effort, Side, fewest_changes, gain, gentlest, gently_annealed

POOR_SHARE = Decimal("0.015")  # of the worth of the blocks searched; a poor plan can gain more
SMALL_COST_SHARE = Decimal("0.1")  # of the usual cost of a change


class Caused(NamedTuple):
    """`anyway` is a better plan for the unchanged problem, if the search came upon one."""

    plan: Plan
    anyway: Plan | None = None


def caused_plan(
    old: Problem,
    new: Problem,
    anchors: Anchors,
    free: Collection[Key] | None,
    effort: Effort,
    also_locked: frozenset[Key] = frozenset(),
) -> Caused:
    """Finds the changes that are worth their cost in `new`, and would not be made in `old`.

    `also_locked` are the locks that hold in `old`, and that the question has lifted.
    """
    plan, third = anchors.plan, effort.part(1 / 3)
    found = gentlest(new, anchors, free, third)
    caused = _causes(old, new, anchors).only_caused(found)
    if effort.stop():
        return Caused(caused)
    # With late blocks any move may be a gain, since it may lower a risk.
    if not (differences(plan, found) if old.lateness else _unasked_gainers(old, new, plan, found)):
        return Caused(caused)
    locked, too_late = anchors.locked | also_locked, old.aim.past_notice(plan)
    control = gentlest(old, replace(anchors, locked=locked, past_notice=too_late), free, third)
    if effort.stop() or not differences(plan, control):
        return Caused(caused)
    gaining_anyway = _unasked_gainers(old, old, plan, control)
    has_unrelated_gains = gaining_anyway & _unasked_gainers(old, new, plan, caused)
    if has_unrelated_gains or _is_poor(old, gain(old, plan, control).score, free):
        caused = narrow_plan(old, new, anchors, free, third)
    return Caused(caused, control)


def plan_with_the_effect(
    old: Side,
    new: Side,
    best_plans: tuple[Plan, Plan],
    free: Collection[Key] | None,
    moves: int,
    effort: Effort,
    like: Side | None = None,
) -> Plan:
    """Changes the planner's plan so that it gains the effect of the change from `old` to `new`.

    The effect is the difference between the `best_plans` found for those two. A poor plan could
    gain as much in ways that owe nothing to the change, so it gets the nearest caused plan.
    Where every block is `free` and that falls well short, it may have the effect by any means.
    `like` is a side whose prices will do for `new`.
    """
    plan, problem, half = old.plan, new.problem, effort.part(1 / 2)
    spare = gain(old.problem, plan, best_plans[0])
    target = problem.aim.rank(best_plans[1].carried_to(problem)).less(spare)
    anchors = loosely_anchored(old.problem, plan, new.locked)
    found = fewest_changes(new, best_plans[1], spare, free, moves, half, like)
    if effort.stop():
        return found
    caused = _causes(old.problem, problem, anchors).only_caused(found)
    if not _is_poor(old.problem, spare.score, free):
        return caused if problem.aim.rank(caused) >= target else found

    def distance(candidate: Plan) -> Decimal:
        """Gives how far it is from the target, leaving out the worth of blocks asked in."""
        excess = problem.aim.rank(candidate).score - target.score
        came_in = (c.block for c in differences(plan, candidate) if c.kind == "came in")
        asked = (block for block in came_in if _is_wanted_more(old.problem, problem, block))
        return max(-excess, excess - sum(map(problem.aim.worth, asked)), Decimal(0))

    as_it_is = plan.carried_to(problem)
    candidates = [narrow_plan(old.problem, problem, anchors, free, half), caused]
    nearest = min([as_it_is] * (not check(problem, as_it_is)) + candidates, key=distance)
    shortfall = target.score - problem.aim.rank(nearest).score
    return found if free is None and shortfall > problem.aim.typical_worth / 2 else nearest


def narrow_plan(
    old: Problem, new: Problem, anchors: Anchors, free: Collection[Key] | None, effort: Effort
) -> Plan:
    """First makes room for what the change asks, then fills only the ground that has come free.

    In the first step, only blocks that the change favours may come in or start earlier, and a
    lower risk counts for nothing. In the second, the only blocks to move are the outsourced ones
    and those that the change is about.
    """
    causes, half = _causes(old, new, anchors), effort.part(1 / 2)
    capped = frozenset(b.key for b in new.blocks if not _is_favoured(old, new, b))
    on_paper = replace(new, lateness=()) if new.lateness else new
    with_room = causes.only_caused(gentlest(on_paper, replace(anchors, capped=capped), free, half))
    if effort.stop():
        return with_room
    movers = {each.block.key for each in with_room.outsourced}
    movers |= {block.key for block in {*new.blocks} - {*old.blocks}}
    movers = movers if free is None else movers.intersection(free)
    filled = gently_annealed(new, replace(anchors, plan=with_room), movers, half)
    # The second step may have sent out again the block that the first made room for.
    return causes.only_caused(causes.only_caused(filled, with_room))


def loosely_anchored(problem: Problem, plan: Plan, locked: frozenset[Key]) -> Anchors:
    """Ties a search to the plan so lightly that only needless changes are left out."""
    return Anchors(plan, locked, rounded(problem.aim.usual_change_cost * SMALL_COST_SHARE))


def differs_in_worth_alone(was: Block, now: Block) -> bool:
    """Says whether two blocks are the same, but for their priority or cost of outsourcing."""
    return replace(now, priority=was.priority, outsourcing_cost=was.outsourcing_cost) == was


def _is_poor(problem: Problem, gained: Decimal, searched: Collection[Key] | None) -> bool:
    """Says whether a plan is poor, going by the gain that a search of some blocks has found."""
    blocks = (block for block in problem.blocks if searched is None or block.key in searched)
    return gained > POOR_SHARE * sum(map(problem.aim.worth, blocks))


def _causes(old: Problem, new: Problem, anchors: Anchors) -> Causes:
    return Causes(old, new, anchors.plan, anchors.change_cost or Decimal(0))


def _unasked_gainers(old: Problem, new: Problem, plan: Plan, found: Plan) -> set[Key]:
    """Gives the blocks that start earlier in `found`, or come in though nothing favours them."""
    return {
        change.block.key
        for change in differences(plan, found)
        if change.before and change.after and change.after.in_house
        if change.after.compression < change.before.compression
        or not (change.before.in_house or _is_favoured(old, new, change.block))
    }


def _is_favoured(old: Problem, new: Problem, block: Block) -> bool:
    """Says whether the block itself is new or changed, other than by being worth less."""
    if (was := old.aim.by_key.get(block.key)) is None:
        return True
    return not differs_in_worth_alone(was, block) or new.aim.worth(block) > old.aim.worth(was)


def _is_wanted_more(old: Problem, new: Problem, block: Block) -> bool:
    """Says whether the block has a new rule, or is worth more than it was."""
    was = old.aim.by_key[block.key]
    return block.rule != was.rule or new.aim.worth(block) > old.aim.worth(was)
