"""The runs of the genetic algorithm, from the button to the store."""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from benchmarks.generate import generate, generate_floor
from megablock import (
    Block,
    Costs,
    GAParameters,
    Placement,
    Plan,
    Problem,
    Scenario,
    Yard,
    check,
    decode,
    open_project,
    solve,
)
from megablock.charts.genetic_algorithm import course_chart
from megablock.dashboard.pages.genetic_algorithm.running import start_run
from megablock.dashboard.pages.genetic_algorithm.runs import obstacle_to_taking
from megablock.dashboard.state.forms import Replan
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import shifted
from megablock.model.inputs import Inputs
from megablock.planning.kept_runs import automatic_for, scored_like, without_run
from megablock.planning.options import Options
from megablock.solver import Anchors, assess, decode_anchored
from megablock.storage.documents import dump, load
from megablock.storage.store import Store
from megablock.wording.runs import disturbance, run_sentence, run_table
from tests.support.lists import key, sample

GOOD = GAParameters(population=30, generations=20, repeats=2)
FEEBLE = GAParameters(population=2, generations=0, elites=0, repeats=1)


def tab(scenario=None):
    work = Work("me", Store(), lambda: True)
    if scenario is not None:
        work.open(scenario)

    def start_and_finish(title, task, then):
        work.job = Job(title, task, then, lambda: True)
        assert work.job.finished(wait=600)
        work.collect_job()
        assert work.error is None

    work.start = start_and_finish
    return work


def run(work, ga, **options):
    work.step(options=replace(work.scenario.options, ga=ga, **options))
    start_run(work)
    return work.scenario.runs[-1]


def test_each_run_is_kept_with_its_settings_over_a_restart_and_under_a_name(paper):
    work = tab(Scenario(name="Monday", inputs=Inputs.of(paper)))
    first, second = run(work, GOOD, seed=3), run(work, FEEBLE, seed=4)
    work.save()
    work.store.save(work.scenario)
    for scenario in (tab().scenario, Store().open("Monday"), load(dump(load(dump(work.scenario))))):
        automatic, *runs = scenario.runs
        assert (automatic.result.method, automatic.result.objective) == ("auto", 143)
        assert runs == [first, second]
        assert [each.result.course for each in runs] == [first.result.course, second.result.course]
        assert [(e.number, e.result.course.seed) for e in runs] == [(1, 3), (2, 4)]
        assert scenario.result is None


def test_the_time_limit_of_the_plan_does_not_cut_a_run_short(paper):
    work = tab(Scenario(inputs=Inputs.of(paper)))
    kept = run(work, ga := GAParameters(generations=400, repeats=2), time_limit=1e-9)
    assert kept.result.course == solve(paper, method="ga", ga=ga).course


def test_automatics_plan_is_automatics_whichever_run_was_taken_before(paper):
    work = tab(Scenario(inputs=Inputs.of(paper)))
    for ga in (GOOD, FEEBLE):
        result = run(work, ga).result
        work.adopt(result, result.problem)
        assert (work.result.plan, work.result.method, work.is_sound) == (result.plan, "ga", True)
    offered = automatic_for(work.scenario.runs, work.result.problem, work.scenario.held)
    assert (offered.result.method, offered.result.status) == ("auto", "optimal")


def test_a_run_for_an_earlier_list_becomes_the_plan_and_leaves_the_list_alone(paper):
    work = tab(Scenario(inputs=Inputs.of(paper)))
    old = run(work, GOOD)
    edited = [replace(b, priority=77) if b.name == "4" else b for b in paper.blocks]
    work.step(**vars(work.scenario.with_edited(edited)))
    work.set_inputs(bays=Decimal(60))
    new, problem = run(work, GOOD), work.problem()
    work.adopt(old.result, old.result.problem)
    assert (work.problem(), work.is_sound) == (problem, True)
    assert [each.spot for each in work.result.plan] == [each.spot for each in old.result.plan]
    assert [each.id for each in without_run(work.scenario.runs, old)] == [(2, True), new.id]


def test_a_run_goes_around_the_locks_and_its_chromosome_decodes_to_its_plan(paper_optimum):
    work = tab(replace(Scenario.of(paper_optimum), locked=frozenset({key(7), key(10)})))
    kept = run(work, FEEBLE)
    plan = kept.result.plan
    assert all(plan.by_key[k] == paper_optimum.plan.by_key[k] for k in work.locked)
    steps = decode_anchored(kept.result.problem, Anchors(plan, kept.held), kept.result.course.keys)
    assert (steps.plan, check(kept.result.problem, steps.at_latest_starts)) == (plan, [])


def a_replanned_week():
    bays = sample("three_bays")
    bays = bays.until(shifted(bays.blocks[0].finish, 45))
    return Scenario.of(solve(bays, iterations=1)).replanned(bays.blocks[0].finish, iterations=1)[0]


