import csv
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

import megablock
from megablock import (
    Block,
    Costs,
    GAParameters,
    InputError,
    Problem,
    Question,
    Rate,
    Scenario,
    Yard,
    solve,
)
from megablock.exports.workbooks import list_workbook
from megablock.exports.writing import export
from megablock.model.inputs import Inputs
from megablock.storage import documents
from megablock.wording.answers import answer_sentence, effect_sentence
from megablock.wording.outsourcing import by_ship
from tests.support.brute_force import best_rank
from tests.support.lists import names, random_list, with_own_day_costs

LIST = """ship,block,length,start,latest_start,finish,priority,weight,outsourcing_cost,day_cost
H1,A,100,0,0,10,50,900,100000000,
H2,B,100,0,0,10,10,800,300000000,
H2,C,100,7,12,20,10,700,,2000000
"""


def read(text=LIST, **settings):
    settings.setdefault("costs", Costs(outsourcing="100,000/t", day=5_000_000))
    return megablock.read(text.encode(), 100, on_notice=str, **settings)


@pytest.mark.parametrize("method", ["auto", "ga", "exact"])
def test_every_method_minimises_cost(method):
    result = solve(read(), method=method, ga=GAParameters(generations=5))
    assert names(result.plan.outsourced) == ["A"]
    assert result.spending == (100_000_000, 3 * 2_000_000)
    assert result.objective == 300_000_000 + 70_000_000 - 6_000_000


def test_priorities_count_again_when_costs_are_not_used():
    result = solve(read(costs=Costs(used=False)))
    assert (names(result.plan.outsourced), result.objective) == (["B"], 57)


def test_own_day_costs_hold_in_each_method_and_the_bound():
    for seed in range(40):
        problem = with_own_day_costs(random_list(seed, rules=False), seed)
        best = best_rank(problem)
        assert problem.aim.rank(solve(problem, method="exact", workers=1).plan) == best, seed
        auto = solve(problem, iterations=200, workers=1)
        assert (problem.aim.rank(auto.plan, on_paper=True), auto.bound) == (best, best[0]), seed


def test_rates_go_by_tonnes_and_by_metre_days():
    block = Block("A", 20, 0, 2, 10, 1, weight=500, stages=[(10, 4)])
    for rate, outsourcing, a_day in (
        ("7/t", 3500, 3500),
        ("7/metre-day", 7 * 160, 7 * 20),
        (7, 7, 7),
    ):
        problem = Problem([block], Yard(20), costs=Costs(outsourcing=rate, day=rate))
        assert (problem.worth(block), problem.day_cost(block)) == (outsourcing, a_day)


@pytest.mark.parametrize(
    ("text", "costs", "words"),
    [
        (LIST, None, "H2 C has no cost of outsourcing"),
        (LIST.replace(",700,", ",,"), Costs(outsourcing="5/t"), "H2 C has no weight"),
        (LIST.replace("100000000", "-1"), None, "Row 2, column outsourcing_cost"),
        (
            LIST.replace("100000000", "5원").replace("300000000", "$7"),
            None,
            "Row 3, column outsourcing_cost",
        ),
    ],
)
def test_a_cost_that_is_missing_or_wrong_is_named_once_money_is_asked_for(text, costs, words):
    with pytest.raises(InputError, match=words):
        read(text, costs=costs or Costs())


def test_another_currency_than_the_lists_is_refused():
    with pytest.raises(InputError, match="in USD, not KRW"):
        read("block,length,start,finish,outsourcing_cost\nA,5,0,9,$7")


def test_money_under_an_unknown_header_is_pointed_out():
    notices = []
    megablock.read(
        "block,length,start,finish,외주비(백만원)\nA,5,0,9,7".encode(), 9, on_notice=notices.append
    )
    assert any("'외주비(백만원)' holds money, but was not used" in each for each in notices)


