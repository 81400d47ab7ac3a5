"""A block that is put on a spot is turned to fit it, and keeps to its road."""

import csv
import io
from dataclasses import replace

import pytest

import megablock as mb
from megablock import Bay, Block, Fact, Problem, Scenario, Spot, Yard
from megablock.exports.writing import export
from megablock.model.spots import even_spots, placed_by_spots, spots_named, spots_under
from megablock.planning.editing import edit
from megablock.planning.ticking import Tick
from megablock.solver import assess
from megablock.storage import documents

WIDE = Bay("W", 60, width=40, wide=True)
SPOTS = Spot("A", 0, 20, bay="W", front=0, back=20), Spot("C", 45, 60, bay="W", front=20, back=40)
YARD = Yard([WIDE], allow_rotation=True, spots=SPOTS)
T = Block("T", 20, 0, 2, 19, 1, width=10)
ON_C = Fact("T", "started", spot="W C")
TURNED_ON_C = ("W", 45, 20, True)


def planned(block=T, yard=YARD, position=0, across=0):
    problem = Problem([block], yard)
    stay = problem.place(problem.blocks[0], position, 0, yard.bays[0].name, across)
    return assess(problem, mb.Plan([stay]), "edited")


def after(work, day, *facts):
    return documents.load(documents.dump(work.replanned(day, facts, iterations=50)[0]))


def place(work):
    return work.result.plan.by_key[T.key].place


@pytest.mark.parametrize("block", [T, replace(T, spot="A"), replace(T, stages=[(8, 9)])])
def test_a_block_that_is_said_to_be_on_a_narrow_spot_is_turned_and_stays_so(block):
    work = after(Scenario.of(planned(block)), 3, ON_C)
    assert place(work) == place(after(work, 10)) == TURNED_ON_C


def test_the_list_can_say_so():
    work = Scenario.of(planned()).with_list([replace(T, spot="W C", state="started")])
    assert place(after(work, 3)) == TURNED_ON_C


def test_the_table_does_not_hold_it_to_the_way_it_was_planned_to_lie():
    work = Scenario.of(planned())
    block = work.on(3).settled().problem.blocks[0]
    fact = replace(Tick.of(block, YARD), spot="W C").as_fact(block, 3, YARD)
    assert place(after(work, 3, fact)) == TURNED_ON_C


def test_nor_does_the_spot_of_an_earlier_week():
    work = after(Scenario.of(planned()), 3, replace(ON_C, spot="A"))
    assert place(after(work, 10, ON_C)) == TURNED_ON_C


def test_what_is_said_of_turning_counts_even_on_the_planned_spot():
    work = Scenario.of(planned())
    assert place(after(work, 3, replace(ON_C, spot="A", rotated=True))) == ("W", 0, 0, True)
    assert place(after(work, 3, replace(ON_C, rotated=False))) == ("W", 40, 20, False)


def test_a_block_that_may_not_be_turned_stays_within_the_bay():
    work = Scenario.of(planned(replace(T, rotated="no")))
    assert place(after(work, 3, ON_C)) == ("W", 40, 20, False)


def by_spot(road, spot):
    yard = Yard([replace(WIDE, roads=[road])], allow_rotation=True, spots=[spot])
    driven = replace(T, leaves_by="transporter")
    corner = {"front": (0, 0), "left": (0, 0), "back": (0, 30), "right": (40, 0)}[road]
    result = planned(driven, yard, *corner)
    wanted = replace(driven, spot=spot.name, started_on=0)
    found = placed_by_spots(yard, {0: wanted}, result.plan.in_house)[0].place
    return result, result.problem.placed(driven, found, 0)


@pytest.mark.parametrize(
    ("road", "sides", "expected"),
    [
        ("back", (30, 60, 10, 40), (30, 30, False)),
        ("right", (30, 60, 10, 40), (40, 10, False)),
        ("right", (48, 60, 10, 40), (50, 10, True)),
        ("front", (30, 60, 2, 12), (30, 0, False)),
    ],
)
def test_a_block_that_needs_a_road_can_be_placed_by_its_spot(road, sides, expected):
    left, right, front, back = sides
    result, stay = by_spot(road, Spot("S", left, right, bay="W", front=front, back=back))
    assert edit(result, stay).plan.by_key[T.key].place[1:] == expected


def test_a_road_does_not_draw_a_block_off_its_spot():
    _result, stay = by_spot("front", Spot("S", 30, 60, bay="W", front=7, back=17))
    assert stay.place[1:] == (30, 7, False)


def on_two_spots(bay):
    yard = Yard([bay], spots=even_spots(bay, 4))
    return planned(replace(T, name="1-2", ship="007"), yard, across=None)


@pytest.mark.parametrize(
    ("bay", "words"),
    [("", "1+2"), ("3", "3 1+2"), ("May", "May 1+2"), ("North", "North 1/2"), ("A", "A 1/2")],
)
def test_joined_spots_never_look_like_a_date_or_a_fraction(bay, words):
    result = on_two_spots(Bay(bay, 40))
    [row] = csv.DictReader(io.StringIO(export(result, ".csv").decode("utf-8-sig")))
    assert (row["ship"], row["block"], row["spot"]) == ("007", "1-2", words)
    yard = result.problem.yard
    assert spots_named(yard, words) == spots_under(yard, result.plan.placements[0])


@pytest.mark.parametrize(
    ("words", "is_stale"), [("1+2", False), ("1/2", False), ("3/4", True), ("2-Jan", True)]
)
def test_old_and_new_exports_read_back(words, is_stale):
    result, notices = on_two_spots(Bay("", 40)), []
    content = export(result, ".csv").replace(b"1+2", words.encode())
    assert mb.read_plan(content, result.problem, on_notice=notices.append) == result.plan
    assert len(notices) == is_stale
