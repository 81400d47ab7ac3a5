from dataclasses import replace

from megablock import Bay, Block, Closure, Fact, Problem, Yard, check, replan, solve
from megablock.analysis.figures import key_figures
from megablock.analysis.reasons import Reasons
from megablock.charts.from_above import from_above_chart
from megablock.charts.scene import Scene, View
from megablock.solver import FIRST_FIT, solve_anchored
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
    assert key_figures(problem, solve(problem).plan).use == 75 / (200 - 40 - 10)


def test_a_start_with_no_word_of_its_place_keeps_the_plans_and_a_bare_position_is_a_guess():
    problem = Problem([Block(name, 10, 0, 0, 9, 1, width=5) for name in "ABCD"], YARD)
    first = solve(problem, method="exact")
    old = first.plan.by_key["", "A"]
    for fact in (Fact("A", "started"), Fact("A", "started", position=old.position)):
        assert replan(problem, first, 1, facts=[fact]).changes == ()
    week = replan(problem, first, 1, facts=[Fact("A", "started", position=3)])
    assert week.after.plan.by_key["", "A"].position_across is not None
    assert any("Its place here is a guess" in str(note) for note in week.notes)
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
    figure = from_above_chart(problem, plan, day)
    bays, *others = figure.data
    fronts = {
        b.name: y - w / 2 for b, y, w in zip(problem.yard.bays, bays.y, bays.width, strict=True)
    }
    drawn = {
        tuple(round(each, 6) for each in (x, x + long, y - wide / 2, y + wide / 2))
        for trace in others
        for x, long, y, wide in zip(trace.base, trace.x, trace.y, trace.width, strict=True)
    }
    there = {
        tuple(
            round(float(edge) + (n > 1) * fronts[each.bay], 6) for n, edge in enumerate(patch[:4])
        )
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
