import json
from itertools import pairwise

import pytest

from megablock import Block, Plan, Problem, Yard, solve
from megablock.analysis.months import pages_of_months
from megablock.charts.curves import demand_chart
from megablock.charts.floor_plan import FloorView, floor_plan_chart
from megablock.charts.length_time import length_time_chart
from megablock.charts.names import fitted_name
from megablock.charts.scene import Scene, View
from megablock.charts.style import colour_groups
from megablock.dashboard.board.drawing import drawing_json
from megablock.model import ordinal
from tests.support.lists import random_problem, sample


def rectangles(figure, name):
    """(left, right, start, finish) of each bar in the traces whose name begins so."""
    found = []
    for bars in figure.select_traces(lambda trace: (trace.name or "").startswith(name)):
        places, days = (bars.y, bars.x) if bars.orientation == "h" else (bars.x, bars.y)
        for place, width, start, stay in zip(places, bars.width, bars.base, days, strict=True):
            found.append((place - width / 2, place + width / 2, start, start + stay))
    return sorted(found)


def labels(figure):
    return sorted(
        text for bars in figure.select_traces({"type": "bar"}) for text in bars.text or () if text
    )


def names(figure):
    """Without their signs, and without the days of compression."""
    return sorted(label.split()[-1] for label in labels(figure) if not label.startswith("−"))


@pytest.mark.parametrize("time_across", [False, True])
def test_one_labelled_rectangle_for_each_block(paper, paper_optimum, time_across):
    plan = paper_optimum.plan
    figure = length_time_chart(paper, plan, View(time_across=time_across))
    *built, card = rectangles(figure, "Priority")
    assert built == sorted(tuple(next(each.footprints())) for each in plan.in_house)
    assert card[0] > 50
    assert card[2] == plan.outsourced[0].block.earliest_start
    assert names(figure) == sorted(block.name for block in paper.blocks)


def test_compression_is_marked_inside_its_own_block():
    blocks = [Block("A", 10, 0, 0, 10, 50), Block("B", 10, 7, 12, 30, 50)]
    result = solve(Problem(blocks, Yard(10)))
    figure = length_time_chart(result.problem, result.plan)
    [(left, right, start, end)] = rectangles(figure, "Days of compression")
    assert (left, right, start) == (0, 10, 10)
    assert 10 < end < 20
    assert labels(figure) == ["A", "B", "−3 d"]


def test_every_stance_has_a_sign_of_its_own():
    blocks = [
        Block("done", 5, 0, 0, 4, 9, position=0, started_on=0, erected_on=4),
        Block("here", 5, 0, 0, 20, 9, position=5, started_on=0),
        Block("held", 5, 10, 10, 20, 9),
        Block("free", 5, 10, 10, 20, 9),
        Block("gone", 5, 10, 10, 20, 9, state="contracted"),
    ]
    result = solve(Problem(blocks, Yard(20), as_of=8))
    figure = length_time_chart(result.problem, result.plan, View(locked={("", "held")}))
    assert labels(figure) == sorted(["✓ done", "● here", "🔒 held", "free", "§ gone"])


def test_ships_that_meet_in_the_yard_differ_in_colour():
    problem = sample("three_bays")
    groups = colour_groups(problem, problem.blocks, "ship")
    for first, end in pages_of_months(problem):
        there = {
            groups[b.key]
            for b in problem.blocks
            if ordinal(b.earliest_start) < end and first < ordinal(b.finish)
        }
        assert len({colour for _ship, colour in there}) == len(there)


@pytest.mark.parametrize("count", [3, 40, 400])
def test_cards_of_outsourced_blocks_never_overlap_and_stay_in_view(count):
    blocks = [Block(f"B{n}", 99, n % 7, n % 7, 30, 1) for n in range(count)]
    problem = Problem(blocks, Yard(50))
    scene = Scene(problem, Plan(map(problem.place, problem.blocks)), View())
    cards = sorted(shape.boxes[0] for shape in scene.shapes)
    assert len(cards) == count
    assert all(-1e-6 <= card.start < card.end <= 30 for card in cards)
    assert all(a.left < b.left or a.end <= b.start for a, b in pairwise(cards))


@pytest.mark.parametrize(
    ("wide", "tall", "name"),
    [
        (200, 30, (["LNG운반선-카타르에너지-3301", "● 거주구 상부 선실 21"], False)),
        (40, 80, (["LNG운반선-카타르에너지-3301", "● 거주구 상부", "선실 21"], True)),
        (45, 24, (["LNG운반선-카타르에너지-3301", "● 거주구 상부 선실 21"], False)),
    ],
)
def test_a_long_name_turns_and_wraps_and_is_not_cut_off(wide, tall, name):
    block = Block("거주구 상부 선실 21", 1, 0, 0, 1, 1, ship="LNG운반선-카타르에너지-3301")
    assert fitted_name(block, "●", wide, tall) == name


def test_a_growing_block_is_stepped_and_its_name_stays_text():
    block = Block("<b>G</b>", 30, 0, 0, 9, 1, stages=[(10, 4)], grows_toward="both")
    result = solve(Problem([block], Yard(30)))
    figure = length_time_chart(result.problem, result.plan)
    assert rectangles(figure, "Priority") == [(0, 30, 4, 9), (10, 20, 0, 4)]
    assert labels(figure) == ["&lt;b&gt;G&lt;/b&gt;"]


def test_a_range_of_days_cuts_the_chart(paper, paper_optimum):
    figure = length_time_chart(paper, paper_optimum.plan, View(days=(4, 8)))
    assert {(0, 13, 4, 8), (39, 50, 4, 7)} < set(rectangles(figure, "Priority"))


def test_every_kind_of_yard_can_be_drawn():
    for seed in range(25):
        problem = random_problem(seed, rules=False)
        plan = solve(problem, iterations=100).plan
        assert len(names(length_time_chart(problem, plan))) == len(plan)
        assert floor_plan_chart(
            problem, plan, FloorView(day=ordinal(problem.blocks[0].finish) - 1)
        ).data
        used, _wanted, open_ground = (curve.y for curve in demand_chart(problem, plan).data)
        assert all(taken <= room for taken, room in zip(used, open_ground, strict=True)), seed


def test_the_board_takes_a_start_on_day_0_for_a_start():
    early = Block("A", 5, 3, 3, 9, 1, position=0, started_on=0)
    problem = Problem([early], Yard(10))
    plan = Plan(problem.begun())
    drawing = json.loads(
        drawing_json([("", Scene(problem, plan, View(days_in_view=9)), plan)], (0, 9))
    )
    assert drawing["plans"][0]["blocks"][0]["shape"] == [[0, 5, 0, 9]]
