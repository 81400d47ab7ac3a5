"""The `study` command."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from megablock.analysis.ga_study import STUDIED, ga_study, settings_of
from megablock.analysis.what_if.sweeps import values_from
from megablock.cli import flags as opt
from megablock.cli.as_json import print_json
from megablock.cli.commands import baseline_of
from megablock.cli.list_options import option, pairs_of, with_list_options
from megablock.cli.outputs import expect_output
from megablock.cli.showing import say_findings
from megablock.cli.terminal import note, progress_bar, say
from megablock.exports.csv_files import study_csv, study_records
from megablock.exports.files import write_files
from megablock.model import InputError, Problem
from megablock.solver import GAParameters
from megablock.wording.genetic_algorithm import about_the_error, study_sentence, study_table


@with_list_options
def study_command(
    problem: Problem,
    file: Path,
    vary: Annotated[
        list[str],
        option("NAME=A,B,C|FROM:TO:STEP", f"Once or twice: {', '.join(STUDIED)}."),
    ],
    repeats: Annotated[int, Option(help="Runs of each setting.")] = opt.GA.repeats,
    population: opt.Population = opt.GA.population,
    generations: opt.Generations = opt.GA.generations,
    crossover: opt.Crossover = opt.GA.crossover,
    mutation: opt.Mutation = opt.GA.mutation,
    elites: opt.Elites = opt.GA.elites,
    seed: opt.Seed = 0,
    time_limit: Annotated[
        float | None, option("SECONDS", "To find the optimum or the bound. Default: 10.")
    ] = None,
    workers: opt.Workers = None,
    scheduler: opt.Scheduler = None,
    out: Annotated[list[Path] | None, option("FILE", "Write the table as .csv.")] = None,
    as_json: opt.Json = False,
) -> None:
    """Run the genetic algorithm over a range of one or two parameters, and tell its errors."""
    expect_output(out, {"the block list": file}, [".csv"])
    varied = pairs_of("--vary", vary, values_from)
    if len(varied) < len(vary):
        raise InputError("--vary names one parameter twice. Give all its values at once.")
    ga = GAParameters(
        population=population,
        generations=generations,
        crossover=crossover,
        mutation=mutation,
        elites=elites,
        repeats=repeats,
    )
    count = len(settings_of(varied, ga))  # a wrong value is told before any time is spent
    on_paper = replace(problem, lateness=())
    known = baseline_of(on_paper, None, None, time_limit=time_limit, seed=seed, workers=workers)
    with progress_bar(problem.yard) as show:
        study = ga_study(
            known,
            varied,
            ga=ga,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            on_progress=lambda done, runs: show(done / runs, f"{done}/{runs}"),
            stop=lambda: known.stopped,
        )
    if study.stopped:
        note(f"Stopped after {len(study.points)} of {count} settings.")
    write_files(dict.fromkeys(out or (), study_csv(study)))
    if as_json:
        headers, rows = study_records(study)
        points = [
            dict(zip(headers, row, strict=True)) | {"scores": point.scores}
            for row, point in zip(rows, study.points, strict=True)
        ]
        print_json(vars(study) | {"points": points})
    else:
        say_findings(study_table(study))
        say(study_sentence(study), about_the_error(study, problem.aim.unit))
