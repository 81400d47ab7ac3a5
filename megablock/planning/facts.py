"""What the planner says has happened to a block."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, get_args

from megablock.model import Block, Day, InputError, Key, Plan, _, ordinal
from megablock.model.block import label
from megablock.model.naming import keys_of
from megablock.model.place import is_rotated
from megablock.model.status import Said
from megablock.model.units import day_or_none, exact_or_none

Told = Literal[Said, "renamed"]

_IN_THE_YARD = ("started", "standing", "erected")
# These are true only on the day they are said, by the planner or by a list. Later, this is left:
_ONCE_STALE: dict[Any, Any] = {"standing": "started", "not started": None}
LEAST_ACTUALS = 3  # fewer are a planner's exceptions, not a record of every block


@dataclass(frozen=True)
class Fact:
    """What is left at None comes from the list, or else from the previous plan.

    `standing` says that the block has not left, and `leaves_on` when it is expected to. A block
    that is `renamed` goes by its new name, and `was_called` gives the old one. A scenario notes
    in `said_after` how many revisions had been issued when it was said.
    """

    block: str
    state: Told
    ship: str = ""
    started_on: Day | None = None
    position: Decimal | None = None
    bay: str = ""
    erected_on: Day | None = None
    leaves_on: Day | None = None
    was_called: str = ""
    position_across: Decimal | None = None
    rotated: bool | None = None
    spot: str = ""  # in place of a position
    said_after: int = field(default=0, compare=False, repr=False)

    def __post_init__(self) -> None:
        days = {name: day_or_none(vars(self)[name]) for name in _DAYS}
        vars(self).update(days, block=str(self.block), position=exact_or_none(self.position))
        rotated = None if self.rotated is None else is_rotated(self.rotated)
        vars(self).update(position_across=exact_or_none(self.position_across), rotated=rotated)
        if self.state not in get_args(Told):
            options = ", ".join(get_args(Told))
            raise InputError(_("'{text}' is none of: {options}.", text=self.state, options=options))

    @property
    def key(self) -> Key:
        return self.ship, self.block

    @property
    def says_where(self) -> bool:
        return self.position is not None or self.position_across is not None or bool(self.spot)

    def after(self, earlier: "Fact | None") -> "Fact":
        """With what an earlier fact about the same block said, and this one does not undo."""
        if earlier is None:
            return self
        was_called = self.was_called or earlier.was_called
        if self.state == "renamed":
            return replace(earlier, was_called=was_called)
        if self.state not in _IN_THE_YARD:
            return replace(self, was_called=was_called)
        placed = self if self.position is not None or self.bay or self.spot else earlier
        # How it lay at an earlier place says nothing of how it lies on another spot.
        is_laid_anew = self.rotated is not None or (self.spot and earlier.says_where)
        return replace(
            self,
            started_on=earlier.started_on if self.started_on is None else self.started_on,
            position=placed.position,
            bay=placed.bay,
            spot=placed.spot,
            position_across=(placed if self.position_across is None else self).position_across,
            rotated=(self if is_laid_anew else earlier).rotated,
            was_called=was_called,
        )

    def in_metres(self, plan: Plan) -> "Fact":
        """At the place that its spot was taken for, since spots may be drawn anew."""
        if not (self.spot and (own := plan.by_key.get(self.key)) and own.place):
            return self
        bay, position, across, rotated = own.place
        turned = None if across is None else rotated
        return replace(
            self, spot="", bay=bay, position=position, position_across=across, rotated=turned
        )

    def a_week_on(self) -> "Fact":
        """What is left of it on a later day. A day of leaving lives on in the plan."""
        if self.state not in _ONCE_STALE:
            return self
        return replace(self, state=_ONCE_STALE[self.state] or "renamed", leaves_on=None)

    def applied_to(self, block: Block) -> Block:
        block = replace(block, was_called=self.was_called or block.was_called)
        if self.state == "renamed" or (self.state == "not started" and block.is_reserved()):
            return block
        if self.state not in _IN_THE_YARD:
            return replace(block.unstarted(), state=self.state)
        if self.spot and self.position is None:
            if block.standing:  # then `rotated` says how it lay there, and not what is allowed
                block = replace(block, rotated="either" if block.rotated == "yes" else None)
            block = replace(block.unplaced(), spot=self.spot, bays=())
        elif self.says_where:
            block = replace(block, spot="")
        says_less = self.state == "started" and block.state in ("standing", "erected")
        block = replace(
            block,
            state=block.state if says_less else self.state,
            started_on=block.started_on if self.started_on is None else self.started_on,
            position=block.position if self.position is None else self.position,
            bays=(self.bay,) if self.bay else block.bays,
            position_across=(self if self.says_where else block).position_across,
            rotated=block.rotated if self.rotated is None else "yes" if self.rotated else "no",
            erected_on=None if self.state == "standing" else block.erected_on,
        )
        if self.erected_on is not None:
            return replace(block, erected_on=self.erected_on)
        if self.leaves_on is not None:
            late = ordinal(self.leaves_on) > ordinal(block.finish) or block.state == "late"
            return replace(block.leaving_on(self.leaves_on), state="late" if late else "standing")
        return block


_DAYS = ("started_on", "erected_on", "leaves_on")


def by_key(facts: Iterable[Fact], blocks: Iterable[Block]) -> dict[Key, Fact]:
    """Each under the key of the block that it names. Of two about one block, the later counts."""
    known = {block.key: block for block in blocks}
    found: dict[Key, Fact] = {}
    for fact in facts:
        [key] = [fact.key] if fact.key in known else keys_of(label(*fact.key), known.values())
        found[key] = replace(fact, ship=key[0], block=key[1]).after(found.get(key))
    return found


def contradiction(fact: Fact, today: Day) -> str | None:
    """What cannot be true of it, whatever the list says."""
    for day in (fact.started_on, fact.erected_on):
        if day is not None and ordinal(day) > ordinal(today):
            return _("{day} is after today, so it cannot have happened yet.", day=day)
    if fact.leaves_on is not None and ordinal(fact.leaves_on) < ordinal(today):
        return _("It still stands, so it cannot leave on {day}, before today.", day=fact.leaves_on)
    if fact.bay and fact.position is None and not fact.spot:
        return _("Give its position in that bay too.")
    days = [ordinal(day) for day in (fact.started_on, fact.erected_on) if day is not None]
    if days != sorted(days):
        return _("It cannot have been erected before it started.")
    return None


def stale_facts(facts: Iterable[Fact]) -> tuple[Fact, ...]:
    aged = (fact.a_week_on() for fact in facts)
    return tuple(fact for fact in aged if fact.state != "renamed" or fact.was_called)


def stale_list(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if block.state in _ONCE_STALE or block.actuals_blank:
            state = _ONCE_STALE.get(block.state, block.state)
            block = replace(block, state=state, actuals_blank=False)
        yield block


def said_before(facts: Iterable[Fact], revision: int) -> tuple[Fact, ...]:
    """Without what was said of the yard since that revision. Contracts and names hold anyway."""
    kept = (
        fact
        if fact.said_after < revision or fact.state in ("contracted", "cancelled")
        else Fact(fact.block, "renamed", fact.ship, was_called=fact.was_called)
        for fact in facts
    )
    return tuple(fact for fact in kept if fact.state != "renamed" or fact.was_called)


def not_overtaken(
    facts: Iterable[Fact], old: Mapping[Key, Block], new: Iterable[Block]
) -> tuple[Fact, ...]:
    """The planner's word holds until a list has news of its own on that block."""
    news = {b.key: b for b in new if _said_by(b) not in (None, _said_by(old.get(b.key)))}
    # Most lists call a contracted or a cancelled block 'not started', which undoes neither.
    return tuple(
        fact
        for fact in facts
        if fact.key not in news
        or (fact.state in ("contracted", "cancelled") and not news[fact.key].status().has_begun)
    )


