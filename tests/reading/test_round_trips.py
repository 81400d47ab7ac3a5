"""Seeded: whatever is written, in whatever form, reads back as the same problem."""

import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import megablock
from megablock import Block, InputError, Problem, Yard, check, read_plan, solve
from megablock.exports.workbooks import list_workbook
from megablock.exports.writing import export
from megablock.model.inputs import Inputs
from megablock.model.language import LANGUAGES, speaking
from megablock.reading.plans import read_plan_file
from tests.support.lists import random_list
from tests.support.workbooks import as_ods, as_text, as_xls, as_xlsx, read

HEADERS = [
    ["ship", "block", "length", "earliest_start", "latest_start", "finish", "priority"],
    ["호선", "블록명", "길이(m)", "착수가능일", "최대 지연착수일", "탑재일", "우선순위"],
    [
        "Hull No",
        "BLOCK",
        "Length (mm)",
        "Earliest start",
        "Latest start",
        "Erection date",
        "Priority",
    ],
]
DATE_FORMS = [
    *(
        form.format
        for form in ("{:%Y-%m-%d}", "{:%Y%m%d}", "{:%d.%m.%Y}", "{:%m/%d/%Y}", "{:%d-%b-%Y}")
    ),
    *(
        form.format
        for form in (
            "{0.year}. {0.month}. {0.day}.",
            "{0.year}년 {0.month}월 {0.day}일",
            "{:%Y.%m.%d} 09:00",
        )
    ),
    lambda day: (day - date(1899, 12, 30)).days,
    lambda day: day,
]


def random_blocks(rng):
    for number in range(rng.randint(1, 12)):
        # The first start is late in its month, which settles day and month.
        start = date(2027, 1, 20) + timedelta(number and rng.randint(0, 400))
        name = rng.choice(["00", "1E", "블록 ", "A,", 'B"', "C;"]) + str(number)
        latest, finish = start + timedelta(rng.randint(0, 5)), start + timedelta(rng.randint(6, 40))
        yield Block(
            name,
            Decimal(rng.randint(100, 600)) / 10,
            start,
            latest,
            finish,
            rng.randint(0, 99),
            ship=rng.choice(["H1", "2701"]),
        )


@pytest.mark.parametrize("seed", range(200))
def test_lists_in_mixed_forms(seed):
    rng = random.Random(seed)
    blocks, headers, day = tuple(random_blocks(rng)), rng.choice(HEADERS), rng.choice(DATE_FORMS)
    length = rng.choice(
        [float, lambda metres: f"{metres} m", lambda metres: str(metres).replace(".", ",")]
    )
    if "mm" in headers[2]:
        length = lambda metres: int(1000 * metres)  # noqa: E731
    rows = [
        [
            b.ship,
            b.name,
            length(b.length),
            day(b.earliest_start),
            day(b.latest_start),
            day(b.finish),
            int(b.priority),
        ]
        for b in blocks
    ]
    order = rng.sample(range(7), 7)
    rows = [[row[column] for column in order] for row in (headers, *rows)]
    rows = [["2027 블록 계획"], []] * rng.randint(0, 1) + rows + [[""] * 7] * rng.choice([0, 50])
    text = as_text(rows, rng.choice(",;\t|"), rng.choice(["\n", "\r\n"]))
    as_bytes = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp949"]))
    write = rng.choice([as_xlsx, as_xls, as_ods, None, None, None])
    assert read(write(rows) if write else as_bytes)[0] == blocks


@pytest.mark.parametrize("seed", range(60))
def test_one_workbook_holds_the_blocks_and_the_whole_yard(seed):
    problem = random_list(seed)
    assert megablock.read(list_workbook(Inputs.of(problem)), on_notice=str) == problem


@pytest.mark.parametrize("seed", range(40))
def test_an_exported_plan_reads_back_and_passes_the_checker(seed):
    result = solve(random_list(seed, rules=False), iterations=100)
    for language in LANGUAGES:
        for suffix in (".csv", ".xlsx"):
            with speaking(language):
                found = read_plan_file(export(result, suffix), result.problem)
            assert [each.spot for each in found.plan] == [each.spot for each in result.plan]
            assert check(result.problem, found.plan) == found.misstatements == []


AWKWARD = st.text("=+-@'\"<>&#*_,;|\\ aA1가é%", min_size=1, max_size=6).map(
    lambda text: " ".join(text.split())
)


@settings(max_examples=120)
@given(AWKWARD.filter(lambda name: name.strip("#")), st.sampled_from([".csv", ".xlsx"]))
def test_any_name_survives_an_export(name, suffix):
    problem = Problem([Block(name, 5, 0, 0, 3, 1, ship=name)], Yard(5))
    result = solve(problem, iterations=1)
    assert read_plan(export(result, suffix), problem).placements[0].block.key == (name, name)


def test_a_fault_in_a_yard_sheet_names_sheet_row_and_column():
    blocks = [["block", "length", "start", "finish"], ["A", 5, 0, 3]]
    data = as_xlsx(
        blocks,
        Bays=[["bay", "length"], ["N", 50]],
        Closed=[["Closed ground"], ["name", "bay", "from", "to"], ["x", "S", 1, 2]],
    )
    with pytest.raises(InputError, match="Sheet Closed, row 3, column bay: There is no bay 'S'"):
        read(data, None)


def test_options_overrule_the_workbook():
    problem = Problem([Block("A", 5, 0, 0, 3, 1)], Yard(50, clearance=2))
    assert megablock.read(list_workbook(Inputs.of(problem)), 60) == replace(
        problem, yard=Yard(60, clearance=2)
    )
