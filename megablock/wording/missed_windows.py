"""The choices for a block that has missed its window, told apart from the week's other news."""

from megablock.analysis.comparison import Comparison, at_short_notice, baseline_for, compare
from megablock.model import Block, _
from megablock.model.changes import describe_stay
from megablock.solver import Result
from megablock.wording.answers import counted_changes, short_notice
from megablock.wording.lead_figures import expected_sentence, from_to


def other_news_sentence(block: Block, before: Result, week: Result) -> str:
    """Splits the week's step in cost or score in two. In `week`, the block has gone out."""
    aim, old = week.problem.aim, baseline_for(week, before).figure
    own = aim.worth(block) if week.spending else -aim.worth(block)
    parts = (
        "+" * (each >= 0) + aim.unit.plan_figure(each)
        for each in (own, week.lead_figure - old - own)
    )
    return _(
        "If it goes out · {figures} Of that, this block: {own}; the week's other changes: {rest}.",
        figures=from_to(_(aim.unit.figure), aim.unit, old, week.lead_figure),
        own=next(parts),
        rest=next(parts),
    )


def choice_sentence(block: Block, week: Comparison, chosen: Result) -> str:
    """Says what a choice would change, against the `week` in which the block goes out."""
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
    return " ".join(
        [where, *counted_changes(others), _figure(week.after, chosen), *short_notice(late, chosen)]
    )


def _figure(if_out: Result, chosen: Result) -> str:
    unit = chosen.problem.aim.unit
    gain = (chosen.lead_figure - if_out.lead_figure) * (-1 if chosen.spending else 1)
    if gain > 0:
        text = _("{name}: {figure}, which is {amount} better than if it goes out.")
    elif gain < 0:
        text = _("{name}: {figure}, which is {amount} worse than if it goes out.")
    else:
        text = "{name}: {figure}."
    figure = unit.plan_figure(chosen.lead_figure)
    said = text.format(name=_(unit.figure), figure=figure, amount=unit.difference(abs(gain)))
    return " ".join([said, *expected_sentence(chosen)])
