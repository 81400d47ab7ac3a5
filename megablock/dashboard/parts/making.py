"""Making the plan. It never leaves the planner with less than a plan that still holds."""

from dataclasses import dataclass, replace

import streamlit as st

from megablock.analysis.comparison import notice_notes
from megablock.dashboard.parts.widgets import say
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Block, Key, Plan, _, check
from megablock.planning.begun_elsewhere import with_room_for_the_begun
from megablock.planning.editing import plan_around
from megablock.planning.options import Options
from megablock.planning.scenario import Scenario
from megablock.solver import Result, RunOptions, assess

SECOND_OPINION_SECONDS = 2.0


@dataclass(frozen=True)
class Made:
    """`blocks` are the list's, if they had to change. `passed_over` is a poorer plan by the GA."""

    result: Result
    held: frozenset[Key]
    news: list[str]
    blocks: tuple[Block, ...] | None = None
    by_auto: Result | None = None
    passed_over: Result | None = None


def make_plan(work: Work, time_limit: float | None = None) -> None:
    scenario, options = work.scenario, work.scenario.options
    if time_limit:
        options = replace(options, time_limit=time_limit, until_settled=False)
    work.problem()  # a fault of the list shows at once

    def done(made: Made) -> None:
        now, held = work.scenario, made.held
        is_as_it_was = now.inputs.blocks == scenario.inputs.blocks
        inputs = (
            now.inputs
            if made.blocks is None or not is_as_it_was
            else replace(now.inputs, blocks=made.blocks)
        )
        now = replace(now, inputs=inputs, locked=now.locked & held, by_hand=now.by_hand & held)
        work.step(**vars(now.with_plan(made.result)))
        work.forms.news = "\n".join(made.news)
        if made.by_auto is not None:
            work.answers.by_auto.put(made.by_auto, made.result, work.scenario.held)
        if made.passed_over is not None:
            work.answers.passed_over.put(made.passed_over, made.result, work.scenario.held)

    work.start(_("Planning"), lambda job: made_for(scenario, options, job), done)


def made_for(scenario: Scenario, options: Options, job: Job) -> Made:
    problem, earlier = scenario.problem(), scenario.result
    inputs, news = with_room_for_the_begun(scenario.inputs, problem)
    if news:
        problem = replace(scenario, inputs=inputs).problem()
    known = earlier if earlier and earlier.problem == problem else None
    previous, by_ga = earlier.plan if earlier else Plan([]), options.method == "ga"
    start = previous if earlier and not by_ga else None
    run = job.run_with(options, options.method)
    result, held, notes = plan_around(problem, previous, scenario.held, run, start, known)
    made = Made(result, held, [*news, *map(str, notes)], inputs.blocks if news else None)

    as_it_is = previous.carried_to(problem)
    is_poorer = problem.aim.rank(result.plan) < problem.aim.rank(as_it_is)
    if earlier and is_poorer and not check(problem, as_it_is):
        kept = known or assess(problem, as_it_is, earlier.method)
        return replace(made, result=kept, passed_over=result if by_ga else None)
    made.news.extend(map(str, notice_notes(previous, result)))
    if by_ga and not job.stopping():
        job.title = _("Seeing what Automatic would save")
        run = RunOptions("auto", min(options.time_limit, SECOND_OPINION_SECONDS), stop=job.stopping)
        return replace(made, by_auto=plan_around(problem, result.plan, held, run, result.plan)[0])
    return made


def offer_the_poorer_plan(work: Work, result: Result) -> None:
    if (poorer := work.answers.passed_over.get(result, work.scenario.held)) is None:
        return
    text = _("The genetic algorithm's plan is {amount} worse than yours, so yours is kept.")
    with st.container(border=True, gap="xsmall"):
        say([text.format(amount=result.problem.aim.unit.difference(result.gain_over(poorer)))])
        if st.button(_("Take its plan all the same")):
            work.step(result=poorer)
            work.answers.by_auto.put(result, poorer, work.scenario.held)
            st.rerun()
