"""A scenario: the list, the facts, the planner's decisions, the plan, and its issued revisions."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Protocol

from megablock.analysis.comparison import (
    Comparison,
    baseline_for,
    differences,
    ground_changes,
    notice_notes,
)
from megablock.analysis.renames import stated_renames
from megablock.analysis.what_if.questions import Question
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
from megablock.model.changes import apart, note_on
from megablock.model.inputs import Inputs, yard_settings
from megablock.model.revision import PlanRecord
from megablock.model.spread import TYPICAL, Spread
from megablock.model.units import as_day
from megablock.planning.against_actual import Lateness, lateness
from megablock.planning.decisions import (
    Decision,
    dated,
    decided,
    made_before,
    separated,
    still_standing,
)
from megablock.planning.facts import (
    Fact,
    by_key,
    not_overtaken,
    said_before,
    stale_facts,
    stale_list,
)
from megablock.planning.handout import LIST_SUFFIX, Handout
from megablock.planning.holds import lock_gave_way
from megablock.planning.issued_lists import MOST_KEPT, IssuedList
from megablock.planning.kept_runs import KeptRun
from megablock.planning.list_changes import ListChange, list_changes
from megablock.planning.missed_windows import missed_window
from megablock.planning.options import Options
from megablock.planning.own_amounts import OwnAmounts
from megablock.planning.replanning import replan
from megablock.planning.revisions import (
    as_withdrawn,
    changes_since,
    far_ahead,
    in_force,
    number_among,
    since_withdrawn,
    stamp_for,
    stamps,
    still_true,
    with_findings,
)
from megablock.planning.settling import Settled, settle
from megablock.solver import Result, assess, faults_of

_OF_A_LIST = ("source", "reading", "given_on", "list_day", "decisions", "facts")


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
    table of blocks as it was typed, for as long as a cell of it is wrong. `findings` are what the
    re-plans since the last revision have told. `runs` are those of the genetic algorithm.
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
    given_on: date | None = None  # when the list was uploaded
    typed: Typed | None = None
    findings: PlanRecord | None = field(default=None, compare=False, repr=False)
    replanned_with: Options | None = None  # of the last re-plan
    reading: str = ""  # how its list was read, in JSON that only the reader understands
    former_amounts: OwnAmounts | None = None  # from before a switch between points and money
    runs: tuple[KeptRun, ...] = field(default=(), repr=False)
    issued_lists: tuple[IssuedList, ...] = field(default=(), repr=False)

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
            return self.result is not None and not self.result.problem.plans_like(self.problem())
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
        before = {renames.get(block.key, block.key): block for block in self.inputs.blocks}

        renamed, inputs = self._renamed(renames), replace(self.inputs, blocks=blocks)
        return replace(
            renamed,
            inputs=inputs if self.inputs.in_money else inputs.by_priorities_if_unpriced(),
            decisions=still_standing(renamed.decisions, blocks),
            facts=not_overtaken(renamed.facts, before, blocks),
            list_day=self.list_day if blocks == self.inputs.blocks else None,
            typed=None,
        ).following(self)

    def from_file(self, source: str, reading: str, given_on: date | None) -> "Scenario":
        """Notes where its list came from. Work that is named after its file takes the new name."""
        is_unnamed = self.name in ("", self.source) or LIST_SUFFIX.search(self.name)
        name = source if is_unnamed else self.name
        return replace(self, name=name, source=source, reading=reading, given_on=given_on)

    def with_edited(self, blocks: Iterable[Block]) -> "Scenario":
        """With `blocks` as edited. A changed priority or rule becomes a decision."""
        return self._edited(blocks, lasting_days=False, missed=())

    def _edited(
        self, blocks: Iterable[Block], lasting_days: bool, missed: Collection[Key]
    ) -> "Scenario":
        listed, made = separated(blocks, self.inputs.blocks, self.decisions, lasting_days)
        decisions = dated(made, self.decisions, listed, missed, len(self.revisions))
        edited = replace(self, inputs=replace(self.inputs, blocks=listed), decisions=decisions)
        return edited._renamed(stated_renames(self.inputs.blocks, listed)).following(self)

    def following(self, earlier: "Scenario", given: Collection[str] = ()) -> "Scenario":
        """After a switch between points and money, the amounts not `given` anew are put by."""
        own, before = self._amounts, earlier._amounts
        if own.in_money == before.in_money:
            return self
        if not (self.inputs.costs.used and earlier.inputs.costs.used):  # a rate is then idle
            given = [*given, "day_cost"]
        own, put_by = own.switched(before, earlier.former_amounts, given)
        inputs = replace(
            self.inputs,
            compression_cost=own.compression_cost,
            short_notice_cost=own.short_notice_cost,
            costs=replace(self.inputs.costs, day=own.day_cost),
        )
        options = replace(self.options, change_cost=own.change_cost)
        return replace(
            self, inputs=inputs, options=options, former_amounts=put_by if put_by.given() else None
        )

    def amounts_to_give(self) -> str | None:
        """Asks for those that were put by, until there is a plan in the new unit."""
        own, result = self._amounts, self.result
        if self.former_amounts is None or (result and bool(result.spending) == own.in_money):
            return None
        return self.former_amounts.to_give_anew(own)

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
        dated = (replace(fact, said_after=len(self.revisions)) for fact in facts)
        told = by_key([*self._facts_of_known_blocks(), *dated], self._known_blocks())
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
                "The plan has been brought up to {day} already. Choose that day or a later one, "
                "or withdraw the last revision (--withdraw, of the command revisions)."
            )
            raise InputError(text.format(day=last))
        return replace(now, facts=stale_facts(self.facts))

    def doubt_about(self, as_of: Day) -> str | None:
        """Whether the day is so far ahead that its year may be mistyped."""
        if self.inputs.as_of is not None:
            return far_ahead(as_of, self.inputs.as_of)
        blocks = self.inputs.blocks
        days = [b.earliest_start for b in blocks if b.status().is_open]
        days = days or [block.finish for block in blocks]
        # A list may hold a year of history, so with no plan to go by, all of it has to be over.
        if not days or (self.result is None and not all(b.status(as_of).is_past for b in blocks)):
            return None
        return far_ahead(as_of, min(days, key=ordinal))

    def replanned(
        self, as_of: Day, facts: Iterable[Fact] = (), decided: Question | None = None, **limits: Any
    ) -> tuple["Scenario", Comparison]:
        """The scenario with its re-plan, and what changed. `limits` go to `replan`.

        What is `decided`, such as to postpone a ship, is made a decision first.
        """
        now, options = self.on(as_of).with_facts(facts), self.options
        if now._plan.by_key.keys() - {block.key for block in now.inputs.blocks}:
            now = now._renamed(now.settled().renamed)  # only a name that is gone can be renamed
        was_held = now.held
        if decided and decided != Question():
            today = now.problem()
            now = now._with_changes(today, decided.applied_to(today))
            named = decided.keys_in(today)
            now = replace(now, locked=now.locked - named, by_hand=now.by_hand - named)
        if self.result is None:
            limits = (
                {"time_limit": options.time_limit} | limits
                if "iterations" not in limits
                else limits
            )
        has_news = (self.replanned_with or options).pricing != options.pricing
        comparison = replan(
            now._problem_of(now._blocks_today()),
            self._plan if has_news or self.result is None else self.result,
            as_of,
            facts=now.facts,
            locked=now.held & {block.key for block in now._known_blocks()},
            **options.pricing | {"seed": options.seed} | limits,
        )
        if self.result is not None and self.result.plan.read_for is None:
            yards = self.result.problem.yard, comparison.after.problem.yard
            comparison = replace(comparison, ground=ground_changes(*yards))
        freed = (c.block for c in comparison.changes if c.block.key in was_held - now.held)
        flags = (note_on("gave way", lock_gave_way(), block) for block in freed)
        comparison = replace(comparison, notes=(*flags, *comparison.notes))
        after, changed = comparison.after, {change.block.key for change in comparison.changes}
        to_come = {
            b.key for b in after.problem.blocks if after.problem.start_window(b) and not b.standing
        }
        holding = to_come - changed  # a lock ends when its block starts, or has had to give way
        # With no place in the plan to remember it by, being sent out becomes a rule.
        sent_out = (each.block.key for each in self._plan.outsourced if each.block.key in self.held)
        gone = [key for key in sent_out if key not in after.plan.by_key and key in changed]
        rules = tuple(Decision(key, "rule", "outsourced", "") for key in gone)
        findings = with_findings(
            self.findings, comparison if self.result else comparison.with_changes(())
        )
        done = replace(now, result=after, decisions=now.decisions + rules, findings=findings)
        done = replace(
            done, replanned_with=options, facts=tuple(f.in_metres(after.plan) for f in now.facts)
        )
        return replace(done, locked=now.locked & holding, by_hand=now.by_hand & holding), comparison

    @property
    def last_revision(self) -> Result | None:
        """The last that has not been withdrawn."""
        return next(reversed(in_force(self.revisions)), None)

    def issued(self, author: str = "", note: str = "") -> "Scenario":
        """With the plan as its next revision, which nothing can alter afterwards."""
        if self.result is None or self.out_of_date or self.faults:
            raise InputError(_("Only a plan that is up to date can be issued."))
        if number := number_among(self.result, self.revisions):
            raise InputError(_("This plan is revision {number} already.", number=number))
        stamp = stamp_for(self.result.problem, len(self.revisions) + 1, author, note, self.source)
        record = replace(self._record(self.result, self.revisions), own_title=self.options.title)
        result = replace(self.result, revision=stamp, record=record, history=(), course=None)
        listed = IssuedList(
            revision=stamp.number,
            blocks=self.inputs.blocks,
            **{name: getattr(self, name) for name in _OF_A_LIST},
        )
        return replace(
            self,
            result=result,
            revisions=(*self.revisions, result),
            findings=None,
            issued_lists=(*self.issued_lists, listed)[-MOST_KEPT:],
        )

    @property
    def list_before_last_revision(self) -> IssuedList | None:
        """The list of the revision that a withdrawal would go back to, if it is another list."""
        numbers = [each.number for each in stamps(in_force(self.revisions))][-2:-1]
        kept = (each for each in self.issued_lists if each.revision in numbers)
        return next((each for each in kept if each.blocks != self.inputs.blocks), None)

    def withdrawn(
        self, author: str = "", reason: str = "", earlier_list: bool = False
    ) -> "Scenario":
        """With its last revision withdrawn, which stays on record and keeps its number.

        The plan and the day go back to the revision before. What has been said to have happened in
        the yard since is taken back too, as are postponements and choices for missed windows. The
        yard, other decisions and contracts stay. So does the list, unless the `earlier_list` is
        asked for: that of the revision before.
        """
        if (last := self.last_revision) is None:
            raise InputError(_("There is no revision to withdraw."))
        revisions = tuple(
            as_withdrawn(e, author, reason) if e is last else e for e in self.revisions
        )
        lists = tuple(e for e in self.issued_lists if e.revision != stamps([last])[0].number)
        back = replace(self, revisions=revisions, findings=None, issued_lists=lists)
        before = back.last_revision
        since = before or (last if last.problem.as_of is None else None)
        number = since.revision.number if since and since.revision else 0
        if before is None and last.problem.as_of is None:
            before = replace(last, revision=None, record=None)  # a first plan, as it was made
        day, record = before.problem.as_of if before else None, before and before.record
        back = replace(
            back,
            result=before,
            inputs=replace(self.inputs, as_of=day),
            facts=said_before(self.facts, number),
            decisions=made_before(self.decisions, number),
            list_day=self.list_day if _is_by(self.list_day, day) else None,
            locked=self.locked | (record.locked if record else set()),
            by_hand=self.by_hand | (record.by_hand if record else set()),
        )
        return back._with_issued_list(self.list_before_last_revision) if earlier_list else back

    def _with_issued_list(self, old: IssuedList | None) -> "Scenario":
        """Goes back to that list, with the decisions and facts that a later one overtook."""
        if old is None:
            raise InputError(_("No other list is kept from the revision before."))
        renames = stated_renames(old.blocks, self.inputs.blocks)
        back = self._renamed({new: was for was, new in renames.items()})
        lifted = old.decisions_lifted_by(self.inputs.blocks)
        decisions = {(each.key, each.about): each for each in (*lifted, *back.decisions)}
        in_the_yard = (f for f in old.facts if f.state not in ("contracted", "cancelled"))
        facts = {fact.key: fact for fact in (*back.facts, *in_the_yard)}
        facts |= {f.key: f for f in back.facts if f.state in ("contracted", "cancelled")}
        return replace(
            back.with_list(old.blocks).from_file(old.source, old.reading, old.given_on),
            list_day=old.list_day,
            decisions=still_standing(decisions.values(), old.blocks),
            facts=tuple(facts.values()),
        )

    def since_last_revision(self, comparison: Comparison) -> Comparison:
        """Sets a re-plan against the last revision, as its handouts do, or else against the plan.

        So it also has the changes that were made between that revision and the re-plan.
        """
        if (last := self.last_revision) is None:
            return replace(comparison, before=self.result or comparison.before)
        after, told = comparison.after, with_findings(self.findings, comparison).told
        if self.result != last:
            comparison = comparison.with_changes(changes_since(last, after, told))
        ground = ground_changes(last.problem.yard, after.problem.yard)
        return replace(comparison, before=last, ground=ground)

    def handout(self, result: Result, today: date) -> Handout:
        """For its plan, or for one of its revisions."""
        if (stamp := result.revision) and result.record:
            handout = Handout.of(result)
            if result is not self.result:
                return handout
            # Its title may be typed after it is issued, and a later revision may be withdrawn.
            if result is self.last_revision:
                later = since_withdrawn(self.revisions, result)
                handout = replace(handout, withdrawn=(*later, *handout.withdrawn))
            return handout.laid_out(self.options.title, False)
        record = self._record(result, self.revisions[: stamp.number - 1 if stamp else None])
        source = stamp.source if stamp else self.source
        return Handout(result, source, today, **vars(record)).laid_out(self.options.title, False)

    def revision(self, number: int) -> Result:
        if not 1 <= number <= len(self.revisions):
            text = _("There is no revision {number}. So far there are {count}.")
            raise InputError(text.format(number=number, count=len(self.revisions)))
        return self.revisions[number - 1]

    def lateness(self) -> tuple[Lateness, ...]:
        """Plan against actual, for each block that has started since it was in a revision."""
        return lateness(in_force(self.revisions), self.result) if self.result else ()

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

    def taking(self, result: Result, asked_of: Problem | None = None) -> "Scenario":
        """With a what-if's plan, and with the changes to the list and the yard that led to it.

        Given the problem that the what-if was `asked_of`, edits that were made since are kept.
        """
        taken = self._with_changes(asked_of or self.problem(), result.problem)
        moved = {
            change.block.key
            for change in differences(self._plan, result.plan)
            if change.before and change.after
        }
        taken = replace(taken, locked=self.locked - moved, by_hand=self.by_hand - moved)
        return taken.with_plan(result).rescored()

    def with_plan(self, result: Result) -> "Scenario":
        """What it sends out at short notice is flagged in the next revision."""
        found = self.findings
        if flags := tuple(notice_notes(self._plan, result)):
            found = replace(found or PlanRecord(), notes=(*(found.notes if found else ()), *flags))
        return replace(self, result=result, findings=found)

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

    def redrawn(self) -> "Scenario":
        """With its plan in the yard as it is now drawn and named. A revision stays as issued."""
        result = self.result
        with suppress(InputError):
            if result and not result.revision and result.problem.yard != self.inputs.yard():
                return (
                    self
                    if self.out_of_date
                    else replace(self, result=replace(result, problem=self.problem()))
                )
        return self

    def _with_changes(self, old: Problem, changed: Problem) -> "Scenario":
        """With all that differs between two problems, as decisions where it can be."""
        was, new = ({b.key: b for b in each.blocks} for each in (old, changed))
        listed = {block.key: block for block in self.blocks}
        for key, block in new.items():
            if key not in was:
                listed[key] = block
            elif key in listed and block != was[key]:
                listed[key] = replace(listed[key], **_differing(was[key], block))
        settings = _differing(Inputs.of(old), Inputs.of(changed))
        inputs = replace(self.inputs, **settings | {"blocks": self.inputs.blocks})
        gone = (Fact(name, "cancelled", ship) for ship, name in was if (ship, name) not in new)
        options = replace(self.options, spread=self.spread) if not inputs.lateness else self.options
        slipped = {
            key: b.finish for key, b in new.items() if key in was and b.finish != was[key].finish
        }
        facts = tuple(
            replace(f, leaves_on=slipped[f.key])
            if f.leaves_on is not None and f.key in slipped
            else f
            for f in self.facts
        )
        taken = replace(self, inputs=inputs, options=options, facts=facts).with_facts(gone)
        missed = {key for key, block in was.items() if missed_window(old, block)}
        return taken._edited(listed.values(), lasting_days=True, missed=missed)

    @property
    def _amounts(self) -> OwnAmounts:
        inputs = self.inputs
        costs = inputs.compression_cost, inputs.costs.day, inputs.short_notice_cost
        return OwnAmounts(inputs.costs.apply_to(self.blocks), *costs, self.options.change_cost)

    def _record(self, result: Result, revisions: Sequence[Result]) -> PlanRecord:
        """Gathers all that a handout of that result would say today, after those revisions."""
        is_current = result is self.result
        found = self.findings if is_current else None
        told = found.told if found else None
        earlier = next(reversed(in_force(revisions)), None)
        changes, ground = told or None, found.ground if found else ()
        if earlier is not None:
            changes = changes_since(earlier, result, told)
            ground = ground_changes(earlier.problem.yard, result.problem.yard)
        return PlanRecord(
            name=self.name,
            **({} if changes is None and not ground else apart(changes or ())),
            ground=ground,
            baseline=baseline_for(result, earlier) if earlier else None,
            withdrawn=since_withdrawn(revisions, result),
            notes=still_true(found.notes, result.plan) if found else (),
            locked=self.locked if is_current else frozenset(),
            by_hand=self.by_hand if is_current else frozenset(),
            spread=self.spread,
            limits=self.options.limits,
        )

    @property
    def _plan(self) -> Plan:
        return self.result.plan if self.result else Plan([])

    def _blocks_today(self) -> Iterable[Block]:
        if self.list_day in (None, self.inputs.as_of):
            return self.blocks
        return stale_list(self.blocks)

    def _problem_of(self, blocks: Iterable[Block]) -> Problem:
        if self.typed is not None:
            self.typed.read()
        return replace(self.inputs, blocks=tuple(blocks)).problem()

    def _known_blocks(self) -> list[Block]:
        horizon = self.inputs.horizon
        within = (
            b for b in self.blocks if horizon is None or ordinal(b.latest_start) <= ordinal(horizon)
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


def _differing(old: object, new: object) -> dict[str, Any]:
    return {name: value for name, value in vars(new).items() if value != getattr(old, name)}


def _is_by(day: Day | None, last: Day | None) -> bool:
    return day is not None and last is not None and ordinal(day) <= ordinal(last)


def _blocks_of(new: Problem | Iterable[Block]) -> tuple[Block, ...]:
    return Inputs.of(new).blocks if isinstance(new, Problem) else tuple(new)
