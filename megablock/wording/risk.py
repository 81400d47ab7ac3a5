"""Late blocks, the crane and the crews in words and tables."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from megablock.analysis.figures import period
from megablock.analysis.workload import Excess, Measure, Workload
from megablock.model import N_, Problem, _, ngettext, ordinal
from megablock.model.risk import BlockRisk, Risk
from megablock.model.spread import TYPICAL, Spread, spread_text
from megablock.solver import Result, as_number
from megablock.wording.figures import amount
from megablock.wording.findings import Findings, labels
from megablock.wording.lead_figures import expected_figure, expected_loss, expected_name
from megablock.wording.records import Value

LEAST_CHANCE, MOST_LISTED = 0.1, 20  # smaller risks, and further ones, are summed
COMING_DAYS = 56


def spread_sentence(spread: Spread) -> str:
    total = sum(spread, Decimal(0))
    late = 1 - spread[0] / total
    mean = sum(days * weight for days, weight in enumerate(spread)) / total / late if late else 0
    if spread == TYPICAL:
        text = _("Typical: {share:.0%} of blocks leave late, by {days:.1f} days on average.")
    else:
        text = _(
            "Weights {weights} for 0, 1, … days: {share:.0%} of blocks leave late, by "
            "{days:.1f} days on average."
        )
    return text.format(share=late, days=mean, weights=spread_text(spread))


def assumptions(problem: Problem, spread: Spread) -> str:
    """All that the means rest on."""
    said = [spread_sentence(spread)]
    marks = Counter(block.late_risk for block in problem.blocks)
    if marks["riskier"] or marks["safer"]:
        said.append(
            _(
                "Marked riskier: {riskier}; safer: {safer}.",
                riskier=marks["riskier"],
                safer=marks["safer"],
            )
        )
    if cost := problem.aim.stranding_cost:
        said.append(
            _(
                "A stranded block costs {amount} more, for short notice.",
                amount=problem.aim.unit.difference(cost),
            )
        )
    return " ".join(said)


def mean_line(result: Result, risk: Risk) -> tuple[str, str | float]:
    unit, mean = result.problem.aim.unit, expected_figure(result, risk)
    return expected_name(unit), amount(unit, mean) if unit.currency else float(mean)


def coming_line(risk: Risk, today: int) -> tuple[str, float]:
    chances = (each.chance for each in risk.blocks if _is_coming(each, today))
    return _("Expected stranded blocks in the next eight weeks"), round(sum(chances), 1)


def _is_coming(risk: BlockRisk, today: int) -> bool:
    return today <= ordinal(risk.block.latest_start) < today + COMING_DAYS


def worth_telling(risk: Risk, today: int, most: int | None = MOST_LISTED) -> list[BlockRisk]:
    """Those of the coming weeks first, and among them the likeliest."""
    likely = (each for each in risk.blocks if each.chance >= LEAST_CHANCE)
    return sorted(likely, key=lambda each: not _is_coming(each, today))[:most]


def stranded_line(risk: Risk) -> tuple[str, float]:
    name = _("{figure}, if never re-planned", figure=_("Expected stranded blocks"))
    return name, round(risk.expected_stranded, 1)


def risk_lines(
    result: Result, risk: Risk, today: int | None = None
) -> list[tuple[str, str | float]]:
    """Without `today`, the coming weeks are the plan's first."""
    return [
        coming_line(risk, period(result.problem)[0] if today is None else today),
        stranded_line(risk),
        mean_line(result, risk),
        (_("Lateness assumed"), assumptions(result.problem, risk.lateness)),
    ]


def risk_table(
    result: Result, risk: Risk, today: int | None = None, most: int | None = MOST_LISTED
) -> Findings:
    """Lists the blocks at risk. Its last row holds the rest, so that no loss is left out."""
    problem = result.problem
    headers = [
        _("Block"),
        _("Chance of being stranded (%)"),
        _("Waits for"),
        _("Its erection day"),
    ]
    headers += [_("Days to spare"), _("Latest start"), problem.aim.unit.title(N_("Expected loss"))]
    listed = worth_telling(risk, period(problem)[0] if today is None else today, most)
    rows: list[list[Value | float]] = [
        [
            *(each.block.label, round(100 * each.chance), each.after.label, each.after.finish),
            *(each.spare_days, each.block.latest_start, _loss(result, each.loss)),
        ]
        for each in listed
    ]
    keys = {each.block.key for each in listed}
    rest = [each for each in risk.blocks if each.block.key not in keys]
    loss = expected_loss(result, risk) - sum(_loss(result, each.loss) for each in listed)
    if rest:
        text = ngettext(
            "{count} other block: {chances:.1f} stranded",
            "{count} other blocks: {chances:.1f} stranded in all",
            len(rest),
            chances=sum(each.chance for each in rest),
        )
        rows.append([text, *[None] * 5, max(loss, Decimal(0))])
    elif rows and loss > len(rows) * _last_digit(result):  # and not only what rounding has left
        rows.append([_("Other blocks, which would only start late"), *[None] * 5, loss])
    return headers, rows


def _last_digit(result: Result) -> Decimal:
    return (
        Decimal(1)
        if result.spending and result.problem.aim.typical_worth >= 1000
        else Decimal("0.1")
    )


def _loss(result: Result, loss: float) -> Decimal:
    return Decimal(str(loss)).quantize(_last_digit(result))


def safety_table(plain: Result, safe: Result) -> Findings:
    """The plan that is best on paper, beside the one that allows for late blocks."""
    unit, spread = safe.problem.aim.unit, safe.problem.lateness
    columns = []
    for result in (plain, safe):
        risk = result.problem.aim.risk(result.plan, spread)
        means = expected_figure(result, risk), round(Decimal(str(risk.expected_stranded)), 1)
        counts = result.totals.outsourced, result.totals.compression_days
        columns.append([result.lead_figure, *means, *map(Decimal, counts)])
    means_of = unit.title(unit.expected), _("Expected stranded blocks")
    names = [
        unit.title(unit.figure),
        *(_("{figure}, if never re-planned", figure=each) for each in means_of),
    ]
    names += [_("Outsourced"), _("Compression days")]
    headers = [" ", _("Best on paper"), _("Allowing for late blocks"), _("Difference")]
    return headers, [
        [name, *map(as_number, (a, b, b - a))] for name, a, b in zip(names, *columns, strict=True)
    ]


def measure_title(load: Workload, measure: Measure) -> str:
    work = _("Man-hours a week") if load.in_man_hours else _("Tonnes built a week")
    lifts, tonnes = _("Crane lift-offs a day"), _("Tonnes lifted off a day")
    return {"lifts": lifts, "tonnes": tonnes, "work": work}[measure]


def excess_table(problem: Problem, load: Workload, excesses: Iterable[Excess]) -> Findings:
    return [_("Day"), _("What"), _("Planned"), _("Limit"), _("Blocks")], [
        [problem.day(e.day), measure_title(load, e.measure), e.amount, e.limit, labels(e.blocks)]
        for e in sorted(excesses, key=lambda each: each.day)
    ]
