"""Results as the commands print and write them."""

from pathlib import Path

from megablock.analysis.comparison import Comparison
from megablock.cli.outputs import Paths, files_of
from megablock.cli.terminal import say, say_table
from megablock.exports.files import name_of, write_files
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings, change_table
from megablock.wording.summary import figure_lines


def say_findings(findings: Findings, if_none: str = "") -> None:
    headers, rows = findings
    if rows:
        say_table([headers, *rows])
    if rows or if_none:
        say(*([] if rows else [if_none]), "")


def say_replan(comparison: Comparison) -> None:
    say_table(figure_lines(comparison.after))
    say("")
    say_findings(
        change_table(comparison.changes, comparison.after.problem.yard), "No block changes."
    )


def handout_of(comparison: Comparison, file: Path) -> Handout:
    changes, notes = comparison.changes, comparison.notes
    return Handout(comparison.after, name_of(file), changes=changes, notes=notes)


def write_comparison(comparison: Comparison, out: Paths, changes: Paths, file: Path) -> None:
    write_files(files_of(handout_of(comparison, file), out, changes))
