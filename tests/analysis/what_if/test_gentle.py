"""The gentle plan, and that every figure of an answer is of the same two plans."""

import random
import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest

from benchmarks.generate import generate
from megablock import (
    Block,
    Closure,
    ConflictError,
    Costs,
    InputError,
    Problem,
    Question,
    Scenario,
    Yard,
    check,
    close_calls,
    length_needed,
    replan,
    solve,
    sweep,
    what_if,
)
from megablock.analysis.what_if.asking import gentle_what_if
from megablock.model import shifted
from megablock.storage.documents import dump, load
from megablock.wording.answers import answer_sentence, effect_sentence, in_and_out_table
from megablock.wording.what_ifs import close_call_sentence
from tests.support.lists import random_list

A, B = Block("A", 10, 10, 10, 30, 20), Block("B", 10, 25, 25, 45, 15)


def on_day_7(**settings):
    problem = Problem([A, B], Yard(10), **settings)
    return Scenario.of(solve(problem)).replanned(7)[0]


def built(result):
    return [each.block.name for each in result.plan.in_house]


@pytest.mark.parametrize(("priority", "inside"), [(23, "A"), (25, "B")])
def test_a_swap_has_to_be_worth_its_two_changes(priority, inside):
    answer = what_if(on_day_7().result, Question(priorities={"B": priority}), change_cost=2)
    assert (built(answer.gentle.after), built(answer.after)) == ([inside], ["B"])
    assert answer.gentle.before is answer.before


def test_short_notice_is_priced_told_and_flagged_in_the_revision():
    scenario = on_day_7(notice_days=14, short_notice_cost=100)
    answer = what_if(scenario.result, Question(priorities={"B": 25}))
    assert (answer.gentle.changes, answer.effect) == ((), 5)
    assert "Short notice for A costs 100 points" in answer_sentence("", answer)
    issued = load(dump(scenario.taking(answer.after))).issued().result
    for notes in (answer.notes, issued.record.notes):
        assert ("short notice", ("A",)) in [(note.kind, note.blocks) for note in notes]


def test_the_frozen_period_holds_unless_it_cannot():
    result = on_day_7().result
    assert gentle_what_if(result, Question(priorities={"B": 90}), frozen_days=7).changes == ()
    forced = gentle_what_if(result, Question(keep=["B"]), frozen_days=7)
    assert (built(forced.after), [note.blocks for note in forced.notes]) == (["B"], [("A",)])


@pytest.mark.parametrize("least_first", [False, True])
def test_it_keeps_locks_and_leaves_other_months_alone(least_first):
    far = Block("Z", 10, 500, 500, 520, 10)
    result = solve(Problem([A, B, far], Yard(10), least_outsourcing_first=least_first))
    assert gentle_what_if(result, Question(priorities={"B": 90}), locked=["A"]).changes == ()
    poor = replace(result, plan=result.plan.with_placements([result.problem.place(A)]))
    assert gentle_what_if(poor, Question(priorities={"Z": 11})).changes == ()


def a_week_and_questions(seed, count):
    """With bays, growth and calendars, and by turns money, late blocks and a notice period."""
    rng, problem = random.Random(seed), random_list(seed, count, 14, count + 8, rules=False)
    more = [{}, {"costs": Costs(outsourcing="3/metre-day", day=2)}, {"lateness": "70,20,10"}]
    problem = replace(problem, notice_days=rng.choice([0, 4]), **more[seed % 3])
    first = min(block.earliest_start for block in problem.blocks)
    scenario = Scenario.of(solve(problem, iterations=300, workers=1))
    scenario = scenario.replanned(shifted(first, 1), iterations=300)[0] if seed % 2 else scenario
    free = [b for b in scenario.result.problem.blocks if not b.standing] or problem.blocks
    one, two, bay = rng.choice(free).key, rng.choice(free).key, problem.yard.bays[0]
    return scenario, [
        Question(priorities={one: 90, two: 1}),
        Question(keep=[one]),
        Question(slips={one: 2}, cancel=[two] * (two != one)),
        Question(add=[replace(free[0].unstarted(), name="new")]),
        Question(lengths={bay.name: bay.length + 3}),
        Question(close=[Closure("x", 0, 2, bay=bay.name, first_day=shifted(first, 4))]),
    ]


def answers(seeds, count):
    for seed in seeds:
        scenario, questions = a_week_and_questions(seed, count)
        for question in questions:
            try:
                yield scenario, what_if(scenario.result, question, effort=0.01, workers=1)
            except (ConflictError, InputError):
                continue


@pytest.fixture(scope="module")
def many_answers():
    found = [*answers(range(9), 8), *answers(range(12, 15), 45)]
    assert len(found) > 55
    return found


def number(pattern, text, otherwise=0):
    found = re.search(pattern, text)
    return Decimal(found[1].replace(",", "")) if found else otherwise


