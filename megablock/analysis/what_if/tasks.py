"""Runs searches with progress and Stop, on local cores or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import takewhile
from typing import TypeVar

from megablock.analysis.nearby import Stop
from megablock.model import InputError, _
from megablock.solver import Effort, stopping_on_ctrl_c, worker_count

T = TypeVar("T")

POLL_SECONDS = 0.05
STEPS = 1000  # in which one long search reports

OnProgress = Callable[[int, int], object] | None


class Halt:
    """A stop rule that stays true once it has been. Only the caller's thread asks the caller's,
    and tells it how much of the work is done."""

    def __init__(self, stop: Stop = None, on_progress: OnProgress = None) -> None:
        self._stop, self._on_progress, self._thread = stop, on_progress, threading.get_ident()
        self._halted, self._shares = False, list[float]()

    def __call__(self) -> bool:
        if threading.get_ident() == self._thread:
            if self._on_progress is not None:
                self._on_progress(min(STEPS - 1, int(STEPS * sum(self._shares))), STEPS)
            if self._stop is not None and self._stop():
                self.set()
        return self._halted

    def advance(self, share: float) -> None:
        if self._on_progress is not None:
            self._shares.append(share)

    def __reduce__(self) -> tuple[type["Halt"], tuple[()]]:
        return Halt, ()  # on a cluster, a task is cancelled instead

    def set(self) -> None:
        self._halted = True


@contextmanager
def searching(
    effort: float, stop: Stop, workers: int | None, on_progress: OnProgress = None
) -> Iterator[Effort]:
    """Ctrl+C stops the searches inside."""
    halt = Halt(stop, on_progress)
    how = Effort(effort, halt, worker_count(workers or None) > 1, halt.advance)
    with stopping_on_ctrl_c(halt.set):
        yield how
    if on_progress is not None and not halt():
        on_progress(STEPS, STEPS)


def until(stop: Callable[[], bool], items: Iterable[T]) -> Iterator[T]:
    """Yields the items for as long as there is no stop."""
    return takewhile(lambda _item: not stop(), items)


def gather(
    tasks: Sequence[Future[T]],
    stop: Callable[[], bool],
    on_progress: OnProgress,
    on_found: Callable[[T], object] | None = None,
) -> list[T]:
    """The results in order. A task that a stop cut short is left out: it has half an answer."""
    pending = set(tasks)
    try:
        while pending and not stop():
            done = wait(pending, POLL_SECONDS, FIRST_COMPLETED).done
            if stop():
                done = set()
            pending -= done
            for task in done if on_found else ():
                on_found(task.result())  # type: ignore[misc]
            if on_progress is not None:
                on_progress(len(tasks) - len(pending), len(tasks))
    except BaseException:
        if isinstance(stop, Halt):  # or the pool would wait for the searches that are running
            stop.set()
        raise
    finally:
        for task in pending:
            task.cancel()
    return [task.result() for task in tasks if task not in pending]


@contextmanager
def executor(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    """Gives a pool of local threads, or of the Dask cluster whose `scheduler` has that address."""
    if scheduler is None:
        with ThreadPoolExecutor(worker_count(workers or None)) as pool:
            yield pool
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            _("A cluster needs Dask. Install Megablock with its extra 'cluster'.")
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        text = _(
            "Cannot reach the scheduler at {address}: {reason}", address=scheduler, reason=error
        )
        raise InputError(text) from None
    with client:
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
