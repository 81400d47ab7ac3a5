"""A sweep of priorities in words and as a table: where blocks change sides, and who pays."""

from collections.abc import Sequence
from decimal import Decimal

from megablock.analysis.what_if.crossings import Crossing, crossings, present_value, varied_blocks
from megablock.analysis.what_if.sweeps import SweepPoint
from megablock.model import Block, _, ngettext
from megablock.model.amounts import Points
from megablock.wording.answers import named
from megablock.wording.findings import Findings, labels


def priority_sweep_sentence(points: Sequence[SweepPoint]) -> str:
    """Says at which value the varied blocks first change sides, and which others pay or gain."""
    answered = [point for point in points if point.caused]
    if not answered or answered[0].caused is None:
        return ""
    unit, varied = answered[0].caused.before.problem.aim.unit, varied_blocks(points)
    firsts = {each.is_raised: each for each in reversed(crossings(points))}
    said = [_crossing_sentence(each, varied, unit) for each in reversed(firsts.values())]
    if (tie := _tie_today(answered)) is not None and (lowered := firsts.get(False)):
        # The block is built only by the luck of a tie, so it is told where it earns its place.
        above = (point.value for point in answered if point.value > tie)
        if (value := next(above, None)) is not None:
            mirrored = Crossing(value, True, lowered.went_out, lowered.came_in)
            tied = _("At {value}, as now, either way is as good.", value=unit.amount(tie))
            return f"{_crossing_sentence(mirrored, varied, unit)} {tied}"
    if not said:
        low, high = (unit.amount(point.value) for point in (answered[0], answered[-1]))
        said = [_("From {low} to {high}, no block changes sides.", low=low, high=high)]
    if (break_even := answered[0].break_even) is not None and break_even > 0:
        said.append(f"{_(unit.break_even)}: {unit.amount(break_even)}.")
    return " ".join(said)


def crossing_table(points: Sequence[SweepPoint], unit: Points) -> Findings:
    """Gives a row for each value at which some block changes sides."""
    return [unit.worth_title, _("Coming in"), _("Going out")], [
        [each.value, labels(each.came_in), labels(each.went_out)]
        for each in sorted(crossings(points))
    ]


def _tie_today(points: Sequence[SweepPoint]) -> Decimal | None:
    """Gives the block's present value, if that is proven to be its break-even."""
    today, first = present_value(points), points[0]
    is_proven = first.result is not None and first.result.status == "optimal"
    return today if is_proven and first.break_even == float(today) else None


def _crossing_sentence(crossing: Crossing, varied: Sequence[Block], unit: Points) -> str:
    keys, value = {block.key for block in varied}, unit.amount(crossing.value)
    comes_in = any(block.key in keys for block in crossing.came_in) or not crossing.went_out
    own, others = crossing.came_in, crossing.went_out
    own, others = (own, others) if comes_in else (others, own)
    if comes_in:
        first = ngettext(
            "Block {blocks} comes in from {value}",
            "Blocks {blocks} come in from {value}",
            len(own),
            blocks=named(own),
            value=value,
        )
        second = ngettext(
            "block {blocks} goes out", "blocks {blocks} go out", len(others), blocks=named(others)
        )
        nobody = _("no block goes out")
    else:
        first = ngettext(
            "Block {blocks} goes out at {value} or less",
            "Blocks {blocks} go out at {value} or less",
            len(own),
            blocks=named(own),
            value=value,
        )
        second = ngettext(
            "block {blocks} comes in", "blocks {blocks} come in", len(others), blocks=named(others)
        )
        nobody = _("no block comes in")
    return _("{first}, and {second}.", first=first, second=second if others else nobody)
