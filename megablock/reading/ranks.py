"""Priorities that are ranks, or may be."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from statistics import median
from typing import Any

from megablock.model import _, plain
from megablock.reading.marks import POINTS_A_RANK
from megablock.reading.understanding import Priorities, Query

Rows = Mapping[int, dict[str, Any]]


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


def ranks_hint() -> Query:
    text = _(
        "A higher priority is kept in-house first. If 1 means the most important, read the "
        "priorities as ranks (--priorities rank)."
    )
    return Query(text, "ranks", {_("Ranks: 1 is kept first"): {"priorities": "rank"}})
