"""The options that say what to read, which every command shares."""

import functools
import inspect
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from megablock.cli.terminal import warn
from megablock.model import Bay, Closure, InputError, Problem
from megablock.reading.block_list import read
from megablock.reading.tables.days import DateStyle, read_day
from megablock.reading.tables.numbers import DecimalMark
from megablock.reading.vocabulary import BLOCK_LIST
from megablock.reading.yard_sheets import weekdays_named

# The time limit covers reading the list, and writing the plan, which takes half as long.
READ_AND_WRITE = 1.5

_BAY = re.compile(r"([^=]+)=([^,]+)(?:,width=([^,]+))?(?:,crane=([^,]+))?(?:,width=([^,]+))?")
_CLOSED = re.compile(r"([^=]+)=(?:(.+):)?([\d.]+)-([\d.]+)(?:@(.*)\.\.(.*))?")


def option(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, show_default=False)


def read_problem(
    file: Annotated[Path, Argument(metavar="FILE", help="The block list: a workbook or CSV.")],
    yard_length: Annotated[str | None, option("METRES", "Length of a yard of one strip.")] = None,
    bay: Annotated[
        list[str] | None, option("NAME=LENGTH[,width=W][,crane=T]", "A bay; repeat for each.")
    ] = None,
    closed: Annotated[
        list[str] | None, option("NAME=[BAY:]FROM-TO[@FIRST..LAST]", "Closed ground; repeatable.")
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
    column: Annotated[
        list[str] | None, option("FIELD=HEADER", "Which column holds a field; repeatable.")
    ] = None,
    dates: Annotated[DateStyle | None, Option(help="How to read unclear days.")] = None,
    decimal: Annotated[DecimalMark | None, Option(help="The decimal mark.")] = None,
    encoding: Annotated[str | None, option("NAME", "Of a text file.")] = None,
    max_compression: Annotated[
        str | None, option("DAYS|PERCENT%", "Allowed where the list has no latest start.")
    ] = None,
) -> Problem:
    return read(
        file,
        yard_length,
        bays=[_bay(text) for text in bay] if bay else None,
        closures=[_closure(text) for text in closed] if closed else None,
        clearance=clearance,
        changeover_days=changeover,
        weekdays_off=None if weekdays_off is None else weekdays_named(weekdays_off),
        country=holidays,
        days_off=[read_day(text) for text in day_off] if day_off else None,
        compression_cost=compression_cost,
        least_outsourcing_first=least_outsourcing_first or None,
        horizon=horizon,
        sheet=sheet,
        columns=dict(map(_column, column or ())),
        dates=dates,
        decimal=decimal,
        encoding=encoding,
        max_compression=max_compression,
        on_notice=lambda notice: warn(f"Note: {notice}"),
    )


def with_problem(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options of `read_problem`, and calls it with the problem and its file."""
    shared = inspect.signature(read_problem).parameters
    own = [
        each for each in inspect.signature(command).parameters.values() if each.name != "problem"
    ]

    @functools.wraps(command)
    def run(**options: Any) -> None:
        began = time.monotonic()
        problem = read_problem(**{name: options[name] for name in shared})
        if limit := options.get("time_limit"):
            overhead = READ_AND_WRITE * (time.monotonic() - began)
            options["time_limit"] = max(limit / 2, limit - overhead)
        command(problem, **{each.name: options[each.name] for each in own})

    merged = [*shared.values(), *(each for each in own if each.name not in shared)]
    vars(run)["__signature__"] = inspect.Signature(
        [each.replace(kind=each.KEYWORD_ONLY) for each in merged]
    )
    run.__annotations__ = {each.name: each.annotation for each in merged}
    return run


def _bay(text: str) -> Bay:
    if not (parts := _BAY.fullmatch(text)):
        raise InputError(f"--bay '{text}' must look like A=260 or A=260,width=30,crane=900.")
    return Bay(parts[1], parts[2], width=parts[3] or parts[5], crane_capacity=parts[4])


def _closure(text: str) -> Closure:
    if not (parts := _CLOSED.fullmatch(text)):
        raise InputError(
            f"--closed '{text}' must look like walkway=100-106 "
            "or repair=A:0-40@2027-03-01..2027-03-20."
        )
    first, last = (read_day(day) if day else None for day in parts.groups()[4:])
    return Closure(parts[1], parts[3], parts[4], bay=parts[2] or "", first_day=first, last_day=last)


def _column(text: str) -> tuple[str, str]:
    field, equals, header = text.partition("=")
    if not equals:
        raise InputError(f"--column '{text}' must look like finish=HEADER.")
    if field not in BLOCK_LIST.names and header in BLOCK_LIST.names:
        return header, field
    return field, header
