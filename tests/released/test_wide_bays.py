"""Bays in which blocks stand side by side, named spots, and the yard from above."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

import megablock as mb
from tests.released.support import (
    FLOOR,
    FLOOR_LIST,
    FULL,
    OUT,
    WIDE,
    A,
    Has,
    N,
    S,
    Saying,
    T,
    kinds,
    march,
    spots,
)

ROW = mb.Bay("Q", 25, width=12)
AFT = mb.Spot("Aft", 0, 20, bay="W", front=10, back=20)
SIDE = mb.Spot("Side", 20, 30, bay="W")
CRANE = mb.Closure("crane", 20, 30, bay="W", front=15, back=20)
TURNED = mb.Placement(T, 20, 5, bay="W", position_across=0, rotated=True)


@pytest.fixture(scope="module")
def full():
    return mb.solve(FLOOR, method="exact", workers=1)


def test_a_wide_bay():
    given = {"name": "W", "length": 30, "width": 15, "wide": True, "roads": ("front", "left")}
    given |= {"map_x": 4, "map_y": 5, "map_angle": 90}
    bay = mb.Bay(**given)
    assert (bay, bay.describe()) == (Has(**given, depth=15), Saying("W", "30", "15"))
    assert Has(wide=False, roads=(), map_x=None, map_y=None, map_angle=None, depth=12) == ROW
    assert (WIDE.rotations(block=T), WIDE.rotations(T, allowed=True)) == ([False], [False, True])
    assert (bay.rotations(T, True), ROW.rotations(T, True)) == ([False], [False])
    assert [each.holds(block=T, place=TURNED.place) for each in (WIDE, bay)] == [True, False]
    short = replace(WIDE, length=10)
    assert (short.refusal(T), short.refusal(T, allow_rotation=True)) == (Saying(), None)
    assert WIDE.refusal(A) == Saying()


def test_a_block_in_a_wide_bay():
    given = {"position_across": 3, "rotated": "either", "leaves_by": "transporter", "spot": "Aft"}
    assert replace(S, **given) == Has(**given)
    assert [replace(T, rotated=each).rotated for each in (True, False)] == ["yes", "no"]
    assert (T.extent(rotated=False), T.extent(True)) == ((20, 10), (10, 20))
    ways = [replace(T, rotated=each) for each in (None, "no", "yes", "either")]
    both, straight, turned = (False, True), (False,), (True,)
    assert [each.rotations(allowed=True) for each in ways] == [both, straight, turned, both]
    assert [each.rotations(False) for each in ways] == [straight, straight, turned, both]
    there = T.at(place=TURNED.place)
    assert there == Has(position=20, position_across=0, rotated="yes", bays=("W",))
    assert (there.place, T.place) == (TURNED.place, None)
    assert replace(there, spot="Side").unplaced() == Has(
        position=None, position_across=None, spot=""
    )


def test_a_turned_block_grows_toward_the_back():
    assert list(replace(T, stages=[(8, 9)]).patches(place=TURNED.place, start=5)) == [
        Has(left=20, right=30, front=0, back=8, start=5, finish=9),
        Has(left=20, right=30, front=0, back=20, start=9, finish=25),
    ]


def test_a_placement_in_a_wide_bay():
    place, ground = TURNED.place, Has(left=20, right=30, front=0, back=20, start=5, finish=25)
    assert place == Has(bay="W", position=20, across=0, rotated=True)
    assert Has(position_across=0, rotated=True, spot=FULL["T"], patches=(ground,)) == TURNED
    assert mb.Placement(A, 0, 0) == Has(position_across=None, rotated=False)
    assert mb.Placement.of(block=T, place=place, start=5, calendar=mb.Calendar()) == TURNED
    assert mb.Placement.of(T, None, None) == Has(spot=OUT, place=None, patches=())
    assert FLOOR.place(T, 20, 5, "W", position_across=0, rotated=True) == TURNED
    assert FLOOR.placed(block=T, place=place, start=5) == TURNED


def test_what_a_placement_meets():
    spaced = mb.Yard([WIDE], closures=[CRANE], clearance=1, changeover_days=2)
    behind = FLOOR.place(N, 0, 2, "W", 10)
    assert TURNED.claims(yard=spaced) == [
        Has(left=20, right=31, front=0, back=21, start=5, finish=27)
    ]
    clashes = [TURNED.clashes_with(other=behind, yard=each) for each in (FLOOR.yard, spaced)]
    assert clashes == [False, True]
    assert (TURNED.closures_under(yard=spaced), behind.closures_under(spaced)) == ([CRANE], [])
    assert [each.sticks_out(bay=WIDE) for each in (TURNED, replace(TURNED, rotated=False))] == [
        False,
        True,
    ]


def test_a_closed_rectangle():
    assert Has(front=15, back=20, patch=Has(left=20, right=30, front=15, back=20)) == CRANE
    assert CRANE.describe() == Saying("crane", "W", "20", "30", "15")
    assert list(CRANE.contradictions(length=30, width=20)) == []
    faults = dict(CRANE.contradictions(Decimal(25), Decimal(18)))
    assert faults == {"to": Saying("25"), "to_across": Saying("18")}
    with pytest.raises(mb.InputError):
        mb.Yard([replace(WIDE, width=18)], closures=[CRANE])


def test_a_spot():
    given = {"name": "3", "left": 1, "right": 20, "bay": "W", "front": 10, "back": 18}
    spot = mb.Spot(**given)
    assert spot == Has(**given, label="W 3", patch=Has(left=1, right=20, front=10, back=18))
    assert replace(spot, name="W-3").label == "W-3"
    assert [spot.lies_in(length=30, width=each) for each in (20, 10, None)] == [True, False, True]
    assert list(spot.contradictions(length=30, width=20)) == []
    assert dict(replace(spot, left=25).contradictions(30, 20)) == {"to": Saying()}
    with pytest.raises(mb.InputError):
        mb.Yard([WIDE], spots=[spot, spot])


def test_a_yard_of_both_kinds():
    yard = mb.Yard([ROW, WIDE], allow_rotation=True, spots=[AFT, SIDE])
    assert yard == Has(allow_rotation=True, spots=(AFT, SIDE), has_wide_bays=True)
    assert yard.spots_by_bay == {"Q": [], "W": [AFT, SIDE]}
    assert mb.Yard(10) == Has(allow_rotation=False, spots=(), has_wide_bays=False)
    assert FLOOR.yard.place_of(block=S) == Has(bay="W", position=0, across=0, rotated=False)
    assert yard.place_of(T) is None
    in_the_row = replace(TURNED, bay="Q").place
    assert yard.fitted(place=in_the_row) == Has(bay="Q", position=20, across=None, rotated=False)
    assert (yard.size_of(block=T), mb.Yard(30).size_of(T)) == (Saying("20", "10"), "20")
    assert mb.Yard(10, changeover_days=2).gone(block=T) == 27
    assert list(yard.corners(bay=WIDE, block=T)) == [
        Has(rotated=False, left=0, right=10, front=0, back=10),
        Has(rotated=True, left=0, right=20, front=0, back=0),
    ]


def test_a_transporter_needs_a_road():
    driven, by_a_road = replace(T, leaves_by="transporter"), replace(WIDE, roads=["back"])
    yard = mb.Yard([ROW, by_a_road])
    assert [yard.needs_road(block=each) for each in (driven, T)] == [True, False]
    assert not FLOOR.yard.needs_road(driven)
    assert [yard.refusal(bay=each, block=driven) for each in yard.bays] == [Saying(), None]
    assert list(yard.corners(by_a_road, driven)) == [Has(left=0, right=10, front=10, back=10)]


def test_the_drawing_is_no_part_of_the_plan(solved):
    drawn = mb.Yard([replace(WIDE, map_x=9, map_angle=90)], allow_rotation=True, spots=[AFT])
    assert drawn.undrawn == FLOOR.yard
    assert FLOOR.plans_like(other=replace(FLOOR, yard=drawn))
    assert not FLOOR.plans_like(replace(FLOOR, yard=mb.Yard([WIDE])))
    named = mb.Yard(10, spots=[mb.Spot("Quay", 0, 10)])
    work = mb.Scenario.of(solved).with_yard(named)
    assert (work.out_of_date, work.redrawn().result.problem.yard) == (False, named)


@pytest.mark.parametrize("method", ["auto", "ga", "exact"])
def test_each_method_turns_a_block(method):
    ga = mb.GAParameters(population=60, generations=20, repeats=2)
    result = mb.solve(FLOOR, method=method, ga=ga, workers=1)
    assert (result.objective, spots(result.plan)) == (55, FULL)


@pytest.mark.parametrize(
    ("yard", "block", "objective"),
    [
        (mb.Yard([WIDE]), T, 50),
        (mb.Yard([WIDE]), replace(T, rotated="either"), 55),
        (FLOOR.yard, replace(T, rotated="no"), 50),
        (replace(FLOOR.yard, closures=[CRANE]), T, 50),
        (replace(FLOOR.yard, clearance=1), T, 30),
        (replace(FLOOR.yard, spots=[AFT]), T, 55),
    ],
)
def test_what_decides_the_best_plan(yard, block, objective):
    result = mb.solve(mb.Problem([S, N, block], yard), method="exact", workers=1)
    assert result == Has(objective=objective, status="optimal")


def test_checking_a_wide_plan(full):
    [overlap] = mb.check(FLOOR, full.plan.with_placements([FLOOR.place(N, 0, 2, "W", 9)]))
    assert set(overlap.blocks) == {"H3 S", "H3 N"}
    assert mb.check(replace(FLOOR, yard=mb.Yard([WIDE])), full.plan) == [Has(blocks=("H4 T",))]


def test_a_wide_list_and_its_plan_go_in_and_come_out(full):
    text = FLOOR_LIST.encode()
    for yard in ({"bays": [WIDE], "allow_rotation": True}, {"yard": FLOOR.yard}):
        assert mb.read(text, **yard, on_notice=str) == FLOOR
    overruled = mb.read(text, yard=FLOOR.yard, allow_rotation=False, spots=[AFT], on_notice=str)
    assert overruled.yard == mb.Yard([WIDE], spots=[AFT])
    frame = mb.to_frame(full)
    assert frame.to_dict("records") == [
        Has(block="S", position=0, position_across=0, rotated="no"),
        Has(block="N", position=0, position_across=10, rotated="no"),
        Has(block="T", position=20, position_across=0, rotated="yes"),
    ]
    assert spots(mb.read_plan(frame, FLOOR)) == FULL


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("rotated", "either", Has(rotated="either")),
        ("may_turn", "yes", Has(rotated="either")),
        ("may_turn", "no", Has(rotated="no")),
        ("leaves_by", "transporter", Has(leaves_by="transporter")),
        ("spot", "Aft", Has(position=0, position_across=10)),
    ],
)
def test_the_columns_of_a_wide_list(header, cell, expected):
    text = f"block,length,width,start,finish,{header}\nX,20,10,1,9,{cell}"
    problem = mb.read(text.encode(), bays=[WIDE], spots=[AFT], on_notice=str)
    assert problem.blocks == (expected,)


def test_a_fact_in_a_wide_bay(full):
    given = {"position": 20, "position_across": 0, "rotated": True, "said_after": 2}
    fact = mb.Fact("T", "started", "H4", **given)
    assert fact == Has(**given, spot="", says_where=True)
    assert fact.applied_to(T) == Has(position=20, position_across=0, rotated="yes")
    by_spot = mb.Fact("N", "started", "H3", spot="Aft")
    assert (by_spot.says_where, mb.Fact("N", "started").says_where) == (True, False)
    assert by_spot.in_metres(plan=full.plan) == Has(
        bay="W", position=0, position_across=10, rotated=False
    )


def test_a_block_that_began_elsewhere_takes_the_ground_of_another(full):
    fact = mb.Fact("N", "started", started_on=2, position=5, position_across=10)
    week = mb.replan(FLOOR, full, 3, facts=[fact], workers=1)
    assert spots(week.after.plan) == FULL | {"N": ("W", 5, 2, 10, False), "T": OUT}
    assert kinds(week.changes) == {"N": "moved", "T": "went out"}
    [gone] = (each for each in week.changes if each.kind == "went out")
    assert gone.describe_spots(yard=replace(FLOOR.yard, spots=[SIDE]))[0] == Saying("Side", "20")


def drawn(figure):
    """The blocks that a figure names in any way."""
    text = json.dumps(json.loads(figure.to_json())["data"])
    return {block.name for block in FLOOR.blocks if block.label in text}


def test_the_floor_plan(full):
    assert drawn(mb.floor_plan(plan=full, day=0, days_ahead=0)) == {"S"}
    assert drawn(mb.floor_plan(full, 0, days_ahead=3)) == {"S", "N"}
    assert drawn(mb.floor_plan(full, "26")) == {"S", "N"}
    assert drawn(mb.floor_plan(full, 0)) == drawn(mb.floor_plan(full, days_ahead=0)) == set(FULL)
    by_ship, by_priority = (mb.floor_plan(full, 9, colour_by=way) for way in ("ship", "priority"))
    assert "H4" in {each.name for each in by_ship.data} - {each.name for each in by_priority.data}
    low, high = (mb.floor_plan(full, height=each).layout.height for each in (250, 500))
    assert low < high
    with pytest.raises(mb.InputError):
        mb.floor_plan(full, march(1))


def test_the_floor_plan_of_a_comparison_shows_more_than_its_plan(full):
    less = mb.as_result(mb.Plan(full.plan.with_placements([mb.Placement(T)]), read_for=FLOOR))
    plain, compared = (mb.floor_plan(each, 9) for each in (full, mb.compare(less, full)))
    assert drawn(compared) == set(FULL)
    assert len(compared.data) > len(plain.data)
