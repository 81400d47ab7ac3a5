"""The commands that work on a block list, and `app`."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from megablock.analysis.what_if.break_evens import explain
from megablock.analysis.what_if.sweeps import Setting, sweep, values_from
from megablock.cli.as_json import comparison_json, explanation_json, print_json, result_json
from megablock.cli.flags import (
    GA,
    Baseline,
    ChangeCost,
    Changes,
    Crossover,
    EffortTimes,
    Elites,
    EveryRow,
    Facts,
    FullTables,
    Generations,
    Json,
    Mutation,
    Out,
    OwnWorkbook,
    Population,
    Scheduler,
    Seed,
    TimeLimit,
    Title,
    Workers,
)
from megablock.cli.list_options import facts_of, option, with_list_options
from megablock.cli.outputs import (
    Paths,
    expect_output,
    expect_own_workbook,
    files_of,
    own_workbook_of,
)
from megablock.cli.showing import handout_of, say_findings, say_replan
from megablock.cli.terminal import note, progress_bar, say, say_table, warn
from megablock.dashboard.launch import launch
from megablock.exports.csv_files import course_csv, sweep_csv
from megablock.exports.files import PathName, name_of, write_files
from megablock.model import Fault, InputError, Plan, Problem, check, plain
from megablock.planning.facts import Fact
from megablock.planning.handout import Handout
from megablock.planning.replanning import replan
from megablock.planning.settling import settle
from megablock.reading.block_list import Read
from megablock.reading.plans import PlanFile, read_plan, read_plan_file
from megablock.reading.tables.days import DateStyle
from megablock.reading.tables.numbers import DecimalMark
from megablock.solver import GAParameters, Method, Progress, Result, assess, solve
from megablock.wording.findings import compression_table, outsourcing_table
from megablock.wording.genetic_algorithm import how_much_ran
from megablock.wording.priority_sweeps import priority_sweep_sentence
from megablock.wording.records import ACROSS_COLUMNS, PLAN_COLUMNS, plan_records
from megablock.wording.risk import risk_lines, risk_table
from megablock.wording.summary import cost_lines, figure_lines


def app_command(
    port: Annotated[
        int | None, Option(min=1, max=65535, help="Default: 8501 or the next free.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Start the dashboard on this computer."""
    raise typer.Exit(launch(port, open_browser=not no_browser))


