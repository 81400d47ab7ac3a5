"""Fits a block's name into its box, since Plotly would shrink a long one until it is a smudge."""

import unicodedata
from typing import NamedTuple

from megablock.model import Block

LETTER_PIXELS, LINE_PIXELS = 5.4, 11.5  # at the smallest type that is still easy to read
FEWEST_LETTERS = 6
MOST_LETTERS = 40  # on a line that Plotly is left to shrink; only a longer one is shortened


class FittedName(NamedTuple):
    lines: list[str]
    upright: bool


def width_of(text: str) -> int:
    """In Latin letters."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def fitted_name(block: Block, sign: str, wide: float, tall: float) -> FittedName:
    """For a box of so many pixels. It turns upright, wraps, and only then is shortened."""
    name = f"{sign} {block.name}".strip()
    longest = max(width_of(name), width_of(block.ship))
    upright = longest > max(FEWEST_LETTERS, wide / LETTER_PIXELS) and tall > wide
    along, across = (tall, wide) if upright else (wide, tall)
    letters, lines = max(FEWEST_LETTERS, int(along / LETTER_PIXELS)), int(across / LINE_PIXELS)
    ship = [_shortened(block.ship, max(letters, MOST_LETTERS))] if block.ship else []
    own: list[str] = []
    while width_of(name) > letters and len(ship) + len(own) + 2 <= lines:
        head = _head(name, letters)
        head = head[: head.rfind(" ")] if head.rfind(" ") > len(head) / 2 else head
        own, name = [*own, head], name[len(head) :].strip()
    return FittedName([*ship, *own, _shortened(name, max(letters, MOST_LETTERS))], upright)


def _head(text: str, letters: int) -> str:
    text = text[:letters]
    while width_of(text) > letters:
        text = text[:-1]
    return text


def _shortened(text: str, letters: int) -> str:
    """In the middle, since names often differ only in their last digits."""
    if width_of(text) <= letters:
        return text
    tail = _head(text[::-1], max(4, letters // 2))[::-1]
    return f"{_head(text, letters - 1 - width_of(tail))}…{tail}"
