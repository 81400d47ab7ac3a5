"""Names of `Problem` that were released before they moved. Only users' programs call them."""

from operator import attrgetter
from typing import Any

from megablock.model.block import Block
from megablock.model.units import Day, Number


class ReleasedNames:
    aim: Any
    status: Any

    in_money = property(lambda self: bool(self.aim.unit.currency))
    typical_worth = property(attrgetter("aim.typical_worth"))
    usual_day_cost = property(attrgetter("aim.usual_day_cost"))
    stranding_cost = property(attrgetter("aim.stranding_cost"))

    def worth(self, block: Block) -> Any:
        return self.aim.worth(block)

    def valued(self, block: Block, worth: Number) -> Any:
        return self.aim.valued(block, worth)

    def day_cost(self, block: Block) -> Any:
        return self.aim.day_cost(block)

    def score_of(self, block: Block, start: Day) -> Any:
        return self.aim.score_of(block, start)

    def decide_by(self, block: Block) -> Any:
        return self.aim.decide_by(block)

    def has_begun(self, block: Block) -> Any:
        return self.status(block).is_pinned

    def has_left(self, block: Block) -> Any:
        return self.status(block).has_left

    def can_be_stranded(self, block: Block) -> Any:
        return block.status().is_open
