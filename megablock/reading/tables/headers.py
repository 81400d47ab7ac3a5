"""Understands a column's header, whatever its case, spacing, brackets and units."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

# How well a header names a field. A better claim silences a weaker one.
SYMBOL, HINT, WORD = 1, 2, 3

UNITS = {
    word: unit
    for unit, words in {
        "m": "m metre metres meter meters 미터",
        "cm": "cm centimetres centimeters 센티미터",
        "mm": "mm millimetre millimetres millimeter millimeters 밀리미터",
        "ft": "ft feet 피트",
        "t": "t ton tons tonne tonnes 톤",
        "kg": "kg",
        "%": "% percent pct",
        "days": "day days 일 일수 date 날짜 yyyymmdd yymmdd ddmmyyyy mmddyyyy points 점",
    }.items()
    for word in words.split()
}

_BRACKETS = re.compile(r"[()\[\]{}<>（）【】/\n]")
_UNIT_SUFFIX = re.compile(r"(.+?)[\s_,.:-]+(?:in[\s_]+)?([^\s_,.:-]+)")


def normal(text: str) -> str:
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold())


class Meaning(NamedTuple):
    """The fields that a header could be, how well it names them, and its unit."""

    fields: tuple[str, ...] = ()
    rank: int = 0
    unit: str | None = None


@dataclass(frozen=True)
class Vocabulary:
    """For each field, its names with spaces between. `~` marks a hint and `$` a symbol."""

    names: Mapping[str, str]
    required: tuple[str, ...]
    leftmost_wins: Collection[str] = ()  # the fields for which rival columns raise no question
    title: Callable[[str], str] = str  # what messages call a field

    @cached_property
    def _ranks(self) -> dict[str, tuple[str, int]]:
        return {
            normal(name): (field, {"~": HINT, "$": SYMBOL}.get(name[0], WORD))
            for field, names in self.names.items()
            for name in (field, *names.split())
        }

    def field_named(self, text: str) -> str | None:
        return self._ranks.get(normal(text), (None, 0))[0]

    def understand(self, *lines: str) -> Meaning:
        """`lines` are the header's cells, from the top. The whole counts before its parts."""
        parts, unit = self._parts(lines)
        wholes = ["".join(parts), "".join(reversed(parts))]
        found = [self._ranks[text] for text in wholes if text in self._ranks][:1]
        found = found or [self._ranks[text] for text in parts if text in self._ranks]
        rank = max((rank for _field, rank in found), default=0)
        return Meaning(tuple(dict.fromkeys(f for f, r in found if r == rank)), rank, unit)

    def _parts(self, lines: tuple[str, ...]) -> tuple[list[str], str | None]:
        parts: list[str] = []
        unit = None
        for piece in _BRACKETS.split("\n".join(lines)):
            piece = re.sub(r"^\s*(단위|unit|in)\b[\s:]*", "", piece.strip(), flags=re.IGNORECASE)
            text, suffixed = normal(piece), _UNIT_SUFFIX.fullmatch(piece)
            if text not in self._ranks and suffixed and normal(suffixed[2]) in UNITS:
                text, unit = normal(suffixed[1]), UNITS[normal(suffixed[2])]
            elif text not in self._ranks and text.endswith("mm") and text[:-2] in self._ranks:
                text, unit = text[:-2], "mm"
            if text in UNITS and (parts or text not in self._ranks):
                unit = UNITS[text]
            elif text:
                parts.append(text)
        return parts, unit
