"""The planner's own workbook comes back with the plan, and otherwise as it was."""

import io
from datetime import date
from zipfile import ZipFile

import openpyxl
import pytest
import xlsxwriter

import megablock
from megablock import InputError, check, read_plan, solve, write_back
from megablock.exports.own_workbook import own_workbook
from megablock.planning.handout import Handout
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.opening import open_sheets
from megablock.reading.understanding import Understanding
from tests.support.lists import SAMPLES


def workbook(length=25, sheets=("H1",)):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        day = book.add_format({"num_format": "yyyy/mm/dd", "bg_color": "#FFFF00"})
        for ship in sheets:
            sheet = book.add_worksheet(ship)
            sheet.merge_range("A1:E1", "블록 목록")
            sheet.write_row("A2", ["블록", "길이", "착수일", "탑재일", "우선순위"])
            for row, (name, size) in enumerate([("=A", 20), ("B", length), ("C", 30)], start=2):
                sheet.write_string(row, 0, name)
                sheet.write(row, 1, size)
                sheet.write_datetime(row, 2, date(2027, 3, 2), day)
                sheet.write_formula(row, 3, f"=C{row + 1}+20", day, 46468)
                sheet.write(row, 4, 10 * row)
            sheet.write_comment("A3", "check")
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": f"='{sheets[0]}'!$B$3:$B$5"})
        book.add_worksheet("Chart").insert_chart("A1", chart)
    return file.getvalue()


def planned(data, **reading):
    return solve(megablock.read(data, 60, on_notice=str, **reading), method="exact")


def parts(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("reading", [{}, {"sheet": "*"}])
def test_it_reads_back_as_a_list_and_as_a_plan_however_often(tmp_path, reading):
    data, path = workbook(sheets=("H1", "H2")), tmp_path / "back.xlsx"
    result, widths = planned(data, **reading), set()
    for _turn in range(2):
        write_back(result, data, path, **reading)
        data = path.read_bytes()
        assert megablock.read(data, 60, on_notice=str, **reading) == result.problem
        assert read_plan(data, result.problem) == result.plan
        widths.add(openpyxl.load_workbook(path)["H1"].max_column)
    assert len(widths) == 1


def test_only_the_lists_sheet_and_the_styles_change(tmp_path):
    data, path = workbook(), tmp_path / "back.xlsx"
    write_back(planned(data), data, path)
    before, after = parts(data), parts(path.read_bytes())
    changed = {name for name in before | after if before.get(name) != after.get(name)}
    assert changed == {"xl/worksheets/sheet1.xml", "xl/styles.xml"}
    sheet = openpyxl.load_workbook(path)["H1"]
    assert (sheet["D3"].value, sheet["D3"].fill.fgColor.rgb) == ("=C3+20", "FFFFFF00")
    assert [(c.value, c.data_type) for c in sheet[3] if c.value == "=A"] == [("=A", "s")] * 2


def test_repairs_are_made_but_no_formula_is_overwritten():
    data, repairs = workbook(length="2O"), {(4, 1): "25", (4, 3): "2027-03-25"}
    answers = {"repairs": repairs, "left_out": frozenset({5})}
    file = BlockFile(open_sheets(data), Understanding(**answers))
    problem = megablock.Problem(file.blocks(None)[0], megablock.Yard(60))
    back, [notice] = own_workbook(Handout.of(solve(problem, method="exact")), data, file)
    assert "row 4" in notice
    assert [block.length for block in megablock.read(back, 60, on_notice=str).blocks] == [20, 25]


@pytest.mark.parametrize("sample", sorted(path.name for path in SAMPLES.glob("*.xlsx")))
def test_every_sample_workbook_comes_back(tmp_path, sample):
    problem = megablock.read(SAMPLES / sample, on_notice=str)
    result = solve(problem, iterations=100)
    write_back(result, SAMPLES / sample, path := tmp_path / sample)
    assert megablock.read(path, on_notice=str) == problem
    assert (plan := read_plan(path, problem)) == result.plan
    assert check(problem, plan) == []


def test_the_original_is_never_written_and_text_is_no_workbook(tmp_path):
    (path := tmp_path / "list.xlsx").write_bytes(data := workbook())
    with pytest.raises(InputError, match="the workbook itself"):
        write_back(result := planned(data), path, path)
    with pytest.raises(InputError, match="xlsx or xlsm"):
        write_back(result, b"block,length,start,finish\nA,20,1,9", path)
    assert path.read_bytes() == data


def test_a_second_week_keeps_a_remark_among_the_plans_columns_and_a_row_left_out(tmp_path):
    data, path = workbook(), tmp_path / "back.xlsx"
    file = BlockFile(open_sheets(data), Understanding(left_out=frozenset({5})))
    result = solve(megablock.Problem(file.blocks(None)[0], megablock.Yard(60)), method="exact")
    book = openpyxl.load_workbook(
        io.BytesIO(own_workbook(Handout.of(result), data, file)[0]), data_only=True
    )
    book["H1"].insert_cols(8)
    book["H1"]["H2"], book["H1"]["H3"] = "Remark", "ask the owner"
    book.save(edited := io.BytesIO())
    write_back(result, edited.getvalue(), path)
    blocks = megablock.read(path, 60, on_notice=str).blocks
    assert [dict(block.extra)["Remark"] for block in blocks] == ["ask the owner", ""]
