"""Starts that keep the yard as full as its length allows.

In a yard that is nearly full, the days between a block's real start and its latest look like room
to spare, and a search wastes it long before it notices. From these starts it notices at once.
"""

from typing import NamedTuple, Optional

import numpy as np

from megablock.solver.encoding.arrays import Ints, Longs, Records

MOST_CHOICES = 200  # that are followed up at a time

Early = frozenset[int]  # the blocks that are in the yard before their latest start


class _Past(NamedTuple):
    early: Early
    before: Optional["_Past"]


class _Choice(NamedTuple):
    filled: int  # on the days before this one
    taken: int
    past: _Past | None


def snug_starts(blocks: Records, days: Longs, spare: Longs) -> Ints:
    """`spare` is the length left on the eve of each of `days`, with all at their latest starts.

    Where several choices fill the yard equally well, a block gets the latest of its starts.
    """
    first, last = (
        np.searchsorted(days, blocks[e], "right").tolist() for e in ("earliest", "latest")
    )
    lengths, starts = blocks["length"].tolist(), blocks["latest"].copy()
    waiting: list[list[int]] = [[] for _day in days]
    for block, rows in enumerate(map(range, first, last)):
        for row in rows:
            waiting[row].append(block)
    choices = {Early(): _Choice(0, 0, None)}
    for candidates, room in zip(waiting, spare.tolist(), strict=True):
        earlier, choices = choices, {}
        for early, (filled, taken, past) in earlier.items():
            still = early.intersection(candidates)
            length = sum(lengths[block] for block in still)
            if length <= room:
                _offer(choices, still, _Choice(filled + taken, length, _Past(early, past)))
            else:  # they cannot have started so early after all
                _offer(choices, Early(), _Choice(-1, 0, _without(still, _Past(early, past))))
        for block in candidates:
            for early, choice in list(choices.items()):
                if block not in early and choice.taken + lengths[block] <= room:
                    _offer(
                        choices,
                        early | {block},
                        choice._replace(taken=choice.taken + lengths[block]),
                    )
            if len(choices) > MOST_CHOICES:
                choices = dict(
                    sorted(choices.items(), key=lambda c: -c[1].filled - c[1].taken)[:MOST_CHOICES]
                )
    best, choice = max(choices.items(), key=lambda each: each[1].filled + each[1].taken)
    past = _Past(best, choice.past)
    for day in days[::-1].tolist():
        starts[list(past.early)] = day - 1
        past = past.before or past
    return starts


def _offer(choices: dict[Early, _Choice], early: Early, choice: _Choice) -> None:
    other = choices.get(early)
    if other is None or choice.filled > other.filled:
        choices[early] = choice
    elif choice.filled == other.filled:
        choices[early] = choice._replace(past=_in_common(choice.past, other.past))


def _in_common(one: _Past | None, other: _Past | None) -> _Past | None:
    days = []
    while one is not other and one and other:
        days.append(one.early & other.early)
        one, other = one.before, other.before
    return _followed_by(one, days)


def _without(blocks: Early, past: _Past | None) -> _Past | None:
    days = []
    while past and past.early & blocks:
        days.append(past.early - blocks)
        past = past.before
    return _followed_by(past, days)


def _followed_by(past: _Past | None, days: list[Early]) -> _Past | None:
    for early in reversed(days):
        past = _Past(early, past)
    return past
