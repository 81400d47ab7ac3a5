import csv
import io
import re
import zipfile
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import openpyxl
import pytest
from openpyxl.utils import range_boundaries

from megablock import Block, Costs, Problem, Rate, Scenario, Yard, replan, solve, write
from megablock.analysis.months import opening_days, pages_of_months, today_in
from megablock.exports.look_ahead import moves_by_day
from megablock.exports.writing import export
from megablock.model.language import speaking
from megablock.planning.editing import edit
from megablock.planning.handout import Handout
from megablock.wording.outsourcing import by_month, by_ship, decisions_due
from tests.support.lists import sample
from tests.support.searching import searched

MARCH = date(2027, 3, 1)


def block(ship, name, length, start, days, priority):
    first = MARCH + timedelta(start)
    return Block(name, length, first, first, first + timedelta(days), priority, ship=ship)


@pytest.fixture(scope="module")
def result():
    blocks = [
        block("H1", "A", 80, 0, 20, 30),
        block("H2", "B", 40, 10, 20, 10),
        block("H1", "C", 100, 40, 10, 30),
        block("H2", "D", 10, 45, 10, 10),
        block("H2", "E", 120, 200, 10, 10),
        block("H1", "F", 100, 20, 5, 30),
    ]
    return solve(Problem(blocks, Yard(100), notice_days=14))


def test_it_opens_on_today_if_the_plan_reaches_it_and_else_on_its_start(result):
    def opening(problem, today):
        return [problem.day(day) for day in opening_days(problem, today_in(problem, today))]

    problem = result.problem
    assert opening(problem, date(2027, 5, 10)) == [date(2027, 5, 3), date(2027, 8, 3)]
    for today in (date(2026, 1, 1), date(2030, 1, 1)):
        assert opening(problem, today) == [MARCH, date(2027, 6, 1)]
    replanned = replace(problem, as_of=date(2027, 4, 8))
    assert (
        opening(replanned, MARCH)[0] == opening(replanned, date(2030, 1, 1))[0] == date(2027, 4, 1)
    )


def test_charts_split_at_month_ends(result):
    pages = [tuple(map(date.fromordinal, page)) for page in pages_of_months(result.problem)]
    months = [date(2027, month, 1) for month in (3, 6, 9, 10)]
    assert pages == list(pairwise(months))


def test_outsourcing_by_month_and_by_ship(result):
    assert by_month(result)[1][:3] == [
        ["2027-03", 3, 1, 800, 0],
        ["2027-04", 2, 1, 100, 0],
        ["2027-05", 0, 0, 0, 0],
    ]
    assert by_ship(result)[1] == [["H1", 3, 0, 0, 0], ["H2", 3, 3, 2100, 0]]


def test_the_months_and_the_decisions_due_outlast_a_replan(result):
    later = replan(result.problem, result, date(2027, 3, 25)).after
    assert by_month(later) == by_month(result)
    assert [row[0] for row in decisions_due(Handout(later, today=MARCH))[1]] == ["H2 B", "H2 D"]


def test_decisions_due_hold_the_overdue_and_the_next_four_weeks(result):
    def due(today):
        return [(row[0], row[2]) for row in decisions_due(Handout(result, today=today))[1]]

    assert due(MARCH) == [("H2 B", -4)]
    assert due(date(2027, 3, 8)) == [("H2 B", -11), ("H2 D", 24)]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".html"])
def test_each_outsourced_block_has_its_own_reason(result, suffix):
    by_hand = edit(result, result.problem.place(result.problem.blocks[5]))
    data = export(Handout(by_hand, by_hand=frozenset([("H1", "F")])), suffix)
    if suffix == ".xlsx":
        data = zipfile.ZipFile(io.BytesIO(data)).read("xl/sharedStrings.xml")
    for reason in (
        "The yard is too full on 2027-03-11 – 2027-03-20. Its ground is held by H1 A.",
        "The yard is too full on 2027-04-15 – 2027-04-19. Its ground is held by H1 C.",
        "It is 120 m long, longer than the 100 m yard.",
        "You sent it out",
    ):
        assert reason in data.decode()


def test_the_floor_sees_a_lift_before_the_block_that_takes_its_ground(result):
    lift, arrival = moves_by_day(Handout(result))[(MARCH + timedelta(20)).toordinal()]
    assert (lift.is_lift, lift.block) == (True, "H1 A")
    assert arrival == (False, "H1 F", "Set down", "0–100 m", False)


