"""A column that the first release only carried along never bars a list, nor loses its name."""

import csv
import io
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from megablock import (
    Bay,
    Costs,
    InputError,
    Question,
    check,
    read,
    read_plan,
    solve,
    what_if,
    write,
)
from megablock.model.fields import BLOCK_FIELDS
from megablock.reading.block_list import read_blocks
from megablock.reading.tables.opening import open_sheets
from megablock.reading.vocabulary import BLOCK_LIST, FIRST_BLOCK_LIST

CASES = Path(__file__).parent / "cases"
HEADER = "block,length,earliest_start,latest_start,finish,priority"
ROWS = ["A,20,0,2,10,10", "B,20,0,2,10,20", "C,20,1,2,12,30"]
# As the first release planned each of the cases at 45 m.
FIRST_PLAN = b"""block,status,position,start,finish,length,compression,priority
A,outsourced,,,10,20,,10
B,in-house,0,0,10,20,0,20
C,in-house,20,1,12,20,0,30
"""


def listing(**columns):
    lines = zip([HEADER, *ROWS], *([h, *cells] for h, cells in columns.items()), strict=True)
    return "\n".join(",".join(map(str, line)) for line in lines).encode()


def told(source, **options):
    notices = []
    return read(source, 45, on_notice=notices.append, **options), " ".join(notices)


def rows_in(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def exported(result, **options):
    write(result, text := io.StringIO(), **options)
    return text.getvalue()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (CASES / "cost_part.csv", "no cost of outsourcing: B, C"),
        (CASES / "cost_text.csv", "Row 2, column outsourcing_cost: 'tbd' is not a number"),
        (listing(man_hours=[5, -1, 7]), "Row 3, column man_hours"),
        (listing(status=["in progress"] * 3), "cannot all be in this yard"),
        (listing(late_risk=["high", "maybe", ""]), "'maybe' is none of"),
        (listing(계획착수일=[1, 1, 1]), "Several columns could be"),
        (listing(outsourcing_cost=[1, 2, 3], 외주비용=[4, 5, 6]), "Several columns could be"),
    ],
)
def test_the_list_is_planned_by_priorities_and_the_cause_is_told(source, cause):
    problem, notices = told(source)
    assert cause in notices
    result = solve(problem, method="exact")
    assert (result.objective, result.spending) == (50, None)
    assert check(problem, read_plan(exported(result).encode(), problem)) == []


@pytest.mark.parametrize("case", ["cost_part.csv", "cost_text.csv"])
@pytest.mark.parametrize("asked", [["--currency", "KRW"], ["--column", "outsourcing_cost=G"]])
def test_but_not_if_money_was_asked_for(run, case, asked):
    code, _out, errors = run("solve", CASES / case, "--yard-length", 45, *asked)
    assert code == 2
    assert "B has no cost" in errors or "'tbd' is not a number" in errors


def test_a_rate_completes_the_costs_that_the_list_has():
    problem, _notices = told(CASES / "cost_part.csv", costs=Costs(outsourcing=100))
    assert [problem.aim.worth(block) for block in problem.blocks] == [900, 100, 100]


def test_a_project_turns_to_money_when_it_gets_a_rate_and_does_not_turn_back_unasked(run):
    def week(day, *more):
        words = "--yard-length", 45, "--project", "p.json", "--as-of", day, "--issue", "--json"
        return run("week", CASES / "cost_part.csv", *words, *more)

    assert '"currency"' not in week(-9)[1]
    assert '"currency"' in week(-8, "--outsourcing-cost", 100)[1]
    code, out, errors = run(
        "week", CASES / "cost_text.csv", "--project", "p.json", "--as-of", -7, "--json"
    )
    assert (code, '"currency"' in out, "'tbd' is not a number" in errors) == (0, True, True)


def test_a_bad_cost_leaves_the_other_costs_for_a_rate_to_complete():
    problem = replace(told(CASES / "cost_text.csv")[0], costs=Costs(outsourcing=100))
    assert [problem.aim.worth(block) for block in problem.blocks] == [100, 200, 5]
    assert "tbd" in exported(solve(problem))


def test_a_word_among_actual_starts_is_left_out():
    assert "Row 3, column 실제 착수일" in told(listing(**{"실제 착수일": [0, "미착수", ""]}))[1]


def test_a_project_turns_to_money_once_its_list_has_every_cost(run):
    Path("all.csv").write_bytes(listing(outsourcing_cost=[900, 20, 30]))
    words = "--yard-length", 45, "--project", "p.json", "--issue", "--json", "--as-of"
    for day in (-9, -8):
        assert "goes by priorities" in run("week", CASES / "cost_part.csv", *words, day)[2]
    assert '"cost": 20,' in run("week", "all.csv", *words, -7)[1]


def test_one_bad_column_leaves_the_others_in_use_and_is_exported_as_it_came():
    problem, _notices = told(listing(man_hours=[5, "many", 7], outsourcing_cost=[900, 20, 30]))
    assert problem.aim.unit.currency == "KRW"
    assert [row["man_hours"] for row in rows_in(exported(solve(problem)))] == ["5", "many", "7"]


@pytest.mark.parametrize("bad", ["soon", "2027-03-01", -5])
def test_one_bad_actual_day_leaves_the_other_facts_in_use(bad):
    problem, notices = told(listing(started_on=[0, 0, ""], erected_on=[9, bad, ""]))
    assert [block.name for block in problem.set_aside] == ["A"]
    assert "Row 3, column erected_on" in notices


