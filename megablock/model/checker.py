"""Judges a plan against a problem, sharing no code with the solvers."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from megablock.model.block import Block
from megablock.model.faults import Fault
from megablock.model.language import _
from megablock.model.overlaps import collisions
from megablock.model.placement import Placement
from megablock.model.plan import Plan
from megablock.model.problem import Problem
from megablock.model.units import Day, ordinal, plain
from megablock.model.yard import Bay, unknown_bay


def check(problem: Problem, plan: Plan) -> list[Fault]:
    """Every rule that the plan breaks; an empty list means that it can be built.

    Lengths and days come from the problem, never from the plan's own copy of a block.
    """
    blocks = {block.key: block for block in problem.blocks}
    faults = [Fault(message) for message in _roll_call(problem, plan)]
    stays = []
    for placement in plan:
        if (block := blocks.get(placement.block.key)) is None:
            continue
        broken = list(_broken_choices(problem, block, placement))
        if placement.in_house and placement.start is not None:
            bay, is_fact = problem.yard.bay(placement.bay), problem.is_pinned(block)
            broken += _broken_start(problem, block, placement.start)
            if bay:
                stays.append(problem.placed(block, placement.place, placement.start))
            if is_fact:  # it is not judged, but the plan has to tell it truly
                if bay is not problem.yard.bay_of(block):
                    broken.append(_("It stands in bay {bay}.", bay=", ".join(block.bays)))
            elif bay:
                broken += _broken_place(problem, stays[-1], bay)
            else:
                broken.append(unknown_bay(problem.yard, placement.bay))
        faults += (Fault(f"{block.label}: {text}", blocks=(block.label,)) for text in broken)

    if problem.yard.clearance or problem.yard.changeover_days:
        text = _("{first} and {second} overlap, or lack clearance or changeover, on day {day}.")
    else:
        text = _("{first} and {second} overlap on day {day}.")
    for arrival, holder, day in collisions(problem.yard, stays, problem.is_pinned):
        first, second = stays[holder].block, stays[arrival].block
        when = problem.day(day) if type(stays[arrival].start) is type(first.finish) else day
        message = text.format(first=first.label, second=second.label, day=when)
        faults.append(Fault(message, blocks=(first.label, second.label)))
    return faults


def _roll_call(problem: Problem, plan: Plan) -> Iterator[str]:
    times = Counter(placement.block.key for placement in plan)
    for block in problem.blocks:
        count = times.pop(block.key, 0)
        if count == 0:
            yield _("{block} is missing from the plan.", block=block.label)
        elif count > 1:
            yield _("{block} is in the plan more than once.", block=block.label)
    aside = {block.key for block in problem.set_aside}  # an older plan may still have them
    for key in (key for key in times if key not in aside):
        yield _("{block} is not in the block list.", block=plan.by_key[key].block.label)


def _broken_choices(problem: Problem, block: Block, placement: Placement) -> Iterator[str]:
    if (placement.position is None) != (placement.start is None):
        yield _("It needs both a position and a start, or neither.")
    if block.position is not None and placement.position != block.position:
        yield _("It stands at {position} m and must stay there.", position=plain(block.position))
    elif block.standing and (given := placement.place):
        own = problem.yard.place_of(block)
        if own and own.across is not None and own[2:] != given[2:]:
            yield _("It stands at {place} and must stay there.", place=own)
    if block.started_on is not None and not placement.in_house:
        yield _("It started on day {day}, which cannot change.", day=block.started_on)
    if block.status().is_called_off:
        if placement.in_house:
            yield _("It is contracted out or cancelled.")
    elif block.rule == "in-house" and not placement.in_house:
        yield _("Its rule is to build it in-house.")
    if block.rule == "outsourced" and placement.in_house:
        yield _("Its rule is to outsource it.")


def _broken_place(problem: Problem, stay: Placement, bay: Bay) -> Iterator[str]:
    block, left, yard = stay.block, stay.position or Decimal(0), problem.yard
    if bay.wide != (stay.position_across is not None):
        yield (
            _("In a wide bay it needs a position across too.")
            if bay.wide
            else _("Its bay is one row, in which there is no position across.")
        )
    elif stay.sticks_out(bay) and bay.wide and stay.patches:
        ground = stay.patches[-1].describe()
        yield _("It covers {ground}, and sticks out of {bay}.", ground=ground, bay=bay.describe())
    elif stay.sticks_out(bay):
        yield _(
            "It lies from {left} to {right} m, outside 0 to {length} m.",
            left=plain(left),
            right=plain(left + block.length),
            length=plain(bay.length),
        )
    elif bay.wide and stay.rotated not in block.rotations(yard.allow_rotation):
        yield _("It may not be turned.") if stay.rotated else _("It has to be turned.")
    elif refusal := yard.refusal(bay, block):
        yield _("It cannot lie in bay {bay}: {reason}.", bay=bay.name, reason=refusal)
    elif yard.needs_road(block) and not any(_touches(stay, bay, side) for side in bay.roads):
        yield _("It leaves by transporter, so it has to stand beside a road.")
    for closure in stay.closures_under(problem.yard):
        yield _("It is on the closed ground '{name}'.", name=closure.name)


def _touches(stay: Placement, bay: Bay, side: str) -> bool:
    along, across = stay.block.extent(stay.rotated)
    if side in ("left", "right"):
        return stay.position == (0 if side == "left" else bay.length - along)
    return not bay.wide or stay.position_across == (0 if side == "front" else bay.depth - across)


def _broken_start(problem: Problem, block: Block, start: Day) -> Iterator[str]:
    in_window = ordinal(block.earliest_start) <= ordinal(start) <= ordinal(block.latest_start)
    if block.started_on is not None:
        if start != block.started_on:
            yield _("It started on day {day}, which cannot change.", day=block.started_on)
    elif isinstance(start, date) != problem.dated or not in_window:
        yield _(
            "It starts on day {start}, outside its window from {earliest} to {latest}.",
            start=start,
            earliest=block.earliest_start,
            latest=block.latest_start,
        )
    elif (
        not problem.is_pinned(block)
        and problem.as_of is not None
        and ordinal(start) < ordinal(problem.as_of)
    ):
        yield _("It starts on day {start}, which is past.", start=start)
    elif not problem.yard.calendar.is_working(start) and problem.start_window(block) != (
        start,
        start,
    ):
        yield _("It starts on {start}, a day off.", start=start)


def stands_alone(problem: Problem, placement: Placement) -> bool:
    """Whether it breaks no rule in an empty yard."""
    return not faults_alone(problem, [placement])


def faults_alone(problem: Problem, placements: Iterable[Placement]) -> list[str]:
    plan = Plan(placements)
    part = problem.only(each.block for each in plan)
    return [fault.message for fault in check(part, plan)]
