"""The solver's door: a Problem becomes integer arrays, and positions become a Plan again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from operator import mul, sub
from typing import NamedTuple

import numpy as np

from megablock.model import Block, Day, InputError, Placement, Plan, Problem, _, ordinal
from megablock.model.block import LEFT_SHARE
from megablock.model.place import Place
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import (
    BLOCK,
    OUT,
    STAGE,
    Arrays,
    Ints,
    Longs,
    Records,
    YardArrays,
)
from megablock.solver.encoding.grid import Grid, Held
from megablock.solver.encoding.neighbours import link_barriers, link_blocks
from megablock.solver.encoding.risk import caution_for, link_lateness, no_lateness
from megablock.solver.encoding.worth import MAX_TOTAL_WORTH, Scale, scale_for

PARTS_FOR_MEANS = 2**14


class _Candidate(NamedTuple):
    """A block that could be built, with the choices left to the solver."""

    listed_at: int
    block: Block
    first: Day
    last: Day
    fixed: Place | None
    before: Placement | None  # where changing it has a cost


@dataclass(frozen=True)
class Encoding:
    """A problem in integers, with what it takes to translate answers back."""

    problem: Problem
    arrays: Arrays
    ground: YardArrays
    scale: Scale
    listed_at: list[int]  # each block's index in the list; those that leave no choice have none
    grid: Grid
    first_day: int

    def block(self, number: int) -> Block:
        return self.problem.blocks[self.listed_at[number]]

    def plan(self, positions: Longs, delays: Ints) -> Plan:
        problem, blocks = self.problem, self.arrays.blocks
        starts = blocks["earliest"].copy()
        late = (delays > 0) & (positions != OUT)
        starts[late] = self.ground.working_days[(blocks["ready"] + delays)[late]]
        begun = Plan(problem.begun()).by_key
        placements = {at: begun.get(block.key) for at, block in enumerate(problem.blocks)}
        for at, position, start in zip(
            self.listed_at, positions.tolist(), starts.tolist(), strict=True
        ):
            if position != OUT:
                place, day = self.grid.place(position), problem.day(self.first_day + start)
                placements[at] = problem.placed(problem.blocks[at], place, day)
        return Plan(placements.get(at) or problem.place(b) for at, b in enumerate(problem.blocks))

    def positions(self, plan: Plan) -> Longs:
        """The plan's positions by block number, whether or not they still fit together."""
        positions = np.full(len(self.listed_at), OUT, np.int64)
        for number, block in enumerate(map(self.block, range(len(positions)))):
            if (given := plan.by_key.get(block.key)) is not None:
                positions[number] = self.grid.position(block, given.place)
        return positions


