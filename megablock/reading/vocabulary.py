"""The headers and words that planners use. They come from `megablock/vocabulary`."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

from megablock.model.fields import (
    AMOUNT_KINDS,
    BAY_FIELDS,
    BLOCK_FIELDS,
    CLOSURE_FIELDS,
    FIELDS,
    LATER_FIELDS,
    SIDE_FIELDS,
    SPOT_FIELDS,
    WIDE_FIELDS,
    Field,
    title,
)
from megablock.model.language import LANGUAGES, speaking
from megablock.model.vocabulary import LATEST, section
from megablock.reading.marks import rank_of
from megablock.reading.tables.days import is_day
from megablock.reading.tables.headers import Vocabulary, normal
from megablock.reading.tables.numbers import is_number
from megablock.reading.tables.sheet import BadCell, Cell, as_text


def _joined(*groups: str) -> str:
    """Every header that has a word of each group, in that order, as hints. '-' is no word."""
    words = product(*(group.split() for group in groups))
    return " ".join("~" + "".join(each).replace("-", "") for each in words)


def _headers(
    fields: Mapping[str, Field], name: str = "headers", release: int = LATEST
) -> dict[str, str]:
    own = section(name, release)
    headers = {field: own.get(field, "") for field in fields}
    for field in (each for each in fields.values() if each.stage):
        ending = "길이" if field.kind == "metres" else "종료일"
        headers[field.name] = f"{field.stage}단계{ending} 단계{field.stage}{ending}"
    return headers


def _with_compounds(headers: dict[str, str], *groups: tuple[str, ...]) -> dict[str, str]:
    """Systems put the same few words together in many ways, within each group of languages."""
    for languages in groups:
        own = section("words", LATEST, languages)
        endings = f"- {own['day_endings']}"
        for name, actual, stems in (
            ("earliest_start", "started_on", own["start"]),
            ("finish", "erected_on", own["finish"]),
        ):
            for field, kinds in ((name, f"- {own['planned']}"), (actual, own["actual"])):
                headers[field] += (
                    f" {_joined(kinds, stems, endings)} {_joined(stems, endings, kinds)}"
                )
        headers["latest_start"] += " " + _joined("late latest", "start", own["day_endings"])
        for name in ("block", "ship"):
            headers[name] += " " + _joined(own.get(name, ""), own.get("name_endings", ""))
    return headers


def _fitting(name: str, cells: Sequence[Cell], unit: str | None) -> int:
    field = FIELDS[name]
    words = {
        normal(w) for value, word in field.words.items() for w in (value, *word.spellings.split())
    }

    def fits(cell: Cell) -> bool:
        if field.kind == "day":
            return unit in (None, "days", "weeks") and is_day(cell, unit)
        if field.kind in AMOUNT_KINDS:
            return is_number(cell) or (name == "priority" and rank_of(cell) is not None)
        # Of several status columns, `progress` picks the one that speaks of work.
        return not words or name == "state" or normal(as_text(cell)) in words

    return sum(isinstance(cell, BadCell) or fits(cell) for cell in cells)


def is_in_any_language(text: str, words: Callable[[], str]) -> bool:
    for language in LANGUAGES:
        with speaking(language):
            if text == words():
                return True
    return False


def _is_own(name: str, header: str) -> bool:
    """Whether an export would head the field so."""
    header = header.rstrip("*") if name in LATER_FIELDS else header
    return header == name or is_in_any_language(header, lambda: title(name))


BLOCK_LIST = Vocabulary(
    _with_compounds(_headers(BLOCK_FIELDS), ("en", "ko"), ("ja",), ("zh",)),
    required=("block", "length", "earliest_start", "finish"),
    leftmost_wins=(*SIDE_FIELDS, *WIDE_FIELDS, "spot"),
    title=title,
    fitting=_fitting,
    stand_ins={"earliest_start": "duration", "finish": "duration"},
    loose=("earliest_start", "finish"),
    former=Vocabulary(
        _with_compounds(_headers(BLOCK_FIELDS, release=2), ("en", "ko")),
        (),
        loose=("earliest_start", "finish"),
    ),
)
FIRST_BLOCK_LIST = Vocabulary(
    _headers({n: f for n, f in BLOCK_FIELDS.items() if n not in LATER_FIELDS}, release=1), ()
)
# An exported plan has its own columns, then any that the list or a planner has added.
PLAN = Vocabulary(
    {
        name: words
        for name, words in _headers(FIELDS).items()
        if name not in ("allowed_compression", "shortest_duration", "duration", "may_turn")
    }
    | {"earliest_start": "착수가능일"},
    required=("block", "position", "start"),
    leftmost_wins=FIELDS,
    title=title,
    fitting=_fitting,
    is_own=_is_own,
)
BAYS = Vocabulary(_headers(BAY_FIELDS, "bay_headers"), required=("bay", "length"))
CLOSED = Vocabulary(_headers(CLOSURE_FIELDS, "area_headers"), required=("name", "from", "to"))
SPOTS = Vocabulary(_headers(SPOT_FIELDS, "area_headers"), required=("name", "from", "to"))
DAYS_OFF = Vocabulary(section("day_off_headers"), ())
SETTINGS = Vocabulary(section("settings"), ())
SHEET_NAMES = {"About": "", **section("sheets")}
