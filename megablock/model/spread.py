"""How late blocks leave: a weight for each of 0, 1, 2, ... days."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate

from megablock.model.block import LateRisk
from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.units import Number, exact, plain

Spread = tuple[Decimal, ...]

# The overruns of about 6,300 assembly jobs at one yard; docs/risk.md has the source.
TYPICAL: Spread = tuple(map(Decimal, (58, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1)))
MOST_DAYS_LATE = 90


def as_spread(given: str | Iterable[Number] | None) -> Spread:
    """Takes `typical`, the weights, or those as text with commas between. None is no spread."""
    if isinstance(given, str):
        if given.strip().casefold() == "typical":
            return TYPICAL
        given = [part.strip().removesuffix("%") for part in given.split(",")]
    try:
        weights = tuple(map(exact, () if given is None else given))
    except (InputError, TypeError):
        weights = (Decimal(-1),)
    if weights and (min(weights) < 0 or not any(weights) or len(weights) > MOST_DAYS_LATE + 1):
        raise InputError(
            _(
                "Lateness is 'typical', or the weights of leaving 0, 1, 2, ... up to {limit} "
                "days late, as 70,20,10. None may be below 0, and one must be above.",
                limit=MOST_DAYS_LATE,
            )
        )
    return weights


def spread_text(spread: Spread) -> str:
    return ", ".join(map(plain, spread))


@lru_cache(maxsize=64)
def chances_gone(spread: Spread, risk: LateRisk | None) -> tuple[float, ...]:
    """That a block has left 0, 1, 2, ... days after its finish. The last is 1.

    A riskier block is as late as the later of two ordinary ones, and a safer as the earlier.
    """
    total = sum(spread)
    usual = [float(part / total) for part in accumulate(spread)]
    usual = usual[: usual.index(1.0) + 1]
    if risk == "riskier":
        return tuple(chance**2 for chance in usual)
    return tuple(1 - (1 - chance) ** 2 if risk == "safer" else chance for chance in usual)
