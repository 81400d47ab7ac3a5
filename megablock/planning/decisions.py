"""The planner's priorities, costs, rules, marks and days, which outlive the list they overrule."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, Literal, get_args

from megablock.model import Block, Key, plain
from megablock.model.block import Stage

About = Literal["priority", "rule", "outsourcing_cost", "late_risk", "days"]
_FIELDS = tuple(about for about in get_args(About) if about != "days")


@dataclass(frozen=True)
class Decision:
    """`listed` is what the list said when it was made. Both are text, and no rule is "".

    `days` are its earliest start, latest start and finish, and then the end of each stage.

    Days, and a rule for a missed window, hold only while the list has the days of `rests_on`. They
    were made after so many revisions, and a withdrawal gives them their `former` value, if any.
    """

    key: Key
    about: About
    value: str
    listed: str
    rests_on: str = ""
    said_after: int = 0
    former: str | None = None

    def is_overtaken_by(self, block: Block) -> bool:
        return self.rests_on not in ("", said_of(block, "days"))

    def clashes_with(self, block: Block) -> bool:
        """Whether the list has since come to say something else again."""
        return said_of(block, self.about) not in (self.listed, self.value)


def said_of(block: Block, about: About) -> str:
    if about == "days":
        days = block.earliest_start, block.latest_start, block.finish
        return " ".join(map(str, (*days, *(stage.until for stage in block.stages))))
    value = getattr(block, about)
    return plain(value) if isinstance(value, Decimal) else value or ""


def decided(blocks: Iterable[Block], decisions: Iterable[Decision]) -> tuple[Block, ...]:
    blocks, changes = tuple(blocks), dict[Key, dict[str, Any]]()
    for each in still_standing(decisions, blocks):
        changes.setdefault(each.key, {})[each.about] = each.value or None
    return tuple(
        _with(block, changes[block.key]) if block.key in changes else block for block in blocks
    )


def separated(
    edited: Iterable[Block],
    listed: Iterable[Block],
    decisions: Iterable[Decision],
    lasting_days: bool = False,
) -> tuple[tuple[Block, ...], tuple[Decision, ...]]:
    """Takes an edited list apart into the list and the decisions that `decided` would join.

    Other days correct the list, unless they are `lasting_days`, or were a decision already.
    """
    before, made = {b.key: b for b in listed}, {(d.key, d.about): d for d in decisions}
    blocks = []
    for block in edited:
        own = before.get(block.key, block)
        days = made.get((block.key, "days"))
        has_days = lasting_days or (
            days is not None and len(block.stages) == len(_with_days(own, days.value).stages)
        )
        if not has_days:
            made.pop((block.key, "days"), None)
        for about in get_args(About) if has_days else _FIELDS:
            value, as_listed = said_of(block, about), said_of(own, about)
            old = made.get((block.key, about))
            if value == (old.value if old else as_listed):
                continue
            made.pop((block.key, about), None)
            if value != as_listed:
                made[block.key, about] = Decision(block.key, about, value, as_listed)
        block = replace(block, **{name: getattr(own, name) for name in _FIELDS})
        if has_days:
            stages = (*block.stages, *own.stages[len(block.stages) :])
            block = _with_days(replace(block, stages=stages), said_of(own, "days"))
        blocks.append(block)
    return tuple(blocks), tuple(made.values())


def still_standing(decisions: Iterable[Decision], blocks: Iterable[Block]) -> tuple[Decision, ...]:
    listed = {block.key: block for block in blocks}
    return tuple(
        d for d in decisions if d.key not in listed or not d.is_overtaken_by(listed[d.key])
    )


def dated(
    decisions: Iterable[Decision],
    earlier: Iterable[Decision],
    listed: Iterable[Block],
    missed: Collection[Key],
    revisions: int,
) -> tuple[Decision, ...]:
    """Ties new days, and new rules for blocks that have `missed` their windows, to the list's."""
    before, blocks = {(d.key, d.about): d for d in earlier}, {b.key: b for b in listed}

    def own(new: Decision) -> Decision:
        old = before.get((new.key, new.about))
        if new == old or not (new.about == "days" or (new.about == "rule" and new.key in missed)):
            return new
        former = old.value if old else None
        if old and old.rests_on and old.said_after == revisions:
            former = old.former
        days = said_of(blocks[new.key], "days")
        return replace(new, rests_on=days, said_after=revisions, former=former)

    return tuple(map(own, decisions))


def made_before(decisions: Iterable[Decision], revision: int) -> tuple[Decision, ...]:
    """Without those that were worked out from a day since that revision."""
    return tuple(
        replace(d, value=d.former or "", said_after=0, former=None) if is_since else d
        for d in decisions
        for is_since in [bool(d.rests_on) and d.said_after >= revision]
        if not is_since or d.former is not None
    )


def _with_days(block: Block, text: str) -> Block:
    """Gives it those days. Stages for which they have no end are cut off by an early finish."""
    first, last, finish, *ends = (
        date.fromisoformat(day) if "-" in day[1:] else int(day) for day in text.split()
    )
    stages = tuple(Stage(s.length, end) for s, end in zip(block.stages, ends, strict=False))
    return replace(block, earliest_start=first, latest_start=last, finish=finish, stages=stages)


def _with(block: Block, changes: dict[str, Any]) -> Block:
    if days := changes.pop("days", None):
        block = _with_days(block, days)
    if changes.get("rule") == "outsourced" and block.is_reserved():
        block = block.unplaced()
    elif changes.get("rule") == "outsourced" and block.standing:  # it is in the yard by now
        changes = changes | {"rule": block.rule}
    return replace(block, **changes)
