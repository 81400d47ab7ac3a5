"""The commands that work on a block list, and `app`."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from megablock.analysis.nearby import carried_over
from megablock.analysis.weekly.replanning import replan, with_history
from megablock.analysis.what_if.break_evens import explain
from megablock.analysis.what_if.sweeps import Setting, sweep, values_from
from megablock.cli.as_json import changes_json, explanation_json, print_json, result_json
from megablock.cli.list_options import option, with_problem
from megablock.cli.outputs import expect_output
from megablock.cli.terminal import progress_bar, say, say_table, warn
from megablock.dashboard.launch import launch
from megablock.exports.csv_files import csv_bytes, sweep_csv
from megablock.exports.findings import change_table, compression_table, outsourcing_table
from megablock.exports.records import PLAN_COLUMNS, plan_records
from megablock.exports.summary import figure_lines
from megablock.exports.writing import export, write_bytes
from megablock.model import InputError, Problem, check, objective, plain
from megablock.reading.plans import read_plan, read_plan_file
from megablock.reading.tables.days import DateStyle, read_day
from megablock.reading.tables.numbers import DecimalMark
from megablock.solver.assessing import assess
from megablock.solver.ga.evolution import GAParameters
from megablock.solver.result import Method, Progress, Result
from megablock.solver.solving import solve

TimeLimit = Annotated[float | None, option("SECONDS", "Default: auto 10, exact 60, ga none.")]
Seed = Annotated[int, Option(help="Of the random numbers.")]
Workers = Annotated[int | None, option("N", "Cores to use. Default: all.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Baseline = Annotated[Path | None, option("PLAN", "Work from this plan instead of solving first.")]
AsOf = Annotated[str | None, option("DAY", "The day of the re-plan.")]

GA = GAParameters()


def app_command(
    port: Annotated[
        int | None, Option(min=1, max=65535, help="Default: 8501 or the next free.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Start the dashboard on this computer."""
    raise typer.Exit(launch(port, open_browser=not no_browser))


@with_problem
def solve_command(
    problem: Problem,
    file: Path,
    method: Annotated[Method, Option(help="How to plan.")] = "auto",
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    workers: Workers = None,
    iterations: Annotated[
        int | None, option("N", "Limit auto by moves: a seed then repeats.")
    ] = None,
    out: Annotated[Path | None, option("FILE", "Write the plan: .csv, .xlsx or .html.")] = None,
    as_json: Json = False,
    start_from: Annotated[
        Path | None, option("PLAN", "Never return a worse plan than this.")
    ] = None,
    population: Annotated[int, Option(help="GA: chromosomes.")] = GA.population,
    generations: Annotated[int, Option(help="GA: for each repeat.")] = GA.generations,
    crossover: Annotated[float, Option(help="GA: chance for each pair.")] = GA.crossover,
    mutation: Annotated[float, Option(help="GA: chance for each key.")] = GA.mutation,
    elites: Annotated[int, Option(help="GA: the best, which pass unchanged.")] = GA.elites,
    repeats: Annotated[int, Option(help="GA: runs, of which the best counts.")] = GA.repeats,
    previous: Annotated[Path | None, option("PLAN", "Re-plan from this plan.")] = None,
    as_of: AsOf = None,
    frozen_days: Annotated[int, Option(help="Re-plan: hold the next days still.")] = 0,
    change_cost: Annotated[str | None, option("COST", "Re-plan: of changing one block.")] = None,
    changes: Annotated[Path | None, option("FILE", "Re-plan: write the changes as .csv.")] = None,
) -> None:
    """Plan the yard. Ctrl+C stops early with the best plan so far."""
    if (previous is None) != (as_of is None) or (previous and start_from):
        raise InputError("A re-plan needs both --previous and --as-of, and takes no --start-from.")
    if previous is None and (frozen_days or change_cost or changes):
        raise InputError("--frozen-days, --change-cost and --changes go with --previous.")
    # A plan may be brought up to date in place, but not turned into a report that cannot be read.
    plans = {"the previous plan": previous, "the plan to start from": start_from}
    is_report = out is not None and out.suffix.lower() == ".html"
    expect_output(out, {"the block list": file, **(plans if is_report else {})})
    expect_output(changes, {"the block list": file, "the new plan": out, **plans}, [".csv"])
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
        given = read_plan(start_from, problem) if start_from else None
        result, changed = _solve(problem, start_from=given, **options), None
    else:
        with progress_bar() as show:
            comparison = replan(
                problem,
                read_plan(previous, problem),
                read_day(as_of),
                frozen_days=frozen_days,
                change_cost=change_cost,
                on_progress=lambda progress: show(progress.fraction, _note(progress)),
                **options,
            )
        result, changed = comparison.after, comparison.changes

    if out:
        write_bytes(out, export(result, out.suffix.lower(), changed))
    if changes and changed is not None:
        write_bytes(changes, csv_bytes(*change_table(changed)))
    if as_json:
        print_json(
            result_json(result) | ({} if changed is None else {"changes": changes_json(changed)})
        )
        return
    say_table(figure_lines(result))
    if changed:
        headers, rows = change_table(changed)
        say("")
        say_table([headers, *rows])
    if out is None:
        records = plan_records(result.problem, result.plan)
        records = records.without(*set(records.fields) - _PRINTED, extras=False)
        say("")
        say_table([records.headers, *records.rows])


