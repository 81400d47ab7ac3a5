"""Further ways to read a list and to hand out its plan, and what a block or a result tells."""

import io
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import megablock as mb
from tests.released.support import BEST, LIST, OUT, THREE, A, B, C, Has, Saying, march, rows, spots

# Each is a list, the arguments and the flags that settle it, and what is then read.
UNCLEAR = {
    "unit": (
        "block,length,start,finish\nA,9500,1,9",
        {"units": {"length": "mm"}},
        "--unit length=mm",
        {"length": 9.5},
    ),
    "year": (
        "block,length,start,finish\nA,9,3/15,3/29",
        {"year": 2027},
        "--year 2027",
        {"finish": march(29)},
    ),
    "pairs": (
        "block,kind,length,start,finish\nA,P,9,1,9\nA,Q,,2,",
        {"pair_rows": "kind"},
        "--pair-rows kind",
        {"finish": 9},
    ),
    "hours": (
        "block,length,start,duration (h)\nA,9,1,40",
        {"hours_a_day": 10},
        "--hours-a-day 10",
        {"finish": 5},
    ),
    "both ends": (
        "block,length,start,duration\nA,9,1,9",
        {"both_ends": True},
        "--both-ends",
        {"finish": 9},
    ),
    "one end": (
        "block,length,start,duration\nA,9,1,9",
        {"both_ends": False},
        "--one-end",
        {"finish": 10},
    ),
    "utc": (
        "block,length,start,finish\nA,9,2027-03-01T15:00:00Z,2027-03-08T15:00:00Z",
        {"utc_offset": 9},
        "--utc-offset 9",
        {"finish": march(9)},
    ),
}


def workbook(path, **sheets):
    with pd.ExcelWriter(path) as book:
        for name, text in sheets.items():
            pd.read_csv(io.StringIO(text)).to_excel(book, sheet_name=name, index=False)


def cells(path):
    return [
        str(cell)
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.values
        for cell in row
        if cell is not None
    ]


def page(path):
    return Path(path).read_text(encoding="utf-8")


@pytest.mark.parametrize(("text", "options", "flags", "expected"), UNCLEAR.values(), ids=UNCLEAR)
def test_settling_what_is_unclear(ask, text, options, flags, expected):
    assert mb.read(text.encode(), 10, on_notice=str, **options).blocks == (Has(**expected),)
    Path("list.csv").write_text(text)
    ask(f"solve list.csv --yard-length 10 {flags} --workers 1 --out out.csv")
    assert rows("out.csv") == [Has(**{name: str(value) for name, value in expected.items()})]


def test_a_field_in_two_columns_or_in_a_part_of_one():
    text = b"Teil,Seite,Mass,start,finish\nA,P,4x9x2,1,9"
    problem = mb.read(text, 10, columns={"block": "Teil+Seite", "length": "Mass#2"}, on_notice=str)
    assert problem.blocks == (Has(name=Saying("A", "P"), length=9),)


def test_all_sheets_as_one_list(ask):
    header = "block,length,earliest_start,latest_start,finish,priority\n"
    workbook("list.xlsx", H1=f"{header}A,10,0,0,10,30\nB,10,8,12,20,20", H2=f"{header}C,10,0,0,8,5")
    line = "solve list.xlsx --yard-length 10 --all-sheets --workers 1 --out out.csv"
    assert ask(line)["objective"] == 48
    assert [(row["ship"], row["block"]) for row in rows("out.csv")] == [A.key, B.key, C.key]


def test_reading_new_priorities():
    text, notices = b"block,priority\nA,30\nB,\nC,40\nX99,7", []
    found = mb.read_priorities(source=text, problem=THREE, on_notice=notices.append)
    assert (found, Saying("X99") in notices) == ({C.key: 40}, True)
    assert mb.Question(priorities=found).applied_to(THREE).blocks[2].priority == 40
    ranks = pd.DataFrame({"Teil": ["C", "B", "A"], "Rang": [1, 2, 3]})
    how = {"columns": {"block": "Teil", "priority": "Rang"}, "on_notice": str}
    assert mb.read_priorities(ranks, THREE, priorities="rank", **how) == {C.key: 30, A.key: 10}
    in_money = replace(THREE, costs=mb.Costs(outsourcing=100))
    costs = b"block,outsourcing_cost\nA,100\nB,250"
    assert mb.read_priorities(costs, in_money, on_notice=str) == {B.key: 250}
    with pytest.raises(mb.InputError):
        mb.read_priorities(b"block,priority\nA,1\nA,2", THREE, on_notice=str)