def test_a_rate_may_be_written_in_korean():
    assert Rate.of("35만원/톤") == Rate(350_000, "tonne")


def test_a_rate_that_is_none_is_refused():
    with pytest.raises(InputError, match="none of: block, tonne, metre-day"):
        Rate.of("5/hour")


@pytest.mark.parametrize(
    ("header", "cell", "cost", "currency"),
    [
        ("외주추가비용(원)", '"1,200,000"', 1_200_000, "KRW"),
        ("외주 추가비용 (백만원)", "35.5", 35_500_000, "KRW"),
        ("외주비용(천원)", '"1,200"', 1_200_000, "KRW"),
        ("Outsourcing cost", "3억원", 300_000_000, "KRW"),
        ("Outsourcing cost", '"1,5억원"', 150_000_000, "KRW"),
        ("Outsourcing cost", '"1,500만원"', 15_000_000, "KRW"),
        ("외주추가비용(백만원)", "1억 5천만원", 150_000_000, "KRW"),
        ("Outsourcing cost", '"₩1,200,000"', 1_200_000, "KRW"),
        ("Outsourcing cost", '"$1,200.50"', Decimal("1200.5"), "USD"),
        ("Extra cost of outsourcing (kUSD)", "85", 85_000, "USD"),
        ("Outsourcing cost (€)", "85", 85, "EUR"),
    ],
)
def test_costs_are_read_in_their_units(header, cell, cost, currency):
    problem = read(f"block,length,start,finish,{header}\nA,5,0,9,{cell}", costs=None)
    assert (problem.worth(problem.blocks[0]), problem.costs.currency) == (cost, currency)


def test_man_hours_are_carried_as_they_were_and_bar_no_file():
    problem = read("block,length,start,finish,Man-hours\nA,5,0,9,1200\nB,5,0,9,ask", costs=None)
    assert [block.man_hours for block in problem.blocks] == [1200, None]
    rows = csv.DictReader(io.StringIO(export(solve(problem), ".csv").decode("utf-8-sig")))
    assert [row["Man-hours"] for row in rows] == ["1200", "ask"]


def test_what_ifs_and_break_evens_speak_in_money():
    result, question = solve(read()), Question(priorities={"A": 400_000_000})
    assert megablock.explain(result).outsourced[0].break_even_priority == 300_000_000
    answer = megablock.what_if(result, question)
    sentence = answer_sentence(question.describe(result.problem), answer)
    assert sentence.startswith("If outsourcing A costs ₩400,000,000, as many")
    assert "Cost: ₩106,000,000 → ₩306,000,000." in sentence
    assert sentence.endswith("the plan as it was would cost ₩406,000,000.")
    assert effect_sentence(answer) == "The change itself costs ₩200,000,000."
    taken = Scenario.of(result).taking(answer.after)
    assert [(d.about, d.value) for d in taken.decisions] == [("outsourcing_cost", "400000000")]
    assert not taken.out_of_date


def test_handouts_sum_the_cost_by_ship():
    result = solve(read())
    assert [row[5:7] for row in by_ship(result)[1]] == [[100_000_000, 0], [0, 6_000_000]]
    book = openpyxl.load_workbook(io.BytesIO(data := export(result, ".xlsx")))
    assert dict(book["Summary"].values)["Cost"] == 106_000_000
    assert megablock.read_plan(data, result.problem, on_notice=pytest.fail) == result.plan


def test_costs_and_lateness_come_back_from_a_workbook_and_a_project():
    problem = replace(
        read(costs=Costs(currency="usd", outsourcing="3/metre-day", day="0.5/t")), lateness="7,2,1"
    )
    problem = problem.with_block(replace(problem.blocks[0], late_risk="riskier", man_hours=9))
    assert megablock.read(list_workbook(Inputs.of(problem)), on_notice=str) == problem
    scenario = Scenario.of(replace(solve(problem, iterations=50), history=()))
    assert documents.load(documents.dump(scenario)) == scenario