def encode(
    problem: Problem, anchors: Anchors | None = None, for_the_mean: bool = False
) -> Encoding:
    """`for_the_mean` makes worth the mean under the problem's lateness, if it has any."""
    yard = problem.yard
    found = (_candidate(problem, at, anchors) for at in range(len(problem.blocks)))
    chosen = sorted(filter(None, found), key=lambda each: ordinal(each.block.finish))
    first_day = min(
        (ordinal(each.first) for each in chosen), default=ordinal(problem.blocks[0].finish)
    )
    risky = for_the_mean and any(problem.lateness[1:]) and bool(chosen)
    held = _held_ground(problem, first_day - len(problem.lateness) * risky)
    listed = [each.block for each in chosen]
    allowed = np.array(
        [yard.refusal(bay, block) is None for block in listed for bay in yard.bays], np.bool_
    ).reshape(len(listed), len(yard.bays))
    has_wide_bay = allowed @ np.array([bay.wide for bay in yard.bays])
    widths = [b.width if wide else None for b, wide in zip(listed, has_wide_bay, strict=True)]
    amounts = *filter(None, widths), *_amounts(problem, chosen, held)
    grid = Grid(yard, amounts, min(map(_shortest, listed), default=yard.length))

    blocks = np.zeros(len(chosen), BLOCK)
    working_days = _fill_days(blocks, problem, chosen, first_day)
    stages = _fill_places(blocks, grid, chosen, first_day)
    blocks["width"] = [grid.units(width + yard.clearance) if width else 1 for width in widths]
    scale = _fill_worth(blocks, problem, chosen, anchors, risky)

    ground = YardArrays(
        bay_edges=np.array(grid.edges, np.int64),
        allowed=allowed,
        closed=grid.closed_ground(held, first_day),
        working_days=working_days,
    )
    most = int(np.abs(blocks["worth"]).sum() + blocks["bonus"].sum())
    most += int(blocks["day_cost"] @ (blocks["latest"] - blocks["earliest"]))
    lateness, caution = no_lateness(), caution_for(problem) if risky else 0
    if risky:
        most += int(np.abs(blocks["worth_at_stake"]).sum())
        begun = [
            (block, grid.corner(bay, claim.left, claim.front), right - left, back - front)
            for bay, claim, block in held
            if claim.finish >= ordinal(block.finish)  # its last stage
            for left, right, front, back in [grid.rectangle(bay, claim)]
        ]
        lateness = link_lateness(problem, listed, begun, blocks, working_days, first_day)
    arrays = Arrays(
        blocks=blocks,
        outlasting=link_blocks(blocks, caution),
        barriers=link_barriers(blocks, stages, ground, yard.changeover_days, yard.has_wide_bays),
        stages=stages,
        yard=grid.edges[-1],
        growing=len(stages) > 0,
        risky=risky,
        caution=caution,
        lateness=lateness,
        penalty=min(2 * most + 1, 2**61 // max(1, int(blocks["required"].sum()))),
        floor=grid.floor(listed, blocks, allowed) if yard.has_wide_bays else None,
    )
    listed_at = [each.listed_at for each in chosen]
    return Encoding(problem, arrays, ground, scale, listed_at, grid, first_day)


def _candidate(problem: Problem, at: int, anchors: Anchors | None) -> _Candidate | None:
    block = problem.blocks[at]
    window = problem.start_window(block)
    if window is None or block.rule == "outsourced" or not problem.yard.has_bay_for(block):
        return None
    if block.status().is_called_off or problem.is_pinned(block):
        return None
    fixed = problem.yard.place_of(block)
    before = anchors.plan.by_key.get(block.key) if anchors else None
    if anchors is None or before is None:
        return _Candidate(at, block, *window, fixed, None)
    is_locked, is_capped = block.key in anchors.locked, block.key in anchors.capped
    if before.start is None:
        if is_locked or is_capped:
            return None
    elif is_locked:
        fixed, window = before.place, (before.start, before.start)
    elif is_capped and ordinal(before.start) <= ordinal(window[1]):
        first = max(before.start, window[0], key=ordinal)
        window = problem.yard.calendar.narrow(first, window[1]) or window
    return _Candidate(at, block, *window, fixed, None if anchors.change_cost is None else before)


def _held_ground(problem: Problem, first_day: int) -> list[Held]:
    """What blocks that have begun still claim, by bay. They may overlap, so they are barriers."""
    yard, held = problem.yard, []
    for each in problem.begun():
        if bay := yard.bay(each.bay):
            end = bay.length + yard.clearance
            held += [
                (yard.bays.index(bay), claim._replace(right=min(claim.right, end)), each.block)
                for claim in each.claims(yard)
                if claim.finish > first_day
                and claim.left < end
                and claim.front < bay.depth + yard.clearance
            ]
    return held


def _shortest(block: Block) -> Decimal:
    return block.stages[0].length if block.stages else block.length


def _free_sides(block: Block, stage_length: Decimal) -> tuple[Decimal, Decimal]:
    left = (block.length - stage_length) * LEFT_SHARE[block.grows_toward]
    return left, block.length - stage_length - left


def _amounts(problem: Problem, chosen: list[_Candidate], held: list[Held]) -> Iterator[Decimal]:
    """The metres of the blocks that have to be whole units."""
    for bay, claim, _block in held:
        ground = problem.yard.bays[bay]
        yield from claim[:2]
        if ground.wide:
            yield from (edge for edge in claim[2:4] if edge < ground.depth + problem.yard.clearance)
    for each in chosen:
        yield each.block.length
        for stage in each.block.stages:
            yield from _free_sides(each.block, stage.length)
        for place in filter(None, (each.fixed, each.before.place if each.before else None)):
            yield from (place.position, place.across or Decimal(0))


def _fill_days(
    blocks: Records, problem: Problem, chosen: list[_Candidate], first_day: int
) -> Longs:
    yard = problem.yard
    blocks["earliest"] = [ordinal(each.first) - first_day for each in chosen]
    blocks["latest"] = [ordinal(each.last) - first_day for each in chosen]
    blocks["finish"] = [yard.gone(each.block) - first_day for each in chosen]
    days = np.arange(blocks["finish"].max(initial=0) + 1, dtype=np.int64)
    if yard.calendar:
        days = days[[yard.calendar.is_working(problem.day(first_day + n)) for n in days.tolist()]]
    blocks["ready"] = np.searchsorted(days, blocks["earliest"])
    blocks["home_delay"] = [
        yard.calendar.working_days(each.first, each.before.start)
        if each.before and each.before.start is not None
        else 0
        for each in chosen
    ]
    blocks["gone"] = np.searchsorted(days, blocks["finish"])
    return days


def _fill_places(blocks: Records, grid: Grid, chosen: list[_Candidate], first_day: int) -> Records:
    blocks["length"] = [grid.units(each.block.length + grid.yard.clearance) for each in chosen]
    blocks["shortest"] = [grid.units(_shortest(each.block)) for each in chosen]
    blocks["fixed"] = [grid.position(each.block, each.fixed) for each in chosen]
    blocks["home"] = [grid.position(e.block, e.before.place if e.before else None) for e in chosen]
    blocks["required"] = [each.block.must_be_built and not each.fixed for each in chosen]
    counts = [len(each.block.stages) for each in chosen]
    blocks["stages_end"] = np.cumsum(counts)
    blocks["stages"] = blocks["stages_end"] - np.array(counts, np.uint32)
    stages = [
        (ordinal(until) - first_day, *map(grid.units, _free_sides(each.block, length)))
        for each in chosen
        for length, until in each.block.stages
    ]
    return np.array(stages, STAGE)


def _fill_worth(
    blocks: Records,
    problem: Problem,
    chosen: list[_Candidate],
    anchors: Anchors | None,
    risky: bool,
) -> Scale:
    calendar, change_cost = problem.yard.calendar, anchors.change_cost if anchors else None
    # Days that a lock or today's date has already taken, whatever the solver does.
    lost = [calendar.working_days(each.block.earliest_start, each.first) for each in chosen]
    days = [
        a + b for a, b in zip(lost, (blocks["latest"] - blocks["earliest"]).tolist(), strict=True)
    ]
    dearer, extra = anchors.past_notice if anchors else (), problem.aim.stranding_cost
    unwarned = [each.block.key not in dearer for each in chosen]
    priorities = [problem.aim.worth(e.block) + extra * (e.block.key in dearer) for e in chosen]
    costs = [problem.aim.day_cost(each.block) for each in chosen]
    for parts in (PARTS_FOR_MEANS, 1) if risky else (1,):
        scale = scale_for(problem, priorities, costs, sum(days), change_cost, parts)
        in_units = {cost: scale.of_amount(cost) for cost in set(costs)}
        day_costs = [
            scale.per_day if problem.least_outsourcing_first else in_units[c] for c in costs
        ]
        worths = list(map(sub, map(scale.of_priority, priorities), map(mul, day_costs, lost)))
        stranding = scale.of_amount(extra) if risky else 0
        most = sum(map(abs, worths)) + sum(map(mul, day_costs, days)) + max(day_costs, default=0)
        if most + (scale.per_change + stranding) * len(chosen) <= MAX_TOTAL_WORTH:
            break
    else:
        raise InputError(
            _(
                "The priorities and costs have too many digits to be added up exactly for a list "
                "of this size. Round them to fewer digits."
            )
        )
    returning = [each.before is not None and not each.before.in_house for each in chosen]

    blocks["plain_worth"], blocks["day_cost"] = worths, day_costs
    blocks["worth_at_stake"] = blocks["plain_worth"] + stranding * np.array(unwarned, np.int64)
    blocks["worth"] = blocks["plain_worth"] - scale.per_change * np.array(returning, np.int64)
    blocks["bonus"] = np.where(blocks["home"] == OUT, 0, scale.per_change)
    # Short notice was added to these worths, but is a cost of going out and no gain of staying.
    begun = problem.aim.score(Plan(problem.begun())) - extra * unwarned.count(False)
    return replace(scale, begun=begun)
