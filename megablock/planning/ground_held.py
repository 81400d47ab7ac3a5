"""The ground that started blocks hold, against which assumptions are tried."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from megablock.analysis.changes import Note, note_on
from megablock.model import Block, Day, Placement, Problem, Yard, _, ordinal, shifted
from megablock.model.block import Footprint
from megablock.model.overlaps import Stay, claims_of, closures_under, collisions, meet

SLIVER = Decimal(1)  # metres by which a block may be off its mark and still have its neighbours


class _Holder(NamedTuple):
    block: Block
    moved: bool  # from where the previous plan had it
    news: bool  # in its place or its days
    ground: list[Footprint]


class GroundHeld:
    def __init__(self, yard: Yard) -> None:
        self.yard = yard
        self._holders: list[_Holder] = []

    def add(self, block: Block, old: Placement | None) -> None:
        if block.position is not None:
            self._holders.append(self._holder(block, old))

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
                for other in self._holders
                if (own.news or other.news)
                and other.block.bays == block.bays
                and (other.moved or _start(other.block) <= _start(block))
                and any(meet(a, b) for a in own.ground for b in other.ground)
            ]
            if not in_the_way:
                return block.started_on, cause
            cause = max((each.block for each in in_the_way), key=lambda b: ordinal(b.finish))
            free = shifted(cause.finish, self.yard.changeover_days)
            if (days := self.yard.calendar.narrow(free, shifted(block.finish, -1))) is None:
                return None, cause
            block = replace(block, started_on=days[0])

    def likeliest_place(self, block: Block, today: Day) -> Block:
        """For a started block whose place, or whose bay, is unknown: the one least in the way."""
        options = []
        for bay in self.yard.bays_for(block) or self.yard.bays:
            names = (bay.name,) if bay.name else ()
            taken = [closure.footprint for closure in self.yard.closures_in(bay)]
            for other in (each.block for each in self._holders if each.block.bays == names):
                taken += claims_of(
                    self.yard, Stay(other, bay, other.position or Decimal(0), other.started_on or 0)
                )
            taken = [each for each in taken if each.finish > _start(block)]
            edges = {
                e for e in (Decimal(0), *(t.right for t in taken)) if e + block.length <= bay.length
            }
            for edge in (
                sorted(edges or {Decimal(0)}) if block.position is None else [block.position]
            ):
                own = list(claims_of(self.yard, Stay(block, bay, edge, block.started_on or 0)))
                met = [other for other in taken if any(meet(claim, other) for claim in own)]
                crowding = sum(other.finish > ordinal(today) for other in met), len(met)
                options.append((crowding, replace(block, position=edge, bays=names)))
        return min(options, key=lambda option: option[0])[1]

    def _holder(self, block: Block, old: Placement | None) -> _Holder:
        assert block.position is not None and block.started_on is not None
        moved = old is None or (old.bay, old.position) != ("".join(block.bays), block.position)
        news = (
            moved
            or old is None
            or (old.start, old.block.finish) != (block.started_on, block.finish)
        )
        shape = block
        if old is not None and old.block.length < block.length and not moved:
            shape = replace(old.block, finish=block.finish)
        off = SLIVER if moved else 0
        ground = [
            Footprint(
                left + off,
                right - off,
                start,
                end + self.yard.changeover_days * (end == ordinal(block.finish)),
            )
            for left, right, start, end in shape.footprints(block.position, block.started_on)
        ]
        return _Holder(block, moved, news, ground)


def _start(block: Block) -> int:
    return ordinal(block.earliest_start if block.started_on is None else block.started_on)


def paper_warnings(problem: Problem) -> Iterator[Note]:
    """What cannot be quite right about the blocks that still stand. History is not judged."""
    yard, stays = problem.yard, []
    for block in problem.blocks:
        over = problem.as_of is not None and ordinal(block.finish) <= ordinal(problem.as_of)
        if over or block.position is None or not problem.has_begun(block):
            continue
        if (bay := yard.bay_of(block)) is None:
            text = _("{block} stands in no bay of this yard, so it holds no ground. Give its bay.")
            yield note_on("warning", text, block)
            continue
        since = (
            _start(block) if problem.as_of is None else max(_start(block), ordinal(problem.as_of))
        )
        stay = Stay(block, bay, block.position, problem.day(since))
        stays.append(stay)
        if block.position + block.length > bay.length:
            yield note_on("warning", _("{block} stands beyond the end of its ground."), block)
        for closure in closures_under(yard, stay):
            text = _("{block} stands on the closed ground '{name}'.")
            yield note_on("warning", text, block, name=closure.name)
    for arrival, holder, _day in collisions(yard, stays):
        text = _("{block} and {other} both stand, but on paper they overlap or are too close.")
        yield note_on("warning", text, stays[holder].block, stays[arrival].block)
