"""The kept runs of the genetic algorithm, in words and as a table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from megablock.model import _
from megablock.planning.kept_runs import KeptRun
from megablock.solver import Result, as_number
from megablock.wording.findings import Findings
from megablock.wording.genetic_algorithm import PARAMETERS, how_much_ran
from megablock.wording.records import Value


def run_name(run: KeptRun, runs: Sequence[KeptRun]) -> str:
    if not run.is_automatic:
        return _("Run {number}", number=run.number)
    if sum(each.is_automatic for each in runs) == 1:
        return _("Automatic")
    return _("Automatic, for run {number}", number=run.number)


def run_sentence(name: str, result: Result, rival: tuple[str, Result] | None) -> str:
    """Says what a run reached, and how that stands against a named plan for the same problem."""
    figure = _(_figure_name(result))
    said = [_("{run}: {figure} {amount}.", run=name, figure=figure, amount=_amount(result))]
    if rival is not None and rival[1] is not result:
        lead = result.gain_over(rival[1], (result.objective, rival[1].objective))
        if lead < 0:
            text = _("That is {amount} worse than {other} ({figure}).")
        elif lead > 0:
            text = _("That is {amount} better than {other} ({figure}).")
        else:
            text = _("That is the same as {other}.")
        amount = _difference(result, abs(lead))
        said.append(text.format(amount=amount, other=rival[0], figure=_amount(rival[1])))
    return " ".join([*said, how_much_ran(result.course) if result.course else ""]).strip()


def run_table(runs: Sequence[KeptRun], notes: Sequence[str]) -> Findings:
    """Gives a row for each run, with its note. Points and money have a column each."""
    units = {bool(unit.currency): unit for unit in (run.result.problem.aim.unit for run in runs)}
    rows = [dict(_cells(run, runs, note)) for run, note in zip(runs, notes, strict=True)]
    figures = [
        unit.title(words)
        for unit in units.values()
        for words in (unit.figure, unit.on_paper, unit.expected)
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
    yield unit.title(_figure_name(result)), as_number(result.figure(result.objective))
    if result.risk:
        yield unit.title(unit.expected), as_number(round(result.figure(result.aim), 1))
    yield _("Outsourced"), len(result.plan.outsourced)
    yield _("Seconds"), round(result.seconds, 1)
    for name, title in PARAMETERS.items():
        yield _(title), getattr(course.parameters, name) if course else None
    yield _("Seed"), course.seed if course else None


def _figure_name(result: Result) -> str:
    unit = result.problem.aim.unit
    return unit.on_paper if result.problem.lateness else unit.figure


def _amount(result: Result) -> str:
    unit, figure = result.problem.aim.unit, result.figure(result.objective)
    return unit.amount(figure) if unit.currency else f"{as_number(figure):,}"


def _difference(result: Result, size: Decimal) -> str:
    """Words it with every digit, so that it is the difference of the two figures beside it."""
    return replace(result.problem.aim.unit, rough=False).difference(size)
