"""How a list was read, for next week's list of the same kind.

Rows come and go, so a repair is known by its block and by what the cell held.
"""

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from megablock.model import InputError
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.sheet import Sheet, as_text
from megablock.reading.understanding import ALL_SHEETS, Understanding

Answers = dict[str, Any]  # as JSON


def answers_of(file: BlockFile) -> Answers:
    given, usual = vars(file.understanding), vars(Understanding())
    answers = {name: value for name, value in given.items() if value != usual[name]}
    repairs = file.understanding.repairs
    rows = {row: (name, sheet, own) for row, name, sheet, own in _rows(file)}
    answers |= {
        "repairs": [
            [rows[row][0], index, as_text(rows[row][1].get(rows[row][2], index)), text]
            for (row, index), text in repairs.items()
            if row in rows
        ],
        "left_out": [rows[row][0] for row in sorted(file.understanding.left_out) if row in rows],
        "settled": sorted(file.understanding.settled),
        "among": [sheet.name for sheet in file.sheets] * (file.understanding.sheet is not None),
    }
    return dict(json.loads(json.dumps({k: v for k, v in answers.items() if v != []}, default=str)))


def recalled(answers: Answers, sheets: list[Sheet]) -> Understanding:
    known = {
        k: v
        for k, v in answers.items()
        if k in vars(Understanding()) and k not in ("repairs", "left_out")
    }
    names = [sheet.name for sheet in sheets]
    # Where a sheet has been added, that may be this week's.
    if known.get("sheet") not in (ALL_SHEETS, *names * (answers.get("among", names) == names)):
        known.pop("sheet", None)
    plain = Understanding(**known | {"settled": frozenset(known.get("settled", ()))})
    repairs, left_out = {}, set()
    if answers.get("repairs") or answers.get("left_out"):
        with suppress(InputError):
            for row, name, sheet, own in _rows(BlockFile(sheets, plain)):
                left_out |= {row} if name in answers.get("left_out", ()) else set()
                for block, index, held, text in answers.get("repairs", ()):
                    if block == name and as_text(sheet.get(own, index)) == held:
                        repairs[row, index] = text
    return replace(plain, repairs=repairs, left_out=frozenset(left_out))


def how_values_were_read(reading: str) -> Understanding:
    """Gives what a scenario's `reading` says of its list's columns, units and ranks."""
    answers = json.loads(reading or "{}").get("answers", {})
    return Understanding(
        **{k: answers[k] for k in ("columns", "units", "priorities") if k in answers}
    )


def _rows(file: BlockFile) -> Iterator[tuple[int, str, Sheet, int]]:
    """Each with its number for repairs, its name as the file has it, and its place in its sheet."""
    for turn, table in enumerate(file.tables):
        sheet, seen, ship = table.sheet, Counter[str](), ""
        ships, blocks = (
            [
                n
                for column in filter(None, [table.fields.get(name)])
                for n in column.sources or [column.index]
            ]
            for name in ("ship", "block")
        )
        for own in range(table.header_row, len(sheet.rows)):
            ship = " ".join(as_text(sheet.get(own, n)) for n in ships).strip() or ship
            block = [as_text(sheet.get(own, n)) for n in blocks]
            said = block if any(block) else map(as_text, sheet.rows[own])
            name = "\t".join([sheet.name * (len(file.tables) > 1), ship, *said])
            seen[name] += 1
            yield file.row_number(turn, own + 1), f"{name}\t{seen[name]}", sheet, own
