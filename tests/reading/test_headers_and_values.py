from datetime import date, datetime
from decimal import Decimal

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from megablock import Block, InputError
from tests.support.workbooks import as_text, as_xlsx, read

ROW = {
    "ship": "H1",
    "block": "A",
    "length": 20,
    "earliest_start": 1,
    "latest_start": 3,
    "finish": 11,
    "priority": 7,
    "position": 5,
}
BLOCK = Block("A", 20, 1, 3, 11, 7, ship="H1", position=5)
HEADERS = {
    "ship": ["호선", "호선번호", "프로젝트번호", "Hull No."],
    "block": ["블록", "블록번호", "블록명", " BLOCK ", "Block name"],
    "length": ["길이", "길이(m)", "Length [m]", "length_m", "Länge (length)", "길이 (Lunghezza)"],
    "earliest_start": ["착수일", "착수가능일", "공정투입일", "Earliest Start", "earliestStart"],
    "latest_start": ["지연착수일", "최대 지연착수일", "Latest-start (date)"],
    "finish": ["완료일", "종료일", "탑재일", "반출일", "공정반출일", "탑재일\n(Erection)"],
    "priority": ["우선순위", "자체생산 우선순위"],
    "position": ["위치", "Position (m)"],
}


def table(*rows, without=()):
    rows = [{k: v for k, v in (ROW | row).items() if k not in without} for row in rows]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def read_one(separator=",", without=("position",), options=None, **cells):
    return read(as_text(table(cells, without=without), separator), **options or {})[0][0]


@pytest.mark.parametrize(("field", "header"), [(f, h) for f, own in HEADERS.items() for h in own])
def test_headers(field, header):
    rows = [[header if name == field else name for name in ROW], ROW.values()]
    assert read(as_text(rows))[0] == (BLOCK,)


def test_the_papers_symbols():
    assert read("ship,i,l,a,b,d,p,x\nH1,A,20,1,3,11,7,5")[0] == (BLOCK,)


def test_two_candidates_for_a_column_are_asked_about():
    text = "블록,길이,착수일,완료일,탑재일\nA,20,1,9,11"
    with pytest.raises(InputError, match=r"'완료일' \(D\) / '탑재일' \(E\).*--column"):
        read(text)
    [block], _notices = read(text, columns={"finish": "탑재일"})
    assert (block.finish, block.extra) == (11, (("완료일", "9"),))


def test_a_header_with_two_meanings_is_asked_about():
    with pytest.raises(InputError, match="could be Earliest start / Finish"):
        read("block,length,start (finish),end\nA,20,1,9")


def test_an_unknown_header_can_be_named():
    text = "Baustein,Laenge,von,bis\nA,20,1,9"
    with pytest.raises(InputError, match=r"No column was found for Length .*--column length="):
        read(text)
    columns = {"block": "Baustein", "length": "Laenge", "earliest_start": "von", "finish": "D"}
    assert read(text, columns=columns)[0] == (Block("A", 20, 1, 1, 9, 100),)


@pytest.mark.parametrize("write", [as_text, as_xlsx])
@pytest.mark.parametrize("name", ["007", "1E3", "NA", "nan", "TRUE", "1.10", "3-2", "Total"])
def test_names_stay_as_typed(write, name):
    assert read(write(table({"block": name, "ship": name})))[0][0].key == (name, name)


def test_a_number_shown_with_leading_zeros_keeps_them():
    data = as_xlsx(table({"block": 7}), lambda sheet: setattr(sheet["B2"], "number_format", "000"))
    assert read(data)[0][0].name == "007"


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-02", "2027-03-02 08:30:00", "2027-03-02T08:30", "2027/3/2", "20270302"),
        *(
            "2027.03.02",
            "2027. 3. 2.",
            "2027. 3. 2. 오후 2:00:00",
            "2027년 3월 2일",
            "2027-03-02 (화)",
        ),
        *("2-Mar-2027", "2-Mar-27", "March 2, 2027", "46448", "46448.5"),
    ],
)
def test_dates(text):
    block = read_one(earliest_start=text, latest_start=text, finish="2027-03-20")
    assert block.earliest_start == date(2027, 3, 2)


