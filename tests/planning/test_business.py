from dataclasses import replace
from datetime import date, timedelta

from megablock import Block, Problem, Scenario, Yard, solve
from megablock.planning.business import list_age, moves_in_the_week
from megablock.planning.handout import Handout

MARCH = date(2027, 3, 1)


def test_the_weeks_moves_tell_lift_offs_from_drive_outs():
    lifted = Block("C", 20, 0, 0, 5, 1)
    blocks = lifted, replace(lifted, name="T", leaves_by="transporter"), Block("L", 5, 0, 0, 7, 1)
    assert moves_in_the_week(Handout.of(solve(Problem(blocks, Yard(50))))) == (3, 1, 1)


def test_a_list_ages_by_the_calendar_or_by_its_replans_while_its_plan_runs():
    block = Block("A", 20, MARCH, MARCH, MARCH + timedelta(60), 1)
    scenario = replace(Scenario.of(solve(Problem([block], Yard(50)))), given_on=MARCH)
    assert [list_age(scenario, MARCH + timedelta(days)) for days in (0, 9, 400)] == [0, 9, 0]
    twice = scenario.replanned(MARCH + timedelta(7))[0].replanned(MARCH + timedelta(21))[0]
    assert list_age(twice, MARCH) == 14
