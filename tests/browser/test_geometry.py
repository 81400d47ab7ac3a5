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
from megablock.model.overlaps import collisions
from megablock.model.spots import even_spots, spot_words
from tests.support.lists import ROOT, random_floor, random_problem

SCRIPTS = "".join(
    (ROOT / f"megablock/dashboard/board/{name}.js").read_text(encoding="utf-8")
    for name in ("svg", "geometry", "verdict")
)
# As a drag does: the pointer's place is snapped, and then judged.
DRAG = f"""(given) => {{
    {SCRIPTS}
    const [plan, tries] = JSON.parse(given);
    return JSON.stringify(tries.map(([number, wanted, reach]) => {{
        const block = plan.blocks[number];
        const place = snapped(plan, block, {{ across: null, rotated: false, ...wanted }}, reach);
        const {{ blocks, ruledOut }} = obstacles(plan, block, place);
        const isShown = freeCorners(plan, block, place).some((range) =>
            within(range, place.position, place.across ?? 0, EPSILON));
        const clashes = blocks.map(({{ other, day }}) => [other.label, day]);
        return [place, clashes, ruledOut, isShown, spotWords(plan, block, place)];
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
            width=block.width and factor * block.width,
            position=block.position and factor * block.position,
            position_across=block.position_across and factor * block.position_across,
            stages=[(factor * length, until) for length, until in block.stages],
        )
        for block in problem.blocks
    ]

    def scaled(thing, *names):
        return replace(
            thing, **{n: getattr(thing, n) and factor * getattr(thing, n) for n in names}
        )

    bays = [scaled(bay, "length", "width") for bay in yard.bays]
    yard = replace(
        yard,
        bays=bays,
        closures=[scaled(each, "left", "right", "front", "back") for each in yard.closures],
        clearance=factor * yard.clearance,
        spots=[spot for bay in bays for spot in even_spots(bay, 3)],
    )
    return replace(problem, blocks=blocks, yard=yard)


def random_spot(rng, problem, block):
    """From a day before its window to a day after, and from beyond either end of a bay."""
    bays = [n for n, bay in enumerate(problem.yard.bays) if bay.length >= block.length]
    bay = rng.choice(bays or range(len(problem.yard.bays)))
    first, last = ordinal(block.earliest_start), ordinal(block.latest_start)
    outside = rng.random() < 0.1
    bay = rng.randrange(len(problem.yard.bays)) if outside else bay
    ground = problem.yard.bays[bay]
    wide = {"across": rng.uniform(-1, float(ground.depth)), "rotated": rng.random() < 0.3}
    return (wide if ground.wide else {}) | {
        "bay": bay,
        "position": rng.uniform(-1, float(problem.yard.bays[bay].length - block.length) + 1),
        "start": min(rng.randint(first - outside, last + outside), ordinal(block.finish) - 1),
    }


def moved(problem, plan, block, bay, position, start, across=None, rotated=False):
    place = round(Decimal(position), 4), problem.day(start), problem.yard.bays[bay].name
    across = None if across is None else round(Decimal(across), 4)
    return plan.with_placements([problem.place(block, *place, across, rotated)])


def random_plan(rng, problem):
    """It owes nothing to a solver."""
    plan = Plan(map(problem.place, problem.blocks)).with_placements(problem.positioned())
    for block in [block for block in problem.blocks if not block.standing] * 3:
        spot = random_spot(rng, problem, block)
        corner = {name: round(spot[name], 1) for name in ("position", "across") if name in spot}
        tried = moved(problem, plan, block, **spot | corner)
        plan = plan if check(problem, tried) else tried
    assert check(problem, plan) == []
    return plan


def random_case(seed, family=random_problem):
    rng, problem = random.Random(seed), family(seed, 8, DAYS, 14, rules=False)
    problem = in_decimals(problem, Decimal(rng.choice(["1", "1.1", "7.35"])))
    return rng, problem, random_plan(rng, problem)


def drag(page, problem, plan, tries):
    side = "", Scene(problem, plan, View(days_in_view=DAYS)), plan
    [drawn] = json.loads(drawing_json([side], (0, DAYS)))["plans"]
    numbers = {each["label"]: number for number, each in enumerate(drawn["blocks"])}
    asked = [(numbers[block.label], spot, reach) for block, spot, reach in tries]
    return json.loads(page.evaluate(DRAG, json.dumps([drawn, asked])))


def verdict(problem, plan, block, spot):
    """The blocks in the way with the first day of each clash, and whether all else is right."""
    own = moved(problem, plan, block, **spot).by_key[block.key]
    clashes = {}
    for other in plan.in_house:  # one by one, as the checker may name only the first in the way
        if other.block != block and other.bay == own.bay:
            for each in collisions(problem.yard, [own, other]):
                clashes[other.block.label] = each.day
    return clashes, not stands_alone(problem, own)


@pytest.mark.parametrize("family", [random_problem, random_floor])
def test_the_preview_refuses_what_the_checker_refuses_and_names_the_same_blocks(page, family):
    seen = Counter()
    for seed in SEEDS:
        rng, problem, plan = random_case(seed, family)
        blocks = rng.choices([block for block in problem.blocks if not block.standing], k=TRIES)
        tries = [(b, random_spot(rng, problem, b), rng.choice([0, EDGE_REACH])) for b in blocks]
        for (block, *_wanted), (spot, clashes, ruled_out, is_shown_free, words) in zip(
            tries, drag(page, problem, plan, tries), strict=True
        ):
            case, expected = (seed, block.label, spot), verdict(problem, plan, block, spot)
            if spot["start"] < ordinal(block.earliest_start):  # the board knows no shape for it
                assert ruled_out and expected[1], case
                continue
            assert (dict(clashes), ruled_out) == expected, case
            if not ruled_out:
                own = moved(problem, plan, block, **spot).by_key[block.key]
                assert is_shown_free == (not clashes), case
                seen["named alike"] += words == spot_words(problem.yard, own)
                seen["named"] += 1
            seen[bool(clashes), ruled_out] += 1
    assert len(seen) == 6
    assert min(seen.values()) > 100, seen
    assert seen["named alike"] > 0.98 * seen["named"]  # doubles may differ at exactly a quarter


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
        assert [(place["position"], *rest[:2]) for place, *rest in found] == [
            (pytest.approx(edge, abs=1e-6), [], False) for edge in edges
        ], seed
        snaps += len(edges)
    assert snaps > 100
