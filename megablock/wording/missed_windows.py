"""The choices for a block that has missed its window, told apart from the week's other news."""

from decimal import Decimal

from megablock.analysis.comparison import Comparison, at_short_notice, baseline_for, compare
from megablock.model import Block, _
from megablock.model.changes import describe_stay
from megablock.solver import Result
from megablock.wording.answers import counted_changes, short_notice
from megablock.wording.lead_figures import from_to


def other_news_sentence(block: Block, before: Result, week: Result) -> str:
    """Says what the rest of the week does to the figure. In `week`, the block has gone out."""
    unit = week.problem.aim.unit
    name = _("{figure}, by the week's other news alone", figure=_(unit.figure))
    return from_to(name, unit, baseline_for(week, before).figure, _without_its_loss(block, week))


def choice_sentence(block: Block, week: Comparison, chosen: Result) -> str:
    """Says what a choice would change, on top of the week's other news."""
    if (own := chosen.plan.by_key.get(block.key)) is None:
        return _("It then lies past the horizon.")
    if own.in_house:
        where = _(
            "{spot}, with {days} days of compression, and erected on {finish}.",
            spot=describe_stay(own, chosen.problem.yard),
            days=own.compression,
            finish=own.block.finish,
        )
    elif chosen is not week.after and own.block.rule != "outsourced":
        return _("There is no room for it then.")
    else:
        aim = chosen.problem.aim
        worth = aim.unit.difference(aim.worth(block))
        where = _("It goes out, and it is worth {amount}.", amount=worth)
    effect = compare(week.after, chosen)
    others = effect.with_changes([c for c in effect.all_changes if c.block.key != block.key])
    anyway = {each.key for each in at_short_notice(week.before.plan, week.after)} - {block.key}
    late = [each for each in at_short_notice(week.before.plan, chosen) if each.key not in anyway]
    unit = chosen.problem.aim.unit
    figures = from_to(
        _(unit.figure), unit, _without_its_loss(block, week.after), chosen.lead_figure
    )
    return " ".join([where, *counted_changes(others), figures, *short_notice(late, chosen)])


def _without_its_loss(block: Block, week: Result) -> Decimal:
    worth = week.problem.aim.worth(block)
    return week.lead_figure - worth if week.spending else week.lead_figure + worth
