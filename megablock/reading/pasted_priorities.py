"""Reads pasted priorities: a whole column of the planner's own list, or names with values.

A paste has no header to go by and is easily a few rows off, so whatever does not fit is refused.
"""

import csv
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

_GAP = re.compile(r"[\s=:;,]+")
_NUMBER_WITH_COMMAS = re.compile(r"\W?\d+(,\d+)+(\.\d+)?")
_A_VALUE = re.compile(r"\W*[A-Z]{0,3}\W*\d")  # a number, after any currency
LEAST_SCALE = 1000


def read_pasted(
    text: str, problem: Problem, listed: Sequence[Block], understanding: Understanding
) -> tuple[dict[Key, Decimal], list[str]]:
    """Gives the pasted values that differ from the problem's, and notices of how they were read.

    `listed` are the rows of the planner's list, and `understanding` is how that list was read.
    """
    names = {name for block in listed for name in (block.name, block.label)}
    lines = _lines(text, names, len(listed))
    if not lines:
        raise InputError(_("Nothing was pasted."))
    has_header = _is_header(lines[0], names)
    width, field = max(map(len, lines)), worth_field(problem).name
    how = understanding.priorities, {k: v for k, v in understanding.units.items() if k == field}
    doubts = []
    if width > 2 and has_header:
        columns = dict(understanding.columns)
        for header in lines[0]:
            if header.casefold().startswith(new_worth_title(problem).casefold()):
                columns[field] = header
        read = priorities_in(open_sheets(text.encode()), problem, columns, *how)
    else:
        header, rows = lines[0][-1] if has_header else "", lines[has_header:]
        _refuse_another_column(header, problem)
        named = _by_row(rows, listed) if width == 1 else _by_name(rows, width)
        sheet = Sheet("", [["block", header or field], *named])
        try:
            read = priorities_in([sheet], problem, {"block": "$A", field: "$B"}, *how)
        except InputError as error:
            raise InputError(_by_line(fault, has_header) for fault in error.faults) from None
        if has_header and width > 1 and not BLOCK_LIST.understand(header).fields:
            doubts.append(
                _("The first line was taken for a header: {line}", line=" ".join(lines[0]))
            )
    if strangers := [name for name in read.unknown if name not in names]:
        raise InputError(_("The list has no block {block}.", block=some_of(strangers)))
    _refuse_another_scale(read, problem)
    notices = doubts + [each for each in read.notices if not isinstance(each, Query)]
    notices += _doubts_of_order(read, problem) if width == 1 else ()
    notices += [not_in_the_plan(read.unknown)] if read.unknown and width > 1 else ()
    return differing(read.found, problem), notices


def new_worth_title(problem: Problem) -> str:
    """Gives the header of the column in which the dashboard takes new values."""
    unit = problem.aim.unit
    return _("New cost") if unit.currency else _(unit.new_worth)


def _lines(text: str, names: set[str], blocks: int) -> list[Line]:
    """Splits the text into lines of cells, for a list that has so many `blocks`."""
    if not text.strip():
        return []
    lines = re.split(r"\r\n|\r|\n", text.removesuffix("\n").removesuffix("\r"))
    if "\t" in text:
        return [[cell.strip() for cell in line.split("\t")] for line in lines]
    if "," in lines[0] and BLOCK_LIST.understand(lines[0].split(",")[0]).fields:
        return [[cell.strip() for cell in row] or [""] for row in csv.reader(lines)]
    # Typed by hand, a name and its value have no tab between them.
    lines = [line.strip() for line in lines]
    _refuse_a_comma_that_could_be_either(lines, names)
    pairs = [_name_and_value(line, names) for line in lines]
    filled = [pair for pair in pairs if pair[0]]
    has_names = 2 * sum(len(pair) == 2 and pair[0] in names for pair in filled) >= len(filled)
    is_no_column = len(lines) < blocks and all(len(pair) == 2 for pair in filled)
    return pairs if has_names or is_no_column else [[line] for line in lines]


def _name_and_value(line: str, names: set[str]) -> Line:
    """Splits a line into a name and a value, if it has both. Either may have spaces in it."""
    if line in names or _NUMBER_WITH_COMMAS.fullmatch(line):
        return [line]
    splits = [[line[: gap.start()], line[gap.end() :]] for gap in _GAP.finditer(line)][::-1]
    return next((split for split in splits if split[0] in names), splits[0] if splits else [line])


def _refuse_a_comma_that_could_be_either(lines: list[str], names: set[str]) -> None:
    """Refuses lines such as `10,5`, where most could be a block's number with its value."""
    numbers = [line for line in lines if line[:1].isdigit()]
    firsts = {line.split(",")[0] for line in numbers if re.fullmatch(r"\d+,[\d.]+", line)}
    if 2 * len(firsts & names) > len(numbers):
        text = _(
            "'{line}' could be one number, or a block and its value. Write numbers without commas, "
            "and put a space between a name and its value."
        )
        raise InputError(text.format(line=numbers[0]))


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
            "Blocks in your list: {blocks:,}. Values in the pasted column: {values:,}. Paste the "
            "list's whole column, or the blocks' names with the values."
        )
        raise InputError(text.format(blocks=len(listed), values=len(rows)))
    return [[block.label, text_cell(row[0])] for block, row in zip(listed, rows, strict=True)]


def _by_name(rows: list[Line], width: int) -> list[list[Cell]]:
    if width > 3:
        raise InputError(
            _("Paste a name and a value on each line, or else the table with its header row.")
        )
    if alone := [row[0] for row in rows if len(row) == 1 and row[0]]:
        raise InputError(_("Not a name with a value: {lines}.", lines=some_of(alone)))
    padded = [row + [""] * (width - len(row)) for row in rows]
    names = [" ".join(filter(None, row[:-1])) for row in padded]
    if twice := [name for name, count in Counter(filter(None, names)).items() if count > 1]:
        raise InputError(_("Named more than once: {blocks}.", blocks=some_of(twice)))
    return [[name, text_cell(row[-1])] for name, row in zip(names, padded, strict=True)]


def _by_line(fault: Fault, has_header: bool) -> Fault:
    """Words a fault of the sheet by the line of the paste that it is in."""
    if fault.row is None:
        return fault
    text = _("Line {line}: {message}", line=fault.row - (not has_header), message=fault.message)
    return replace(fault, message=text, row=None, column=None, sheet=None)


def _refuse_another_scale(read: ReadPriorities, problem: Problem) -> None:
    """Refuses values that are mostly the list's own in thousands or millions, with no unit."""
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
