"""Text for the terminal. Users' text is printed as it is, less its control characters."""

import codecs
import errno
import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any, TextIO, cast

from rich.cells import cell_len

from megablock.exports.files import cause_of
from megablock.model import InputError, Yard, _
from megablock.solver import announce_compiling, prepare
from megablock.wording.records import Value, value_text

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAIN = {
    **dict.fromkeys("–—−·", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    "\N{NO-BREAK SPACE}": " ",
    "…": "...",
    "×": "x",
    "→": "->",
    "≤": "<=",
    "≥": ">=",
}
_READABLY = "megablock.readably"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """For what a console cannot show: punctuation in ASCII, and letters by their codes."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    plain = "".join(_PLAIN.get(each, each) for each in error.object[error.start : error.end])
    return plain.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error(_READABLY, _spell_out)


class _Guarded:
    """A standard stream that tells `on_failure` of a failed write, and takes no more."""

    def __init__(self, stream: TextIO | None, on_failure: Callable[[OSError], object]) -> None:
        self._stream, self._on_failure = stream or io.StringIO(), on_failure
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_READABLY)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if text == "":  # Typer probes with this and swallows errors, and a full device has one
            return 0
        with self._watching():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._watching():
            self._stream.flush()

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Python flushes once more as it exits, and would complain of what is left.
            with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            self._on_failure(error)


def _end_for_lack_of_output(error: OSError) -> None:
    if error.errno in (errno.EPIPE, errno.EINVAL):  # the reader has left; Windows says EINVAL
        raise SystemExit(1)
    raise InputError(_("Cannot write to standard output. {cause}", cause=cause_of(error)))


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Covers all that prints, Typer's help too. A lost notice is no reason to lose a plan."""
    out = cast(TextIO, _Guarded(sys.stdout, _end_for_lack_of_output))
    err = cast(TextIO, _Guarded(sys.stderr, lambda _error: None))
    with redirect_stdout(out), redirect_stderr(err):
        yield


def harmless(text: str) -> str:
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(*lines: str) -> None:
    print("\n".join(map(harmless, lines)), flush=True)


def warn(*lines: str) -> None:
    print("\n".join(map(harmless, lines)), file=sys.stderr)


def note(*notices: str) -> None:
    for notice in notices:
        warn(f"Note: {notice}")


def say_table(rows: Iterable[Sequence[Value | float]]) -> None:
    """Never wraps or cuts a cell, and is quick on thousands of rows."""
    texts = [[_as_shown(harmless(value_text(value))) for value in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    padded = (
        (cell + " " * (w - cell_len(cell)) for cell, w in zip(row, widths, strict=True))
        for row in texts
    )
    say(*("  ".join(row).rstrip() for row in padded))


def _as_shown(text: str) -> str:
    """What the console will get, so that columns are as wide as that."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _READABLY).decode(encoding)


@contextmanager
def progress_bar(yard: Yard) -> Iterator[Callable[[float, str], None]]:
    """Gives a function of the share done and a note. It draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda _share, _note: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    prepare(announce_compiling, yard)
    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False)
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, note: bar.update(task, completed=share, description=note)
