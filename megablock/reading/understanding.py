"""What a planner can say about a file, and the questions that ask for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, get_args

from megablock.model import InputError, Number, _
from megablock.model.fields import BLOCK_FIELDS
from megablock.model.units import exact
from megablock.reading.tables.days import DateStyle
from megablock.reading.tables.numbers import DecimalMark

Priorities = Literal["worth", "rank"]
Change = Mapping[str, Any]  # of an understanding, by field

ALL_SHEETS = "*"  # which no sheet can be called


@dataclass(frozen=True, kw_only=True)
class Understanding:
    """The user's answers to what a file leaves open. `read` has the first ones as arguments."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    dates: DateStyle | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    max_compression: int | str | None = None
    priorities: Priorities | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    year: int | None = None
    pair_rows: str | None = None
    hours_a_day: Number | None = None
    both_ends: bool | None = None
    utc_offset: Number | None = None
    # What was done on screen: cells mended by row and column, rows left out, and questions closed.
    repairs: Mapping[tuple[int, int], str] = field(default_factory=dict)
    left_out: frozenset[int] = frozenset()
    settled: frozenset[str] = frozenset()

    def check(self) -> None:
        if self.priorities not in (None, *get_args(Priorities)):
            raise InputError(_("Priorities are read as worth or as rank."))
        if unknown := self.units.keys() - BLOCK_FIELDS.keys():
            known = ", ".join(name for name, each in BLOCK_FIELDS.items() if not each.stage)
            text = _("There is no field '{field}'. The fields are {known}.")
            raise InputError(text.format(field=min(unknown), known=known))
        for what, number, least, most in (
            (_("Year"), self.year, 1900, 2999),
            (_("Hours a day"), self.hours_a_day, 1, 24),
            (_("Hours ahead of UTC"), self.utc_offset, -12, 14),
        ):
            if number is not None and not least <= exact(number) <= Decimal(most):
                text = _("{what}: give a number from {least} to {most}.")
                raise InputError(text.format(what=what, least=least, most=most))

    def after(self, change: Change) -> "Understanding":
        """Columns and units are added to those that were given before."""
        merged: dict[str, Any] = {
            k: {**vars(self)[k], **v} if isinstance(v, Mapping) else v for k, v in change.items()
        }
        return replace(self, **merged)


class Query(str):
    """A notice of something that could change the plan. On screen it is a question.

    `answers` are the other ways of reading the file. Its `topic` is the same in every language.
    """

    topic: str
    answers: Mapping[str, Change]

    def __new__(
        cls, text: str, topic: str = "", answers: Mapping[str, Change] | None = None
    ) -> "Query":
        query = super().__new__(cls, text)
        query.topic, query.answers = topic, answers or {}
        return query
