"""What holds at any effort, so a small one serves: from a good plan, the GA's and an edited one."""

import random
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from benchmarks.generate import generate
from megablock import (
    Closure,
    GAParameters,
    Question,
    check,
    close_calls,
    explain,
    solve,
    sweep,
    what_if,
)
from megablock.model import shifted
from megablock.planning.editing import edit
from tests.support.lists import sample

QUICK = {"effort": 0.01}


@cache
def problem_of(name):
    if name == "bays":
        year = sample("three_bays")
        return year.until(shifted(year.blocks[0].finish, 90))
    if name == "least first":
        return replace(generate("quay", 75, 2), least_outsourcing_first=True)
    return generate(*{"quay": ("quay", 75, 1), "long": ("long", 360, 1)}[name])


@cache
def good_plan(name):
    return solve(problem_of(name), iterations=20_000)


@pytest.fixture(
    scope="module",
    params=[
        *((name, plan) for name in ("quay", "bays") for plan in ("good", "ga", "edited")),
        ("long", "edited"),
        ("least first", "ga"),
    ],
    ids=" ".join,
)
def baseline(request):
    problem, kind = problem_of(request.param[0]), request.param[1]
    if kind == "ga":
        return solve(problem, method="ga", ga=GAParameters(generations=2, repeats=1))
    good = good_plan(request.param[0])
    return good if kind == "good" else edit(good, problem.place(free_blocks(good, True)[7]))


def free_blocks(result, in_house):
    blocks = (each.block for each in result.plan if each.in_house == in_house)
    return [b for b in blocks if not b.standing and result.problem.start_window(b)]


def restrictions_and_loosenings(baseline):
    rng, problem = random.Random(0), baseline.problem
    built, out = (rng.sample(free_blocks(baseline, side), 2) for side in (True, False))
    bay, day = problem.yard.bays[-1], shifted(problem.blocks[0].finish, 45)
    closed = Closure("repair", 10, 40, bay=bay.name, first_day=day, last_day=shifted(day, 9))
    for question in (
        Question(outsource=built[:1]),
        Question(outsource=built, keep=out[:1]),
        Question(keep=out[:1]),
        Question(priorities={built[0]: 1, out[0]: 1}),
        Question(cancel=built),
        Question(close=[closed]),
        Question(lengths={bay.name: bay.length - 1}),
    ):
        yield question, -1
    for question in (
        Question(priorities={out[0]: 60}),
        Question(priorities={built[0]: 60, out[0]: 60}),
        Question(add=[replace(built[0], name="new")]),
        Question(lengths={bay.name: bay.length + 1}),
    ):
        yield question, 1
    if not problem.least_outsourcing_first:
        yield Question(compression_cost=2), -1
        yield Question(compression_cost=0.5), 1


def test_a_restriction_never_gains_and_a_loosening_never_loses(baseline):
    for question, sign in restrictions_and_loosenings(baseline):
        answer = what_if(baseline, question, **QUICK)
        assert sign * answer.effect >= 0 <= answer.gain_without_change, question.describe()
        assert answer.before is baseline
        # A poor plan may see some of the effect only once it has taken its other gains.
        unseen = 0 if baseline.method == "auto" else answer.gain_without_change
        if question.is_about_capacity:
            unseen = min(unseen, float(baseline.problem.aim.typical_worth) / 2)
        least = baseline.objective + answer.effect - unseen
        assert answer.after.objective >= least, question.describe()
        assert check(answer.after.problem, answer.after.plan) == []


def answer_at(baseline, block, priority):
    return what_if(baseline, Question(priorities={block: priority}), **QUICK)


def test_a_step_above_its_break_even_a_block_is_in_and_a_step_below_out(baseline):
    out, built = (free_blocks(baseline, side)[1::9][:2] for side in (False, True))
    told = {each.block: each for each in explain(baseline, only=out, **QUICK).outsourced}
    for call in close_calls(baseline, only=[*out, *built], **QUICK):
        block, value = call.block, call.break_even_priority
        above, below = (answer_at(baseline, block, max(0, value + step)) for step in (1, -1))
        assert above.after.plan.by_key[block.key].in_house
        assert value < 1 or not below.after.plan.by_key[block.key].in_house
        assert (above if call.in_house else below).changes == ()
        if not call.in_house:
            pushed = {change.block for change in above.changes if change.kind == "went out"}
            assert (told[block].break_even_priority, set(told[block].pushes_out)) == (value, pushed)


def test_a_question_asked_twice_gets_the_same_answer(baseline):
    bay, block = baseline.problem.yard.bays[0], free_blocks(baseline, False)[0]
    for question in (Question(lengths={bay.name: bay.length + 10}), Question(keep=[block])):
        first, second = (what_if(baseline, question, workers=n, **QUICK) for n in (2, 1))
        assert first == second


def test_a_sweep_is_monotone(baseline):
    bay, out = baseline.problem.yard.bays[-1], free_blocks(baseline, False)
    for setting, values, which, sign in (
        ("yard-length", [bay.length + more for more in (-1, 0, 1, 2, 16)], {"bay": bay.name}, 1),
        ("compression-cost", [0, 0.9, 1, 1.1, 3], {}, -1),
        ("priority", [0, 19, 20, 21, 90], {"blocks": out[:2]}, 1),
        ("priority", range(0, 90, 5), {"blocks": out[:1]}, 1),
    ):
        points = sweep(baseline, setting, values, **which, **QUICK)
        effects = [point.effect for point in points]
        assert len(effects) == len(values)
        assert all(sign * (b - a) >= 0 for a, b in pairwise(effects)), (setting, effects)


def test_locks_hold_on_both_sides(baseline):
    locked = [each.block.key for each in baseline.plan.placements[::3]]
    answer = what_if(baseline, Question(compression_cost=0.1), locked=locked, **QUICK)
    for result in (answer.after, answer.control):
        assert all(result.plan.by_key[key].spot == baseline.plan.by_key[key].spot for key in locked)
