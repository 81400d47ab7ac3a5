"""Why a plan has no room for a block, and what a compressed block waits for."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from megablock.analysis.nearby import blocks_during, clash
from megablock.model import Bay, Block, Day, Key, Placement, Plan, Problem, _, ordinal, plain
from megablock.model.block import Footprint
from megablock.model.overlaps import Stay, claims_of, closures_under
from megablock.model.ruled_out import never_fits, outsourcing_reason


@dataclass(frozen=True)
class NoRoom:
    reason: str
    full_days: tuple[Day, ...]
    holders: tuple[Block, ...]  # on the ground that would be cheapest to clear


def why_out(problem: Problem, plan: Plan, block: Block) -> NoRoom:
    if block.rule == "outsourced" or never_fits(problem, block):
        return NoRoom(outsourcing_reason(problem, block), (), ())
    yard, window = problem.yard, problem.start_window(block)
    assert window is not None
    others = [plan.by_key[each.key] for each in blocks_during(problem, [block])]
    claims = {bay: _claims_in(problem, bay, others) for bay in yard.bays_for(block)}
    needs = list(claims_of(yard, Stay(block, yard.bays[0], Decimal(0), window[1])))
    full_days = tuple(
        problem.day(day)
        for need in needs
        for day in range(need.start, need.finish)
        if all(
            _free(problem, bay, day, held) < need.right - need.left for bay, held in claims.items()
        )
    )
    options = []
    for bay, held in claims.items():
        for position in _edges(bay, block, needs, held):
            if not closures_under(yard, Stay(block, bay, position, window[1])):
                here = problem.place(block, position, window[1], bay.name)
                options.append(
                    [each.block for each in others if clash(problem, here, _late(problem, each))]
                )
    holders = min(options, key=_cost_to_clear, default=[])

    if not options:
        reason = _("Closed ground leaves no stretch long enough.")
    elif not holders:
        on_time = any(not spot.compression for spot in islice(free_spots(problem, plan, block), 1))
        reason = (
            _("There is room for it. It is held out, or bringing it in was not worth a change.")
            if on_time
            else _("It fits only with compression, its own or that of later blocks.")
        )
    elif full_days:
        reason = _("The yard is too full on {days}.", days=_runs(full_days))
    else:
        text = _(
            "The free ground is too broken up: no {length} m stay free from {first} to {last}."
        )
        reason = text.format(length=plain(block.length), first=window[1], last=block.finish)
    return NoRoom(reason, full_days, tuple(holders))


def free_spots(problem: Problem, plan: Plan, block: Block) -> Iterator[Placement]:
    """Where the block fits with nothing else changed, the earliest start first."""
    yard, window = problem.yard, problem.start_window(block)
    others = [plan.by_key[b.key] for b in blocks_during(problem, [block]) if b.key != block.key]
    days = map(problem.day, range(ordinal(window[0]), ordinal(window[1]) + 1)) if window else ()
    for start in filter(yard.calendar.is_working, days):
        for bay in yard.bays_for(block):
            needs = list(claims_of(yard, Stay(block, bay, Decimal(0), start)))
            for position in _edges(bay, block, needs, _claims_in(problem, bay, others)):
                here = problem.place(block, position, start, bay.name)
                taken = any(clash(problem, here, other) for other in others)
                if not taken and not closures_under(yard, Stay(block, bay, position, start)):
                    yield here


def waits(problem: Problem, plan: Plan) -> dict[Key, str]:
    """What keeps each compressed block from starting earlier."""

    def gone(placement: Placement) -> int:
        return ordinal(placement.block.finish) + problem.yard.changeover_days

    leaving, causes = sorted(plan.in_house, key=gone), {}
    for each in plan.in_house:
        if each.compression and each.start is not None:
            days = each.block.earliest_start, each.start
            first, end = (bisect_right(leaving, ordinal(day), key=gone) for day in days)
            causes[each.block.key] = _waits_for(problem, each, leaving[first:end])
    return causes


def _waits_for(problem: Problem, placement: Placement, leaving: Sequence[Placement]) -> str:
    block, yard, window = placement.block, problem.yard, problem.start_window(placement.block)
    bay = yard.bay(placement.bay)
    if problem.has_begun(block):
        return _("nothing any more: it has started")
    if window is None or bay is None or placement.position is None or placement.start == window[0]:
        return _("no earlier start is left")
    early = problem.place(block, placement.position, window[0], placement.bay)
    causes = [
        (ordinal(other.block.finish) + yard.changeover_days, other.block.label)
        for other in leaving
        if clash(problem, early, other)
    ]
    closed = closures_under(yard, Stay(block, bay, placement.position, window[0]))
    causes += [(closure.footprint.finish, closure.name) for closure in closed]
    return max(causes)[1] if causes else _("nothing: its start was kept as it was set")


def _late(problem: Problem, placement: Placement) -> Placement:
    """The placement at its latest start, since it could wait that long to make room."""
    window = problem.start_window(placement.block)
    if window is None or not placement.in_house:
        return placement
    return problem.place(placement.block, placement.position, window[1], placement.bay)


def _claims_in(problem: Problem, bay: Bay, placements: Sequence[Placement]) -> list[Footprint]:
    stays = (
        Stay(each.block, bay, each.position, each.start)
        for each in placements
        if each.position is not None and each.start is not None and each.bay == bay.name
    )
    claims = [claim for stay in stays for claim in claims_of(problem.yard, stay)]
    return claims + [closure.footprint for closure in problem.yard.closures_in(bay)]


def _free(problem: Problem, bay: Bay, day: int, claims: list[Footprint]) -> Decimal:
    free, edge = bay.length + problem.yard.clearance, Decimal(0)
    for left, right, start, finish in sorted(claims):
        if start <= day < finish:
            free, edge = free - max(Decimal(0), right - max(left, edge)), max(edge, right)
    return free


def _edges(
    bay: Bay, block: Block, needs: list[Footprint], claims: list[Footprint]
) -> Iterator[Decimal]:
    """The positions at which the block would touch something on its left."""
    edges = {Decimal(0), *(claim.right - need.left for claim in claims for need in needs)}
    return (edge for edge in sorted(edges) if 0 <= edge <= bay.length - block.length)


def _cost_to_clear(blocks: list[Block]) -> tuple[bool, Decimal, int]:
    fixed = any(block.standing or block.rule for block in blocks)
    return fixed, sum((block.priority for block in blocks), Decimal(0)), len(blocks)


def _runs(days: Sequence[Day]) -> str:
    runs: list[list[Day]] = []
    for day in days:
        if runs and ordinal(day) == ordinal(runs[-1][-1]) + 1:
            runs[-1][1:] = [day]
        else:
            runs.append([day])
    return ", ".join(" – ".join(map(str, run)) for run in runs)
