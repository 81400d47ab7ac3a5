"""Amounts in the planner's own unit, points or money, and the words that go with each."""

from dataclasses import dataclass
from decimal import Decimal

from babel.numbers import get_currency_symbol

from megablock.model.language import N_, _, current_language
from megablock.model.units import exact, plain

MAN, EOK = 10**4, 10**8  # by which Korean counts money


@dataclass(frozen=True)
class Points:
    """Differences in points are `rough`, with one decimal, where they are means."""

    currency: str = ""
    rough: bool = False

    worth = N_("Priority")
    worth_is = N_("Priority {value}")
    new_worth = N_("New priority")
    give_worth = N_("Give them a new priority")
    type_a_worth = N_("Type a new priority beside it, and see what that would change.")
    if_worth = N_("the priority of {blocks} is {value}")
    if_worths = N_("{count} blocks have new priorities")
    worths = N_("Priorities")
    effect_gains = N_("The change itself gains {amount}.")
    effect_loses = N_("The change itself loses {amount}.")
    worth_went = N_("Its priority went from {old} to {new}.")
    by_worth = N_("Colour: priority")
    break_even = N_("Break-even priority")
    to_spare = N_("Points to spare")
    short_by = N_("Points short")
    score = N_("Score")
    figure = N_("Score")
    expected = N_("Expected score")
    closest_in = N_(
        "The closest call is {block}: its priority is {priority}, and below {value} it goes out."
    )
    closest_out = N_(
        "The closest call is {block}: its priority is {priority}, and above {value} it comes in."
    )

    def amount(self, value: Decimal | float, rough: bool = False) -> str:
        """A `rough` sum of money keeps its first three digits."""
        return plain(Decimal(str(value)))

    def plan_figure(self, value: Decimal | float) -> str:
        """Words a plan's score or its cost."""
        return _grouped(Decimal(str(value)))

    def exactly(self, value: Decimal) -> str:
        """Words an amount with the digits that a column of them needs to add up."""
        return plain(value)

    def typed(self, value: Decimal) -> str:
        """With every digit that the planner gave."""
        return plain(value)

    def difference(self, value: Decimal | float) -> str:
        count = Decimal(plain(round(exact(value), 1 if self.rough else 6)))
        return _("1 point") if count == 1 else _("{count} points", count=f"{count:,}")

    def band(self, low: Decimal, high: Decimal) -> str:
        return _(self.worth_is, value="–".join(dict.fromkeys(map(plain, (low, high)))))

    @property
    def sign(self) -> str:
        return get_currency_symbol(self.currency, current_language())

    @property
    def currency_name(self) -> str:
        return "원" if self._is_in_won else self.currency

    @property
    def _is_in_won(self) -> bool:
        return (self.currency, current_language()) == ("KRW", "ko")

    @property
    def worth_title(self) -> str:
        return self.title(self.worth)

    def title(self, words: str) -> str:
        """Of a column of amounts."""
        return MoneyTitle(_(words), self) if self.currency else _(words)


class MoneyTitle(str):
    """Of a column of money, which a table can then show as the rest of its page does."""

    unit: Points

    def __new__(cls, words: str, unit: Points) -> "MoneyTitle":
        title = super().__new__(cls, f"{words} ({unit.currency_name})")
        title.unit = unit
        return title

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


class Money(Points):
    worth = new_worth = N_("Cost of outsourcing")
    worth_is = N_("Outsourcing costs {value}")
    give_worth = N_("Give them a new cost of outsourcing")
    type_a_worth = N_("Type a new cost of outsourcing beside it, and see what that would change.")
    if_worth = N_("outsourcing {blocks} costs {value}")
    if_worths = N_("{count} blocks have new costs of outsourcing")
    worths = N_("Costs of outsourcing")
    effect_gains = N_("The change itself saves {amount}.")
    effect_loses = N_("The change itself costs {amount}.")
    worth_went = N_("Its cost of outsourcing went from {old} to {new}.")
    by_worth = N_("Colour: cost")
    break_even = N_("Break-even cost")
    to_spare = N_("To spare")
    short_by = N_("Short by")
    score = N_("Saved by building")
    figure = N_("Cost")
    expected = N_("Expected cost")
    closest_in = closest_out = N_(
        "The closest call is {block}: outsourcing it costs {priority}, and at {value} it "
        "changes sides."
    )

    def amount(self, value: Decimal | float, rough: bool = False) -> str:
        value = Decimal(str(value))
        if rough and abs(value) >= 1000:
            value = _first_digits(value, 3)
        if self._is_in_won and abs(value) >= MAN:
            return "-" * (value < 0) + self.typed(round(abs(value) / MAN) * Decimal(MAN))
        is_whole = abs(value) >= 1000 or value == int(value)
        return self._with_its_sign(value, f"{abs(value):,.{0 if is_whole else 2}f}")

    def typed(self, value: Decimal) -> str:
        if self._is_in_won and value >= MAN:
            parts = (value // EOK, "억"), (value % EOK // MAN, "만"), (value % MAN, "")
            text = " ".join(f"{_grouped(count)}{word}" for count, word in parts if count)
            return text + ("원" if value % MAN else " 원")
        return self._with_its_sign(value, _grouped(abs(value)))

    def exactly(self, value: Decimal) -> str:
        is_in_cents = value != int(value) and value == round(value, 2) and not self._is_in_won
        return self._with_its_sign(value, f"{value:,.2f}") if is_in_cents else self.typed(value)

    def difference(self, value: Decimal | float) -> str:
        return self.amount(value)

    def plan_figure(self, value: Decimal | float) -> str:
        return self.amount(value)

    def band(self, low: Decimal, high: Decimal) -> str:
        return "–".join(dict.fromkeys(map(self.amount, (low, high))))

    def _with_its_sign(self, value: Decimal, digits: str) -> str:
        sign = self.sign + " " * self.sign.isalpha()
        return "-" * (value < 0) + (f"{digits}원" if self._is_in_won else f"{sign}{digits}")


def _first_digits(value: Decimal, count: int) -> Decimal:
    return round(value, count - 1 - value.adjusted())


def _grouped(value: Decimal) -> str:
    return f"{Decimal(plain(value)):,}"
