"""Fields for numbers and days. They take text, since a browser's number field drops a comma."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from typing import Any

import streamlit as st

from megablock.model import Day, _, plain
from megablock.model.units import MAX_LENGTH, exact, exact_or_none

FIRST_DATE, LAST_DATE = date(1900, 1, 1), date(2999, 12, 31)
MOST_DAYS = 10**6  # of a day number, either way
DECIMALS = 6

_GROUPED = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_PLAIN = re.compile(r"-?(\d{1,18}[.,]?|\d{0,18}[.,]\d{1,18})")


def typed_number(text: str) -> Decimal | None:
    """Reads `87,5` as 87.5 and `1,200` as 1200. Gives None for text that is no number."""
    text = unicodedata.normalize("NFKC", text).strip().removeprefix("+")
    if _GROUPED.fullmatch(text):
        text = text.replace(",", "")
    if not _PLAIN.fullmatch(text):
        return None
    return Decimal(plain(round(Decimal(text.replace(",", ".")), DECIMALS) + 0))


def number_field(
    label: str,
    value: Decimal | float | None,
    key: str,
    least: float = 0,
    most: float = MAX_LENGTH,
    whole: bool = False,
    optional: bool = False,
    **look: Any,
) -> Decimal | None:
    """Gives the number in the field. If it holds no such number, it says so and gives None.

    An `optional` field gives None when it is empty, and keeps its `value` when it is wrong.
    """
    own = exact_or_none(value)
    first = "" if own is None else plain(own)
    with st.container(gap=None, width=look.pop("width", "stretch")):
        text = st.text_input(label, first, key=key, autocomplete="off", **look).strip()
        if text == first or (optional and not text):
            return own if text else None
        number = typed_number(text)
        if number is not None and least <= number <= most and not (whole and number % 1):
            return number
        if whole:
            said = _("'{text}' was not taken. Type a whole number from {least} to {most}.")
        else:
            said = _("'{text}' was not taken. Type a number from {least} to {most}.")
        limits = {"least": plain(exact(least)), "most": f"{Decimal(plain(exact(most))):,}"}
        st.container(key=f"not_taken_{key}").text(said.format(text=text, **limits))
    return own if optional else None


def amount_input(
    label: str, value: Decimal, key: str, least: float = 0, most: float = MAX_LENGTH, **look: Any
) -> Decimal:
    """Gives the amount that was typed, or else the `value` that it had."""
    number = number_field(label, value, key, least, most, **look)
    return value if number is None or number == value else number


def count_input(label: str, value: int, key: str, least: int, most: int, **look: Any) -> int:
    """Gives the whole number that was typed, or else the `value` that it had."""
    return int(amount_input(label, Decimal(value), key, least, most, whole=True, **look))


def day_input(
    label: str, value: Day | None, dated: bool, key: str, optional: bool = False, **look: Any
) -> Day | None:
    """Gives a date or a day number, whichever the list uses, or None if there is neither."""
    if not dated:
        number = None if isinstance(value, date) else value
        typed = number_field(label, number, key, -MOST_DAYS, MOST_DAYS, True, optional, **look)
        return None if typed is None else int(typed)
    day = value if isinstance(value, date) else None
    if optional:  # only a field that begins empty can be emptied again
        st.session_state.setdefault(key, day)
    first = None if optional else day
    return st.date_input(label, first, FIRST_DATE, LAST_DATE, key=key, format="YYYY-MM-DD", **look)
