"""CSV that Excel opens correctly in any language."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from megablock.files.records import Value, plan_records
from megablock.files.tables.sheet import guard
from megablock.model import Plan, Problem, plain


def value_text(value: Value | float) -> str:
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(value)


def csv_bytes(headers: Sequence[str], rows: Iterable[Sequence[Value | float]]) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel assumes the local code page."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [guard(value) if isinstance(value, str) else value_text(value) for value in row]
        for row in (headers, *rows)
    )
    return text.getvalue().encode("utf-8-sig")


def plan_csv(problem: Problem, plan: Plan) -> bytes:
    records = plan_records(problem, plan)
    return csv_bytes(records.headers, records.rows)