def late_and_in_money():
    costs = Costs(currency="USD", outsourcing="300/metre-day", day=4000)
    return Scenario(
        inputs=Inputs.of(replace(generate("quay", 45, 1), lateness="typical", costs=costs))
    )


def wide_bays():
    return Scenario(inputs=Inputs.of(generate_floor("hall", 30, 1, load=1.3)))


@pytest.mark.parametrize("make", [a_replanned_week, late_and_in_money, wide_bays])
def test_with_other_features_on_a_run_is_kept_told_alike_and_can_be_the_plan(make):
    work = tab(replace(make(), options=Options(time_limit=0.1)))
    run(work, FEEBLE)
    automatic, kept = runs = load(dump(work.scenario)).runs
    result, course = kept.result, kept.result.course
    assert decode(result.problem, course.keys).plan == result.plan

    said = run_sentence("Run", result, ("Automatic", automatic.result))
    numbers = [Decimal(n.replace(",", "")) for n in re.findall(r"\d[\d,]*", said)]
    assert numbers[0] == result.lead_figure
    own, *others = numbers[bool(result.risk) :]
    difference, theirs = others or (0, own)
    assert abs(own - theirs) == difference
    headers, rows = run_table(runs, ["", ""])
    assert [row[2 if result.risk else 1] for row in rows] == [theirs, own]
    assert ("Expected cost (USD)" in headers) == bool(result.risk)
    lines = {
        e.name: e.y[0] for e in course_chart(result.problem, "R", course, {}, automatic.result).data
    }
    assert lines["R: best of each repeat"] == pytest.approx(rows[1][1])

    work.adopt(result, result.problem)
    assert work.is_sound and work.scenario.issued().result.plan == result.plan


def test_runs_that_were_stored_open_whole():
    automatic, first, second = open_project(
        Path(__file__).parents[1] / "storage/examples/runs_v6.json"
    ).runs
    assert (automatic.is_automatic, automatic.result.objective) == (True, 143)
    assert (first.result.course.parameters, len(first.result.course)) == (GOOD, 42)
    assert (second.number, second.held, second.result.course.seed) == (2, set(), 4)
    for each in (first, second):
        assert max(row.best for row in each.result.course) == each.result.objective


def test_with_late_blocks_a_run_is_judged_by_its_expected_score(paper_optimum):
    late = replace(paper_optimum.problem, lateness=(1, 1, 1, 1))
    on_paper, careful = assess(late, paper_optimum.plan.carried_to(late), "ga"), solve(late)
    assert on_paper.objective > careful.objective
    said = run_sentence("Run", on_paper, ("Automatic", careful))
    assert said.startswith("Run: Score 143. Expected score") and "worse than Automatic" in said


def test_a_lock_that_gives_way_in_a_run_is_told(paper_optimum):
    work = tab(replace(Scenario.of(paper_optimum), locked=frozenset(paper_optimum.plan.by_key)))
    blocks = work.scenario.inputs.blocks
    longer = [replace(b, length=Decimal(49)) if b.name == "7" else b for b in blocks]
    work.set_inputs(blocks=tuple(longer))
    run(work, FEEBLE)
    assert "7" in work.forms.news and "lock" in work.forms.news


def test_a_run_is_compared_under_the_other_plans_priorities(paper_optimum):
    problem = paper_optimum.problem
    dearer = solve(problem.with_block(replace(problem.aim.by_key[key(4)], priority=116)))
    rise = 116 - problem.aim.by_key[key(4)].priority
    assert scored_like(paper_optimum, dearer).objective == 143 + rise
    too_long = problem.with_block(replace(problem.aim.by_key[key(4)], length=49))
    assert scored_like(paper_optimum, solve(too_long)) is paper_optimum


def test_a_run_that_would_upset_the_coming_days_is_warned_of():
    blocks = [Block(name, 10, 3, 3, 9, 5) for name in "AB"]
    problem = Problem(blocks, Yard(10), as_of=1, notice_days=7)
    plan, other = (Plan([Placement(a, 0, 3), Placement(b)]) for a, b in (blocks, blocks[::-1]))
    run = assess(problem, other.carried_to(problem), "ga")
    assert list(disturbance(plan, run, 7)) == [
        "It changes blocks in the frozen period (2): B, A.",
        "It sends blocks out at short notice (1): A.",
    ]
    assert list(disturbance(run.plan, run, 7)) == []


def test_no_run_is_taken_while_a_week_is_being_replanned_from_the_plan(paper_optimum):
    work = tab(Scenario.of(paper_optimum))
    result = run(work, FEEBLE).result
    assert obstacle_to_taking(work, result) is None
    work.forms.week.replan = Replan(work.scenario.replanned(3), work.basis_of_week)
    assert obstacle_to_taking(work, result) == "First finish this week's re-plan."
