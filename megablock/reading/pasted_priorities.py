"""Reads pasted priorities: a whole column of the planner's own list, or names with values.

A paste has no header to go by and is easily a few rows off, so whatever does not fit is refused.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from megablock.model import Block, Fault, InputError, Key, Problem, _
from megablock.model.naming import some_of
from megablock.reading.marks import rank_of
from megablock.reading.priorities import (
    ReadPriorities,
    differing,
    not_in_the_plan,
    priorities_in,
    worth_field,
)
from megablock.reading.tables.opening import open_sheets
from megablock.reading.tables.sheet import Cell, Sheet
from megablock.reading.tables.text import text_cell
from megablock.reading.understanding import Query, Understanding
from megablock.reading.vocabulary import BLOCK_LIST

Line = list[str]

_NAME_AND_VALUE = re.compile(r"(.*\S)\s*[\s=:;]\s*(\S+)|(.+?)\s*,\s*(\S+)")
_GROUPED_DIGITS = re.compile(r"\d{1,3}(,\d{3})+(\.\d+)?")
_A_VALUE = re.compile(r"\W*[A-Z]{0,3}\W*\d")  # a number, after any currency
LEAST_SCALE = 1000


def read_pasted(
    text: str, problem: Problem, listed: Sequence[Block], understanding: Understanding
) -> tuple[dict[Key, Decimal], list[str]]:
    """Gives the pasted values that differ from the problem's, and notices of how they were read.

    `listed` are the rows of the planner's list, and `understanding` is how that list was read.
    """
    names = {name for block in listed for name in (block.name, block.label)}
    lines = _lines(text, names)
    if not lines:
        raise InputError(_("Nothing was pasted."))
    has_header = _is_header(lines[0], names)
    width, field = max(map(len, lines)), worth_field(problem).name
    how = understanding.priorities, {k: v for k, v in understanding.units.items() if k == field}
    if width > 2 and has_header:
        read = priorities_in(open_sheets(text.encode()), problem, understanding.columns, *how)
    else:
        header, rows = lines[0][-1] if has_header else "", lines[has_header:]
        _refuse_another_column(header, problem)
        named = _by_row(rows, listed) if width == 1 else _by_name(rows, width)
        sheet = Sheet("", [["ship", "block", header or field], *named])
        try:
            read = priorities_in([sheet], problem, {"ship": "$A", "block": "$B", field: "$C"}, *how)
        except InputError as error:
            raise InputError(_by_line(fault, has_header) for fault in error.faults) from None
    if strangers := [name for name in read.unknown if name not in names]:
        raise InputError(_("The list has no block {block}.", block=some_of(strangers)))
    _refuse_another_scale(read, problem)
    notices = [each for each in read.notices if not isinstance(each, Query)]
    notices += _doubts_of_order(read, problem) if width == 1 else ()
    notices += [not_in_the_plan(read.unknown)] if read.unknown and width > 1 else ()
    return differing(read.found, problem), notices


def _lines(text: str, names: set[str]) -> list[Line]:
    """Splits the text into cells. Typed by hand, a name and its value have no tab between them."""
    lines = re.split(r"\r\n|\r|\n", text.removesuffix("\n").removesuffix("\r"))
    if not text.strip():
        return []
    if "\t" in text:
        return [[cell.strip() for cell in line.split("\t")] for line in lines]
    lines = [line.strip() for line in lines]
    pairs = [
        [*filter(None, found.groups())] if (found := _NAME_AND_VALUE.fullmatch(line)) else [line]
        for line in lines
    ]
    pairs = [[pair[0].rstrip(" ,=:;"), *pair[1:]] for pair in pairs]
    named = sum(
        len(pair) == 2 and pair[0] in names and not _GROUPED_DIGITS.fullmatch(line)
        for pair, line in zip(pairs, lines, strict=True)
    )
    return pairs if 2 * named >= sum(map(bool, lines)) else [[line] for line in lines]


def _is_header(line: Line, names: set[str]) -> bool:
    """Says whether the first line has words where the others have a name and a value."""
    value = line[-1]
    is_word = bool(value) and not (_A_VALUE.match(value) or rank_of(value))
    return is_word and not names.intersection(line[:-1])


def _refuse_another_column(header: str, problem: Problem) -> None:
    field = worth_field(problem)
    fields = BLOCK_LIST.understand(header).fields if header else ()
    if fields and field.name not in fields:
        text = _("The pasted column is '{header}'. What is wanted here is: {title}.")
        raise InputError(text.format(header=header, title=field.title))


def _by_row(rows: list[Line], listed: Sequence[Block]) -> list[list[Cell]]:
    """Gives each value of a bare column the names of the block in that row of the list."""
    while len(rows) > len(listed) and not rows[-1][0]:
        rows = rows[:-1]
    if len(rows) != len(listed):
        text = _(
            "Your list has {blocks:,} blocks, and the pasted column {values:,} values. Paste the "
            "list's whole column, or the blocks' names with the values."
        )
        raise InputError(text.format(blocks=len(listed), values=len(rows)))
    return [[*block.key, text_cell(row[0])] for block, row in zip(listed, rows, strict=True)]


def _by_name(rows: list[Line], width: int) -> list[list[Cell]]:
    if width > 3:
        raise InputError(
            _("Paste a name and a value on each line, or else the table with its header row.")
        )
    padded = (row + [""] * (width - len(row)) for row in rows)
    return [[*[""] * (3 - width), *map(text_cell, row)] for row in padded]


def _by_line(fault: Fault, has_header: bool) -> Fault:
    """Words a fault of the sheet by the line of the paste that it is in."""
    if fault.row is None:
        return fault
    text = _("Line {line}: {message}", line=fault.row - (not has_header), message=fault.message)
    return replace(fault, message=text, row=None, column=None, sheet=None)


def _refuse_another_scale(read: ReadPriorities, problem: Problem) -> None:
    """A list may give its costs in thousands or millions, which only its header says."""
    aim = problem.aim
    ratios = Counter(aim.worth(aim.by_key[key]) / new for key, new in read.found.items() if new)
    for ratio, count in ratios.most_common(1):
        is_a_scale = ratio >= LEAST_SCALE and ratio.log10() % 1 == 0
        if is_a_scale and 2 * count > len(read.found) > 1:
            text = _(
                "Most of the values are {times:,} times smaller than the list's. Paste the "
                "column with its header, which gives the unit."
            )
            raise InputError(text.format(times=int(ratio)))


def _doubts_of_order(read: ReadPriorities, problem: Problem) -> Iterator[str]:
    aim = problem.aim
    own = Counter(aim.worth(aim.by_key[key]) for key in read.found)
    if own == Counter(read.found.values()) and len(differing(read.found, problem)) > 2:
        yield _(
            "These are the list's own values in another order. If your sheet has been sorted "
            "since, paste the names too."
        )
