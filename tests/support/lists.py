"""Named lists, and seeded random ones that mix every feature of a yard."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import megablock
from megablock import Bay, Block, Calendar, Closure, Costs, InputError, Problem, Rate, Yard
from megablock.model import shifted
from megablock.model.place import Place

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "sample_data"


def paper_example():
    return megablock.read(SAMPLES / "paper_example.csv", 50)


def sample(name):
    return megablock.read(SAMPLES / f"{name}.xlsx", on_notice=str)


def key(name):
    return "", str(name)


def names(items):
    return [getattr(item, "block", item).name for item in items]


def random_problem(seed, count=5, days=6, longest_bay=9, rules=True):
    """Whole metres, so that brute force can try every position."""
    rng = random.Random(seed)
    origin = rng.choice([0, -3, date(2027, 2, 26)])
    yard = _random_yard(rng, origin, days, longest_bay)
    blocks = []
    for number in range(count):
        block = _random_block(rng, f"B{number}", origin, days, yard, rules)
        if rng.random() < 0.15 and not block.rule:
            bay = rng.choice(yard.bays)
            where = {"position": rng.randint(0, 3), "bays": (bay.name,) if bay.name else ()}
            try:
                block = Problem([*blocks, replace(block, **where)], yard).blocks[-1]
            except InputError:
                continue
        blocks.append(block)
    return Problem(
        blocks,
        yard,
        compression_cost=rng.choice([1, 1, 0, 3, "0.5"]),
        least_outsourcing_first=rng.random() < 0.2,
    )


def random_floor(seed, count=4, days=3, longest_bay=7, rules=True):
    """Like `random_problem`, with wide bays, roads and turned blocks."""
    rows, rng = random_problem(seed, count, days, longest_bay, rules), random.Random(f"wide {seed}")
    sides = ["front", "back", "left", "right"]
    bays = [
        replace(
            bay,
            width=rng.randint(3, 5),
            wide=rng.random() < (0.5 if number else 0.95),
            roads=rng.sample(sides, rng.choice([0, 0, 1, 1, 2])),
        )
        for number, bay in enumerate(rows.yard.bays)
    ]
    closures = [
        replace(
            each,
            **rng.choice([{}, *({"front": n, "back": rng.randint(n + 1, 3)} for n in range(3))]),
        )
        for each in rows.yard.closures
    ]
    yard = replace(rows.yard, bays=bays, closures=closures, allow_rotation=rng.random() < 0.6)
    blocks = []
    for block in rows.blocks:
        block = replace(
            block.unplaced(),
            width=rng.randint(1, 4),
            rotated=rng.choice([None, None, None, "no", "yes", "either"]),
            leaves_by=rng.choice([None, None, "crane", "transporter"]),
        )
        if rng.random() < 0.25 and not block.rule:
            place = Place(
                rng.choice(bays).name, rng.randint(0, 2), rng.randint(0, 1), rng.random() < 0.3
            )
            with suppress(InputError):
                block = Problem([*blocks, block.at(place)], yard).blocks[-1]
        blocks.append(block)
    return replace(rows, blocks=blocks, yard=yard)


def random_list(seed, *sizes, **settings):
    """One in four has wide bays."""
    return (random_floor if seed % 4 == 3 else random_problem)(seed, *sizes, **settings)


def with_own_day_costs(problem, seed, costs=(None, 0, 1, 2, 7, "0.25")):
    rng = random.Random(seed)
    return replace(problem, blocks=[replace(b, day_cost=rng.choice(costs)) for b in problem.blocks])


def with_money(problem, seed):
    """Own costs and every kind of rate, in sums like those of won or of dollars."""
    rng = random.Random(f"money {seed}")
    unit = rng.choice([Decimal("0.07"), Decimal(13), Decimal(350_000)])

    def rate(times):
        per, size = rng.choice([("block", 40), ("tonne", Decimal("0.5")), ("metre-day", 3)])
        return rng.choice([None, *[Rate(unit * size * times, per)] * 3])

    outsourcing, day = rate(1), rate(rng.choice([Decimal("0.1"), Decimal("0.5")]))

    def priced(block):
        own = rng.random() < 0.3 or (outsourcing is None and not block.standing)
        return replace(
            block,
            weight=block.weight or rng.choice([35, "62.5"]),
            outsourcing_cost=unit * rng.randint(0, 90) if own else None,
            day_cost=rng.choice([None, None, None, 0, unit * rng.randint(1, 30)]),
        )

    costs = Costs(outsourcing=outsourcing, day=day, used=rng.random() < 0.9)
    return replace(problem, blocks=list(map(priced, problem.blocks)), costs=costs)


def with_lateness(problem, seed):
    rng = random.Random(seed)
    marks = [None, None, "safer", "riskier"]
    return replace(
        problem,
        blocks=[replace(block, late_risk=rng.choice(marks)) for block in problem.blocks],
        lateness=rng.choice([(6, 3, 1), (1, 0, 1), (0, 1), (5, 2, 1, 1)]),
        short_notice_cost=rng.choice([None, 0, 4]),
        notice_days=rng.choice([0, 7]),
    )


def _random_yard(rng, origin, days, longest):
    bays = [Bay("", rng.randint(longest - 3, longest))]
    if rng.random() < 0.4:
        bays = [
            Bay("A", rng.randint(4, longest - 2), width=10),
            Bay("B", rng.randint(3, longest - 3), crane_capacity=100),
        ]
    closures = []
    for number in range(rng.choice([0, 0, 1, 2])):
        bay, first = rng.choice(bays), shifted(origin, rng.randint(0, days))
        left = rng.randint(0, int(bay.length) - 1)
        closures.append(
            Closure(
                f"closed {number}",
                left,
                min(left + rng.randint(1, 2), bay.length),
                bay=bay.name,
                first_day=rng.choice([None, first, first]),
                last_day=rng.choice([None, first, shifted(first, 2)]),
            )
        )
    calendar = None
    if rng.random() < 0.35:
        dated = isinstance(origin, date)
        calendar = Calendar(
            weekdays_off=[6] * dated,
            country="KR" if dated else None,
            days_off=[shifted(origin, rng.randint(0, days)) for _day in range(2)],
        )
    return Yard(
        bays,
        closures=closures,
        clearance=rng.choice([0, 0, 1]),
        changeover_days=rng.choice([0, 0, 1, 2]),
        calendar=calendar,
    )


def _random_block(rng, name, origin, days, yard, rules):
    earliest, slack = shifted(origin, rng.randint(0, days)), rng.randint(0, 3)
    stay, length = slack + rng.randint(1, 4), rng.randint(2, 5)
    stages = []
    if rng.random() < 0.4:
        until = sorted(rng.sample(range(stay), min(stay, 2)))
        stages = [
            (length - less, shifted(earliest, day))
            for less, day in zip((4, 2), until, strict=False)
            if less < length
        ]
    return Block(
        name,
        length,
        earliest,
        shifted(earliest, slack),
        shifted(earliest, stay),
        rng.choice([0, 1, 2, 5, 5, 10, "7.5"]),
        ship=rng.choice(["", "H1"]),
        rule=rng.choice([None] * 10 + ["in-house", "in-house", "outsourced"]) if rules else None,
        stages=stages,
        grows_toward=rng.choice(["right", "left", "both"]),
        bays=[rng.choice(yard.bays).name] if yard.has_named_bays and rng.random() < 0.3 else (),
        width=rng.choice([None, 8, 8, 12]),
        weight=rng.choice([None, 80, 80, 120]),
    )
