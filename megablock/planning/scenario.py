"""A scenario: the list, the facts, the planner's decisions, the plan, and its issued revisions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, Protocol

from megablock.analysis.changes import Comparison, compare, differences, nearness
from megablock.analysis.renames import stated_renames
from megablock.analysis.workload import Limits
from megablock.model import (
    Block,
    Day,
    Fault,
    InputError,
    Key,
    Plan,
    Problem,
    Yard,
    _,
    check,
    ordinal,
)
from megablock.model.inputs import Inputs, yard_settings
from megablock.model.spread import TYPICAL, Spread
from megablock.model.units import as_day
from megablock.planning.against_actual import Lateness, lateness
from megablock.planning.decisions import Decision, decided, separated
from megablock.planning.facts import Fact, by_key
from megablock.planning.handout import Handout
from megablock.planning.list_changes import ListChange, list_changes
from megablock.planning.replanning import replan
from megablock.planning.settling import Settled, settle
from megablock.solver import GAParameters, Method, Result, Revision, assess, faults_of


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to solve, how to re-plan, and what to flag."""

    method: Method = "auto"
    time_limit: float = 10.0
    until_settled: bool = False  # in place of the time limit, for the automatic method
    seed: int = 0
    ga: GAParameters = field(default_factory=GAParameters)
    frozen_days: int = 0
    change_cost: Decimal | None = None
    spread: Spread = TYPICAL  # for showing the risk of a plan that does not allow for it
    limits: Limits = field(default_factory=Limits)


