"""Tells the changes to a plan that a what-if causes from those that would pay without it.

Changes come in knots. Two are in one knot if one block's new place is the other's old one, so a
knot can be made, or left unmade, whatever becomes of the others.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from megablock.analysis.nearby import Timeline
from megablock.model import Key, Placement, Plan, Problem, Yard, check
from megablock.model.aim import Rank
from megablock.model.place import Patch


@dataclass(frozen=True)
class Causes:
    """`plan` is the planner's, made for `old`. Each block that changes costs `change_cost`."""

    old: Problem
    new: Problem
    plan: Plan
    change_cost: Decimal

    def only_caused(self, found: Plan, start: Plan | None = None) -> Plan:
        """Undoes each knot of `found` that owes nothing to the difference between the problems.

        `found` was searched from `start`, which is the planner's plan unless another is given.
        """
        start = start or self.plan
        unmade = start.carried_to(self.new)
        needless = (
            unmade.by_key[key]
            for knot in _knots(start, found, self.new.yard)
            if not self._is_caused(knot, unmade, found)
            for key in unmade.by_key.keys() & knot
        )
        return found.with_placements(needless)

    @cached_property
    def _judges(self) -> tuple["_Judge", "_Judge"]:
        return _Judge(self.old, self.plan), _Judge(self.new, self.plan)

    def _is_caused(self, knot: set[Key], unmade: Plan, found: Plan) -> bool:
        """Says whether the knot is forced, was impossible before, or has only now come to pay."""
        now = _Swap(self._judges[1], knot, unmade, found)
        if now.is_forced:
            return True
        price = self._price(knot, unmade, found)
        if now.gain <= price:
            return False
        before = _Swap(self._judges[0], knot, self.plan, found)
        if not before.is_possible:
            return True
        # A block that the planner asked about is in the answer, even if it would have come anyway.
        return now.gain > before.gain and (before.gain <= price or self._crosses(knot, found))

    def _crosses(self, knot: set[Key], found: Plan) -> bool:
        """Says whether a block that differs between the problems comes in or goes out."""

        def is_built(plan: Plan, key: Key) -> bool:
            return key in plan.by_key and plan.by_key[key].in_house

        old, new = self.old.aim.by_key, self.new.aim.by_key
        asked = (key for key in knot if old.get(key) != new.get(key))
        return any(is_built(self.plan, key) != is_built(found, key) for key in asked)

    def _price(self, knot: set[Key], unmade: Plan, found: Plan) -> Rank:
        """Adds up the cost of the knot's changes. Adding a block or cancelling one is free."""
        known = (k for k in knot if k in self.old.aim.by_key and k in self.new.aim.by_key)
        cost = self.change_cost * sum(unmade.by_key[k].spot != found.by_key[k].spot for k in known)
        return Rank(Decimal(0), 0, int(cost)) if self.new.least_outsourcing_first else Rank(cost)


class _Judge:
    """What all knots share when they are judged under one problem."""

    def __init__(self, problem: Problem, planners_plan: Plan) -> None:
        self.problem, self._timeline = problem, Timeline(problem)
        self._too_late = problem.aim.past_notice(planners_plan)

    def part_around(self, knot: set[Key], plan: Plan, found: Plan) -> Problem:
        """Gives the problem with only the knot, and the blocks of its bays and its weeks."""
        stays = [each.by_key[key] for each in (plan, found) for key in knot if key in each.by_key]
        # A late block bears on those that follow it, and so do the days by which it is late.
        near = self._timeline.during([e.block for e in stays], 1 + 2 * len(self.problem.lateness))
        if len(self.problem.yard.bays) > 1:
            bays = {each.bay for each in stays if each.in_house}
            near = [
                block
                for block in near
                if block.key in knot or ((own := plan.by_key.get(block.key)) and own.bay in bays)
            ]
        return self.problem.only(near)

    def rank(self, plan: Plan) -> Rank:
        aim = self.problem.aim
        count = sum(each.block.key in self._too_late for each in plan.outsourced)
        return aim.rank(plan).less(Rank(count * aim.stranding_cost))


class _Swap:
    """One knot of `found`, made by itself in `plan` and judged under one problem.

    Only what is around the knot is looked at, so that a large yard is judged as fast as a small.
    """

    def __init__(self, judge: _Judge, knot: set[Key], plan: Plan, found: Plan) -> None:
        self._judge = judge
        self._part = part = judge.part_around(knot, plan, found)
        self._without = plan.carried_to(part)
        swapped = found.carried_to(part)
        self._made = self._without.with_placements(e for e in swapped if e.block.key in knot)
        self._knot = knot

    @property
    def is_forced(self) -> bool:
        return self._breaks_a_rule(self._without)

    @property
    def is_possible(self) -> bool:
        return not self._breaks_a_rule(self._made)

    @property
    def gain(self) -> Rank:
        return self._judge.rank(self._made).less(self._judge.rank(self._without))

    def _breaks_a_rule(self, plan: Plan) -> bool:
        labels = {each.block.label for each in plan if each.block.key in self._knot}
        return any(labels.intersection(fault.blocks) for fault in check(self._part, plan))


def _knots(before: Plan, after: Plan, yard: Yard) -> list[set[Key]]:
    """Groups the blocks whose ground differs between two plans."""

    def ground(plan: Plan, key: Key) -> object:
        each = plan.by_key.get(key)
        return (each.spot, each.patches) if each and each.in_house else None

    changed = [k for k in before.by_key | after.by_key if ground(before, k) != ground(after, k)]
    knots = {key: {key} for key in changed}
    stays = (plan.by_key[key] for plan in (before, after) for key in changed if key in plan.by_key)
    for one, other in _meetings(stays, yard):
        if knots[one] is not knots[other]:
            smaller, larger = sorted((knots[one], knots[other]), key=len)
            larger |= smaller
            knots.update(dict.fromkeys(smaller, larger))
    return list({id(knot): knot for knot in knots.values()}.values())


def _meetings(stays: Iterable[Placement], yard: Yard) -> Iterator[tuple[Key, Key]]:
    """Yields the keys of each two placements that claim the same ground on some day."""
    claims = [(claim, each) for each in stays for claim in each.claims(yard)]
    by_bay: dict[str | None, list[tuple[Patch, Placement]]] = {}
    for claim, each in sorted(claims, key=lambda pair: pair[0].start):
        present = by_bay.setdefault(bay.name if (bay := yard.bay(each.bay)) else None, [])
        present[:] = (pair for pair in present if pair[0].finish > claim.start)
        yield from ((each.block.key, other.block.key) for at, other in present if claim.meets(at))
        present.append((claim, each))
