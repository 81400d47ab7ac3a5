"""Amounts in the planner's own unit, points or money, and the words that go with each."""

from dataclasses import dataclass
from decimal import Decimal

from babel.numbers import format_compact_currency, format_currency

from megablock.model.language import N_, _, current_language
from megablock.model.units import exact, plain


@dataclass(frozen=True)
class Points:
    """Differences are `rough` where they are means."""

    currency: str = ""
    rough: bool = False

    worth = N_("Priority")
    worth_is = N_("Priority {value}")
    new_worth = N_("New priority")
    give_worth = N_("Give them a new priority")
    if_worth = N_("the priority of {blocks} is {value}")
    if_worths = N_("{count} blocks have new priorities")
    all_worths = N_("All priorities")
    effect_gains = N_("The change itself gains {amount}.")
    effect_loses = N_("The change itself loses {amount}.")
    worth_went = N_("Its priority went from {old} to {new}.")
    by_worth = N_("Colour: priority")
    break_even = N_("Break-even priority")
    to_spare = N_("Points to spare")
    short_by = N_("Points short")
    score = N_("Score")
    figure = N_("Score")
    on_paper = N_("Score on paper")
    expected = N_("Expected score")
    closest_in = N_(
        "The closest call is {block}: its priority is {priority}, and below {value} it goes out."
    )
    closest_out = N_(
        "The closest call is {block}: its priority is {priority}, and above {value} it comes in."
    )

    def amount(self, value: Decimal | float, short: bool = False) -> str:
        """`short` keeps three or four digits of a large sum."""
        return plain(Decimal(str(value)))

    def typed(self, value: Decimal) -> str:
        """With every digit that the planner gave."""
        return plain(value)

    def difference(self, value: Decimal | float) -> str:
        count = Decimal(plain(round(exact(value), 1 if self.rough else 6)))
        return _("1 point") if count == 1 else _("{count} points", count=f"{count:,}")

    def band(self, low: Decimal, high: Decimal) -> str:
        return _(self.worth_is, value="–".join(dict.fromkeys(map(plain, (low, high)))))

    @property
    def worth_title(self) -> str:
        return self.title(self.worth)

    def title(self, words: str) -> str:
        """Of a column of amounts."""
        return f"{_(words)} ({self.currency})" if self.currency else _(words)


class Money(Points):
    worth = new_worth = N_("Cost of outsourcing")
    worth_is = N_("Outsourcing costs {value}")
    give_worth = N_("Give them a new cost of outsourcing")
    if_worth = N_("outsourcing {blocks} costs {value}")
    if_worths = N_("{count} blocks have new costs of outsourcing")
    all_worths = N_("All costs")
    effect_gains = N_("The change itself saves {amount}.")
    effect_loses = N_("The change itself costs {amount}.")
    worth_went = N_("Its cost of outsourcing went from {old} to {new}.")
    by_worth = N_("Colour: cost")
    break_even = N_("Break-even cost")
    to_spare = N_("To spare")
    short_by = N_("Short by")
    score = N_("Saved by building")
    figure = N_("Cost")
    on_paper = N_("Cost on paper")
    expected = N_("Expected cost")
    closest_in = closest_out = N_(
        "The closest call is {block}: outsourcing it costs {priority}, and at {value} it "
        "changes sides."
    )

    def amount(self, value: Decimal | float, short: bool = False) -> str:
        value, language = Decimal(str(value)), current_language()
        if short and abs(value) >= 10**6:
            return format_compact_currency(value, self.currency, locale=language, fraction_digits=2)
        pattern = "¤#,##0" if abs(value) >= 1000 or value == int(value) else "¤#,##0.00"
        return format_currency(value, self.currency, pattern, language, currency_digits=False)

    def typed(self, value: Decimal) -> str:
        return f"{Decimal(plain(value)):,} {self.currency}"

    def difference(self, value: Decimal | float) -> str:
        return self.amount(value, short=self.rough)

    def band(self, low: Decimal, high: Decimal) -> str:
        return f"{'–'.join(dict.fromkeys(f'{end:,.0f}' for end in (low, high)))} {self.currency}"
