"""Results as the commands print and write them."""

from pathlib import Path

from megablock.analysis.comparison import Comparison
from megablock.cli.outputs import Paths, files_of
from megablock.cli.terminal import say, say_table
from megablock.exports.files import PathName, name_of, write_files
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


def write_comparison(
    comparison: Comparison,
    out: Paths,
    changes: Paths,
    file: Path,
    every_row: bool = False,
    more: dict[PathName, bytes] | None = None,
) -> None:
    handout = Handout(
        comparison.after, name_of(file), changes=comparison.changes, notes=comparison.notes
    )
    write_files(files_of(handout, out, changes, every_row) | (more or {}))
