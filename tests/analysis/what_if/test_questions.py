from dataclasses import replace

import pytest

from megablock import (
    Block,
    Closure,
    InputError,
    Problem,
    Question,
    Scenario,
    Yard,
    close_calls,
    length_needed,
    read_plan,
    replan,
    solve,
    trade_off,
    what_if,
)
from megablock.wording.answers import answer_sentence
from tests.support.brute_force import best_rank
from tests.support.lists import names, random_list

BLOCKS = [
    Block("A", 10, 0, 0, 10, 30, ship="H1", position=0),
    Block("B", 10, 10, 14, 20, 30, ship="H1"),
    Block("B", 10, 20, 23, 30, 10, ship="H2"),
]
ROW = Problem(BLOCKS, Yard(10))


@pytest.fixture(scope="module")
def row():
    return solve(ROW)


@pytest.mark.parametrize(
    ("question", "effect", "sentence"),
    [
        (
            Question(slips={"H1": 2}),
            -2,
            "If there is a slip of 2 days on H1, as many blocks are outsourced (0), with 2 "
            "days more of compression (0 → 2).",
        ),
        (Question(slips={"H1 B": 5}), -10, "1 block more is outsourced (0 → 1), with the same"),
        (Question(slips={"H1": 5}, priorities={"H2": 50}), 10, "If the priority of H2 is 50, and"),
        (Question(slips={"H1": 5}, cancel="H2"), -10, "If we cancel H2, and there is a slip"),
        (Question(add=[Block("C", 10, 20, 20, 30, 15, ship="H3")]), 5, "If we add H3 (1 block),"),
        (
            Question(close=[Closure("", 0, 1, first_day=10, last_day=12)]),
            -3,
            "close 0-1 m, 10 .. 12",
        ),
        (Question(lengths={"": 11}), 0, "11 m long, every block keeps its place and its start."),
    ],
)
def test_a_question_and_its_answer(row, question, effect, sentence):
    answer = what_if(row, question)
    assert (answer.effect, answer.after.objective) == (effect, 70 + effect)
    assert sentence in answer_sentence(question.describe(), answer)
    taken = Scenario.of(row).taking(answer.after)
    assert not taken.out_of_date
    assert [each.spot for each in taken.result.plan] == [each.spot for each in answer.after.plan]


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (Question(keep=["B"]), "Several ships have a block B"),
        (Question(cancel=["H9"]), "no block H9"),
        (Question(outsource=["A"]), "H1 A is in the yard"),
        (Question(add=BLOCKS[1:2]), "already: H1 B"),
        (Question(lengths={"N": 5}), "no bay 'N'"),
        (Question(close=[Closure("road", 0, 1)]), "^H1 A: The standing block is on the closed"),
        (Question(slips={"H1": 1.5}), "whole number"),
    ],
)
def test_a_question_that_cannot_be_asked(row, question, words):
    with pytest.raises(InputError, match=words):
        what_if(row, question)


def test_after_a_replan_history_neither_slips_nor_is_cancelled(row):
    monday = replan(ROW, row.plan, 12).after
    slipped = what_if(monday, Question(slips={"H1": 2})).after
    assert [(each.start, each.block.finish) for each in slipped.plan] == [
        (0, 10),
        (10, 22),
        (22, 30),
    ]
    assert names(what_if(monday, Question(cancel=["H1"])).after.plan) == ["A", "B"]


def test_the_length_needed(paper_optimum, row):
    needed = length_needed(paper_optimum, 0)
    assert (needed.length, needed.more, needed.comparison.after.plan.outsourced) == (51, 1, ())
    assert needed.too_short == 50
    assert length_needed(paper_optimum, 1).comparison.changes == ()
    ruled = solve(ROW.with_block(replace(BLOCKS[2], rule="outsourced")))
    with pytest.raises(InputError, match=r"No length will do.*: H2 B\. Ask for at most 1,"):
        length_needed(ruled, 0)


def test_on_a_long_list_the_length_found_does_what_was_asked(rough_year):
    needed = length_needed(rough_year, 10, effort=0.01)
    after = needed.comparison.after
    assert (len(after.plan.outsourced) <= 10, after.problem.yard.length) == (
        True,
        400 + needed.more,
    )


