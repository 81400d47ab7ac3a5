"""The words that lists are written in, from the files in `megablock/vocabulary`."""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent.parent / "vocabulary"
LATEST = 3
SINCE = {"en": 1, "ko": 1, "ja": 3, "zh": 3}  # the release that first read each language


@cache
def _file(language: str) -> dict[str, Any]:
    return tomllib.loads((FOLDER / f"{language}.toml").read_text(encoding="utf-8"))


def section(
    name: str, release: int = LATEST, languages: Sequence[str] = (*SINCE,)
) -> dict[str, str]:
    """For each key, its words with spaces between, as far as that release knew them."""
    found: dict[str, str] = {}
    for language in (each for each in languages if SINCE[each] <= release):
        entries = _file(language)
        for part in name.split("."):
            entries = entries.get(part, {})
        for key, text in entries.items():
            known = " ".join(text.split("|")[:release]).split()
            found[key] = " ".join([*found.get(key, "").split(), *known])
    return found


@cache
def words(key: str, *languages: str) -> tuple[str, ...]:
    return tuple(section("words", LATEST, languages or (*SINCE,)).get(key, "").split())


def mentions(text: str, key: str) -> bool:
    return any(word in text.casefold() for word in words(key))


@cache
def letters_of(language: str) -> frozenset[str]:
    """Those of its words, and others that are common in a yard's lists."""
    kana = map(chr, range(0x3041, 0x30FD)) if language == "ja" else ()
    return frozenset([*str(_file(language)), *kana])
