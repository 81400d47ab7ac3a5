"""Runs the genetic algorithm over a range of its parameters, as the paper did to choose them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean, variance
from typing import Any

from megablock.analysis.nearby import Stop
from megablock.analysis.what_if.tasks import executor, gather, searching
from megablock.model import InputError, Number, Problem, _
from megablock.model.naming import Names, keys_of
from megablock.model.units import exact
from megablock.solver import (
    Anchors,
    GAParameters,
    Result,
    RunOptions,
    as_number,
    assess,
    solve,
    solve_anchored,
)

STUDIED = ("crossover", "mutation", "population", "generations", "elites")
MAX_SETTINGS = 400
LOCKED_SECONDS = 3  # to find the optimum or the bound around locks


@dataclass(frozen=True, kw_only=True)
class GAStudyPoint:
    """One setting of a study, with the score of each of its repeats.

    An error is the share by which a score falls short of the study's `reference`. `seconds` is the
    mean time of a repeat on one core.
    """

    parameters: GAParameters
    scores: tuple[float, ...]
    mean_error: float
    best_error: float
    worst_error: float
    seconds: float


@dataclass(frozen=True, kw_only=True)
class GAStudy:
    """A point for each setting of the `varied` parameters.

    The `reference` is the optimum if that is `proven`, and otherwise a bound that no plan passes.
    If the study was `stopped`, it holds only the settings whose repeats had all finished.
    """

    varied: tuple[str, ...]
    points: tuple[GAStudyPoint, ...]
    reference: float
    proven: bool
    stopped: bool = False

    @property
    def best(self) -> GAStudyPoint | None:
        """Gives the first of the points with the least mean error."""
        return min(self.points, key=lambda point: point.mean_error, default=None)


def ga_study(
    problem: Problem | Result,
    vary: Mapping[str, Iterable[Number]],
    *,
    ga: GAParameters | None = None,
    seed: int = 0,
    locked: Names = (),
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    stop: Stop = None,
) -> GAStudy:
    """Measures the genetic algorithm's error for each combination of the values in `vary`.

    `vary` has one or two of crossover, mutation, population, generations and elites, and `ga` gives
    the other parameters. Each setting is run `ga.repeats` times, with one repeat each and the seeds
    `seed`, `seed + 1` and so on. The runs share the `workers`, or the Dask cluster at `scheduler`.

    A `Problem` is first solved by the automatic method, for its optimum or its bound. A `Result`
    brings its own, unless it has `locked` blocks: those stay as they are in every run, and the rest
    is solved around them. `on_progress` gets the counts of runs done and in all. `InputError` says
    which parameter or value cannot be.
    """
    settings = settings_of(vary, ga or GAParameters())
    known = problem if isinstance(problem, Result) else _solved(problem, workers, stop)
    held = keys_of(locked, known.problem.blocks)
    anchors = Anchors(known.plan, held) if held else None
    if anchors is not None:  # no run can reach what only moving a locked block would gain
        options = RunOptions("auto", LOCKED_SECONDS, workers=workers, stop=stop)
        known = solve_anchored(replace(known.problem, lateness=()), anchors, options)
    reference = known.bound
    if reference is None:
        reference = assess(known.problem, known.plan, known.method).bound or 0
    runs: dict[int, list[tuple[float, float]]] = {}
    with searching(1, stop, workers) as how, executor(workers, scheduler) as pool:
        tasks = [
            pool.submit(_one_run, number, known.problem, anchors, setting, seed + turn, how.stop)
            for number, setting in enumerate(settings)
            for turn in range(setting.repeats)
        ]
        for number, score, seconds in gather(tasks, how.stop, on_progress):
            runs.setdefault(number, []).append((score, seconds))
    points = tuple(
        _point(settings[number], own, reference)
        for number, own in runs.items()
        if len(own) == settings[number].repeats
    )
    return GAStudy(
        varied=tuple(vary),
        points=points,
        reference=reference,
        proven=known.status == "optimal",
        stopped=len(points) < len(settings),
    )


def settings_of(vary: Mapping[str, Iterable[Number]], ga: GAParameters) -> list[GAParameters]:
    """Lists the parameters for each combination of the values, in rising order.

    Unless elites are varied, they are cut to fewer than each population.
    """
    if not 1 <= len(vary) <= 2 or vary.keys() - {*STUDIED}:
        raise InputError(_("A study varies one or two of: {options}.", options=", ".join(STUDIED)))
    values: list[list[Any]] = [sorted({as_number(exact(v)) for v in own}) for own in vary.values()]
    if not 1 <= math.prod(map(len, values)) <= MAX_SETTINGS:
        raise InputError(_("A study has 1 to {limit:,} settings.", limit=MAX_SETTINGS))
    settings = [dict(zip(vary, each, strict=True)) for each in product(*values)]
    for setting in settings:
        room = int(setting.get("population", ga.population)) - 1
        setting.setdefault("elites", max(0, min(ga.elites, room)))
    return [replace(ga, **setting) for setting in settings]


def close_rivals(study: GAStudy) -> list[GAStudyPoint]:
    """Lists the other points whose mean score is within two standard errors of the best one's.

    With a single repeat nothing is known of the spread, so all the others are listed.
    """

    def is_close(one: GAStudyPoint, other: GAStudyPoint) -> bool:
        if len(one.scores) < 2:
            return True
        doubt = math.sqrt((variance(one.scores) + variance(other.scores)) / len(one.scores))
        return fmean(one.scores) - fmean(other.scores) <= 2 * doubt

    best = study.best
    return [point for point in study.points if best and point is not best and is_close(best, point)]


def error_of(score: float, reference: float) -> float:
    """Gives the share by which a score falls short of the reference."""
    return (reference - score) / max(abs(reference), abs(score)) if score != reference else 0.0


def _solved(problem: Problem, workers: int | None, stop: Stop) -> Result:
    """Solves it on paper, since that is what the genetic algorithm aims at."""
    return solve(replace(problem, lateness=()), workers=workers, stop=stop)


def _one_run(
    number: int,
    problem: Problem,
    anchors: Anchors | None,
    parameters: GAParameters,
    seed: int,
    stop: Callable[[], bool],
) -> tuple[int, float, float]:
    options = RunOptions("ga", seed=seed, workers=1, ga=replace(parameters, repeats=1), stop=stop)
    result = solve_anchored(problem, anchors, options)
    return number, result.objective, result.seconds


def _point(
    parameters: GAParameters, runs: list[tuple[float, float]], reference: float
) -> GAStudyPoint:
    scores, seconds = zip(*runs, strict=True)
    errors = [error_of(score, reference) for score in scores]
    return GAStudyPoint(
        parameters=parameters,
        scores=scores,
        mean_error=fmean(errors),
        best_error=min(errors),
        worst_error=max(errors),
        seconds=fmean(seconds),
    )
