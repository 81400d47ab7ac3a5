"""What a new list says that the one before it did not."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from megablock.analysis.renames import lookalikes, stated_renames
from megablock.model import Block, Key, ordinal
from megablock.model.fields import cells_of


@dataclass(frozen=True)
class ListChange:
    """For a block that is `changed`, one `field` with its values. For a rename, the two labels."""

    block: Block
    kind: Literal["added", "dropped", "renamed", "looks renamed", "changed"]
    field: str = ""
    before: Any = None
    after: Any = None


def likely_renames(old: Collection[Block], new: Collection[Block]) -> dict[Key, Key]:
    """Those that the new list does not state."""
    stated = stated_renames(old, new)
    old_keys, new_keys = ({block.key for block in each} for each in (old, new))
    return lookalikes(
        (block for block in old if block.key not in new_keys and block.key not in stated),
        (b for b in new if b.key not in old_keys and b.key not in stated.values()),
    )


def list_changes(old: Collection[Block], new: Collection[Block]) -> tuple[ListChange, ...]:
    """The nearest in time first."""
    return tuple(sorted(_changes(old, new), key=lambda each: ordinal(each.block.earliest_start)))


def _changes(old: Collection[Block], new: Collection[Block]) -> Iterator[ListChange]:
    stated = stated_renames(old, new)
    renames = stated | likely_renames(old, new)
    before = {renames.get(block.key, block.key): block for block in old}
    for block in new:
        if (earlier := before.pop(block.key, None)) is None:
            yield ListChange(block, "added")
            continue
        if earlier.key != block.key:
            kind: Any = "renamed" if earlier.key in stated else "looks renamed"
            yield ListChange(block, kind, "block", earlier.label, block.label)
        was, now = cells_of(earlier), cells_of(block)
        for field in dict.fromkeys([*now, *was]):
            values = was.get(field), now.get(field)
            is_news = values[0] != values[1] and values != (None, "not started")
            if is_news and field not in ("block", "ship", "was_called"):
                yield ListChange(block, "changed", field, *values)
    yield from (ListChange(block, "dropped") for block in before.values())


def with_edits(
    read: Sequence[Block], edited: Sequence[Block], anew: Sequence[Block]
) -> list[Block]:
    """A list that is read `anew`, with what has been `edited` since it was last `read`."""
    if len(read) == len(anew):  # its blocks may have other names now
        fresh = dict(zip((block.key for block in read), anew, strict=True))
    else:
        fresh = {block.key: block for block in anew}
    old, now = ({block.key: block for block in each} for each in (read, edited))
    kept = [
        replace(block, **{k: v for k, v in vars(now[key]).items() if v != vars(old[key])[k]})
        if key in old
        else block
        for key, block in fresh.items()
        if key in now or key not in old
    ]
    return kept + [block for key, block in now.items() if key not in old and key not in fresh]
