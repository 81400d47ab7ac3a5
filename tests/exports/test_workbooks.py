"""What a workbook cannot hold is refused or kept as text, and never changed."""

import io
from datetime import date, datetime, timedelta

import openpyxl
import pytest

import megablock
from megablock import Bay, Block, InputError, Problem, Yard, solve
from megablock.exports.workbooks import Workbook, list_workbook
from megablock.exports.writing import export
from megablock.model.inputs import Inputs
from megablock.reading.plans import read_plan

LONG = "x" * 40_000


@pytest.mark.parametrize(
    ("block", "yard", "place"),
    [
        (Block(LONG, 1, 0, 0, 1, 1), Yard(5), ("Blocks", 2)),
        (Block("🚢" * 16_384, 1, 0, 0, 1, 1), Yard(5), ("Blocks", 2)),
        (Block("A", 1, 0, 0, 1, 1, extra={"note": LONG}), Yard(5), ("Blocks", 2)),
        (Block("A", 1, 0, 0, 1, 1, extra={LONG: "note"}), Yard(5), ("Blocks", 1)),
        (Block("A", 1, 0, 0, 1, 1), Yard([Bay(LONG, 5)]), ("Bays", 2)),
    ],
    ids=["name", "emoji", "note", "header", "bay"],
)
def test_text_past_the_limit_is_refused(block, yard, place):
    problem = Problem([block], yard)
    with pytest.raises(InputError, match="holds up to 32,767") as refusal:
        list_workbook(Inputs.of(problem))
    assert [(fault.sheet, fault.row) for fault in refusal.value.faults] == [place]
    with pytest.raises(InputError, match="holds up to 32,767"):
        export(solve(problem, iterations=10), ".xlsx")


def test_text_at_the_limit_comes_back_whole():
    problem = Problem([Block("선" * 32_767, 1, 0, 0, 1, 1)], Yard(5))
    assert megablock.read(list_workbook(Inputs.of(problem))) == problem


def test_columns_past_the_last_are_not_dropped():
    with pytest.raises(InputError, match="16,384 columns"):
        Workbook().add("Wide", ["header"] * 16_385, [])


@pytest.mark.parametrize(
    "start", ["1899-12-30", "1899-12-31", "1900-01-01", "1900-02-28", "1900-03-01", "1850-06-01"]
)
def test_early_dates_come_back_exactly(start):
    start = date.fromisoformat(start)
    early = Block("A", 1, start, start, start + timedelta(1), 1)
    # The model lets a list begin before 1900 when it ends further after it.
    problem = Problem(
        [early, Block("B", 1, start, start, date(1940, 1, 1), 1)],
        Yard(5),
    )
    assert megablock.read(list_workbook(Inputs.of(problem)), on_notice=str) == problem
    result = solve(problem, iterations=10)
    assert read_plan(export(result, ".xlsx"), problem) == result.plan


def test_dates_are_text_only_where_excel_would_get_them_wrong():
    book = Workbook()
    book.add("Days", ["day"], [[date(1, 1, 1)], [date(1900, 2, 28)], [date(1900, 3, 1)]])
    [(_header, *days)] = openpyxl.load_workbook(io.BytesIO(book.bytes())).active.iter_cols()
    assert [day.value for day in days] == ["0001-01-01", "1900-02-28", datetime(1900, 3, 1)]
