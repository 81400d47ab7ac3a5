"""What is told of a new plan: each block that changed, and what was assumed or gave way."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from megablock.model.areas import Closure
from megablock.model.block import Block
from megablock.model.language import N_, _, ngettext
from megablock.model.placement import Placement
from megablock.model.spots import spot_words
from megablock.model.units import Day, ordinal
from megablock.model.yard import Yard

ChangeKind = Literal[
    "came in",
    "went out",
    "moved",
    "starts later",
    "starts earlier",
    "added",
    "dropped",
    "erection later",
    "erection earlier",
]


CHANGE_KINDS: dict[ChangeKind, str] = {
    "came in": N_("came in"),
    "went out": N_("went out"),
    "moved": N_("moved"),
    "starts later": N_("starts later"),
    "starts earlier": N_("starts earlier"),
    "added": N_("added to the list"),
    "dropped": N_("dropped from the list"),
    "erection later": N_("erection later"),
    "erection earlier": N_("erection earlier"),
}


@dataclass(frozen=True, kw_only=True)
class Change:
    """What differs for one block. `before` or `after` is None if only one of the lists has it.

    Its `kind` tells of its place and its start, and of its erection day only if those two stay.
    `erection_days_later` tells of that day whatever the kind.
    """

    block: Block
    kind: ChangeKind
    before: Placement | None
    after: Placement | None
    why: str = ""

    @property
    def erection_days_later(self) -> int:
        """The days by which its erection has moved, which are negative if it is earlier."""
        if self.before is None or self.after is None:
            return 0
        return ordinal(self.after.block.finish) - ordinal(self.before.block.finish)

    @property
    def moves_a_coming_erection(self) -> bool:
        return bool(self.erection_days_later) and not self.block.status().is_erected

    @property
    def is_of_erection_alone(self) -> bool:
        return self.kind in ("erection later", "erection earlier")

    def describe(self) -> str:
        if not (days := self.erection_days_later):
            return _(CHANGE_KINDS[self.kind])
        if days > 0:
            moved = ngettext("erection {count} day later", "erection {count} days later", days)
        else:
            moved = ngettext("erection {count} day earlier", "erection {count} days earlier", -days)
        return moved if self.is_of_erection_alone else f"{moved}; {_(CHANGE_KINDS[self.kind])}"

    def describe_spots(self, yard: Yard | None = None) -> tuple[str, str]:
        """Says where and from when, before and after, with the named spots of a `yard`.

        An erection day that has moved is named too.
        """

        def side(placement: Placement | None) -> str:
            stay = describe_stay(placement, yard)
            if placement is None or not self.erection_days_later:
                return stay
            return _("{stay}, erection {day}", stay=stay, day=placement.block.finish)

        return side(self.before), side(self.after)


@dataclass(frozen=True, kw_only=True)
class GroundChange:
    """Closed ground that is new, gone or altered. `before` or `after` is None for the first two."""

    before: Closure | None
    after: Closure | None

    @property
    def kind(self) -> str:
        if self.before and self.after:
            return N_("closed otherwise")
        return N_("newly closed") if self.after else N_("open again")

    def describe_sides(self) -> tuple[str, str]:
        before, after = (each.describe() if each else "" for each in (self.before, self.after))
        return before, after


NoteKind = Literal["short notice", "gave way", "warning", "assumed"]


NOTE_KINDS: dict[NoteKind, str] = {
    "short notice": N_("Short notice"),
    "gave way": N_("Gave way"),
    "warning": N_("Warning"),
    "assumed": N_("Assumed"),
}


@dataclass(frozen=True)
class Note:
    """Something that a planner should know of a re-plan. `blocks` are labels."""

    kind: NoteKind
    message: str
    blocks: tuple[str, ...] = ()
    routine: bool = False  # it only says that all is taken to have gone to plan

    def __str__(self) -> str:
        return f"{_(NOTE_KINDS[self.kind])}: {self.message}"


def note_on(
    kind: NoteKind, text: str, block: Block, other: Block | None = None, **values: object
) -> Note:
    """`text` has the fields `{block}`, `{other}` and those of `values`."""
    labels = (block.label, other.label) if other else (block.label,)
    return Note(kind, text.format(block=block.label, other=labels[-1], **values), labels)


def nearness(change: Change) -> int:
    """Gives the first day on which the change is felt."""
    sides = [each for each in (change.before, change.after) if each is not None]
    if change.is_of_erection_alone:
        return min(ordinal(each.block.finish) for each in sides)
    return min(ordinal(e.block.earliest_start if e.start is None else e.start) for e in sides)


def apart(changes: Iterable[Change]) -> dict[str, Any]:
    """Sorts changes into the two fields that hold them: `changes` and `erections`.

    Those of the erection day alone stand apart, since a program that reads `changes` may know
    only the kinds that tell of a place or a start.
    """
    own = list(changes)
    return {
        "changes": tuple(each for each in own if not each.is_of_erection_alone),
        "erections": tuple(each for each in own if each.is_of_erection_alone),
    }


def most_pressing_first(changes: Iterable[Change], today: Day | None) -> tuple[Change, ...]:
    """Puts moved erection days first and blocks that have left last, and else keeps the order."""

    def urgency(change: Change) -> tuple[int, int]:
        if change.after and change.after.in_house and change.block.status(today).has_left:
            return 2, 0
        if change.before and change.erection_days_later:
            return 0, min(ordinal(change.before.block.finish), ordinal(change.block.finish))
        return 1, 0

    return tuple(sorted(changes, key=urgency))


def with_spot(yard: Yard | None, placement: Placement, metres: str) -> str:
    """The place as the floor knows it: `North 3 (336.8 m)`, or else `North 336.8 m`."""
    if yard and (spot := spot_words(yard, placement)):
        return f"{spot} ({metres})"
    return f"{placement.bay} {metres}".strip()


def describe_stay(placement: Placement | None, yard: Yard | None) -> str:
    if placement is None:
        return ""
    if placement.place is None:
        return _("outsourced")
    return _("{place}, from {start}", place=describe_place(placement, yard), start=placement.start)


def describe_place(placement: Placement, yard: Yard | None) -> str:
    place = placement.place
    return with_spot(yard, placement, str(place._replace(bay=""))) if place else ""
