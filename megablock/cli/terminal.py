"""Text for the terminal. Users' text is printed as it is, less its control characters."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich.cells import cell_len

from megablock.exports.csv_files import value_text
from megablock.exports.records import Value
from megablock.solver.compiling import prepare
from megablock.solver.solving import announce_compiling

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(*lines: str) -> None:
    print("\n".join(map(harmless, lines)), flush=True)


def warn(*lines: str) -> None:
    print("\n".join(map(harmless, lines)), file=sys.stderr)


def say_table(rows: Iterable[Sequence[Value | float]]) -> None:
    """Never wraps or cuts a cell, and is quick on thousands of rows."""
    texts = [[harmless(value_text(value)) for value in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    padded = (
        (cell + " " * (w - cell_len(cell)) for cell, w in zip(row, widths, strict=True))
        for row in texts
    )
    say(*("  ".join(row).rstrip() for row in padded))


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """Gives a function of the share done and a note. It draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda _share, _note: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    prepare(announce_compiling)
    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False)
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, note: bar.update(task, completed=share, description=note)
