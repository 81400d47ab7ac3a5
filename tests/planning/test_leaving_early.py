"""A growing block that leaves in the middle of a stage keeps that stage's length."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

import megablock as mb
from megablock import Bay, Block, Fact, Problem, Question, Scenario, Yard
from megablock.planning.ticking import Tick
from megablock.solver import assess
from megablock.storage import documents

G = Block("G", 40, 0, 0, 20, 10, stages=[(16, 10)], width=10)
N = Block("N", 24, 0, 0, 6, 10, width=10)
ERECTED = Fact("G", "erected", erected_on=8)
YARDS = Yard(40), Yard([Bay("W", 40, width=10, wide=True)])


def first_week(grower=G, neighbour=N, yard=YARDS[0]):
    problem, bay = Problem([grower, neighbour], yard), yard.bays[0]
    plan = mb.Plan(
        problem.place(block, position, block.earliest_start, bay.name, 0 if bay.wide else None)
        for block, position in ((grower, 0), (neighbour, 16))
    )
    return Scenario.of(assess(problem, plan, "edited")).issued()


def lengths(scenario):
    patches = scenario.result.plan.by_key[G.key].patches
    return [(each.right - each.left, each.start, each.finish) for each in patches]


def place_of_n(scenario):
    return scenario.result.plan.by_key[N.key].spot[1:3]


def reopened(scenario):
    return documents.load(documents.dump(scenario))


@pytest.mark.parametrize(
    ("day", "stages"),
    [
        (16, ((10, 5), (20, 10))),
        (10, ((10, 5), (20, 9))),
        (7, ((10, 5), (20, 6))),
        (6, ((10, 5),)),
        (4, ((10, 3),)),
        (1, ()),
    ],
)
def test_it_has_its_full_length_only_on_its_last_day(day, stages):
    block = replace(G, stages=[(10, 5), (20, 10)], started_on=0, position=0).ending_on(day)
    assert Problem([block], Yard(40)).blocks[0].stages == stages


@pytest.mark.parametrize("yard", YARDS)
@pytest.mark.parametrize("neighbour", [N, replace(N, finish=10)])
@pytest.mark.parametrize("said_by", ["a fact", "the table", "the list"])
def test_its_neighbour_stands_this_week_and_the_next(said_by, neighbour, yard):
    work, facts = first_week(G, neighbour, yard), [ERECTED]
    if said_by == "the table":
        block = work.on(9).settled().problem.blocks[0]
        facts = [replace(Tick.of(block, yard), state="erected", leaves=8).as_fact(block, 9, yard)]
    elif said_by == "the list":
        work, facts = work.with_list([replace(G, erected_on=8), neighbour]), []
    for day in (9, 16):
        work = reopened(work.replanned(day, facts, iterations=50)[0].issued())
        assert (lengths(work), place_of_n(work)) == ([(16, 0, 7), (40, 7, 8)], (16, 0))
        assert (work.faults, work.out_of_date) == ([], False)
        facts = []


def test_it_keeps_its_stage_on_a_calendar():
    def day(number):
        return date(2027, 3, 1) + timedelta(number)

    grower = Block("G", 40, day(0), day(0), day(21), 10, stages=[(16, day(10))])
    yard = Yard(40, calendar=mb.Calendar(weekdays_off=[5, 6]))
    work = first_week(grower, Block("N", 24, day(0), day(0), day(9), 10), yard)
    work = work.replanned(day(8), [replace(ERECTED, erected_on=day(7))], iterations=50)[0]
    assert (work.result.problem.blocks[0].stages, place_of_n(work)) == (
        ((16, day(6)),),
        (16, day(0)),
    )


def test_it_keeps_its_stage_if_it_is_expected_to_leave_early():
    work = first_week().replanned(3, [Fact("G", "standing", leaves_on=8)], iterations=50)[0]
    assert (lengths(work), place_of_n(work)) == ([(16, 0, 7), (40, 7, 8)], (16, 0))


@pytest.mark.parametrize("said_by_the_list", [False, True])
def test_growth_onto_a_neighbour_that_stays_longer_undoes_no_start(said_by_the_list):
    work, facts = first_week(), [Fact("N", "standing", leaves_on=12)]
    if said_by_the_list:
        work, facts = work.with_list([G, replace(N, finish=12)]), []
    assert work.replanned(5, facts, iterations=50)[0].result.plan.outsourced == ()


def test_a_list_may_say_that_it_has_left_from_beside_a_standing_block():
    blocks = replace(G, position=0, erected_on=8), replace(N, position=16)
    assert Problem(blocks, Yard(40)).blocks[0].stages == ((16, 7),)


def test_a_what_if_that_brings_it_forward_keeps_its_neighbour():
    work = first_week(G, replace(N, earliest_start=4, latest_start=4))
    before = work.replanned(2, iterations=50)[0].result
    answer = mb.what_if(before, Question(slips={"G": -12}))
    assert answer.after.plan.outsourced == ()


def test_bringing_it_forward_past_a_whole_stage_is_a_decision_and_leaves_the_list_alone():
    grower = replace(G, stages=[(16, 10), (30, 15)])
    work = first_week(grower).replanned(2, decided=Question(slips={"G": -12}), iterations=50)[0]
    work = reopened(work.with_edited(replace(each, priority=11) for each in work.blocks))
    assert work.inputs.blocks == (grower, N)
    work = work.with_list([grower, N]).replanned(4, iterations=50)[0]
    assert lengths(work) == [(16, 0, 7), (40, 7, 8)]
