"""Charts of the genetic algorithm: the course of its runs, and a study of its parameters."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, zip_longest
from typing import Any

import plotly.graph_objects as go

from megablock.analysis.ga_study import GAStudy
from megablock.charts import style
from megablock.model import Problem, _
from megablock.solver import Course, Result, Scores

MOST_POINTS = 5_000  # of all the repeats together
OTHER_RUNS = (style.ORANGE, style.PURPLE, "#56B4E9", "#B8860B", "#CC79A7", "#7A5C3E")
FAINT_BLUE = "rgba(0, 114, 178, 0.35)"


def course_chart(
    problem: Problem,
    name: str,
    course: Course,
    others: Mapping[str, Course],
    automatic: Result | None,
    height: int = 290,
) -> go.Figure:
    """Draws each repeat of one run, and of the `others` their best so far, by generation.

    In money it shows costs, which fall as the scores rise.
    """
    aim, figure = problem.aim, style.new_figure(height)
    all_worth = float(sum(map(aim.worth, problem.blocks)))

    def line(title: str, repeats: Sequence[Scores], **look: Any) -> None:
        generations, scores = _thinned(repeats)
        shown = [all_worth - s if aim.unit.currency and s is not None else s for s in scores]
        mode = "lines" if any(len(each) > 1 for each in repeats) else "markers"
        hover = f"{_('Generation')} %{{x}}: %{{y:,.6~r}}<extra>{title}</extra>"
        figure.add_scatter(
            x=generations, y=shown, name=title, mode=mode, line=look, hovertemplate=hover
        )

    line(_("{run}: best of each repeat", run=name), course.best, color=style.BLUE, width=1.4)
    line(_("{run}: mean of each repeat", run=name), course.mean, color=FAINT_BLUE, width=1)
    for number, (title, other) in enumerate(others.items()):
        colour = OTHER_RUNS[number % len(OTHER_RUNS)]
        line(_("{run}: best", run=title), [best_so_far(other)], color=colour, width=2.4)
    last = max([1, *(len(own) - 1 for each in (course, *others.values()) for own in each.best)])
    for title, score, colour, dash in _yardsticks(automatic):
        level = all_worth - score if aim.unit.currency else score
        look = {"color": colour, "dash": dash, "width": 2}
        figure.add_scatter(x=[0, last], y=[level] * 2, name=title, mode="lines", line=look)
    words = aim.unit.worth if aim.unit.currency and aim.least_outsourcing_first else aim.unit.figure
    return figure.update_layout(
        xaxis={
            "title": {"text": _("Generation"), "standoff": 4},
            **({"dtick": 1} if last < 8 else {}),
        },
        yaxis={"title": {"text": str(aim.unit.title(words))}, "tickformat": ",.6~r"},
        showlegend=True,
        uirevision=name,  # a redrawing keeps the planner's zoom
    )


def best_so_far(course: Course) -> Scores:
    """Gives, for each generation, the best score that any repeat had reached by then."""

    def better(*scores: float | None) -> float | None:
        return max((score for score in scores if score is not None), default=None)

    return tuple(accumulate((better(*each) for each in zip_longest(*course.best)), better))


def study_chart(study: GAStudy, titles: Sequence[str]) -> go.Figure:
    """Draws the errors along one parameter, or their means on a grid of two, named by `titles`."""
    figure, error = style.new_figure(300), _("Error (%)")
    along, *across = (
        [f"{getattr(point.parameters, name):g}" for point in study.points] for name in study.varied
    )
    means = [100 * point.mean_error for point in study.points]
    figure.update_layout(xaxis={"title": {"text": titles[0]}, "type": "category"})
    if across:
        figure.add_heatmap(
            x=along,
            y=across[0],
            z=means,
            texttemplate="%{z:.2f}",
            colorscale=[[0, "#1A7F5A"], [0.35, "#BFE3C9"], [1, "#FBF3E4"]],
            colorbar={"title": {"text": _("Mean error (%)"), "side": "right"}, "thickness": 12},
            hovertemplate=f"{titles[0]} %{{x}}, {titles[1]} %{{y}}: %{{z:.2f}}%<extra></extra>",
            xgap=2,
            ygap=2,
        )
        return figure.update_layout(yaxis={"title": {"text": titles[1]}, "type": "category"})
    for title, errors, colour, dash in (
        (_("Worst repeat"), [100 * p.worst_error for p in study.points], style.ORANGE, "dot"),
        (_("Mean"), means, style.BLUE, "solid"),
        (_("Best repeat"), [100 * p.best_error for p in study.points], style.GREEN, "dot"),
    ):
        figure.add_scatter(
            x=along,
            y=errors,
            name=title,
            mode="lines+markers",
            line={"color": colour, "dash": dash},
            hovertemplate="%{y:.2f}%",
        )
    return figure.update_layout(
        yaxis={"title": {"text": error}, "rangemode": "nonnegative"}, hovermode="x unified"
    )


def _yardsticks(automatic: Result | None) -> list[tuple[str, float, str, str]]:
    if automatic is None:
        return []
    if automatic.status == "optimal":
        return [(_("Automatic, proven optimal"), automatic.objective, style.GREEN, "solid")]
    lines = [(_("Automatic"), automatic.objective, style.GREEN, "solid")]
    if automatic.bound is not None:
        lines.append((_("Bound: no plan does better"), automatic.bound, style.GUIDE, "dash"))
    return lines


def _thinned(repeats: Sequence[Scores]) -> tuple[list[int | None], list[float | None]]:
    """Joins the repeats into one line with gaps, and leaves out points that would not be seen."""
    step = 1 + sum(map(len, repeats)) // MOST_POINTS
    generations: list[int | None] = []
    scores: list[float | None] = []
    for own in filter(None, repeats):
        kept = sorted({*range(0, len(own), step), len(own) - 1})
        generations += *kept, None
        scores += *(own[generation] for generation in kept), None
    return generations, scores
