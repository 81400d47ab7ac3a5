"""Long work on a thread of its own, so that the page stays usable and Stop is heard."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from megablock.model import ConflictError, InputError, _
from megablock.model.language import current_language, speaking
from megablock.planning.options import Options
from megablock.solver import Method, Progress, RunOptions, prepare

ABANDONED_SECONDS = 120  # with its tab closed, after which a job ends with its best so far


class Job:
    """`task` runs on the thread and must not touch the page. The page passes its value `then`."""

    def __init__(
        self,
        title: str,
        task: Callable[["Job"], Any],
        then: Callable[[Any], object],
        is_watched: Callable[[], bool],
    ) -> None:
        self.title, self.then = title, then
        self.fraction: float | None = None
        self.history: list[Progress] = []
        self.value: Any = None
        self.error: InputError | ConflictError | None = None
        self._began = self._last_watched = time.monotonic()
        self._is_watched = is_watched
        self._stop = threading.Event()
        self._thread = threading.Thread(
            target=self._run, args=(task, current_language()), daemon=True
        )
        self._thread.start()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def finished(self, wait: float = 0) -> bool:
        self._thread.join(wait)
        return not self._thread.is_alive()

    def stop(self) -> None:
        self._stop.set()

    def is_stopped_within(self, seconds: float) -> bool:
        return self._stop.wait(seconds)

    def stopping(self) -> bool:
        if self._is_watched():
            self._last_watched = time.monotonic()
        abandoned = time.monotonic() - self._last_watched > ABANDONED_SECONDS
        return self._stop.is_set() or abandoned or not threading.main_thread().is_alive()

    def run_with(self, options: Options, method: Method = "auto") -> RunOptions:
        """The planner's limits, tied to this job."""
        settling = options.until_settled and method == "auto"
        seconds = None if settling else options.time_limit
        run = RunOptions(method, seconds, options.seed, until_settled=settling)
        return replace(run, on_progress=self.report, stop=self.stopping)

    def report(self, progress: Progress) -> None:
        self.fraction = progress.fraction
        self.history.append(progress)

    def count(self, done: int, total: int) -> None:
        self.fraction = done / total

    def _run(self, task: Callable[["Job"], Any], language: str) -> None:
        with speaking(language, on_screen=True):
            try:
                self.value = task(self)
            except (InputError, ConflictError) as error:
                self.error = error
            except Exception:
                logging.getLogger(__name__).exception("A job failed")
                self.error = InputError(_("Something went wrong in Megablock. Your work is kept."))


@cache
def compile_in_background() -> None:
    """Starts while the planner is still choosing a file."""
    threading.Thread(target=prepare, daemon=True).start()
