"""Works out which rules, locks and frozen blocks can still hold, so that none is a dead end.

They give way to facts, and to each other in that order.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from megablock.model import Block, ConflictError, Key, Placement, Plan, Problem, _, check, ordinal
from megablock.model.changes import Note, note_on
from megablock.model.checker import stands_alone
from megablock.model.costs import Costs
from megablock.model.ruled_out import never_fits
from megablock.solver import FIRST_FIT, Anchors, solve_anchored

MOVES_PER_BLOCK = 1_000
# Staying in the yard is worth several changes, and compression counts for nothing.
STAYING_IN, STAYING_PUT = Decimal(10), Decimal(1)


@dataclass(frozen=True)
class Holds:
    """`plan` has a place for every ruled block, and the `held` ones where they were.

    Neither Stop nor a time limit ends its searches, since a lock that gives way is gone for good.
    """

    problem: Problem
    plan: Plan
    held: frozenset[Key] = frozenset()
    notes: tuple[Note, ...] = ()

    def keeping_rules(self) -> "Holds":
        """Lifts the rule of the least important block of each conflict."""
        holds = self
        while ruled := [b for b in holds.problem.blocks if b.rule == "in-house" and not b.standing]:
            if hopeless := {b: why for b in ruled if (why := never_fits(holds.problem, b))}:
                holds = holds._lifting(hopeless)
                continue
            try:
                return replace(holds, plan=holds._placed((), holds.plan))
            except ConflictError as conflict:
                named = [block for block in ruled if block.label in conflict.blocks]
                holds = holds._lifting({min(named, key=holds.problem.aim.worth): str(conflict)})
        return holds

    def holding(self, wanted: Collection[Key], previous: Plan, text: str) -> "Holds":
        """Holds as many more blocks as can be. `text` tells of each that has to give way."""
        problem = self.problem
        blocks = [
            block
            for block in problem.blocks
            if block.key in wanted and block.key in previous.by_key and block.key not in self.held
            if not problem.is_pinned(block)
        ]
        before = previous.carried_to(problem).by_key
        plan = self._placed([b for b in blocks if before[b.key].in_house], previous)
        kept = {b.key for b in blocks if self._can_stay(before[b.key], plan)}
        notes = (note_on("gave way", text, block) for block in blocks if block.key not in kept)
        plan = plan.with_placements(before[key] for key in kept)
        return replace(self, plan=plan, held=self.held | kept, notes=(*self.notes, *notes))

    def _can_stay(self, old: Placement, plan: Plan) -> bool:
        new = plan.by_key[old.block.key]
        if old.start is None or new.start is None:
            return old.start is None and stands_alone(self.problem, old)

        # The solver starts a block as early as it can, and starting later only frees ground.
        return (
            old.place == new.place
            and ordinal(new.start) <= ordinal(old.start)
            and stands_alone(self.problem, old)
        )

    def _placed(self, wanted: Collection[Block], previous: Plan) -> Plan:
        """The plan with the ruled and held blocks, and as many as can be of `wanted` unchanged."""
        problem, keys = self.problem, {block.key for block in wanted}
        today = None if problem.as_of is None else ordinal(problem.as_of)
        firm = [
            block
            for block in problem.blocks
            if block.key in keys
            or block.key in self.held
            or block.rule == "in-house"
            or (block.standing and (today is None or problem.yard.gone(block) > today))
        ]
        if not firm:
            return self.plan
        part = replace(
            problem,
            blocks=tuple(replace(block, priority=STAYING_IN) for block in firm),
            compression_cost=Decimal(0),
            least_outsourcing_first=False,
            lateness=(),
            costs=Costs(used=False),
        )
        old = [each for key, each in previous.by_key.items() if key in keys or key in self.held]
        found = self.plan.with_placements(old).carried_to(part).with_placements(part.begun())
        if check(part, found):
            moves = MOVES_PER_BLOCK * len(keys) + 1
            found = solve_anchored(
                part,
                Anchors(Plan(old), self.held, change_cost=STAYING_PUT),
                replace(FIRST_FIT, iterations=moves),
                self.plan.with_placements(e for e in old if e.block.rule != "in-house"),
            ).plan
        return self.plan.with_placements(found).carried_to(problem)

    def _lifting(self, reasons: dict[Block, str]) -> "Holds":
        """Lifts the rules of these blocks together, since each new problem is checked whole."""
        freed = {block.key: replace(block, rule=None, state="rule gave way") for block in reasons}
        blocks = tuple(freed.get(block.key, block) for block in self.problem.blocks)
        notes = (note_on("gave way", rule_gave_way(), b, why=why) for b, why in reasons.items())
        return replace(
            self, problem=replace(self.problem, blocks=blocks), notes=(*self.notes, *notes)
        )


def rule_gave_way() -> str:
    return _("The rule to build {block} in-house had to give way. {why}")


def lock_gave_way() -> str:
    return _("{block} was locked or placed by hand, but has to change.")
