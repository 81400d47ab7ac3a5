"""Outsourcing summed up for a meeting: by month, by ship, and what has to be decided soon."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from megablock.analysis.figures import metre_days
from megablock.analysis.months import month_of, months
from megablock.exports.findings import Findings
from megablock.exports.handout import Handout
from megablock.model import Placement, Problem, _, ordinal
from megablock.solver.result import Result

DUE_DAYS = 28


def by_month(result: Result) -> Findings:
    """A block counts in the month of its earliest start. The past, with no choice left, is cut."""
    starts = [ordinal(each.block.earliest_start) for each in result.plan]
    open_starts = [ordinal(e.block.earliest_start) for e in result.plan if not e.block.standing]
    whole = months(result.problem, min(open_starts or starts), max(starts) + 1)
    groups: dict[str, list[Placement]] = {month.name: [] for month in whole}
    for day, each in zip(starts, result.plan, strict=True):
        groups[month_of(day, whole).name].append(each)
    return _summed(_("Month"), groups)


def by_ship(result: Result) -> Findings:
    groups = defaultdict(list)
    for each in sorted(result.plan, key=lambda each: each.block.ship):
        groups[each.block.ship or _("no ship")].append(each)
    return _summed(_("Ship"), groups if any(e.block.ship for e in result.plan) else {})


def _summed(title: str, groups: Mapping[str, Sequence[Placement]]) -> Findings:
    headers = [
        title,
        _("Blocks"),
        _("Outsourced"),
        _("Outsourced metre-days"),
        _("Compression days"),
    ]
    return headers, [
        [
            name,
            len(own),
            sum(not each.in_house for each in own),
            round(sum(metre_days(each.block) for each in own if not each.in_house)),
            sum(each.compression for each in own),
        ]
        for name, own in groups.items()
    ]


def awaiting_a_contract(problem: Problem, plan: Iterable[Placement]) -> list[Placement]:
    """The nearest first."""
    waiting = (
        each
        for each in plan
        if not each.in_house
        and each.block.state != "contracted"
        and problem.start_window(each.block)
    )
    return sorted(waiting, key=lambda each: ordinal(each.block.earliest_start))


def decisions_due(handout: Handout) -> Findings:
    """With no notice to give, a block has to be placed with a contractor by its earliest start."""
    problem, today = handout.result.problem, handout.first_day
    return [_("Block"), _("Decide by"), _("Days left"), _("Earliest start")], [
        [each.block.label, last_day, ordinal(last_day) - today, each.block.earliest_start]
        for each in awaiting_a_contract(problem, handout.result.plan)
        for last_day in [problem.decide_by(each.block) or each.block.earliest_start]
        if ordinal(last_day) < today + DUE_DAYS
    ]
