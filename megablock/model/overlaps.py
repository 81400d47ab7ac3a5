"""Finds blocks that come too close to each other or stand on closed ground."""

import heapq
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from megablock.model.block import Block, Footprint
from megablock.model.units import Day, ordinal
from megablock.model.yard import Bay, Closure, Yard


class Stay(NamedTuple):
    """A block set down at a place on a day."""

    block: Block
    bay: Bay
    position: Decimal
    start: Day
    is_fact: bool = False  # two facts may overlap on paper


class Collision(NamedTuple):
    """Stay number `arrival` comes, on the ordinal `day`, too close to stay number `holder`."""

    arrival: int
    holder: int
    day: int


def collisions(yard: Yard, stays: Sequence[Stay]) -> Iterator[Collision]:
    """At least one collision for every stay that arrives on taken ground."""
    for bay in yard.bays:
        claims = [
            (claim, number)
            for number, stay in enumerate(stays)
            if stay.bay is bay
            for claim in claims_of(yard, stay)
        ]
        reported = set()
        for collision in _sweep(claims, stays):
            if (pair := frozenset(collision[:2])) not in reported:
                reported.add(pair)
                yield collision


def claims_of(yard: Yard, stay: Stay) -> Iterator[Footprint]:
    """The stay's footprints, with the clearance to their right and the changeover after them."""
    finish = ordinal(stay.block.finish)
    for left, right, start, until in stay.block.footprints(stay.position, stay.start):
        changeover = yard.changeover_days if until == finish else 0
        yield Footprint(left, right + yard.clearance, start, until + changeover)


def closures_under(yard: Yard, stay: Stay) -> list[Closure]:
    if not yard.closures:  # the usual case, asked once for every block
        return []
    return [
        closure
        for closure in yard.closures_in(stay.bay)
        if any(
            meet(closure.footprint, own) for own in stay.block.footprints(stay.position, stay.start)
        )
    ]


def meet(one: Footprint, other: Footprint) -> bool:
    same_ground = one.left < other.right and other.left < one.right
    return same_ground and one.start < other.finish and other.start < one.finish


def _sweep(claims: list[tuple[Footprint, int]], stays: Sequence[Stay]) -> Iterator[Collision]:
    longest = max((claim.right - claim.left for claim, _owner in claims), default=Decimal(0))
    lefts: list[Decimal] = []  # of the claims present, in order
    present: list[tuple[Footprint, int]] = []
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
            if other.right > claim.left and not (stays[owner].is_fact and stays[holder].is_fact):
                yield Collision(owner, holder, claim.start)
                break
        place = bisect_left(lefts, claim.left)
        lefts.insert(place, claim.left)
        present.insert(place, claims[number])
        heapq.heappush(leaving, (claim.finish, number))
