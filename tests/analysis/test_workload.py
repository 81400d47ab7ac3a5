from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from megablock import Block, Calendar, InputError, Problem, Scenario, Yard, solve
from megablock.analysis.workload import workload
from megablock.model.inputs import Inputs
from megablock.model.revision import Limits
from megablock.planning.against_actual import learned_spread

MONDAY = date(2027, 3, 1)


def load(**first):
    start, finish = MONDAY + timedelta(3), MONDAY + timedelta(10)
    blocks = [
        Block("A", 10, start, start, finish, 1, weight=500, **first),
        Block("B", 10, start, start, finish, 1, weight=250),
        Block("out", 99, start, start, finish, 1, weight=900),
    ]
    result = solve(Problem(blocks, Yard(20, calendar=Calendar(weekdays_off=[5, 6]))))
    return workload(result.problem, result.plan)


def test_work_is_spread_over_working_days_by_the_week():
    weeks = [MONDAY.toordinal(), MONDAY.toordinal() + 7]
    assert load().amounts["work"] == dict(zip(weeks, (300, 450), strict=True))
    by_hours = load(man_hours=1000)
    assert (by_hours.amounts["work"], by_hours.unknown) == (
        dict(zip(weeks, (400, 600), strict=True)),
        1,
    )


def test_only_what_exceeds_a_limit_is_flagged():
    limits = Limits(lifts=Decimal(2), tonnes=Decimal(700), work=Decimal(300))
    flagged = [(e.measure, e.day - MONDAY.toordinal(), e.amount) for e in load().excesses(limits)]
    assert flagged == [("tonnes", 10, 750), ("work", 7, 450)]


def test_a_block_that_is_driven_out_is_work_but_no_lift():
    driven, finish = load(leaves_by="transporter"), MONDAY.toordinal() + 10
    assert driven.amounts == load().amounts | {"lifts": {finish: 1}, "tonnes": {finish: 250}}
    [excess] = driven.excesses(Limits(lifts=Decimal(1), tonnes=Decimal(200)))
    assert [block.name for block in excess.blocks] == ["B"]


def test_the_spread_is_learned_once_there_are_enough_finishes():
    late = [-1] * 2 + [0] * 18 + [1] * 7 + [3] * 3
    done = Block("B", 1, 0, 0, 10, 1)
    blocks = [replace(done, name=f"B{n}", erected_on=10 + days) for n, days in enumerate(late)]
    assert learned_spread(Scenario(inputs=Inputs(blocks)).days_late()) == (20, 7, 0, 3)
    with pytest.raises(InputError, match="so far: 29"):
        learned_spread(late[1:])