@with_list_options
def solve_command(
    listed: Read,
    file: Path,
    method: Annotated[Method, Option(help="How to plan.")] = "auto",
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    workers: Workers = None,
    iterations: Annotated[
        int | None, option("N", "Limit auto by moves: a seed then repeats.")
    ] = None,
    until_settled: Annotated[
        bool, Option("--until-settled", help="End auto once it has stopped improving.")
    ] = False,
    out: Out = None,
    own_workbook: OwnWorkbook = None,
    every_row: EveryRow = False,
    title: Title = None,
    full_tables: FullTables = False,
    as_json: Json = False,
    start_from: Annotated[
        Path | None, option("PLAN", "Never return a worse plan than this.")
    ] = None,
    population: Population = GA.population,
    generations: Generations = GA.generations,
    crossover: Crossover = GA.crossover,
    mutation: Mutation = GA.mutation,
    elites: Elites = GA.elites,
    repeats: Annotated[int, Option(help="GA: runs, of which the best counts.")] = GA.repeats,
    history: Annotated[
        list[Path] | None, option("FILE", "GA: write each generation's best and mean as .csv.")
    ] = None,
    previous: Annotated[Path | None, option("PLAN", "Re-plan from this plan.")] = None,
    fact: Facts = None,
    frozen_days: Annotated[int, Option(help="Re-plan: hold the next days still.")] = 0,
    change_cost: ChangeCost = None,
    changes: Changes = None,
) -> None:
    """Plan the yard. Ctrl+C stops early with the best plan so far."""
    problem, as_of = listed.problem, listed.problem.as_of
    if (previous is None) != (as_of is None) or (previous and start_from):
        raise InputError("A re-plan needs both --previous and --as-of, and takes no --start-from.")
    if until_settled and (previous or method != "auto"):
        raise InputError("--until-settled is for a first plan by the method auto.")
    if previous is None and (frozen_days or change_cost or changes or fact):
        raise InputError("--frozen-days, --change-cost, --changes and --fact go with --previous.")
    if history and method != "ga":
        raise InputError("--history goes with --method ga.")
    # A plan may be brought up to date in place, but not turned into a report that cannot be read.
    plans = {"the previous plan": previous, "the plan to start from": start_from}
    expect_output(out, {"the block list": file})
    expect_output([path for path in out or () if path.suffix.lower() == ".html"], plans)
    expect_output(changes, {"the block list": file, "the new plan": out, **plans}, [".csv"])
    expect_own_workbook(own_workbook, file, {"the new plan": out})
    written = {"the new plan": out, "the file of changes": changes}
    expect_output(history, {"the block list": file, **written, **plans}, [".csv"])
    options: dict[str, Any] = {
        "method": method,
        "time_limit": time_limit,
        "seed": seed,
        "workers": workers,
        "iterations": iterations,
        "ga": GAParameters(
            population=population,
            generations=generations,
            crossover=crossover,
            mutation=mutation,
            elites=elites,
            repeats=repeats,
        ),
    }
    if previous is None or as_of is None:
        given = read_plan(start_from, problem, on_notice=note) if start_from else None
        result = _solve(problem, start_from=given, until_settled=until_settled, **options)
        handout = Handout(result, name_of(file)).laid_out(title, full_tables)
        own = own_workbook_of(handout, own_workbook, file, listed)
        write_files(files_of(handout, out, every_row=every_row) | own | _course(result, history))
        if as_json:
            print_json(result_json(result))
        else:
            say_table(figure_lines(result))
    else:
        found = read_plan_file(previous, problem)
        note(*found.notices)
        with progress_bar(problem.yard) as show:
            comparison = replan(
                problem,
                found.plan,
                as_of,
                facts=[
                    *(Fact(n, "cancelled", ship) for ship, n in found.cancelled),
                    *facts_of(fact),
                ],
                locked=found.sent_out,
                frozen_days=frozen_days,
                change_cost=change_cost,
                on_progress=lambda progress: show(progress.fraction, _note(progress)),
                **options,
            )
        result = comparison.after
        for line in comparison.notes:
            warn(str(line))
        handout = handout_of(comparison, file).laid_out(title, full_tables)
        own = own_workbook_of(handout, own_workbook, file, listed)
        write_files(files_of(handout, out, changes, every_row) | own | _course(result, history))
        if as_json:
            print_json(comparison_json(comparison))
        else:
            say_replan(comparison)
    if result.course and (cut_short := how_much_ran(result.course)):
        note(cut_short)
    if out is None and not as_json:
        records = plan_records(result.problem, result.plan)
        records = records.without(*set(records.fields) - _PRINTED, extras=False)
        say("")
        say_table([records.headers, *records.rows])


@with_list_options
def check_command(
    problem: Problem,
    plan: Annotated[Path, Argument(metavar="PLAN", help="The plan: CSV or a workbook.")],
    dates: DateStyle | None,
    decimal: DecimalMark | None,
    fact: Facts = None,
    as_json: Json = False,
) -> None:
    """Check a plan against its block list. Exits with 1 if it breaks a rule."""
    problem, found = _plan_for(problem, plan, fact, dates, decimal)
    if faults := check(problem, found.plan) + found.misstatements:
        lines = list(map(str, faults + _replan_hint(problem, found.plan)))
        if as_json:
            print_json({"valid": False, "faults": lines})
        else:
            say("The plan is not valid:", *lines)
        raise typer.Exit(1)
    checked, score = found.plan.carried_to(problem), problem.aim.score(found.plan)
    result = Result.of(problem, checked, "edited")
    if as_json:
        print_json({"valid": True, "faults": []} | result_json(result))
        return
    built, out = len(checked.in_house), len(checked.outsourced)
    say(f"The plan is valid: {built} in-house, {out} outsourced, objective {plain(score)}.")
    if more := [*cost_lines(result), *(risk_lines(result, result.risk) if result.risk else ())]:
        say_table(more)
    if result.risk:
        say("")
        say_findings(risk_table(result, result.risk))


@with_list_options
def explain_command(
    problem: Problem,
    plan: Baseline = None,
    fact: Facts = None,
    effort: EffortTimes = 1,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    workers: Workers = None,
    as_json: Json = False,
) -> None:
    """Say why each outsourced block is out, and what each compressed block waits for."""
    result = baseline_of(problem, plan, fact, time_limit=time_limit, seed=seed, workers=workers)
    with progress_bar(problem.yard) as show:
        told = explain(
            result,
            workers=workers,
            effort=effort,
            on_progress=lambda n, of: show(n / of, f"{n}/{of}"),
        )
    if missing := len(result.plan.outsourced) - len(told.outsourced):
        warn(f"Stopped with {missing} blocks still to explain.")
    if as_json:
        print_json(result_json(result) | explanation_json(told))
        return
    say_findings(outsourcing_table(problem, told))
    say_findings(compression_table(told))
    if not (result.plan.outsourced or told.compressed):
        say("Nothing is outsourced or compressed.")


