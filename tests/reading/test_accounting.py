"""Whatever a file holds is used or named, and the planner's answers read it."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest
from openpyxl.comments import Comment

import megablock
from megablock import InputError
from megablock.model.inputs import Inputs
from megablock.reading.block_file import BlockFile
from megablock.reading.block_list import as_remembered, read_inputs
from megablock.reading.memory import answers_of, recalled
from megablock.reading.tables.opening import open_sheets
from megablock.reading.understanding import Query, Understanding
from tests.support.workbooks import as_text, as_xlsx

LANGUAGES = {
    "en": (
        "Hull,Block,Length,Earliest start,Latest start,Finish,Outsourcing cost,Day cost",
        ["Forecast finish", "EREC.", "Rev. 2", "Agreed with owner"],
        [("Unit: thousand USD", 1000, "USD"), ("(Amounts in million NOK)", 10**6, "NOK")],
        ["Total", "Subtotal"],
    ),
    "ko": (
        "호선,블록,길이,착수가능일,지연착수일,탑재일,외주추가비용,day_cost",
        ["변경탑재일", "탑재일(조정)", "선주 합의"],
        [("(단위: 백만원)", 10**6, "KRW"), ("※ 금액 단위: 천원", 1000, "KRW")],
        ["합계", "소계"],
    ),
    "ja": (
        "船番,ブロック名,長さ,earliest_start,latest_start,搭載日,outsourcing_cost,day_cost",
        ["変更搭載日", "見込"],
        [("(単位：千円)", 1000, "JPY"), ("単位: 百万円", 10**6, "JPY")],
        ["合計", "小計"],
    ),
    "zh": (
        "船号,分段号,长度,earliest_start,latest_start,搭载日期,outsourcing_cost,day_cost",
        ["调整搭载日期", "预计"],
        [("(单位：万元)", 10**4, "CNY")],
        ["合计", "小计"],
    ),
}


def opened(source, **options):
    notices = []
    return megablock.read(source, 400, on_notice=notices.append, **options), notices


def clean_rows(rng, ship):
    rows = []
    for number in range(rng.randint(4, 12)):
        start = date(2027, 3, 1) + timedelta(rng.randrange(90))
        days = [start, start + timedelta(2), start + timedelta(rng.randint(15, 40))]
        rows.append([ship, f"B{number}", rng.randint(150, 450) / 10, *days, rng.randint(50, 99), 1])
    return rows


@pytest.mark.parametrize("seed", range(80))
def test_rival_days_units_totals_and_sheets_are_read_rightly_or_named(seed):
    rng = random.Random(seed)
    header, rivals, units, totals = LANGUAGES[rng.choice(sorted(LANGUAGES))]
    header, rows = header.split(","), clean_rows(rng, "H1")
    clean, notices = opened(as_xlsx([header, *rows]))
    assert notices == []

    table, rival, at = [header, *rows], rng.choice(rivals), rng.randint(2, 8)
    if has_rival := rng.random() < 0.6:
        cells = [rival, *(row[5] + timedelta(7) for row in rows)]
        table = [[*row[:at], cell, *row[at:]] for row, cell in zip(table, cells, strict=True)]
    if rng.random() < 0.6:
        total = [""] * len(table[0])
        total[rng.randrange(2)] = rng.choice(totals)
        total[table[0].index(header[2])] = round(sum(row[2] for row in rows), 1)
        table.append(total)
    note, size, currency = rng.choice([*units, ("", 1, "KRW")])
    table = rng.choice([[[note], *table], [*table, [], [note]]])
    others = rng.choice([{}, {"H2": [header, *clean_rows(rng, "H2")]}])
    data = as_xlsx(table, **others) if others or seed % 2 else as_text(table).encode()

    problem, notices = opened(data)
    asked = " ".join(each for each in notices if isinstance(each, Query))
    assert all(name in asked for name in others)
    if problem.blocks[0].ship == "H2":
        problem, notices = opened(data, sheet="List")
        asked = " ".join(each for each in notices if isinstance(each, Query))
    assert (rival in asked) == has_rival
    assert problem.costs.currency == currency
    assert [(b.key, b.length, b.finish, b.outsourcing_cost) for b in problem.blocks] == [
        (b.key, b.length, b.finish, b.outsourcing_cost * size) for b in clean.blocks
    ]


def test_one_account_names_all_that_was_not_used():
    rows = [["Quay 2"], ["block", "length", "start", "finish", "Foreman"], ["A", 20, 1, 9, "day"]]
    account = opened(as_xlsx(rows, Notes=[["Read me"]]))[1][-1]
    assert all(words in account for words in ("'Foreman'", "'Notes'", "rows 1 ('Quay 2')"))


def test_a_unit_that_is_not_understood_is_asked_about():
    notices = opened(b"Unit: shekels a cubit\nblock,length,start,finish\nA,20,1,9")[1]
    assert any(isinstance(each, Query) and "shekels" in each for each in notices)


@pytest.mark.parametrize(
    ("text", "options", "field", "value"),
    [
        (
            "block,no2,length,start,finish\nA,7,20,1,9",
            {"columns": {"block": "block+no2"}},
            "name",
            "A 7",
        ),
        ("block,box,start,finish\nA,9x20x3,1,9", {"columns": {"length": "box#2"}}, "length", 20),
        ("block,length,start,finish\nA,2000,1,9", {"units": {"length": "cm"}}, "length", 20),
        ("block,length,start,finish\nA,20,12/20,1/15", {"year": 2027}, "finish", date(2028, 1, 15)),
        ("block,length,start,duration\nA,20,1,9", {"both_ends": True}, "finish", 9),
        ("block,length,start,duration (h)\nA,20,1,40", {"hours_a_day": 10}, "finish", 5),
        ("block,k,length,start,finish\nA,P,20,1,9\nA,Q,,2,", {"pair_rows": "k"}, "started_on", 2),
        ("블록,길이,P.E 착수 가능일,P.E 착수 한계일,탑재일\nA,20,1,3,9", {}, "latest_start", 3),
        (
            "block,length,start,finish,weight,outsourcing_cost (USD/t)\nA,20,1,9,30,5",
            {},
            "outsourcing_cost",
            150,
        ),
    ],
)
def test_no_refusal_is_final(text, options, field, value):
    assert getattr(opened(text.encode(), **options)[0].blocks[0], field) == value


@pytest.mark.parametrize("header", ["중요도", "현 위치(M)"])
def test_a_newly_known_column_is_read_or_asked_about(header):
    problem, notices = opened(f"블록,길이,착수일,탑재일,{header}\nA,20,1,9,5\nB,20,1,9,40".encode())
    assert [block.priority for block in problem.blocks] == [100, 100]
    assert any(isinstance(each, Query) and header in each for each in notices)


def test_a_length_far_from_the_rest_is_named_by_its_block():
    rows = "".join(f"\nB{n},{size},1,9" for n, size in enumerate([15, 45, 245, 30, 22]))
    assert "length of B2 (245 m)" in " ".join(
        opened(f"block,length,start,finish{rows}".encode())[1]
    )


def test_a_finish_typed_a_year_early_is_the_cell_at_fault():
    rows = [f"B{n},20,2027-03-0{n},{2026 if n == 2 else 2027}-04-01" for n in (1, 2, 3)]
    with pytest.raises(InputError) as error:
        opened("\n".join(["block,length,start,finish", *rows]).encode())
    assert [(fault.row, fault.column) for fault in error.value.faults] == [(3, "finish")]


def test_a_value_in_the_last_row_of_the_sheet_bars_nothing():
    rows = [["block", "length", "start", "finish"], ["A", 20, 1, 9]]
    problem, notices = opened(as_xlsx(rows, lambda sheet: sheet.cell(1_048_576, 4, "x")))
    assert (len(problem.blocks), "1048576" in " ".join(notices)) == (1, True)


def test_a_table_inside_every_cell_is_read():
    rows = [["block", "length", "start", "finish"], *([f"B{n}", 20, 1, 9] for n in range(300))]
    cell = "<td><table><tr><td>{}</td></tr></table></td>".format
    page = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    assert len(opened(f"<html><table>{page}</table></html>".encode())[0].blocks) == 300


def test_answers_and_repairs_read_next_weeks_list_though_its_rows_have_moved():
    header = "block,span,start,finish\n"
    answers = Understanding(
        columns={"length": "span"}, repairs={(3, 1): "25"}, left_out=frozenset({4})
    )
    file = BlockFile(open_sheets(f"{header}A,20,1,9\nB,2O,1,9\nC,?,1,9".encode()), answers)
    later = f"{header}N,10,1,9\nC,?,1,9\nB,2O,1,9\nA,21,1,9".encode()
    blocks = read_inputs(
        later, Inputs(bays=Decimal(400)), as_remembered(file), horizon=None, as_of=None
    ).inputs.blocks
    assert [(block.name, block.length) for block in blocks] == [("N", 10), ("B", 25), ("A", 21)]


LISTED = "block,length,start,finish,weight,outsourcing_cost{}\nA,20,1,9,100,12\nB,30,1,9,100,12"


@pytest.mark.parametrize(
    ("note", "header", "cost", "currency"),
    [
        ("※ Length tolerance 50 mm", "", 12, "KRW"),
        ("단위: 길이 m / 판두께 mm", "", 12, "KRW"),
        ("Note: weight excludes 500 kg lugs", "", 12, "KRW"),
        ("Outsourcing cost for K yard", "", 12, "KRW"),
        ("Block list (TOP)", "", 12, "KRW"),
        ("Unit: millions", " (USD)", 12_000_000, "USD"),
        ("All amounts in SGD '000", " ($)", 12_000, "SGD"),
        ("※ 금액은 백만원 단위임", "", 12_000_000, "KRW"),
        ("(단위: 백만원)", " (원)", 12, "KRW"),
    ],
)
def test_only_a_plain_statement_of_a_unit_is_one(note, header, cost, currency):
    problem, notices = opened(f"{note}\n{LISTED.format(header)}".encode())
    block = problem.blocks[0]
    assert (block.length, block.weight, block.outsourcing_cost) == (20, 100, cost)
    assert problem.costs.currency == currency
    assert any(isinstance(each, Query) for each in notices) == (header == " (원)")


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("block,Size (W x L x H),start,finish\nA,20x32x12,1,9", "length", 32),
        ("(단위: m, 주)\nblock;length;start;duration\nA;20;1;4", "finish", 29),
        (
            "작성일: 2026.12.21\nblock,length,start,finish\nA,20,1/11,2/15",
            "finish",
            date(2027, 2, 15),
        ),
        ("block,length,start,finish\nA,20,116/03/01,116/03/26", "finish", date(2027, 3, 26)),
        ("block,length,start,finish\nA,20,1,9\n작성: 갑,,검토: 을,", "finish", 9),
        ("Megablock: weekly list\nblock,length,start,finish\nA,20,1,9", "finish", 9),
    ],
)
def test_an_ordinary_file_needs_no_option(text, field, value):
    assert [getattr(block, field) for block in opened(text.encode())[0].blocks] == [value]


def test_a_block_as_long_as_two_others_is_no_group():
    assert len(opened(b"block,length,start,finish\nA1,20,1,9\nA2,20,1,9\nB,40,1,9")[0].blocks) == 3


def test_a_holiday_that_is_said_to_fall_on_a_weekday_is_off():
    days = [["날짜", "요일"], [3, "평일"], [7, "주말"]]
    data = as_xlsx([["block", "length", "start", "finish"], ["A", 20, 1, 9]], 휴무일=days)
    assert sorted(opened(data)[0].yard.calendar.days_off) == [3, 7]


def test_a_comment_and_a_note_that_names_a_block_are_asked_about():
    rows = [["block", "length", "start", "finish"], ["B103", 20, 1, 9], [], ["※ B103 is void"]]
    data = as_xlsx(rows, lambda sheet: setattr(sheet["D2"], "comment", Comment("a week later", "")))
    asked = " ".join(each for each in opened(data)[1] if isinstance(each, Query))
    assert "D2 'a week later'" in asked
    assert "B103 is void" in asked


def test_a_remembered_repair_leaves_the_sister_ship_alone():
    rows = [["block", "length", "start", "finish"], ["A", 20, 1, 9], ["B", 20, 1, 9]]
    sheets = open_sheets(as_xlsx(rows, H2=rows))
    answers = Understanding(sheet="*", repairs={(3, 1): "11"}, left_out=frozenset({2}))
    assert recalled(answers_of(BlockFile(sheets, answers)), sheets) == answers


def test_sheets_in_two_currencies_are_not_one_list():
    first, second = (
        [line.split(",") for line in LISTED.format(f" ({code})").splitlines()]
        for code in ("USD", "KRW")
    )
    with pytest.raises(InputError, match="several currencies: KRW, USD"):
        opened(as_xlsx(first, H2=second), sheet="*")
