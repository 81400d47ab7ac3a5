"""The weekly round on a project file: `week` and `revisions`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from megablock.analysis.changes import compare
from megablock.cli import options as opt
from megablock.cli.as_json import (
    changes_json,
    comparison_json,
    lateness_json,
    list_changes_json,
    print_json,
    revision_json,
)
from megablock.cli.list_options import facts_of, option, read_list, with_list_options
from megablock.cli.outputs import expect_output
from megablock.cli.showing import say_findings, say_replan, write_comparison
from megablock.cli.terminal import say, warn
from megablock.model import InputError
from megablock.model.units import exact_or_none
from megablock.planning.against_actual import learned_spread
from megablock.planning.decisions import clashes
from megablock.planning.scenario import Scenario
from megablock.storage.documents import open_project, save_project
from megablock.wording.findings import change_table
from megablock.wording.weekly_tables import (
    clash_text,
    lateness_summary,
    lateness_table,
    list_change_table,
    revision_table,
)

Project = Annotated[Path, option("FILE", "The project file, which holds the weeks so far.")]


@with_list_options
def week_command(
    reading: dict[str, Any],
    project: Project,
    fact: opt.Facts = None,
    issue: Annotated[bool, Option("--issue", help="Keep it as the next revision.")] = False,
    author: Annotated[str, option("NAME", "Of the revision.")] = "",
    note: Annotated[str, option("TEXT", "On the revision.")] = "",
    frozen_days: Annotated[int | None, option("DAYS", "Hold the next days still.")] = None,
    change_cost: opt.ChangeCost = None,
    time_limit: Annotated[float | None, option("SECONDS", "Search longer than usual.")] = None,
    workers: opt.Workers = None,
    out: opt.Out = None,
    changes: opt.Changes = None,
    as_json: opt.Json = False,
) -> None:
    """Take the week's list and facts, and re-plan. The project changes only with --issue."""
    if reading["as_of"] is None:
        raise InputError("Give the day of the re-plan: --as-of.")
    if (author or note) and not issue:
        raise InputError("--author and --note go with --issue.")
    files = {"the block list": reading["file"]}
    expect_output(project if issue else None, files, [project.suffix.lower()])
    expect_output(out, files | {"the project file": project})
    expect_output(changes, files | {"the project file": project, "the new plan": out}, [".csv"])

    earlier = open_project(project) if project.exists() else None
    if earlier is None:
        warn(f"Note: There is no {project} yet, so this is the first plan.")
    if reading["lateness"] == "learned":
        reading["lateness"] = learned_spread(earlier.days_late() if earlier else ())
    inputs = read_list(**reading, kept=earlier.inputs if earlier else None)
    as_of, scenario = inputs.as_of, earlier or Scenario(name=project.stem)
    assert as_of is not None
    news = scenario.list_changes(inputs.blocks) if earlier else ()
    scenario = scenario.with_list(inputs.blocks)
    given: dict[str, Any] = {"frozen_days": frozen_days, "change_cost": exact_or_none(change_cost)}
    scenario = replace(
        scenario,
        source=reading["file"].name,
        inputs=replace(inputs, as_of=scenario.inputs.as_of),
        options=replace(scenario.options, **{k: v for k, v in given.items() if v is not None}),
    )
    for decision, block in clashes(scenario.decisions, inputs.blocks):
        warn(f"Note: {clash_text(decision, block)}")
    limits = {"workers": workers} | ({} if time_limit is None else {"time_limit": time_limit})
    last_week = scenario
    scenario, comparison = scenario.replanned(as_of, facts_of(fact), **limits)
    comparison = last_week.since_last_revision(comparison)
    if issue:
        scenario = scenario.issued(author, note)
        save_project(scenario, project)
    assert scenario.result is not None
    comparison = replace(
        comparison, after=scenario.result, changes=comparison.changes if earlier else ()
    )
    write_comparison(comparison, out, changes, reading["file"], scenario.name)
    if as_json:
        print_json(comparison_json(comparison) | {"list_changes": list_changes_json(news)})
        return
    say_findings(list_change_table(news), "The list is as it was." if earlier else "")
    say_replan(comparison)
    if stamp := scenario.result.revision:
        say(f"Issued as revision {stamp.number}.")
    else:
        say("Not issued. Add --issue to keep it.")


def revisions_command(
    project: Project,
    compare_two: Annotated[
        tuple[int, int] | None, Option("--compare", metavar="A B", help="What changed from A to B.")
    ] = None,
    actual: Annotated[bool, Option("--actual", help="How late blocks have been.")] = False,
    as_json: opt.Json = False,
) -> None:
    """List a project's revisions, compare two, or set the plan against what happened."""
    scenario, document = open_project(project), {}
    if compare_two:
        changes = compare(*map(scenario.revision, compare_two)).changes
        document["changes"] = changes_json(changes)
        if not as_json:
            say_findings(change_table(changes), "No block differs.")
    if actual:
        rows = scenario.lateness()
        document["lateness"] = lateness_json(rows)
        if not as_json:
            say_findings(lateness_table(rows))
            say(lateness_summary(rows))
    if as_json:
        print_json({"revisions": [revision_json(each) for each in scenario.revisions], **document})
    elif not document:
        say_findings(revision_table(scenario.revisions), "No revision has been issued yet.")
