"""The picture of a sweep of priorities: which side each block is on, at each value."""

from collections.abc import Sequence

import plotly.graph_objects as go

from megablock.analysis.what_if.crossings import crossings, present_value, varied_blocks
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.charts import style
from megablock.model import _

ROW_PIXELS, FRAME_PIXELS = 22, 90


def sides_chart(points: Sequence[SweepPoint], setting_title: str) -> go.Figure:
    """Draws a row for each block that is anywhere on another side than in the planner's plan.

    A click reports the point's number.
    """
    plans = {n: point.caused.after.plan for n, point in enumerate(points) if point.caused}
    varied = {block.key: block for block in varied_blocks(points)}
    crossed = {b.key: b for each in crossings(points) for b in (*each.came_in, *each.went_out)}
    changes = (change for point in points if point.caused for change in point.caused.changes)
    crossed |= {c.block.key: c.block for c in changes if c.kind in ("came in", "went out")}
    own = {key: block for key, block in varied.items() if key in crossed} or varied
    blocks = list((own | crossed).values())
    figure = style.new_figure(FRAME_PIXELS + ROW_PIXELS * max(2, len(blocks)))
    for name, in_house, colour, symbol in (
        (_("Built in-house"), True, style.GREEN, "square"),
        (_("Outsourced"), False, style.ORANGE, "x-thin"),
    ):
        cells = [
            (number, row)
            for number, plan in plans.items()
            for row, block in enumerate(blocks)
            if plan.by_key[block.key].in_house == in_house
        ]
        figure.add_scatter(
            x=[float(points[number].value) for number, _row in cells],
            y=[row for _number, row in cells],
            customdata=[number for number, _row in cells],
            text=[style.text(blocks[row].label) for _number, row in cells],
            name=name,
            mode="markers",
            marker={
                "color": colour,
                "symbol": symbol,
                "size": 13,
                "line": {"color": colour, "width": 2},
            },
            unselected={"marker": {"opacity": 1}},
            hovertemplate=f"%{{text}} · %{{x:,}}<extra>{name}</extra>",
        )
    if points[0].value <= (today := present_value(points)) <= points[-1].value:
        look = {"color": style.GUIDE, "dash": "dot"}
        ends = [-0.7, len(blocks) - 0.3]
        figure.add_scatter(
            x=[float(today)] * 2, y=ends, name=_("Now"), mode="lines", line=look, hoverinfo="skip"
        )
    now = next(point.caused for point in points if point.caused).before.plan
    sides = {True: _("now built"), False: _("now outsourced")}
    names = [f"{style.text(b.label)} · {sides[now.by_key[b.key].in_house]}" for b in blocks]
    labels = [f"<b>{n}</b>" if b.key in varied else n for n, b in zip(names, blocks, strict=True)]
    return figure.update_layout(
        xaxis={
            "title": {"text": style.text(setting_title), "standoff": 4},
            "zeroline": False,
            "showgrid": False,
            "tickformat": ",.6~r",
        },
        yaxis={
            "tickvals": list(range(len(blocks))),
            "ticktext": labels,
            "range": [len(blocks) - 0.3, -0.7],
            "zeroline": False,
        },
        showlegend=True,
    )
