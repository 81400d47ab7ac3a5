"""Colours, text and axes that all charts share."""

import html
import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, Literal

import plotly.graph_objects as go

from megablock.analysis.months import months
from megablock.model import Bay, Block, Key, Problem, Yard, _, ordinal

ColourBy = Literal["ship", "priority", "risk"]

# All carry black text. The first seven are Paul Tol's, and distinct under colour blindness.
SHIP_COLOURS = (
    "#77AADD",
    "#EE8866",
    "#EEDD88",
    "#44BB99",
    "#FFAABB",
    "#99DDFF",
    "#BBCC33",
    "#C9A7EB",
    "#D2A679",
    "#B5EAD7",
    "#FFC266",
    "#D98CB3",
    "#8FB8B8",
    "#AAAA00",
)
PRIORITY_COLOURS = ("#F7F4C8", "#CFE8BE", "#9CD6C4", "#72BEDA", "#7F9FDC")  # light to dark
RISK_COLOURS = ("#DDEBF3", "#FFF0A8", "#FEC460", "#F9904E", "#EC5F57")  # light to dark
ERECTED, CLOSED = "#BCC2CA", "#5B6672"
COMPRESSED, COMPRESSED_INK = "#8C2F2A", "#FFFFFF"
INK = "#1C2530"
GUIDE = "#8592A0"  # visible on a light page and on a dark one
BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#AA3377"  # Okabe and Ito, and Tol
RED = "#E4002B"
FEWEST_DAYS_IN_WEEKS = 28  # a shorter axis counts days
MILLISECONDS_A_DAY = 86_400_000
ABREAST_METRES = 40  # of a wide bay's width, for each time that its length is drawn
BAY_GAP = 0.03  # of the yard's length


def text(users_text: object) -> str:
    """Plotly reads tags and entities in labels."""
    return html.escape(str(users_text), quote=False)


