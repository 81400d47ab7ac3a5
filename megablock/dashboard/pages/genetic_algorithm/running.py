"""Runs the genetic algorithm as a job, and keeps the run in the scenario."""

import time
from dataclasses import replace

from megablock.dashboard.parts.making import Readied, made_for
from megablock.dashboard.state.answers import LiveRun
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Plan, _
from megablock.planning.editing import plan_around
from megablock.planning.kept_runs import KeptRun, automatic_for, next_number, with_run
from megablock.planning.revisions import timestamp
from megablock.planning.scenario import Scenario
from megablock.solver import Course, Progress, Result, RunOptions, assess

YARDSTICK_SECONDS = 3.0


def start_run(work: Work) -> None:
    """No time limit applies: the run ends when its generations are done, or when it is stopped."""
    scenario, number = work.scenario, next_number(work.scenario.runs)
    nothing_yet = Course(
        parameters=scenario.options.ga, seed=scenario.options.seed, best=(), mean=()
    )
    live = LiveRun(number, work.problem(), nothing_yet)

    def task(job: Job) -> tuple[Readied, KeptRun | None, KeptRun, list[str]]:
        work.answers.live_run.put(live, job)
        readied = Readied.of(scenario)
        automatic = yardstick(readied.ready, job)
        live.automatic, job.title = automatic.result, _("Run {number}", number=number)
        run, notes = (None, []) if job.stopping() else evolved(readied.ready, job, live)
        return readied, run, automatic, notes

    def done(found: tuple[Readied, KeptRun | None, KeptRun, list[str]]) -> None:
        readied, run, automatic, notes = found
        if run is not None:
            now = readied.carried_into(work.scenario)
            work.step(inputs=now.inputs, runs=with_run(now.runs, run, automatic))
            work.forms.ga.choose(run.id)
            work.forms.news = "\n".join([*readied.news, *notes])

    work.start(_("Seeing what Automatic reaches"), task, done)


def yardstick(scenario: Scenario, job: Job) -> KeptRun:
    """Gives Automatic's plan. A kept one will do, unless a better one is to be expected by now."""
    problem, own = scenario.problem(), scenario.result
    kept = automatic_for(scenario.runs, problem, scenario.held)
    rank, seconds = problem.aim.rank, min(scenario.options.time_limit, YARDSTICK_SECONDS)
    if kept is not None:
        is_beaten = own and own.problem == problem and rank(own.plan) > rank(kept.result.plan)
        was_hurried = kept.result.status != "optimal" and kept.result.seconds < seconds / 2
        if not (is_beaten or was_hurried):
            return kept
    began = time.perf_counter()
    found = made_for(scenario, RunOptions("auto", seconds, stop=job.stopping)).result
    if own and own.problem == problem and own.bound is not None and own.bound < (found.bound or 0):
        found = replace(found, bound=own.bound)  # a longer run has proven more
    number = kept.number if kept else next_number(scenario.runs)
    found = replace(found, method="auto", seconds=time.perf_counter() - began)
    return _kept(scenario, number, replace(found, revision=None, record=None))


def evolved(scenario: Scenario, job: Job, live: LiveRun) -> tuple[KeptRun, list[str]]:
    """Runs the genetic algorithm around the scenario's locks, and tells `live` how it goes.

    It also gives a note for each lock that could not hold.
    """
    problem, options, automatic = scenario.problem(), scenario.options, live.automatic

    def on_course(course: Course, plan: Plan | None) -> None:
        live.course = course
        if plan is not None and (live.best is None or plan != live.best.plan):
            live.best = assess(problem, plan, "ga", automatic)

    def on_progress(progress: Progress) -> None:
        job.fraction = progress.fraction

    run = RunOptions("ga", seed=options.seed, ga=options.ga, stop=job.stopping)
    run = replace(run, on_progress=on_progress, on_course=on_course)
    earlier = scenario.result.plan if scenario.result else Plan([])
    found, _held, notes = plan_around(problem, earlier, scenario.held, run, known=automatic)
    proven = assess(problem, found.plan, "ga", automatic)
    result = replace(found, bound=proven.bound, status=proven.status)
    return _kept(scenario, live.number, result), list(map(str, notes))


def _kept(scenario: Scenario, number: int, result: Result) -> KeptRun:
    result = replace(result, history=())
    return KeptRun(number=number, made_at=timestamp(), held=scenario.held, result=result)
