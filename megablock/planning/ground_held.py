"""The ground that started blocks hold, against which assumptions are tried."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from megablock.model import Bay, Block, Day, Placement, Problem, Yard, _, ordinal, shifted
from megablock.model.changes import Note, note_on
from megablock.model.overlaps import collisions
from megablock.model.place import Patch, Place
from megablock.model.units import from_ordinal

SLIVER = Decimal(1)  # metres by which a block may be off its mark and still have its neighbours


class _Holder(NamedTuple):
    block: Block
    moved: bool  # from where the previous plan had it
    news: bool  # in its place or its days
    ground: list[Patch]


class GroundHeld:
    def __init__(self, yard: Yard) -> None:
        self.yard = yard
        self._holders: dict[tuple[str, ...], list[_Holder]] = {}  # by their blocks' bays

    def add(self, block: Block, old: Placement | None) -> None:
        if block.standing:
            self._holders.setdefault(block.bays, []).append(self._holder(block, old))

    def first_free_day(self, block: Block, old: Placement) -> tuple[Day | None, Block | None]:
        """When it can first have started at its place, if at all, and which block held it up.

        Only news counts. The previous plan was sound, and no correction of a length or of the
        yard undoes a start.
        """
        cause = None
        while True:
            own = self._holder(block, old)
            in_the_way = [
                other
                for other in self._holders.get(block.bays, ())
                if (own.news or other.news)
                and any(a.meets(b) for a in _needed(own, other) for b in other.ground)
            ]
            if not in_the_way:
                return block.started_on, cause
            cause = max((each.block for each in in_the_way), key=lambda b: ordinal(b.finish))
            free = from_ordinal(self.yard.gone(cause), isinstance(cause.finish, date))
            if (days := self.yard.calendar.narrow(free, shifted(block.finish, -1))) is None:
                return None, cause
            block = replace(block, started_on=days[0])

    def likeliest_place(self, block: Block, today: Day) -> Block:
        """For a started block whose place, or whose bay, is unknown: the one least in the way."""
        options = []
        for bay in self.yard.bays_for(block) or self.yard.bays:
            names = (bay.name,) if bay.name else ()
            taken = [closure.patch for closure in self.yard.closures_in(bay)]
            for other in (each.block for each in self._holders.get(names, ())):
                taken += self._claims(other, self.yard.place_of(other))
            taken = [each for each in taken if each.finish > _start(block)]
            for place in self._places(block, bay, taken):
                own = self._claims(block, place)
                met = [other for other in taken if any(map(other.meets, own))]
                crowding = sum(other.finish > ordinal(today) for other in met), len(met)
                options.append((crowding, place))
        return block.at(min(options, key=lambda option: option[0])[1])

    def _places(self, block: Block, bay: Bay, taken: list[Patch]) -> Iterator[Place]:
        """Those that agree with what is known of it, and lie against an edge or against `taken`."""

        def edges(known: Decimal | None, ends: Iterable[Decimal], last: Decimal) -> list[Decimal]:
            return (
                sorted({Decimal(0), *(e for e in ends if e <= last)}) if known is None else [known]
            )

        for rotated in block.rotations(self.yard.allow_rotation) if bay.wide else [False]:
            along, across = block.extent(rotated)
            fronts = edges(block.position_across, (t.back for t in taken), bay.depth - across)
            for left in edges(block.position, (t.right for t in taken), bay.length - along):
                yield from (
                    Place(bay.name, left, y, rotated) for y in (fronts if bay.wide else [None])
                )

    def _claims(self, block: Block, place: Place | None, start: Day | None = None) -> list[Patch]:
        return Placement.of(block, place, block.started_on if start is None else start).claims(
            self.yard
        )

    def _holder(self, block: Block, old: Placement | None) -> _Holder:
        place = self.yard.place_of(block)
        moved = old is None or old.place not in (place, block.place)
        days = None if old is None else (old.start, old.block.finish)
        news = moved or days != (block.started_on, block.finish)
        shape = block
        if old is not None and not moved and self._has_grown(old, block):
            shape = replace(old.block, finish=block.finish)
        near = SLIVER if moved else 0
        far = near + self.yard.clearance
        ground = [
            Patch(left + near, right - far, front + near, back - far, start, finish)
            for left, right, front, back, start, finish in self._claims(
                shape, place, block.started_on
            )
        ]
        return _Holder(block, moved, news, ground)

    @staticmethod
    def _has_grown(old: Placement, block: Block) -> bool:
        is_wider = old.position_across is not None and (old.block.width or 0) < (block.width or 0)
        return is_wider or old.block.length < block.length


def _needed(own: _Holder, other: _Holder) -> list[Patch]:
    """Gives the ground on which the other block must not be, if this one is to have started.

    That is the ground of its first day, since growth can wait. But a block that was set down off
    its planned place shows that nothing was there, whenever it came.
    """
    if other.moved:
        return own.ground
    return [first._replace(finish=first.start + 1) for first in own.ground[:1]]


def _start(block: Block) -> int:
    return ordinal(block.earliest_start if block.started_on is None else block.started_on)


def paper_warnings(problem: Problem) -> Iterator[Note]:
    """What cannot be quite right about the blocks that still stand. History is not judged."""
    yard, stays = problem.yard, []
    for block in problem.blocks:
        over = problem.as_of is not None and ordinal(block.finish) <= ordinal(problem.as_of)
        if over or not problem.is_pinned(block):
            continue
        if (bay := yard.bay_of(block)) is None:
            text = _("{block} stands in no bay of this yard, so it holds no ground. Give its bay.")
            yield note_on("warning", text, block)
            continue
        since = (
            _start(block) if problem.as_of is None else max(_start(block), ordinal(problem.as_of))
        )
        stays.append(stay := problem.placed(block, yard.place_of(block), problem.day(since)))
        if bay.wide and block.width is None:
            text = _("{block} stands in a wide bay, but has no width. It is taken to be square.")
            yield note_on("warning", text, block)
        if stay.sticks_out(bay):
            yield note_on("warning", _("{block} stands beyond the end of its ground."), block)
        for closure in stay.closures_under(yard):
            text = _("{block} stands on the closed ground '{name}'.")
            yield note_on("warning", text, block, name=closure.name)
    for arrival, holder, _day in collisions(yard, stays):
        text = _("{block} and {other} both stand, but on paper they overlap or are too close.")
        yield note_on("warning", text, stays[holder].block, stays[arrival].block)
