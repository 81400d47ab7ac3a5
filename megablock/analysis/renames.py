"""Tells which blocks of a new list are old ones under another name."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from megablock.model import Block, Key, Plan


def stated_renames(old: Iterable[Block], new: Collection[Block]) -> dict[Key, Key]:
    """Old keys to new ones, by `was_called`: a name in the same ship, or a ship and a name."""
    old_blocks, new_keys = {block.key: block for block in old}, {block.key for block in new}
    gone = {key: block for key, block in old_blocks.items() if key not in new_keys}
    by_label = {block.label: key for key, block in gone.items()}
    renames = {}
    for block in new:
        if block.was_called and block.key not in old_blocks:
            own_ship = block.ship, block.was_called
            if key := own_ship if own_ship in gone else by_label.get(block.was_called):
                renames[key] = block.key
    return renames


def lookalikes(gone: Iterable[Block], added: Iterable[Block]) -> dict[Key, Key]:
    """Pairs that share a length and either their days or their place, and with no other block."""
    sides: dict[object, tuple[list[Key], list[Key]]] = defaultdict(lambda: ([], []))
    for side, blocks in enumerate((gone, added)):
        for block in blocks:
            sides[block.length, block.earliest_start, block.finish][side].append(block.key)
            if block.position is not None and block.started_on is not None:
                where = block.position, block.position_across
                sides[where, block.length, block.started_on][side].append(block.key)
    pairs = {old[0]: new[0] for old, new in sides.values() if len(old) == len(new) == 1}
    return {old: new for new, old in {new: old for old, new in pairs.items()}.items()}


def former_name(old: Block, new: Key) -> str:
    return old.name if old.ship == new[0] else old.label


def under_new_names(plan: Plan, renames: Mapping[Key, Key]) -> Plan:
    def renamed(block: Block, new: Key) -> Block:
        return replace(block, ship=new[0], name=new[1], was_called=former_name(block, new))

    return Plan(
        replace(each, block=renamed(each.block, renames[key])) if key in renames else each
        for each in plan
        for key in [each.block.key]
    )
