"""Issued revisions: their stamps, their changes, and withdrawing one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime

from megablock.analysis.comparison import (
    Comparison,
    all_differences,
    ground_changes,
    net_ground_changes,
)
from megablock.model import Day, Plan, Problem, _, ordinal
from megablock.model.changes import Change, Note, apart, most_pressing_first, nearness
from megablock.model.revision import PlanRecord, Revision, SinceWithdrawn
from megablock.model.status import FAR_AHEAD_DAYS
from megablock.solver import Result


def timestamp() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def stamp_for(problem: Problem, number: int, author: str, note: str, source: str) -> Revision:
    day = problem.as_of
    if day is None:
        first = min((block.earliest_start for block in problem.blocks), key=ordinal)
        day = date.today() if problem.dated else first
    author, note = author.strip(), note.strip()
    return Revision(
        number=number, day=day, issued_at=timestamp(), author=author, note=note, source=source
    )


def as_withdrawn(issued: Result, author: str, reason: str) -> Result:
    assert issued.revision is not None
    stamp = replace(issued.revision, withdrawn_at=timestamp(), withdrawn_by=author.strip())
    return replace(issued, revision=replace(stamp, withdrawn_because=reason.strip()))


def stamps(revisions: Iterable[Result]) -> list[Revision]:
    return [each.revision for each in revisions if each.revision]


def number_among(result: Result | None, revisions: Sequence[Result]) -> int | None:
    """If it is one of them. No other is looked at, since that would unpack it."""
    number = result.revision.number if result and result.revision else 0
    return number if number > 0 and result in revisions[number - 1 : number] else None


def in_force(revisions: Iterable[Result]) -> list[Result]:
    return [each for each in revisions if not (each.revision and each.revision.withdrawn_at)]


def changes_since(
    earlier: Result, result: Result, replanned: Iterable[Change] | None
) -> tuple[Change, ...]:
    """Gives the nearest first, each with a re-plan's reason if the block is as that left it."""
    told = {each.block.key: each for each in replanned or ()}

    def why(change: Change) -> str:
        if (own := told.get(change.block.key)) is None:
            return "" if replanned is None else _("It was changed apart from the re-plan.")
        ends = {e.after and (e.after.spot, e.block.finish) for e in (own, change)}
        return own.why if len(ends) == 1 else _("It was changed apart from the re-plan.")

    changes = sorted(all_differences(earlier.plan, result.plan), key=nearness)
    return tuple(replace(each, why=why(each)) for each in changes)


def since_withdrawn(revisions: Sequence[Result], result: Result) -> tuple[SinceWithdrawn, ...]:
    """Sets the result against each revision that was withdrawn since the last one in force."""
    found = []
    for each in reversed(revisions):
        if not (each.revision and each.revision.withdrawn_at):
            break
        found.append(
            SinceWithdrawn(
                number=each.revision.number,
                changes=most_pressing_first(
                    changes_since(each, result, None), result.problem.as_of
                ),
                ground=ground_changes(each.problem.yard, result.problem.yard),
            )
        )
    return tuple(found)


def with_findings(earlier: PlanRecord | None, comparison: Comparison) -> PlanRecord:
    """What the re-plans since the last revision have told. These flags are raised only once."""
    if earlier is None:
        told = apart((*comparison.changes, *comparison.erections))
        return PlanRecord(**told, ground=comparison.ground, notes=comparison.notes)
    changes = {each.block.key: each for each in (*(earlier.told or ()), *comparison.all_changes)}
    flags = (note for note in earlier.notes if note.kind in ("short notice", "gave way"))
    notes = dict.fromkeys((*flags, *comparison.notes))
    told = apart(sorted(changes.values(), key=nearness))
    return PlanRecord(
        **told, ground=net_ground_changes((*earlier.ground, *comparison.ground)), notes=tuple(notes)
    )


def still_true(notes: Iterable[Note], plan: Plan) -> tuple[Note, ...]:
    out = {each.block.label for each in plan.outsourced}
    return tuple(note for note in notes if note.kind != "short notice" or out >= set(note.blocks))


def far_ahead(as_of: Day, last: Day) -> str | None:
    if type(as_of) is type(last) and (days := ordinal(as_of) - ordinal(last)) >= FAR_AHEAD_DAYS:
        return _(
            "{day} is {days:,} days after {last}. All that was due in between would count as done.",
            day=as_of,
            days=days,
            last=last,
        )
    return None


def revision_name(result: Result) -> str:
    if (stamp := result.revision) is None:
        return _("Not issued")
    text = _("Revision {number}, withdrawn") if stamp.withdrawn_at else _("Revision {number}")
    return text.format(number=stamp.number)


def withdrawal(stamp: Revision) -> str:
    """When, by whom and why; nothing for a revision that is in force."""
    return " · ".join(
        filter(None, (stamp.withdrawn_at[:10], stamp.withdrawn_by, stamp.withdrawn_because))
    )
