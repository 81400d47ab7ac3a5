"""Why a re-plan changed each block. Every reason is read off the two plans, so that it is true.

A reason may point to other blocks, but only to those whose own reasons are already given. So
following the reasons always ends at some news or at some gain, and never goes in a circle.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from megablock.analysis.comparison import left_as_it_was
from megablock.model import N_, Block, Key, Placement, Plan, Problem, _, ngettext, ordinal, plain
from megablock.model.changes import Change, describe_stay
from megablock.model.checker import faults_alone
from megablock.model.ruled_out import never_fits

LEAST_RELIEF = 0.02  # in a block's chance of being stranded, for that to be given as a reason


class _Pointer(NamedTuple):
    """A reason that rests on the changes of other blocks. `text` has the field `{blocks}`."""

    text: str
    blocks: Sequence[Block]


class _Gain(NamedTuple):
    """What one change gains by itself, in the plan's unit and in words."""

    amount: float = 0
    text: str = ""


def with_reasons(
    problem: Problem, previous: Plan, plan: Plan, changes: Sequence[Change], said: Collection[Key]
) -> tuple[Change, ...]:
    """Gives each change its `why`. Blocks are `said` to have started, as against assumed to."""
    week = _Week(problem, previous, plan, said)
    found = {each.block.key: week.reason(each) for each in changes}
    waiting = {key: each for key, each in found.items() if isinstance(each, _Pointer)}
    told = {key: each for key, each in found.items() if isinstance(each, str)}
    followers = defaultdict(list)
    for key, pointer in waiting.items():
        for block in pointer.blocks:
            followers[block.key].append(key)

    def follow(keys: Iterable[Key]) -> None:
        queue = deque(keys)
        while queue:
            pointer = waiting.get(key := queue.popleft())
            if pointer and (names := [b.label for b in pointer.blocks if b.key not in waiting]):
                told[key] = _(waiting.pop(key).text, blocks=", ".join(names))
                queue.extend(followers[key])

    follow(list(waiting))
    # The rest owe nothing to any news. Each group of them begins at the block that gains most.
    gains = {c.block.key: week.gain(c) for c in changes if c.block.key in waiting}
    for key in sorted(gains, key=lambda key: (-gains[key].amount, found[key] != _NO_CAUSE)):
        if waiting.pop(key, None):
            told[key] = gains[key].text or _("Nothing forces it: the plan as a whole gains by it.")
            follow(followers[key])
    return tuple(replace(each, why=told[each.block.key]) for each in changes)


_NO_CAUSE = _Pointer("", ())


