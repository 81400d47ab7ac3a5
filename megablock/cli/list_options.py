"""The options that say what to read, which every command shares."""

import functools
import inspect
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from megablock.cli.terminal import note
from megablock.model import Bay, Closure, InputError, Spot, Yard
from megablock.model.inputs import Inputs
from megablock.model.units import exact
from megablock.planning.facts import Fact
from megablock.reading.block_list import Read, read_inputs
from megablock.reading.tables.days import DateStyle, read_day
from megablock.reading.tables.numbers import DecimalMark
from megablock.reading.understanding import ALL_SHEETS, Priorities
from megablock.reading.vocabulary import BLOCK_LIST
from megablock.reading.yard_sheets import weekdays_named
from megablock.storage.store import Store

# The time limit covers reading the list, and writing the plan, which takes half as long.
READ_AND_WRITE = 1.5

_BAY = re.compile(r"([^=]+)=([^,xX×]+)(?:[xX×]([^,]+))?((?:,(?:width|crane|roads)=[^,]+)*)")
_FACT = re.compile(r"(.+?)=([a-z -]+)((?:,\s*\w+=[^,]+)*)")
_RANGE = r"([\d.]+)-([\d.]+)"
_CLOSED = re.compile(rf"([^=]+)=(?:(.+):)?{_RANGE}(?:[xX×]{_RANGE})?(?:@(.*)\.\.(.*))?")


def option(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, show_default=False)


