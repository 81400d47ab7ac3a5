"""The limits on cells and on their text, in every kind of file."""

import io

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from megablock import InputError
from megablock.reading.tables import sheet
from megablock.reading.tables.opening import open_sheets
from tests.support.workbooks import as_ods, as_text, as_xls, as_xlsx, read

HEADER = ["block", "length", "start", "finish"]


def far_xlsx(sheets, row, column):
    book = openpyxl.Workbook()
    for _number in range(sheets):
        book.create_sheet().cell(row, column, "x")
    book.save(out := io.BytesIO())
    return out.getvalue()


def far_xls(sheets, row, column):
    book = xlwt.Workbook()
    for number in range(sheets):
        book.add_sheet(str(number)).write(row - 1, column - 1, "x")
    book.save(out := io.BytesIO())
    return out.getvalue()


def far_ods(sheets, row, column, hidden_after=1):
    book = opendocument.OpenDocumentSpreadsheet()
    for number in range(sheets):
        book.spreadsheet.addElement(page := table.Table(name=str(number)))
        page.addElement(above := table.TableRow(numberrowsrepeated=row - 1))
        above.addElement(table.TableCell())
        page.addElement(line := table.TableRow())
        line.addElement(table.TableCell(numbercolumnsrepeated=column - 1))
        line.addElement(cell := table.TableCell(valuetype="string"))
        cell.addElement(text.P(text="x"))
        page.addElement(end := table.TableRow(numberrowsrepeated=hidden_after, visibility="filter"))
        end.addElement(table.TableCell())
    book.write(out := io.BytesIO())
    return out.getvalue()


def far_html(sheets, row, column):
    one = f"<table><tr><td colspan={column - 1}></td><td rowspan={row}>x</td></table>"
    return (one * sheets).encode()


def as_html(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{c}</td>" for c in row) for row in rows)


@pytest.mark.parametrize("write", [far_xlsx, far_xls, far_ods, far_html])
def test_cells_are_counted_over_all_the_sheets(monkeypatch, write):
    monkeypatch.setattr(sheet, "MAX_CELLS", 3_000)
    rows = [row for each in open_sheets(write(3, 50, 20)) for row in each.rows]
    assert sum(row[19:] == ["x"] for row in rows) >= 3
    with pytest.raises(InputError, match="more than 3,000 cells"):
        read(write(4, 50, 20))


@pytest.mark.parametrize(
    ("write", "column"), [(far_xlsx, 1000), (far_xls, 256), (far_ods, 1000), (far_html, 1000)]
)
def test_two_hundred_sheets_with_one_far_cell_each(write, column):
    with pytest.raises(InputError, match="more than 3,000,000 cells"):
        read(write(200, 2999, column))


def test_empty_hidden_rows_take_no_room():
    [opened] = open_sheets(far_ods(1, 2, 2, hidden_after=100_000))
    assert opened.hidden_rows == set()


def test_an_empty_merged_cell_far_off_takes_no_room():
    data = as_xlsx([HEADER, ["A", 1, 0, 1]], lambda page: page.merge_cells("XFD1:XFD2"))
    assert [len(row) for row in open_sheets(data)[0].rows] == [4, 4]


def test_formats_alone_do_not_widen_an_xls_sheet(monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 100)
    data = as_xls([HEADER, ["A", 1, 0, 1]], lambda page: page.write(9, 255, None))
    assert [block.name for block in read(data)[0]] == ["A"]


def test_lines_count_whatever_ends_them(monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 100)
    with pytest.raises(InputError, match="more than 100 cells"):
        open_sheets(b"a\r" * 101)


def unchecked_xlsx(rows):
    """openpyxl cuts long text as it is set."""

    def fill(page):
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                page.cell(number, column)._value = value

    return as_xlsx(rows, fill)


@pytest.mark.parametrize("write", [as_text, as_html, as_ods, unchecked_xlsx])
@pytest.mark.parametrize("length", [32_768, 131_073])
@pytest.mark.parametrize("row", [1, 2])
def test_a_cell_past_the_limit_is_named(write, length, row):
    rows = [[*HEADER, "note"], ["A", 1, 0, 1, "ok"]]
    rows[row - 1][4] = "x" * length
    with pytest.raises(InputError, match=f"{length:,} characters, past the limit of 32,767") as why:
        read(write(rows))
    assert [(fault.row, fault.column) for fault in why.value.faults] == [(row, "E")]


def test_the_limit_is_counted_as_excel_counts():
    assert read(as_text([HEADER, ["선" * 32_767, 1, 0, 1]]))[0][0].name == "선" * 32_767
    with pytest.raises(InputError, match="32,768 characters"):
        read(as_text([HEADER, ["🚢" * 16_384, 1, 0, 1]]))


def test_a_long_cell_is_told_from_a_quotation_mark_left_open():
    with pytest.raises(InputError, match="Row 2, column D: The cell has"):
        read(as_text([HEADER, ["A", 1, 0, "line\n" * 40_000]]))
    with pytest.raises(InputError, match="Row 1: A quotation mark opens here"):
        read('"' + as_text([HEADER, *[["A", 1, 0, 1]] * 20_000]))
