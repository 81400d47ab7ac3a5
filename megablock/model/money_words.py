"""Sums and units of money as people write them."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.units import exact
from megablock.model.vocabulary import section

# A sign that several currencies share means the first, unless another of them is asked for.
_DOLLARS = ("USD", "SGD", "AUD", "CAD", "HKD", "NZD", "TWD")
_SIGNS = {
    **{
        f"{start}$": (code,)
        for start, code in zip(("us", "s", "a", "c", "hk", "nz", "nt"), _DOLLARS, strict=True)
    },
    **dict.fromkeys("₩\\", ("KRW",)),  # Korean Windows shows the backslash as the won sign
    **{"$": _DOLLARS, "r$": ("BRL",), "¥": ("JPY", "CNY"), "€": ("EUR",), "£": ("GBP",)},
    **{"₹": ("INR",), "₫": ("VND",), "₺": ("TRY",), "₱": ("PHP",)},
}
_NAMES = _SIGNS | {w: (code,) for code, own in section("currencies").items() for w in own.split()}
_SCALES = {word: int(size) for size, own in section("scales").items() for word in own.split()}
_SCALES |= {str(10**power): 10**power for power in range(13)}
_SUM = re.compile(r"(\D*?) ?(\d{1,3}(?:,\d{3})+(?:\.\d*)?|[\d.]+) ?(\D*)")
_SIZES = sorted((word for word in _SCALES if not word.isascii()), key=len, reverse=True)
_PART = re.compile(rf"(\d{{1,12}}(?:\.\d{{1,6}})?) ?({'|'.join(_SIZES)}|) ?")


class MoneyUnit(NamedTuple):
    """So many of a currency. It may be any of `currencies`, or with none, any at all."""

    currencies: tuple[str, ...]
    size: int

    def fits(self, currency: str | None) -> bool:
        return not (currency and self.currencies) or currency in self.currencies


@cache
def _iso_codes() -> set[str]:
    from babel.numbers import list_currencies

    return list_currencies()


@lru_cache(maxsize=1024)
def money_unit(text: str) -> MoneyUnit | None:
    """Of `백만원`, `kNOK`, `S$`, `MM USD` or `thousands`. A code counts only in capitals."""
    text = re.sub(r"\b(in|of)\b|[\s,'’.]", "", unicodedata.normalize("NFKC", text))
    for cut in range(len(text) + 1) if 0 < len(text) < 24 else ():
        for scale, name in ((text[:cut], text[cut:]), (text[cut:], text[:cut])):
            if (size := _SCALES.get(scale.casefold()) if scale else 1) is None:
                continue
            if not name or name.casefold() in _NAMES:
                return MoneyUnit(_NAMES.get(name.casefold(), ()), size)
            if re.fullmatch("[A-Z]{3}", name) and name in _iso_codes():
                return MoneyUnit((name,), size)
    return None


def names_a_currency(text: str | None) -> bool:
    return bool(text and (unit := money_unit(text.partition("/")[0])) and unit.currencies)


def in_words(text: str) -> tuple[Decimal, str] | None:
    """The sum in text such as `1억 5천만원` or `1億2000万円`, and the currency after it."""
    text = re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", text)  # too few digits follow for thousands
    rest, total, last = text.replace(",", "").strip(), Decimal(0), math.inf
    while (part := _PART.match(rest)) and _SCALES.get(part[2], 1) < last:
        rest, last = rest[part.end() :], _SCALES.get(part[2], 1)
        total += Decimal(part[1]) * last
    is_such = any(size in text for size in _SIZES) and last < math.inf
    return (total, rest) if is_such and (not rest or rest.casefold() in _NAMES) else None


def money_in(text: str) -> tuple[Decimal, tuple[str, ...]]:
    """The sum in `350,000`, `35만원` or `$350`, and the currencies that it could be in."""
    text = unicodedata.normalize("NFKC", text).strip()
    if (said := in_words(text.removeprefix("₩"))) is not None:
        return said[0], _NAMES.get(said[1].casefold() or text[0], ())
    if parts := _SUM.fullmatch(text):
        before, number, after = parts.groups()
        units = [money_unit(word) or _any_code(word) for word in (after, before) if word]
        known = [unit for unit in units if unit and (unit.currencies or before)]
        currencies = {unit.currencies[0]: unit.currencies for unit in known if unit.currencies}
        if len(known) == len(units) and len(currencies) == bool(units):
            size = math.prod(unit.size for unit in known)
            return exact(number.replace(",", "")) * size, next(iter(currencies.values()), ())
    return exact(text), ()


def _any_code(word: str) -> MoneyUnit | None:
    return MoneyUnit((word,), 1) if re.fullmatch("[A-Z]{3}", word) else None


def sum_in(text: str, currency: str) -> Decimal:
    amount, stated = money_in(text)
    if stated and currency not in stated:
        raise InputError(other_currency(text, stated[0], currency))
    return amount


def other_currency(text: str, stated: str, wanted: str) -> str:
    message = _("'{text}' is in {stated}, but costs are in {wanted} (--currency).")
    return message.format(text=text, stated=stated, wanted=wanted)
