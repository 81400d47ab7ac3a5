"""Late blocks, the crane and the crews in words and tables."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from megablock.analysis.figures import period
from megablock.analysis.workload import Excess, Measure, Workload
from megablock.model import N_, Problem, _, ngettext, ordinal
from megablock.model.risk import BlockRisk, Risk
from megablock.model.spread import TYPICAL, Spread, spread_text
from megablock.solver import Result
from megablock.wording.figures import amount
from megablock.wording.findings import Findings, labels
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
    unit, mean = result.problem.aim.unit, result.figure(risk.expected_objective)
    name = _("{figure}, if never re-planned", figure=_(unit.expected))
    return name, amount(unit, mean, rough=True) if unit.currency else round(float(mean), 1)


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
    problem: Problem, risk: Risk, today: int | None = None, most: int | None = MOST_LISTED
) -> Findings:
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
            *(each.spare_days, each.block.latest_start, _loss(each.loss)),
        ]
        for each in listed
    ]
    if rest := [each for each in risk.blocks if each not in listed]:
        text = ngettext(
            "{count} other block: {chances:.1f} stranded",
            "{count} other blocks: {chances:.1f} stranded in all",
            len(rest),
            chances=sum(each.chance for each in rest),
        )
        rows.append([text, *[None] * 5, _loss(sum(each.loss for each in rest))])
    return headers, rows


def _loss(loss: float) -> float:
    return round(loss) if loss >= 1000 else round(loss, 1)


def safety_table(plain: Result, safe: Result) -> Findings:
    """The plan that is best on paper, beside the one that allows for late blocks."""
    unit, spread = safe.problem.aim.unit, safe.problem.lateness
    columns = []
    for result in (plain, safe):
        risk = result.problem.aim.risk(result.plan, spread)
        scores = (result.figure(each) for each in (result.objective, risk.expected_objective))
        plan, rounded = result.plan, (float(round(s, 0 if unit.currency else 1)) for s in scores)
        figures = (*rounded, risk.expected_stranded, len(plan.outsourced), plan.compression_days)
        columns.append([round(each, 1) for each in figures])
    means = unit.title(unit.expected), _("Expected stranded blocks")
    names = [
        unit.title(unit.on_paper),
        *(_("{figure}, if never re-planned", figure=e) for e in means),
    ]
    names += [_("Outsourced"), _("Compression days")]
    headers = [" ", _("Best on paper"), _("Allowing for late blocks"), _("Difference")]
    return headers, [
        [name, a, b, round(b - a, 1)] for name, a, b in zip(names, *columns, strict=True)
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
