"""The planner's priorities, costs, rules and marks, which outlive the list they overrule."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal, get_args

from megablock.model import Block, Key, plain

About = Literal["priority", "rule", "outsourcing_cost", "late_risk"]


@dataclass(frozen=True)
class Decision:
    """`listed` is what the list said when it was made. Both are text, and no rule is ""."""

    key: Key
    about: About
    value: str
    listed: str

    def clashes_with(self, block: Block) -> bool:
        """Whether the list has since come to say something else again."""
        return said_of(block, self.about) not in (self.listed, self.value)


def said_of(block: Block, about: About) -> str:
    value = getattr(block, about)
    return plain(value) if isinstance(value, Decimal) else value or ""


def decided(blocks: Iterable[Block], decisions: Iterable[Decision]) -> tuple[Block, ...]:
    changes: dict[Key, dict[str, Any]] = {}
    for each in decisions:
        changes.setdefault(each.key, {})[each.about] = each.value or None
    return tuple(
        _with(block, changes[block.key]) if block.key in changes else block for block in blocks
    )


def separated(
    edited: Iterable[Block], listed: Iterable[Block], decisions: Iterable[Decision]
) -> tuple[tuple[Block, ...], tuple[Decision, ...]]:
    """Takes an edited list apart into the list and the decisions that `decided` would join."""
    before, made = {b.key: b for b in listed}, {(d.key, d.about): d for d in decisions}
    blocks = []
    for block in edited:
        own = before.get(block.key, block)
        for about in get_args(About):
            value, as_listed = said_of(block, about), said_of(own, about)
            old = made.get((block.key, about))
            if value == (old.value if old else as_listed):
                continue
            made.pop((block.key, about), None)
            if value != as_listed:
                made[block.key, about] = Decision(block.key, about, value, as_listed)
        blocks.append(replace(block, **{name: getattr(own, name) for name in get_args(About)}))
    return tuple(blocks), tuple(made.values())


def clashes(
    decisions: Iterable[Decision], blocks: Iterable[Block]
) -> Iterator[tuple[Decision, Block]]:
    listed = {block.key: block for block in blocks}
    for each in decisions:
        if each.key in listed and each.clashes_with(listed[each.key]):
            yield each, listed[each.key]


def _with(block: Block, changes: dict[str, Any]) -> Block:
    if block.standing and changes.get("rule") == "outsourced":  # it is in the yard by now
        changes = changes | {"rule": block.rule}
    return replace(block, **changes)
