"""Synthetic imitations of what shipyards, MS Project, Primavera and SAP write."""

import io
import json
import re
import zipfile
from datetime import date
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from megablock import InputError, read, read_plan

CASES = Path(__file__).parent / "cases"
USUAL = [
    ("A10", Decimal("32.5"), date(2027, 3, 2), date(2027, 3, 24)),
    ("A20", 28, date(2027, 3, 8), date(2027, 3, 30)),
    ("C10", 24, date(2027, 3, 15), date(2027, 4, 9)),
    ("C20", 30, date(2027, 4, 5), date(2027, 4, 28)),
]


def opened(source, length=60, **options):
    notices = []
    source = CASES / source if isinstance(source, str) else source
    return read(source, length, on_notice=notices.append, **options), "\n".join(notices)


def essentials(problem):
    return [(b.name, b.length, b.earliest_start, b.finish) for b in problem.blocks]


@pytest.mark.parametrize(
    ("name", "notice"),
    [
        ("html_nested_cell.xls", ""),
        ("html_comment_first.xls", ""),
        ("html_split_header.xls", ""),
        ("sap_mhtml.xls", ""),
        ("excel2003_prefixed.xls", ""),
        ("backslash_parts.xlsx", ""),
        ("xls_date_format_on_big_number.xls", ""),
        ("korean_plan_headers.csv", ""),
        ("oracle_korean_month.csv", ""),
        ("sap_zero_date.csv", ""),
        ("port_starboard.csv", "no priorities"),
        ("msp_view.csv", "not used, but carried along: 'ID', 'Duration'"),
        ("msp_korean.csv", "'시작 날짜' → Earliest start"),
        ("gantt_begin_end.csv", "'Begin date' → Earliest start"),
        ("p6_export.xlsx", "'Activity Name' → Block"),
        ("p6_marks.csv", "These have started, but have no position, so the plan chooses one: A10."),
        ("lbh_m.csv", "'B(m)' → Width"),
        ("start_duration.csv", "calendar days"),
        ("actual_vs_plan.csv", "planned by its planned days"),
        ("hull_once.csv", "given the one above them: rows 3, 5"),
        ("struck_out.xlsx", "Struck-out rows were read like the others: 3."),
    ],
)
def test_the_same_four_blocks_are_read(name, notice):
    problem, notices = opened(name)
    assert essentials(problem) == USUAL
    assert notice in notices


