"""Settles what is past on the morning of a re-plan, from three sources of falling rank.

Facts come from the list and the planner, and those of earlier weeks travel in the previous plan.
The previous plan's own word fills in only where they are silent and do not contradict it.
Settling a list against its own re-plan changes nothing, which is how `check` judges a re-plan.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from megablock.analysis.renames import lookalikes, stated_renames, under_new_names
from megablock.model import (
    Block,
    Day,
    Fault,
    InputError,
    Key,
    Placement,
    Plan,
    Problem,
    _,
    ordinal,
    shifted,
)
from megablock.model.changes import Note, note_on
from megablock.model.fields import title
from megablock.model.place import Place
from megablock.model.spots import is_on_its_spot, placed_by_spots, spots_named, unknown_spot
from megablock.model.status import State, Status
from megablock.model.yard import unknown_bay
from megablock.planning.facts import Fact, by_key, contradiction, with_blanks_believed
from megablock.planning.ground_held import GroundHeld, paper_warnings
from megablock.planning.holds import rule_gave_way

OVERSTAY_DAYS = 3  # granted to an overdue block whose day of leaving no one has given

_WAITING = ("not started", "rule gave way")
_UNHEARD_OF = Status(None, has_place=False, is_pinned=False, is_past=False)


@dataclass(frozen=True)
class Settled:
    """`previous` is the previous plan under the new names, which `renamed` gives by the old."""

    problem: Problem
    previous: Plan
    notes: tuple[Note, ...]
    renamed: dict[Key, Key]
    begun: frozenset[Key]  # as is known, and not only assumed


class _Case(NamedTuple):
    """What is said of a block now, and its place in the previous plan."""

    block: Block
    old: Placement | None
    listed: bool
    told: Fact | None

    @property
    def was(self) -> Status:
        return self.old.block.status() if self.old else _UNHEARD_OF


def settle(problem: Problem, previous: Plan, as_of: Day, facts: Iterable[Fact] = ()) -> Settled:
    """The list with its history: what has started is pinned, and what is cancelled set aside."""
    problem.expect_day(as_of, _("day of the re-plan"))
    for each in previous:
        problem.expect_day(each.block.finish, _("previous plan's finish"))
    return _Settling(problem, as_of).run(previous, facts)


class _Settling:
    def __init__(self, problem: Problem, as_of: Day) -> None:
        self.problem, self.as_of, self.today = problem, as_of, ordinal(as_of)
        self.held = GroundHeld(problem.yard)
        self.notes: list[Note] = []

    def run(self, previous: Plan, facts: Iterable[Fact]) -> Settled:
        rows = with_blanks_believed((*self.problem.set_aside, *self.problem.blocks), previous)
        listed = {block.key: self._believable(block) for block in rows}
        told = self._checked(facts, [*(each.block for each in previous), *listed.values()])
        said = {key: told[key].applied_to(b) if key in told else b for key, b in listed.items()}
        previous, renamed = self._renamed(previous, said)
        for old_key in renamed.keys() & told.keys():  # what was said under the old name still holds
            earlier, key = told.pop(old_key), renamed[old_key]
            told[key] = told[key].after(earlier) if key in told else earlier
        unlisted = (each.block for key, each in previous.by_key.items() if key not in listed)
        cases = {}
        for block in (*(replace(b.unstarted(), rule=None) for b in unlisted), *listed.values()):
            key, fact = block.key, told.get(block.key)
            old = previous.by_key.get(key)
            if old is not None and old.block.was_called and not block.was_called:
                block = replace(block, was_called=old.block.was_called)
            if fact and fact.state == "not started" and old and old.block.is_reserved():
                block = replace(block, state=block.state or "not started")  # its place was no news
            cases[key] = _Case(fact.applied_to(block) if fact else block, old, key in listed, fact)
        cases |= self._on_their_spots(cases)

        blocks: dict[Key, Block | None] = {}
        for case in sorted(cases.values(), key=self._turn):
            self._note_reversal(case)
            blocks[case.block.key] = block_now = self._settled(case)
            if block_now is not None and block_now.started_on is not None:
                self.held.add(block_now, case.old)
        kept = tuple(filter(None, map(blocks.get, cases)))
        problem = self._without_lost_places(
            replace(self.problem, blocks=kept, set_aside=(), as_of=self.as_of)
        )
        notes = (*paper_warnings(problem), *self.notes, *self._routine(problem, cases))
        begun = frozenset(key for key, case in cases.items() if self._is_known_to_have_begun(case))
        return Settled(problem, previous, notes, renamed, begun)

    def _on_their_spots(self, cases: dict[Key, _Case]) -> dict[Key, _Case]:
        """A spot is not exact. If the plan had the block there, it stands just where planned."""
        yard, blocks, loose = self.problem.yard, {}, {}
        for key, (block, old, _listed, told) in (e for e in cases.items() if e[1].block.spot):
            lies_as_planned = old and (not told or told.rotated in (None, old.rotated))
            if old and old.place and lies_as_planned and is_on_its_spot(yard, block, old):
                blocks[key] = block.at(old.place)
            else:
                blocks[key], loose[key] = block.unplaced(), block
        there = []
        for key, case in cases.items() if loose else ():
            block, old = blocks.get(key, case.block), case.old
            if key not in loose and (block.standing or (old and self._was_due(old))):
                place = yard.place_of(block) or (old.place if old else None)
                there.append(Placement.of(block, place, block.started_on or block.earliest_start))
        for key, block in placed_by_spots(yard, loose, there).items():
            blocks[key] = replace(block, spot="")
            if not cases[key].was.is_erected:
                text = _("{block} is on the spot {spot}. Its place there in metres is a guess.")
                self.notes.append(note_on("assumed", text, block, spot=block.spot))
        return {key: cases[key]._replace(block=block) for key, block in blocks.items()}

    def _believable(self, block: Block) -> Block:
        """Without an actual day so far ahead that its year must be mistyped."""
        for name, day in block.days_far_after(self.as_of).items():
            text = _("{block}: {title} {day} is long after today, so it is not used.")
            self.notes.append(note_on("warning", text, block, title=title(name), day=day))
            block = replace(block, **{name: None})  # type: ignore[arg-type]
        return block

    def _checked(self, facts: Iterable[Fact], blocks: list[Block]) -> dict[Key, Fact]:
        told, yard, faults = by_key(facts, blocks), self.problem.yard, []
        for fact in told.values():
            for day in (fact.started_on, fact.erected_on, fact.leaves_on):
                if day is not None:
                    self.problem.expect_day(day, _("day"))
            wrong = contradiction(fact, self.as_of)
            if fact.bay and yard.bay(fact.bay) is None:
                wrong = unknown_bay(yard, fact.bay)
            elif fact.spot and not spots_named(yard, fact.spot, [fact.bay] * bool(fact.bay)):
                wrong = unknown_spot(yard, fact.spot)
            if wrong:
                faults.append(Fault(f"{' '.join(fact.key).strip()}: {wrong}"))
        if faults:
            raise InputError(faults)
        return told

    def _renamed(self, previous: Plan, listed: dict[Key, Block]) -> tuple[Plan, dict[Key, Key]]:
        """A block in the yard would be planned twice, so its lookalike is taken to be itself."""
        renamed = stated_renames((each.block for each in previous), listed.values())
        gone = (
            replace(
                each.block,
                position=each.position,
                position_across=each.position_across,
                started_on=each.start,
            )
            for key, each in previous.by_key.items()
            if key not in listed and key not in renamed
        )
        for key, block in listed.items():
            known = previous.by_key.get(key)
            is_news = key not in renamed.values() and not (known and known.block.was_called)
            if is_news and key != (block.ship, block.was_called) in previous.by_key:
                text = _(
                    "{block} is not taken for the block that was called {name}, since a name "
                    "would be used twice. Rename in two steps, by way of unused names."
                )
                self.notes.append(note_on("warning", text, block, name=block.was_called))
        taken = {*previous.by_key, *renamed.values()}
        for key, new in lookalikes(gone, (b for k, b in listed.items() if k not in taken)).items():
            old = previous.by_key[key]
            if self._was_due(old):
                renamed[key] = new
                text = _(
                    "{block} looks like {other}, which has left the list, and is taken for it."
                )
            else:
                text = _(
                    "{block} looks like {other}, which has left the list. If it is the same "
                    "block, say so in the list's column 'Was called'."
                )
            self.notes.append(
                note_on("assumed" if key in renamed else "warning", text, listed[new], old.block)
            )
        return under_new_names(previous, renamed), renamed

    def _was_due(self, old: Placement | None) -> bool:
        """Whether the previous plan has it in the yard by now."""
        if old is None or old.start is None:
            return False
        return ordinal(old.start) < self.today or old.block.status().has_begun

    def _is_known_to_have_begun(self, case: _Case) -> bool:
        block, old = case.block, case.old
        status = block.status()
        if block.state == "not started" or status.is_called_off:
            return False
        if status.has_begun or case.was.is_known_to_have_begun:
            return not status.is_assumed
        if block.position is None or self._was_due(old):
            return block.position is not None
        # A position says that it is in the yard, unless it was only reserved for a start to come.
        reserved = old and (old.position == block.position or case.was.state in _WAITING)
        return ordinal(block.earliest_start) < self.today and not reserved

    def _turn(self, case: _Case) -> tuple[int, int]:
        """Known places first, then those that are assumed, and last those that must be guessed."""
        start = ordinal(case.old.start) if case.old and case.old.start is not None else None
        if not self._is_known_to_have_begun(case):
            return 1, start or 0
        return (2 if case.block.position is None and start is None else 0), 0

    def _settled(self, case: _Case) -> Block | None:
        """None for a block that has no part in the plan."""
        block, old = case.block, case.old
        if block.state == "cancelled":
            return replace(block, was_called="")
        if self._is_known_to_have_begun(case):
            return self._begun(case)
        if block.status().is_assumed and block.position is not None:  # an earlier re-plan's list
            return self._with_its_end(block, case, "assumed started")
        is_history = case.was.is_erected and block.status(self.as_of).is_past  # no rule undoes it
        is_silent = block.state is None and (block.rule != "outsourced" or is_history)
        if is_silent and self._was_due(old) and (assumed := self._assumed(case)):
            return assumed
        return self._waiting(case)

    def _note_reversal(self, case: _Case) -> None:
        """The newer word counts, but a list that lags behind the yard would look just like this."""
        block, was = case.block, case.was
        if case.told is not None and case.told.state != "renamed":
            return
        if block.progress == "not started" and was.is_known_to_have_begun:
            text = _("{block} was known to have started, but the list now says that it has not.")
            self.notes.append(note_on("warning", text, block))
        elif block.progress == "standing" and was.state == "erected":
            text = _("{block} was known to be erected, but the list now says that it still stands.")
            self.notes.append(note_on("warning", text, block))

    def _begun(self, case: _Case) -> Block | None:
        block, old = case.block, case.old
        was_due, yard = self._was_due(old), self.problem.yard
        start = block.started_on
        if start is None and old is not None and was_due:
            start = old.start
        elif start is None:
            start = (
                self.as_of
                if old and old.in_house
                else min(block.earliest_start, self.as_of, key=ordinal)
            )
            start = min(
                start,
                start if block.erected_on is None else shifted(block.erected_on, -1),
                key=ordinal,
            )
            text = _("{block} has started, but the day is not given. {day} is assumed.")
            self.notes.append(note_on("assumed", text, block, day=start))
        block = replace(block, started_on=start)

        in_its_bay = old is not None and (
            case.was.has_begun or not block.bays or old.bay in block.bays
        )
        if old is not None and old.place and in_its_bay:
            block = self._as_planned_unless_said(block, old.place, case.told)
        elif block.position is None and old and not old.in_house and block.rule != "in-house":
            if case.was.state != "contracted":
                text = _(
                    "{block} was to be outsourced and is under way, so it counts as contracted "
                    "out. If it is in the yard, give its position."
                )
                self.notes.append(note_on("assumed", text, block))
            return replace(case.block.unstarted(), state="contracted", rule=None)
        elif block.position is None and block.progress == "erected":
            return replace(case.block, was_called="")  # set aside: no one knows where it stood
        block = self._with_its_end(block, case, "started")
        if block.position is None or (len(block.bays) != 1 and len(yard.bays) > 1):
            return self._guessed(block)
        return self._with_a_place_across(block, old)

    def _as_planned_unless_said(self, block: Block, planned: Place, told: Fact | None) -> Block:
        """Fills in from the plan what neither the list nor the planner says of its place.

        With no position beside it, the list's `rotated` only says what was allowed. A place that
        was worked out from a spot is complete, and includes how the block lies.
        """
        is_listed = block.standing and not (told and told.says_where)
        is_said = (told and (told.rotated is not None or told.spot)) or (
            is_listed and block.rotated in ("yes", "no")
        )
        planned = self.problem.yard.fitted(planned)
        said = block.place or planned
        place, across = said._replace(bay=said.bay or planned.bay), block.position_across
        if across is None and place[:2] == planned[:2]:
            across = planned.across
        if (bay := self.problem.yard.bay(place.bay)) and bay.wide and planned.across is not None:
            block = block if is_said else replace(block, rotated="yes" if planned.rotated else "no")
            return block.at(place._replace(across=across, rotated=block.rotated == "yes"))
        return block if place == block.place else block.at(place._replace(across=across))

    def _with_a_place_across(self, block: Block, old: Placement | None) -> Block:
        """History that never had one is left as it is, and counts as taking the whole width."""
        bay, had_one = self.problem.yard.bay_of(block), old and old.position_across is not None
        is_adrift = bay is not None and bay.wide and block.position_across is None
        if is_adrift and (had_one or not block.status(self.as_of).has_left):
            text = _(
                "{block} has started, but no one says how far across its bay. That is a guess."
            )
            return self._guessed(block, text)
        return block

    def _guessed(self, block: Block, text: str = "") -> Block:
        text = text or _("{block} has started, but no one says where. Its place here is a guess.")
        self.notes.append(note_on("warning", text, block))
        return self.held.likeliest_place(block, self.as_of)

    def _assumed(self, case: _Case) -> Block | None:
        """Started where it was planned, as soon as it could be; None if it cannot have."""
        block, old = case.block, case.old
        assert old is not None and old.place and old.start is not None
        settled_before = case.was.has_begun
        placed = replace(block.at(self.problem.yard.fitted(old.place)), started_on=old.start)
        if (
            block.bays
            and old.bay
            and old.bay not in block.bays
            and ordinal(block.finish) >= self.today
        ):
            placed = self._guessed(replace(block, started_on=old.start))
        if settled_before and ordinal(block.finish) < self.today:  # history is left in peace
            return self._with_a_place_across(
                self._with_its_end(placed, case, "assumed started"), old
            )
        if ordinal(block.earliest_start) >= self.today:
            text = _("{block} is taken not to have started: it now starts on {day} or later.")
            self.notes.append(note_on("assumed", text, block, day=block.earliest_start))
            return None
        placed = self._with_a_place_across(placed, old)
        start = old.start if settled_before else max(old.start, block.earliest_start, key=ordinal)
        free, holder = self.held.first_free_day(replace(placed, started_on=start), old)
        last = shifted(block.finish, -1) if settled_before else block.latest_start
        if free is None or (holder and ordinal(free) > min(self.today - 1, ordinal(last))):
            text = _("{block} is taken not to have started: {other} holds its ground.")
            self.notes.append(note_on("assumed", text, block, holder))
            return None
        if (start := free) != old.start:
            text = _("{block} could not start as planned, and is assumed to have started on {day}.")
            self.notes.append(note_on("assumed", text, block, day=start))
        return self._with_its_end(replace(placed, started_on=start), case, "assumed started")

    def _with_its_end(self, block: Block, case: _Case, standing: State) -> Block:
        """The block with the day on which it left, or will."""
        assert block.started_on is not None
        old = case.old.block if case.old else None
        still_there = block.state in ("standing", "late")
        if not self.problem.yard.has_named_bays:
            block = replace(block, bays=())
        block = replace(block, rule=None)
        if block.progress == "erected" or (case.was.state == "erected" and not still_there):
            day = block.erected_on
            if day is None and old is not None and case.was.state == "erected":
                day = old.finish
            elif day is None:
                day = min(block.finish, self.as_of, key=ordinal)
                text = _("{block} has been erected, but the day is not given. {day} is assumed.")
                self.notes.append(note_on("assumed", text, block, day=day))
            elif ordinal(day) < ordinal(block.started_on or 0):
                text = _(
                    "{block} is said to be erected on {day}, before it started. Check the day."
                )
                self.notes.append(note_on("warning", text, block, day=day))
            block = block.ending_on(day)
            return replace(block, state="erected", erected_on=block.finish, listed_finish=None)
        finish = self._last_word_on_finish(block, case, still_there)
        too_soon = ordinal(finish) <= ordinal(block.started_on or 0)
        if too_soon or (still_there and ordinal(finish) < self.today):
            finish = shifted(max(self.as_of, block.started_on or 0, key=ordinal), OVERSTAY_DAYS)
            text = _(
                "{block} is overdue and still stands. It is assumed to leave on {day}; give it a "
                "new finish if you know better."
            )
            self.notes.append(note_on("assumed", text, block, day=finish))
        if ordinal(finish) < self.today:
            state: State = "assumed erected"
        else:
            state = (
                "late"
                if ordinal(finish) > ordinal(block.finish) or block.state == "late"
                else standing
            )
        if not case.listed and state == standing and ordinal(finish) > self.today:
            text = _(
                "{block} has left the list, but keeps its ground until {day}. To free the ground, "
                "say that it is erected or cancelled."
            )
            self.notes.append(note_on("warning", text, block, day=finish))
        return replace(block.leaving_on(finish), state=state)

    def _last_word_on_finish(self, block: Block, case: _Case, still_there: bool) -> Day:
        """A day that overruled the list holds until the planner, the list or the yard has news."""
        if case.old is None or (case.told is not None and case.told.leaves_on is not None):
            return block.finish
        old = case.old.block
        if old.listed_finish == block.finish:
            is_disproved = still_there and ordinal(old.finish) < self.today
            return block.finish if is_disproved else old.finish
        has_news = old.listed_finish is not None and ordinal(block.finish) >= self.today
        if case.was.state in ("late", "assumed erected") and block.state != "late" and not has_news:
            return max(block.finish, old.finish, key=ordinal)  # the list has not caught up yet
        return block.finish

    def _waiting(self, case: _Case) -> Block | None:
        block, old = case.block, case.old
        passed = ordinal(block.latest_start) < self.today
        if not case.listed and not (passed and old and not old.in_house):
            return None
        lifted = case.told is not None and case.told.state == "not started"  # a list cannot lift it
        if block.state == "contracted" or (case.was.state == "contracted" and not lifted):
            if block.rule == "in-house" and case.was.state != "contracted":
                why = _("It is contracted out.")
                self.notes.append(note_on("gave way", rule_gave_way(), block, why=why))
            return replace(block.unstarted(), state="contracted", rule=None)
        if case.was.state == "rule gave way" and (block.rule == "in-house" or not case.listed):
            return replace(block.unstarted(), state="rule gave way", rule=None)
        return replace(
            block, started_on=None, state=None if block.position is None else "not started"
        )

    def _without_lost_places(self, problem: Problem) -> Problem:
        """A place that was reserved for a block gives way to what has happened since."""
        while lost := problem.lost_reservations():
            block = lost[-1]
            text = _(
                "{block} cannot have the position that the list gives it, and is planned anew."
            )
            self.notes.append(note_on("gave way", text, block))
            problem = problem.with_block(block.unplaced())
        return problem

    def _routine(self, problem: Problem, cases: dict[Key, _Case]) -> Iterator[Note]:
        """What is assumed to have gone to plan since the previous plan was made."""
        started, erected = [], []
        for block in problem.blocks:
            case = cases[block.key]
            as_planned = case.old is not None and case.old.start == block.started_on
            if as_planned and not case.was.has_begun and not self._is_known_to_have_begun(case):
                started += [block.label] * (block.status().is_assumed)
            if block.state == "assumed erected" != case.was.state:
                erected.append(block.label)
        for text, labels in (
            (_("Assumed to have started as planned: {blocks}."), started),
            (_("Assumed to have been erected on their finish: {blocks}."), erected),
        ):
            if labels:
                yield Note(
                    "assumed", text.format(blocks=", ".join(labels)), tuple(labels), routine=True
                )