def test_a_revision_keeps_its_source_and_tells_what_changed_since_the_one_before(result):
    first = replace(Scenario.of(result, "Quay 3"), source="week 1.xlsx").issued("Planning")
    changed = edit(result, result.problem.place(result.problem.blocks[0]))
    second = replace(first, result=changed, source="week 2.xlsx").issued()
    old, new = (second.handout(each, MARCH) for each in second.revisions)
    assert (old.source, old.changes, old.file_name(".csv")) == (
        "week 1.xlsx",
        None,
        "Quay_3_rev1.csv",
    )
    assert [(change.block.name, change.kind) for change in new.changes] == [("A", "went out")]
    first_page = (
        export(new, ".html")
        .decode()
        .partition('<div class="sheet">')[2]
        .partition('class="chart')[0]
    )
    for words in ("Quay 3", "week 2.xlsx", "by month", "by ship", "Decisions due", "went out"):
        assert words in first_page


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("3월 계획.xlsx", "3월_계획_2027-03-05.csv"),
        ('../a:b*"c"', "a_b_c__2027-03-05.csv"),
        ("", "Mega-block_plan_2027-03-05.csv"),
    ],
)
def test_file_names_carry_the_name_and_the_day(result, name, file):
    assert Handout(result, name, today=date(2027, 3, 5)).file_name(".csv") == file


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_workbook_draws_every_block_and_each_sheet_prints_on_a4(language):
    result = searched(sample("three_bays"), 2000)
    with speaking(language):
        data = export(result, ".xlsx")
    drawing = zipfile.ZipFile(io.BytesIO(data)).read("xl/drawings/drawing1.xml").decode()
    drawn = {text.split()[-1] for text in re.findall("<a:t>(.+?)</a:t>", drawing)}
    assert {block.name for block in result.problem.blocks} <= drawn
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        assert (sheet.page_setup.paperSize, sheet.oddFooter.right.text) == (9, "&P / &N")
        assert sheet.print_title_rows == ("$1:$1" if sheet.auto_filter.ref else None)
        last = range_boundaries(sheet.print_area.split("!")[1])[2] if sheet.print_area else 10**4
        points = sum(
            (7 * each.width + 5) * 0.75 * len(range(each.min, min(each.max, last) + 1))
            for each in sheet.column_dimensions.values()
            if not each.hidden
        )
        paper = 595 if sheet.page_setup.orientation == "portrait" else 842
        assert 11 * (paper - 58) >= 8 * points


def test_the_reasons_of_a_year_name_blocks_that_share_its_days():
    result = searched(sample("year"), 2000)
    by_label = {each.block.label: each.block for each in result.plan.in_house}
    rows = csv.DictReader(io.StringIO(export(result, ".csv").decode("utf-8-sig")))
    held = [(row, re.search(r"held by (.+)\.$", row["reason"])) for row in rows]
    assert any(found for _row, found in held)
    for row, found in held:
        for holder in map(by_label.get, found[1].split(", ") if found else ()):
            assert row["latest_start"] < str(holder.finish)
            assert str(holder.latest_start) < row["finish"]


@pytest.fixture(scope="module")
def priced():
    blocks = [Block(f"B{n}", 60, n // 2, n // 2, n // 2 + 1, 1, weight=100) for n in range(120)]
    costs = Costs(outsourcing=Rate(350_000, "tonne"))
    return searched(Problem(blocks, Yard(100), costs=costs), 2000)


def test_the_report_has_its_title_and_sign_off_and_all_rows_only_if_asked(priced):
    def report(**options):
        write(priced, text := io.StringIO(), format="html", **options)
        return text.getvalue().partition("<body>")[2]

    short, full = report(title="Quay <3>"), report(full_tables=True)
    for words in ("<h1>Quay &lt;3&gt;</h1>", "Approved", "6,000", "And 15 more", "₩35,000,000"):
        assert words in short
    assert (short.count("too full"), full.count("too full")) == (45, 60)
    assert ("<h2>Schedule" in short, "<h2>Schedule" in full) == (False, True)


def test_the_workbooks_amounts_are_numbers_and_each_sheet_is_one_page_wide(priced):
    book = openpyxl.load_workbook(io.BytesIO(export(priced, ".xlsx")))
    summary = dict(book["Summary"].values)
    assert (summary["Cost"], summary["Outsourced (t)"]) == (60 * 35_000_000, 6000)
    assert {sheet.page_setup.fitToWidth or 1 for sheet in book} == {1}
    risks = [row[0] for row in book["Blocks at risk"].values]
    assert (len(risks), "39 other blocks" in risks[-1]) == (22, True)


def test_an_older_revision_keeps_the_title_that_it_was_issued_with(result):
    def titled(scenario, title):
        return replace(scenario, options=replace(scenario.options, title=title))

    first = titled(Scenario.of(result), "March").issued()
    second = titled(replace(first, result=result).issued(), "April")
    assert [second.handout(each, MARCH).title for each in second.revisions] == ["March", "April"]
