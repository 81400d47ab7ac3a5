from dataclasses import replace

import pytest

from megablock import ConflictError, GAParameters, Question, Yard, check, solve, what_if
from megablock.analysis.what_if.asking import with_blocks
from tests.support.brute_force import best_rank
from tests.support.lists import key, names, random_list


def kinds(comparison, *wanted):
    return {c.block.name: c.kind for c in comparison.changes if c.kind in wanted}


@pytest.mark.parametrize(("priority", "score"), [(11, 144), (20, 153)])
def test_raising_block_10_sends_block_12_out(paper, paper_optimum, priority, score):
    comparison = what_if(paper_optimum, with_blocks(paper, {key(10)}, priority=priority))
    assert (comparison.after.objective, comparison.after.status) == (score, "optimal")
    assert kinds(comparison, "came in", "went out") == {"10": "came in", "12": "went out"}
    assert comparison.scores == (143, score)


@pytest.mark.parametrize(("length", "score"), [(51, 153), (52, 157), (53, 159)])
def test_one_more_metre_builds_everything(paper, paper_optimum, length, score):
    after = what_if(paper_optimum, replace(paper, yard=Yard(length))).after
    assert (after.objective, after.plan.outsourced) == (score, ())


def test_both_plans_are_scored_under_the_new_priorities(paper, paper_optimum):
    comparison = what_if(paper_optimum, with_blocks(paper, {key(7)}, priority=100))
    assert (comparison.scores, comparison.changes) == ((223, 223), ())


def test_forcing_a_block_in_or_out(paper, paper_optimum):
    kept = what_if(paper_optimum, with_blocks(paper, {key(10)}, rule="in-house"))
    sent = what_if(paper_optimum, with_blocks(paper, {key(7)}, rule="outsourced"))
    assert names(kept.after.plan.outsourced) == ["12"]
    assert "7" in names(sent.after.plan.outsourced)
    with pytest.raises(ConflictError, match="cannot all be built"):
        what_if(paper_optimum, with_blocks(paper, {key(n) for n in range(4, 13)}, rule="in-house"))


def test_small_what_ifs_are_optimal():
    for seed in range(20):
        problem = random_list(seed, rules=False)
        changed = with_blocks(problem, {problem.blocks[-1].key}, priority=12)
        after = what_if(solve(problem), changed).after
        assert changed.aim.rank(after.plan, on_paper=True) == best_rank(changed), seed


def test_small_effects_are_exact_even_from_a_poor_plan():
    for seed in range(20):
        problem = random_list(seed, rules=False)
        poor = solve(
            problem, method="ga", ga=GAParameters(population=2, generations=0, elites=0, repeats=1)
        )
        changed = replace(problem, compression_cost=problem.compression_cost + 2)
        answer = what_if(poor, changed)
        assert answer.effect == best_rank(changed)[0] - best_rank(problem)[0], seed
        assert answer.gain_without_change == float(best_rank(problem)[0]) - poor.objective, seed


def test_no_change_shows_no_difference(rough_year):
    answer = what_if(rough_year, replace(rough_year.problem))
    assert (answer.changes, answer.effect, answer.gain_without_change) == ((), 0, 0)


def test_one_priority_leaves_distant_months_alone(rough_year):
    block = rough_year.plan.outsourced[20].block
    comparison = what_if(rough_year, Question(keep=[block]), effort=0.05)
    assert kinds(comparison, "came in")[block.name] == "came in"
    assert max(abs(change.block.finish - block.finish) for change in comparison.changes) < 90


def test_changes_that_the_effect_does_not_need_are_left_out(rough_year):
    """Whatever the control gains, a block that is cancelled after it went out touches no other."""
    answer = what_if(
        rough_year, Question(cancel=rough_year.plan.outsourced[20].block.label), effort=0.02
    )
    assert answer.effect <= 0
    assert [change.kind for change in answer.changes] == ["dropped"]


def test_stop_gives_a_valid_answer_that_says_so(rough_year):
    answer = what_if(rough_year, Question(lengths={"": 390}), stop=lambda: True)
    assert (answer.after.stopped, check(answer.after.problem, answer.after.plan)) == (True, [])
