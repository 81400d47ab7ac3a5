"""Formats, encodings, separators and the layout of a sheet."""

import io
import zipfile
from dataclasses import replace
from datetime import date

import pytest

import megablock
from megablock import Block, InputError, InputNotice
from tests.support.lists import SAMPLES, sample
from tests.support.workbooks import as_ods, as_text, as_xls, as_xlsx, read

HEADER = ["block", "length", "earliest_start", "latest_start", "finish", "priority"]
ROWS = [
    ["선수-1", 20.5, date(2027, 3, 2), date(2027, 3, 5), date(2027, 3, 24), 10],
    ["007", 31, date(2027, 3, 15), date(2027, 3, 17), date(2027, 4, 9), 20],
]
TABLE = [HEADER, *ROWS]
BLOCKS = tuple(Block(*row) for row in ROWS)


def as_xlsm(rows):
    with (
        zipfile.ZipFile(io.BytesIO(as_xlsx(rows))) as source,
        zipfile.ZipFile(out := io.BytesIO(), "w") as copy,
    ):
        plain = b"openxmlformats-officedocument.spreadsheetml.sheet.main"
        for name in source.namelist():
            copy.writestr(
                name, source.read(name).replace(plain, b"ms-excel.sheet.macroEnabled.main")
            )
        copy.writestr("xl/vbaProject.bin", b"never run")
    return out.getvalue()


def as_html(rows):
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return f"<html><table><tr>{'<tr>'.join(lines)}</table></html>".encode()


@pytest.mark.parametrize(
    "write", [as_xlsx, as_xlsm, as_xls, as_ods, as_html, lambda t: as_text(t).encode()]
)
def test_files_are_told_apart_by_content(tmp_path, write):
    (path := tmp_path / "list.xls").write_bytes(write(TABLE))
    assert read(path) == (BLOCKS, [])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp949"]
)
def test_korean_encodings(encoding):
    assert read(as_text(TABLE).encode(encoding))[0] == BLOCKS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("똠방각하 블록", "cp949"), ("Côté arrière", "cp1252"), ("Bugspant ß", "cp1252")],
)
def test_legacy_encodings_are_recognised_and_reported(name, encoding):
    blocks, notices = read(as_text([HEADER, [name, *ROWS[0][1:]]]).encode(encoding))
    assert (blocks[0].name, notices) == (name, [f"The text was read as {encoding.upper()}."])


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("declared", [False, True])
def test_separators_and_line_ends(separator, line_end, declared):
    assert (
        read(f"sep={separator}{line_end}" * declared + as_text(TABLE, separator, line_end))[0]
        == BLOCKS
    )


def test_pasted_cells():
    assert read(io.StringIO(as_text(TABLE, "\t")))[0] == BLOCKS


@pytest.mark.parametrize("write", [as_text, as_xlsx, as_xls, as_ods])
@pytest.mark.parametrize("total", ["Total", "합계"])
def test_titles_gaps_and_totals(write, total):
    rows = [
        ["Mega-block list, 2027"],
        [],
        HEADER,
        ROWS[0],
        [""] * 6,
        ROWS[1],
        [total, 51.5],
        *[[""] * 6] * 300,
    ]
    blocks, [notice, _account] = read(write(rows))
    assert blocks == BLOCKS
    assert notice.endswith("left out: 7.")


def test_a_merged_header_of_two_rows():
    def merge(sheet):
        for cells in ("A1:A2", "B1:B2", "C1:E1", "F1:F2"):
            sheet.merge_cells(cells)

    rows = [
        ["블록", "길이", "일정", None, None, "우선순위"],
        [None, None, "착수일", "지연착수일", "탑재일"],
        *ROWS,
    ]
    assert read(as_xlsx(rows, merge))[0] == read(as_text(rows))[0] == BLOCKS


def test_a_header_of_three_rows_with_a_name_that_begins_with_a_digit():
    rows = [
        ["블록", "길이", "일정", "", ""],
        ["", "", "착수일", "탑재일", "2차 검사"],
        ["", "(mm)", "일", "일"],
    ]
    [block], _notices = read(as_text([*rows, ["A", 20500, 1, 9, "ok"]]))
    assert (block.length, block.finish, block.extra) == (20.5, 9, (("일정 2차 검사", "ok"),))