@pytest.mark.parametrize(
    ("name", "options", "notice"),
    [
        ("own_sheet_named_bay.xlsx", {"sheet": "List"}, "The sheet '정반' was not used"),
        ("other_sheet_wide.xlsx", {"sheet": "List"}, ""),
        ("other_sheet_wide.xlsx", {}, "Too large to read, and left out"),
        ("codes_beat_header2.csv", {"columns": {"block": "LOCATIONCODE", "length": "BLKLEN"}}, ""),
    ],
)
def test_what_stands_around_the_list_bars_nothing(name, options, notice):
    problem, notices = opened(name, **options)
    assert essentials(problem) == USUAL
    assert notice in notices


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("steelcut_as_start.csv", "Several columns could be Earliest start: 'Start (S/C)' (C) /"),
        ("yy_typo_flips_order.csv", "Row 4, column 완료일: '27.04.31'"),
        ("mmdd.csv", "Row 2, column start: '0302' looks like a month and a day"),
        ("sections_swap.csv", "Row 5: This header differs from the one in row 1"),
        ("xls_formula_no_value.xls", "row 3, column position: The cell holds a formula with no"),
        ("drm_wrapped.xlsx", "not a plain workbook. Most likely it is under document security"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(name, words):
    with pytest.raises(InputError, match=re.escape(words)):
        opened(name)


def test_a_binary_workbook_and_dates_that_their_weekdays_settle():
    assert essentials(opened("binary_workbook.xlsb")[0]) == USUAL[:3]
    assert essentials(opened("weekday_settles.csv")[0]) == [*USUAL[:2], USUAL[3]]


def test_what_is_doubtful_but_readable_is_told():
    assert "Excel may have swapped day and month" in opened("half_swapped.xlsx")[1]
    assert "all count as standing in the yard" in opened("pos_item_number.csv", 400)[1]
    assert "(--priorities rank)" in opened("priority_rank.csv")[1]


def test_ranks_put_the_first_block_first():
    problem, notices = opened("priority_rank.csv", priorities="rank")
    assert [block.priority for block in problem.blocks] == [30, 20, 10]
    assert "1 is worth 30 points" in notices
    assert "rank" not in opened("priority_rank.csv", priorities="worth")[1]


def test_a_duration_is_added_to_the_start():
    last = opened("duration_d_as_finish.csv")[0].blocks[-1]
    assert (last.earliest_start, last.finish) == (18, 41)


def test_week_codes_are_weeks_across_the_new_year():
    block = opened("week_yyww.csv")[0].blocks[1]
    assert (block.earliest_start, block.finish) == (date(2026, 12, 14), date(2027, 1, 11))


def test_inches_are_converted_and_a_wrong_kind_of_unit_is_refused():
    assert opened("inches.csv")[0].blocks[0].length == Decimal("9.652")
    with pytest.raises(InputError, match="which is no unit for this"):
        opened(b"block,length (kg),start,finish\nA,5,1,9")


def test_hulls_written_once_and_ditto_marks_are_filled_down():
    assert [b.ship for b in opened("hull_once.csv")[0].blocks] == ["H11", "H11", "H12", "H12"]
    problem, notices = opened("ship,block,length,start,finish\nH1,A,5,1,9\n〃,B,〃,2,9".encode())
    assert [(b.ship, b.length) for b in problem.blocks] == [("H1", 5), ("H1", 5)]
    assert "Ditto marks were read as the cell above, in rows 3." in notices


def test_an_impossible_stay_is_pointed_out():
    text = b"block,length,start,finish\nA,5,2027-03-02,2027-03-20\nB,5,2027-03-02,2072-03-20"
    assert "Check the days of B" in opened(text + b"\nC,5,2027-03-04,2027-03-22")[1]


@pytest.mark.parametrize(
    ("text", "metres", "notice"),
    [
        ("All dimensions in feet\nblock,length,start,finish\nA,100,1,9", "30.48", "from ft"),
        ("(단위: mm)\n블록,길이,착수일,완료일\nA,32500,1,9", "32.5", "from mm"),
        ("(단위: mm)\n블록,길이(m),착수일,완료일\nA,32,1,9", "32", ""),
        ("block,length,UoM,Bas. start,Basic fin.\nA,100,FT,1,9", "30.48", "from ft"),
        ("block,length,start,finish\nA,98 ft 4 in,1,9", "29.972", ""),
        ("블록,L,B,H,착수일,탑재일\nA,30,20,10,2027-03-01,2027-03-20", "30", ""),
        ("블록,길이,착수주차,완료주차\nA,30,2650,2702", "30", "their Mondays"),
        ("block,length,start,finish\nA,30,2027-W09,2027-W12", "30", "their Mondays"),
        ("block,length,start,finish,Revised Finish\nA,30,1,9,12", "30", "along: 'Revised Finish'"),
        ("Name,Start,Finish,Outline Level,Length\nH1,1,9,1,\nA,1,9,2,30", "30", "left out: 2."),
    ],
)
def test_one_block_however_its_file_is_laid_out(text, metres, notice):
    problem, notices = opened(text.encode())
    assert [(block.name, block.length) for block in problem.blocks] == [("A", Decimal(metres))]
    assert notice in notices


def test_headings_name_the_ships_below_them():
    text = "block,length,start,finish\nHull 2701,,,\nA,5,1,9\n2702호선,,,\nA,5,1,9"
    assert [block.key for block in opened(text.encode())[0].blocks] == [
        ("2701", "A"),
        ("2702", "A"),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("block,length,start,Duration (months)\nA,30,2027-03-01,2", "is in months"),
        ("block,length,start,finish\nA,30,3/15,4/10", "'3/15' has no year"),
    ],
)
def test_days_that_cannot_be_worked_out_are_not_guessed(text, words):
    with pytest.raises(InputError, match=words):
        opened(text.encode())


def with_days_off(*rows):
    book = openpyxl.load_workbook(CASES / "holiday_range2.xlsx")
    book["휴무일"].delete_rows(1, 2)
    for number, row in enumerate(rows, start=1):
        for column, cell in enumerate(row, start=1):
            book["휴무일"].cell(number, column, cell)
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize(
    "source",
    [
        "holiday_range2.xlsx",
        with_days_off(["2027-03-05 ~ 2027-03-10"]),
        with_days_off(["From", "To"], ["2027-03-05", "2027-03-09"], ["2027-03-10"]),
        with_days_off(["2027.3.5~7"], ["2027.3.8~3.10"]),
        with_days_off(["Date", "Days"], ["2027-03-05", 6]),
    ],
    ids=["two columns", "one cell", "mixed", "shortened", "counted"],
)
def test_a_range_of_days_off_is_off_from_end_to_end(source):
    days_off = opened(source, 400)[0].yard.calendar.days_off
    assert set(days_off) == {date(2027, 3, day) for day in range(5, 11)}


