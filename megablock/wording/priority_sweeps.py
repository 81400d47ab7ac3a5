"""A sweep of priorities in words and as a table: where blocks change sides, and who pays."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.crossings import Crossing, crossings, varied_blocks
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.model import Block, _, ngettext
from megablock.model.aim import Aim
from megablock.model.amounts import Points
from megablock.wording.answers import named, pays_anyway, who_crosses
from megablock.wording.findings import Findings

Answers = dict[Decimal, Comparison]  # by value, in rising order


def priority_sweep_sentence(points: Sequence[SweepPoint]) -> str:
    """Says where along the range the varied blocks change sides, and which others pay."""
    if not (answers := {point.value: point.caused for point in points if point.caused}):
        return ""
    first, varied, steps = answers[min(answers)], varied_blocks(points), crossings(points)
    unit, break_even = first.before.problem.aim.unit, points[0].break_even
    is_tied = len(varied) == 1 and break_even == float(first.before.problem.aim.worth(varied[0]))
    if not steps:
        said = [_without_a_crossing(answers, unit)]
    elif len(varied) > 1:
        said = list(_of_several(answers, varied, unit))
    else:
        goes_out = first.before.plan.by_key[varied[0].key].in_house and not is_tied
        step = steps[0]
        said = [_of_one(varied[0], step, goes_out, unit)]
        if alongside := [block for block in step.came_in if block.key != varied[0].key]:
            text = _("Going out too: {blocks}.") if goes_out else _("Coming in too: {blocks}.")
            said.append(text.format(blocks=named(alongside)))
        said.append(pays_anyway(answers[step.below if goes_out else step.above]) or "")
    if break_even is not None and break_even > 0:
        tied = _("At {value}, as now, either way is as good.", value=unit.amount(break_even))
        said.append(tied if is_tied else f"{_(unit.break_even)}: {unit.amount(break_even)}.")
    return " ".join(filter(None, said))


def crossing_table(points: Sequence[SweepPoint], aim: Aim) -> Findings:
    """Gives a row for each block that changes sides, with the value from which it has done so."""
    return [_("On rising to"), _("Block"), _("Change"), aim.unit.worth_title], [
        [step.above, block.label, change, aim.worth(block)]
        for step in crossings(points)
        for change, blocks in ((_("came in"), step.came_in), (_("went out"), step.went_out))
        for block in blocks
    ]


def _without_a_crossing(answers: Answers, unit: Points) -> str:
    """All the values give the same sides, which need not be those of the planner's plan."""
    low, high = (unit.amount(end(answers)) for end in (min, max))
    answer = answers[min(answers)]
    if len(answers) == 1:
        return _("At {value}, {outcome}.", value=low, outcome=who_crosses(answer))
    if any(change.kind in ("came in", "went out") for change in answer.changes):
        text = _("At every value from {low} to {high}, {outcome}.")
        return text.format(low=low, high=high, outcome=who_crosses(answer))
    return _("From {low} to {high}, no block changes sides.", low=low, high=high)


def _of_one(block: Block, step: Crossing, goes_out: bool, unit: Points) -> str:
    """Words a crossing as the block's going out when it falls, or else coming in when it rises."""
    count, others = len(step.went_out), named(step.went_out)
    if goes_out:
        first, value = _("Block {block} goes out at {value} or less"), step.below
        second = ngettext(
            "block {blocks} comes in", "blocks {blocks} come in", count, blocks=others
        )
        nobody = _("no block comes in")
    else:
        first, value = _("Block {block} comes in from {value}"), step.above
        second = ngettext("block {blocks} goes out", "blocks {blocks} go out", count, blocks=others)
        nobody = _("no block goes out")
    first = first.format(block=block.label, value=unit.amount(value))
    return _("{first}, and {second}.", first=first, second=second if count else nobody)


def _of_several(answers: Answers, varied: Sequence[Block], unit: Points) -> Iterator[str]:
    """Counts the varied blocks that are built at both ends, and the others that change sides."""
    keys, low, high = {block.key for block in varied}, min(answers), max(answers)
    built = {
        value: sum(answer.after.plan.by_key[key].in_house for key in keys)
        for value, answer in answers.items()
    }
    reached = next(v for v in answers if all(built[w] == built[high] for w in answers if w >= v))
    yield _(
        "The yard builds {first} of these {all} blocks at {low}, and {last} from {high}.",
        all=len(keys),
        first=built[low],
        low=unit.amount(low),
        last=built[high],
        high=unit.amount(reached),
    )
    for value, kind, text in (
        (high, "went out", _("At {value}, other blocks go out ({count}): {blocks}.")),
        (low, "came in", _("At {value}, other blocks come in ({count}): {blocks}.")),
    ):
        changed = (change.block for change in answers[value].changes if change.kind == kind)
        if others := [block for block in changed if block.key not in keys]:
            yield text.format(value=unit.amount(value), count=len(others), blocks=named(others))
