"""A block whose position is only reserved follows decisions like any that has not started."""

from dataclasses import replace

import pytest

import megablock as mb
from megablock import Bay, Block, Fact, InputError, Problem, Question, Scenario, Yard
from megablock.planning.ticking import Tick
from megablock.storage import documents

A = Block("A", 10, 20, 22, 40, 10, ship="H1", position=0, state="not started")
B = replace(A, name="B", position=None)
POSTPONE = Question(slips={"H1": 30})


def first_week(*blocks, yard=None):
    return Scenario.of(mb.solve(Problem(blocks or (A, B), yard or Yard(50)), iterations=50))


def stay_of_a(result):
    stay = result.plan.by_key[A.key]
    return stay.position, stay.block.earliest_start, stay.block.latest_start, stay.block.finish


@pytest.mark.parametrize("state", ["not started", None])
@pytest.mark.parametrize("is_wide", [False, True])
def test_postponing_its_ship_moves_all_its_days_for_good(state, is_wide):
    blocks = [replace(each, state=state, width=10) for each in (A, B)]
    blocks[0] = replace(blocks[0], position_across=0 if is_wide else None)
    yard = Yard([Bay("W", 50, width=20, wide=True)]) if is_wide else None
    work = first_week(*blocks, yard=yard).replanned(7, decided=POSTPONE, iterations=50)[0]
    assert stay_of_a(work.result) == (0, 50, 52, 70)
    work = documents.load(documents.dump(work.issued()))
    for later in (work, work.with_list(blocks)):
        result = later.replanned(28, iterations=50)[0].result
        assert (stay_of_a(result), result.problem.begun()) == ((0, 50, 52, 70), [])


@pytest.mark.parametrize("today", [None, 7])
def test_a_what_if_moves_all_its_days_and_its_stages(today):
    before = mb.solve(Problem([replace(A, stages=[(5, 30)]), B], Yard(50), as_of=today))
    after = mb.what_if(before, POSTPONE).after
    assert (stay_of_a(after), after.problem.blocks[0].stages) == ((0, 50, 52, 70), ((5, 60),))


@pytest.mark.parametrize(
    ("block", "today"),
    [
        (replace(A, state=None), None),
        (replace(A, state=None), 21),
        (replace(A, state="started"), 20),
        (replace(B, state="started"), None),
    ],
)
def test_a_block_that_is_there_keeps_its_start(block, today):
    [slipped] = POSTPONE.applied_to(Problem([block], Yard(50), as_of=today)).blocks
    assert (slipped.earliest_start, slipped.finish) == (20, 70)


def test_a_place_that_is_taken_by_then_is_told_of_by_a_what_if_and_given_up_by_a_replan():
    work = first_week(replace(A, position=20)).replanned(7, iterations=50)[0]
    closed = Question(close=[mb.Closure("paving", 20, 30, first_day=45, last_day=80)])
    question = POSTPONE.and_also(closed)
    with pytest.raises(InputError, match="H1 A"):
        mb.what_if(work.result, question)
    position, *days = stay_of_a(work.replanned(8, decided=question, iterations=50)[0].result)
    assert (position in (None, 20), days) == (False, [50, 52, 70])


@pytest.mark.parametrize("days", [[7], [7, 14]])
def test_a_later_erection_day_in_the_table_keeps_its_place(days):
    work = first_week()
    for day in days[:-1]:
        work = work.replanned(day, iterations=50)[0]
    block, tick = work.on(days[-1]).settled().problem.blocks[0], Tick("not started", leaves=70)
    said = [tick.as_fact(block, days[-1])], tick.as_question(block, days[-1])
    work = work.replanned(days[-1], *said, iterations=50)[0]
    assert (stay_of_a(work.result), work.result.problem.blocks[0].position) == ((0, 50, 52, 70), 0)
    assert not work.out_of_date


def test_saying_that_a_standing_block_has_not_started_takes_its_position_away():
    assert Fact("A", "not started").applied_to(replace(A, state=None)).position is None


@pytest.mark.parametrize("name", ["H1", "H1 A"])
def test_it_can_be_sent_out_and_stays_out(name):
    work, question = first_week(), Question(outsource=[name])
    assert stay_of_a(mb.what_if(work.result, question).after)[0] is None
    work = work.replanned(7, decided=question, iterations=50)[0]
    assert stay_of_a(work.result)[0] is None
    assert stay_of_a(work.with_list([A, B]).replanned(14, iterations=50)[0].result)[0] is None


def test_once_it_is_there_it_cannot_be_sent_out():
    with pytest.raises(InputError, match="is in the yard"):
        first_week().replanned(21, [Fact("A", "started", "H1")], Question(outsource=["H1 A"]))
