"""A pandas DataFrame as a sheet. Its header is row 1, as it would be in a spreadsheet."""

from datetime import date
from decimal import Decimal
from numbers import Real
from typing import Any

from megablock.model.units import given
from megablock.reading.tables.sheet import Cell, Sheet, refuse_if_too_large


def is_frame(source: object) -> bool:
    return hasattr(source, "itertuples")  # so that pandas need not be loaded to find out


def frame_sheet(frame: Any) -> Sheet:
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    refuse_if_too_large(frame.size)
    headers = (
        " ".join(map(str, name)) if isinstance(name, tuple) else name for name in frame.columns
    )
    return Sheet("", [list(map(_cell, row)) for row in (headers, *frame.itertuples(index=False))])


def _cell(value: Any) -> Cell:
    if given(value) is None:
        return ""
    if isinstance(value, date):
        return value.to_pydatetime() if hasattr(value, "to_pydatetime") else value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return int(float(value)) if float(value).is_integer() else float(str(value))
    return str(value.days if hasattr(value, "days") else value).strip()