@pytest.mark.parametrize("from_1904", [False, True])
def test_excel_dates_and_serials(from_1904):
    def set_epoch(sheet):
        if from_1904:
            sheet.parent.epoch = CALENDAR_MAC_1904

    days = {
        "earliest_start": 46448 - 1462 * from_1904,
        "latest_start": 20270303,
        "finish": datetime(2027, 3, 20, 8),
    }
    [block], _notices = read(as_xlsx(table(days), set_epoch))
    assert (block.earliest_start, block.latest_start, block.finish) == tuple(
        date(2027, 3, n) for n in (2, 3, 20)
    )


@pytest.mark.parametrize(
    ("start", "finish", "options", "expected"),
    [
        ("02.03.2027", "24.03.2027", {}, date(2027, 3, 2)),
        ("02/03/2027", "03/24/2027", {}, date(2027, 2, 3)),
        ("02.03.2027", "04.05.2027", {"dates": "dmy"}, date(2027, 3, 2)),
        ("02.03.2027", "04.05.2027", {"dates": "mdy"}, date(2027, 2, 3)),
        ("44986", "45000", {"dates": "1904"}, date(2027, 3, 2)),
        ("46448", "46460", {"dates": "day-numbers"}, 46448),
    ],
)
def test_day_and_month_are_settled_by_the_whole_file(start, finish, options, expected):
    assert (
        read_one(
            options=options, earliest_start=start, latest_start=start, finish=finish
        ).earliest_start
        == expected
    )


def test_dates_that_nothing_settles_are_asked_about():
    with pytest.raises(
        InputError, match=r"Row 2, column earliest_start: .*2027-03-02.*2027-02-03.*--dates"
    ):
        read_one(earliest_start="02.03.2027", latest_start="03.03.2027", finish="04.05.2027")


@pytest.mark.parametrize(
    ("separator", "field", "text", "value"),
    [
        (",", "length", "20.5 m", "20.5"),
        (",", "length", "20500mm", "20.5"),
        (";", "length", "20,5", "20.5"),
        (",", "length", "20,5", "20.5"),
        (",", "length", "２０", "20"),
        (",", "priority", "1,200", "1200"),
        (";", "priority", "1.200,5", "1200.5"),
        (",", "priority", "1 200", "1200"),
    ],
)
def test_numbers(separator, field, text, value):
    assert getattr(read_one(separator, **{field: text}), field) == Decimal(value)


@pytest.mark.parametrize("text", ["20500", '"20,500"'])
def test_millimetres_by_header(text):
    assert read(f"block,길이(mm),start,finish\nA,{text},1,9")[0][0].length == Decimal("20.5")


def test_a_number_that_nothing_settles_is_asked_about():
    with pytest.raises(InputError, match=r"could be 20\.500 or 20500.*--decimal"):
        read_one(";", length="20,500")
    assert read_one(";", options={"decimal": "comma"}, length="20,500").length == Decimal("20.5")


@pytest.mark.parametrize(
    ("cells", "setting", "latest"),
    [
        ({}, None, 1),
        ({}, 3, 4),
        ({}, "25%", 3),
        ({}, 99, 10),
        ({"최소공기": 6}, 1, 5),
        ({"allowed compression": 2}, 9, 3),
        ({"allowed compression (%)": 50}, None, 6),
    ],
)
def test_the_latest_start_of_a_list_that_has_none(cells, setting, latest):
    block = read_one(
        without=("position", "latest_start"), options={"max_compression": setting}, **cells
    )
    assert block.latest_start == latest


def test_defaults_are_reported():
    [block], notices = read("block,length,start,finish\nA,20,1,9")
    assert block.priority == 100
    assert ["no compression is allowed" in notices[0], "all are equal" in notices[1]] == [
        True,
        True,
    ]


def test_unreadable_cells_and_contradictions_come_together_under_the_files_own_names():
    text = "제목\n블록,길이,착수일,탑재일,우선순위\nA,wide,1,9,1\nB,5,9,9,1\nA,5,1,soon,\n"
    with pytest.raises(InputError) as refusal:
        read(text)
    places = {(fault.row, fault.column) for fault in refusal.value.faults}
    assert places == {(3, "길이"), (4, "착수일"), (5, "탑재일"), (5, "우선순위"), (5, "블록")}


def test_rules_stages_and_sizes():
    cells = {
        "rule": "외주",
        "stage1_length": 8,
        "stage1_until": 4,
        "grows_toward": "Both",
        "width": 9,
        "중량(kg)": 2500,
    }
    block = read_one(**cells)
    assert (block.rule, block.stages, block.grows_toward) == ("outsourced", ((8, 4),), "both")
    assert (block.width, block.weight) == (9, Decimal("2.5"))
