"""Changes and explanations as tables, for the terminal, the dashboard and exports."""

from collections.abc import Iterable, Sequence
from itertools import takewhile

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.break_evens import CloseCall, Explanation, Outsourcing
from megablock.model import Block, Problem, Yard, _
from megablock.model.changes import Change, GroundChange
from megablock.wording.records import Value

Findings = tuple[list[str], list[list[Value | float]]]  # headers and rows


def change_table(
    changes: Sequence[Change], yard: Yard, ground: Sequence[GroundChange] = ()
) -> Findings:
    """Gives a row for each change. Closed `ground` follows the moved erection days at its head."""
    columns = 5 if any(each.why for each in changes) else 4
    headers = [_("Block"), _("Change"), _("Before"), _("After"), _("Why")]
    rows: list[list[Value | float]] = [
        [each.block.label, each.describe(), *each.describe_spots(yard), each.why]
        for each in changes
    ]
    head = len(list(takewhile(lambda each: each.moves_a_coming_erection, changes)))
    rows[head:head] = ([_("Ground"), _(e.kind), *e.describe_sides(), ""] for e in ground)
    return headers[:columns], [row[:columns] for row in rows]


def comparison_table(comparison: Comparison) -> Findings:
    return change_table(comparison.all_changes, comparison.after.problem.yard, comparison.ground)


def outsourcing_table(problem: Problem, explanation: Explanation) -> Findings:
    headers = [
        _("Block"),
        problem.aim.unit.worth_title,
        problem.aim.unit.title(problem.aim.unit.break_even),
        _("Certainty"),
    ]
    headers += [_("Planned afresh, it pushes out"), _("Why"), _("Ground held by")]
    return headers, [
        [
            each.block.label,
            problem.aim.worth(each.block),
            each.break_even_priority,
            certainty(problem, each),
            labels(each.pushes_out),
            each.reason,
            labels(each.holders),
        ]
        for each in explanation.outsourced
    ]


def compression_table(explanation: Explanation) -> Findings:
    headers = [_("Block"), _("Compression days"), _("Held up by")]
    return headers, [
        [each.block.label, each.days, each.waits_for] for each in explanation.compressed
    ]


def certainty(problem: Problem, outsourcing: Outsourcing) -> str:
    if outsourcing.break_even_priority is None:
        return (
            _("proven: it cannot come in") if outsourcing.proven else _("no way found in the time")
        )
    return break_even_range(problem, outsourcing)


def break_even_range(problem: Problem, told: Outsourcing | CloseCall) -> str:
    if told.break_even_range is None:
        return _("proven")
    low, high = (problem.aim.unit.amount(end, rough=True) for end in told.break_even_range)
    return _("estimate: {low} to {high}", low=low, high=high)


def labels(blocks: Iterable[Block]) -> str:
    return ", ".join(block.label for block in blocks)
