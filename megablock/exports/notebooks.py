"""Plans for pandas and notebooks. pandas and Plotly are loaded only when they are asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

from megablock.analysis.comparison import Comparison
from megablock.analysis.figures import fullest_day
from megablock.analysis.ga_study import GAStudy
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.exports.csv_files import study_records, sweep_table
from megablock.model import Day, Plan, Problem, ordinal
from megablock.model.units import as_day
from megablock.planning.given_plans import as_result
from megablock.reading.tables.days import read_day
from megablock.solver import Course, Generation, Result
from megablock.wording.findings import Findings
from megablock.wording.records import ACROSS_COLUMNS, block_records, plan_records

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

_SPOT = ("status", "bay", "position", "start")


def to_frame(
    thing: Result | Plan | Problem | Comparison | Course | GAStudy | Iterable[SweepPoint],
) -> "DataFrame":
    """One row for each block, change, generation or point, under the columns of its CSV file.

    Numbers are floats or integers, and dates are timestamps. `read` and `read_plan` take a
    problem's and a plan's frame back.
    """
    import pandas as pd

    headers, rows = _table(thing)
    frame = pd.DataFrame([list(map(_plain, row)) for row in rows], columns=headers)
    for number, header in enumerate(headers):
        if any(isinstance(row[number], date) for row in rows):
            frame[header] = pd.to_datetime(frame[header])
    return frame


def length_time_chart(
    plan: Result | Plan,
    *,
    days: tuple[Day, Day] | None = None,
    colour_by: Literal["ship", "priority"] = "ship",
    time_across: bool = False,
    height: int | None = None,
) -> "Figure":
    """The plan as a Plotly figure: the yard across and time upward, over the span of `days`."""
    from megablock.charts import length_time, scene

    result = as_result(plan)
    for day in days or ():
        result.problem.expect_day(day, "day")
    view = scene.View(colour_by=colour_by, time_across=time_across, days=days, height=height or 0)
    return length_time.length_time_chart(result.problem, result.plan, view)


def floor_plan(
    plan: Result | Plan | Comparison,
    day: Day | str | None = None,
    *,
    days_ahead: int = 14,
    colour_by: Literal["ship", "priority"] = "ship",
    height: int | None = None,
) -> "Figure":
    """The yard from above on a day, by default its fullest, as a Plotly figure.

    It shows what comes and goes in the `days_ahead`, and for a comparison what moved from where.
    """
    from megablock.charts.floor_plan import FloorView, floor_plan_chart

    changes = plan.changes if isinstance(plan, Comparison) else ()
    result = plan.after if isinstance(plan, Comparison) else as_result(plan)
    problem = result.problem
    if day is not None:
        problem.expect_day(day := read_day(day) if isinstance(day, str) else as_day(day), "day")
    shown = fullest_day(problem, result.plan) if day is None else ordinal(day)
    view = FloorView(
        day=shown, days_ahead=days_ahead, colour_by=colour_by, changes=changes, colour_key=True
    )
    figure = floor_plan_chart(problem, result.plan, replace(view, height=height or view.height))
    title = {"text": f"<b>{problem.day(shown)}</b>", "x": 0.99, "y": 0.02, "font": {"size": 14}}
    return figure.update_layout(title=title, margin_t=44, height=figure.layout.height + 20)


def _table(thing: Any) -> tuple[list[str], Sequence[Sequence[Any]]] | Findings:
    if isinstance(thing, Comparison):
        is_wide = any(each.problem.yard.has_wide_bays for each in (thing.before, thing.after))
        spot = _SPOT + ACROSS_COLUMNS * is_wide
        headers = [
            "ship",
            "block",
            "change",
            *(f"{side}_{n}" for side in ("before", "after") for n in spot),
            "why",
        ]
        return headers, [
            [
                *c.block.key,
                c.kind,
                *(getattr(side, n, None) for side in (c.before, c.after) for n in spot),
                c.why,
            ]
            for c in thing.changes
        ]
    if isinstance(thing, Course):
        return list(Generation._fields), list(thing)
    if isinstance(thing, GAStudy):
        return study_records(thing)
    if isinstance(thing, Problem):
        records = block_records((*thing.blocks, *thing.set_aside))
    elif isinstance(thing, Result):
        records = plan_records(thing.problem, thing.plan)
    elif isinstance(thing, Plan):
        records = plan_records(thing.read_for, thing)
    else:
        return sweep_table(thing)
    return records.headers, records.rows


def _plain(value: object) -> object:
    return float(value) if isinstance(value, Decimal) else value
