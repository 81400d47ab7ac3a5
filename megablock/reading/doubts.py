"""What reads well, but may not mean what it says. Each doubt is a notice."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from statistics import median
from typing import Any, Literal

from megablock.model import _, ordinal, plain
from megablock.reading.tables.cells import name_rows

Priorities = Literal["worth", "rank"]
Rows = Mapping[int, dict[str, Any]]

POINTS_A_RANK = 10  # so that a rank outweighs some days of compression
LONGEST_STAY, TIMES_THE_USUAL = 365, 8


def read_ranks(rows: Rows, ranked: list[int], meaning: Priorities | None) -> Iterator[str]:
    """`ranked` are the rows that give a priority. Ranks are turned into worth."""
    values = sorted({rows[row]["priority"] for row in ranked} - {None})
    if meaning == "rank" and values:
        worth = {rank: Decimal(POINTS_A_RANK * n) for n, rank in enumerate(reversed(values), 1)}
        for row in ranked:
            rows[row]["priority"] = worth.get(rows[row]["priority"])
        text = _(
            "Priorities were read as ranks: {first} is worth {most} points, and {last} is "
            "worth {least}."
        )
        first, last = values[0], values[-1]
        yield text.format(
            first=plain(first), last=plain(last), most=worth[first], least=worth[last]
        )
    elif meaning is None and len(values) > 1 and values[0] == 1:
        whole = all(value == int(value) for value in values)
        yield from [ranks_hint()] * (whole and median(values) <= max(10, len(rows)))


def ranks_hint() -> str:
    return _(
        "A higher priority is kept in-house first. If 1 means the most important, read the "
        "priorities as ranks (--priorities rank)."
    )


def doubts(rows: Rows) -> Iterator[str]:
    stays = {
        row: ordinal(fields["finish"]) - ordinal(fields["earliest_start"])
        for row, fields in rows.items()
        if fields["position"] is None
    }
    usual = median(stays.values()) if stays else 0
    limit = (
        LONGEST_STAY
        if usual > LONGEST_STAY
        else min(LONGEST_STAY, max(90, TIMES_THE_USUAL * usual))
    )
    if long := [row for row, days in stays.items() if days > limit]:
        text = _("Check the days in rows {rows}: a block would stand for up to {days:,} days.")
        yield text.format(rows=name_rows(long), days=max(stays.values()))
    if len(rows) > 1 and not stays:
        yield _(
            "Every block has a position, so all count as standing in the yard, and none is planned."
        )
