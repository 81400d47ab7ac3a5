"""A result's key figures and settings in words, for the terminal, the workbook and the report."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from megablock.analysis.figures import use_of_the_yard
from megablock.model import N_, Problem, _, plain
from megablock.model.costs import BASES
from megablock.model.fields import SIDES
from megablock.model.totals import Totals
from megablock.solver import Result, as_number
from megablock.wording.figures import Figure, amount, measure
from megablock.wording.risk import risk_lines, spread_sentence

METHODS = {
    "auto": N_("Automatic"),
    "ga": N_("Genetic algorithm"),
    "exact": N_("Exact model"),
    "edited": N_("Edited by hand"),
}
WIDEST_USEFUL_GAP = 0.1
WEEKDAYS = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))


def quality(result: Result) -> str:
    if result.problem.lateness and result.gap is not None:
        text = _("The plan allows for late blocks. If no block is late: {proof}")
        return text.format(proof=_proof(result))
    return _proof(result)


def quality_line(result: Result) -> str:
    is_settled = result.settled and result.status != "optimal"
    return quality(result) + f" {_('The search had stopped improving.')}" * is_settled


def useful_proof(result: Result) -> str:
    """Nothing where the bound is loose, or is of another aim than the plan was made for."""
    if result.problem.lateness or result.gap is None or result.bound is None:
        return ""
    spent = result.spending
    gap = (result.bound - result.objective) / float(spent.total or 1) if spent else result.gap
    return _proof(result) if gap <= WIDEST_USEFUL_GAP else ""


def _proof(result: Result) -> str:
    problem = result.problem
    if result.status == "optimal":
        return _("Optimal: no better plan exists.")
    if result.gap is None or result.bound is None:
        return _("No proof of how close to the best possible it is.")
    if result.gap == 0:
        return _("No plan keeps more priority in-house; less compression may be possible.")
    if problem.aim.unit.currency:
        gap = Context(3, ROUND_CEILING).create_decimal(f"{result.bound - result.objective:.6f}")
        most = problem.aim.unit.amount(gap)
        if problem.least_outsourcing_first:
            return _("At most {amount} above the least possible cost of outsourcing.", amount=most)
        return _("At most {amount} above the least possible cost.", amount=most)
    return _("At most {gap:.1f}% from the best possible.", gap=math.ceil(result.gap * 1000) / 10)


def cost_lines(result: Result) -> list[tuple[str, str | float]]:
    if (spent := result.spending) is None:
        return []
    names = _("Cost"), _("Of which outsourcing"), _("Of which compression")
    sums = (amount(result.problem.aim.unit, each) for each in (spent.total, *spent))
    lines: list[tuple[str, str | float]] = list(zip(names, sums, strict=True))
    if _has_no_day_rate(result.problem):
        return lines[: 1 if lines[0][1] == lines[1][1] else 2]
    return lines


def _has_no_day_rate(problem: Problem) -> bool:
    """A day then costs one unit of money, which only breaks ties."""
    aim = problem.aim
    return bool(aim.unit.currency) and all(aim.day_cost(b) == 1 for b in problem.blocks)


def key_lines(result: Result) -> list[tuple[str, str | float]]:
    totals, use = result.totals, use_of_the_yard(result.problem, result.plan)
    tonnes = totals.outsourced_tonnes
    return [
        (_("Built in-house"), totals.built),
        (_("Outsourced"), totals.outsourced),
        *([] if tonnes is None else [(tonnes_title(totals), as_number(tonnes))]),
        (_("Compression days"), totals.compression_days),
        (_("Use of the yard"), Figure(f"{use:.0%}", use, "0%")),
        *(cost_lines(result) or [(_("Score"), result.objective)]),
    ]


def tonnes_title(totals: Totals) -> str:
    if unknown := totals.unweighed:
        return _("Outsourced (t), but for {count} with no weight", count=unknown)
    return _("Outsourced (t)")


def figure_lines(result: Result) -> list[tuple[str, str | float]]:
    """For the terminal."""
    risks = risk_lines(result, result.risk) if result.risk else ()
    return [*key_lines(result), *risks, (_("Quality"), quality_line(result))]


def about_the_score(problem: Problem) -> str:
    if not problem.lateness:
        return _on_paper(problem)
    return f"{_on_paper(problem)} " + _(
        "This plan gives some of that up, to do better on average when blocks leave late."
    )


def _on_paper(problem: Problem) -> str:
    if problem.aim.unit.currency:
        return _(
            "The cost is that of outsourcing and of compression together. The score is what "
            "is saved against outsourcing every block."
        )
    if problem.least_outsourcing_first:
        return _(
            "The score is the sum of the priorities of the blocks built in-house. More is better."
        )
    return _(
        "The score is the sum of the priorities of the blocks built in-house, less {cost} "
        "for each day of compression. More is better.",
        cost=plain(problem.compression_cost),
    )


def setting_lines(problem: Problem) -> Iterator[tuple[str, str | float]]:
    yard, calendar = problem.yard, problem.yard.calendar
    if yard.has_named_bays or yard.has_wide_bays:
        yield _("Bays"), ", ".join(bay.describe() for bay in yard.bays)
    else:
        yield _("Yard length (m)"), measure(yard.length)
    for bay in (bay for bay in yard.bays if bay.roads and yard.has_wide_bays):
        yield _("Roads"), f"{bay.name}: {', '.join(_(SIDES[side].title) for side in bay.roads)}"
    if yard.allow_rotation and yard.has_wide_bays:
        yield _("Blocks may be turned"), _("yes")
    for closure in yard.closures:
        yield _("Closed ground"), closure.describe()
    if yard.clearance:
        yield _("Clearance (m)"), measure(yard.clearance)
    if yard.changeover_days:
        yield _("Changeover days"), yard.changeover_days
    if calendar:
        days = [_(WEEKDAYS[n]) for n in calendar.weekdays_off]
        days += [_("public holidays of {country}", country=calendar.country)] * bool(
            calendar.country
        )
        yield _("Days off"), ", ".join([*days, *sorted(map(str, calendar.days_off))])
    if problem.least_outsourcing_first:
        yield _("Aim"), _("Least outsourcing first")
    elif problem.aim.usual_day_cost is not None and not (problem.costs.used and problem.costs.day):
        own = amount(problem.aim.unit, problem.compression_cost)
        yield (
            _("Cost of a day of compression"),
            _("no rate given") if _has_no_day_rate(problem) else own,
        )
    rates = (
        (_("Outsourcing costs more by"), problem.costs.outsourcing),
        (_("A day of compression costs"), problem.costs.day),
    )
    for name, rate in rates if problem.costs.used else ():
        if rate:
            yield name, amount(problem.aim.unit, rate.amount, per=_(BASES[rate.per]))
    if problem.lateness:
        yield _("Allow for late blocks"), spread_sentence(problem.lateness)
    if problem.aim.stranding_cost:
        yield _("Extra cost of short notice"), amount(problem.aim.unit, problem.aim.stranding_cost)
    if problem.notice_days:
        yield _("Notice for outsourcing (days)"), problem.notice_days
    if problem.as_of is not None:
        yield _("Re-planned as of"), str(problem.as_of)
