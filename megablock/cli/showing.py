"""Results as the commands print and write them."""

from pathlib import Path

from megablock.analysis.comparison import Comparison, baseline_for
from megablock.cli.outputs import Paths, files_of
from megablock.cli.terminal import say, say_table
from megablock.exports.files import name_of, write_files
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings, comparison_table
from megablock.wording.lead_figures import against_baseline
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
    if len(comparison.before.plan):
        baseline = baseline_for(comparison.after, comparison.before)
        say(against_baseline(baseline, comparison.after), "")
    say_findings(comparison_table(comparison), "No block changes.")


def handout_of(comparison: Comparison, file: Path) -> Handout:
    told = {name: getattr(comparison, name) for name in ("changes", "erections", "ground", "notes")}
    return Handout(comparison.after, name_of(file), **told)


def write_comparison(comparison: Comparison, out: Paths, changes: Paths, file: Path) -> None:
    write_files(files_of(handout_of(comparison, file), out, changes))
