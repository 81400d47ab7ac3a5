"""The rules of a block list.

They work on mappings of field to value and pass over missing values, so that a reader can report
a row's contradictions together with its unreadable cells.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from statistics import median
from typing import Any, get_args

from megablock.model.block import Block, Exit, Growth, Key, Rotation, Rule, label
from megablock.model.faults import Fault
from megablock.model.fields import MAX_STAGES
from megablock.model.language import N_, _
from megablock.model.overlaps import collisions
from megablock.model.placement import Placement
from megablock.model.spots import placed_by_spots, spots_named, unknown_spot
from megablock.model.status import Said, State
from megablock.model.units import from_ordinal, length_fault, ordinal, plain, score_fault
from megablock.model.yard import Yard, unknown_bay

MAX_BLOCKS = 25_000
MAX_SPAN_DAYS = 36_525
MAX_DAY_NUMBER = 1_000_000
YEARS = range(1900, 9000)
DAY_FIELDS = ("earliest_start", "latest_start", "finish")
_STATES, _RULES, _GROWTHS = ((None, *get_args(kind)) for kind in (State, Rule, Growth))

Fields = Mapping[str, Any]
Complaints = Iterator[tuple[str, str | None]]  # a column, and what is wrong with it, if anything


def list_faults(
    rows: Mapping[int, Fields], yard: Yard | None, replanning: bool = False, as_read: bool = False
) -> list[Fault]:
    """Everything wrong with the blocks, which are keyed by their row number.

    What has happened is not judged: a block that has started, or in a re-plan any with a position.
    Unlike a what-if, a list `as_read` needs the width of a block for which the rows are too small.
    """
    if len(rows) > MAX_BLOCKS:
        return [Fault(too_many_blocks())]
    faults = [
        Fault(message, row, column)
        for row, block in rows.items()
        for rule in (_amounts, _window, partial(_facts, replanning), _choices, _stages)
        for column, message in rule(block)
        if message
    ]
    faults = [_at_the_odd_day(fault, rows) for fault in faults]
    faults += _day_faults(rows)
    if yard is not None:
        unsound = {fault.row for fault in faults if fault.column not in ("priority", "block")}
        faults += _yard_faults(rows, yard, unsound, replanning, as_read)
    faults += _twin_faults(rows)
    return sorted(faults, key=lambda fault: fault.row or 0)


def _at_the_odd_day(fault: Fault, rows: Mapping[int, Fields]) -> Fault:
    """Of a start that is long after its finish, the one further from the rows around is wrong."""
    start, finish = (rows[fault.row or 0].get(name) for name in ("earliest_start", "finish"))
    if fault.column != "earliest_start" or start is None or not _comparable(finish, start):
        return fault
    around = (rows.get((fault.row or 0) + n, {}).get("earliest_start") for n in range(-3, 4) if n)
    days = [ordinal(day) for day in around if day is not None]
    own = [ordinal(day) for day in (start, finish) if day is not None]
    is_finish = days and own[0] - own[1] > 60 and sum(own) / 2 < median(days)
    return replace(fault, column="finish") if is_finish else fault


def is_placed_by_its_spot(block: Fields) -> bool:
    is_elsewhere = (
        block.get("state") in ("cancelled", "contracted") or block.get("rule") == "outsourced"
    )
    return bool(block.get("spot")) and block.get("position") is None and not is_elsewhere


def too_many_blocks() -> str:
    return _("The list is past the limit of {limit:,} blocks.", limit=MAX_BLOCKS)


def _amounts(block: Fields) -> Complaints:
    for field in (N_("length"), N_("width"), N_("weight")):
        if block.get(field) is not None:
            yield field, length_fault(block[field], _(field))
    if block.get("priority") is not None:
        yield "priority", score_fault(block["priority"], _("priority"))
    for field in ("outsourcing_cost", "day_cost", "man_hours"):
        if block.get(field) is not None:
            yield field, score_fault(block[field], _("amount"))
    for field in ("position", "position_across"):
        if block.get(field) is not None:
            yield field, _position_fault(block[field], block.get("started_on") is not None)


def _position_fault(position: Decimal, started: bool) -> str | None:
    if position < 0:
        return _("The standing block sticks out of the yard: its position is below 0.")
    # Beside a block that grows both ways, a plan may have set it down on half a millimetre.
    return length_fault(2 * position if started else position, _("position"), zero_allowed=True)


def _window(block: Fields) -> Complaints:
    days: dict[str, Any] = {field: block.get(field) for field in DAY_FIELDS}
    earliest, latest, finish = days.values()
    if _comparable(earliest, latest) and latest < earliest:
        text = _("The latest start {latest_start} is before the earliest start {earliest_start}.")
        yield "latest_start", text.format(**days)
    for field in DAY_FIELDS[:2]:
        if _comparable(block.get(field), finish) and block[field] >= finish:
            text = _("The start {start} is not before the finish {finish}.")
            yield field, text.format(start=block[field], finish=finish)
            break


def _facts(replanning: bool, block: Fields) -> Complaints:
    start, finish, erected = (block.get(name) for name in ("started_on", "finish", "erected_on"))
    if block.get("state") not in _STATES:
        yield (
            "state",
            _(
                "'{text}' is none of: {options}.",
                text=block["state"],
                options=", ".join(get_args(Said)),
            ),
        )
    if _comparable(start, erected) and block["erected_on"] < start:
        yield "erected_on", _("It cannot have been erected before it started.")
    placed = block.get("position") is not None
    if block.get("rule") == "outsourced" and placed and start is None and not replanning:
        yield "rule", _("A block with a position is in the yard and cannot be outsourced.")
    is_late = replanning or erected is not None or not placed  # and not a slip of the pen
    if _comparable(start, finish) and block["started_on"] >= finish and not is_late:
        text = _("The start {start} is not before the finish {finish}.")
        yield "started_on", text.format(start=start, finish=finish)


def _choices(block: Fields) -> Complaints:
    if block.get("name") == "":
        yield "block", _("The block has no name.")
    if block.get("rule") not in _RULES:
        yield "rule", _("The rule must be in-house, outsourced or empty.")
    if block.get("late_risk") not in (None, "safer", "riskier"):
        yield "late_risk", _("A block is marked riskier, safer or not at all.")
    for field, kind in (("rotated", Rotation), ("leaves_by", Exit)):
        if block.get(field) and block[field] not in get_args(kind):
            options = ", ".join(get_args(kind))
            yield field, _("'{text}' is none of: {options}.", text=block[field], options=options)
    if block.get("grows_toward") not in _GROWTHS:
        yield "grows_toward", _("A block grows toward right, left or both.")


def _stages(block: Fields) -> Complaints:
    stages = block.get("stages") or ()
    if len(stages) > MAX_STAGES:
        yield "stage1_length", _("A block has at most {limit} stages.", limit=MAX_STAGES)
    following = [*stages[1:], (block.get("length"), block.get("finish"))]
    for number, (length, until) in enumerate(stages, start=1):
        next_length, next_until = following[number - 1]
        yield f"stage{number}_length", length_fault(length, _("length"))
        if next_length is not None and length > next_length:
            text = _("The block would shrink from {length} m to {then} m; stages only grow.")
            yield (
                f"stage{number}_length",
                text.format(length=plain(length), then=plain(next_length)),
            )
        if _comparable(until, next_until) and until >= next_until:
            text = _("The stages are out of order: {until} is not before {then}.")
            yield f"stage{number}_until", text.format(until=until, then=next_until)


def _comparable(first: object, second: object) -> bool:
    return first is not None and type(first) is type(second)


def _twin_faults(rows: Mapping[int, Fields]) -> Iterator[Fault]:
    first_row: dict[Key, int] = {}
    for row, block in rows.items():
        key = (block.get("ship") or "", block.get("name") or "")
        if key[1] and first_row.setdefault(key, row) != row:
            text = _("The block '{block}' is already in row {row}.")
            yield Fault(text.format(block=label(*key), row=first_row[key]), row, "block")


def _day_faults(rows: Mapping[int, Fields]) -> Iterator[Fault]:
    days = []
    for row, block in rows.items():
        days += [
            (block[key], row, key)
            for key in (*DAY_FIELDS, "started_on", "erected_on")
            if block.get(key) is not None
        ]
        for number, (_length, until) in enumerate(block.get("stages") or (), start=1):
            days.append((until, row, f"stage{number}_until"))
    dates = [entry for entry in days if isinstance(entry[0], date)]
    numbers = [entry for entry in days if not isinstance(entry[0], date)]
    if dates and numbers:
        text = _("{day} does not match the other days. Use only dates or only day numbers.")
        for day, row, field in min(numbers, dates, key=len):
            yield Fault(text.format(day=day), row, field)
    elif days:
        days.sort()
        middle = ordinal(days[len(days) // 2][0])
        day, row, field = max(days[0], days[-1], key=lambda end: abs(ordinal(end[0]) - middle))
        if ordinal(days[-1][0]) - ordinal(days[0][0]) > MAX_SPAN_DAYS:
            text = _("{day} stretches the list past the limit of 100 years from first to last.")
            yield Fault(text.format(day=day), row, field)
        elif day.year not in YEARS if dates else abs(day) > MAX_DAY_NUMBER:
            yield Fault(_("{day} is too far off to be a day of the plan.", day=day), row, field)


def _yard_faults(
    rows: Mapping[int, Fields],
    yard: Yard,
    unsound: set[int | None],
    replanning: bool,
    as_read: bool,
) -> Iterator[Fault]:
    standing: dict[int, Placement] = {}
    spotted: dict[int, Block] = {}
    for row, fields in rows.items():
        names, started = fields.get("bays") or (), fields.get("started_on") is not None
        if yard.spots and is_placed_by_its_spot(fields):
            is_history = replanning and (started or fields.get("state") == "erected")
            if not spots_named(yard, fields["spot"], names) and not is_history:
                yield Fault(unknown_spot(yard, fields["spot"]), row, "spot")
            elif row not in unsound and all(
                fields.get(f) is not None for f in ("length", *DAY_FIELDS)
            ):
                spotted[row] = Block(**{"name": "", **fields, "priority": 0})
            continue
        if fields.get("state") in ("cancelled", "contracted") or (replanning and started):
            continue
        if unknown := [name for name in names if yard.bay(name) is None]:
            yield Fault(unknown_bay(yard, unknown[0]), row, "bay")
            continue
        if (
            yard.has_wide_bays
            and row not in unsound
            and (faults := [*_wide_faults(fields, yard, replanning, as_read)])
        ):
            yield from (Fault(message, row, column) for column, message in faults)
            continue
        if replanning or any(fields.get(field) is None for field in ("position", "length")):
            continue
        bay = yard.bay("".join(names) if len(names) == 1 else "")
        if bay is None:
            yield Fault(unknown_bay(yard, ""), row, "bay")
        elif (reach := fields["position"] + fields["length"]) > bay.length and not (
            started or bay.wide
        ):
            text = _("The standing block reaches to {reach} m and sticks out past {length} m.")
            yield Fault(text.format(reach=plain(reach), length=plain(bay.length)), row, "position")
        elif row not in unsound and all(fields.get(field) is not None for field in DAY_FIELDS):
            standing[row] = _stay(Block(**{"name": "", **fields, "priority": 0}), yard)
    placed = {} if replanning else placed_by_spots(yard, spotted, standing.values())
    standing |= {row: _stay(block, yard) for row, block in placed.items()}
    for fault in _standing_faults(standing, yard):
        yield replace(fault, column="spot") if fault.row in placed else fault


def _stay(block: Block, yard: Yard) -> Placement:
    block = block if block.erected_on is None else block.ending_on(block.erected_on)
    window = yard.start_window(block)
    assert window is not None  # a standing block always has one
    return Placement.of(block, yard.place_of(block), window[1])


def _wide_faults(
    fields: Fields, yard: Yard, replanning: bool, as_read: bool
) -> Iterator[tuple[str, str]]:
    """What a row lacks, or has wrong, in a yard with wide bays."""
    if any(fields.get(field) is None for field in ("length", *DAY_FIELDS)):
        return
    block = Block(**{"name": "", **fields, "priority": 0})
    status, place, bay = block.status(), yard.place_of(block), yard.bay_of(block)
    if status.has_no_part or block.rule == "outsourced":
        return
    could_use = [each for each in yard.bays if not block.bays or each.name in block.bays]
    needs_width = (any if as_read else all)(each.wide for each in could_use)
    if block.width is None and needs_width and not yard.has_bay_for(block):
        yield "width", _("The block has no width, which it needs to stand in a wide bay.")
    elif place is None and block.position_across is not None:
        yield "position", _("It has a position across the bay, so it needs one along it too.")
    elif place and bay and bay.wide and not replanning:
        stay = Placement.of(block, place, block.earliest_start)
        if place.across is None:
            yield "position_across", _("In a wide bay it needs a position across too.")
        elif stay.sticks_out(bay) and block.started_on is None:
            text = _("It covers {ground}, and sticks out of {bay}.")
            yield "position", text.format(ground=stay.patches[-1].describe(), bay=bay.describe())


def _standing_faults(standing: Mapping[int, Placement], yard: Yard) -> Iterator[Fault]:
    def is_fact(block: Block) -> bool:
        return block.started_on is not None

    for row, stay in standing.items():
        if is_fact(stay.block) or (bay := yard.bay(stay.bay)) is None:
            continue
        if refusal := yard.refusal(bay, stay.block):
            text = _("The standing block cannot lie in bay {bay}: {reason}.")
            yield Fault(text.format(bay=bay.name, reason=refusal), row, "bay")
        for closure in stay.closures_under(yard):
            text = _("The standing block is on the closed ground '{name}'.")
            yield Fault(text.format(name=closure.name), row, "position")
    rows = list(standing)
    for arrival, holder, day in collisions(yard, list(standing.values()), is_fact):
        other = standing[rows[holder]].block
        if other.position_across is not None and not yard.has_wide_bays:
            text = _(
                "The standing block is beside '{block}' (row {row}), but the yard has no wide bay. "
                "Give its bays first, with blocks side by side (--bay NAME=LENGTHxWIDTH)."
            )
        elif yard.clearance or yard.changeover_days:
            text = _("The standing block is too close to '{block}' (row {row}) on day {day}.")
        else:
            text = _("The standing block overlaps '{block}' (row {row}) on day {day}.")
        when = from_ordinal(day, isinstance(other.finish, date))
        message = text.format(block=other.label, row=rows[holder], day=when)
        yield Fault(message, rows[arrival], "position", blocks=(other.label,))
