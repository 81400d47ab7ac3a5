"""The released fields and methods of blocks, yards, problems and plans."""

from dataclasses import FrozenInstanceError, replace
from datetime import date
from decimal import Decimal

import pytest

import megablock as mb
from tests.released.support import BEST, OUT, THREE, A, B, C, Has, Saying, march, spots


def test_a_block_keeps_what_it_is_given():
    given = {
        "name": "G",
        "length": Decimal("20.5"),
        "earliest_start": 1,
        "latest_start": 3,
        "finish": 11,
        "priority": 9,
        "position": 4,
        "started_on": 2,
        "ship": "H1",
        "rule": "in-house",
        "stages": ((10, 5),),
        "grows_toward": "left",
        "bays": ("N",),
        "width": 20,
        "weight": 800,
        "extra": (("note", "x"),),
        "state": "standing",
        "erected_on": 12,
        "was_called": "F",
        "outsourcing_cost": 700,
        "day_cost": 6,
        "man_hours": 900,
        "late_risk": "safer",
    }
    block = mb.Block(**given)
    assert block == Has(**given, key=("H1", "G"), label="H1 G", standing=True, progress="erected")
    assert block.stages[0] == Has(length=10, until=5)
    assert block.unstarted() == Has(position=None, started_on=None, erected_on=None, state=None)
    assert block.ending_on(day=3) == Has(finish=3, earliest_start=1, latest_start=2, stages=())
    assert block.metre_days() == 10 * 4 + 20.5 * 6
    assert list(block.footprints(position=Decimal(4), start=2)) == [
        Has(left=14.5, right=24.5, start=2, finish=5),
        Has(left=4, right=24.5, start=5, finish=11),
    ]
    with pytest.raises(FrozenInstanceError):
        block.length = 1


def test_what_is_left_empty_in_a_block():
    block = replace(A, position=float("nan"), weight=None, length=0.1)
    assert block == Has(standing=False, progress=None, weight=None, length=Decimal("0.1"))
    assert replace(A, started_on=0).progress == "started"


def test_a_bay_refuses_blocks():
    bay = mb.Bay(name="N", length=10, width=8, crane_capacity=100)
    assert bay.refusal(block=replace(A, width=8, weight=100, bays=["N"])) is None
    for wrong in ({"length": 11}, {"width": 9}, {"weight": 101}, {"bays": ["S"]}):
        assert bay.refusal(replace(A, **wrong)) == Saying()


def test_closed_ground_includes_its_last_day():
    closure = mb.Closure(name="road", left=2, right=4, bay="N", first_day=5, last_day=7)
    assert closure == Has(
        first_day=5, last_day=7, footprint=Has(left=2, right=4, start=5, finish=8)
    )
    assert closure.describe() == Saying("road", "N", "2", "4", "5", "7")


def test_a_calendar():
    calendar = mb.Calendar(weekdays_off=[6, 5], country="kr", days_off=[march(3)])
    assert calendar == Has(weekdays_off=(5, 6), country="KR", days_off={march(3)}, holidays=())
    assert [n for n in range(1, 9) if calendar.is_working(day=march(n))] == [2, 4, 5, 8]
    assert calendar.working_days(first=march(1), end=march(8)) == 3
    assert calendar.narrow(first=march(1), last=march(7)) == (march(2), march(5))
    assert calendar.narrow(march(6), march(7)) is None
    assert {march(1), date(2027, 5, 5)} <= calendar.public_holidays(year=2027)
    assert calendar.news() == ([], [])


def test_a_calendar_with_the_holidays_of_stored_work():
    today = mb.Calendar(country="KR").public_holidays(2027)
    kept = ((2027, tuple(sorted(today - {march(1)} | {march(2)}))),)
    calendar = mb.Calendar(country="KR", holidays=kept)
    assert (calendar.holidays, calendar.news()) == (kept, ([march(1)], [march(2)]))
    assert (calendar.is_working(march(1)), calendar.is_working(march(2))) == (True, False)


def test_a_yard():
    north, south, road = mb.Bay("N", 30), mb.Bay("S", 8), mb.Closure("road", 0, 2, bay="S")
    yard = mb.Yard(bays=[north, south], closures=[road], calendar=mb.Calendar(days_off=[8]))
    assert yard == Has(bays=(north, south), closures=(road,), length=38, has_named_bays=True)
    assert (yard.bay(name="S"), yard.bay("X")) == (south, None)
    assert yard.bay_of(block=replace(A, position=0, bays=["N"])) == north
    assert yard.bays_for(block=A) == [north]
    assert (yard.closures_in(bay=south), yard.closures_in(north)) == ([road], [])
    assert [yard.start_window(block=B, as_of=n) for n in (None, 11, 13)] == [
        (9, 12),
        (11, 12),
        None,
    ]
    assert mb.Yard(10) == Has(bays=(mb.Bay("", 10),), has_named_bays=False, calendar=mb.Calendar())


