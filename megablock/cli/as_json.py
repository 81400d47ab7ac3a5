"""What `--json` prints."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.break_evens import CloseCall, Explanation
from megablock.model import Block, Placement
from megablock.model.changes import Change, GroundChange, apart
from megablock.model.revision import Baseline, SinceWithdrawn
from megablock.planning.against_actual import Lateness
from megablock.planning.list_changes import ListChange
from megablock.solver import Result, as_number
from megablock.wording.records import ACROSS_COLUMNS


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, default=_plain), flush=True)


def result_json(result: Result) -> dict[str, Any]:
    return {
        "objective": result.objective,
        "bound": result.bound,
        "gap": result.gap,
        "status": result.status,
        "in_house": result.totals.built,
        "outsourced": result.totals.outsourced,
        "compression_days": result.totals.compression_days,
        "seconds": round(result.seconds, 3),
        "method": result.method,
        "stopped": result.stopped,
        "settled": result.settled,
    } | dict(_where_they_apply(result))


def _where_they_apply(result: Result) -> Iterator[tuple[str, Any]]:
    problem, risk = result.problem, result.risk
    if result.revision:
        yield "revision", result.revision.number
    if course := result.course:
        yield "generations_run", course.generations_run
        yield "generations_asked", course.generations_asked
    if risk:
        yield "expected_objective", risk.expected_objective
        yield "expected_stranded", risk.expected_stranded
        yield "lateness", risk.lateness
    if spent := result.spending:
        yield "currency", problem.costs.currency
        yield "cost", spent.total
        yield "outsourcing_cost", spent.outsourcing
        yield "compression_cost", spent.compression
        if risk:
            yield "expected_cost", result.figure(risk.expected_objective)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    notes = [vars(each) for each in comparison.notes]
    changes = all_changes_json((*comparison.changes, *comparison.erections), comparison.ground)
    return result_json(comparison.after) | changes | {"notes": notes}


def all_changes_json(changes: Sequence[Change], ground: Sequence[GroundChange]) -> dict[str, Any]:
    blocks = {name: _changes_json(own) for name, own in apart(changes).items()}
    return blocks | {"ground": _ground_json(ground)}


def baseline_json(baseline: Baseline, result: Result) -> dict[str, Any]:
    told: dict[str, Any] = {"cost" if result.spending else "objective": baseline.figure}
    if baseline.loss is None:
        return told
    return told | {"expected_loss": round(baseline.loss, 6), "expected_stranded": baseline.stranded}


def withdrawn_json(withdrawn: Sequence[SinceWithdrawn]) -> list[dict[str, Any]]:
    return [{"revision": e.number} | all_changes_json(e.changes, e.ground) for e in withdrawn]


def _ground_json(changes: Sequence[GroundChange]) -> list[dict[str, Any]]:
    return [
        {"change": each.kind}
        | {side: closure and asdict(closure) for side, closure in vars(each).items()}
        for each in changes
    ]


def revision_json(result: Result) -> dict[str, Any]:
    return result_json(result) | vars(result.revision)


def list_changes_json(changes: Sequence[ListChange]) -> list[dict[str, Any]]:
    return [vars(each) | _named(each.block) for each in changes]


def lateness_json(rows: Sequence[Lateness]) -> list[dict[str, Any]]:
    return [vars(each) | _named(each.block) | {"state": each.block.state} for each in rows]


def _changes_json(changes: Sequence[Change]) -> list[dict[str, Any]]:
    return [
        _named(each.block)
        | {
            "change": each.kind,
            "before": _spot(each.before),
            "after": _spot(each.after),
            "why": each.why,
            "erection_days_later": each.erection_days_later,
        }
        for each in changes
    ]


def explanation_json(explanation: Explanation) -> dict[str, Any]:
    return {
        "outsourced": [
            _named(each.block)
            | {
                "priority": each.block.priority,
                "break_even_priority": each.break_even_priority,
                "break_even_range": each.break_even_range,
                "proven": each.proven,
                "reason": each.reason,
                "full_days": each.full_days,
                "holders": [block.label for block in each.holders],
                "pushes_out": [block.label for block in each.pushes_out],
            }
            for each in explanation.outsourced
        ],
        "compressed": [
            _named(each.block) | {"days": each.days, "waits_for": each.waits_for}
            for each in explanation.compressed
        ],
    }


def close_calls_json(calls: Sequence[CloseCall]) -> list[dict[str, Any]]:
    return [
        vars(each)
        | _named(each.block)
        | {
            "priority": each.block.priority,
            "margin": each.margin,
            "swaps": [block.label for block in each.swaps],
        }
        for each in calls
    ]


def _named(block: Block) -> dict[str, Any]:
    return {"block": block.name, "ship": block.ship}


def _spot(placement: Placement | None) -> dict[str, Any] | None:
    if placement is None:
        return None
    across = ACROSS_COLUMNS * (placement.position_across is not None)
    spot = {n: getattr(placement, n) for n in ("status", "bay", "position", "start", *across)}
    return spot | {"finish": placement.block.finish}


def _plain(value: Decimal | date) -> float | str:
    return as_number(value) if isinstance(value, Decimal) else value.isoformat()