def colour_groups(
    problem: Problem, blocks: Sequence[Block], colour_by: ColourBy
) -> dict[Key, tuple[str, str]]:
    """Each block's legend entry and colour, in the order of the legend."""
    if colour_by == "ship" and any(block.ship for block in blocks):
        colours = _ship_colours(blocks)
        in_order = sorted(blocks, key=lambda block: block.ship)
        return {b.key: (b.ship or _("no ship"), colours[b.ship]) for b in in_order}
    priorities = sorted(set(map(problem.aim.worth, blocks)))
    bands = min(len(priorities), len(PRIORITY_COLOURS))
    by_priority: dict[Decimal, tuple[str, str]] = {}
    for band in range(bands):
        values = priorities[band * len(priorities) // bands : (band + 1) * len(priorities) // bands]
        name = problem.aim.unit.band(values[0], values[-1])
        colour = PRIORITY_COLOURS[
            band * (len(PRIORITY_COLOURS) - 1) // (bands - 1) if bands > 1 else 3
        ]
        by_priority |= dict.fromkeys(values, (name, colour))
    return {
        block.key: by_priority[problem.aim.worth(block)]
        for block in sorted(blocks, key=problem.aim.worth)
    }


def risk_groups(
    blocks: Sequence[Block], chances: Mapping[Key, float]
) -> dict[Key, tuple[str, str]]:
    """Like `colour_groups`, by the chance of being stranded."""
    bands = [(_("Stranded: under 5%"), RISK_COLOURS[0])]
    bands += zip(("5–15%", "15–30%", "30–50%", "≥ 50%"), RISK_COLOURS[1:], strict=True)
    keys = sorted((block.key for block in blocks), key=lambda key: chances.get(key, 0))
    return {key: bands[bisect_right((0.05, 0.15, 0.3, 0.5), chances.get(key, 0))] for key in keys}


def _ship_colours(blocks: Sequence[Block]) -> dict[str, str]:
    """Each ship, as it comes to the yard, takes the colour that has been idle the longest."""
    in_turn = sorted(blocks, key=lambda block: ordinal(block.earliest_start))
    last_days = dict.fromkeys((block.ship for block in in_turn), -math.inf)
    for block in blocks:
        last_days[block.ship] = max(last_days[block.ship], ordinal(block.finish))
    idle_from, colours = dict.fromkeys(SHIP_COLOURS, -math.inf), {}
    for ship, last_day in last_days.items():
        colours[ship] = colour = min(idle_from, key=idle_from.__getitem__)
        idle_from[colour] = max(idle_from[colour] + 1, last_day)
    return colours


def drawn_length(bay: Bay) -> float:
    """Over time, a wide bay shows each stay in a lane of its own, and not at its position."""
    return float(bay.length) * (max(1.0, float(bay.depth) / ABREAST_METRES) if bay.wide else 1)


def bay_offsets(yard: Yard) -> dict[str, float]:
    """Where each bay begins when they are drawn side by side, with a gap between."""
    offsets, edge = {}, 0.0
    for bay in yard.bays:
        offsets[bay.name] = edge
        edge += drawn_length(bay) + BAY_GAP * float(yard.length)
    return offsets


def metre_ticks(yard: Yard) -> list[tuple[float, str]]:
    """Each bay counts from 0."""
    step = next(
        s for s in (10**n * m for n in range(9) for m in (1, 2, 5)) if yard.length / s <= 16
    )
    offsets, spare = bay_offsets(yard), Decimal(step) / 3 * (len(yard.bays) > 1)
    return [
        (offsets[bay.name] + metres, str(metres))
        for bay in yard.bays
        if not bay.wide
        for metres in range(0, int(bay.length - spare) + 1, step)
    ]


def day_ticks(problem: Problem, first: int, end: int) -> list[tuple[int, str, int]]:
    """Ordinals with their labels, and the most days that an axis may span and still show each."""
    ticks = []
    for month in months(problem, first, end + 1) if problem.dated else ():
        number = int(month.name[-2:])
        ticks.append(
            (month.first, month.name, 10**7 if number == 1 else 1500 if number % 3 == 1 else 500)
        )
        for day, most in ((8, 140), (15, 260), (22, 140)):
            ticks.append((month.first + day - 1, f"{number:02}-{day:02}", most))
    return [tick for tick in ticks if first <= tick[0] <= end]


def tick_text(label: str, most_days: int) -> str:
    return f"<b>{label}</b>" if most_days >= 500 else label


def length_axis(yard: Yard, end: float) -> dict[str, Any]:
    ticks = metre_ticks(yard)
    in_lanes = _("In wide bays this shows when a block stands, but not where.")
    return {
        "title": {
            "text": in_lanes if yard.has_wide_bays else _("Position along the yard (m)"),
            "standoff": 6,
        },
        "range": [-0.004 * end, 1.004 * end],
        "showgrid": False,
        "zeroline": False,
        "ticks": "outside",
        "tickvals": [place for place, _label in ticks],
        "ticktext": [label for _place, label in ticks],
    }


def time_axis(problem: Problem, first: int, end: int, in_months: bool = False) -> dict[str, Any]:
    axis: dict[str, Any] = {"range": [time_value(problem, first), time_value(problem, end)]}
    axis |= {"zeroline": False, "showgrid": True}
    if not problem.dated:
        return axis | {"title": {"text": _("Day"), "standoff": 6}}
    ticks = [tick for tick in day_ticks(problem, first, end) if end - first <= tick[2]]
    if in_months and end - first >= FEWEST_DAYS_IN_WEEKS:
        axis["tickvals"] = [time_value(problem, day) for day, _label, _most in ticks]
        axis["ticktext"] = [tick_text(label, most) for _day, label, most in ticks]
    return axis | {"type": "date", "tickformat": "%Y-%m-%d"}  # the same in every language


def time_value(problem: Problem, day: int) -> int:
    """Where an ordinal lies on the time axis."""
    return (day - date(1970, 1, 1).toordinal()) * MILLISECONDS_A_DAY if problem.dated else day


def new_figure(height: int) -> go.Figure:
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 10, "r": 34, "t": 4, "b": 10},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yref": "container",
                "yanchor": "top",
                "bgcolor": "rgba(0,0,0,0)",
                "traceorder": "normal",
            },
            "modebar": {"orientation": "v"},
            "hoverlabel": {"align": "left"},
            "xaxis": {"automargin": True},
            "yaxis": {"automargin": True},
        }
    )
