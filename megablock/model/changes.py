"""What is told of a new plan: each block that changed, and what was assumed or gave way."""

from dataclasses import dataclass
from typing import Literal

from megablock.model.block import Block
from megablock.model.language import N_, _
from megablock.model.placement import Placement
from megablock.model.spots import spot_words
from megablock.model.units import ordinal
from megablock.model.yard import Yard

ChangeKind = Literal[
    "came in", "went out", "moved", "starts later", "starts earlier", "added", "dropped"
]


CHANGE_KINDS: dict[ChangeKind, str] = {
    "came in": N_("came in"),
    "went out": N_("went out"),
    "moved": N_("moved"),
    "starts later": N_("starts later"),
    "starts earlier": N_("starts earlier"),
    "added": N_("added to the list"),
    "dropped": N_("dropped from the list"),
}


@dataclass(frozen=True, kw_only=True)
class Change:
    """`before` or `after` is None for a block that is in only one of the lists."""

    block: Block
    kind: ChangeKind
    before: Placement | None
    after: Placement | None
    why: str = ""

    def describe(self) -> str:
        return _(CHANGE_KINDS[self.kind])

    def describe_spots(self, yard: Yard | None = None) -> tuple[str, str]:
        """Where and from when, before and after; with the named spots of a `yard`."""
        return describe_stay(self.before, yard), describe_stay(self.after, yard)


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
    """The first day on which the change is felt."""
    sides = (each for each in (change.before, change.after) if each is not None)
    return min(ordinal(e.block.earliest_start if e.start is None else e.start) for e in sides)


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
