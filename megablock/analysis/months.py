"""The plan's days as a planner counts them: today, and months."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from megablock.analysis.figures import period
from megablock.model import Problem, _, ordinal

DAYS_A_MONTH = 30  # of a list with day numbers
OPENING_DAYS, DAYS_BACK = 92, 7
SHOWN_WHOLE = 135  # a plan of so few days is not worth cutting


class Month(NamedTuple):
    """From the ordinal `first` up to `end`."""

    first: int
    end: int
    name: str


def months(problem: Problem, first: int, end: int) -> list[Month]:
    """The whole months that hold these ordinals."""
    if problem.dated:
        return list(_calendar_months(first, end))
    starts = range(first - first % DAYS_A_MONTH, end, DAYS_A_MONTH)
    return [
        Month(day, day + DAYS_A_MONTH, stretch_name(problem, day, day + DAYS_A_MONTH))
        for day in starts
    ]


def stretch_name(problem: Problem, first: int, end: int) -> str:
    text = "{first} – {last}" if problem.dated else _("Days {first}–{last}")
    return text.format(first=problem.day(first), last=problem.day(end - 1))


def month_of(day: int, among: Sequence[Month]) -> Month:
    return among[max(0, bisect_right(among, day, key=lambda month: month.first) - 1)]


def today_in(problem: Problem, today: date) -> int | None:
    """Today, if the plan reaches it and was not made for a later day; else the re-plan's day."""
    first, end = period(problem)
    # A list whose standing blocks have yet to arrive was written for a later day.
    first = min(
        first, max((ordinal(b.earliest_start) for b in problem.blocks if b.standing), default=first)
    )
    days = [] if problem.as_of is None else [ordinal(problem.as_of)]
    days += [today.toordinal()] * (problem.dated and first <= today.toordinal() < end)
    return max(days, default=None)


def opening_days(problem: Problem, today: int | None) -> tuple[int, int]:
    """About three months from a week before today, or before the plan's start."""
    first, end = period(problem, with_past=True)
    if end - first <= SHOWN_WHOLE:
        return first, end
    begins = (period(problem)[0] if today is None else today) - DAYS_BACK
    begins = max(first, min(begins, end - OPENING_DAYS))
    return begins, begins + OPENING_DAYS


def pages_of_months(problem: Problem, each: int = 3, most: int = 60) -> list[tuple[int, int]]:
    """The whole plan in stretches that end with a month, `each` long unless that makes too many."""
    first, end = period(problem, with_past=True)
    if not problem.dated and end - first <= each * DAYS_A_MONTH:
        return [(first, end)]
    whole = months(problem, first, end)
    each = max(each, -(-len(whole) // most))
    return [(whole[n].first, whole[n : n + each][-1].end) for n in range(0, len(whole), each)]


def chart_pages(problem: Problem, wanted: int) -> list[tuple[int, int]]:
    """Three months to a page, or four if that brings them down to so many pages."""
    quarters, thirds = pages_of_months(problem), pages_of_months(problem, 4)
    return thirds if len(quarters) > wanted >= len(thirds) else quarters


def _calendar_months(first: int, end: int) -> Iterator[Month]:
    day = date.fromordinal(first).replace(day=1)
    while day.toordinal() < end:
        following = date(day.year + day.month // 12, day.month % 12 + 1, 1)
        yield Month(day.toordinal(), following.toordinal(), day.isoformat()[:7])
        day = following
