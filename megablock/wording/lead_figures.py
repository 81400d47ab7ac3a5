"""A plan's cost or score in words, alone and beside another plan's.

The figure on paper always comes first, under the same name. What late blocks are expected to
make of it follows, under its own.
"""

from collections.abc import Iterator
from decimal import Decimal

from megablock.analysis.comparison import baseline_for
from megablock.model import _
from megablock.model.amounts import Points
from megablock.model.revision import Baseline
from megablock.model.risk import Risk
from megablock.solver import Result


def expected_name(unit: Points) -> str:
    return _("{figure}, if never re-planned", figure=_(unit.expected))


def expected_figure(result: Result, risk: Risk) -> Decimal:
    """Gives the expected cost or score, with the digits that are shown of it."""
    figure = result.figure(risk.expected_objective)
    return round(figure, 1 if not result.spending else 0 if figure >= 1000 else 2)


def expected_loss(result: Result, risk: Risk) -> Decimal:
    """Gives the distance from the figure on paper to the expected one."""
    return abs(expected_figure(result, risk) - result.lead_figure)


def expected_sentence(result: Result) -> Iterator[str]:
    """Yields the expected cost or score, if the plan was made for late blocks."""
    if result.risk:
        unit = result.problem.aim.unit
        yield f"{expected_name(unit)}: {unit.plan_figure(expected_figure(result, result.risk))}."


def from_to(name: str, unit: Points, before: Decimal, after: Decimal) -> str:
    return f"{name}: {unit.plan_figure(before)} → {unit.plan_figure(after)}."


def figures_sentence(before: Result, after: Result) -> str:
    """Gives the cost or the score of two plans for the same day. Every offer of a plan has it."""
    old, new, unit = before.problem.aim, after.problem.aim, after.problem.aim.unit
    if old.unit.currency != unit.currency:
        return against_baseline(baseline_for(after, before), after)
    name, both = _(unit.figure), old.by_key.keys() & new.by_key.keys()
    if not unit.currency and any(old.by_key[k].priority != new.by_key[k].priority for k in both):
        # A higher priority would else look like a better plan.
        problem = after.problem.only(
            new.by_key[e.block.key] for e in before.plan if e.block.key in both
        )
        before = Result.of(problem, before.plan.carried_to(problem), before.method)
        name = _("Score at the new priorities")
    said = [from_to(name, unit, before.lead_figure, after.lead_figure)]
    said += _at_the_new_costs(before, after)
    if before.risk and after.risk:
        means = expected_figure(before, before.risk), expected_figure(after, after.risk)
        said.append(from_to(expected_name(unit), unit, *means))
    return " ".join(said)


def _at_the_new_costs(before: Result, after: Result) -> Iterator[str]:
    """Yields what the plan as it is would cost, if the costs themselves are what has changed."""
    aim = after.problem.aim
    if not after.spending or before.plan.by_key.keys() != after.plan.by_key.keys():
        return
    cost = sum(
        aim.day_cost(block) * each.compression if each.in_house else aim.worth(block)
        for each in before.plan
        for block in [aim.by_key[each.block.key]]
    )
    if cost != before.lead_figure:
        amount = aim.unit.plan_figure(cost)
        yield _("At the new costs, the plan as it was would cost {amount}.", amount=amount)


def against_baseline(baseline: Baseline, result: Result) -> str:
    """Gives the cost or the score of the plan before and of this one, and the risk bought off."""
    unit = result.problem.aim.unit
    said = [from_to(_(unit.figure), unit, baseline.figure, result.lead_figure)]
    if baseline.repriced:
        said.append(_("The earlier plan is valued here as this one is."))
    return " ".join([*said, *risk_bought_off(baseline, result)])


def risk_bought_off(baseline: Baseline, result: Result) -> Iterator[str]:
    """Yields how much less late blocks are expected to cost than in the plan before, if any."""
    if result.risk is None or baseline.loss is None:
        return
    unit, loss = result.problem.aim.unit, expected_loss(result, result.risk)
    if baseline.loss - float(loss) > 0.01 * baseline.loss:
        yield _(
            "The changes buy off risk: late blocks are expected to cost {after} in place of "
            "{before}, and to strand {new:.1f} blocks in place of {old:.1f}.",
            before=unit.difference(baseline.loss),
            after=unit.difference(loss),
            old=baseline.stranded,
            new=result.risk.expected_stranded,
        )
