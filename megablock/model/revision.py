"""An issued plan's stamp, and the record of what its handouts say besides the plan."""

from dataclasses import dataclass, field
from decimal import Decimal

from megablock.model.block import Key
from megablock.model.changes import Change, Note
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
class PlanRecord:
    """`changes` are since the revision before, and None if there is nothing to compare with."""

    name: str = ""
    own_title: str = ""  # the planner's, in place of the name
    changes: tuple[Change, ...] | None = None
    notes: tuple[Note, ...] = ()
    locked: frozenset[Key] = frozenset()
    by_hand: frozenset[Key] = frozenset()
    spread: Spread = TYPICAL  # unless the plan was made for another
    limits: Limits = field(default_factory=Limits)
