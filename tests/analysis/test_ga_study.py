import sys
from dataclasses import replace

import pytest

from benchmarks.generate import generate
from megablock import GAParameters, InputError, ga_study, solve, to_frame
from megablock.analysis.ga_study import close_rivals
from megablock.planning.editing import edit
from tests.support.lists import key

FEEBLE = GAParameters(population=4, generations=2, repeats=3)


def test_each_setting_has_the_errors_of_its_own_runs_against_the_optimum(paper):
    counts = []
    study = ga_study(
        paper,
        {"mutation": [0.5, "0.04"], "generations": [0, 3]},
        ga=FEEBLE,
        seed=7,
        on_progress=lambda *now: counts.append(now),
    )
    assert (study.reference, study.proven, study.stopped, counts[-1]) == (
        143,
        True,
        False,
        (12, 12),
    )
    settings = [(p.parameters.mutation, p.parameters.generations) for p in study.points]
    assert settings == [(0.04, 0), (0.04, 3), (0.5, 0), (0.5, 3)]
    for point in study.points:
        once = replace(point.parameters, repeats=1)
        scores = [solve(paper, method="ga", ga=once, seed=seed).objective for seed in (7, 8, 9)]
        errors = [1 - score / 143 for score in (sum(scores) / 3, max(scores), min(scores))]
        assert list(point.scores) == scores
        assert [point.mean_error, point.best_error, point.worst_error] == pytest.approx(errors)
    assert study.best.mean_error == min(point.mean_error for point in study.points)
    assert list(to_frame(study)["best_score"]) == [max(point.scores) for point in study.points]


def test_with_no_optimum_the_errors_are_against_a_bound():
    rough = solve(generate("quay", 60, 3), method="ga", ga=FEEBLE)
    study = ga_study(rough, {"crossover": [0.34]}, ga=FEEBLE)
    assert not study.proven and study.reference > max(study.points[0].scores)


def test_locks_hold_in_every_run(paper_optimum):
    everything = [key(n) for n in range(4, 13)]
    study = ga_study(paper_optimum, {"population": [3]}, ga=FEEBLE, locked=everything)
    assert study.points[0].scores == (143,) * 3


def test_only_settings_that_luck_could_part_from_the_best_are_its_rivals(paper_optimum):
    study = ga_study(paper_optimum, {"mutation": [0.1]}, ga=FEEBLE)
    best, near, far = (
        replace(study.points[0], scores=scores, mean_error=error)
        for scores, error in (((140, 143), 0.01), ((138, 143), 0.02), ((100, 102), 0.3))
    )
    assert close_rivals(replace(study, points=(near, best, far))) == [near]


def test_a_stopped_study_holds_no_half_finished_setting(paper_optimum, monkeypatch):
    def but_for_the_last(tasks, *_rest):
        return [task.result() for task in tasks[:-1]]

    monkeypatch.setattr(sys.modules[ga_study.__module__], "gather", but_for_the_last)
    study = ga_study(paper_optimum, {"mutation": [0.1, 0.2]}, ga=replace(FEEBLE, repeats=2))
    assert ([point.parameters.mutation for point in study.points], study.stopped) == ([0.1], True)


def test_what_locks_rule_out_is_no_error_of_the_runs(paper):
    poor = solve(paper, method="ga", ga=replace(FEEBLE, population=2, generations=0, elites=0))
    poor = edit(poor, paper.place(poor.plan.in_house[-1].block))
    study = ga_study(poor, {"mutation": [0.1]}, ga=FEEBLE, locked=paper.blocks)
    assert (study.reference, study.proven, study.best.worst_error) == (poor.objective, True, 0)


def test_elites_give_way_to_a_small_population(paper_optimum):
    study = ga_study(paper_optimum, {"population": [2, 9]}, ga=GAParameters(generations=1))
    assert [point.parameters.elites for point in study.points] == [1, 2]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({}, "one or two of"),
        ({"seed": [1]}, "one or two of"),
        ({"mutation": [0], "crossover": [0], "elites": [0]}, "one or two of"),
        ({"mutation": []}, "1 to 400 settings"),
        ({"mutation": [2]}, "Mutation must be a chance"),
        ({"population": [10.5]}, "Population must be a whole number"),
    ],
)
def test_what_cannot_be_studied(paper, vary, words):
    with pytest.raises(InputError, match=words):
        ga_study(paper, vary)


def test_a_dask_cluster_gives_the_same_scores(paper_optimum):
    distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        here, there = (
            ga_study(paper_optimum, {"mutation": [0.1, 0.3]}, ga=FEEBLE, scheduler=address)
            for address in (None, cluster.scheduler_address)
        )
    assert [point.scores for point in here.points] == [point.scores for point in there.points]