def test_each_block_fewer_has_its_price_in_compression():
    first = [Block(f"A{n}", 10, 20 * n, 20 * n, 20 * n + 10, 50) for n in range(3)]
    late = [Block(f"B{n}", 10, 20 * n + 7 - n, 20 * n + 10, 20 * n + 20, 2) for n in range(3)]
    curve = trade_off(solve(Problem([*first, *late], Yard(10))))
    assert [(len(r.plan.outsourced), r.plan.compression_days) for r in curve] == [
        (3, 0),
        (2, 3),
        (1, 7),
        (0, 12),
    ]


def test_on_a_long_list_the_curve_only_falls_in_blocks_and_rises_in_days(rough_year):
    _own, *plans = (each.plan for each in trade_off(rough_year, effort=0.01))
    counts, days = [len(p.outsourced) for p in plans], [p.compression_days for p in plans]
    assert (counts, days) == (sorted(set(counts), reverse=True), sorted(set(days)))


def test_close_calls_equal_brute_force():
    sides = set()
    for seed in range(12):
        problem = random_list(seed, rules=False)
        calls = close_calls(solve(problem), built=None)
        assert [call.margin for call in calls] == sorted(call.margin for call in calls)
        for call in calls:
            kept, sent = (
                best_rank(problem.with_block(replace(call.block, rule=rule)))[0]
                for rule in ("in-house", "outsourced")
            )
            assert (call.margin, call.proven) == (abs(kept - sent), True), seed
            sides.add(call.in_house)
    assert sides == {True, False}


def test_a_restriction_is_not_credited_with_what_the_plan_could_gain_anyway():
    blocks = [Block(name, 5, 1, 1, 9, priority) for name, priority in (("A", 20), ("B", 10))]
    problem = Problem(blocks, Yard(12))
    poor = read_plan(b"block,position,start\nA,7,1\nB,,", problem)
    answer = what_if(poor, Question(lengths={"": 11}))
    assert (answer.effect, answer.gain_without_change) == (0, 10)
    assert "fewer" not in answer_sentence("it is shorter", answer)


def test_the_sentence_names_who_changes_sides_and_counts_the_cancelled():
    blocks = [Block(name, 5, 1, 1, 9, priority) for name, priority in (("A", 20), ("B", 10))]
    baseline = solve(Problem(blocks, Yard(5)))
    swap, cancel = (what_if(baseline, q) for q in (Question(keep="B"), Question(cancel="B")))
    assert answer_sentence("", swap).endswith("Coming in (1): B. Going out (1): A. Score: 20 → 10.")
    assert answer_sentence("", cancel).endswith("no longer in the list (1): B. Score: 20 → 20.")


SISTERS = Problem([Block(name, 5, 20, 22, 40, 10, ship="H1") for name in "AB"], Yard(50))


@pytest.mark.parametrize(
    ("question", "outcome"),
    [
        (Question(keep=["A"], outsource=["H1"]), [(10, "in-house"), (10, "outsourced")]),
        (Question(keep=["H1"], outsource=["A"]), [(10, "outsourced"), (10, "in-house")]),
        (Question(keep=["A"], lift_rule=["H1"]), [(10, "in-house"), (10, None)]),
        (Question(start_by={"A": 23}, outsource=["H1"]), [(10, "in-house"), (10, "outsourced")]),
        (Question(keep=["A"], cancel=["H1"]), [(10, "in-house")]),
        (Question(priorities={"A": 1, "H1": 50}), [(1, None), (50, None)]),
        (Question(outsource="A").and_also(Question(keep="A")), [(10, "in-house"), (10, None)]),
    ],
)
def test_a_blocks_own_word_beats_its_ships_and_a_later_word_an_earlier(question, outcome):
    assert [(b.priority, b.rule) for b in question.applied_to(SISTERS).blocks] == outcome


@pytest.mark.parametrize("setting", [{"short_notice_cost": 0}, {"notice_days": 0}])
def test_under_lateness_the_terms_of_notice_can_be_asked_about(setting):
    """B is stranded half the time, so it is worth building only while that costs nothing more."""
    blocks = [Block("A", 10, 0, 0, 10, 30), Block("B", 10, 10, 10, 20, 20)]
    usual = {"notice_days": 7, "short_notice_cost": 100 if "short_notice_cost" in setting else None}
    problem = Problem(blocks, Yard(10), lateness=(1, 1), **usual)
    baseline = solve(problem, iterations=2_000)
    answer = what_if(baseline, replace(problem, **setting), effort=0.05)
    assert names(baseline.plan.outsourced) == ["B"]
    assert (answer.effect, answer.after.plan.outsourced) == (10, ())
    assert answer.gentle.after.plan.outsourced == ()