@with_problem
def check_command(
    problem: Problem,
    plan: Annotated[Path, Argument(metavar="PLAN", help="The plan: CSV or a workbook.")],
    dates: DateStyle | None,
    decimal: DecimalMark | None,
    as_of: Annotated[str | None, option("DAY", "For a re-plan: its past is history.")] = None,
) -> None:
    """Check a plan against its block list. Exits with 1 if it breaks a rule."""
    found = read_plan_file(plan, problem, dates, decimal)
    if as_of is not None:
        problem = with_history(problem, found.plan, read_day(as_of))
    if faults := check(problem, found.plan) + found.misstatements:
        say("The plan is not valid:", *map(str, faults))
        raise typer.Exit(1)
    built, out = len(found.plan.in_house), len(found.plan.outsourced)
    score = plain(objective(problem, found.plan))
    say(f"The plan is valid: {built} in-house, {out} outsourced, objective {score}.")


@with_problem
def explain_command(
    problem: Problem,
    plan: Baseline = None,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
    workers: Workers = None,
    as_json: Json = False,
) -> None:
    """Say why each outsourced block is out, and what each compressed block waits for."""
    result = _baseline(problem, plan, time_limit=time_limit, seed=seed, workers=workers)
    with progress_bar() as show:
        told = explain(result, workers=workers, on_progress=lambda n, of: show(n / of, f"{n}/{of}"))
    if missing := len(result.plan.outsourced) - len(told.outsourced):
        warn(f"Stopped with {missing} blocks still to explain.")
    if as_json:
        print_json(result_json(result) | explanation_json(told))
        return
    for headers, rows in (outsourcing_table(told), compression_table(told)):
        if rows:
            say_table([headers, *rows])
            say("")
    if not (result.plan.outsourced or told.compressed):
        say("Nothing is outsourced or compressed.")


@with_problem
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
    out: Annotated[Path | None, option("FILE", "Write a .csv file instead of printing.")] = None,
    scheduler: Annotated[str | None, option("ADDRESS", "Run on this Dask cluster.")] = None,
    plan: Baseline = None,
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
    baseline = _baseline(problem, plan, time_limit=time_limit, seed=seed, workers=workers)
    with progress_bar() as show:
        found = sweep(
            baseline,
            vary,
            points,
            blocks={each.key for each in chosen},
            bay=of_bay,
            workers=workers,
            scheduler=scheduler,
            on_progress=lambda done, count: show(done / count, f"{done}/{count}"),
        )
    if out:
        write_bytes(out, sweep_csv(found))
    else:
        say(*sweep_csv(found).decode("utf-8-sig").splitlines())


_PRINTED = {*PLAN_COLUMNS, "ship", "bay", "reason"}


def _solve(problem: Problem, **options: Any) -> Result:
    with progress_bar() as show:
        return solve(problem, on_progress=lambda now: show(now.fraction, _note(now)), **options)


def _baseline(problem: Problem, plan: Path | None, **options: Any) -> Result:
    if plan is None:
        return _solve(problem, **options)
    given = read_plan(plan, problem)
    if faults := check(problem, given):
        raise InputError(faults)
    return assess(problem, carried_over(problem, given), "edited")


def _note(progress: Progress) -> str:
    bound = "" if progress.bound is None else f", bound {progress.bound}"
    return f"best {progress.objective}{bound}"
