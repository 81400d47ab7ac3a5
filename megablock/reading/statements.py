"""What a title or a footnote says of units. One counts only if nothing else is said with it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from megablock.model.money_words import money_unit
from megablock.model.vocabulary import section, words

_SUBJECTS = {word: kind for kind, own in section("subjects").items() for word in own.split()}


def _any_of(*choices: str) -> str:
    longest_first = sorted(choices, key=len, reverse=True)
    return "|".join(rf"\b{word}\b" if word.isascii() else word for word in longest_first)


_UNIT = _any_of(*words("unit"), *words("currency"))
_HEADED = re.compile(rf"(?:{_UNIT})\s*[:：=]", re.IGNORECASE)
_SUBJECT = re.compile(f"({_any_of(*_SUBJECTS)})(?:{_any_of(*words('topic_endings'))})?", re.I)
_FILLER = re.compile(rf"{_UNIT}|{_any_of(*words('filler'))}|[:：=※*.]", re.IGNORECASE)
_SENTENCES = re.compile(r"[()（）\[\]|。]|\. ")
_CLAUSES = re.compile(r"[,;·、，](?!\d{3})|/(?! ?(?:t|ton|톤|day|일)\b)| / ")


class Statement(NamedTuple):
    """`kind` is that of the fields that it speaks of, if it says."""

    unit: str
    kind: str | None


def statements(line: str) -> Iterator[Statement]:
    """Of `(단위: m, 백만원)`, `All amounts in SGD '000` or `공기: 근무일 기준`."""
    for number, sentence in enumerate(_SENTENCES.split(line)):
        if headed := _HEADED.search(sentence):  # what leads up to it may be the title itself
            before = _SUBJECT.findall(sentence[: headed.start()])[-1:]
            sentence = " ".join([*before, sentence[headed.start() :]])
        elif not (_SUBJECT.search(sentence) or re.search(_UNIT, sentence, re.IGNORECASE)):
            if number and _is_plainly_money(sentence.strip()):
                yield Statement(sentence.strip(), "money")
            continue
        for clause in _CLAUSES.split(sentence):
            subjects = {_SUBJECTS[word.casefold()] for word in _SUBJECT.findall(clause)}
            rest = " ".join(_FILLER.sub(" ", _SUBJECT.sub(" ", clause)).split())
            if rest and len(subjects) < 2:
                yield Statement(rest, next(iter(subjects), None))


def speaks_of_units(line: str) -> bool:
    return bool(_HEADED.search(line)) or any(
        _SUBJECTS[word.casefold()] == "money" and any(map(_is_plainly_money, line.split()))
        for word in _SUBJECT.findall(line)
    )


def _is_plainly_money(text: str) -> bool:
    """TOP and ALL are codes of currencies too."""
    unit = money_unit(text)
    is_rare_code = text.isascii() and len(text) == 3 and text not in section("currencies")
    return bool(unit and unit.currencies) and not is_rare_code