@pytest.mark.parametrize(
    ("yard", "first"), [({"bays": [Bay("N", 30), Bay("S", 30)]}, ""), ({"yard_length": 50}, 15)]
)
def test_started_blocks_that_fit_by_metres_but_not_on_the_ground_are_planned(yard, first):
    source = listing(status=["진행", "진행", "" if first else "진행"], position=[first, "", ""])
    notices = []
    problem = read(source, **yard, on_notice=notices.append)
    assert solve(problem, method="exact").objective == (10 if first else 50)
    assert "cannot all be in this yard" in " ".join(notices)


def test_a_first_row_with_a_word_that_could_be_a_header_is_a_block():
    assert len(told(listing(remarks=["in progress", "", ""]))[0].blocks) == 3


def test_a_list_whose_blocks_are_all_cancelled_builds_none_even_if_one_has_a_position():
    problem, _notices = told(listing(position=[0, "", ""], state=["cancelled"] * 3))
    assert solve(problem).plan.in_house == ()


def test_a_fault_in_a_column_that_was_always_known_is_still_a_fault():
    with pytest.raises(InputError, match="Row 3, column rule"):
        told(listing(rule=["in", "perhaps", ""], man_hours=[5, -1, 7]))


def test_no_later_column_bars_a_list_whatever_it_holds():
    headers = ["actual start", "late start date", "block code", "B(m)"]
    for name in BLOCK_FIELDS:
        headers += [name, *(word.lstrip("~?$") for word in BLOCK_LIST.names[name].split())]
    headers = [header for header in headers if not FIRST_BLOCK_LIST.understand(header).fields]
    cells = ["", "tbd", -3, 0, 4, 11, 10**14, "1.5", "2027-03-04", "03/04/2027", "$5", "5원"]
    cells += ["완료", "진행", "취소", "contracted", "high", "A", "B"]
    rng = random.Random(0)
    for _ in range(400):
        kinds = {header: rng.sample(cells, 2) for header in rng.sample(headers, 3)}
        source = listing(**{header: rng.choices(two, k=3) for header, two in kinds.items()})
        problem, _notices = told(source)
        assert len(problem.blocks + problem.set_aside) == 3, source
        assert check(problem, solve(problem, iterations=200, workers=1).plan) == [], source


def test_added_blocks_with_costs_leave_a_plan_in_points():
    added = read_blocks(f"{HEADER},outsourcing_cost\nD,5,0,0,9,7,900".encode(), str)
    answer = what_if(solve(told(listing())[0], method="exact"), Question(add=added))
    assert (answer.after.objective, answer.after.spending) == (57, None)


@pytest.mark.parametrize("every_row", [False, True])
def test_both_releases_plans_pass_and_every_row_can_be_exported(run, every_row):
    words = CASES / "status_ko.csv", "--yard-length", 45
    run("solve", *words, "--out", "new.csv", "--out", "new.xlsx", *["--every-row"] * every_row)
    rows = rows_in(Path("new.csv").read_text(encoding="utf-8"))
    expected = [("B", "in-house"), ("C", "in-house"), *[("A", "")] * every_row]
    assert [(row["block"], row["status"]) for row in rows] == expected
    sheets = {sheet.name: sheet for sheet in open_sheets(Path("new.xlsx"))}
    assert [row[0] for row in sheets["Left out"].rows] == ["Block", "A"]
    Path("first.csv").write_bytes(FIRST_PLAN)
    for plan in ("first.csv", "new.csv", "new.xlsx"):
        assert run("check", words[0], plan, *words[1:])[0] == 0
        assert run("solve", *words, "--previous", plan, "--as-of", 1)[0] == 0
        assert run("explain", *words, "--plan", plan)[0] == 0


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_planners_column_keeps_its_name_and_ours_is_still_read_back(run, suffix):
    words = CASES / "state.csv", "--yard-length", 45
    Path("first.csv").write_bytes(FIRST_PLAN)
    outputs = "--out", "plan.csv", "--out", "plan.xlsx"
    run("solve", *words, "--previous", "first.csv", "--as-of", 3, *outputs)
    text = Path("plan.csv").read_text(encoding="utf-8")
    assert [row["state"] for row in rows_in(text)] == ["Ulsan", "Busan", "Geoje"]
    assert rows_in(text)[1]["state*"] == "assumed started"
    as_it_was = text.replace("state*,state", "state,state*").encode()  # by the second release
    for plan in (Path(f"plan.{suffix}"), as_it_was):
        found = read_plan(plan, told(words[0])[0], on_notice=str)
        assert [each.block.state for each in found][1:] == ["assumed started"] * 2


@pytest.mark.parametrize(
    ("text", "amount", "currency"),
    [
        ("350,000원/톤", 350_000, "KRW"),
        ("₩350,000/t", 350_000, "KRW"),
        ("￦ 35만 / 톤", 350_000, "KRW"),
        ("350천원/t", 350_000, "KRW"),
        ("KRW 350000/tonne", 350_000, "KRW"),
        ("$350.5/t", Decimal("350.5"), "USD"),
        ("1.2k EUR/t", 1200, "EUR"),
        ("350 NOK/t", 350, "NOK"),
    ],
)
def test_a_rate_may_name_its_currency(run, text, amount, currency):
    assert Costs(currency=currency, outsourcing=text).outsourcing.amount == amount
    Path("list.csv").write_bytes(listing(weight=[2, 4, 6]))
    words = "solve", "list.csv", "--yard-length", 45, "--outsourcing-cost", text, "--json"
    assert f'"currency": "{currency}"' in run(*words)[1]
    code, _out, errors = run(*words, "--currency", "GBP")
    assert (code, f"is in {currency}, but costs are in GBP" in errors) == (2, True)
