from dataclasses import replace

import pytest

from megablock import (
    Bay,
    Block,
    Closure,
    ConflictError,
    Costs,
    Fact,
    Placement,
    Plan,
    Problem,
    Question,
    Scenario,
    Yard,
    check,
    length_needed,
    replan,
    solve,
    sweep,
    what_if,
)
from megablock.analysis.figures import use_of_the_yard
from megablock.analysis.reasons import Reasons
from megablock.charts.floor_plan import FloorView, floor_plan_chart
from megablock.charts.scene import Scene, View
from megablock.model import shifted
from megablock.solver import FIRST_FIT, solve_anchored
from megablock.storage import documents
from tests.support.brute_force import options_of
from tests.support.lists import random_floor, sample

YARD = Yard([Bay("W", 20, width=10, wide=True)], allow_rotation=True)


def test_the_holders_of_a_blocks_ground_are_the_cheapest_that_would_let_it_in():
    named = 0
    for seed in range(120):
        problem = random_floor(seed, 6, rules=False)
        blocks = [replace(b, earliest_start=b.latest_start) for b in problem.blocks]
        problem = replace(problem, blocks=blocks)
        plan = solve_anchored(problem, None, FIRST_FIT).plan
        cells = {
            e.block: next(options_of(problem, e.block.at(e.place))).cells for e in plan.in_house
        }
        for block in (each.block for each in plan.outsourced):
            ways = [{b for b in cells if cells[b] & o.cells} for o in options_of(problem, block)]
            holders = {*Reasons(problem, plan).why_out(block).holders}
            costs = [
                (any(b.standing for b in w), sum(b.priority for b in w)) for w in (holders, *ways)
            ]
            assert (holders in ways and costs[0] == min(costs)) if ways else not holders, seed
            named += bool(holders)
    assert named > 50


def test_the_use_of_a_wide_bay_goes_by_area():
    yard = replace(
        YARD, closures=[Closure("a", 0, 10, front=0, back=4), Closure("b", 0, 5, front=2, back=6)]
    )
    problem = Problem([Block("A", 10, 0, 0, 9, 1, width=7.5)], yard)
    assert use_of_the_yard(problem, solve(problem).plan) == 75 / (200 - 40 - 10)


def test_a_start_with_no_word_of_its_place_keeps_the_plans_and_a_bare_position_is_a_guess():
    problem = Problem([Block(name, 10, 0, 0, 9, 1, width=5) for name in "ABCD"], YARD)
    first = solve(problem, method="exact")
    old = first.plan.by_key["", "A"]
    for fact in (Fact("A", "started"), Fact("A", "started", position=old.position)):
        assert replan(problem, first, 1, facts=[fact]).changes == ()
    week = replan(problem, first, 1, facts=[Fact("A", "started", position=3)])
    assert week.after.plan.by_key["", "A"].position_across is not None
    assert any("how far across its bay" in str(note) for note in week.notes)
    assert check(week.after.problem, week.after.plan) == []


def test_a_bay_that_becomes_wide_or_a_row_again_is_no_dead_end():
    blocks = [Block(f"B{n}", 8, 3 * n, 3 * n + 1, 3 * n + 12, 5, width=4) for n in range(8)]
    row = replace(YARD, bays=[Bay("W", 20, width=10)])
    result = solve(Problem(blocks, row), iterations=500)
    for day, yard in ((4, YARD), (10, row), (16, YARD)):
        result = replan(Problem(blocks, yard), result, day, iterations=500).after
        assert check(result.problem, result.plan) == []
    assert result.plan.placements[-1].position_across is not None


def test_the_view_from_above_is_to_scale_and_the_board_hides_no_stay_behind_another():
    problem = sample("dockside")
    plan, day = solve_anchored(problem, None, FIRST_FIT).plan, problem.blocks[60].finish
    figure = floor_plan_chart(problem, plan, FloorView(day=day.toordinal()))
    bays, *others = figure.data
    sides = zip(problem.yard.bays, bays.base, bays.y, bays.width, strict=True)
    origins = {bay.name: (x, y - wide / 2) for bay, x, y, wide in sides}
    drawn = {
        tuple(round(each, 6) for each in (x, x + long, y - wide / 2, y + wide / 2))
        for trace in others
        if trace.type == "bar"
        for x, long, y, wide in zip(trace.base, trace.x, trace.y, trace.width, strict=True)
    }
    there = {
        tuple(round(float(edge) + origins[each.bay][n > 1], 6) for n, edge in enumerate(patch[:4]))
        for each in plan
        for patch in each.patches
        if each.position_across is not None and patch.start <= day.toordinal() < patch.finish
    }
    assert len(there) > 10 and there <= drawn
    assert figure.layout.yaxis.scaleanchor == "x"

    boxes = [box for shape in Scene(problem, plan, View()).shapes for box in shape.boxes]
    for n, a in enumerate(boxes):
        assert not any(
            a.left + 1e-9 < b.right
            and b.left + 1e-9 < a.right
            and a.start < b.end
            and b.start < a.end
            for b in boxes[:n]
        )


