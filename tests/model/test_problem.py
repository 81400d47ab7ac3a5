from dataclasses import replace
from datetime import date

import pytest

from megablock import Bay, Block, Calendar, Closure, InputError, Problem, Yard
from megablock.model.validation import MAX_BLOCKS
from tests.support.lists import names

A = Block("A", 10, 0, 2, 10, 10)
BAYS = Yard([Bay("N", 50), Bay("S", 50)], closures=[Closure("crane", 20, 25, bay="N")])


def places(blocks, yard):
    with pytest.raises(InputError) as refusal:
        Problem(blocks, yard)
    return [(fault.row, fault.column) for fault in refusal.value.faults]


def test_every_fault_is_given_at_once():
    blocks = [
        replace(A, earliest_start=3),
        replace(A, name="B", latest_start=10),
        A,
        replace(A, name="C", position=0),
        replace(A, name="D", position=9),
        replace(A, name="E", position=41),
        replace(A, name="F", length=0, priority=-1),
    ]
    assert places(blocks, Yard(50)) == [
        (1, "latest_start"),
        (2, "latest_start"),
        (3, "block"),
        (5, "position"),
        (6, "position"),
        (7, "length"),
        (7, "priority"),
    ]


@pytest.mark.parametrize(
    ("changes", "column"),
    [
        ({"stages": [(8, 3), (6, 5)]}, "stage1_length"),
        ({"stages": [(11, 3)]}, "stage1_length"),
        ({"stages": [(4, 5), (6, 3)]}, "stage1_until"),
        ({"bays": ["East"]}, "bay"),
        ({"position": 0}, "bay"),
        ({"position": 18, "bays": ["N"]}, "position"),
        ({"position": 0, "bays": ["N"], "rule": "outsourced"}, "rule"),
        ({"finish": date(2027, 1, 1)}, "finish"),
    ],
)
def test_contradictions_name_their_column(changes, column):
    assert places([replace(A, **changes)], BAYS) == [(1, column)]


def test_names_may_repeat_across_ships():
    assert len(Problem([replace(A, ship="H1"), replace(A, ship="H2")], Yard(50)).blocks) == 2


def test_an_empty_list_gets_a_message():
    with pytest.raises(InputError, match="no blocks"):
        Problem([], Yard(50))


def test_limits_are_stated():
    with pytest.raises(InputError, match="limit of 25,000 blocks"):
        Problem([A] * (MAX_BLOCKS + 1), Yard(50))
    with pytest.raises(InputError, match="100 years"):
        Problem([A, replace(A, name="B", finish=40_000)], Yard(50))


def test_the_horizon_selects_by_latest_start_and_keeps_standing_blocks():
    blocks = [
        A,
        replace(A, name="B", latest_start=3),
        replace(A, name="C", latest_start=5, position=0),
    ]
    assert names(Problem(blocks, Yard(50)).until(2).blocks) == ["A", "C"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Yard(0), "more than 0"),
        (lambda: Yard("long"), "not a number"),
        (lambda: Yard(float("nan")), "not a number"),
        (lambda: Yard(50, clearance=-1), "0 or more"),
        (lambda: Yard([Bay("N", 5), Bay("N", 5)]), "name of its own"),
        (lambda: Yard(50, closures=[Closure("c", 40, 60)]), "past the bay's 50 m"),
        (lambda: Calendar(country="Atlantis"), "country code"),
        (lambda: Calendar(weekdays_off=range(7)), "not all seven"),
        (lambda: Problem([A], Yard(50, calendar=Calendar(weekdays_off=[6]))), "with dates"),
    ],
)
def test_an_impossible_yard_is_refused_in_words(make, words):
    with pytest.raises(InputError, match=words):
        make()
