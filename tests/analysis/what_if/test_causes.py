"""From any plan, however poor, an answer holds only what the change causes."""

import random
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from benchmarks.generate import generate, generate_floor
from megablock import (
    Block,
    Closure,
    Costs,
    GAParameters,
    Placement,
    Plan,
    Problem,
    Question,
    Scenario,
    Yard,
    as_result,
    check,
    solve,
    what_if,
)
from megablock.analysis.what_if.asking import gentle_what_if
from megablock.model import shifted
from megablock.solver import assess
from megablock.wording.answers import pays_anyway
from tests.support.lists import names, random_list, sample, with_lateness, with_money

QUICK = {"effort": 0.01, "workers": 1}
FEEBLE = GAParameters(population=2, generations=0, elites=0, repeats=1)


def by_a_feeble_ga(problem):
    return solve(problem, method="ga", ga=FEEBLE)


def with_blocks_sent_out(result, rng):
    """Gives a plan with so much idle ground that any search betters it."""
    problem = result.problem
    gone = (problem.place(b) for b in open_blocks(result, True) if rng.random() < 0.3)
    return assess(problem, result.plan.with_placements(gone), "edited")


def open_blocks(result, in_house):
    blocks = (each.block for each in result.plan if each.in_house == in_house)
    return [b for b in blocks if not (b.standing or b.rule) and result.problem.start_window(b)]


