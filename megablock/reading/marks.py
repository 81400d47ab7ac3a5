"""Columns that say in their own way what is done, void or outsourced, or how much it matters."""

import re
from collections.abc import Callable, Iterator

from megablock.model import _
from megablock.model.fields import BLOCK_FIELDS, IN_OR_OUT
from megablock.model.vocabulary import mentions, section, words
from megablock.reading.tables.headers import normal
from megablock.reading.tables.sheet import Cell, as_text
from megablock.reading.tables.table import Column, Table

POINTS_A_RANK = 10  # so that a rank outweighs some days of compression

_PERCENT = re.compile(r"(\d{1,3}(?:[.,]\d+)?) ?%?")
_STATES = {
    normal(w): state
    for state, word in BLOCK_FIELDS["state"].words.items()
    for w in (state, *word.spellings.split())
}
_OUT = {
    *map(normal, ("outsourced", *IN_OR_OUT["outsourced"].spellings.split(), *words("goes_out")))
}
_GRADES = {word: int(rank) for rank, own in section("grades").items() for word in own.split()}
_RANK = re.compile(rf"제?(\d+) ?(?:{'|'.join(words('rank_endings'))})")


def is_mark(cell: Cell) -> bool:
    return as_text(cell).casefold() in words("mark")


def as_state(table: Table, column: Column) -> Callable[[Cell], str | None]:
    """What each of its cells would say as a state. None is a cell that says nothing of that."""
    header, texts = column.header, [as_text(cell) for cell in table.sample(column)]
    shares = [
        float(found[1].replace(",", ".")) for text in texts if (found := _PERCENT.fullmatch(text))
    ]
    is_progress = "%" in header or mentions(header, "progress") or column.field == "state"
    is_share = len(shares) > len(texts) / 2 and (is_progress or all(t.endswith("%") for t in texts))
    whole = 1 if max(shares, default=0) <= 1 and not any("%" in text for text in texts) else 100
    marks = {text.casefold() for text in texts if is_mark(text)}
    marks -= {"x"} if len(marks) > 1 else set()  # beside an O, an X means no
    marked = (
        "cancelled"
        if mentions(header, "void")
        else "erected"
        if mentions(header, "done") or column.field == "state"
        else None
    )

    def state(cell: Cell) -> str | None:
        text = as_text(cell)
        if is_share and (found := _PERCENT.fullmatch(text)):
            share = float(found[1].replace(",", "."))
            return "erected" if share >= whole else "standing" if share else "not started"
        return marked if text.casefold() in marks and marked else _STATES.get(normal(text))

    return state


def is_outsourced(column: Column, cell: Cell) -> bool:
    is_asked = mentions(column.header, "outsourcing") and not column.meaning.fields
    return normal(as_text(cell)) in _OUT or (
        is_asked and is_mark(cell) and as_text(cell) not in "xX"
    )


def rank_of(cell: Cell) -> int | None:
    text = as_text(cell).casefold()
    return int(found[1]) if (found := _RANK.fullmatch(text)) else _GRADES.get(text)


def translate_marks(table: Table, chosen: set[str]) -> Iterator[str]:
    """In the columns that the user has `chosen` for a state or a rule, and in one of grades."""

    def rewrite(column: Column, meaning: Callable[[Cell], Cell]) -> None:
        for row, cell in zip(table.rows, list(table.cells(column)), strict=True):
            table.put(row, column.index, meaning(cell))

    if "state" in chosen and (column := table.fields.get("state")):
        state = as_state(table, column)
        rewrite(column, lambda cell: state(cell) or ("" if len(as_text(cell)) < 2 else cell))
    if "rule" in chosen and (rule := table.fields.get("rule")) and rule.meaning.fields != ("rule",):
        # In such a column 'in-house' is only what is usual, and no rule.
        rewrite(rule, lambda cell: "outsourced" if is_outsourced(rule, cell) else "")
    grades = table.fields.get("priority")
    if grades and (cells := table.sample(grades)) and all(map(rank_of, cells)):
        ranks = sorted({rank_of(cell) or 0 for cell in table.cells(grades)} - {0}, reverse=True)
        worth = {rank: POINTS_A_RANK * (n + 1) for n, rank in enumerate(ranks)}
        first = min(cells, key=lambda cell: rank_of(cell) or 0)
        rewrite(
            grades,
            lambda cell: worth.get(rank_of(cell) or 0, cell if as_text(cell) else POINTS_A_RANK),
        )
        text = _(
            "Priorities were read as ranks: '{first}' is worth {most} points, and the lowest, or "
            "none, {least}."
        )
        yield text.format(first=first, most=worth[rank_of(first) or 0], least=POINTS_A_RANK)