class _Stays:
    """A plan's built blocks by bay, to find those that are in a block's way."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._yard = problem.yard
        self._by_bay: dict[str, list[tuple[int, int, Placement]]] = defaultdict(list)
        for each in plan.in_house:
            self._by_bay[each.bay].append((*self._days(each), each))

    def in_the_way_of(self, stay: Placement) -> list[Placement]:
        first, end = self._days(stay)
        return [
            each
            for begins, ends, each in (self._by_bay[stay.bay] if stay.in_house else ())
            if begins < end and first < ends and each.block.key != stay.block.key
            if stay.clashes_with(each, self._yard)
        ]

    def _days(self, stay: Placement) -> tuple[int, int]:
        return ordinal(stay.start or 0), self._yard.gone(stay.block)


class _Week:
    def __init__(self, problem: Problem, previous: Plan, plan: Plan, said: Collection[Key]) -> None:
        self.problem, self.previous, self.plan, self.said = problem, previous, plan, said
        self._then, self._now = _Stays(problem, previous), _Stays(problem, plan)
        self._cancelled = {b.key for b in problem.set_aside if b.state == "cancelled"}

    def reason(self, change: Change) -> str | _Pointer:
        problem, before, after, block = self.problem, change.before, change.after, change.block
        if after is None:
            is_cancelled = block.key in self._cancelled
            return _("It is cancelled.") if is_cancelled else _("It has left the list.")
        if change.is_of_erection_alone:
            return _why_erection_moved(before.block if before else block, block)
        if block.started_on is not None:
            if block.key not in self.said and block.status().is_assumed:
                return _("It could not start as planned, and is assumed to have started since.")
            return _("It has started: {spot}.", spot=describe_stay(after, problem.yard))
        if block.rule == "outsourced" and block.state != "contracted":
            return _after_a_missed_start(problem, before, _("Its rule is to outsource it."))
        cannot = never_fits(problem, block)
        if cannot and (before is None or not _was_missed(problem, before)):
            return cannot
        if before is None:
            return _("It was not in the previous plan.")
        return self._why_it_gives_way(before, block, cannot) or self._why_it_chose(before, after)

    def _why_it_gives_way(
        self, before: Placement, block: Block, cannot: str | None
    ) -> str | _Pointer | None:
        """Says what stands in the way of its old place and start, if anything does."""
        problem, previous = self.problem, self.previous
        as_before = problem.placed(block, before.place, before.start)
        takers = self._now.in_the_way_of(as_before)
        if _was_missed(problem, before) and not _window_moved(before, block):
            missed = _("It did not start on {day}.", day=before.start)
            holders = (_news_of(problem, previous, e, before) for e in takers if e.block.standing)
            return " ".join(filter(None, (next(filter(None, holders), missed), cannot)))
        if faults := faults_alone(problem, [as_before]):
            if _window_moved(before, block):
                return _after_a_missed_start(problem, before, _own_window(block))
            fault = faults[0].removeprefix(f"{block.label}: ")
            return _own_news(problem, before.block, block) or fault
        if not takers:
            return None
        news = (_news_of(problem, previous, each, before) for each in takers)
        # Its own change is the cause only where it would have fitted without it.
        fitted = not any(before.clashes_with(each, problem.yard) for each in takers)
        own = _own_news(problem, before.block, block) if fitted else ""
        if reason := own or next(filter(None, news), ""):
            return reason
        if cramped := [each.block.label for each in takers if self._is_unchanged(each)]:
            text = _("With the yard and the blocks as they are now, it is too close to {blocks}.")
            return text.format(blocks=", ".join(cramped))
        return _Pointer(N_("It makes room for {blocks}."), [each.block for each in takers])

    def _is_unchanged(self, stay: Placement) -> bool:
        old = self.previous.by_key.get(stay.block.key)
        return old is not None and (old.spot, old.block.finish) == (stay.spot, stay.block.finish)

    def _why_it_chose(self, before: Placement, after: Placement) -> str | _Pointer:
        """Says why it changed, though nothing stood in the way of its old place."""
        old, block, aim = before.block, after.block, self.problem.aim
        if (old.earliest_start, old.latest_start) != (block.earliest_start, block.latest_start):
            return _own_window(block)
        was, now = aim.worth(old), aim.worth(block)
        was_priced = bool(was) or not aim.unit.currency  # money may be newly on
        if was_priced and was != now and (now > was) == after.in_house != before.in_house:
            return _(aim.unit.worth_went, old=aim.unit.amount(was), new=aim.unit.amount(now))
        if leavers := [each.block for each in self._then.in_the_way_of(after)]:
            return _Pointer(N_("It takes ground that {blocks} left."), leavers)
        return _NO_CAUSE

    def gain(self, change: Change) -> _Gain:
        """Finds the most that the change gains by itself."""
        before, after, aim = change.before, change.after, self.problem.aim
        assert before is not None
        assert after is not None
        gains = [self._reliefs.get(change.block.key, _Gain())]
        if after.in_house and not before.in_house:
            worth = aim.worth(change.block)
            text = _("Building it here is worth {amount}.", amount=aim.unit.difference(worth))
            gains.append(_Gain(float(worth), text))
        if after.in_house and (days := before.compression - after.compression) > 0:
            text = ngettext(
                "It saves {count} day of compression.",
                "It saves {count} days of compression.",
                days,
            )
            gains.append(_Gain(float(days * aim.day_cost(change.block)), text))
        return max(gains)

    @cached_property
    def _reliefs(self) -> dict[Key, _Gain]:
        """Credits each risk that has shrunk to its block, or else to the one that it waited for."""
        aim, found = self.problem.aim, dict[Key, _Gain]()
        if not aim.lateness:
            return found
        now = {each.block.key: each for each in aim.risk(self.plan, aim.lateness).blocks}
        unchanged = left_as_it_was(self.problem, self.previous, self.plan)
        for old in aim.risk(unchanged, aim.lateness).blocks:
            key, own = old.block.key, self.plan.by_key[old.block.key]
            chance, loss = (now[key].chance, now[key].loss) if key in now else (0, 0)
            if not own.in_house:
                loss = float(aim.worth(old.block))
                text = _("Its chance of being stranded by a late block was {old:.0%}.")
            elif own.spot != unchanged.by_key[key].spot:
                text = _("Its chance of being stranded falls from {old:.0%} to {new:.0%}.")
            else:
                key = old.after.key
                text = _("The chance that it strands {block} falls from {old:.0%} to {new:.0%}.")
            if old.chance - chance >= LEAST_RELIEF:
                text = text.format(block=old.block.label, old=old.chance, new=chance)
                gain = _Gain(max(0, old.loss - loss), text)
                found[key] = max(gain, found.get(key, gain))
        return found


def _why_erection_moved(old: Block, block: Block) -> str:
    if block.state == "erected":
        return _("It was erected on {day}.", day=block.finish)
    if block.state == "late":
        return _("It is late, and stays until {day}.", day=block.finish)
    if old.listed_finish == block.finish:
        return _("It is back on the erection day that the list gives.")
    return _("Its erection day was changed, in the list or by the planner.")


def _was_missed(problem: Problem, before: Placement) -> bool:
    today = problem.as_of
    return before.start is not None and today is not None and ordinal(before.start) < ordinal(today)


def _after_a_missed_start(problem: Problem, before: Placement | None, reason: str) -> str:
    """Begins the reason with the start that the block has missed, if it has."""
    if before is None or not _was_missed(problem, before):
        return reason
    return f"{_('It did not start on {day}.', day=before.start)} {reason}"


def _window_moved(before: Placement, block: Block) -> bool:
    if before.start is None:
        return False
    return not ordinal(block.earliest_start) <= ordinal(before.start) <= ordinal(block.latest_start)


def _own_window(block: Block) -> str:
    if block.earliest_start == block.latest_start:
        return _("Its start is now {day}.", day=block.earliest_start)
    text = _("It may now start from {first} to {last}.")
    return text.format(first=block.earliest_start, last=block.latest_start)


def _own_news(problem: Problem, old: Block, new: Block) -> str:
    if ordinal(new.finish) > ordinal(old.finish):
        return _("Its finish went from {old} to {new}.", old=old.finish, new=new.finish)
    if new.length > old.length:
        return _(
            "Its length went from {old} m to {new} m.", old=plain(old.length), new=plain(new.length)
        )
    if _is_wider(problem, old, new):
        sizes = {"old": problem.yard.size_of(old), "new": problem.yard.size_of(new)}
        return _("Its size went from {old} m to {new} m.", **sizes)
    return ""


def _is_wider(problem: Problem, old: Block, new: Block) -> bool:
    return problem.yard.has_wide_bays and (new.width or 0) > (old.width or 0)


def _news_of(problem: Problem, previous: Plan, taker: Placement, before: Placement) -> str:
    """What has happened to a block, if that alone brings it onto the ground of `before`."""
    block, old = taker.block, previous.by_key.get(taker.block.key)
    if old is None or old.place != taker.place:
        return (
            _("{block} was set down on its ground.", block=block.label)
            if block.started_on is not None
            else ""
        )
    assert old.start is not None and taker.start is not None and before.start is not None
    if ordinal(old.block.finish) <= ordinal(before.start) and ordinal(block.finish) > ordinal(
        old.block.finish
    ):
        return _("{block} now stays until {day}.", block=block.label, day=block.finish)
    if ordinal(taker.start) < ordinal(old.start) and ordinal(old.start) >= ordinal(
        before.block.finish
    ):
        return _("{block} now comes earlier, on {day}.", block=block.label, day=taker.start)
    if block.length > old.block.length and not before.clashes_with(old, problem.yard):
        return _("{block} is now {length} m long.", block=block.label, length=plain(block.length))
    if _is_wider(problem, old.block, block) and not before.clashes_with(old, problem.yard):
        return _("{block} is now {size} m.", block=block.label, size=problem.yard.size_of(block))
    return ""
