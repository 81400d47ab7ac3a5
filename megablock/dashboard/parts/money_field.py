"""An amount in the plan's unit. Money is typed and shown with its separators and its currency."""

import re
from decimal import Decimal
from typing import Any

import streamlit as st

from megablock.dashboard.parts.number_fields import amount_input
from megablock.dashboard.parts.widgets import say
from megablock.model import InputError, _
from megablock.model.amounts import Points
from megablock.model.money_words import sum_in
from megablock.model.units import MAX_SCORE, SCORE_DECIMALS

_GROUPED = re.compile(r"\d{1,3}(,\d{3})+(\.\d+)?")


def without_separators(text: str) -> str:
    return text.replace(",", "") if _GROUPED.fullmatch(text.strip()) else text


def with_separators(text: str) -> str:
    return f"{Decimal(text):,}" if re.fullmatch(r"[1-9]\d{3,}(\.\d+)?", text) else text


def worth_input(label: str, value: Decimal, unit: Points, key: str, **look: Any) -> Decimal:
    if not unit.currency:
        return amount_input(label, value, key, most=MAX_SCORE, **look)
    key = f"{key}_{unit.currency}"

    def tidy() -> None:
        if (typed := typed_sum(st.session_state[key], unit)) is not None:
            st.session_state[key] = unit.typed(typed)

    with st.container(gap=None, width=look.pop("width", "stretch")):
        # A value put into the session in place of this default is lost between two pages.
        text = st.text_input(label, unit.typed(value), key=key, on_change=tidy, **look)
        entered = typed_sum(text, unit)
        if entered is None:
            example = unit.typed(Decimal(350_000))
            say(
                [
                    _(
                        "'{text}' was not taken. Type a sum such as {example}.",
                        text=text,
                        example=example,
                    )
                ]
            )
    return value if entered in (None, value) else entered or Decimal(0)


def typed_sum(text: str, unit: Points) -> Decimal | None:
    if re.search(r"억 ?[\d,]+ ?천 ?원?$", text.strip()):  # said for 천만, but not written so
        return None
    bare = text.replace(unit.sign, "").strip()
    try:
        amount = sum_in(without_separators(bare) or "0", unit.currency)
    except InputError:
        return None
    return round(amount, SCORE_DECIMALS).normalize() + 0 if 0 <= amount <= MAX_SCORE else None
