"""Finds the placements that come too close to each other, in one sweep over the days."""

import heapq
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from megablock.model.block import Block
from megablock.model.place import Patch
from megablock.model.placement import Placement
from megablock.model.yard import Yard


class Collision(NamedTuple):
    """Placement number `arrival` comes, on the ordinal `day`, too close to number `holder`."""

    arrival: int
    holder: int
    day: int


def collisions(
    yard: Yard, stays: Sequence[Placement], is_fact: Callable[[Block], bool] = lambda _block: False
) -> Iterator[Collision]:
    """At least one for each that arrives on taken ground. Two facts may overlap on paper."""
    facts = [is_fact(each.block) for each in stays]
    by_bay: dict[str, list[tuple[Patch, int]]] = {bay.name: [] for bay in yard.bays}
    for number, each in enumerate(stays):
        if bay := yard.bay(each.bay):
            by_bay[bay.name] += ((claim, number) for claim in each.claims(yard))
    for claims in by_bay.values():
        reported = set()
        for collision in _sweep(claims, facts):
            if (pair := frozenset(collision[:2])) not in reported:
                reported.add(pair)
                yield collision


def _sweep(claims: list[tuple[Patch, int]], facts: Sequence[bool]) -> Iterator[Collision]:
    longest = max((claim.right - claim.left for claim, _owner in claims), default=Decimal(0))
    lefts: list[Decimal] = []  # of the claims present, in order
    present: list[tuple[Patch, int]] = []
    leaving: list[tuple[int, int]] = []
    claims = sorted(claims, key=lambda entry: entry[0].start)
    for number, (claim, owner) in enumerate(claims):
        while leaving and leaving[0][0] <= claim.start:
            gone = claims[heapq.heappop(leaving)[1]]
            place = present.index(gone, bisect_left(lefts, gone[0].left))
            del lefts[place], present[place]
        for near in range(
            bisect_left(lefts, claim.left - longest), bisect_left(lefts, claim.right)
        ):
            other, holder = present[near]
            if claim.shares_ground(other) and not (facts[owner] and facts[holder]):
                yield Collision(owner, holder, claim.start)
                break
        place = bisect_left(lefts, claim.left)
        lefts.insert(place, claim.left)
        present.insert(place, claims[number])
        heapq.heappush(leaving, (claim.finish, number))
