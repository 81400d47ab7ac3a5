"""Plans in money, and plans that allow for late blocks."""

from dataclasses import replace

import pytest

import megablock as mb
from tests.released.support import BEST, OUT, THREE, A, B, C, Has, spots

TYPICAL = (58, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1)
# B starts on time in half of the cases, a day late in a quarter, and is stranded in the rest.
SPREAD = (2, 1, 0, 1)


def test_rates():
    rate = mb.Rate(amount=3, per="tonne")
    assert (rate, mb.Rate.of(given="3/t"), mb.Rate.of(str(rate))) == (
        Has(amount=3, per="tonne"),
        rate,
        rate,
    )
    assert [mb.Rate.of(each) for each in (None, 5, "9,000/metre-day")] == [
        None,
        mb.Rate(5, "block"),
        mb.Rate(9000, "metre-day"),
    ]
    rates = (mb.Rate(3, per) for per in ("block", "tonne", "metre-day"))
    assert [each.times(tonnes=10, metre_days=100) for each in rates] == [3, 30, 300]
    assert rate.times(None, 100) is None
    with pytest.raises(mb.InputError):
        mb.Rate(3, "week")


def test_costs():
    costs = mb.Costs(currency="usd", outsourcing="2/metre-day", day="3/metre-day", used=True)
    assert costs == Has(currency="USD", used=True)
    assert costs == Has(outsourcing=mb.Rate(2, "metre-day"), day=mb.Rate(3, "metre-day"))
    own = replace(B, outsourcing_cost=7, day_cost=1)
    assert (costs.of_outsourcing(block=B), costs.of_a_day(block=B)) == (240, 30)
    assert (costs.of_outsourcing(own), costs.of_a_day(own)) == (7, 1)
    assert [each.apply_to(blocks=(B,)) for each in (costs, mb.Costs())] == [True, False]
    assert (mb.Costs().apply_to((own,)), replace(costs, used=False).apply_to((own,))) == (
        True,
        False,
    )


def test_a_plan_in_money():
    costs = mb.Costs(outsourcing=mb.Rate(2, "metre-day"), day=30)
    problem = replace(THREE, costs=costs)
    assert problem == Has(in_money=True, usual_day_cost=30, typical_worth=200)
    assert (problem.worth(A), problem.valued(A, 9).outsourcing_cost) == (200, 9)
    # A saves 40 more than C, but would cost B two days at 30.
    result = mb.solve(problem, workers=1)
    assert result == Has(objective=160 + 240, bound=400, status="optimal")
    assert spots(result.plan) == {"A": OUT, "B": ("", 0, 8), "C": ("", 0, 0)}
    assert list(mb.to_frame(result)["plan_cost"]) == [200, 0, 0]
    assert mb.close_calls(result, only=["A"], workers=1) == [
        Has(worth=200, break_even_priority=220, margin=20)
    ]
    assert mb.solve(replace(problem, costs=replace(costs, used=False)), workers=1).objective == 48


def test_a_block_with_no_cost_is_a_fault():
    with pytest.raises(mb.InputError) as error:
        replace(THREE, blocks=[replace(A, outsourcing_cost=5), C])
    assert error.value.faults == (Has(blocks=("H2 C",)),)


def test_the_risk_of_a_plan(solved):
    at_risk = {"block": B, "chance": 0.25, "loss": 4.75, "after": A, "spare_days": 2}
    means = {"lateness": SPREAD, "expected_objective": 30 + 18 / 2 + 17 / 4}
    means |= {"expected_stranded": 0.25}
    assert mb.risk(plan=solved, lateness=SPREAD) == Has(**means, blocks=(Has(**at_risk),))
    built = mb.Risk(**means, blocks=(mb.BlockRisk(**at_risk),))
    assert built == Has(**means, blocks=(Has(**at_risk),))
    for typical in (mb.risk(solved), mb.risk(solved, "typical")):
        assert typical == Has(lateness=TYPICAL, expected_stranded=pytest.approx(0.19))


@pytest.mark.parametrize(("mark", "chance"), [("riskier", 1 - 0.75**2), ("safer", 0.25**2)])
def test_marked_blocks(solved, mark, chance):
    plan = mb.Plan(solved.plan, read_for=THREE.with_block(replace(A, late_risk=mark)))
    assert mb.risk(plan, SPREAD).expected_stranded == pytest.approx(chance)


def test_a_stranded_block_costs_short_notice(solved):
    plan = mb.Plan(solved.plan, read_for=replace(THREE, lateness=SPREAD, short_notice_cost=8))
    assert mb.risk(plan).expected_objective == 43.25 - 8 / 4


def test_planning_for_late_blocks(solved):
    result = mb.solve(replace(THREE, lateness=SPREAD), iterations=500, workers=1)
    assert result == Has(objective=48, bound=48, aim=43.25, risk=mb.risk(solved, SPREAD))
    assert spots(result.plan) == BEST
    # At 27, C loses a point on paper, but never strands B.
    close = replace(THREE.with_block(replace(C, priority=27)), lateness=SPREAD)
    safe = mb.solve(close, iterations=5000, workers=1)
    assert safe == Has(objective=47, aim=46, status="feasible", risk=Has(expected_stranded=0))
