"""Blocks that break no rule, but lie so far from the rest that a cell is likely mistyped."""

from collections.abc import Iterator, Sequence
from statistics import median, quantiles

from megablock.model.block import Block
from megablock.model.language import _
from megablock.model.naming import some_of
from megablock.model.units import ordinal, plain

LONGEST_STAY, TIMES_THE_USUAL_STAY, TIMES_THE_USUAL_LENGTH = 365, 8, 4
FAR_OFF_DAYS = 240  # with no other block in between


def oddities(blocks: Sequence[Block]) -> Iterator[str]:
    planned = [block for block in blocks if not block.standing]
    if len(blocks) > 1 and not planned:
        yield _(
            "Every block has a position, so all count as standing in the yard, and none is planned."
        )
    stays = {b.label: ordinal(b.finish) - ordinal(b.earliest_start) for b in planned}
    usual = median(stays.values()) if stays else 0
    limit = (
        LONGEST_STAY
        if usual > LONGEST_STAY
        else min(LONGEST_STAY, max(90, TIMES_THE_USUAL_STAY * usual))
    )
    if long := [label for label, days in stays.items() if days > limit]:
        text = _("Check the days of {blocks}: a block would stand for up to {days:,} days.")
        yield text.format(blocks=some_of(long), days=max(stays.values()))
    if len(planned) < 4:
        return
    low, _middle, high = quantiles([float(block.length) for block in blocks], method="inclusive")
    usual = float(median(block.length for block in blocks))
    odd = [
        f"{b.label} ({plain(b.length)} m)"
        for b in blocks
        if b.length > TIMES_THE_USUAL_LENGTH * (high if len(blocks) > 8 else usual)
        or b.length < low / TIMES_THE_USUAL_LENGTH
    ]
    if odd:
        text = _("Check the length of {blocks}: most blocks are about {usual:.0f} m long.")
        yield text.format(blocks=some_of(odd), usual=usual)
    in_turn = sorted(planned, key=lambda block: ordinal(block.earliest_start))
    few, days = max(1, len(planned) // 20), [ordinal(block.earliest_start) for block in in_turn]
    gaps = [n for n in range(1, len(days)) if days[n] - days[n - 1] > FAR_OFF_DAYS]
    far = [b for n in gaps for own in (in_turn[:n], in_turn[n:]) if len(own) <= few for b in own]
    if far:
        named = [f"{block.label} ({block.earliest_start})" for block in dict.fromkeys(far)]
        yield _(
            "Check the year of {blocks}: no other block starts near then.", blocks=some_of(named)
        )