def assert_the_own_workbook(path, **reading):
    """The plan's headers are for people, so only their first word is pinned."""
    copy, own = (list(openpyxl.load_workbook(each)["Week"].values) for each in (path, "list.xlsx"))
    width = len(own[0])
    assert [row[:width] for row in copy] == own
    assert {header.partition(" ")[0] for header in copy[0][width:]} == {"Megablock:"}
    assert spots(mb.read_plan(path, THREE, on_notice=str)) == BEST
    assert "Keep this" in cells(path)
    assert mb.read(path, 10, on_notice=str, **reading) == THREE


def test_writing_back(shell, solved):
    workbook("list.xlsx", Notes="note\nKeep this", Week=LIST.replace("priority", "Wert"))
    reading = {"sheet": "Week", "columns": {"priority": "Wert"}}
    original = Path("list.xlsx").read_bytes()
    done = mb.write_back(
        result=solved, source="list.xlsx", path="own.xlsx", on_notice=str, **reading
    )
    assert done is None
    assert_the_own_workbook("own.xlsx", **reading)
    for source, path in (("list.xlsx", "list.xlsx"), ("list.csv", "other.xlsx")):
        with pytest.raises(mb.InputError):
            mb.write_back(solved, source, path, **reading)
    assert Path("list.xlsx").read_bytes() == original


@pytest.mark.parametrize("command", ["solve", "week --project yard.json --as-of 0"])
def test_the_own_workbook_on_the_command_line(shell, command):
    workbook("list.xlsx", Notes="note\nKeep this", Week=LIST)
    line = f"{command} list.xlsx --yard-length 10 --workers 1 --own-workbook"
    assert (shell(f"{line} own.xlsx")[0], shell(f"{line} list.xlsx")[0]) == (0, 2)
    assert_the_own_workbook("own.xlsx")


def test_writing_every_row_and_a_title(shell):
    result = mb.solve(THREE.with_block(replace(C, state="cancelled")), workers=1)
    mb.write(result, "some.csv")
    mb.write(result, "all.csv", every_row=True)
    assert [row["block"] for row in rows("some.csv")] == ["A", "B"]
    assert rows("all.csv")[2] == Has(block="C", status="", state="cancelled")
    mb.write(result, "out.html", title="Dock 7 in spring")
    mb.write(result, "out.xlsx", title="Dock 7 in spring")
    assert Saying("Dock 7 in spring") in cells("out.xlsx")
    assert page("out.html") == Saying("Dock 7 in spring")


def tabled(path):
    """These are the blocks that the tables of a report name."""
    tables = re.findall(r"<table.*?</table>", page(path), re.DOTALL)
    return set(re.findall(r"\bX\d{3}\b", "".join(tables)))


def test_full_tables_name_every_block(shell):
    blocks = [mb.Block(f"X{n:03}", 10, 0, 0, 9, 5) for n in range(70)]
    placements = (mb.Placement(block, 10 * n, 0) for n, block in enumerate(blocks))
    result = mb.as_result(mb.Plan(placements, read_for=mb.Problem(blocks, mb.Yard(700))))
    mb.write(result, "short.html")
    mb.write(result, "full.html", full_tables=True)
    mb.save_project(mb.Scenario.of(result), "yard.json")
    assert shell("export --project yard.json --full-tables --out exported.html")[0] == 0
    names = {block.name for block in blocks}
    assert tabled("short.html") < tabled("full.html") == tabled("exported.html") == names


