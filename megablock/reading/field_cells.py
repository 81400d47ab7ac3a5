"""Reads a cell as its field is declared."""

import re
from collections.abc import Iterable
from typing import Any

from megablock.model.fields import Field
from megablock.model.units import SCORE_DECIMALS
from megablock.reading.tables.cells import Cells
from megablock.reading.tables.headers import normal
from megablock.reading.tables.numbers import COUNT, HOURS, METRES, TONNES

_BLANKS = {"text": "", "names": ()}


def read_field(cells: Cells, row: int, field: Field) -> Any:
    """None for a blank amount, day or choice, and for any cell that `cells` notes as a fault."""
    name = field.name
    match field.kind:
        case "text":
            return cells.text(row, name)
        case "names" if field.words:
            known = {normal(s): v for v, own in spellings(field).items() for s in (v, *own.split())}
            text = "" if cells.blank(row, name) else cells.text(row, name) or ""
            return tuple(known.get(normal(word), word) for word in re.findall(r"\w+", text))
        case "flag":
            return cells.choice(row, name, spellings(field)) == "yes"
        case "names":
            return () if cells.blank(row, name) else split_names(cells.text(row, name) or "")
        case "day":
            return cells.day(row, name)
        case "choice":
            return cells.choice(row, name, spellings(field))
        case "points":
            return cells.amount(row, name, COUNT, SCORE_DECIMALS)
        case "money":
            return cells.money(row, name, SCORE_DECIMALS)
    units = {"metres": METRES, "tonnes": TONNES, "hours": HOURS, "count": COUNT}
    return cells.amount(row, name, units[field.kind])


class FieldReader:
    def __init__(self, cells: Cells, fields: Iterable[Field]) -> None:
        self.cells, fields = cells, list(fields)
        self._blanks = {field.kept_as: _BLANKS.get(field.kind) for field in fields}
        self._given = {field.kept_as: field for field in fields if field.name in cells.columns}

    def read(self, row: int) -> dict[str, Any]:
        """By the names under which they are kept."""
        return self._blanks | {k: read_field(self.cells, row, f) for k, f in self._given.items()}


def split_names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name.strip() for name in re.split("[,;|]", text) if name.strip()))


def spellings(field: Field) -> dict[str, str]:
    return {value: word.spellings for value, word in field.words.items()}
