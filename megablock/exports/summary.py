"""A result's key figures and settings in words, for the terminal, the workbook and the report."""

import math
from collections.abc import Iterator

from megablock.analysis.figures import key_figures
from megablock.model import N_, Problem, _, plain
from megablock.solver.result import Result

METHODS = {
    "auto": N_("Automatic"),
    "ga": N_("Genetic algorithm"),
    "exact": N_("Exact model"),
    "edited": N_("Edited by hand"),
}
WEEKDAYS = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))


def quality(result: Result) -> str:
    if result.status == "optimal":
        return _("Optimal: no better plan exists.")
    if result.gap is None:
        return _("No proof of how close to the best possible it is.")
    if result.gap == 0:
        return _("No plan keeps more priority in-house; less compression may be possible.")
    return _("At most {gap:.1f}% from the best possible.", gap=math.ceil(result.gap * 1000) / 10)


def figure_lines(result: Result) -> list[tuple[str, str | float]]:
    figures = key_figures(result.problem, result.plan)
    return [
        (_("Built in-house"), figures.built),
        (_("Outsourced"), figures.outsourced),
        (_("Compression days"), figures.compression_days),
        (_("Use of the yard"), f"{figures.use:.0%}"),
        (_("Score"), result.objective),
        (_("Quality"), quality(result)),
    ]


def revision_name(result: Result) -> str:
    stamp = result.revision
    return _("Revision {number}", number=stamp.number) if stamp else _("Not issued")


def about_the_score(problem: Problem) -> str:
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
    if yard.has_named_bays:
        yield _("Bays"), ", ".join(f"{bay.name} {plain(bay.length)} m" for bay in yard.bays)
    else:
        yield _("Yard length (m)"), plain(yard.length)
    for closure in yard.closures:
        yield _("Closed ground"), closure.describe()
    if yard.clearance:
        yield _("Clearance (m)"), plain(yard.clearance)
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
    else:
        yield _("Cost of a day of compression"), plain(problem.compression_cost)
    if problem.notice_days:
        yield _("Notice for outsourcing (days)"), problem.notice_days
    if problem.as_of is not None:
        yield _("Re-planned as of"), str(problem.as_of)