def questions_that_cannot_matter(result, rng):
    problem, worth = result.problem, result.problem.aim.worth
    built, out = (
        rng.sample(blocks, min(3, len(blocks)))
        for blocks in (open_blocks(result, True), open_blocks(result, False))
    )
    lower = {block: worth(block) // 2 for block in out}
    # With late blocks, a dearer block may be worth moving out of harm's way.
    higher = {} if problem.lateness else {block: worth(block) * 3 + 1 for block in built}
    standing = {} if problem.lateness else {b: worth(b) + 9 for b in problem.blocks if b.standing}
    afterwards = shifted(max(block.finish for block in problem.blocks), 30)
    yield Question(priorities=dict(list(higher.items())[:1]))
    yield Question(priorities=dict(list(lower.items())[:1]))
    yield Question(priorities=higher | lower | standing)
    yield Question(keep=built, outsource=out)
    yield Question(close=[Closure("x", 0, 1, bay=problem.yard.bays[0].name, first_day=afterwards)])


def assert_nothing_changes(result, rng):
    for question in questions_that_cannot_matter(result, rng):
        answer = what_if(result, question, **QUICK)
        assert (answer.gentle.changes, answer.changes) == ((), ()), question.describe()


@pytest.mark.parametrize("seed", range(24))
def test_a_change_that_cannot_matter_changes_nothing_on_a_short_list(seed):
    rng, problem = random.Random(seed), random_list(seed, 9, 12, 14, rules=False)
    problem = with_money(problem, seed) if seed % 3 == 1 else problem
    problem = with_lateness(problem, seed) if seed % 5 == 2 else problem
    poor = with_blocks_sent_out(by_a_feeble_ga(problem), rng)
    if seed % 2:
        monday = shifted(min(block.earliest_start for block in problem.blocks), 1)
        poor = with_blocks_sent_out(
            Scenario.of(poor).replanned(monday, iterations=1)[0].result, rng
        )
    assert_nothing_changes(poor, rng)


@pytest.mark.parametrize("seed", range(16))
def test_a_new_worth_changes_a_plan_only_by_taking_its_block_across(seed):
    rng, problem = random.Random(seed), random_list(seed, 9, 12, 14, rules=False)
    poor = with_blocks_sent_out(by_a_feeble_ga(problem), rng)
    for block in (*open_blocks(poor, True)[:2], *open_blocks(poor, False)[:2]):
        worth, was_in = problem.aim.worth(block), poor.plan.by_key[block.key].in_house
        for value in (max(0, worth - 1), worth // 3) if was_in else (worth + 1, worth * 3):
            answer = what_if(poor, Question(priorities={block: value}), **QUICK)
            for each in (answer.gentle, answer):
                assert bool(each.changes) == (each.after.plan.by_key[block.key].in_house != was_in)
            assert answer.changes or not pays_anyway(answer.gentle)


@pytest.mark.parametrize(
    ("block", "worth", "built"),
    [("B", 41, ["G"]), ("G", 24, ["A", "C"]), ("B", 51, ["B"]), ("A", 40, ["A", "C"])],
)
def test_a_swap_that_pays_anyway_is_made_only_for_a_block_that_belongs_across(block, worth, built):
    """Only G is built, though A and C together, or else B, would be worth more."""
    sizes = {"G": (10, 25), "B": (10, 40), "A": (5, 25), "C": (5, 25)}
    blocks = [Block(name, length, 0, 0, 9, worth) for name, (length, worth) in sizes.items()]
    placements = [Placement(blocks[0], 0, 0), *map(Placement, blocks[1:])]
    poor = as_result(Plan(placements, Problem(blocks, Yard(10))))
    answer = gentle_what_if(poor, Question(priorities={block: worth}))
    assert names(answer.after.plan.in_house) == built
    assert bool(pays_anyway(answer)) == bool(answer.changes)


@cache
def poor_plan(name):
    quay = generate("quay", 90, 4)
    bays = sample("three_bays")
    return by_a_feeble_ga(
        {
            "quay": quay,
            "least first": replace(quay, least_outsourcing_first=True),
            "late, in money": replace(
                quay, lateness="typical", costs=Costs(outsourcing="30/metre-day", day=400)
            ),
            "bays": bays.until(shifted(bays.blocks[0].finish, 60)),
            "floor": generate_floor("hall", 50, 1, load=1.2),
        }[name]
    )


LONG_LISTS = ["quay", "least first", "late, in money", "bays", "floor"]


@pytest.mark.parametrize("name", LONG_LISTS)
def test_a_change_that_cannot_matter_changes_nothing_on_a_long_list(name):
    assert_nothing_changes(poor_plan(name), random.Random(name))


@pytest.mark.parametrize("name", ["quay", "late, in money"])
def test_nor_does_a_change_to_the_whole_yard_that_is_too_small_to_matter(name):
    poor = poor_plan(name)
    length, day_cost = poor.problem.yard.bays[0].length, poor.problem.aim.usual_day_cost
    for question in (
        Question(lengths={"": length + Decimal("0.01")}),
        Question(compression_cost=day_cost + Decimal("0.01")),
    ):
        assert what_if(poor, question, **QUICK).changes == (), question.describe()


@pytest.mark.parametrize("name", LONG_LISTS)
def test_a_block_comes_in_only_if_it_is_asked_for_or_takes_ground_that_came_free(name):
    poor = poor_plan(name)
    yard, dear = poor.problem.yard, 20 * poor.problem.aim.typical_worth
    came_in = 0
    for block in open_blocks(poor, False)[::4]:
        answer = gentle_what_if(poor, Question(priorities={block: dear}), **QUICK)
        assert check(answer.after.problem, answer.after.plan) == []
        left = [change.before for change in answer.changes if change.before.in_house]
        for change in answer.changes:
            if change.kind == "came in" and change.block.key != block.key:
                assert any(change.after.clashes_with(each, yard) for each in left)
        came_in += answer.after.plan.by_key[block.key].in_house
    assert came_in


@pytest.fixture(scope="module")
def with_idle_ground():
    """Only A is built. B and C want its ground, and `Idle` could be built whatever they do."""
    blocks = [Block(name, 10, 0, 0, 9, worth) for name, worth in (("A", 30), ("B", 20), ("C", 5))]
    problem = Problem([*blocks, Block("Idle", 10, 9, 9, 15, 40)], Yard(10))
    placements = [Placement(blocks[0], 0, 0), *map(Placement, problem.blocks[1:])]
    return as_result(Plan(placements, problem))


@pytest.mark.parametrize(
    ("question", "built"),
    [
        (Question(priorities={"A": 99}), ["A"]),
        (Question(priorities={"C": 99}), ["C"]),
        (Question(priorities={"A": 1}), ["B"]),
        (Question(priorities={"Idle": 41}), ["A", "Idle"]),
        (Question(keep=["C"]), ["C"]),
        (Question(cancel=["A"]), ["B"]),
        (Question(outsource=["A"]), ["B"]),
        (Question(slips={"A": 40}), ["A", "B"]),
    ],
    ids=lambda each: each.describe() if isinstance(each, Question) else "",
)
def test_what_the_plan_could_gain_anyway_is_told_apart(with_idle_ground, question, built):
    answer = what_if(with_idle_ground, question)
    assert names(answer.gentle.after.plan.in_house) == names(answer.after.plan.in_house) == built
    assert answer.gain_without_change == 40


def test_the_answer_with_few_changes_tells_of_that_gain_too(with_idle_ground):
    answer = gentle_what_if(with_idle_ground, Question(priorities={"A": 99}))
    assert (answer.changes, names(answer.control.plan.in_house)) == ((), ["A", "Idle"])


def test_a_plan_that_only_the_change_allows_is_not_said_to_pay_anyway(paper):
    late = solve(replace(paper, lateness="typical"))
    answer = gentle_what_if(late, Question(slips={"7": 40}))
    assert answer.changes and pays_anyway(answer) is None


def test_a_lock_is_lifted_only_by_a_question_against_it_and_that_is_told(with_idle_ground):
    held = what_if(with_idle_ground, Question(priorities={"A": 31, "C": 99}), locked=["A"])
    assert (held.changes, held.gentle.changes) == ((), ())
    lifted = what_if(with_idle_ground, Question(priorities={"A": 1}), locked=["A"])
    for answer in (lifted, lifted.gentle):
        assert [(note.kind, note.blocks) for note in answer.notes] == [("gave way", ("A",))]
    assert gentle_what_if(with_idle_ground, Question(keep=["C"]), locked=["C"]).notes == ()