def read_list(
    file: Annotated[Path, Argument(metavar="FILE", help="The block list: a workbook or CSV.")],
    yard_length: Annotated[str | None, option("METRES", "Length of a yard of one strip.")] = None,
    bay: Annotated[
        list[str] | None,
        option(
            "NAME=LENGTH[xWIDTH]",
            "A row, or with xWIDTH a wide bay; repeat for each. "
            "Add ,width=W ,crane=T or ,roads=front+left as needed.",
        ),
    ] = None,
    closed: Annotated[
        list[str] | None,
        option(
            "NAME=[BAY:]FROM-TO[xFROM-TO][@FIRST..LAST]",
            "Closed ground, along and then across; repeatable.",
        ),
    ] = None,
    spot: Annotated[
        list[str] | None,
        option("NAME=[BAY:]FROM-TO[xFROM-TO]", "A named spot of a bay; repeatable."),
    ] = None,
    yard: Annotated[
        str | None, option("FILE|NAME", "A yard: its workbook, or one saved in the dashboard.")
    ] = None,
    allow_rotation: Annotated[
        bool | None,
        Option(
            "--allow-rotation/--no-rotation",
            help="Whether blocks may be turned in wide bays.",
            show_default=False,
        ),
    ] = None,
    clearance: Annotated[str | None, option("METRES", "Between neighbouring blocks.")] = None,
    changeover: Annotated[int | None, option("DAYS", "Between blocks on the same ground.")] = None,
    weekdays_off: Annotated[str | None, option("DAYS", "Such as sat,sun.")] = None,
    holidays: Annotated[str | None, option("COUNTRY", "Public holidays off, such as KR.")] = None,
    day_off: Annotated[list[str] | None, option("DAY", "The yard's own; repeatable.")] = None,
    compression_cost: Annotated[str | None, option("COST", "Of one day. Default 1.")] = None,
    least_outsourcing_first: Annotated[
        bool, Option("--least-outsourcing-first", help="Never outsource to save compression.")
    ] = False,
    horizon: Annotated[
        str | None, option("DAY", "Plan only blocks that must start by then.")
    ] = None,
    sheet: Annotated[str | None, option("NAME", "The sheet with the blocks.")] = None,
    all_sheets: Annotated[bool, Option("--all-sheets", help="Read them as one list.")] = False,
    column: Annotated[
        list[str] | None,
        option(
            "FIELD=HEADER",
            "Which column holds a field; repeatable. A+B joins two, and A#2 is a part.",
        ),
    ] = None,
    unit: Annotated[
        list[str] | None,
        option("FIELD=UNIT", "Such as length=mm or duration=workdays; repeatable."),
    ] = None,
    year: Annotated[int | None, option("YEAR", "Of days that have none.")] = None,
    pair_rows: Annotated[
        str | None, option("HEADER", "The column that tells planned rows from actual ones.")
    ] = None,
    hours_a_day: Annotated[
        str | None, option("HOURS", "For durations in hours. Default 8.")
    ] = None,
    both_ends: Annotated[
        bool | None,
        Option(
            "--both-ends/--one-end",
            help="Whether a duration counts its last day too.",
            show_default=False,
        ),
    ] = None,
    utc_offset: Annotated[str | None, option("HOURS", "Of the yard, for times in UTC.")] = None,
    dates: Annotated[DateStyle | None, Option(help="How to read unclear days.")] = None,
    decimal: Annotated[DecimalMark | None, Option(help="The decimal mark.")] = None,
    encoding: Annotated[str | None, option("NAME", "Of a text file.")] = None,
    max_compression: Annotated[
        str | None, option("DAYS|PERCENT%", "Allowed where the list has no latest start.")
    ] = None,
    priorities: Annotated[Priorities | None, Option(help="With rank, 1 is kept first.")] = None,
    notice_days: Annotated[int | None, option("DAYS", "That outsourcing needs.")] = None,
    short_notice_cost: Annotated[
        str | None, option("COST", "Of outsourcing with less. Default: a typical priority.")
    ] = None,
    lateness: Annotated[
        str | None, option("typical|W0,W1,...", "Allow for blocks that leave 0, 1, ... days late.")
    ] = None,
    outsourcing_cost: Annotated[
        str | None,
        option("RATE", "Plan in money. For blocks with no cost: 350000/t, 9000/metre-day."),
    ] = None,
    day_cost: Annotated[str | None, option("RATE", "Of a day of compression, likewise.")] = None,
    currency: Annotated[str | None, option("CODE", "Of the costs. Default KRW.")] = None,
    use_priorities: Annotated[
        bool, Option("--use-priorities", help="Plan by priorities, though there are costs.")
    ] = False,
    as_of: Annotated[
        str | None, option("DAY", "The day of a re-plan: its past is history.")
    ] = None,
    *,
    kept: Inputs | None = None,
    remembered: str = "",
) -> Read:
    given = locals() | {
        "columns": columns_of(column),
        "units": pairs_of("--unit", unit, str.strip),
        "sheet": ALL_SHEETS if all_sheets else sheet,
        "bays": [bay_of(text) for text in bay] if bay else None,
        "closures": [closure_of(text) for text in closed] if closed else None,
        "spots": [spot_of(text) for text in spot] if spot else None,
        "yard": None if yard is None else _saved_yard(yard),
        "changeover_days": changeover,
        "weekdays_off": None if weekdays_off is None else weekdays_named(weekdays_off),
        "country": holidays,
        "days_off": [read_day(text) for text in day_off] if day_off else None,
        "least_outsourcing_first": least_outsourcing_first or None,
        "lateness": () if lateness == "off" else lateness,
        "use_costs": False if use_priorities else None,
    }
    for respelt in [
        "file",
        "column",
        "unit",
        "all_sheets",
        "bay",
        "closed",
        "spot",
        "changeover",
        "holidays",
        "day_off",
        "use_priorities",
    ]:
        del given[respelt]
    listed = read_inputs(file, **given)
    note(*listed.notices)
    return listed


