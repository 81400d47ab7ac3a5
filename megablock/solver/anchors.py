"""What ties a new plan to an earlier one."""

from dataclasses import dataclass
from decimal import Decimal

from megablock.model import Key, Plan


@dataclass(frozen=True)
class Anchors:
    """`locked` blocks keep their whole placement in `plan`; `held` ones may still change start.

    With a `change_cost`, moving, delaying, adding or dropping any other block of `plan` costs that
    much; at 0 it only breaks ties. With None, other blocks are free.
    """

    plan: Plan
    locked: frozenset[Key] = frozenset()
    held: frozenset[Key] = frozenset()
    change_cost: Decimal | None = None
