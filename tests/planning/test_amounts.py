"""Points never turn into money, and figures in money are true."""

from dataclasses import replace
from decimal import Decimal

import pytest

from megablock import (
    Block,
    Costs,
    Plan,
    Problem,
    Question,
    Rate,
    Result,
    Scenario,
    Yard,
    risk,
    solve,
    what_if,
)
from megablock.analysis.workload import workload
from megablock.model.revision import Limits
from megablock.storage import documents
from megablock.wording.answers import answer_sentence, effect_sentence

A, B = Block("A", 20, 0, 0, 10, 10), Block("B", 20, 5, 12, 30, 20)
PRICED = [replace(each, outsourcing_cost=9_000_000) for each in (A, B)]


def amounts(scenario):
    inputs = scenario.inputs
    return (
        inputs.compression_cost,
        inputs.costs.day,
        inputs.short_notice_cost,
        scenario.options.change_cost,
    )


@pytest.mark.parametrize("how", ["with_list", "with_edited"])
def test_points_are_put_by_asked_for_anew_and_come_back(how):
    problem = Problem(
        [A, B], Yard(20), compression_cost=2, short_notice_cost=30, costs=Costs(day=3)
    )
    points = Scenario.of(solve(problem))
    points = replace(points, options=replace(points.options, change_cost=Decimal(4)))
    money = documents.load(documents.dump(getattr(points, how)(PRICED)))
    assert amounts(money) == (1, None, None, None)
    assert "These were points" in money.amounts_to_give()
    assert "short notice (30); Cost of changing a block (4)" in money.amounts_to_give()
    assert money.replanned(1)[0].amounts_to_give() is None

    money = replace(money, inputs=replace(money.inputs, short_notice_cost=5_000_000))
    assert "short notice" not in money.amounts_to_give()
    back = getattr(money, how)([A, B])
    assert amounts(back) == (2, Rate(3), 30, 4)
    assert amounts(getattr(back, how)(PRICED)) == (1, None, 5_000_000, None)


def test_least_outsourcing_first_has_one_figure_in_money():
    problem = Problem(PRICED, Yard(20), least_outsourcing_first=True, costs=Costs(day=1000))
    answer = what_if(solve(problem), Question(lengths={"": 40}))
    assert "Cost: ₩5,000 → ₩0." in answer_sentence("it is longer", answer)
    assert effect_sentence(answer) == "The change itself saves ₩5,000."
    assert answer.after.gain_over(answer.before) == 5000


@pytest.mark.parametrize("worth", [90_000_000, 20_000_000])
def test_the_expected_cost_is_never_below_the_cost_on_paper(worth):
    late = Block("L", 20, 6, 12, 30, 1, outsourcing_cost=worth, day_cost=5_000_000)
    for neighbour, start in ((replace(PRICED[0], finish=1), 12), (PRICED[0], 12), (PRICED[0], 11)):
        problem = Problem([neighbour, late], Yard(20))
        placed = Result.of(
            problem, Plan([problem.place(neighbour, 0, 0), problem.place(late, 0, start)]), "edited"
        )
        assert placed.figure(risk(placed).expected_objective) >= placed.spending.total >= 25_000_000


@pytest.mark.parametrize("weights", [["450.1"], ["150.05", "300.05"], ["0.1", "0.2"]])
def test_a_load_at_its_limit_is_not_over_it(weights):
    blocks = [Block(f"B{n}", 5, 0, 0, 7, 1, weight=each) for n, each in enumerate(weights)]
    result, total = solve(Problem(blocks, Yard(20))), sum(map(Decimal, weights))
    load = workload(result.problem, result.plan)
    assert list(load.excesses(Limits(tonnes=total, work=total))) == []
    assert [each.measure for each in load.excesses(Limits(tonnes=total - Decimal("0.01")))] == [
        "tonnes"
    ]
