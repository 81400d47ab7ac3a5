"""The runs of the genetic algorithm: the one under way, or else those that are kept."""

from collections.abc import Iterator
from datetime import date

import streamlit as st

from megablock.analysis.comparison import compare
from megablock.charts.genetic_algorithm import OTHER_RUNS, course_chart
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.job_panel import as_they_come
from megablock.dashboard.parts.widgets import (
    as_markdown,
    chart,
    headline,
    invitation,
    say,
    table,
    without_maths,
)
from megablock.dashboard.plan_view.side_by_side import one_chart, show_side_by_side
from megablock.dashboard.state.answers import LiveRun
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import course_csv
from megablock.exports.writing import export
from megablock.model import Problem, _
from megablock.planning.kept_runs import KeptRun, RunId, automatic_for, scored_like, without_run
from megablock.solver import Course, Result
from megablock.wording.genetic_algorithm import about_scores_in_money
from megablock.wording.lead_figures import figures_sentence
from megablock.wording.runs import disturbance, live_sentence, run_name, run_sentence, run_table

YOUR_PLAN = RunId(0, False)  # no run has the number 0


def show(work: Work) -> None:
    if (live := work.answers.live_run.get(work.job)) is not None:
        as_they_come(work, lambda: _under_way(work, live))
    elif (run := chosen_run(work)) is not None:
        _kept_runs(work, run)
    else:
        invitation(
            _("Plan this list with a genetic algorithm"),
            _(
                "It is the method of a paper by Koh, Jang, Choi and Woo. It breeds many plans, and "
                "favours those that build much with little compression. Press Run on the left. "
                "Every run is kept here, and your plan stays as it is until you take one."
            ),
        )


def chosen_run(work: Work) -> KeptRun | None:
    """Gives the run that the planner has chosen, or else the last."""
    runs = {run.id: run for run in work.scenario.runs}
    return runs.get(work.forms.ga.chosen or YOUR_PLAN) or next(reversed(runs.values()), None)


def _under_way(work: Work, live: LiveRun) -> None:
    name, others = _("Run {number}", number=live.number), _courses(work, live.problem, None)
    st.caption(without_maths(live_sentence(name, live.course, live.best)))
    chart(course_chart(live.problem, name, live.course, others, live.automatic, 240), "live_course")
    if (best := live.best) is not None:
        one_chart(best, _("Best plan so far"), "live_run")


def _kept_runs(work: Work, run: KeptRun) -> None:
    runs, form = work.scenario.runs[::-1], work.forms.ga
    say([work.forms.news])
    notes = [", ".join(_notes(work, each)) for each in runs]
    table(*run_table(runs, notes), most_rows=4, on_click=lambda row: form.choose(runs[row].id))
    names = {each.id: run_name(each, runs) for each in runs}
    plans = {each.id: each.result for each in runs}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        form.chosen = st.selectbox(
            _("Look at"),
            names,
            list(names).index(run.id),
            format_func=names.__getitem__,
            key=work.key(f"ga_run_{form.choices}_{len(runs)}"),
            width=170,
        )
        run = chosen_run(work) or run
        if work.result is not None:
            names[YOUR_PLAN], plans[YOUR_PLAN] = _("Your plan"), work.result
        other = st.selectbox(
            _("Compare it with"),
            [each for each in names if each != run.id],
            None,
            format_func=dict(names).__getitem__,
            placeholder=_("Choose"),
            key=work.key(f"ga_other_{run.id}"),
            width=170,
        )
        _buttons(work, run)
    problem, name = run.result.problem, names[run.id]
    automatic = kept.result if (kept := automatic_for(runs, problem, run.held)) else None
    rival = (_("Automatic"), automatic) if automatic else None
    shown = run.result if other is None else scored_like(run.result, plans[other])
    if other is not None:
        is_comparable = shown.problem.plans_like(plans[other].problem)
        rival = (names[other], plans[other]) if is_comparable else None
    headline(run_sentence(name, shown, rival))
    if other is not None and shown is not run.result:
        text = _("Both are scored with the same list and settings ({other}).")
        st.caption(text.format(other=names[other]))
    if work.result is not None and work.result.problem.as_of == problem.as_of:
        if not _is_the_plan(work, run.result) and other != YOUR_PLAN:
            figures = figures_sentence(work.result, run.result)
            st.caption(as_markdown(_("In place of your plan · {figures}", figures=figures)))
        frozen_days = work.scenario.options.frozen_days
        if warnings := list(disturbance(work.result.plan, run.result, frozen_days)):
            st.warning(as_markdown(" ".join(warnings)))
    if course := run.result.course:
        others = _courses(work, problem, run, first=other)
        chart(course_chart(problem, name, course, others, automatic), "course")
    if other is None:
        one_chart(run.result, name, "run")
    else:
        show_side_by_side(compare(plans[other], shown), names[other], name, "runs", False)


def _courses(
    work: Work, problem: Problem, but: KeptRun | None, first: object = None
) -> dict[str, Course]:
    """Gives the courses to overlay: that of the run `first`, then the latest for this problem."""
    runs = work.scenario.runs
    rivals = [
        run for run in runs[::-1] if run is not but and run.result.problem.plans_like(problem)
    ]
    rivals.sort(key=lambda run: run.id != first)
    courses = [(run_name(run, runs), run.result.course) for run in rivals if run.result.course]
    return dict(courses[: len(OTHER_RUNS)])


def _notes(work: Work, run: KeptRun) -> Iterator[str]:
    if _is_the_plan(work, run.result):
        yield _("your plan")
    if (course := run.result.course) and course.repeats_finished < course.parameters.repeats:
        yield _("cut short")
    if not run.result.problem.plans_like(work.problem_or_error()):
        yield _("list or settings changed since")


def _is_the_plan(work: Work, result: Result) -> bool:
    own = work.result
    return own is not None and (own.method, own.plan) == (result.method, result.plan)


def obstacle_to_taking(work: Work, result: Result) -> str | None:
    """Says why a run cannot become the plan, if it would take the place of what has happened."""
    if result.problem.as_of != work.scenario.inputs.as_of:
        return _("It was made for another week.")
    if work.forms.week.replan is not None:
        return _("First finish this week's re-plan.")
    return None


def _buttons(work: Work, run: KeptRun) -> None:
    result, scenario = run.result, work.scenario
    obstacle = obstacle_to_taking(work, result)
    if st.button(
        _("Make this the plan"),
        type="primary",
        icon=":material/check:",
        disabled=obstacle is not None or work.job is not None or _is_the_plan(work, result),
        help=obstacle,
    ):
        work.adopt(result, result.problem)
        st.switch_page("pages/plan.py")
    stem = f"megablock_{'automatic' if run.is_automatic else 'run'}_{run.number}"

    def exported(suffix: str) -> bytes:
        return export(scenario.handout(result, date.today()), suffix)

    download("CSV", lambda: exported(".csv"), f"{stem}.csv")
    download("Excel", lambda: exported(".xlsx"), f"{stem}.xlsx")
    if course := result.course:
        about = _("The best and the mean of each generation, as CSV.")
        about += f" {about_scores_in_money()}" * bool(result.spending)
        download(_("Curves"), lambda: course_csv(course), f"{stem}_course.csv", help=about)
        if st.button(
            _("Delete"), key=f"delete_{stem}", type="tertiary", help=_("Undo takes it back.")
        ):
            work.step(runs=without_run(scenario.runs, run))
            st.rerun()