def test_a_lock_holds_when_its_bay_becomes_a_row():
    blocks = [Block("A", 5, 9, 9, 20, 5, width=4)]
    plan = Plan([Placement(blocks[0], 7, 9, bay="W", position_across=3)])
    week = replan(Problem(blocks, Yard([Bay("W", 20)])), plan, 1, locked=["A"])
    assert week.after.plan.placements[0].spot == ("W", 7, 9)


@pytest.mark.parametrize(
    ("said", "spot"),
    [
        ({"rotated": "no"}, (2, 0, 1, False)),
        ({"position": 4}, (4, 0, 0, True)),
        ({"position_across": 2}, (2, 0, 2, True)),
    ],
)
def test_what_is_said_of_a_start_lasts_and_the_rest_is_as_planned(said, spot):
    problem = Problem([block := Block("A", 8, 0, 0, 30, 5, width=3, rotated="yes")], YARD)
    plan = Plan([Placement(block, 2, 0, bay="W", position_across=1, rotated=True)])
    first = replan(problem, plan, 1, facts=[Fact("A", "started", **said)]).after
    second = replan(problem, first.plan, 8).after
    assert [each.plan.placements[0].spot[1:] for each in (first, second)] == [spot, spot]


def test_a_start_in_a_wide_bay_with_no_width_is_flagged():
    yard = replace(YARD, bays=[*YARD.bays, Bay("Row", 9)])
    problem = Problem([Block("A", 8, 0, 0, 30, 5)], yard)
    fact = Fact("A", "started", bay="W", position=0, position_across=0)
    assert "It is taken to be square" in str(replan(problem, solve(problem), 1, facts=[fact]).notes)
    assert len(what_if(solve(problem), Question(lengths={"Row": 7})).after.plan.outsourced) == 1


def test_a_block_that_lacks_only_a_road_is_told_so_and_a_longer_bay_cannot_leave_its_lock_behind():
    yard = Yard([Bay("W", 90, width=10, wide=True, roads=["right"])])
    blocks = [
        Block(name, 10, 0, 0, 9, 5 + n, width=10, leaves_by="transporter")
        for n, name in enumerate("AB")
    ]
    result = solve(Problem(blocks, yard))
    assert str(Reasons(result.problem, result.plan).why_out(blocks[0])) == (
        "It leaves by transporter, and there is no room for it beside a road. "
        "Its ground is held by B."
    )
    with pytest.raises(ConflictError, match="beside a road"):
        length_needed(result, 0, locked=["B"])


def test_closed_ground_that_overlaps_does_not_make_the_yard_too_full():
    closed = [Closure(name, 5, 15) for name in "ab"]
    blocks = [
        Block("A", 5, 0, 0, 9, 9, width=4, position=0, position_across=3),
        Block("B", 5, 0, 0, 9, 1, width=8, rotated="no"),
    ]
    problem = Problem(
        [*blocks, replace(blocks[0], name="C", position=15)], replace(YARD, closures=closed)
    )
    assert "stays free" in Reasons(problem, solve(problem).plan).why_out(blocks[1]).reason


def test_a_block_beside_one_that_left_the_list_is_not_taken_for_it():
    old = Block("A", 8, 0, 0, 30, 5, width=3, position=0, position_across=0, started_on=0)
    new = replace(old, name="B", position_across=5, finish=20)
    week = replan(Problem([new], YARD), solve(Problem([old], YARD)), 3)
    assert len(week.after.plan.in_house) == 2


def test_money_late_blocks_a_lock_and_a_week_hold_together_and_after_reopening():
    year = sample("dockside")
    problem = replace(
        year.until(shifted(year.blocks[0].finish, 10)),
        lateness="typical",
        costs=Costs(outsourcing="350000/t", day=8_000_000),
    )
    first = solve(problem, iterations=2_000, workers=1)
    today = min(block.earliest_start for block in problem.blocks if not block.standing)
    locked = [e for e in first.plan.in_house if e.position_across is not None][-1]
    late = next(b for b in problem.blocks if b.position_across is not None and b.finish > today)
    fact = Fact(late.name, "standing", late.ship, leaves_on=shifted(late.finish, 1))
    scenario = replace(Scenario.of(first), locked=frozenset([locked.block.key])).issued()
    scenario, week = scenario.replanned(today, [fact], iterations=2_000, workers=1)
    gave_way = any(n.kind == "gave way" and locked.block.label in n.blocks for n in week.notes)
    assert gave_way or week.after.plan.by_key[locked.block.key].spot == locked.spot

    reopened = documents.load(documents.dump(scenario.issued()))
    plan = reopened.revision(2)
    assert (plan.plan, plan.spending, plan.risk) == (
        week.after.plan,
        week.after.spending,
        week.after.risk,
    )
    points = sweep(plan, "yard-length", [190, 230], bay="North", effort=0.01)
    assert [check(each.result.problem, each.result.plan) for each in points] == [[], []]
    assert points[0].effect <= points[1].effect
