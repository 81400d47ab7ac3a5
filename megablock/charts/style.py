"""Colours, text and axes that all charts share."""

import html
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, Literal

import plotly.graph_objects as go

from megablock.model import Block, Problem, Yard, _, plain

ColourBy = Literal["ship", "priority"]

# Paul Tol's "light" scheme: distinct under colour blindness, and all carry black text.
SHIP_COLOURS = (
    "#77AADD",
    "#EE8866",
    "#EEDD88",
    "#44BB99",
    "#FFAABB",
    "#99DDFF",
    "#BBCC33",
    "#AAAA00",
)
PRIORITY_COLOURS = ("#F7F4C8", "#CFE8BE", "#9CD6C4", "#72BEDA", "#7F9FDC")  # light to dark
STANDING = "#C4C9D0"
INK = "#1C2530"
GUIDE = "#8592A0"  # visible on a light page and on a dark one
BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#AA3377"  # Okabe and Ito, and Tol
MILLISECONDS_A_DAY = 86_400_000
BAY_GAP = 0.03  # of the yard's length


def text(users_text: object) -> str:
    """Plotly reads tags and entities in labels."""
    return html.escape(str(users_text), quote=False)


def label(block: Block) -> str:
    return "<br>".join(text(part) for part in block.key if part)


def colour_groups(blocks: Sequence[Block], colour_by: ColourBy) -> dict[Block, tuple[str, str]]:
    """Each block's legend entry and colour, in the order of the legend."""
    if colour_by == "ship" and any(block.ship for block in blocks):
        ships = {ship: n for n, ship in enumerate(dict.fromkeys(block.ship for block in blocks))}
        return {
            block: (
                text(block.ship or _("no ship")),
                SHIP_COLOURS[ships[block.ship] % len(SHIP_COLOURS)],
            )
            for block in blocks
        }
    priorities = sorted({block.priority for block in blocks})
    bands = min(len(priorities), len(PRIORITY_COLOURS))
    by_priority: dict[Decimal, tuple[str, str]] = {}
    for band in range(bands):
        values = priorities[band * len(priorities) // bands : (band + 1) * len(priorities) // bands]
        name = "–".join(dict.fromkeys((plain(values[0]), plain(values[-1]))))
        colour = PRIORITY_COLOURS[
            band * (len(PRIORITY_COLOURS) - 1) // (bands - 1) if bands > 1 else 3
        ]
        by_priority |= dict.fromkeys(values, (_("Priority {value}", value=name), colour))
    return {
        block: by_priority[block.priority] for block in sorted(blocks, key=lambda b: b.priority)
    }


def bay_offsets(yard: Yard) -> dict[str, float]:
    """Where each bay begins when they are drawn side by side, with a gap between."""
    offsets, edge = {}, 0.0
    for bay in yard.bays:
        offsets[bay.name] = edge
        edge += float(bay.length) + BAY_GAP * float(yard.length)
    return offsets


def length_axis(yard: Yard) -> dict[str, Any]:
    offsets, last = bay_offsets(yard), yard.bays[-1]
    end = offsets[last.name] + float(last.length)
    axis: dict[str, Any] = {
        "title": {"text": _("Position along the yard (m)"), "standoff": 6},
        "range": [-0.004 * end, 1.004 * end],
        "showgrid": False,
        "zeroline": False,
        "ticks": "outside",
    }
    if len(yard.bays) > 1:  # each bay counts from 0
        step = next(s for s in (10**n * m for n in range(9) for m in (1, 2, 5)) if end / s <= 14)
        ticks = [
            (bay, n)
            for bay in yard.bays
            for n in range(0, int(bay.length - Decimal(step) / 3) + 1, step)
        ]
        axis |= {
            "tickvals": [offsets[bay.name] + metres for bay, metres in ticks],
            "ticktext": [str(metres) for _bay, metres in ticks],
        }
    return axis


def time_axis(problem: Problem, first: int, end: int) -> dict[str, Any]:
    axis: dict[str, Any] = {"range": [time_value(problem, first), time_value(problem, end)]}
    axis |= {"zeroline": False, "showgrid": True}
    if problem.dated:  # digits read the same in every language
        return axis | {"type": "date", "tickformat": "%Y-%m-%d"}
    return axis | {"title": {"text": _("Day"), "standoff": 6}}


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
