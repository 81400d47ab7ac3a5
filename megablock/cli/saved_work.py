"""The commands that work on saved work."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from megablock.cli.flags import EveryRow, FullTables, Title
from megablock.cli.list_options import option
from megablock.cli.outputs import expect_output, files_of
from megablock.cli.terminal import warn
from megablock.exports.files import write_files
from megablock.exports.writing import FORMATS, look_ahead
from megablock.model import InputError
from megablock.planning.scenario import Scenario
from megablock.storage.documents import open_project
from megablock.storage.store import Store

ScenarioName = Annotated[str | None, option("NAME", "A scenario saved in the dashboard.")]
ProjectFile = Annotated[Path | None, option("FILE", "A project file.")]


def export_command(
    out: Annotated[list[Path], option("FILE", "Write the plan: .csv, .xlsx or .html; repeatable.")],
    scenario: ScenarioName = None,
    project: ProjectFile = None,
    revision: Annotated[
        int | None, option("N", "An issued revision, not the current plan.")
    ] = None,
    for_the_floor: Annotated[
        bool, typer.Option("--look-ahead", help="The next two weeks on one page: .html.")
    ] = False,
    every_row: EveryRow = False,
    title: Title = None,
    full_tables: FullTables = False,
) -> None:
    """Write the plan of a saved scenario or a project file. Exits with 1 if it breaks a rule."""
    expect_output(
        out,
        {"the project file": project, "the store": Store().path},
        [".html"] if for_the_floor else FORMATS,
    )
    saved = _open(scenario, project)
    if revision is not None:
        saved = replace(saved, result=saved.revision(revision))
    if saved.result is None:
        raise InputError("It holds no plan yet. Make one in the dashboard.")
    if saved.faults:
        warn("The plan breaks today's rules:", *map(str, saved.faults))
        raise typer.Exit(1)
    if revision is None and saved.out_of_date:
        warn("Note: The plan is out of date: the list or the settings have changed since.")
    handout = saved.handout(saved.result, date.today()).laid_out(title, full_tables)
    if saved.result.revision and saved.result.revision.withdrawn_at:
        warn(f"Note: Revision {saved.result.revision.number} has been withdrawn.")
    if for_the_floor:
        write_files(dict.fromkeys(out, look_ahead(handout)))
    else:
        write_files(files_of(handout, out, every_row=every_row))


def _open(scenario: str | None, project: Path | None) -> Scenario:
    if project is not None and scenario is None:
        return open_project(project)
    if scenario is None or project is not None:
        raise InputError("Give either --scenario or --project.")
    names = [entry.name for entry in Store().entries()]
    if scenario not in names:
        raise InputError(f"There is no scenario '{scenario}'. Saved: {', '.join(names) or 'none'}.")
    return Store().open(scenario)
