"""Knows a block's name again after a spreadsheet has made a number or a date of it."""

import re
from decimal import Decimal

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.IGNORECASE)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE_LIKE = re.compile(rf"\d+([-/.:]\d+){{1,2}}|{_MONTH}[- ]?\d+|\d+[- ]?{_MONTH}", re.IGNORECASE)
_SHOWN_DATE = re.compile(
    rf"\d{{5}}|[\d\s:월일년./-]*(\d[-/.:월]|{_MONTH})[\d\s:월일년./apm-]*", re.IGNORECASE
)


def could_become(name: str, shown: str) -> bool:
    if name == shown or (name.upper() == shown and shown in ("TRUE", "FALSE")):
        return True
    if _NUMBER.fullmatch(name) and _NUMBER.fullmatch(shown):
        own, other = Decimal(name), Decimal(shown)
        digits = len(other.as_tuple().digits)  # 1.23E+05 keeps only three
        return own == other or ("e" in shown.lower() and Decimal(f"{own:.{digits - 1}e}") == other)
    return bool(_DATE_LIKE.fullmatch(name) and _SHOWN_DATE.fullmatch(shown))
