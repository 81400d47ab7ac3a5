import pytest

from megablock import Block, Problem, Yard, solve
from megablock.charts.curves import demand_chart
from megablock.charts.from_above import from_above_chart
from megablock.charts.length_time import View, length_time_chart
from tests.support.lists import random_problem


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
        text for bars in figure.select_traces({"type": "bar"}) for text in bars.text if text
    )


@pytest.mark.parametrize("turned", [False, True])
def test_one_labelled_rectangle_for_each_block(paper, paper_optimum, turned):
    plan = paper_optimum.plan
    figure = length_time_chart(paper, plan, View(turned=turned))
    assert rectangles(figure, "Already") == [(0, 13, 0, 9), (18, 27, 0, 3), (39, 50, 0, 7)]
    planned = [tuple(next(each.footprints())) for each in plan.in_house if not each.block.standing]
    assert rectangles(figure, "Priority") == sorted(planned)
    assert sum(end - start for *_ground, start, end in rectangles(figure, "Compressed")) == 7
    assert labels(figure) == sorted(each.block.name for each in plan.in_house)


def test_a_growing_block_is_stepped_and_its_name_stays_text():
    block = Block("<b>G</b>", 30, 0, 0, 9, 1, stages=[(10, 4)], grows_toward="both")
    result = solve(Problem([block], Yard(30)))
    figure = length_time_chart(result.problem, result.plan)
    assert rectangles(figure, "Priority") == [(0, 30, 4, 9), (10, 20, 0, 4)]
    assert labels(figure) == ["&lt;b&gt;G&lt;/b&gt;"]


def test_a_range_of_days_cuts_the_chart(paper, paper_optimum):
    figure = length_time_chart(paper, paper_optimum.plan, View(days=(4, 8)))
    assert rectangles(figure, "Already") == [(0, 13, 4, 8), (39, 50, 4, 7)]


def test_from_above_shows_the_blocks_of_that_day(paper, paper_optimum):
    assert labels(from_above_chart(paper, paper_optimum.plan, 0)) == ["1", "2", "3"]


def test_every_kind_of_yard_can_be_drawn():
    for seed in range(25):
        problem = random_problem(seed, rules=False)
        plan = solve(problem, iterations=100).plan
        assert len(labels(length_time_chart(problem, plan))) == len(plan.in_house)
        assert from_above_chart(problem, plan, problem.blocks[0].earliest_start).data
        used, _wanted, open_ground = (curve.y for curve in demand_chart(problem, plan).data)
        assert all(taken <= room for taken, room in zip(used, open_ground, strict=True)), seed