def _said_by(block: Block | None) -> tuple[object, ...] | None:
    if block is None:
        return None
    across = block.place[2:] if block.place and block.position_across is not None else ()
    said = block.state, block.started_on, block.erected_on, block.position, *across
    said += (block.spot,) * bool(block.spot)
    return said if any(each is not None for each in said) else None


def records_actual_starts(rows: Iterable[Mapping[str, Any]]) -> bool:
    """Whether most blocks that were due have one, so that a blank means 'not started'.

    A block that goes elsewhere, or is said to wait, says nothing against that.
    """
    rows = list(rows)
    actuals = [row[name] for row in rows for name in ("started_on", "erected_on")]
    latest = max((ordinal(day) for day in actuals if day is not None), default=-math.inf)
    due = [
        row["started_on"] is not None
        for row in rows
        if row["earliest_start"] is not None and ordinal(row["earliest_start"]) <= latest
        if row["started_on"] is not None
        or not (
            row["state"] in ("not started", "contracted", "cancelled")
            or row["rule"] == "outsourced"
        )
    ]
    return sum(due) >= max(LEAST_ACTUALS, len(due) / 2)


def with_blanks_believed(blocks: Sequence[Block], previous: Plan) -> Sequence[Block]:
    """A list does not know which of its blank rows the plan has sent out, and they pile up."""
    sent_out = {each.block.key for each in previous.outsourced}
    begun = {each.block.key for each in previous if each.block.status().has_begun}
    blank = {b.key for b in blocks if b.actuals_blank and _said_by(b) is None} - begun
    if not (blank and records_actual_starts(vars(b) for b in blocks if b.key not in sent_out)):
        return blocks
    return [replace(b, state="not started") if b.key in blank else b for b in blocks]
