"""Why a plan has no room for a block, and what a compressed block waits for."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from megablock.analysis.room import Room
from megablock.model import Block, Day, Key, Placement, Plan, Problem, _, ordinal
from megablock.model.ruled_out import never_fits
from megablock.model.spots import spot_words


@dataclass(frozen=True)
class NoRoom:
    reason: str
    full_days: tuple[Day, ...] = ()
    holders: tuple[Block, ...] = ()  # on the ground that would be cheapest to clear
    spots: tuple[str, ...] = ()  # of each of those

    def __str__(self) -> str:
        if not self.holders:
            return self.reason
        pairs = zip(self.holders, self.spots, strict=True)
        names = ", ".join(f"{b.label} ({spot})" if spot else b.label for b, spot in pairs)
        return f"{self.reason} {_('Its ground is held by {blocks}.', blocks=names)}"


class Reasons:
    """Why blocks are out of one plan, in which the planner keeps the `held` ones as they are."""

    def __init__(self, problem: Problem, plan: Plan, held: Collection[Key] = ()) -> None:
        self.problem, self.plan, self.held = problem, plan, held
        self._room, self._known = Room(problem, plan), dict[Block, NoRoom]()

    def why_out(self, block: Block) -> NoRoom:
        """Gives the reason. It is worked out once, since a workbook asks for it on two sheets."""
        if block not in self._known:
            self._known[block] = self._why_out(block)
        return self._known[block]

    def _why_out(self, block: Block) -> NoRoom:
        problem = self.problem
        if block.rule == "outsourced" and block.state != "contracted":
            return NoRoom(_("Its rule is to outsource it."))
        if reason := never_fits(problem, block):
            return NoRoom(reason)
        window = problem.start_window(block)
        assert window is not None
        bays = problem.yard.bays_for(block)
        full_days = tuple(map(problem.day, self._room.days_too_full(block, window[1], bays)))
        cheapest = self._room.cheapest_to_clear(block, window[1], bays)
        holders, is_shut_out = tuple(cheapest or ()), cheapest is None
        if block.key in self.held:
            reason = _("You sent it out, and it stays out until you lift that.")
        elif (holders or is_shut_out) and self._lacks_only_a_road(block, window[1]):
            reason = _("It leaves by transporter, and there is no room for it beside a road.")
        elif is_shut_out:
            reason = _("Closed ground leaves no stretch long enough.")
        elif not holders and problem.lateness:
            reason = _(
                "It fits on paper, but is not worth the compression and the risk that it brings."
            )
        elif not holders and self._room.has_room(block, window[0], bays):
            reason = _(
                "There is room for it. It is held out, or bringing it in was not worth a change."
            )
        elif not holders:
            reason = _("It fits only with compression, its own or that of later blocks.")
        elif full_days:
            reason = _too_full(full_days)
        else:
            reason = _(
                "No stretch of {length} m stays free from {first} to {last}.",
                length=problem.yard.size_of(block),
                first=window[1],
                last=block.finish,
            )
        spots = (spot_words(problem.yard, self.plan.by_key[each.key]) for each in holders)
        return NoRoom(reason, full_days, holders, tuple(spots))

    def _lacks_only_a_road(self, block: Block, start: Day) -> bool:
        if not (yard := self.problem.yard).needs_road(block):
            return False
        lifted = replace(block, leaves_by=None)
        return self._room.has_room(lifted, start, yard.bays_for(lifted))


def waits(problem: Problem, plan: Plan) -> dict[Key, str]:
    """What keeps each compressed block from starting earlier."""

    def gone(placement: Placement) -> int:
        return problem.yard.gone(placement.block)

    by_bay, causes = dict[str, list[Placement]](), {}
    for each in sorted(plan.in_house, key=gone):
        by_bay.setdefault(each.bay, []).append(each)
    for each in plan.in_house:
        if each.compression and each.start is not None:
            leaving, days = by_bay[each.bay], (each.block.earliest_start, each.start)
            first, end = (bisect_right(leaving, ordinal(day), key=gone) for day in days)
            causes[each.block.key] = _waits_for(problem, each, leaving[first:end])
    return causes


def _waits_for(problem: Problem, placement: Placement, leaving: Sequence[Placement]) -> str:
    block, yard, window = placement.block, problem.yard, problem.start_window(placement.block)

    if problem.is_pinned(block):
        return _("it has started already")
    if window is None or yard.bay(placement.bay) is None or placement.start == window[0]:
        return _("no earlier start is left")
    early = replace(placement, start=window[0])
    causes = [(yard.gone(e.block), e.block.label) for e in leaving if early.clashes_with(e, yard)]
    causes += [(closure.patch.finish, closure.name) for closure in early.closures_under(yard)]
    return max(causes)[1] if causes else _("its start was kept as it was set")


def _too_full(days: Sequence[Day]) -> str:
    runs: list[list[Day]] = []
    for day in days:
        if runs and ordinal(day) == ordinal(runs[-1][-1]) + 1:
            runs[-1][1:] = [day]
        else:
            runs.append([day])
    if len(runs) > 2:
        text = _("The yard is too full on {count} days from {first} to {last}.")
        return text.format(count=len(days), first=days[0], last=days[-1])
    named = ", ".join(" – ".join(map(str, run)) for run in runs)
    return _("The yard is too full on {days}.", days=named)
