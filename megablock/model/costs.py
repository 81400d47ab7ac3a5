"""Money in place of priorities: what outsourcing and compression cost where the list is silent."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from megablock.model.amounts import Money, Points
from megablock.model.block import Block
from megablock.model.faults import InputError
from megablock.model.language import N_, _
from megablock.model.money_words import money_in, sum_in
from megablock.model.units import Number, exact, plain, score_fault

Basis = Literal["block", "tonne", "metre-day"]

BASES: dict[Basis, str] = {
    "block": N_("a block"),
    "tonne": N_("a tonne"),
    "metre-day": N_("a metre-day"),
}
_SPELLINGS: dict[str, Basis] = {
    word: basis  # type: ignore[misc]
    for basis, words in {
        "block": "block 블록",
        "tonne": "t ton tonne 톤",
        "metre-day": "metre-day meter-day m-day md m·일",
    }.items()
    for word in words.split()
}


@dataclass(frozen=True, init=False)
class Rate:
    """So much for each `block`, `tonne` or `metre-day`."""

    amount: Decimal
    per: Basis

    def __init__(self, amount: Number, per: Basis = "block") -> None:
        vars(self).update(amount=exact(amount), per=per)
        if per not in BASES:
            raise InputError(
                _("'{text}' is none of: {options}.", text=per, options=", ".join(BASES))
            )
        if fault := score_fault(self.amount, _("cost")):
            raise InputError(fault)

    def __str__(self) -> str:
        return f"{plain(self.amount)}/{self.per}"

    @classmethod
    def of(cls, given: "Rate | Number | None", currency: str | None = None) -> "Rate | None":
        """Also takes text such as `350000/tonne` or `35만원/톤`, which must be in `currency`."""
        if given is None or isinstance(given, Rate):
            return given
        text, _slash, per = (part.strip() for part in str(given).partition("/"))
        amount = sum_in(text, currency) if currency else money_in(text)[0]
        return cls(amount, _SPELLINGS.get(per.casefold() or "block", per))  # type: ignore[arg-type]

    def times(self, tonnes: Decimal | None, metre_days: Decimal) -> Decimal | None:
        """None for want of a weight. A large sum is whole, to keep the solver's numbers small."""
        size = {"block": Decimal(1), "tonne": tonnes, "metre-day": metre_days}[self.per]
        if size is None:
            return None
        cost = self.amount * size
        return round(cost, 0 if cost >= 1000 else 2)


@dataclass(frozen=True, init=False)
class Costs:
    """The rates for blocks with no `outsourcing_cost` or `day_cost` of their own.

    A plan minimises cost once any block has a cost of outsourcing, unless costs are not `used`.
    """

    currency: str
    outsourcing: Rate | None
    day: Rate | None
    used: bool

    def __init__(
        self,
        *,
        currency: str = "KRW",
        outsourcing: Rate | Number | None = None,
        day: Rate | Number | None = None,
        used: bool = True,
    ) -> None:
        code = str(currency).strip().upper()
        if not re.fullmatch("[A-Z]{3}", code):
            raise InputError(_("A currency is a code of three letters, such as KRW or USD."))
        rates = {"outsourcing": Rate.of(outsourcing, code), "day": Rate.of(day, code)}
        vars(self).update(currency=code, **rates, used=bool(used))

    def apply_to(self, blocks: tuple[Block, ...]) -> bool:
        priced = self.outsourcing is not None or any(b.outsourcing_cost is not None for b in blocks)
        return self.used and priced

    def unit_for(self, blocks: tuple[Block, ...], rough: bool = False) -> Points:
        return Money(self.currency) if self.apply_to(blocks) else Points("", rough)

    def of_outsourcing(self, block: Block) -> Decimal | None:
        if block.outsourcing_cost is not None or self.outsourcing is None:
            return block.outsourcing_cost
        return self.outsourcing.times(block.weight, block.metre_days())

    def of_a_day(self, block: Block) -> Decimal | None:
        """A day of compression takes the block's length in metre-days."""
        if block.day_cost is not None or self.day is None:
            return block.day_cost
        return self.day.times(block.weight, block.length)


def needs_cost(block: Block) -> bool:
    """Whether a plan in money has to know what outsourcing it would cost."""
    return block.status().is_open and block.state != "cancelled"