def test_a_problem_and_its_settings():
    settings = {
        "yard": mb.Yard(10),
        "compression_cost": 2,
        "least_outsourcing_first": False,
        "as_of": 9,
        "notice_days": 3,
        "short_notice_cost": 7,
        "lateness": (3, 1),
        "costs": mb.Costs(currency="USD"),
    }
    problem = mb.Problem(blocks=[A, B], set_aside=[replace(C, state="cancelled")], **settings)
    assert problem == Has(**settings, blocks=(A, B), set_aside=(Has(name="C"),), dated=False)
    assert problem == Has(settings=Has(**settings), stranding_cost=7, typical_worth=25)
    assert problem == Has(in_money=False, usual_day_cost=2)
    assert (problem.worth(block=B), problem.day_cost(block=B)) == (20, 2)
    assert problem.score_of(block=B, start=11) == 14
    assert problem.valued(block=B, worth=4) == replace(B, priority=4)
    assert (problem.decide_by(block=B), THREE.decide_by(B)) == (5, None)
    assert (problem.start_window(block=B), problem.start_window(A)) == ((9, 12), None)
    assert (THREE.stranding_cost, replace(THREE, notice_days=3).stranding_cost) == (0, 20)
    assert replace(THREE, least_outsourcing_first=True).score_of(B, 11) == 20


def test_problems_made_from_a_problem():
    assert THREE.only(blocks=[B]) == mb.Problem([B], mb.Yard(10))
    assert THREE.until(horizon=11).blocks == (A, C)
    assert THREE.with_block(block=replace(B, priority=1)).blocks == (A, replace(B, priority=1), C)
    cancelled = THREE.with_block(replace(C, state="cancelled"))
    assert cancelled == Has(blocks=(A, B), set_aside=(Has(name="C"),))
    twins = mb.Problem.unchecked(**THREE.settings, blocks=(A, A), set_aside=())
    assert (THREE.faults(), twins.faults()) == ([], [Has(message=Saying("A"))])


def test_the_days_of_a_problem():
    dated = mb.Problem([mb.Block("A", 5, march(1), march(2), march(9), 1)], mb.Yard(10))
    assert (THREE.day(number=4), dated.day(march(4).toordinal())) == (4, march(4))
    assert THREE.expect_day(day=4, what="day") is None
    with pytest.raises(mb.InputError, match="launch"):
        dated.expect_day(4, "launch")


def test_the_history_in_a_problem():
    standing = replace(A, position=0, started_on=0, finish=15)
    reserved = replace(B, position=0)
    problem = mb.Problem([standing, reserved, C], mb.Yard(10), as_of=5)
    assert [problem.has_begun(block=each) for each in problem.blocks] == [True, False, False]
    assert [problem.can_be_stranded(block=each) for each in problem.blocks] == [False, False, True]
    assert (spots(problem.begun()), problem.lost_reservations()) == ({"A": ("", 0, 0)}, [reserved])
    assert [replace(problem, as_of=n).has_left(block=standing) for n in (5, 16)] == [False, True]


def test_a_plan():
    late = THREE.place(block=B, position=0, start=10, bay="")
    plan = mb.Plan(placements=[mb.Placement(A, 0, 0), late, THREE.place(C)], read_for=THREE)
    assert late == Has(block=B, position=0, start=10, bay="", spot=("", 0, 10), compression=2)
    assert list(late.footprints()) == [Has(left=0, right=10, start=10, finish=20)]
    assert plan.outsourced == (Has(status="outsourced", in_house=False, spot=OUT, compression=0),)
    assert (spots(plan), plan.read_for, plan.compression_days) == (BEST, THREE, 2)
    resting = mb.Placement(B, 0, 10, calendar=mb.Calendar(days_off=[9]))
    assert (resting.compression, resting.calendar.days_off) == (1, {9})
    early = plan.with_placements(changed=[mb.Placement(B, 0, 9)])
    [fault] = mb.check(THREE, early)
    assert set(fault.blocks) == {"H1 A", "H1 B"}


def test_errors():
    fault = mb.Fault(message="Too long.", row=3, column="length", sheet="Blocks", blocks=("A",))
    assert str(fault) == Saying("Too long.", "3", "length", "Blocks")
    assert mb.InputError(faults=[fault]).faults == (fault,)
    assert mb.InputError("No.").faults == (mb.Fault("No."),)
    conflict = mb.ConflictError(message="No.", blocks=["A"], proven=False)
    assert (str(conflict), conflict.blocks, conflict.proven) == ("No.", ("A",), False)
    assert issubclass(mb.InputNotice, UserWarning)
