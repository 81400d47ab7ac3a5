"""A plan: where and when each block is built."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from megablock.model.block import Block, Key
from megablock.model.placement import Placement
from megablock.model.problem import Problem


@dataclass(frozen=True, init=False)
class Plan:
    """One placement for each block, in the order of the list.

    A plan from a file knows the problem that it was `read_for`.
    """

    placements: tuple[Placement, ...]
    read_for: Problem | None = field(repr=False, compare=False)

    def __init__(self, placements: Iterable[Placement], read_for: Problem | None = None) -> None:
        vars(self).update(placements=tuple(placements), read_for=read_for)

    def __iter__(self) -> Iterator[Placement]:
        return iter(self.placements)

    def __len__(self) -> int:
        return len(self.placements)

    @cached_property
    def by_key(self) -> dict[Key, Placement]:
        """The placements by (ship, block name)."""
        return {placement.block.key: placement for placement in self}

    @cached_property
    def in_house(self) -> tuple[Placement, ...]:
        return tuple(placement for placement in self if placement.in_house)

    @cached_property
    def outsourced(self) -> tuple[Placement, ...]:
        return tuple(placement for placement in self if not placement.in_house)

    @property
    def compression_days(self) -> int:
        return sum(placement.compression for placement in self)

    def carried_to(self, problem: Problem) -> "Plan":
        """Its spots for that problem's own blocks. A block that it lacks is outsourced."""
        yard, calendar = problem.yard, problem.yard.calendar
        only_bay = yard.bays[0].name if len(yard.bays) == 1 else ""

        def carried(block: Block, given: Placement | None) -> Placement:
            if given is None or given.place is None:
                return problem.place(block)
            bay = (given.bay or only_bay) if yard.has_named_bays else ""
            place = given.place if bay == given.bay else given.place._replace(bay=bay)
            place = yard.fitted(place)
            if given.block is block and given.calendar is calendar and place == given.place:
                return given  # which has worked out its ground and its compression already
            return problem.placed(block, place, given.start)

        return Plan(carried(block, self.by_key.get(block.key)) for block in problem.blocks)

    def with_placements(self, changed: Iterable[Placement]) -> "Plan":
        """This plan, with some blocks placed otherwise."""
        new = {placement.block.key: placement for placement in changed}
        return Plan((new.get(each.block.key, each) for each in self), self.read_for)
