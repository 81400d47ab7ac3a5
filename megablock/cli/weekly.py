"""The weekly round on a project file: `week` and `revisions`."""

import sys
from dataclasses import replace
from datetime import date
from functools import reduce
from pathlib import Path
from typing import Annotated, Any

from typer import Option, confirm

from megablock.analysis.comparison import compare
from megablock.analysis.what_if.questions import Question
from megablock.cli import flags as opt
from megablock.cli.as_json import (
    all_changes_json,
    baseline_json,
    comparison_json,
    lateness_json,
    list_changes_json,
    print_json,
    revision_json,
    withdrawn_json,
)
from megablock.cli.choices import choices_json, say_choices, week_with_choices
from megablock.cli.list_options import facts_of, option, pairs_of, read_list, with_list_options
from megablock.cli.outputs import expect_output, expect_own_workbook, files_of, own_workbook_of
from megablock.cli.showing import say_findings, say_replan
from megablock.cli.terminal import say, warn
from megablock.exports.files import PathName, name_of, write_files
from megablock.model import InputError
from megablock.model.inputs import Inputs
from megablock.model.units import exact_or_none
from megablock.planning.against_actual import learned_spread
from megablock.planning.scenario import Scenario
from megablock.reading.block_list import as_remembered
from megablock.reading.tables.days import read_day
from megablock.reading.tables.opening import read_bytes
from megablock.solver import TimeLimit
from megablock.storage.documents import dump, open_project
from megablock.wording.findings import change_table, comparison_table
from megablock.wording.sections import withdrawal_notices
from megablock.wording.weekly_tables import (
    clash_texts,
    lateness_summary,
    lateness_table,
    list_change_table,
    revision_table,
    withdrawn_sentence,
)

Project = Annotated[Path, option("FILE", "The project file, which holds the weeks so far.")]


@with_list_options
def week_command(
    reading: dict[str, Any],
    project: Project,
    fact: opt.Facts = None,
    postpone: Annotated[
        list[str] | None, option("NAME=DAYS", "Decide that a block or a ship is later; repeatable.")
    ] = None,
    start_by: opt.StartBy = None,
    keep: Annotated[list[str] | None, option("NAME", "Decide to build it; repeatable.")] = None,
    outsource: Annotated[
        list[str] | None, option("NAME", "Decide to send it out; repeatable.")
    ] = None,
    issue: Annotated[bool, Option("--issue", help="Keep it as the next revision.")] = False,
    author: Annotated[str, option("NAME", "Of the revision.")] = "",
    note: Annotated[str, option("TEXT", "On the revision.")] = "",
    far_ahead: Annotated[
        bool, Option("--far-ahead", help="The day is most of a year on, and is meant.")
    ] = False,
    frozen_days: Annotated[int | None, option("DAYS", "Hold the next days still.")] = None,
    change_cost: opt.ChangeCost = None,
    time_limit: Annotated[
        float | None, option("SECONDS", "For the whole week, choices too.")
    ] = None,
    workers: opt.Workers = None,
    out: opt.Out = None,
    own_workbook: opt.OwnWorkbook = None,
    every_row: opt.EveryRow = False,
    title: opt.Title = None,
    full_tables: opt.FullTables = False,
    changes: opt.Changes = None,
    as_json: opt.Json = False,
) -> None:
    """Take the week's list and facts, and re-plan. The project changes only with --issue."""
    limit = TimeLimit(time_limit)
    if reading["as_of"] is None:
        raise InputError("Give the day of the re-plan: --as-of.")
    if (author or note) and not issue:
        raise InputError("--author and --note go with --issue.")
    files = {"the block list": reading["file"]}
    expect_output([project] * issue, files, [project.suffix.lower()])
    expect_output(out, files | {"the project file": project})
    expect_output(changes, files | {"the project file": project, "the new plan": out}, [".csv"])

    expect_own_workbook(
        own_workbook, reading["file"], {"the project file": project, "the new plan": out}
    )
    as_read = _bytes_of(project)
    earlier = None if as_read is None else open_project(as_read)
    if earlier is None:
        warn(f"Note: There is no {project} yet, so this is the first plan.")
    if reading["lateness"] == "learned":
        reading["lateness"] = learned_spread(earlier.days_late() if earlier else ())
    kept = {"kept": earlier.inputs, "remembered": earlier.reading} if earlier else {}
    inputs = (listed := read_list(**reading | kept)).inputs
    as_of, scenario = inputs.as_of, earlier or Scenario(name=name_of(project.with_suffix("")))
    assert as_of is not None
    news = scenario.list_changes(inputs.blocks) if earlier else ()
    given = {"frozen_days": frozen_days, "change_cost": exact_or_none(change_cost)}
    scenario = _with_the_week(scenario, inputs, reading, given)
    scenario = replace(scenario, reading=as_remembered(listed.file))
    if asked := scenario.amounts_to_give():
        warn(f"Note: {asked}")
    if (doubt := scenario.doubt_about(as_of)) and not far_ahead:
        _ask_about(doubt, issue)
    for clash in clash_texts(earlier, inputs.blocks) if earlier else ():
        warn(f"Note: {clash}")
    slips = (Question(slips=pairs_of("--postpone", [each])) for each in postpone or ())
    decided = Question(
        slips=reduce(Question.followed_by, slips, Question()).slips,
        start_by=pairs_of("--start-by", start_by, read_day),
        keep=keep or (),
        outsource=outsource or (),
    )
    last_week = scenario
    scenario, comparison, missed = week_with_choices(
        last_week, as_of, facts_of(fact), decided, limit, workers
    )
    unanswered, comparison = comparison, last_week.since_last_revision(comparison)
    scenario = scenario.issued(author, note) if issue else scenario
    assert scenario.result is not None
    comparison = replace(
        comparison if earlier else comparison.with_changes(()), after=scenario.result
    )
    for line in comparison.notes:
        warn(str(line))
    handout = scenario.handout(scenario.result, date.today()).laid_out(title, full_tables)
    outputs = files_of(handout, out, changes, every_row)
    outputs |= own_workbook_of(handout, own_workbook, reading["file"], listed)
    if issue:
        _save(scenario, project, as_read, outputs)
    else:
        write_files(outputs)
    stamp = scenario.result.revision
    outcome = (
        f"Issued as revision {stamp.number}." if stamp else "Not issued. Add --issue to keep it."
    )
    try:
        if as_json:
            more = {
                "list_changes": list_changes_json(news),
                "missed_windows": choices_json(missed),
                "baseline": handout.baseline and baseline_json(handout.baseline, handout.result),
                "withdrawn": withdrawn_json(handout.withdrawn),
            }
            print_json(comparison_json(comparison) | more)
        else:
            say_findings(list_change_table(news), "The list is as it was." if earlier else "")
            say_replan(comparison)
            for notice, each in zip(withdrawal_notices(handout), handout.withdrawn, strict=True):
                say(notice)
                say_findings(change_table(each.changes, handout.result.problem.yard, each.ground))
            say_choices(comparison.before, unanswered, missed)
            say(outcome)
    except (InputError, SystemExit):  # standard output has failed, but the files are written
        warn(outcome)
        raise


