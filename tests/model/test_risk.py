"""The formula for late blocks, against playing the year out on a grid of metres and days."""

import random
from dataclasses import replace
from itertools import product
from math import prod

import pytest

from benchmarks.generate import generate
from megablock import Block, InputError, Plan, Problem, Yard, risk, solve
from megablock.model import ordinal
from megablock.model.spread import TYPICAL, as_spread
from tests.support.brute_force import options_of
from tests.support.lists import random_list, random_problem, with_lateness, with_own_day_costs


def chances(problem, block):
    """Of each number of days late: a marked block is the worse or the better of two draws."""
    weights = [float(weight / sum(problem.lateness)) for weight in problem.lateness]
    pick = {None: lambda a, _b: a, "riskier": max, "safer": min}[block.late_risk]
    found = [0.0] * len(weights)
    for a, b in product(range(len(weights)), repeat=2):
        found[pick(a, b)] += weights[a] * weights[b]
    return found


def player(problem, plan):
    """A function from each built block's days late to the score and the blocks stranded."""
    yard, built = problem.yard, plan.in_house
    starts = [
        [o for o in options_of(problem, e.block) if (o.bay, *o.position) == e.place] for e in built
    ]
    notice = problem.short_notice_cost
    notice = problem.stranding_cost if notice is None else notice

    def held(each, days):
        eve = ordinal(each.block.finish) + yard.changeover_days - 1
        grown = replace(each.block.at(each.place), stages=())
        own = next(options_of(replace(problem, yard=replace(yard, closures=())), grown))
        return {(*cell[:3], eve + day) for cell in own.cells for day in range(days + 1)}

    def play(days_late):
        score = stranded = 0
        for each, options in zip(built, starts, strict=True):
            block = each.block
            taken = set()
            for other, days in zip(built, days_late, strict=True):
                if ordinal(other.block.finish) < ordinal(block.finish):
                    taken |= held(other, days)
            # It needs only the ground that it was to start on: its growth can wait.
            planned = next(o for o in options if o.start == each.start) if options else None
            first = {c[:3] for c in planned.cells if c[3] == ordinal(each.start)} if planned else ()
            taken = {c for c in taken if c[:3] in first and c[3] < ordinal(block.finish)}
            free = [o for o in options if not taken & o.cells]
            if block.standing or free:
                days = each.compression if block.standing else free[0].compression
                cost = problem.compression_cost if block.day_cost is None else block.day_cost
                score += block.priority - (0 if problem.least_outsourcing_first else cost * days)
            else:
                score, stranded = score - notice, stranded + 1
        return float(score), stranded

    return play


def test_it_agrees_with_enumeration_on_tiny_lists():
    at_risk = 0
    for seed in range(70):
        problem = with_own_day_costs(random_list(seed, days=9, rules=False), seed)
        plan, problem = solve(problem, iterations=100, workers=1).plan, with_lateness(problem, seed)
        plan = Plan(
            [
                problem.placed(b, e.place, e.start)
                for b, e in zip(problem.blocks, plan, strict=True)
            ],
            problem,
        )
        play, odds = player(problem, plan), [chances(problem, e.block) for e in plan.in_house]
        means = [0.0, 0.0]
        for days in product(range(len(problem.lateness)), repeat=len(odds)):
            if chance := prod(own[late] for own, late in zip(odds, days, strict=True)):
                means = [mean + chance * each for mean, each in zip(means, play(days), strict=True)]
        found = risk(plan)
        assert [found.expected_objective, found.expected_stranded] == pytest.approx(
            means, abs=1e-5
        ), seed
        at_risk += found.expected_stranded > 0
    assert at_risk > 20


def test_it_agrees_with_sampling():
    problem = generate("narrow", 30, 1)
    result, rng = solve(problem, iterations=2_000, workers=1), random.Random(0)
    play, count = player(problem, result.plan), len(result.plan.in_house)
    years = [
        play(rng.choices(range(len(TYPICAL)), map(float, TYPICAL), k=count)) for _year in range(400)
    ]
    found = risk(result)
    for drawn, exact in zip(
        zip(*years, strict=True), (found.expected_objective, found.expected_stranded), strict=True
    ):
        mean = sum(drawn) / len(drawn)
        error = (sum((each - mean) ** 2 for each in drawn) / len(drawn) ** 2) ** 0.5
        assert abs(mean - exact) < 4 * error


def test_never_late_is_the_papers_objective():
    for seed in range(60):
        problem = with_own_day_costs(random_problem(seed, 12, 12, 14, rules=False), seed)
        result = solve(problem, method="auto", iterations=50, workers=1)
        found = risk(result, [1])
        assert (found.expected_objective, found.expected_stranded) == (result.objective, 0), seed


def handover(**more):
    return Problem([Block("A", 10, 0, 0, 10, 30, **more), Block("B", 10, 10, 11, 20, 20)], Yard(10))


def test_a_block_at_risk_names_its_handover():
    [found] = risk(solve(handover()), "70,20,10").blocks
    assert (found.block.name, found.after.name, found.spare_days) == ("B", "A", 1)
    assert (found.chance, found.loss) == pytest.approx((0.1, 0.2 * 1 + 0.1 * 20))


@pytest.mark.parametrize(("mark", "chance"), [("safer", 0.01), ("riskier", 0.19)])
def test_a_mark_changes_the_chance_of_the_block_that_follows(mark, chance):
    assert risk(solve(handover(late_risk=mark)), "70,20,10").expected_stranded == chance


def test_a_late_neighbour_delays_a_blocks_growth_and_does_not_strand_it():
    blocks = [
        Block("A", 10, 0, 0, 20, 10, position=10),
        Block("G", 20, 1, 1, 60, 50, stages=[(10, 20)]),
    ]
    result = solve(Problem(blocks, Yard(20), lateness="typical"), iterations=100)
    assert (result.risk.expected_objective, result.risk.expected_stranded) == (60, 0)


def test_a_standing_block_can_be_late_until_it_is_erected():
    def stranded(**facts):
        problem = replace(
            handover(position=0, started_on=0, **facts), as_of=10, lateness="70,20,10"
        )
        return solve(problem, iterations=10).risk.expected_stranded

    assert (stranded(), stranded(erected_on=10)) == (0.1, 0)


@pytest.mark.parametrize("text", ["", "late", "0,0", "5,-1", "1;2", ",".join("1" * 92)])
def test_a_spread_that_is_none_is_refused(text):
    with pytest.raises(InputError, match="weights of leaving"):
        as_spread(text)