def test_the_sentence_the_table_and_the_plans_agree_and_add_up(many_answers):
    for scenario, whole in many_answers:
        for answer in (whole, whole.gentle):
            assert answer.before is scenario.result
            old, new = answer.before.plan, answer.after.plan
            said = answer_sentence("so", answer)
            came, went, added, dropped = (
                number(rf"{words} \((\d+)\)", said)
                for words in ("Coming in", "Going out", "and outsourced", "in the list")
            )
            assert len(new.outsourced) - len(old.outsourced) == went - came + added - dropped, said
            rows = Counter(row[1] for row in in_and_out_table(answer)[1])
            assert rows == Counter(
                {"came in": came, "went out": went, "added, and outsourced": added}
            )
            both = old.by_key.keys() & new.by_key.keys()
            moved = sum(old.by_key[key].spot != new.by_key[key].spot for key in both) - came - went
            assert number(r"(\d+) other block", said) == moved
            for figures in (
                (len(old.outsourced), len(new.outsourced)),
                (old.compression_days, new.compression_days),
            ):
                assert (
                    f"({' → '.join(map(str, dict.fromkeys(figures)))})" in said
                    or not answer.changes
                )


def test_the_effect_and_the_rest_lead_from_the_planners_figure_to_the_new_one(many_answers):
    told = [(a, said) for _scenario, a in many_answers if (said := effect_sentence(a))]
    assert len(told) > 40
    for answer, said in told:
        effect = number(r"itself \w+ (?:about )?₩?([\d,]+(?:\.\d+)?)", said)
        effect *= -1 if re.search("itself (loses|costs)", said) else 1
        rest = number(r"also holds ₩?([\d,]+(?:\.\d+)?)", said)
        rest -= number(r"plan does ₩?([\d,]+(?:\.\d+)?)", said)
        gain = answer.after.gain_over(answer.before)
        assert float(effect + rest) == pytest.approx(float(gain), abs=0.11), said


def test_taking_an_answer_leaves_the_plan_that_was_shown(many_answers):
    for scenario, whole in many_answers:
        for shown in (whole.after, whole.gentle.after):
            assert check(shown.problem, shown.plan) == []
            taken = load(dump(scenario.taking(shown)))
            assert not taken.out_of_date
            spots = [
                {e.block.key: e.spot for e in plan} for plan in (taken.result.plan, shown.plan)
            ]
            assert spots[0] == spots[1]


def test_on_a_short_list_the_gentle_plan_is_a_replans():
    for seed in range(12):
        problem = random_list(seed, 8, 14, 16, rules=False)
        first = min(block.earliest_start for block in problem.blocks)
        week = replan(problem, solve(problem, method="exact"), first).after
        changed = Question(priorities={problem.blocks[-1]: 70}).applied_to(week.problem)
        ours = gentle_what_if(week, changed, change_cost=2)
        theirs = replan(changed, week.plan, first, change_cost=2)
        priced = [each.after.objective - 2 * len(each.changes) for each in (ours, theirs)]
        assert priced[0] == priced[1], seed


def test_new_priorities_are_answered_by_who_comes_in_and_who_pays():
    ship = [Block(f"S{n}", 10, 20 * n, 20 * n, 20 * n + 9, 10, ship="H1") for n in range(3)]
    result = solve(Problem([*ship, Block("X", 10, 0, 0, 9, 30)], Yard(10)))
    answer = what_if(result, Question(priorities={"H1": 100}))
    assert effect_sentence(answer) is None
    assert answer_sentence("", answer).endswith(
        "Coming in, of the 3 blocks with a new value: 1. Coming in (1): H1 S0. "
        "Going out (1): X. The other blocks that go out are worth 30 points. "
        "Score at the new priorities: 230 → 300."
    )


@pytest.fixture(scope="module")
def poor_plan():
    return solve(generate("quay", 60, 3), iterations=1, workers=1)


def test_an_estimate_is_never_on_the_wrong_side(poor_plan):
    calls = close_calls(poor_plan, effort=0.01)
    assert min(call.margin for call in calls) == 0
    assert "Your plan can gain" in close_call_sentence(poor_plan.problem, calls)


@pytest.mark.parametrize(
    "ask",
    [
        lambda plan, **how: what_if(plan, Question(lengths={"": 410}), **how),
        lambda plan, **how: what_if(plan, Question(keep=[plan.plan.outsourced[0].block]), **how),
        lambda plan, **how: gentle_what_if(plan, Question(compression_cost=3), **how),
        lambda plan, **how: length_needed(plan, 2, **how),
        lambda plan, **how: sweep(
            plan, "priority", range(0, 90, 5), blocks=[plan.plan.outsourced[0].block], **how
        ),
    ],
)
def test_a_long_answer_reports_its_progress_and_can_be_stopped(poor_plan, ask):
    shares = []

    def heard(done, total):
        shares.append(done / total)

    ask(poor_plan, effort=0.01, workers=1, on_progress=heard)
    assert shares == sorted(shares) and shares[-1] == 1
    assert any(0.2 < share < 0.8 for share in shares)
    whole, shares[:] = len(shares), []
    ask(poor_plan, effort=0.01, workers=1, on_progress=heard, stop=lambda: len(shares) > 3)
    assert len(shares) < whole / 2


def test_stopping_once_there_is_a_gentle_plan_still_gives_a_plan_that_keeps_the_rule(poor_plan):
    for each in poor_plan.plan.outsourced[:4]:
        found = []
        try:
            answer = what_if(
                poor_plan,
                Question(keep=[each.block]),
                effort=0.01,
                on_gentle=found.append,
                stop=partial(bool, found),
            )
        except ConflictError as error:
            assert error.proven and not found
            continue
        assert answer.after.stopped and answer.gentle is found[0]
        assert answer.after.plan.by_key[each.block.key].in_house