def test_totals_that_add_up_the_days_too_are_not_blocks():
    rows = [["A", 10, 1, 9], ["B", 20, 2, 9], ["소계", 30, 3, 18], ["Total hull", 5, 1, 9]]
    rows += [["Subtotal", 5, 1, 9], ["Total", 35, 4, 27]]
    blocks, _notices = read(as_text([["block", "length", "start", "finish"], *rows]))
    assert [block.name for block in blocks] == ["A", "B", "Total hull"]


def test_a_hull_merged_down_beside_its_blocks():
    rows = [["호선", *HEADER], ["H1", *ROWS[0]], [None, *ROWS[1]]]
    assert [b.ship for b in read(as_xlsx(rows, lambda s: s.merge_cells("A2:A3")))[0]] == [
        "H1",
        "H1",
    ]


def test_the_sheet_with_the_blocks_is_found_or_chosen():
    data = as_xlsx(TABLE, Notes=[["Read me"]], Old=TABLE[:2])
    blocks, [notice, _account] = read(data)
    assert (blocks, "List" in notice) == (BLOCKS[:1], True)
    assert read(data, sheet="list")[0] == BLOCKS
    with pytest.raises(InputError, match="The file has: Old, Notes, List"):
        read(data, sheet="New")


@pytest.mark.parametrize(
    "data",
    [
        as_xlsx(TABLE, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)),
        as_xls(TABLE, lambda sheet: setattr(sheet.row(2), "hidden", True)),
        as_ods(TABLE, hidden=[2]),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_hidden_rows_are_read_with_a_notice(data):
    assert read(data) == (BLOCKS, ["Hidden rows were read like the others: 3."])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (as_xlsx(TABLE, lambda sheet: sheet.cell(3, 6, "#REF!")), "error #REF!"),
        (as_xlsx(TABLE, lambda sheet: sheet.cell(3, 6, "=B3*2")), "formula with no value"),
        (as_xls(TABLE, lambda sheet: sheet.row(2).set_cell_error(5, "#DIV/0!")), "error #DIV/0!"),
        (as_text([*TABLE[:2], [*ROWS[1][:5], "#N/A"]]), "error #N/A"),
    ],
    ids=["xlsx", "formula", "xls", "csv"],
)
def test_bad_cells_are_reported_by_cell(data, words):
    with pytest.raises(InputError, match=words) as refusal:
        read(data)
    assert [(fault.row, fault.column) for fault in refusal.value.faults] == [(3, "priority")]


def with_entity():
    with (
        zipfile.ZipFile(out := io.BytesIO(), "w") as archive,
        zipfile.ZipFile(io.BytesIO(as_xlsx(TABLE))) as source,
    ):
        for name in source.namelist():
            declared = b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet'
            archive.writestr(name, source.read(name).replace(b"<worksheet", declared))
    return out.getvalue()


def bomb():
    with zipfile.ZipFile(
        out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/workbook.xml", bytes(101 * 2**20))
    return out.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"", "no blocks"),
        (lambda: as_text([HEADER]), "no blocks"),
        (lambda: b"%PDF-1.7", "not a spreadsheet"),
        (lambda: as_xlsx(TABLE)[:900], "damaged"),
        (lambda: as_text(TABLE).replace("선수", '"선수'), "quotation mark"),
        (lambda: as_text(TABLE).replace("20.5", "20,5"), "more cells than the header"),
        (lambda: b"a" * (20 * 2**20 + 1), "limit of 20 MB"),
        (with_entity, "damaged"),
        (bomb, "limit of 100 MB"),
        (lambda: as_xlsx(TABLE, lambda sheet: sheet.cell(1_000, 16_000, 1)), "3,000,000 cells"),
        (lambda: as_text([HEADER, *ROWS * 20_000]), "limit of 25,000 blocks"),
    ],
)
def test_refusals_say_why(make, words):
    with pytest.raises(InputError, match=words):
        read(make())


def test_notices_are_warnings_unless_someone_listens():
    with pytest.warns(InputNotice, match="CP949"):
        megablock.read(as_text(TABLE).encode("cp949"), 100)


@pytest.mark.parametrize(
    ("name", "length"), [("paper_example", 50), ("quarter", 400), ("year", 400)]
)
def test_each_sample_is_the_same_as_csv_and_as_xlsx(name, length):
    assert megablock.read(SAMPLES / f"{name}.csv", length) == sample(name)


def test_the_korean_sample_is_the_quarter():
    korean = sample("quarter_korean")
    assert replace(korean, blocks=tuple(replace(b, extra=()) for b in korean.blocks)) == sample(
        "quarter"
    )
