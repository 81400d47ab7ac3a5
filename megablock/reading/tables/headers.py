"""Understands a column's header, whatever its case, spacing, brackets and units."""

import dataclasses
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from megablock.model.money_words import names_a_currency
from megablock.model.vocabulary import section, words

# How well a header names a field. A better claim silences a weaker one.
LOOSE, SYMBOL, VAGUE, HINT, WORD = range(1, 6)

UNITS = {word: unit for unit, words in section("units").items() for word in words.split()}

_BRACKETS = re.compile(r"[()\[\]{}<>（）【】/\n]")
_OF_ONE_SCRIPT = re.compile(r"[ -~]+|[^ -~]+(?: +[^ -~]+)*")
_UNIT_WORD = re.compile(rf"^\s*(({'|'.join(words('unit'))})\b[\s:：]*|in\s+)", re.IGNORECASE)
_A_VALUE = re.compile(r"[\d\s:./-]*")
_UNIT_RUN_ON = re.compile(r"(.+)(mm|week|주차)")
_UNIT_SUFFIX = re.compile(r"(.+?)[\s_,.:-]+(?:in[\s_]+)?([^\s_,.:-]+)")


def normal(text: str) -> str:
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold())


class Meaning(NamedTuple):
    """The fields that a header could be, how well it names them, and its unit.

    `aside` is a part of it that is not understood. It `is_new` if earlier releases did not know it.
    """

    fields: tuple[str, ...] = ()
    rank: int = 0
    unit: str | None = None
    aside: str = ""
    is_new: bool = False


@dataclass(frozen=True)
class Vocabulary:
    """For each field, its names with spaces between. `~` marks a hint, `?` a vaguer one,
    and `$` a symbol, which counts only as a whole header.
    """

    names: Mapping[str, str]
    required: tuple[str, ...]
    leftmost_wins: Collection[str] = ()  # the fields for which rival columns raise no question
    title: Callable[[str], str] = str  # what messages call a field
    # How many of a column's values, under its unit, could be those of a field.
    fitting: Callable[[str, Sequence[Any], str | None], int] = lambda _field, cells, _unit: len(
        cells
    )
    is_own: Callable[[str, str], bool] = lambda _field, _header: False  # the header that we write
    stand_ins: Mapping[str, str] = dataclasses.field(default_factory=dict)  # for required fields
    loose: Collection[str] = ()  # fields for which one word of a header will do, at a pinch
    former: "Vocabulary | None" = None  # of the release before

    @cached_property
    def _ranks(self) -> dict[str, tuple[str, int]]:
        """Where fields share a name, it goes to the stronger claim, and then to the later."""
        marks = {"~": HINT, "?": VAGUE, "$": SYMBOL}
        claims = [
            (normal(name), (field, marks.get(name[0], WORD)))
            for field, names in self.names.items()
            for name in (field, *names.split())
        ]
        return dict(sorted(claims, key=lambda claim: claim[1][1]))

    def field_named(self, text: str) -> str | None:
        return self._ranks.get(normal(text), (None, 0))[0]

    def understand(self, *lines: str) -> Meaning:
        """`lines` are the header's cells, from the top. The whole counts before its parts."""
        if all(map(_A_VALUE.fullmatch, lines)):
            return Meaning()
        meaning = self._meaning(lines)
        if self.former is None:
            return meaning
        if meaning.rank <= LOOSE and not "".join(lines).isascii():  # in two languages, on one line
            both = self._meaning(tuple(_OF_ONE_SCRIPT.findall(" ".join(lines))))
            meaning = both if both.rank > meaning.rank and not both.aside else meaning
        former = self.former.understand(*lines)
        if former.rank > LOOSE and len(meaning.fields) > len(former.fields):
            return former._replace(unit=meaning.unit)  # a new word must not make it doubtful
        return meaning._replace(is_new=meaning.fields != former.fields)

    def _meaning(self, lines: tuple[str, ...]) -> Meaning:
        parts, unit = self._parts(lines)
        wholes = ["".join(parts), "".join(reversed(parts))]
        wholes.insert(0, f"{wholes[0]}{unit}" if len(wholes[0]) == 1 else "")  # B(m) is not b
        found = [self._ranks[text] for text in wholes if text in self._ranks][:1]
        is_qualified = not found and any(text in self._ranks for text in parts)
        aside = parts[-1] if is_qualified and parts[-1] not in self._ranks else ""
        found = found or self._by_parts(parts) or self._by_words(lines)
        rank = max((rank for _field, rank in found), default=0)
        return Meaning(tuple(dict.fromkeys(f for f, r in found if r == rank)), rank, unit, aside)

    def _by_parts(self, parts: list[str]) -> list[tuple[str, int]]:
        """A known last part translates the first. An unknown one may make it something else."""
        known = [self._ranks[text] for text in parts if self._ranks.get(text, ("", 0))[1] > SYMBOL]
        if not known or parts[-1] in self._ranks:
            return known
        return [(field, LOOSE if field in self.loose else min(rank, HINT)) for field, rank in known]

    def _by_words(self, lines: tuple[str, ...]) -> list[tuple[str, int]]:
        claims = (self._ranks.get(normal(word)) for word in re.split(r"[\s_]+", " ".join(lines)))
        fields = {
            claim[0] for claim in claims if claim and claim[1] == WORD and claim[0] in self.loose
        }
        return [(field, LOOSE) for field in fields] if len(fields) == 1 else []

    def _parts(self, lines: tuple[str, ...]) -> tuple[list[str], str | None]:
        parts: list[str] = []
        unit: str | None = None
        for piece in _BRACKETS.split("\n".join(lines)):
            piece = _UNIT_WORD.sub("", piece.strip())
            if names_a_currency(piece) and normal(piece) not in self._ranks:
                unit = piece
                continue
            text, suffixed = normal(piece), _UNIT_SUFFIX.fullmatch(piece)
            joined = _UNIT_RUN_ON.fullmatch(text)
            # A letter after a name is a unit only in 'length m': 'Start D' may be anything.
            if text not in self._ranks and suffixed and names_a_currency(suffixed[2]):
                text, unit = normal(suffixed[1]), suffixed[2]
            elif (
                text not in self._ranks
                and text not in UNITS
                and suffixed
                and normal(suffixed[2]) in UNITS.keys() - {"d", "h", "in", "w"}
            ):
                text, unit = normal(suffixed[1]), UNITS[normal(suffixed[2])]
            elif text not in self._ranks and joined and joined[1] in self._ranks:
                text, unit = joined[1], UNITS[joined[2]]
            if text in UNITS and (parts or text not in self._ranks):
                per = "" if UNITS[text] == "days" else f"/{UNITS[text]}"  # a day's cost is no rate
                unit = f"{unit}{per}" if names_a_currency(unit) else UNITS[text]
            elif text:
                parts.append(text)
        return parts, unit
