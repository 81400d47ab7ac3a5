"""Making the plan. It never leaves the planner with less than a plan that still holds."""

from dataclasses import dataclass, replace

from megablock.analysis.comparison import differences, notice_notes
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import Key, Plan, _, check
from megablock.planning.begun_elsewhere import with_room_for_the_begun
from megablock.planning.editing import plan_around
from megablock.planning.scenario import Scenario
from megablock.solver import Result, RunOptions, assess
from megablock.wording.lead_figures import figures_sentence


@dataclass(frozen=True)
class Made:
    """A plan, the locks that held in it, and what the planner should be told of it."""

    result: Result
    held: frozenset[Key]
    news: list[str]


@dataclass(frozen=True)
class Readied:
    """A scenario that is `ready` to be planned, and the `news` of how it differs from `given`."""

    given: Scenario
    ready: Scenario
    news: list[str]

    @classmethod
    def of(cls, scenario: Scenario) -> "Readied":
        inputs, news = with_room_for_the_begun(scenario.inputs, scenario.problem())
        return cls(scenario, replace(scenario, inputs=inputs) if news else scenario, news)

    def carried_into(self, now: Scenario) -> Scenario:
        """Gives today's scenario the readied list, unless its list has been edited meanwhile."""
        if not self.news or now.inputs.blocks != self.given.inputs.blocks:
            return now
        return replace(now, inputs=replace(now.inputs, blocks=self.ready.inputs.blocks))


def make_plan(work: Work, time_limit: float | None = None) -> None:
    scenario, options = work.scenario, work.scenario.options
    if time_limit:
        options = replace(options, time_limit=time_limit, until_settled=False)
    work.problem()  # a fault of the list shows at once

    def task(job: Job) -> tuple[Readied, Made]:
        readied = Readied.of(scenario)
        return readied, made_for(readied.ready, job.run_with(options, options.plan_method))

    def done(found: tuple[Readied, Made]) -> None:
        readied, made = found
        now, held = readied.carried_into(work.scenario), made.held
        now = replace(now, locked=now.locked & held, by_hand=now.by_hand & held)
        work.step(**vars(now.with_plan(made.result)))
        is_another = now.result is not None and differences(now.result.plan, made.result.plan)
        figures = [figures_sentence(now.result, made.result)] if now.result and is_another else []
        work.forms.news = "\n".join([*figures, *readied.news, *made.news])

    work.start(_("Planning"), task, done)


def made_for(scenario: Scenario, run: RunOptions) -> Made:
    """Plans the scenario, going on from the plan that it has."""
    problem, earlier = scenario.problem(), scenario.result
    known = earlier if earlier and earlier.problem == problem else None
    previous = earlier.plan if earlier else Plan([])
    start = previous if earlier else None
    result, held, notes = plan_around(problem, previous, scenario.held, run, start, known)
    news = list(map(str, notes))

    as_it_is = previous.carried_to(problem)
    is_poorer = problem.aim.rank(result.plan) < problem.aim.rank(as_it_is)
    if earlier and is_poorer and not check(problem, as_it_is):
        return Made(known or assess(problem, as_it_is, earlier.method), held, news)
    return Made(result, held, [*news, *map(str, notice_notes(previous, result))])