def revisions_command(
    project: Project,
    compare_two: Annotated[
        tuple[int, int] | None, Option("--compare", metavar="A B", help="What changed from A to B.")
    ] = None,
    actual: Annotated[bool, Option("--actual", help="How late blocks have been.")] = False,
    withdraw: Annotated[
        int | None, option("N", "Withdraw the last revision, number N. It stays on record.")
    ] = None,
    author: Annotated[str, option("NAME", "Who withdraws it.")] = "",
    note: Annotated[str, option("TEXT", "Why.")] = "",
    earlier_list: Annotated[
        bool, Option("--earlier-list", help="With it, go back to the list of the revision before.")
    ] = False,
    as_json: opt.Json = False,
) -> None:
    """List a project's revisions, compare two, withdraw the last, or set them against the facts."""
    if (author or note) and withdraw is None:
        raise InputError("--author and --note go with --withdraw.")
    if earlier_list and withdraw is None:
        raise InputError("--earlier-list goes with --withdraw.")
    scenario, document = open_project(as_read := read_bytes(project, None)), dict[str, Any]()
    if withdraw is not None:
        if scenario.revision(withdraw) is not (last := scenario.last_revision):
            which = (
                f", which is {last.revision.number}"
                if last and last.revision
                else ", and there is none"
            )
            raise InputError(f"Only the last revision in force can be withdrawn{which}.")
        _save(scenario := scenario.withdrawn(author, note, earlier_list), project, as_read, {})
        warn(f"Note: {withdrawn_sentence(withdraw, scenario)}")
    if compare_two:
        comparison = compare(*map(scenario.revision, compare_two))
        document |= all_changes_json(
            (*comparison.changes, *comparison.erections), comparison.ground
        )
        if not as_json:
            say_findings(comparison_table(comparison), "No block differs.")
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


def _with_the_week(
    earlier: Scenario, inputs: Inputs, reading: dict[str, Any], options: dict[str, Any]
) -> Scenario:
    """With the new list, and with the settings that the command gives."""
    listed, options = (
        earlier.with_list(inputs.blocks),
        {k: v for k, v in options.items() if v is not None},
    )
    week = replace(
        listed,
        source=name_of(reading["file"]),
        inputs=replace(inputs, blocks=listed.inputs.blocks, as_of=earlier.inputs.as_of),
        options=replace(earlier.options, **options),
        former_amounts=earlier.former_amounts,
    )
    return week.following(earlier, [*options, *(k for k, v in reading.items() if v is not None)])


def _ask_about(doubt: str, issue: bool) -> None:
    if not issue:
        warn(f"Note: {doubt}")
    elif not (
        sys.stdin and sys.stdin.isatty() and confirm(f"{doubt} Is the year right?", err=True)
    ):
        raise InputError(f"{doubt} Nothing was issued. If the day is right, add --far-ahead.")


def _bytes_of(project: Path) -> bytes | None:
    return read_bytes(project, None) if project.exists() else None


def _save(
    scenario: Scenario, project: Path, as_read: bytes | None, outputs: dict[PathName, bytes]
) -> None:
    """Writes the project first, so that no kill leaves a handout of a revision that it lacks."""

    def refuse_if_overtaken() -> None:
        if _bytes_of(project) != as_read:
            raise InputError(
                f"{project} was changed while this ran, so nothing was written. Look at its "
                "revisions, and run this again if it is still wanted."
            )

    write_files({project: dump(scenario).encode(), **outputs}, refuse_if_overtaken)
