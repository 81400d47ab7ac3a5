"""What differs between two plans."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from megablock.analysis.renames import stated_renames
from megablock.model import N_, Block, Placement, Plan, _, ordinal
from megablock.solver import Result, as_number

Kind = Literal["came in", "went out", "moved", "starts later", "starts earlier", "added", "dropped"]

KINDS: dict[Kind, str] = {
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
    kind: Kind
    before: Placement | None
    after: Placement | None
    why: str = ""

    def describe(self) -> str:
        return _(KINDS[self.kind])

    def describe_spots(self) -> tuple[str, str]:
        return describe_spot(self.before), describe_spot(self.after)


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


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison:
    """A what-if also has its `effect`, and its `control`: the best plan found with no change."""

    before: Result
    after: Result
    changes: tuple[Change, ...]
    notes: tuple[Note, ...] = ()
    effect: float | None = None
    control: Result | None = None

    def __repr__(self) -> str:
        effect = "" if self.effect is None else f", effect {self.effect:+}"
        plans = f"  before {self.before}\n  after  {self.after}"
        return f"<Comparison of {len(self.changes)} changes{effect}\n{plans}>"

    @property
    def gain_without_change(self) -> float:
        """What `before` could have gained as it is."""
        return round(self.control.aim - self.before.aim, 6) if self.control else 0

    @property
    def scores(self) -> tuple[float, float]:
        """Both plans under the priorities and costs of `after`; their own are not comparable."""
        return as_number(self.after.problem.aim.score(self.before.plan)), self.after.objective


def compare(before: Result, after: Result) -> Comparison:
    """The blocks that came in, went out, moved or start on another day."""
    return Comparison(before=before, after=after, changes=differences(before.plan, after.plan))


def differences(before: Plan, after: Plan) -> tuple[Change, ...]:
    changes, renames = [], stated_renames((e.block for e in before), [e.block for e in after])
    earlier = {renames.get(key, key): each for key, each in before.by_key.items()}
    for key, either in (earlier | after.by_key).items():
        old, new = earlier.get(key), after.by_key.get(key)
        if kind := _kind(old, new):
            changes.append(Change(block=either.block, kind=kind, before=old, after=new))
    order = list(KINDS)
    return tuple(sorted(changes, key=lambda c: (order.index(c.kind), ordinal(c.block.finish))))


def nearness(change: Change) -> int:
    """The first day on which the change is felt."""
    sides = (each for each in (change.before, change.after) if each is not None)
    return min(ordinal(e.block.earliest_start if e.start is None else e.start) for e in sides)


def stretches_that_differ(
    changes: Sequence[Change], most_days: int
) -> list[tuple[int, int, list[Change]]]:
    """Runs of ordinals that hold the changes, with their changes. One block may overrun a run."""

    def days(change: Change) -> tuple[int, int]:
        blocks = [each.block for each in (change.before, change.after) if each is not None]
        return min(ordinal(b.earliest_start) for b in blocks), max(
            ordinal(b.finish) for b in blocks
        )

    stretches: list[tuple[int, int, list[Change]]] = []
    for change in sorted(changes, key=days):
        first, end = days(change)
        if stretches and first <= stretches[-1][1] + 7 and end - stretches[-1][0] <= most_days:
            begins, ends, own = stretches.pop()
            stretches.append((begins, max(ends, end), [*own, change]))
        else:
            stretches.append((first, end, [change]))
    return stretches


def describe_spot(placement: Placement | None) -> str:
    if placement is None:
        return ""
    if placement.place is None:
        return _("outsourced")
    return _("{place}, from {start}", place=placement.place, start=placement.start)


def _kind(old: Placement | None, new: Placement | None) -> Kind | None:
    if old is None or new is None:
        return "added" if old is None else "dropped"
    if old.spot == new.spot:
        return None
    if old.start is None or new.start is None:
        return "came in" if old.start is None else "went out"
    if old.place != new.place:
        return "moved"
    return "starts later" if ordinal(new.start) > ordinal(old.start) else "starts earlier"
