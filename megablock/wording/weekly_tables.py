"""The weekly round as tables, for the terminal, the dashboard and exports."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from megablock.analysis.renames import stated_renames
from megablock.model import N_, Block, _
from megablock.model.changes import NOTE_KINDS, Note
from megablock.model.fields import FIELDS, title
from megablock.planning.against_actual import Lateness
from megablock.planning.decisions import Decision, said_of
from megablock.planning.list_changes import ListChange
from megablock.planning.revisions import withdrawal
from megablock.planning.scenario import Scenario
from megablock.solver import Result
from megablock.wording.findings import Findings
from megablock.wording.records import Value, value_text

_LIST_CHANGES = {
    "added": N_("added to the list"),
    "dropped": N_("dropped from the list"),
    "renamed": N_("renamed"),
    "looks renamed": N_("looks renamed"),
}


def in_words(field: str, value: Any) -> str:
    words = FIELDS[field].words
    return _(words[value].title) if value and words else value_text(value)


def list_change_table(changes: Iterable[ListChange]) -> Findings:
    headers = [_("Block"), _("Earliest start"), _("What changed"), _("Before"), _("After")]
    return headers, [
        [
            each.block.label,
            each.block.earliest_start,
            title(each.field) if each.kind == "changed" else _(_LIST_CHANGES[each.kind]),
            *(in_words(each.field or "block", value) for value in (each.before, each.after)),
        ]
        for each in changes
    ]


def decision_title(decision: Decision) -> str:
    return _("Days") if decision.about == "days" else title(decision.about)


def decided_words(decision: Decision, value: str) -> str:
    if decision.about == "days":
        first, last, finish = value.split()[:3]
        text = _("start {first} to {last}, erection {finish}")
        return text.format(first=first, last=last, finish=finish)
    return in_words(decision.about, value) or _("none")


def clash_texts(scenario: Scenario, blocks: Sequence[Block]) -> list[str]:
    """Where a new list says something else again than the planner has decided."""
    renames = stated_renames(scenario.inputs.blocks, blocks)
    listed, told = {block.key: block for block in blocks}, []
    for each in scenario.decisions:
        if (block := listed.get(renames.get(each.key, each.key))) is None:
            continue
        if each.is_overtaken_by(block):
            told.append(
                _(
                    "{block}: the list has newer days, so your decision on it is lifted.",
                    block=block.label,
                )
            )
        elif each.clashes_with(block):
            told.append(_clash_text(each, block))
    return list(dict.fromkeys(told))


def _clash_text(decision: Decision, block: Block) -> str:
    own, listed = (
        decided_words(decision, value) for value in (decision.value, said_of(block, decision.about))
    )
    text = _(
        "{block}, {field}: the list now says {listed}, but your {own} holds until you lift it."
    )
    return text.format(block=block.label, field=decision_title(decision), listed=listed, own=own)


def note_table(notes: Iterable[Note]) -> Findings:
    return [_("Kind"), _("Note")], [[_(NOTE_KINDS[each.kind]), each.message] for each in notes]


def revision_table(revisions: Iterable[Result]) -> Findings:
    headers = [_("Revision"), _("Day"), _("Author"), _("Note"), _("Issued")]
    headers += [_("Built in-house"), _("Outsourced"), _("Compression days")]
    rows: list[list[Value | float]] = [
        [
            *(stamp.number, stamp.day, stamp.author, stamp.note, local_time(stamp.issued_at)),
            *each.counts,
            withdrawal(stamp),
        ]
        for each in revisions
        if (stamp := each.revision)
    ]
    if any(row[-1] for row in rows):
        return [*headers[:1], _("Withdrawn"), *headers[1:]], [
            [row[0], row[-1], *row[1:-1]] for row in rows
        ]
    return headers, [row[:-1] for row in rows]


def lateness_table(rows: Iterable[Lateness]) -> Findings:
    headers = [_("Block"), _("Progress"), _("Days late"), _("Planned finish"), _("Erected on")]
    return [*headers, _("Planned start"), _("Started on"), _("Revision")], [
        [
            each.block.label,
            in_words("state", each.block.state),
            each.days_late,
            each.planned_finish,
            each.block.erected_on,
            each.planned_start,
            each.block.started_on,
            each.revision,
        ]
        for each in rows
    ]


def lateness_summary(rows: Sequence[Lateness]) -> str:
    overdue = sum(bool(each.days_late) and each.block.state != "erected" for each in rows)
    more = _("Still standing past their planned finish: {count}.", count=overdue)
    return f"{_erected_summary(rows)} {more}" if overdue else _erected_summary(rows)


def _erected_summary(rows: Sequence[Lateness]) -> str:
    days = [each.days_late or 0 for each in rows if each.block.state == "erected"]
    if not days:
        return _("No block of an issued revision is known to be erected yet.")
    if not (late := [each for each in days if each > 0]):
        return _("Erected blocks: {count}. None left late.", count=len(days))
    return _(
        "Erected blocks: {count}. Late: {late} ({share:.0%}), by {mean:.1f} days on average and "
        "{most} at most.",
        count=len(days),
        late=len(late),
        share=len(late) / len(days),
        mean=sum(late) / len(late),
        most=max(late),
    )


def local_time(moment: str | None, precision: str = "minutes") -> str:
    if not moment:
        return ""
    return (
        datetime.fromisoformat(moment).astimezone().replace(tzinfo=None).isoformat(" ", precision)
    )


def withdrawn_sentence(number: int, scenario: Scenario) -> str:
    said = [_("Revision {number} is withdrawn, and stays on record.", number=number)]
    if (last := scenario.last_revision) and last.revision:
        said.append(_("The plan is revision {number} again.", number=last.revision.number))
    if scenario.source:
        said.append(_("The list is that of {file}.", file=scenario.source))
    return " ".join(said)
