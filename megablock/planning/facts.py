"""What the planner says has happened to a block."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, get_args

from megablock.model import Block, Day, InputError, Key, _, ordinal
from megablock.model.block import label
from megablock.model.naming import keys_of
from megablock.model.status import Said
from megablock.model.units import day_or_none, exact_or_none

Told = Literal[Said, "renamed"]

_IN_THE_YARD = ("started", "standing", "erected")


@dataclass(frozen=True)
class Fact:
    """What is left at None comes from the list, or else from the previous plan.

    `standing` says that the block has not left, and `leaves_on` when it is expected to. A block
    that is `renamed` goes by its new name, and `was_called` gives the old one.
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

    def __post_init__(self) -> None:
        days = {name: day_or_none(vars(self)[name]) for name in _DAYS}
        vars(self).update(days, block=str(self.block), position=exact_or_none(self.position))
        if self.state not in get_args(Told):
            options = ", ".join(get_args(Told))
            raise InputError(_("'{text}' is none of: {options}.", text=self.state, options=options))

    @property
    def key(self) -> Key:
        return self.ship, self.block

    def after(self, earlier: "Fact | None") -> "Fact":
        """With what an earlier fact about the same block said, and this one does not undo."""
        if earlier is None:
            return self
        was_called = self.was_called or earlier.was_called
        if self.state == "renamed":
            return replace(earlier, was_called=was_called)
        if self.state not in _IN_THE_YARD:
            return replace(self, was_called=was_called)
        placed = self if self.position is not None or self.bay else earlier
        return replace(
            self,
            started_on=earlier.started_on if self.started_on is None else self.started_on,
            position=placed.position,
            bay=placed.bay,
            was_called=was_called,
        )

    def a_week_on(self) -> "Fact":
        """That a block has not started, or still stands, is true only on the day it is said."""
        if self.state == "standing":
            return replace(self, state="started", leaves_on=None)
        return replace(self, state="renamed") if self.state == "not started" else self

    def applied_to(self, block: Block) -> Block:
        block = replace(block, was_called=self.was_called or block.was_called)
        if self.state == "renamed":
            return block
        if self.state not in _IN_THE_YARD:
            return replace(block.unstarted(), state=self.state)
        says_less = self.state == "started" and block.state in ("standing", "erected")
        block = replace(
            block,
            state=block.state if says_less else self.state,
            started_on=block.started_on if self.started_on is None else self.started_on,
            position=block.position if self.position is None else self.position,
            bays=(self.bay,) if self.bay else block.bays,
            erected_on=None if self.state == "standing" else block.erected_on,
        )
        if self.erected_on is not None:
            return replace(block, erected_on=self.erected_on)
        if self.leaves_on is not None:
            late = ordinal(self.leaves_on) > ordinal(block.finish) or block.state == "late"
            return replace(block.ending_on(self.leaves_on), state="late" if late else "standing")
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
    if fact.bay and fact.position is None:
        return _("Give its position in that bay too.")
    days = [ordinal(day) for day in (fact.started_on, fact.erected_on) if day is not None]
    if days != sorted(days):
        return _("It cannot have been erected before it started.")
    return None
