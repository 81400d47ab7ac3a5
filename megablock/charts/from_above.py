"""The yard seen from above on one day."""

import plotly.graph_objects as go

from megablock.charts import style
from megablock.charts.length_time import hover_text
from megablock.charts.names import fitted_name
from megablock.charts.scene import FRAME, USUAL_WIDTH
from megablock.charts.style import ColourBy, text
from megablock.model import Day, Plan, Problem, _, ordinal

PIXELS_A_BAY = 110


def from_above_chart(
    problem: Problem,
    plan: Plan,
    day: Day,
    colour_by: ColourBy = "ship",
    bay_pixels: int = PIXELS_A_BAY,
) -> go.Figure:
    yard, today = problem.yard, ordinal(day)
    rows = {bay.name: -number for number, bay in enumerate(yard.bays)}
    longest = float(max(bay.length for bay in yard.bays))
    metre, depth = USUAL_WIDTH / longest, 0.66 * bay_pixels
    groups = style.colour_groups(problem, problem.blocks, colour_by)
    ground = [(bay.name, 0, bay.length, "", "", "rgba(133,146,160,0.18)") for bay in yard.bays]
    things = [
        (bay.name, left, right, "", f"{_('Closed ground')}: {text(closure.name)}", style.CLOSED)
        for bay in yard.bays
        for closure in yard.closures_in(bay)
        for left, right, start, finish in [closure.footprint]
        if start <= today < finish
    ] + [
        (
            each.bay,
            left,
            right,
            "<br>".join(
                map(text, fitted_name(each.block, "", float(right - left) * metre, depth).lines)
            ),
            hover_text(each),
            groups[each.block.key][1],
        )
        for each in plan
        for left, right, start, finish in each.footprints()
        if start <= today < finish
    ]
    figure = style.new_figure(FRAME + bay_pixels * len(rows))
    for boxes, share, edge in ((ground, 0.86, style.GUIDE), (things, 0.66, "#46525F")):
        figure.add_bar(
            orientation="h",
            y=[rows[box[0]] for box in boxes],
            base=[float(box[1]) for box in boxes],
            x=[float(box[2] - box[1]) for box in boxes],
            width=share,
            text=[box[3] for box in boxes],
            hovertext=[box[4] for box in boxes],
            hoverinfo="text" if boxes is things else "skip",
            marker={"color": [box[5] for box in boxes], "line": {"color": edge, "width": 1}},
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": style.INK},
        )
    return figure.update_layout(
        barmode="overlay",
        showlegend=False,
        xaxis={
            "title": {"text": _("Position along the yard (m)")},
            "range": [-0.005 * longest, 1.005 * longest],
        },
        yaxis={
            "tickvals": list(rows.values()),
            "ticktext": list(map(text, rows)),
            "showgrid": False,
            "zeroline": False,
        },
    )
