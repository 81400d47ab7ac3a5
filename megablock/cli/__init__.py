"""The `megablock` command."""

import os
import sys
import threading
from collections.abc import Sequence

import typer

from megablock.cli import commands, saved_work, study, weekly, what_if
from megablock.cli.terminal import guarded_streams, warn
from megablock.model import ConflictError, InputError

MOST_FAULTS_SHOWN = 200

app = typer.Typer(
    help="Plans a shipyard's mega-block assembly yard.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    commands.app_command,
    commands.solve_command,
    commands.check_command,
    commands.explain_command,
    commands.sweep_command,
    study.study_command,
    what_if.what_if_command,
    weekly.week_command,
    weekly.revisions_command,
    saved_work.export_command,
):
    app.command(_command.__name__.removesuffix("_command").replace("_", "-"))(_command)


def main() -> None:
    code = run(sys.argv[1:])
    if threading.active_count() > 1:  # CP-SAT or HiGHS is still winding down; do not wait for it
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Returns the exit code."""
    with guarded_streams():
        return _exit_code(arguments)


def _exit_code(arguments: Sequence[str]) -> int:
    try:
        app(arguments, prog_name="megablock")
    except SystemExit as end:
        return int(end.code or 0)
    except InputError as error:
        for fault in error.faults[:MOST_FAULTS_SHOWN]:
            warn(str(fault))
        if (more := len(error.faults) - MOST_FAULTS_SHOWN) > 0:
            warn(f"... and {more:,} more.")
        return 2
    except ConflictError as error:
        warn(*str(error).splitlines())
        return 1
    return 0