class Typed(Protocol):
    """A table of blocks as text, which only the reader understands."""

    @property
    def rows(self) -> Sequence[object]: ...

    def read(self) -> object: ...


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A yard's plan over the weeks. It is frozen: each step gives a new one.

    `inputs` hold the list as it was given, and the yard. Only the list is replaced by an upload.
    `locked` blocks and those placed `by_hand` keep their place in `result`. `typed` holds the
    table of blocks as it was typed, for as long as a cell of it is wrong.
    """

    name: str = ""
    source: str = ""  # the file that the list came from
    inputs: Inputs = field(default_factory=Inputs)
    options: Options = field(default_factory=Options)
    result: Result | None = None
    decisions: tuple[Decision, ...] = ()
    locked: frozenset[Key] = frozenset()
    by_hand: frozenset[Key] = frozenset()
    facts: tuple[Fact, ...] = ()
    revisions: tuple[Result, ...] = ()
    list_day: Day | None = None  # of the first re-plan with this list
    typed: Typed | None = None

    @classmethod
    def of(cls, result: Result, name: str = "") -> "Scenario":
        return cls(name=name, inputs=Inputs.of(result.problem), result=result)

    @property
    def blocks(self) -> tuple[Block, ...]:
        """The list under the planner's priorities and rules."""
        return decided(self.inputs.blocks, self.decisions)

    @property
    def held(self) -> frozenset[Key]:
        return self.locked | self.by_hand

    def problem(self) -> Problem:
        """What there is to plan, history included. `InputError` says what is wrong with it."""
        if self.inputs.as_of is not None:
            return self.settled().problem
        told = {fact.key: fact for fact in self.facts}
        blocks = (told[b.key].applied_to(b) if b.key in told else b for b in self.blocks)
        return self._problem_of(blocks)

    def settled(self) -> Settled:
        assert self.inputs.as_of is not None
        listed, previous = self._problem_of(self._blocks_today()), self._plan
        return settle(listed, previous, self.inputs.as_of, self._facts_of_known_blocks())

    @property
    def out_of_date(self) -> bool:
        try:
            return self.result is not None and self.result.problem != self.problem()
        except InputError:
            return True

    @property
    def faults(self) -> list[Fault]:
        """What today's rules find wrong with a plan that was stored under earlier ones."""
        return faults_of(self.result) if self.result else []

    def list_changes(self, new: Problem | Iterable[Block]) -> tuple[ListChange, ...]:
        """What a new list says that this one does not, the nearest in time first."""
        return list_changes(self.inputs.blocks, _blocks_of(new))

    def with_list(self, new: Problem | Iterable[Block]) -> "Scenario":
        """With another list. The yard, the decisions and the plan stay; so do the planner's facts,
        but for those on which the list now has news of its own."""
        blocks = _blocks_of(new)
        renames = stated_renames(self.inputs.blocks, blocks)
        before = {renames.get(b.key, b.key): _facts_in(b) for b in self.inputs.blocks}
        news = {b.key: b for b in blocks if _facts_in(b) not in (None, before.get(b.key))}
        renamed = self._renamed(renames)
        return replace(
            renamed,
            inputs=replace(self.inputs, blocks=blocks),
            facts=tuple(fact for fact in renamed.facts if not _overtakes(news.get(fact.key), fact)),
            list_day=self.list_day if blocks == self.inputs.blocks else None,
            typed=None,
        )

    def with_edited(self, blocks: Iterable[Block]) -> "Scenario":
        """With `blocks` as edited. A changed priority or rule becomes a decision."""
        listed, decisions = separated(blocks, self.inputs.blocks, self.decisions)
        return replace(self, inputs=replace(self.inputs, blocks=listed), decisions=decisions)

    def with_yard(self, yard: Yard) -> "Scenario":
        return replace(self, inputs=replace(self.inputs, **yard_settings(yard)))

    def without_fact(self, key: Key) -> "Scenario":
        """As if the planner had never said that the block is contracted out, or cancelled."""
        lifted = replace(self, facts=tuple(fact for fact in self.facts if fact.key != key))
        if self.result is None or (old := self._plan.by_key.get(key)) is None:
            return lifted
        block, problem = replace(old.block, state=None), self.result.problem
        plan = self._plan.with_placements([replace(old, block=block)])
        freed = replace(self.result, problem=problem.with_block(block), plan=plan, revision=None)
        return replace(lifted, result=replace(freed, bound=None, status="feasible"))

    def with_facts(self, facts: Iterable[Fact]) -> "Scenario":
        told = by_key([*self._facts_of_known_blocks(), *facts], self._known_blocks())
        return replace(self, facts=tuple(told.values()))

    def on(self, as_of: Day) -> "Scenario":
        """On the morning of that day, before it is re-planned."""
        as_of, last = as_day(as_of), self.inputs.as_of
        list_day = as_of if self.list_day is None else self.list_day
        now = replace(self, inputs=replace(self.inputs, as_of=as_of), list_day=list_day)
        if last is None or as_of == last:
            return now
        if type(as_of) is type(last) and ordinal(as_of) < ordinal(last):
            text = _(
                "The plan has been brought up to {day} already. Choose that day or a later one."
            )
            raise InputError(text.format(day=last))
        aged = (fact.a_week_on() for fact in self.facts)
        facts = tuple(fact for fact in aged if fact.state != "renamed" or fact.was_called)
        return replace(now, facts=facts)

    def replanned(
        self, as_of: Day, facts: Iterable[Fact] = (), **limits: Any
    ) -> tuple["Scenario", Comparison]:
        """The scenario with its re-plan, and what changed. `limits` go to `replan`."""
        now, options = self.on(as_of).with_facts(facts), self.options
        if self.result is None:
            limits = (
                {"time_limit": options.time_limit} | limits
                if "iterations" not in limits
                else limits
            )
        comparison = replan(
            now._problem_of(now._blocks_today()),
            self.result or Plan([]),
            as_of,
            facts=now.facts,
            locked={key for key in now.held if key in {b.key for b in now._known_blocks()}},
            **{
                "frozen_days": options.frozen_days,
                "change_cost": options.change_cost,
                "seed": options.seed,
            }
            | limits,
        )
        now = now._renamed(now.settled().renamed)
        after, changed = comparison.after, {change.block.key for change in comparison.changes}
        to_come = {
            b.key for b in after.problem.blocks if after.problem.start_window(b) and not b.standing
        }
        holding = to_come - changed  # a lock ends when its block starts, or has had to give way
        # With no place in the plan to remember it by, being sent out becomes a rule.
        sent_out = (each.block.key for each in self._plan.outsourced if each.block.key in self.held)
        gone = [key for key in sent_out if key not in after.plan.by_key and key in changed]
        rules = tuple(Decision(key, "rule", "outsourced", "") for key in gone)
        done = replace(now, result=after, decisions=now.decisions + rules)
        return replace(done, locked=now.locked & holding, by_hand=now.by_hand & holding), comparison

    def issued(self, author: str = "", note: str = "") -> "Scenario":
        """With the plan as its next revision, which nothing can alter afterwards."""
        if self.result is None or self.out_of_date or self.faults:
            raise InputError(_("Only a plan that is up to date can be issued."))
        if self.result.revision is not None and self.result in self.revisions:
            text = _("This plan is revision {number} already.", number=self.result.revision.number)
            raise InputError(text)
        problem = self.result.problem
        first_day = min((block.earliest_start for block in problem.blocks), key=ordinal)
        stamp = Revision(
            number=len(self.revisions) + 1,
            day=(date.today() if problem.dated else first_day)
            if problem.as_of is None
            else problem.as_of,
            issued_at=datetime.now(UTC).isoformat(timespec="seconds"),
            author=author.strip(),
            note=note.strip(),
            source=self.source,
        )
        result = replace(self.result, revision=stamp, history=())
        return replace(self, result=result, revisions=(*self.revisions, result))

    def since_last_revision(self, comparison: Comparison) -> Comparison:
        """A re-plan's changes, with those that were made between the last revision and it."""
        if not self.revisions or self.result == self.revisions[-1]:
            return comparison
        why = {change.block.key: change.why for change in comparison.changes}
        last = self.revisions[-1]
        earlier = _("It was changed before this re-plan.")
        changes = (
            replace(c, why=why.get(c.block.key, earlier))
            for c in compare(last, comparison.after).changes
        )
        return replace(comparison, before=last, changes=tuple(sorted(changes, key=nearness)))

    def handout(self, result: Result, today: date) -> Handout:
        """For its plan, or for one of its revisions."""
        stamp = result.revision
        earlier = self.revisions[: stamp.number - 1] if stamp else self.revisions
        locked, by_hand = (
            (self.locked, self.by_hand) if result is self.result else (frozenset[Key](),) * 2
        )
        return Handout(
            result,
            self.name,
            stamp.source if stamp else self.source,
            today,
            tuple(sorted(differences(earlier[-1].plan, result.plan), key=nearness))
            if earlier
            else None,
            locked=locked,
            by_hand=by_hand,
            spread=self.spread,
            limits=self.options.limits,
        )

    def revision(self, number: int) -> Result:
        if not 1 <= number <= len(self.revisions):
            text = _("There is no revision {number}. So far there are {count}.")
            raise InputError(text.format(number=number, count=len(self.revisions)))
        return self.revisions[number - 1]

    def lateness(self) -> tuple[Lateness, ...]:
        """Plan against actual, for each block that has started since it was in a revision."""
        return lateness(self.revisions, self.result) if self.result else ()

    def days_late(self) -> list[int]:
        """Of each recorded finish: against its revision, or else against the list's own finish."""
        days = {
            block.key: ordinal(block.erected_on) - ordinal(block.finish)
            for block in self.inputs.blocks
            if block.erected_on is not None and block.state != "contracted"
        }
        for each in self.lateness():
            if each.block.state == "erected" and each.days_late is not None:
                days[each.block.key] = each.days_late
        return list(days.values())

    @property
    def spread(self) -> Spread:
        return self.inputs.lateness or self.options.spread

    def assuming(self, spread: Spread) -> "Scenario":
        """With another spread of lateness, which it plans for if it did for the last."""
        inputs = (
            replace(self.inputs, lateness=spread or TYPICAL)
            if self.inputs.lateness
            else self.inputs
        )
        return replace(self, inputs=inputs, options=replace(self.options, spread=spread or TYPICAL))

    def taking(self, result: Result) -> "Scenario":
        """With a what-if's plan, and with the changes to the list and the yard that led to it."""
        now, new = ({b.key: b for b in each.blocks} for each in (self.problem(), result.problem))
        listed = {block.key: block for block in self.blocks}
        for key, block in new.items():
            if key not in now:
                listed[key] = block
            elif key in listed and block != now[key]:
                changes = {k: v for k, v in vars(block).items() if v != getattr(now[key], k)}
                listed[key] = replace(listed[key], **changes)
        inputs = replace(
            Inputs.of(result.problem), blocks=self.inputs.blocks, horizon=self.inputs.horizon
        )
        gone = (Fact(name, "cancelled", ship) for ship, name in now if (ship, name) not in new)
        options = replace(self.options, spread=self.spread) if not inputs.lateness else self.options
        taken = (
            replace(self, inputs=inputs, options=options)
            .with_facts(gone)
            .with_edited(listed.values())
        )
        moved = (
            {
                k
                for k in self.held
                if k in new and self._plan.by_key[k].spot != result.plan.by_key[k].spot
            }
            if self.result
            else set()
        )
        return replace(
            taken, result=result, locked=self.locked - moved, by_hand=self.by_hand - moved
        ).rescored()

    def rescored(self) -> "Scenario":
        """With its plan brought up to date, if the plan holds as it is."""
        if self.result is None or not self.out_of_date:
            return self
        try:
            problem = self.problem()
        except InputError:
            return self
        plan = self.result.plan.carried_to(problem)
        if plan.by_key.keys() - self.result.plan.by_key.keys() or check(problem, plan):
            return self
        return replace(self, result=assess(problem, plan, self.result.method))

    @property
    def _plan(self) -> Plan:
        return self.result.plan if self.result else Plan([])

    def _blocks_today(self) -> Iterable[Block]:
        """That a block has not started, or still stands, is true only of the list's own day."""
        if self.list_day in (None, self.inputs.as_of):
            return self.blocks
        stale: dict[Any, Any] = {"not started": None, "standing": "started"}
        return (replace(b, state=stale[b.state]) if b.state in stale else b for b in self.blocks)

    def _problem_of(self, blocks: Iterable[Block]) -> Problem:
        if self.typed is not None:
            self.typed.read()
        return replace(self.inputs, blocks=tuple(blocks)).problem()

    def _known_blocks(self) -> list[Block]:
        horizon = self.inputs.horizon
        within = (
            b
            for b in self.inputs.blocks
            if horizon is None or ordinal(b.latest_start) <= ordinal(horizon)
        )
        return [*(each.block for each in self._plan), *within]

    def _facts_of_known_blocks(self) -> list[Fact]:
        known = {block.key for block in self._known_blocks()}
        return [fact for fact in self.facts if fact.key in known]

    def _renamed(self, renames: dict[Key, Key]) -> "Scenario":
        """Decisions and facts follow their blocks. Locks go by the plan, until it has the name."""

        def new(key: Key) -> Key:
            return renames.get(key, key)

        return replace(
            self,
            decisions=tuple(replace(each, key=new(each.key)) for each in self.decisions),
            facts=tuple(replace(f, ship=new(f.key)[0], block=new(f.key)[1]) for f in self.facts),
            locked=frozenset(map(new, self.locked)),
            by_hand=frozenset(map(new, self.by_hand)),
        )


def _blocks_of(new: Problem | Iterable[Block]) -> tuple[Block, ...]:
    return Inputs.of(new).blocks if isinstance(new, Problem) else tuple(new)


def _facts_in(block: Block) -> tuple[object, ...] | None:
    said = block.state, block.started_on, block.erected_on, block.position
    return said if any(each is not None for each in said) else None


def _overtakes(news: Block | None, fact: Fact) -> bool:
    """Most lists call a contracted or a cancelled block 'not started', which undoes neither."""
    if news is None or fact.state not in ("contracted", "cancelled"):
        return news is not None
    return news.status().has_begun
