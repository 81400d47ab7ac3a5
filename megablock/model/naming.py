"""Finds the blocks that a caller means, and names blocks in a sentence."""

import warnings
from collections.abc import Iterable

from megablock.model.block import Block, Key
from megablock.model.faults import InputError, InputNotice
from megablock.model.language import _

Name = Key | Block | str | int
Names = Iterable[Name] | str
MOST_NAMED = 3


def keys_of(names: Names, blocks: Iterable[Block]) -> frozenset[Key]:
    """Takes keys, blocks, and names or labels that fit one block each."""
    known = {block.key: block for block in blocks}
    if isinstance(names, str) or (isinstance(names, tuple) and names in known):
        names = [names]
    return frozenset(_key(name, known) for name in names)


def _key(name: Name, known: dict[Key, Block]) -> Key:
    if isinstance(name, Block | tuple):
        key = name.key if isinstance(name, Block) else name
        if key not in known:  # no error: a block may have left the list since it was locked
            text = _("The list has no block {block}.", block=" ".join(map(str, key)).strip())
            warnings.warn(text, InputNotice, stacklevel=5)
        return key
    fitting = [key for key, block in known.items() if block.label == str(name)]
    fitting = fitting or [key for key, block in known.items() if block.name == str(name)]
    if not fitting:
        raise InputError(_("The list has no block {block}.", block=name))
    if len(fitting) > 1:
        text = _("Several ships have a block {block}. Name its ship too, as '{example}'.")
        raise InputError(text.format(block=name, example=known[fitting[0]].label))
    return fitting[0]


def some_of(names: list[str]) -> str:
    if len(names) <= MOST_NAMED + 1:
        return ", ".join(names)
    return _(
        "{rows} and {count:,} more",
        rows=", ".join(names[:MOST_NAMED]),
        count=len(names) - MOST_NAMED,
    )
