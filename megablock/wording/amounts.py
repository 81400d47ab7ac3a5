"""Scores and costs in the planner's own unit: points, or money."""

from decimal import Decimal

from babel.numbers import format_compact_currency, format_currency

from megablock.model import Block, Problem, _, plain
from megablock.model.language import current_language
from megablock.model.units import exact


def money(problem: Problem, amount: Decimal | float, short: bool = False) -> str:
    """`short` keeps three or four digits of a large sum."""
    amount, code, language = Decimal(str(amount)), problem.costs.currency, current_language()
    if short and abs(amount) >= 10**6:
        return format_compact_currency(amount, code, locale=language, fraction_digits=2)
    is_whole = abs(amount) >= 1000 or amount == int(amount)
    pattern = "¤#,##0" if is_whole else "¤#,##0.00"
    return format_currency(amount, code, pattern, language, currency_digits=False)


def points(problem: Problem, amount: Decimal | float) -> str:
    """A difference between two scores."""
    if problem.in_money:
        return money(problem, amount, short=bool(problem.lateness))
    count = Decimal(plain(round(exact(amount), 1 if problem.lateness else 6)))
    return _("1 point") if count == 1 else _("{count} points", count=f"{count:,}")


def worth_text(problem: Problem, value: Decimal | float) -> str:
    """A block's worth, or its break-even."""
    return money(problem, value) if problem.in_money else plain(Decimal(str(value)))


def worth_title(problem: Problem) -> str:
    return with_unit(problem, _("Cost of outsourcing")) if problem.in_money else _("Priority")


def break_even_title(problem: Problem) -> str:
    return _("Break-even cost") if problem.in_money else _("Break-even priority")


def with_unit(problem: Problem, title: str) -> str:
    return f"{title} ({problem.costs.currency})" if problem.in_money else title


def worth_line(problem: Problem, block: Block) -> str:
    value = worth_text(problem, problem.worth(block))
    return (
        _("Outsourcing costs {value}", value=value)
        if problem.in_money
        else _("Priority {value}", value=value)
    )
