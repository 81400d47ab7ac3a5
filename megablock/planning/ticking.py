"""Ticking off the week: each block that was due to move, with the plan's word filled in."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal

from megablock.analysis.what_if.questions import Question
from megablock.model import Block, Day, Key, Placement, Yard, ordinal, shifted
from megablock.model.naming import Name
from megablock.model.spots import spot_words, spots_named
from megablock.planning.facts import Fact, Told
from megablock.planning.settling import Settled

DAYS_AHEAD = 7  # for outsourcing that has to be decided before the next re-plan

Due = Literal["to leave", "to start", "to decide", "standing", "asked for"]


@dataclass(frozen=True)
class Tick:
    """What a row says. `leaves` is the day on which the block left, or is expected to."""

    state: Told
    started_on: Day | None = None
    bay: str = ""
    position: Decimal | None = None
    leaves: Day | None = None
    position_across: Decimal | None = None
    rotated: str | None = None
    spot: str = ""

    @classmethod
    def of(cls, block: Block, yard: Yard | None = None) -> "Tick":
        status = block.status()
        state: Any = block.state if status.is_called_off else "not started"
        state = "erected" if status.is_erected else "standing" if status.has_begun else state
        if block.started_on is None or block.place is None:
            return cls(state)
        bay, position, across, rotated = block.place
        turned = None if across is None else "yes" if rotated else "no"
        stay = Placement.of(block, yard.place_of(block) if yard else None, block.started_on)
        spot = spot_words(yard, stay) if yard else ""
        return cls(state, block.started_on, bay, position, block.finish, across, turned, spot)

    def as_question(self, block: Block, today: Day, postponed: int = 0) -> Question:
        """The days that are typed for a block that has not started are decisions.

        They count as typed, though the block is being `postponed` by so many days already.
        """
        if self.state != "not started":
            return Question()
        key, start, slips = block.key, self.started_on, dict[Name, int]()
        start = start if start is not None and ordinal(start) >= ordinal(today) else None
        if self.leaves is not None and self.leaves != block.finish:
            slips[key] = ordinal(self.leaves) - ordinal(block.finish) - postponed
            last = min(block.latest_start, shifted(self.leaves, -1), key=ordinal)
            if start is None and ordinal(self.leaves) < ordinal(block.finish):
                start = last if ordinal(last) >= ordinal(today) else None  # it keeps its window
        return Question(
            slips={**slips}, keep=[*slips], start_by={} if start is None else {key: start}
        )

    def as_fact(self, block: Block, today: Day, yard: Yard | None = None) -> Fact:
        if self.state not in ("standing", "erected"):
            return Fact(block.name, self.state, block.ship)
        # A finish that has passed is only what was filled in, and no forecast.
        expected = self.leaves is not None and ordinal(self.leaves) >= ordinal(today)
        news = expected and (self.leaves != block.finish or block.state == "late")
        fact = Fact(
            block.name,
            self.state,
            block.ship,
            started_on=self.started_on,
            position=self.position,
            bay=self.bay,
            position_across=self.position_across,
            rotated=None if self.rotated is None else self.rotated == "yes",
            erected_on=self.leaves if self.state == "erected" else None,
            leaves_on=self.leaves if self.state == "standing" and news else None,
        )
        filled = Tick.of(block, yard)
        if self.spot not in ("", filled.spot) and self.position in (None, filled.position):
            bay = self.bay if yard and spots_named(yard, self.spot, [self.bay]) else ""
            rotated = None if self.rotated == filled.rotated else fact.rotated
            return replace(
                fact, spot=self.spot, position=None, bay=bay, position_across=None, rotated=rotated
            )
        return fact


@dataclass(frozen=True)
class Row:
    block: Block
    planned: Placement | None
    due: Due


def rows_to_tick(settled: Settled, also: Collection[Key] = ()) -> list[Row]:
    """What was due to leave comes first, since it decides what could start."""
    problem, rows = settled.problem, []
    for block in (*problem.blocks, *problem.set_aside):
        old = settled.previous.by_key.get(block.key)
        if due := _due(settled, block, old) or ("asked for" if block.key in also else None):
            rows.append(Row(block, old, due))
    order = ["asked for", "to leave", "to start", "to decide", "standing"]
    return sorted(rows, key=lambda row: (order.index(row.due), ordinal(row.block.finish)))


def confirmations(settled: Settled, keys: Collection[Key]) -> Iterator[Fact]:
    """Turns what is still assumed of these blocks into facts."""
    assert settled.problem.as_of is not None
    blocks: Iterable[Block] = settled.problem.blocks
    for block in blocks:
        if block.key in keys and block.status().is_assumed:
            erected = block.finish if block.state == "assumed erected" else None
            state: Told = "started" if erected is None else "erected"
            yield Fact(block.name, state, block.ship, block.started_on, erected_on=erected)


def _due(settled: Settled, block: Block, old: Placement | None) -> Due | None:
    problem = settled.problem
    today = ordinal(problem.as_of or 0)
    if block.state == "cancelled" or (old and old.block.status().is_erected):
        return None
    if block.started_on is not None:
        if min(ordinal((old.block if old else block).finish), ordinal(block.finish)) < today:
            return "to leave"
        return "standing" if old and old.block.standing else "to start"
    if old is not None and old.start is not None:
        return "to start" if ordinal(old.start) < today else None
    last_day = problem.aim.decide_by(block)
    undecided = old and last_day is not None and block.state != "contracted"
    if undecided and problem.start_window(block) and ordinal(last_day or 0) < today + DAYS_AHEAD:
        return "to decide"
    return None
