"""Line charts: demand against capacity, a run's progress, and a sweep."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

import plotly.graph_objects as go

from megablock.analysis.figures import daily_load, period
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.charts import style
from megablock.model import Plan, Problem, _
from megablock.model.amounts import Points
from megablock.solver import Progress, Result

MOST_POINTS = 400


def demand_chart(problem: Problem, plan: Plan) -> go.Figure:
    load = daily_load(problem, plan)
    end = load.first + len(load.demand)
    days = [style.time_value(problem, day) for day in range(load.first, end + 1)]
    figure = style.new_figure(380)
    for metres, name, colour, look in (
        (load.used, _("Used by the plan"), style.BLUE, {"fill": "tozeroy"}),
        (load.demand, _("Wanted by all blocks"), style.ORANGE, {}),
        (load.capacity, _("Open ground"), style.GUIDE, {"line_dash": "dash"}),
    ):
        values = [*metres.tolist(), metres[-1]]
        figure.add_scatter(
            x=days, y=values, name=name, mode="lines", line={"color": colour, "shape": "hv"}, **look
        )
    return figure.update_layout(
        xaxis=style.time_axis(problem, load.first, end),
        yaxis={
            "title": {"text": _("Area (m²)") if problem.yard.has_wide_bays else _("Length (m)")},
            "rangemode": "tozero",
        },
        hovermode="x unified",
    )


def convergence_chart(history: Sequence[Progress], seconds: float, unit: Points) -> go.Figure:
    points = [*history[:: max(1, len(history) // MOST_POINTS)], *history[-1:]]
    times = [point.seconds for point in points[:-1]] + [seconds] * bool(points)
    scores, bounds = [point.objective for point in points], [point.bound for point in points]
    figure = style.new_figure(240)
    figure.add_scatter(
        x=times,
        y=scores,
        name=_("Best plan so far"),
        mode="lines",
        line={"color": style.BLUE, "shape": "hv"},
    )
    if any(bound is not None for bound in bounds):
        line = {"color": style.ORANGE, "shape": "hv", "dash": "dash"}
        figure.add_scatter(
            x=times, y=bounds, name=_("No plan can score more"), mode="lines", line=line
        )
    return figure.update_layout(
        xaxis={"title": {"text": _("Seconds")}, "rangemode": "tozero"},
        yaxis={"title": {"text": _(unit.score)}},
        showlegend=True,
    )


def sweep_chart(points: Sequence[SweepPoint], setting_title: str) -> go.Figure:
    """A click reports the point's number."""
    plans = {n: point.result.plan for n, point in enumerate(points) if point.result}
    figure = style.new_figure(300)
    for name, values, axis, colour, symbol in (
        (
            _("Outsourced blocks"),
            [len(p.outsourced) for p in plans.values()],
            "y",
            style.ORANGE,
            "circle",
        ),
        (
            _("Compression days"),
            [p.compression_days for p in plans.values()],
            "y2",
            style.BLUE,
            "diamond",
        ),
    ):
        figure.add_scatter(
            x=[float(points[number].value) for number in plans],
            y=values,
            customdata=list(plans),
            name=name,
            yaxis=axis,
            mode="lines+markers",
            line={"color": colour},
            marker={"size": 10, "symbol": symbol},
            unselected={"marker": {"opacity": 1}},
        )
        whole = {"dtick": 1} if max(values, default=0) < 8 else {}
        title = {"text": name, "font": {"color": colour}}
        figure.update_layout(
            {axis.replace("y", "yaxis"): {"title": title, "rangemode": "tozero", **whole}}
        )
    return figure.update_layout(
        xaxis={"title": {"text": style.text(setting_title)}},
        yaxis2={
            "overlaying": "y",
            "side": "right",
            "tickmode": "auto",
            "showgrid": False,
            "automargin": True,
        },
    )


def trade_off_chart(curve: Sequence[Result]) -> go.Figure:
    """A click reports the plan's number. The first is the planner's own."""
    figure = style.new_figure(300)
    figure.add_scatter(
        x=[len(each.plan.outsourced) for each in curve],
        y=[each.plan.compression_days for each in curve],
        customdata=list(range(len(curve))),
        text=[_("Your plan"), *[""] * (len(curve) - 1)],
        textposition="top center",
        mode="lines+markers+text",
        line={"color": style.BLUE},
        marker={"size": 11, "color": [style.ORANGE, *[style.BLUE] * (len(curve) - 1)]},
        unselected={"marker": {"opacity": 1}},
        hovertemplate=f"{_('Outsourced blocks')}: %{{x}}<br>"
        f"{_('Compression days')}: %{{y}}<extra></extra>",
    )
    return figure.update_layout(
        xaxis={"title": {"text": _("Outsourced blocks")}, "autorange": "reversed", "dtick": 1},
        yaxis={"title": {"text": _("Compression days")}, "rangemode": "tozero"},
    )


def lateness_chart(days_late: Sequence[int]) -> go.Figure:
    counts = Counter(days_late)
    colours = [style.ORANGE if days > 0 else style.BLUE for days in counts]
    figure = style.new_figure(240)
    figure.add_bar(x=list(counts), y=list(counts.values()), marker_color=colours, width=0.8)
    whole = {"dtick": 1} if max(counts.values()) < 8 else {}
    return figure.update_layout(
        xaxis={
            "title": {"text": _("Days late")},
            "dtick": 1,
            "range": [min(0, *counts) - 1, max(7, *counts) + 1],
        },
        yaxis={"title": {"text": _("Blocks")}, **whole},
    )


def workload_chart(
    problem: Problem, amounts: Mapping[int, float], days: int, limit: Decimal | None, title: str
) -> go.Figure:
    """Each amount is for so many `days` from its ordinal. Those over the limit are flagged."""
    first, end = period(problem)
    figure, unit = (
        style.new_figure(170),
        style.time_value(problem, 1) - style.time_value(problem, 0),
    )
    over = [limit is not None and amount > limit for amount in amounts.values()]
    figure.add_bar(
        x=[style.time_value(problem, day) for day in amounts],
        y=list(amounts.values()),
        width=0.9 * days * unit,
        offset=0,
        marker={
            "color": [style.ORANGE if each else style.BLUE for each in over],
            "line": {"width": 0},
        },
        text=["▼" * each for each in over],
        textposition="outside",
        textfont={"color": style.ORANGE},
        constraintext="none",
        cliponaxis=False,
        hovertemplate="%{x}: %{y:,}<extra></extra>",
    )
    if limit is not None:
        figure.add_hline(float(limit), line={"color": style.ORANGE, "dash": "dash", "width": 1})
    return figure.update_layout(
        xaxis=style.time_axis(problem, first, end + 1),
        yaxis={
            "title": {"text": title},
            "rangemode": "tozero",
            **({"dtick": 1} if max(amounts.values()) < 8 else {}),
        },
        margin={"t": 16},
    )
