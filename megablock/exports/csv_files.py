"""CSV that Excel opens correctly in any language."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import astuple, fields

from megablock.analysis.ga_study import GAStudy
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.planning.handout import Handout
from megablock.reading.tables.sheet import guard
from megablock.solver import Course, GAParameters, Generation
from megablock.wording.findings import labels
from megablock.wording.records import Value, plan_records, value_text


def csv_bytes(headers: Sequence[str], rows: Iterable[Sequence[Value | float]]) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel assumes the local code page."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [guard(value) if isinstance(value, str) else value_text(value) for value in row]
        for row in (headers, *rows)
    )
    return text.getvalue().encode("utf-8-sig")


def plan_csv(handout: Handout, every_row: bool = False) -> bytes:
    result = handout.result
    revision = result.revision.number if result.revision else None
    left_out = result.problem.set_aside * every_row
    records = plan_records(
        result.problem, result.plan, handout.reasons, revision=revision, left_out=left_out
    )
    return csv_bytes(records.headers, records.rows)


def course_csv(course: Course) -> bytes:
    return csv_bytes(Generation._fields, course)


def study_csv(study: GAStudy) -> bytes:
    return csv_bytes(*study_records(study))


def study_records(study: GAStudy) -> tuple[list[str], list[list[Value | float]]]:
    """Gives a row for each setting, with all its parameters. Errors are shares, not percentages."""
    errors = "mean_error", "best_error", "worst_error"
    headers = [each.name for each in fields(GAParameters)]
    return [*headers, *errors, "best_score", "reference", "seconds"], [
        [
            *astuple(point.parameters),
            *(round(getattr(point, name), 6) for name in errors),
            max(point.scores),
            study.reference,
            round(point.seconds, 3),
        ]
        for point in study.points
    ]


def sweep_csv(points: Iterable[SweepPoint]) -> bytes:
    return csv_bytes(*sweep_table(points))


def sweep_table(points: Iterable[SweepPoint]) -> tuple[list[str], list[list[Value | float]]]:
    headers = (
        "value in_house outsourced outsourced_metre_days compression_days objective status note "
        "effect"
    )
    rows: list[list[Value | float]] = []
    points = list(points)
    for point in points:
        if (result := point.result) is None:
            rows.append([point.value, *[None] * 6, point.message.replace("\n", " "), None])
            continue
        figures = result.totals
        outsourcing = figures.built, figures.outsourced, float(figures.outsourced_metre_days)
        rows.append(
            [
                point.value,
                *outsourcing,
                figures.compression_days,
                result.objective,
                result.status,
                None,
                point.effect,
            ]
        )
    columns = headers.split()
    if any(point.result and point.result.spending for point in points):
        columns += "cost", "currency"
        for row, result in zip(rows, (point.result for point in points), strict=True):
            spent = result and result.spending
            row += (
                (spent.total, result.problem.costs.currency) if result and spent else (None, None)
            )
    if any(point.caused for point in points):
        columns += "came_in", "went_out"
        for row, point in zip(rows, points, strict=True):
            changes = point.caused.changes if point.caused else ()
            row += (
                labels(c.block for c in changes if c.kind == k) for k in ("came in", "went out")
            )
    return columns, rows