def test_a_range_that_runs_backward_is_a_fault():
    with pytest.raises(InputError, match=r"row 2.*must follow the first"):
        opened(with_days_off(["From", "To"], ["2027-03-05", "2026-03-09"]))


@pytest.fixture
def command(run):
    def on_cases(*words):
        paths = (CASES / word if (CASES / word).is_file() else word for word in words)
        return run(*paths, "--yard-length", 60)

    return on_cases


def replanned(command, blocks, plan):
    week = ["--as-of", "2027-03-10", "--frozen-days", "30", "--iterations", "200", "--workers", "1"]
    code, out, errors = command("solve", blocks, "--previous", plan, *week, "--json")
    assert code == 0
    return json.loads(out), errors


def test_names_that_a_spreadsheet_retyped_are_no_new_blocks(command):
    answer, errors = replanned(command, "rt_list_numeric_names.csv", "rt_plan_names_retyped.csv")
    assert (answer["in_house"], answer["outsourced"], answer["changes"]) == (4, 1, [])
    assert "H11 1.00E+02 → H11 10E1, H11 21 → H11 021" in errors


def test_a_retyped_name_that_fits_two_blocks_stops_the_reading():
    problem, _notices = opened(b"block,length,start,finish\n021,5,1,9\n0021,5,1,9")
    with pytest.raises(InputError, match="could be 021 / 0021"):
        read_plan(b"block,position,start\n21,0,1\n21,5,1", problem)


@pytest.mark.parametrize(
    ("sheet", "cells", "built", "notice"),
    [
        ("Schedule", {"Position (m)": 0, "Start": date(2027, 3, 4)}, 5, "Taken as in-house"),
        ("Schedule", {"rule": "in-house"}, 4, "Rule in rows 4 is not taken from a plan"),
        ("Schedule", {"state": "cancelled"}, 4, "Progress in rows 4 is not taken"),
        ("Schedule", {"actual start": date(2027, 3, 4)}, 4, "Started on in rows 4 is not taken"),
        ("Outsourced", {"Block": "C10", "Ship": "H12"}, 4, "also lists H12 C10"),
    ],
)
def test_no_edit_of_a_plan_is_passed_over_in_silence(sheet, cells, built, notice):
    book, notices = openpyxl.load_workbook(CASES / "rt_plan.xlsx"), []
    headers = [cell.value for cell in book[sheet][1]]
    for header, value in cells.items():
        column = [*headers, header].index(header) + 1
        book[sheet].cell(1, column, header)
        book[sheet].cell(4, column, value)
    book.save(out := io.BytesIO())
    plan = read_plan(out.getvalue(), opened("rt_list.csv")[0], on_notice=notices.append)
    assert len(plan.in_house) == built
    assert notice in "\n".join(notices)


def test_a_status_changed_in_excel_counts(command):
    answer, errors = replanned(command, "rt_list.csv", "rt_plan_status_outsourced.xlsx")
    assert answer["outsourced"] == 2
    assert "Taken as outsourced, as the file was edited: rows 5." in errors


@pytest.mark.parametrize(
    ("name", "objective", "notice"),
    [
        ("rt_plan_start_moved.xlsx", 98, "Compression was worked out again"),
        ("rt_plan_added_column.xlsx", 100, ""),
        ("rt_plan_second_sheet.xlsx", 100, "from the sheet 'Schedule'. Not read: Schedule rev2"),
    ],
)
def test_a_plan_edited_in_excel_is_checked_as_it_was_meant(command, name, objective, notice):
    code, out, errors = command("check", "rt_list.csv", name)
    assert (code, out.split()[-1]) == (0, f"{objective}.")
    assert notice in errors


def test_the_schedule_prints_legibly_on_metric_paper_with_page_numbers(command):
    command("solve", "rt_list.csv", "--iterations", "200", "--out", "plan.xlsx")
    sheet = openpyxl.load_workbook("plan.xlsx")["Schedule"]
    xml = zipfile.ZipFile("plan.xlsx").read("xl/worksheets/sheet2.xml").decode()
    spans = re.findall(r'<col min="(\d+)" max="(\d+)" width="([\d.]+)"(?! hidden)', xml)
    points = sum((int(last) - int(first) + 1) * float(width) * 5.25 for first, last, width in spans)
    paper = {9: 842, 8: 1191}[sheet.page_setup.paperSize] - 2 * 72 * sheet.page_margins.left
    assert 11 * paper / points >= 8
    assert "&P" in sheet.oddFooter.right.text