def with_list_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options of `read_list`.

    Its first parameter gets the `problem`, or else the options themselves, to do its own `reading`,
    or all that was `listed`.
    """
    options = inspect.signature(read_list).parameters
    shared = {k: v for k, v in options.items() if v.kind != v.KEYWORD_ONLY}
    first, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def run(**options: Any) -> None:
        began, reading = time.monotonic(), {name: options[name] for name in shared}
        subject: Any = reading if first.name == "reading" else read_list(**reading)
        subject = subject.problem if first.name == "problem" else subject
        if limit := options.get("time_limit"):
            overhead = READ_AND_WRITE * (time.monotonic() - began)
            options["time_limit"] = max(limit / 2, limit - overhead)
        command(subject, **{each.name: options[each.name] for each in own})

    merged = [*shared.values(), *(each for each in own if each.name not in shared)]
    vars(run)["__signature__"] = inspect.Signature(
        [each.replace(kind=each.KEYWORD_ONLY) for each in merged]
    )
    run.__annotations__ = {each.name: each.annotation for each in merged}
    return run


def facts_of(texts: list[str] | None) -> list[Fact]:
    return [_fact(text) for text in texts or ()]


def _fact(text: str) -> Fact:
    if not (parts := _FACT.fullmatch(text)):
        raise InputError(f"--fact '{text}' must look like 'H1 B07=started,on=2027-03-08,at=120'.")
    state: Any = parts[2].replace("-", " ")
    names = {"at": "position", "bay": "bay", "until": "leaves_on", "from": "was_called"}
    names |= {"across": "position_across", "rotated": "rotated", "spot": "spot"}
    names["on"] = "erected_on" if state == "erected" else "started_on"
    details: dict[str, Any] = {}
    for word, value in re.findall(r",\s*(\w+)=([^,]+)", parts[3]):
        if word not in names:
            raise InputError(f"--fact '{text}': '{word}' is none of: {', '.join(names)}.")
        details[names[word]] = read_day(value) if word in ("on", "until") else value.strip()
    return Fact(parts[1].strip(), state, **details)


def bay_of(text: str) -> Bay:
    parts = _BAY.fullmatch(text)
    more = dict(re.findall(r",(\w+)=([^,]+)", parts[4])) if parts else {}
    if not parts or (parts[3] and "width" in more):
        raise InputError(
            f"--bay '{text}' must look like A=260 or A=260,width=30,crane=900, "
            "or for a wide bay like North=260x48,roads=front+left."
        )
    return Bay(
        parts[1],
        parts[2],
        width=parts[3] or more.get("width"),
        crane_capacity=more.get("crane"),
        wide=bool(parts[3]),
        roads=re.findall(r"\w+", more.get("roads", "")),
    )


def closure_of(text: str) -> Closure:
    if not (parts := _CLOSED.fullmatch(text)):
        raise InputError(
            f"--closed '{text}' must look like walkway=100-106 "
            "or repair=A:0-40@2027-03-01..2027-03-20, or in a wide bay like crane=A:40-50x38-48."
        )
    first, last = (read_day(day) if day else None for day in parts.groups()[6:])
    return Closure(
        parts[1],
        parts[3],
        parts[4],
        bay=parts[2] or "",
        first_day=first,
        last_day=last,
        front=parts[5],
        back=parts[6],
    )


def spot_of(text: str) -> Spot:
    if not (parts := _CLOSED.fullmatch(text)) or "@" in text.partition("=")[2]:
        raise InputError(f"--spot '{text}' must look like 3=North:40-60, or A3=North:40-60x0-20.")
    return Spot(parts[1], parts[3], parts[4], bay=parts[2] or "", front=parts[5], back=parts[6])


def _saved_yard(name: str) -> Path | Yard:
    if Path(name).exists():
        return Path(name)
    if name not in (saved := Store().yard_names()):
        known = ", ".join(saved) or "none"
        raise InputError(f"--yard '{name}' is neither a file nor a saved yard. Saved: {known}.")
    return Store().yard(name).yard()


def columns_of(texts: list[str] | None) -> dict[str, str]:
    return dict(map(_column, texts or ()))


def _column(text: str) -> tuple[str, str]:
    field, equals, header = text.partition("=")
    if not equals:
        raise InputError(f"--column '{text}' must look like finish=HEADER.")
    if field not in BLOCK_LIST.names and header in BLOCK_LIST.names:
        return header, field
    return field, header


def pairs_of(
    flag: str, texts: list[str] | None, read: Callable[[str], Any] = exact
) -> dict[Any, Any]:
    pairs = [text.rpartition("=") for text in texts or ()]
    if wrong := next((value for _name, equals, value in pairs if not equals), None):
        raise InputError(f"{flag} '{wrong}' must look like NAME=VALUE.")
    return {name.strip(): read(value) for name, _equals, value in pairs}
