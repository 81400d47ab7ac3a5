import csv
import io
import os
from datetime import date, datetime

import openpyxl
import pytest

from megablock import Block, InputError, Problem, Yard, solve, write
from megablock.exports.writing import export
from tests.support.workbooks import read

FORMULA, MARKUP = "=HYPERLINK(1)", "</script><img src=x>"


@pytest.fixture(scope="module")
def result():
    days = date(2027, 3, 2), date(2027, 3, 4), date(2027, 3, 20)
    blocks = [
        Block(FORMULA, "20.5", *days, 10, extra={"비고": "@선미"}),
        Block(MARKUP, 99, *days, 5, extra={"비고": ""}),
    ]
    return solve(Problem(blocks, Yard("20.5")))


def test_the_csv(result):
    data = export(result, ".csv")
    assert data.startswith(
        b"\xef\xbb\xbfblock,status,position,start,finish,length,compression,priority,"
    )
    built, out = (
        list(row.values()) for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    )
    assert built[:8] == [
        f"'{FORMULA}",
        "in-house",
        "0",
        "2027-03-02",
        "2027-03-20",
        "20.5",
        "0",
        "10",
    ]
    assert out[:8] == [MARKUP, "outsourced", "", "", "2027-03-20", "99", "", "5"]
    assert built[-1] == "'@선미"


def test_the_workbook(result):
    book = openpyxl.load_workbook(io.BytesIO(export(result, ".xlsx")))
    assert book.sheetnames == [
        "Summary",
        "Schedule",
        "Outsourced",
        "Chart",
        "Decisions due",
        "By month",
    ]
    summary = dict(book["Summary"].values)
    assert (summary["Outsourced"], summary["Yard length (m)"]) == (1, 20.5)
    schedule = book["Schedule"]
    assert (schedule["A2"].value, schedule["A2"].data_type) == (FORMULA, "s")
    assert schedule["D2"].value == datetime(2027, 3, 2)
    assert (schedule.freeze_panes, schedule.auto_filter.ref) == ("A2", "A1:L3")
    assert book["Outsourced"]["A2"].value == MARKUP


def test_the_report_keeps_names_as_text(result):
    page = export(result, ".html").decode()
    assert MARKUP not in page
    assert "&lt;/script&gt;&lt;img src=x&gt;" in page


def test_a_failed_write_leaves_the_old_file(result, tmp_path, monkeypatch):
    def full_disk(_file):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "plan.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="The disk is full"):
        write(result, path)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


def test_a_plan_is_not_mistaken_for_a_block_list(result):
    with pytest.raises(InputError, match="This is a plan"):
        read(export(result, ".csv"))
