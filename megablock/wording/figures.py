"""A number in words, which a workbook can still hold as a number."""

from decimal import Decimal

from megablock.model import plain
from megablock.model.amounts import Points


class Figure(str):
    """`shown_as` is a spreadsheet's number format."""

    number: Decimal | float
    shown_as: str

    def __new__(cls, text: str, number: Decimal | float = 0, shown_as: str = "General") -> "Figure":
        figure = super().__new__(cls, text)
        figure.number, figure.shown_as = number, shown_as
        return figure


def measure(number: Decimal) -> Figure:
    return Figure(plain(number), number)


def amount(unit: Points, number: Decimal | float, per: str = "") -> Figure:
    after = f" / {per}" * bool(per)
    digits = "#,##0" if abs(float(number)) >= 1000 or number == int(number) else "#,##0.00"
    shown_as = f'{digits} "{unit.currency_name}{after}"' if unit.currency else "General"
    return Figure(unit.amount(number) + after, number, shown_as)
