"""Plan against actual: how late blocks have been."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from megablock.model import Block, Day, InputError, Placement, Plan, _, ordinal
from megablock.model.spread import MOST_DAYS_LATE, Spread
from megablock.solver import Result

ENOUGH_FINISHES = 30


@dataclass(frozen=True, kw_only=True)
class Lateness:
    """A block against the last revision issued before it started. Early is negative.

    `days_late` is None until it is known to be erected. For an overdue block it is the days so far.
    """

    block: Block
    revision: int
    planned_start: Day
    planned_finish: Day
    start_days_late: int
    days_late: int | None


def lateness(revisions: Sequence[Result], now: Result) -> tuple[Lateness, ...]:
    """For each block that has started, the most recent first; those not yet due come last."""
    found = []
    for block in now.problem.blocks:
        seen = [
            (each.revision.number, planned)
            for each in (revisions if block.started_on is not None else ())
            if each.revision and (planned := _in(each.plan, block)) and planned.in_house
        ]
        if not seen or block.started_on is None:
            continue
        before_start = [entry for entry in seen if entry[1].block.started_on is None]
        number, planned = before_start[-1] if before_start else seen[0]
        assert planned.start is not None
        if planned.block.progress == "erected":  # it was history already, and never planned
            continue
        due, today = ordinal(planned.block.finish), ordinal(now.problem.as_of or 0)
        days_late = None
        if block.state == "erected":
            days_late = ordinal(block.finish) - due
        elif due < today <= ordinal(block.finish):
            days_late = today - due
        found.append(
            Lateness(
                block=block,
                revision=number,
                planned_start=planned.start,
                planned_finish=planned.block.finish,
                start_days_late=ordinal(block.started_on) - ordinal(planned.start),
                days_late=days_late,
            )
        )
    return tuple(
        sorted(found, key=lambda each: (each.days_late is None, -ordinal(each.planned_finish)))
    )


def learned_spread(days_late: Sequence[int]) -> Spread:
    """How many blocks left 0, 1, 2, ... days late. One that left early counts as on time."""
    if len(days_late) < ENOUGH_FINISHES:
        text = _("Recorded finishes so far: {count}. It takes {enough}.")
        raise InputError(text.format(count=len(days_late), enough=ENOUGH_FINISHES))
    counts = Counter(min(max(0, days), MOST_DAYS_LATE) for days in days_late)
    return tuple(Decimal(counts[days]) for days in range(max(counts) + 1))


def _in(plan: Plan, block: Block) -> Placement | None:
    return plan.by_key.get(block.key) or plan.by_key.get((block.ship, block.was_called))
