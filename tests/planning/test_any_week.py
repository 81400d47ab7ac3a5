"""Whatever a week brings, a re-plan gives a valid plan that agrees with the facts."""

import random
from dataclasses import replace

import pytest

import megablock
from benchmarks.lived_year import LivedYard
from benchmarks.weekly import WAYS, first_plan, live
from megablock import Closure, Fact, GAParameters, Problem, Scenario, check, replan, solve
from megablock.exports.writing import export
from megablock.model import ordinal, shifted
from megablock.planning.settling import settle
from megablock.storage import documents
from tests.support.lists import random_list, sample

METHODS = [
    {"iterations": 300},
    {"method": "ga", "ga": GAParameters(population=6, generations=2, repeats=1)},
    {"method": "exact"},
]


def with_news(block, yard, today, rng):
    bay, day = rng.choice(yard.bays), shifted(today, -rng.randint(0, 3))
    there = {"position": rng.randint(0, 6), "bays": (bay.name,) if bay.name else ()}
    there |= {"position_across": rng.choice([0, 1, None]), "rotated": "yes"} if bay.wide else {}
    later = {n: shifted(getattr(block, n), 4) for n in ("earliest_start", "latest_start", "finish")}
    news = [
        {"finish": shifted(block.finish, rng.randint(1, 4))},
        {"length": block.length + 1},
        {"priority": 9},
        {"rule": rng.choice(["in-house", "in-house", "outsourced"])},
        {"state": rng.choice(["not started", "standing", "erected", "cancelled", "contracted"])},
        {"name": f"{block.name}x"},
        {"started_on": day},
        {"started_on": day, **there},
        {"started_on": shifted(day, -2), "erected_on": day},
        there,
        later,
    ]
    return replace(block, **rng.choice(news)) if rng.random() < 0.45 else block


def a_wild_week(problem, today, rng):
    blocks = [with_news(b, problem.yard, today, rng) for b in problem.blocks if rng.random() < 0.9]
    yard = problem.yard
    if rng.random() < 0.3:
        closed = Closure("new", 1, 2, bay=yard.bays[0].name)
        yard = replace(yard, closures=(*yard.closures, closed), clearance=rng.randint(0, 1))
    if yard.has_wide_bays and rng.random() < 0.4:
        bays = [
            replace(bay, wide=rng.random() < 0.5, roads=rng.choice([bay.roads, ()]))
            for bay in yard.bays
        ]
        yard = replace(yard, bays=bays, allow_rotation=rng.random() < 0.5)
    return Problem(blocks, yard, as_of=today, notice_days=rng.choice([0, 3]))


@pytest.mark.parametrize("seed", [*range(60), 111])
def test_no_week_is_a_dead_end(seed):
    first, rng = random_list(seed, 9, 12, rules=False), random.Random(seed)
    plan, today = (
        solve(first, iterations=200, workers=1).plan,
        first.day(ordinal(first.blocks[0].earliest_start)),
    )
    for week in range(3):
        today = shifted(today, rng.randint(0, 3))
        listed = a_wild_week(first, today, rng)
        locked = [each.block.key for each in plan if rng.random() < 0.2]
        options = {
            "frozen_days": rng.choice([0, 3]),
            "locked": locked,
            **METHODS[(seed + week) % 3],
        }
        after = replan(listed, plan, today, **options).after
        assert check(after.problem, after.plan) == []
        assert after.bound is None or after.bound >= after.objective
        for block in (*listed.blocks, *listed.set_aside):
            new = after.plan.by_key.get(block.key)
            if block.state in ("cancelled", "contracted"):
                assert new is None or not new.in_house
            elif block.started_on is not None and block.standing:
                assert (new.position, new.start) == (block.position, block.started_on)
            elif block.progress == "not started" and new.in_house:
                assert ordinal(new.start) >= ordinal(today)

        assert settle(listed, after.plan, today).problem == after.problem
        plan = megablock.read_plan(export(after, ".csv"), listed)
        assert check(settle(listed, plan, today).problem, plan) == []


def a_wild_fact(block, yard, today, rng):
    past, bay = shifted(today, -rng.randint(0, 2)), rng.choice(yard.bays).name
    state, details = rng.choice(
        [
            *(
                (state, {})
                for state in ("not started", "standing", "erected", "contracted", "cancelled")
            ),
            ("started", {"started_on": past}),
            ("started", {"position": 2, "bay": bay}),
            ("standing", {"leaves_on": shifted(today, rng.randint(0, 3))}),
            ("erected", {"erected_on": today}),
        ]
    )
    return Fact(block.name, state, block.ship, **details)


@pytest.mark.parametrize("seed", range(40))
def test_whatever_the_planner_says_the_week_can_be_issued(seed):
    first, rng = random_list(seed, 9, 12, rules=False), random.Random(seed)
    scenario, today = Scenario.of(solve(first, iterations=100)), first.blocks[0].earliest_start
    for _week in range(4):
        today = shifted(today, rng.randint(0, 3))
        if rng.random() < 0.5:
            scenario = scenario.with_list(a_wild_week(first, today, rng))
        known = {b.key: b for b in scenario.blocks}.values()
        facts = [a_wild_fact(b, first.yard, today, rng) for b in known if rng.random() < 0.2]
        scenario = scenario.replanned(today, facts, iterations=50, method="auto")[0].issued()
    assert len(scenario.revisions) == 4


@pytest.mark.parametrize(
    ("name", "way"),
    [("year", "points"), ("three_bays", "points"), ("year", "money"), ("dockside", "late blocks")],
)
def test_a_lived_season(name, way):
    problem = WAYS[way](sample(name))
    problem = problem.until(shifted(problem.blocks[0].finish, 110))
    yard = LivedYard(problem, seed=1, terse=way == "money")
    weeks = list(live(yard, first_plan(problem, iterations=5_000), 9, 4, iterations=3_000))
    assert [fault for week in weeks for fault in week.disagreements] == []
    assert any(hull.foretold for hull in yard.hulls.values())
    last = weeks[-1].scenario
    assert [each.revision.number for each in last.revisions] == list(range(1, 11))
    for row in last.lateness():
        if row.block.state == "erected":
            assert shifted(row.planned_finish, row.days_late) == yard.hulls[row.block.key].leaves
    assert documents.load(documents.dump(last)) == last


def test_the_simulations_own_check_can_fail():
    problem = sample("quarter")
    yard, plan = LivedYard(problem, seed=1), solve(problem, iterations=100).plan
    for _week in range(4):
        yard.live_a_week(plan, quiet=False)
    assert list(yard.disagreements(plan))
    on_top = plan.with_placements(replace(each, position=0) for each in plan.in_house)
    assert any("meets" in fault for fault in yard.disagreements(on_top))
