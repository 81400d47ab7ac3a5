"""Waits for many small solves, with progress and Stop."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import TypeVar

from megablock.solver.solving import stopping_on_ctrl_c

T = TypeVar("T")

POLL_SECONDS = 0.05


class Halt:
    """A stop rule that stays true once it has been."""

    def __init__(self, stop: Callable[[], bool] | None = None) -> None:
        self._stop = stop
        self._halted = False

    def __call__(self) -> bool:
        return self._halted

    def set(self) -> None:
        self._halted = True

    def listen(self) -> bool:
        if self._stop is not None and self._stop():
            self.set()
        return self._halted


def gather(
    tasks: Sequence[Future[T]], halt: Halt, on_progress: Callable[[int, int], object] | None
) -> list[T]:
    """The results in order. A task that a stop cut short is left out: it has half an answer."""
    finished: set[Future[T]] = set()
    try:
        with stopping_on_ctrl_c(halt.set):
            while len(finished) < len(tasks) and not halt.listen():
                done = wait(tasks, timeout=POLL_SECONDS).done
                finished = finished if halt() else done
                if on_progress is not None:
                    on_progress(len(finished), len(tasks))
    finally:
        halt.set()
        for task in tasks:
            task.cancel()
    return [task.result() for task in tasks if task in finished]
