"""What the threads of one solve share: the clock, the best plan and the best bound."""

import math
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from typing import Any

import numpy as np

from megablock.solver.encoding.arrays import OUT, Arrays, Longs, Solution
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.kernels.decoding import keep_what_fits
from megablock.solver.kernels.layout import load, new_layout
from megablock.solver.result import Progress, as_number

POLL_SECONDS = 0.02
REPORT_SECONDS = 0.1


class Run:
    """Any thread may offer plans and bounds. Only the caller's thread runs its callbacks."""

    def __init__(
        self,
        encoding: Encoding,
        time_limit: float | None = None,
        stop: Callable[[], bool] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        began: float | None = None,
        parent: "Run | None" = None,
    ) -> None:
        self.encoding = encoding
        self.time_limit = math.inf if time_limit is None else time_limit
        self.work_done = 0.0  # as a share, where something other than the clock ends the run
        self.stopped = False
        self.closed = False
        self.settled = False
        self.history: list[Progress] = []
        self.bound: float = math.inf  # on the worth that the search maximises
        self.plain_bound: float = math.inf  # on the worth on paper, without costs of change
        self._parent = parent
        self.stop, self._on_progress = stop, on_progress
        self._began = time.monotonic() if began is None else began
        self._lock = threading.Lock()
        self._reported, self._reported_at = 0, 0.0
        blocks = encoding.arrays.blocks
        self._entry_costs = blocks["plain_worth"] - blocks["worth"]
        standing = blocks["fixed"].copy()
        self.best = Solution(standing, self.worth_of(standing))

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.seconds

    @property
    def proven(self) -> bool:
        return self.best.worth >= self.bound

    @property
    def over(self) -> bool:
        ended = self.stopped or self.closed or self.proven or self.seconds_left <= 0
        return ended or (self._parent is not None and self._parent.over)

    @property
    def plain_worth(self) -> int:
        positions, worth = self.best
        arrays = self.encoding.arrays
        if not (self.encoding.scale.per_change or arrays.risky):
            return worth
        layout = new_layout(arrays)
        load(arrays, layout, positions)
        worths = arrays.blocks["plain_worth"] - arrays.blocks["day_cost"] * layout.delay
        return int(worths[positions != OUT].sum())

    def keeps_rules(self, positions: Longs) -> bool:
        return not (self.encoding.arrays.blocks["required"] & (positions == OUT)).any()

    def worth_of(self, positions: Longs) -> int:
        return load(self.encoding.arrays, new_layout(self.encoding.arrays), positions)

    def offer(self, positions: Longs, worth: int) -> None:
        with self._lock:
            if worth > self.best.worth and not self.closed:
                self.best = Solution(positions.copy(), int(worth))
                if self.keeps_rules(positions):
                    self.history.append(self._progress())

    def offer_what_fits(self, wanted: Longs) -> None:
        self.offer(*what_fits(self.encoding.arrays, wanted))

    def limit_worth(self, bound: int) -> None:
        self._tighten(bound, bound + int(self._entry_costs.sum()))

    def limit_plain_worth(self, bound: int) -> None:
        self._tighten(bound + int(self.encoding.arrays.blocks["bonus"].sum()), bound)

    def poll(self) -> bool:
        """Reports news and listens for Stop. Returns whether the run goes on."""
        if self.stop is not None and self.stop():
            self.stopped = True
        if self._on_progress is not None:
            news = self.history[self._reported :]
            self._reported += len(news)
            if not news and self.history and self.seconds - self._reported_at > REPORT_SECONDS:
                news = [self._progress()]
            for progress in news:
                self._reported_at = progress.seconds
                self._on_progress(progress)
        return not self.over

    def wait_for(
        self,
        tasks: Iterable[Future[Any]],
        halt: Callable[[], object],
        meanwhile: Callable[[], object] = bool,
    ) -> None:
        """Waits for the tasks. It calls `meanwhile` until the run is over, and then `halt`."""
        tasks = list(tasks)
        try:
            while wait(tasks, timeout=POLL_SECONDS).not_done:
                if self.poll():
                    meanwhile()
                else:
                    halt()
        except BaseException:
            self.closed = True
            while wait(tasks, timeout=POLL_SECONDS).not_done:
                halt()
            raise
        for task in tasks:
            task.result()

    def score(self, plain_worth: float) -> float | None:
        if plain_worth == math.inf:
            return None
        return as_number(self.encoding.scale.score_at_most(int(plain_worth)))

    def _tighten(self, bound: int, plain_bound: int) -> None:
        with self._lock:
            if not self.closed:
                self.bound = min(self.bound, bound)
                self.plain_bound = min(self.plain_bound, plain_bound)

    def _progress(self) -> Progress:
        return Progress(
            seconds=self.seconds,
            fraction=min(1.0, max(self.work_done, self.seconds / self.time_limit)),
            objective=self.score(self.plain_worth) or 0,
            bound=self.score(self.plain_bound),
            settled=self.settled,
        )


def what_fits(arrays: Arrays, wanted: Longs) -> Solution:
    """As many of the positions as fit together, required and dear blocks first."""
    order = np.lexsort((-arrays.blocks["worth"], ~arrays.blocks["required"])).astype(np.int32)
    layout = new_layout(arrays)
    worth = keep_what_fits(arrays, layout, order, wanted)
    return Solution(layout.position, worth)


def new_flag() -> Any:
    """A switch that a kernel watches while it runs."""
    return np.zeros(1, np.bool_)