@with_list_options
def sweep_command(
    problem: Problem,
    file: Path,
    vary: Annotated[Setting, Option(help="What to vary.")],
    values: Annotated[str, option("A,B,C|FROM:TO:STEP", "The values to try.")],
    block: Annotated[list[str] | None, option("NAME", "Whose priority; repeatable.")] = None,
    ship: Annotated[
        str | None, option("NAME", "Whose priority: all its blocks, or --block's.")
    ] = None,
    of_bay: Annotated[str, option("NAME", "Whose length.")] = "",
    out: Annotated[
        list[Path] | None, option("FILE", "Write a .csv file instead of printing.")
    ] = None,
    scheduler: Scheduler = None,
    plan: Baseline = None,
    fact: Facts = None,
    effort: EffortTimes = 1,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    workers: Workers = None,
) -> None:
    """Outsourcing and compression against a priority, the yard's length or the cost of a day."""
    expect_output(out, {"the block list": file, "the plan": plan}, [".csv"])
    points = values_from(values)
    chosen = [
        each
        for each in problem.blocks
        if (block or ship)
        and ship in (None, each.ship)
        and (not block or {each.name, each.label} & {*block})
    ]
    if unknown := set(block or ()) - {name for each in chosen for name in (each.name, each.label)}:
        raise InputError(f"The list has no block {', '.join(sorted(unknown))}.")
    baseline = baseline_of(problem, plan, fact, time_limit=time_limit, seed=seed, workers=workers)
    with progress_bar(problem.yard) as show:
        found = sweep(
            baseline,
            vary,
            points,
            blocks={each.key for each in chosen},
            bay=of_bay,
            workers=workers,
            scheduler=scheduler,
            effort=effort,
            on_progress=lambda done, count: show(done / count, f"{done}/{count}"),
        )
    if sentence := priority_sweep_sentence(found):
        note(sentence)
    if out:
        write_files(dict.fromkeys(out, sweep_csv(found)))
    else:
        say(*sweep_csv(found).decode("utf-8-sig").splitlines())


_PRINTED = {*PLAN_COLUMNS, *ACROSS_COLUMNS, "ship", "bay", "spot", "reason", "decide_by"}


def _course(result: Result, paths: Paths) -> dict[PathName, bytes]:
    return {path: course_csv(result.course) for path in paths or () if result.course}


def _solve(problem: Problem, **options: Any) -> Result:
    with progress_bar(problem.yard) as show:
        return solve(problem, on_progress=lambda now: show(now.fraction, _note(now)), **options)


def baseline_of(
    problem: Problem, plan: Path | None, facts: list[str] | None, **options: Any
) -> Result:
    if plan is None:
        return _solve(_with_history(problem, Plan([]), facts), **options)
    problem, found = _plan_for(problem, plan, facts)
    note(*(f"{fault} The list counts." for fault in found.misstatements))
    if faults := check(problem, found.plan):
        raise InputError(faults + _replan_hint(problem, found.plan))
    return assess(problem, found.plan.carried_to(problem), "edited")


def _plan_for(
    problem: Problem, path: Path, facts: list[str] | None, *styles: Any
) -> tuple[Problem, PlanFile]:
    """A re-plan is judged against the list with its history, which the plan itself gives."""
    found = read_plan_file(path, problem, *styles)
    if (settled := _with_history(problem, found.plan, facts)) is not problem:
        found = read_plan_file(path, settled, *styles)
    note(*found.notices, *found.overruled)
    return settled, found


def _with_history(problem: Problem, plan: Plan, facts: list[str] | None) -> Problem:
    if problem.as_of is None and facts:
        raise InputError("--fact goes with --as-of.")
    if problem.as_of is None:
        return problem
    return settle(problem, plan, problem.as_of, facts_of(facts)).problem


def _replan_hint(problem: Problem, plan: Plan) -> list[Fault]:
    if problem.as_of is None and any(each.block.status().is_assumed for each in plan):
        return [Fault("The plan is a re-plan. Give its day with --as-of.")]
    return []


def _note(progress: Progress) -> str:
    bound = "" if progress.bound is None else f", bound {progress.bound}"
    return f"best {progress.objective}{bound}{', settled' * progress.settled}"
