"""The lists of the latest revisions, so that withdrawing one can bring back the list before it."""

from dataclasses import dataclass
from datetime import date

from megablock.model import Block, Day
from megablock.planning.decisions import Decision
from megablock.planning.facts import Fact

MOST_KEPT = 3  # which is enough to withdraw two revisions in a row


@dataclass(frozen=True, kw_only=True)
class IssuedList:
    """The list from which a revision was made, with the scenario's fields that go with a list.

    The `decisions` and `facts` of that day are kept too, since a later list may overtake them.
    """

    revision: int
    blocks: tuple[Block, ...]
    source: str
    reading: str
    given_on: date | None
    list_day: Day | None
    decisions: tuple[Decision, ...]
    facts: tuple[Fact, ...]

    def decisions_lifted_by(self, blocks: tuple[Block, ...]) -> list[Decision]:
        listed = {block.key: block for block in blocks}
        return [d for d in self.decisions if d.key in listed and d.is_overtaken_by(listed[d.key])]
