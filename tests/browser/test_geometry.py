"""The board's preview of where a block may go, against the checker."""

import json
import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest

from megablock import check
from megablock.charts.scene import Scene, View
from megablock.dashboard.board.drawing import drawing_json
from megablock.model import Plan, ordinal
from megablock.model.checker import stands_alone
from tests.support.lists import ROOT, random_problem

GEOMETRY = (ROOT / "megablock/dashboard/board/geometry.js").read_text(encoding="utf-8")
# As a drag does: the pointer's spot is snapped, and then judged.
DRAG = f"""(given) => {{
    {GEOMETRY}
    const [plan, tries] = JSON.parse(given);
    return JSON.stringify(tries.map(([number, spot, reach]) => {{
        const block = plan.blocks[number];
        const position = snapped(plan, block, spot, reach);
        const {{ blocks, ruledOut }} = obstacles(plan, block, {{ ...spot, position }});
        return [position, blocks.map((each) => each.label), ruledOut];
    }}));
}}"""
SEEDS, TRIES, DAYS = range(100), 40, 10
EDGE_REACH = 1000  # metres, so that every spot snaps to an edge


@pytest.fixture(scope="module")
def page(profile):
    with profile.new_page() as blank:
        yield blank


def in_decimals(problem, factor):
    """Edges that meet in decimals need not meet in the browser's doubles."""
    yard = problem.yard
    blocks = [
        replace(
            block,
            length=factor * block.length,
            position=block.position and factor * block.position,
            stages=[(factor * length, until) for length, until in block.stages],
        )
        for block in problem.blocks
    ]
    yard = replace(
        yard,
        bays=[replace(bay, length=factor * bay.length) for bay in yard.bays],
        closures=[replace(c, left=factor * c.left, right=factor * c.right) for c in yard.closures],
        clearance=factor * yard.clearance,
    )
    return replace(problem, blocks=blocks, yard=yard)


def random_spot(rng, problem, block):
    """From a day before its window to a day after, and from beyond either end of a bay."""
    bays = [n for n, bay in enumerate(problem.yard.bays) if bay.length >= block.length]
    bay = rng.choice(bays or range(len(problem.yard.bays)))
    first, last = ordinal(block.earliest_start), ordinal(block.latest_start)
    outside = rng.random() < 0.1
    return {
        "bay": rng.randrange(len(problem.yard.bays)) if outside else bay,
        "position": rng.uniform(-1, float(problem.yard.bays[bay].length - block.length) + 1),
        "start": min(rng.randint(first - outside, last + outside), ordinal(block.finish) - 1),
    }


def moved(problem, plan, block, bay, position, start):
    place = round(Decimal(position), 4), problem.day(start), problem.yard.bays[bay].name
    return plan.with_placements([problem.place(block, *place)])


def random_plan(rng, problem):
    """It owes nothing to a solver."""
    plan = Plan(map(problem.place, problem.blocks)).with_placements(problem.positioned())
    for block in [block for block in problem.blocks if not block.standing] * 3:
        spot = random_spot(rng, problem, block)
        tried = moved(problem, plan, block, **spot | {"position": round(spot["position"], 1)})
        plan = plan if check(problem, tried) else tried
    assert check(problem, plan) == []
    return plan


def random_case(seed):
    rng, problem = random.Random(seed), random_problem(seed, 8, DAYS, 14, rules=False)
    problem = in_decimals(problem, Decimal(rng.choice(["1", "1.1", "7.35"])))
    return rng, problem, random_plan(rng, problem)


def drag(page, problem, plan, tries):
    side = "", Scene(problem, plan, View()), plan
    [drawn] = json.loads(drawing_json([side], (0, DAYS)))["plans"]
    numbers = {each["label"]: number for number, each in enumerate(drawn["blocks"])}
    asked = [(numbers[block.label], spot, reach) for block, spot, reach in tries]
    return json.loads(page.evaluate(DRAG, json.dumps([drawn, asked])))


def verdict(problem, plan, block, spot):
    """The blocks in the way, and whether anything else is wrong."""
    own = moved(problem, plan, block, **spot).by_key[block.key]
    hit = set()
    for other in plan.in_house:  # one by one, as the checker may name only the first in the way
        if other.block != block and other.bay == own.bay:
            faults = check(problem, Plan([own, other]))
            hit |= {other.block.label for fault in faults if len(fault.blocks) == 2}
    return hit, not stands_alone(problem, own)


def test_the_preview_refuses_what_the_checker_refuses_and_names_the_same_blocks(page):
    seen = Counter()
    for seed in SEEDS:
        rng, problem, plan = random_case(seed)
        blocks = rng.choices([block for block in problem.blocks if not block.standing], k=TRIES)
        tries = [(b, random_spot(rng, problem, b), rng.choice([0, EDGE_REACH])) for b in blocks]
        for (block, spot, _reach), (position, hit, ruled_out) in zip(
            tries, drag(page, problem, plan, tries), strict=True
        ):
            spot["position"] = position
            expected = verdict(problem, plan, block, spot)
            if spot["start"] < ordinal(block.earliest_start):  # the board knows no shape for it
                assert ruled_out and expected[1], (seed, block.label, spot)
                continue
            assert (set(hit), ruled_out) == expected, (seed, block.label, spot)
            seen[bool(hit), ruled_out] += 1
    assert len(seen) == 4
    assert min(seen.values()) > 200, seen


def last_free_position(problem, plan, block, spot, direction):
    """Slides it from where it stands until the checker objects, to the millimetre."""
    position = spot["position"]
    for step in (direction * Decimal(size) for size in ("1", "0.1", "0.01", "0.001")):
        while not check(
            problem, moved(problem, plan, block, **spot | {"position": position + step})
        ):
            position += step
    return position


def test_a_block_pushed_a_little_too_far_snaps_back_to_the_last_free_position(page):
    snaps = 0
    for seed in SEEDS[::3]:
        _rng, problem, plan = random_case(seed)
        tries, edges = [], []
        for each in [each for each in plan.in_house if not each.block.standing][:2]:
            bay = problem.yard.bays.index(problem.yard.bay(each.bay))
            spot = {"bay": bay, "position": each.position, "start": ordinal(each.start)}
            for direction in (-1, 1):
                edges.append(float(last_free_position(problem, plan, each.block, spot, direction)))
                tries.append((each.block, spot | {"position": edges[-1] + direction / 1000}, 0.5))
        found = drag(page, problem, plan, tries)
        assert found == [[pytest.approx(edge, abs=1e-6), [], False] for edge in edges], seed
        snaps += len(edges)
    assert snaps > 100