@pytest.mark.parametrize(
    "command",
    [
        "solve list.csv --yard-length 10 --workers 1",
        "week list.csv --project new.json --yard-length 10 --as-of 0 --workers 1",
        "export --project yard.json",
    ],
)
def test_the_flags_of_a_handout(shell, command):
    Path("list.csv").write_text(
        LIST.replace("priority", "priority,state").replace(",5", ",5,cancelled")
    )
    problem = mb.read("list.csv", 10, on_notice=str)
    mb.save_project(mb.Scenario.of(mb.solve(problem, workers=1)), "yard.json")
    flags = "--every-row --title 'Dock 7' --full-tables --out out.csv --out out.html"
    assert shell(f"{command} {flags}")[0] == 0
    assert [row["status"] for row in rows("out.csv")] == ["in-house", "in-house", ""]
    assert page("out.html") == Saying("Dock 7")


def test_how_far_a_block_has_come():
    begun = replace(A, position=0, started_on=0)
    assert begun.status(on=5) == Has(state="started", has_place=True, is_pinned=True, is_past=False)
    assert begun.status(11) == Has(is_past=True, has_left=True, has_begun=True, is_erected=False)
    assert B.status() == Has(state=None, is_open=True, has_begun=False, is_called_off=False)
    built = [each.must_be_built for each in (begun, replace(B, rule="in-house"), B)]
    assert built == [True, True, False]
    assert (replace(begun, erected_on=7).as_known().finish, B.as_known()) == (7, B)
    late = begun.leaving_on(day=12)
    assert (late, late.leaving_on(10).listed_finish) == (Has(finish=12, listed_finish=10), None)
    assert (B.actuals_blank, replace(B, actuals_blank=True).actuals_blank) == (False, True)

    problem = mb.Problem([begun, replace(B, position=0), C], mb.Yard(10), as_of=5)
    assert problem.status(block=C) == Has(is_open=True, is_past=False)
    assert [problem.is_pinned(block=each) for each in problem.blocks] == [True, False, False]
    assert spots(problem.positioned()) == {"A": ("", 0, 0), "B": ("", 0, 12)}


def test_a_plan_carried_to_another_problem(solved):
    other = mb.Problem([replace(B, priority=9), replace(C, name="D")], mb.Yard([mb.Bay("N", 10)]))
    carried = solved.plan.carried_to(problem=other)
    assert spots(carried) == {"B": ("N", 0, 10), "D": OUT}
    assert carried.by_key[B.key].block.priority == 9


def test_the_figures_of_a_result(solved):
    less = solved.plan.with_placements([mb.Placement(B)])
    scored = mb.Result.of(problem=THREE, plan=less, method="mine", bound=48, optimal=False)
    assert scored == Has(objective=30, bound=48, status="feasible", method="mine", record=None)
    assert mb.Result.of(THREE, solved.plan, "mine", optimal=True).status == "optimal"
    assert solved == Has(counts=(2, 1, 2), spending=None)
    assert (solved.figure(score=48), solved.gain_over(other=scored)) == (48, 18)
    assert solved.gain_over(scored, scores=(40, 30)) == 10
    later = mb.Result.deferred(rest=lambda: {"problem": THREE, "plan": less}, objective=30)
    assert later == Has(objective=30, plan=less, problem=THREE)


def test_the_figures_of_a_result_in_money(solved):
    costs = mb.Costs(currency="USD", outsourcing=100, day=4)
    problem = replace(THREE, costs=costs)
    best, less = (
        mb.Result.of(problem, plan, "mine")
        for plan in (solved.plan, solved.plan.with_placements([mb.Placement(B)]))
    )
    assert best == Has(objective=192, spending=Has(outsourcing=100, compression=8, total=108))
    assert (best.figure(192), best.gain_over(less)) == (108, 92)
    assert costs.unit_for(blocks=THREE.blocks, rough=False).currency == "USD"
    assert mb.Costs().unit_for(THREE.blocks).currency == ""
    assert mb.Rate.of("35만원/톤", currency="KRW") == mb.Rate(350_000, "tonne")
    with pytest.raises(mb.InputError):
        mb.Rate.of("5 EUR/t", "USD")
