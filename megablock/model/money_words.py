"""Sums of money as people write them."""

import math
import re
import unicodedata
from decimal import Decimal

from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.units import exact

# Each word for a unit of money, with its currency and its size.
MONEY = {
    word: (code, size)
    for code, names in {
        "KRW": "krw won 원",
        "USD": "usd dollars 달러",
        "EUR": "eur euro euros 유로",
        "JPY": "jpy yen 엔",
        "CNY": "cny rmb yuan 위안",
    }.items()
    for name in names.split()
    for size, scales in {
        1: "-",
        10**3: "k thousand 000 1000 천",
        10**4: "만",
        10**6: "m mil mn million 백만",
        10**7: "천만",
        10**8: "억",
        10**9: "bn billion 십억",
    }.items()
    for scale in scales.split()
    for word in (f"{scale}{name}".strip("-"), f"{name}{scale}".strip("-"))
}
CURRENCY_SIGNS = {"₩": "krw", "$": "usd", "€": "eur", "¥": "jpy"}

_SUM = re.compile(r"(\D*?) ?(\d{1,3}(?:,\d{3})+(?:\.\d*)?|[\d.]+) ?(\D*)")
_SIZES = {"억": 10**8, "천만": 10**7, "백만": 10**6, "만": 10**4, "천": 10**3, "": 1}
_PART = re.compile(rf"(\d{{1,12}}(?:\.\d{{1,6}})?) ?({'|'.join(_SIZES)}) ?")


def in_korean_words(text: str) -> Decimal | None:
    """The won in text such as `1억 5천만원`, if it is such."""
    rest, total, last = text.replace(",", "").removesuffix("원").strip(), Decimal(0), math.inf
    while (part := _PART.match(rest)) and _SIZES[part[2]] < last:
        rest, last = rest[part.end() :], _SIZES[part[2]]
        total += Decimal(part[1]) * last
    return total if not rest and last < math.inf and re.search("[억만천]", text) else None


def money_in(text: str) -> tuple[Decimal, str | None]:
    """The sum in `350,000`, `35만원` or `$350`, and its currency if the text names one."""
    text = unicodedata.normalize("NFKC", text).strip()
    if (won := in_korean_words(text.removeprefix("₩"))) is not None:
        return won, "KRW" if re.search("[₩원]", text) else None
    if parts := _SUM.fullmatch(text):
        before, number, after = parts.groups()
        words = [CURRENCY_SIGNS.get(w, w) for w in (after.replace(" ", ""), before) if w]
        units = [MONEY.get(word.casefold()) or _code(word) for word in words]
        if all(units) and len({code for code, _size in filter(None, units)}) < 2:
            code, size = next(filter(None, units), (None, 1))
            return exact(number.replace(",", "")) * size, code
    return exact(text), None


def _code(word: str) -> tuple[str, int] | None:
    return (word, 1) if re.fullmatch("[A-Z]{3}", word) else None


def sum_in(text: str, currency: str) -> Decimal:
    amount, stated = money_in(text)
    if stated not in (None, currency):
        message = _("'{text}' is in {stated}, but costs are in {wanted} (--currency).")
        raise InputError(message.format(text=text, stated=stated, wanted=currency))
    return amount
