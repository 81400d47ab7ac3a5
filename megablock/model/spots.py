"""From a place to the spots that name it, and from a spot to a place."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise, product
from typing import TypeVar

from megablock.model.areas import Spot, bare
from megablock.model.block import Block
from megablock.model.language import _
from megablock.model.naming import some_of
from megablock.model.place import Corners, Patch, Place
from megablock.model.placement import Placement
from megablock.model.yard import Bay, Yard

K = TypeVar("K")

LEAST_SHARE = Decimal("0.25")  # of a block or of a spot, for the one to be named after the other
MOST_LISTED = 3

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_MONTH_ENDING = "(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_LIKE_A_DATE = re.compile(rf"([\d\s/.:-]|{_MONTH}{_MONTH_ENDING})+", re.IGNORECASE)


def even_spots(bay: Bay, along: int, across: int = 1) -> list[Spot]:
    """1, 2, 3, or in several lines from the front A1, A2, B1, B2."""

    def parts(size: Decimal, count: int) -> list[tuple[Decimal, Decimal]]:
        return list(pairwise([*(round(size * n / count, 1) for n in range(count)), size]))

    lines: Sequence[tuple[Decimal | None, Decimal | None]] = (
        parts(bay.depth, across) if bay.wide and across > 1 else [(None, None)]
    )
    return [
        Spot(
            f"{chr(ord('A') + line) * (len(lines) > 1)}{n}",
            *ends,
            bay=bay.name,
            front=front,
            back=back,
        )
        for line, (front, back) in enumerate(lines)
        for n, ends in enumerate(parts(bay.length, along), start=1)
    ]


def spots_under(yard: Yard, placement: Placement) -> list[Spot]:
    """Those that it takes a good part of, or else the one that it takes most of."""
    if not (yard.spots and placement.patches):
        return []
    own = placement.patches[-1]
    near = (s for s in yard.spots_by_bay.get(placement.bay, ()) if s.patch.shares_ground(own))
    shares = {spot: _share(own, spot.patch) for spot in near}
    least = min(LEAST_SHARE, max(shares.values(), default=0))
    return [spot for spot, share in shares.items() if share >= least]


def spot_words(yard: Yard, placement: Placement) -> str:
    """Names its spots as the floor would: North 3, North 3/4, a range, or nothing if it has none.

    A spreadsheet would make a date of 3/4 alone, so such names are joined as 3+4.
    """
    if not (spots := spots_under(yard, placement)):
        return ""
    if len(spots) > MOST_LISTED:
        return f"{spots[0].label}–{spots[-1].name}"
    names = [spots[0].label, *(spot.name for spot in spots[1:])]
    return ("+" if _LIKE_A_DATE.fullmatch("/".join(names)) else "/").join(names)


def spots_named(yard: Yard, text: str, bays: Sequence[str] = ()) -> list[Spot]:
    """Reads what `spot_words` writes. Only those of the `bays` count, if any are given."""
    spots = [s for own in yard.spots_by_bay.values() for s in own if not bays or s.bay in bays]
    own = bare(text)
    fitting = [spot for spot in spots if bare(spot.label) == own] or [
        spot for spot in spots if bare(spot.name) == own
    ]
    first, *others = re.split(r"[/,+–~]", text)
    if fitting or not others:
        return fitting if len(fitting) == 1 else []
    found = spots_named(yard, first, bays)
    more = [spots_named(yard, name, [found[0].bay]) for name in others if found]
    found += (spot for each in more for spot in each)
    return found if all(more) and len({spot.bay for spot in found}) == 1 else []


def unknown_spot(yard: Yard, text: str) -> str:
    if not yard.spots:
        return _("There is no spot '{spot}': the yard has no named spots.", spot=text)
    if found := spots_named(yard, text):
        return _(
            "The spot '{spot}' is in bay {bay}, but another bay is given.",
            spot=text,
            bay=found[0].bay,
        )
    alike = [spot.label for spot in yard.spots if bare(spot.name) == bare(text)]
    if len(alike) > 1:
        return _("'{spot}' could be {spots}. Name its bay too.", spot=text, spots=some_of(alike))
    known = some_of([spot.label for spot in yard.spots])
    return _("There is no spot '{spot}'. The spots are {known}.", spot=text, known=known)


def is_on_its_spot(yard: Yard, block: Block, stay: Placement) -> bool:
    return not {*spots_under(yard, stay)}.isdisjoint(spots_named(yard, block.spot, block.bays))


def placed_by_spots(
    yard: Yard, blocks: Mapping[K, Block], others: Iterable[Placement]
) -> dict[K, Block]:
    """Puts each on its spot, clear of the `others` and of each other if that can be.

    A block is turned if it may be and fits better so. One that needs a road is put beside it, if
    most of the block is then on the spot, or most of the spot under the block.

    They keep their `spot`, which tells that the position is no more exact than that.
    """
    named = {key: spots_named(yard, block.spot, block.bays) for key, block in blocks.items()}
    taken, placed = list(others), {}
    for key in sorted(filter(named.get, blocks), key=lambda key: named[key][0].patch):
        taken.append(stay := _on_spots(yard, blocks[key].unplaced(), named[key], taken))
        assert stay.place is not None
        placed[key] = replace(blocks[key].at(stay.place), spot=blocks[key].spot)
    return placed


def _on_spots(yard: Yard, block: Block, spots: list[Spot], others: list[Placement]) -> Placement:
    bay, zero = yard.bay(spots[0].bay), Decimal(0)
    assert bay is not None
    sides = list(zip(*(spot.patch for spot in spots), strict=True))
    area = Patch(*(widest(side) for widest, side in zip((min, max) * 3, sides, strict=True)))
    start = block.earliest_start if block.started_on is None else block.started_on
    lasting = block if block.erected_on is None else block.ending_on(block.erected_on)
    whole = Placement.of(lasting, Place(bay.name, zero), start)
    near = [
        each
        for each in others
        if each.bay == bay.name and each.block.key != block.key
        if any(
            a.start < b.finish and b.start < a.finish
            for a, b in product(each.claims(yard), whole.claims(yard))
        )
    ]
    gap = yard.clearance
    around = [
        p._replace(left=p.left - gap, front=p.front - gap) for e in near for p in e.claims(yard)
    ]
    around += (closure.patch for closure in yard.closures_in(bay))

    by_a_road = list(yard.corners(bay, block)) if yard.needs_road(block) else []

    def corners(axis: int, size: Decimal, end: Decimal) -> list[Decimal]:
        """Lists the corners against a side of the spot, a neighbour or a road, on the spot."""
        low, high = area[axis : axis + 2]
        edges = {low, high - size, *(e for p in around for e in (p[axis + 1], p[axis] - size))}
        edges |= {zero, end - size} if by_a_road else set()
        within = {max(zero, min(Decimal(edge), end - size)) for edge in edges}
        return sorted(edge for edge in within if low - size < edge < high) or [min(within)]

    options = []
    for rotated in bay.rotations(block, yard.allow_rotation) or [
        bay.wide and block.rotated == "yes"
    ]:
        along, across = block.extent(rotated)
        fronts = corners(2, across, bay.depth) if bay.wide else [None]
        for left, front in product(corners(0, along, bay.length), fronts):
            options.append(Placement.of(lasting, Place(bay.name, left, front, rotated), start))

    def misfit(stay: Placement) -> tuple[bool, int, bool, Decimal]:
        clashes = sum(stay.clashes_with(each, yard) for each in near) + len(
            stay.closures_under(yard)
        )
        covered = sum((_shared(patch, area) for patch in stay.patches[-1:]), zero)
        has_its_road = any(_is_among(stay, each) for each in by_a_road) and any(
            2 * _share(patch, area) > 1 for patch in stay.patches[-1:]
        )
        return {*spots_under(yard, stay)}.isdisjoint(spots), clashes, not has_its_road, -covered

    return min(options, key=misfit)


def _is_among(stay: Placement, corners: Corners) -> bool:
    along, across = stay.position or 0, stay.position_across or 0
    is_within = corners.left <= along <= corners.right and corners.front <= across <= corners.back
    return is_within and stay.rotated == corners.rotated


def _share(one: Patch, other: Patch) -> Decimal:
    """Gives the share of the smaller of the two that lies on the other."""
    return _shared(one, other) / (min(_shared(one, one), _shared(other, other)) or 1)


def _shared(one: Patch, other: Patch) -> Decimal:
    along = min(one.right, other.right) - max(one.left, other.left)
    across = min(one.back, other.back) - max(one.front, other.front)
    return max(along, Decimal(0)) * max(across, Decimal(0))
