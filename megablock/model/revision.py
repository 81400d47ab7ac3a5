"""An issued plan's stamp, and the record of what its handouts say besides the plan."""

from dataclasses import dataclass, field
from decimal import Decimal

from megablock.model.block import Key
from megablock.model.changes import Change, GroundChange, Note
from megablock.model.spread import TYPICAL, Spread
from megablock.model.units import Day


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Lifts and tonnes lifted a day, and work a week. None is no limit."""

    lifts: Decimal | None = None
    tonnes: Decimal | None = None
    work: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Revision:
    """The stamp on a plan that was issued. `day` is the day for which it was made."""

    number: int
    day: Day
    issued_at: str  # ISO 8601, in UTC
    author: str = ""
    note: str = ""
    source: str = ""  # the file that its list came from
    withdrawn_at: str = ""  # as `issued_at`; a revision that is withdrawn stays on record
    withdrawn_by: str = ""
    withdrawn_because: str = ""


@dataclass(frozen=True, kw_only=True)
class Baseline:
    """The figures of the plan that a new one replaces.

    `figure` is its cost or its score. It is `repriced` if the plan was made in the other unit.
    If the new plan allows for late blocks, `loss` and `stranded` are what the old one would have
    had to expect from today on.
    """

    figure: Decimal
    repriced: bool = False
    loss: float | None = None
    stranded: float | None = None


@dataclass(frozen=True, kw_only=True)
class SinceWithdrawn:
    """What differs from a withdrawn revision, for those who still hold it."""

    number: int
    changes: tuple[Change, ...]
    ground: tuple[GroundChange, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PlanRecord:
    """What a plan's handouts say besides the plan.

    `changes`, `erections` and `ground` are since the revision before, as in a `Comparison`, and
    `baseline` has that revision's figures. `changes` are None if there is nothing to compare with.
    """

    name: str = ""
    own_title: str = ""  # the planner's, in place of the name
    changes: tuple[Change, ...] | None = None
    notes: tuple[Note, ...] = ()
    locked: frozenset[Key] = frozenset()
    by_hand: frozenset[Key] = frozenset()
    spread: Spread = TYPICAL  # unless the plan was made for another
    limits: Limits = field(default_factory=Limits)
    erections: tuple[Change, ...] = ()
    ground: tuple[GroundChange, ...] = ()
    baseline: Baseline | None = None
    withdrawn: tuple[SinceWithdrawn, ...] = ()

    @property
    def told(self) -> tuple[Change, ...] | None:
        """Gives its `changes` and `erections` together, or None if nothing was compared."""
        return None if self.changes is None else (*self.changes, *self.erections)
