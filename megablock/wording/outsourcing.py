"""Outsourcing summed up for a meeting: by month, by ship, and what has to be decided soon."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from megablock.analysis.months import month_of, months
from megablock.model import N_, Block, Day, Placement, Problem, _, ordinal
from megablock.model.totals import Totals
from megablock.planning.handout import Handout
from megablock.solver import Result
from megablock.wording.findings import Findings

DUE_DAYS = 28


Groups = Mapping[str, Sequence[Placement]]


def in_months(result: Result) -> Groups:
    """Puts each block in the month of its earliest start."""
    starts = [ordinal(each.block.earliest_start) for each in result.plan]
    whole = months(result.problem, min(starts), max(starts) + 1)
    groups: dict[str, list[Placement]] = {month.name: [] for month in whole}
    for day, each in zip(starts, result.plan, strict=True):
        groups[month_of(day, whole).name].append(each)
    return groups


def in_ships(result: Result) -> Groups:
    """Gives no group at all if the list names no ship."""
    groups = defaultdict(list)
    for each in sorted(result.plan, key=lambda each: each.block.ship):
        groups[each.block.ship or _("no ship")].append(each)
    return groups if any(each.block.ship for each in result.plan) else {}


def by_month(result: Result) -> Findings:
    return _summed(result.problem, _("Month"), in_months(result))


def by_ship(result: Result) -> Findings:
    return _summed(result.problem, _("Ship"), in_ships(result))


def _summed(problem: Problem, title: str, groups: Groups) -> Findings:
    headers = [
        title,
        _("Blocks"),
        _("Outsourced"),
        _("Outsourced metre-days"),
        _("Compression days"),
    ]
    unit = problem.aim.unit
    costs = (N_("Cost of outsourcing"), N_("Cost of compression")) if unit.currency else ()
    is_weighed = problem.aim.has_weights
    return [*headers, *map(unit.title, costs), *[_("Outsourced (t)")] * is_weighed], [
        [
            name,
            len(own),
            totals.outsourced,
            totals.outsourced_metre_days,
            totals.compression_days,
            *(totals.spending or ()),
            *[totals.outsourced_tonnes] * is_weighed,
        ]
        for name, own in groups.items()
        for totals in [Totals.of(problem.aim, own)]
    ]


def awaiting_a_contract(problem: Problem, plan: Iterable[Placement]) -> list[Placement]:
    """The nearest first."""
    waiting = (
        each
        for each in plan
        if not each.in_house
        and each.block.state != "contracted"
        and not problem.status(each.block).has_left
    )
    return sorted(waiting, key=lambda each: ordinal(each.block.earliest_start))


def _last_day(problem: Problem, block: Block) -> Day:
    """With no notice to give, a block has to be with a contractor by its earliest start."""
    day = problem.aim.decide_by(block)
    return block.earliest_start if day is None else day


def decisions_due(handout: Handout, within: float = DUE_DAYS) -> Findings:
    problem, today = handout.result.problem, handout.first_day
    return [_("Block"), _("Decide by"), _("Days left"), _("Earliest start")], [
        [
            each.block.label,
            last_day,
            ordinal(last_day) - ordinal(handout.day),
            each.block.earliest_start,
        ]
        for each in awaiting_a_contract(problem, handout.result.plan)
        for last_day in [_last_day(problem, each.block)]
        if ordinal(last_day) < today + within
    ]
