"""The kept runs of the genetic algorithm, in words and as a table."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from megablock.analysis.comparison import at_short_notice, differences
from megablock.model import Plan, _
from megablock.planning.kept_runs import KeptRun
from megablock.solver import Course, Result, as_number, frozen_blocks
from megablock.wording.answers import named
from megablock.wording.findings import Findings
from megablock.wording.genetic_algorithm import PARAMETERS, how_much_ran
from megablock.wording.lead_figures import expected_figure, expected_sentence
from megablock.wording.records import Value


def run_name(run: KeptRun, runs: Sequence[KeptRun]) -> str:
    if not run.is_automatic:
        return _("Run {number}", number=run.number)
    if sum(each.is_automatic for each in runs) == 1:
        return _("Automatic")
    rivals = (each.number for each in runs if not each.is_automatic and each.is_rival_of(run))
    return _("Automatic, for run {number}", number=min(rivals, default=run.number))


def run_sentence(name: str, result: Result, rival: tuple[str, Result] | None) -> str:
    """Says what a run reached, and how that stands against a named plan for the same problem.

    Where blocks may leave late they are judged by the expected figure, as the planner's own is.
    """
    unit = result.problem.aim.unit
    amount = unit.plan_figure(result.lead_figure)
    said = [_("{run}: {figure} {amount}.", run=name, figure=_(unit.figure), amount=amount)]
    said += expected_sentence(result)
    if rival is not None and rival[1] is not result:
        lead = (_figure(result) - _figure(rival[1])) * (-1 if unit.currency else 1)
        if lead < 0:
            text = _("That is {amount} worse than {other} ({figure}).")
        elif lead > 0:
            text = _("That is {amount} better than {other} ({figure}).")
        else:
            text = _("That is the same as {other}.")
        amount, theirs = unit.difference(abs(lead)), unit.plan_figure(_figure(rival[1]))
        said.append(text.format(amount=amount, other=rival[0], figure=theirs))
    return " ".join([*said, how_much_ran(result.course) if result.course else ""]).strip()


def disturbance(plan: Plan, run: Result, frozen_days: int) -> Iterator[str]:
    """Warns of the changes near at hand that taking a run in place of the plan would bring."""
    frozen = frozen_blocks(run.problem, plan, frozen_days)
    if changed := [c.block for c in differences(plan, run.plan) if c.block.key in frozen]:
        text = _("It changes blocks in the frozen period ({count}): {blocks}.")
        yield text.format(count=len(changed), blocks=named(changed))
    if late := at_short_notice(plan, run):
        text = _("It sends blocks out at short notice ({count}): {blocks}.")
        yield text.format(count=len(late), blocks=named(late))


def live_sentence(name: str, course: Course, best: Result | None) -> str:
    """Says how far a run has come, and what its best plan so far reaches."""
    asked = course.parameters.generations * course.parameters.repeats
    so_far = _(
        "Generations so far: {done:,} of {asked:,}.", done=course.generations_run, asked=asked
    )
    return f"{run_sentence(name, best, None)} {so_far}" if best else so_far


def run_table(runs: Sequence[KeptRun], notes: Sequence[str]) -> Findings:
    """Gives a row for each run, with its note. Points and money have a column each."""
    units = {bool(unit.currency): unit for unit in (run.result.problem.aim.unit for run in runs)}
    rows = [dict(_cells(run, runs, note)) for run, note in zip(runs, notes, strict=True)]
    figures = [
        unit.title(words) for unit in units.values() for words in (unit.figure, unit.expected)
    ]
    order = [_("Run"), *figures, *(title for row in rows for title in row)]
    headers = [
        title
        for title in dict.fromkeys(order)
        if any(row.get(title) not in (None, "") for row in rows)
    ]
    return headers, [[row.get(title) for title in headers] for row in rows]


def _cells(run: KeptRun, runs: Sequence[KeptRun], note: str) -> Iterator[tuple[str, Value | float]]:
    result, unit, course = run.result, run.result.problem.aim.unit, run.result.course
    yield _("Run"), " · ".join(filter(None, (run_name(run, runs), note)))
    yield unit.title(unit.figure), as_number(result.lead_figure)
    if result.risk:
        yield unit.title(unit.expected), as_number(_figure(result))
    yield _("Outsourced"), result.totals.outsourced
    yield _("Seconds"), round(result.seconds, 1)
    for name, title in PARAMETERS.items():
        yield _(title), getattr(course.parameters, name) if course else None
    yield _("Seed"), course.seed if course else None


def _figure(result: Result) -> Decimal:
    """Gives the figure that a plan is judged by, with the digits that are shown of it."""
    return expected_figure(result, result.risk) if result.risk else result.lead_figure
