"""Lends cores to the complete search, where all may fit and the annealing leaves some out."""

from concurrent.futures import Future, ThreadPoolExecutor, wait

import numpy as np

from megablock.solver.encoding.arrays import OUT, Floats, Longs
from megablock.solver.packing.packer import pack, wanted_blocks
from megablock.solver.run import Run

# With so many blocks out, the annealing will not get them all in, and gives up every core.
FAR_OFF = 0.03
NEAR_SHARE, FAR_SHARE = 0.25, 0.75  # of the time limit


class Packers:
    def __init__(self, run: Run, surplus: Floats, seed: int) -> None:
        self.run, self.seed, self.wanted = run, seed, wanted_blocks(run.encoding)
        self.found: Longs | None = None  # until it is taken
        self.succeeded = self._decided = False
        self._tasks: list[Future[None]] = []
        # It knows nothing of floors, or of what changes, lateness or compression cost.
        arrays = run.encoding.arrays
        is_simple = not (run.encoding.scale.per_change or arrays.risky or arrays.floor)
        self._is_of_use = is_simple and bool((surplus[self.wanted] >= 0).all())

    @property
    def busy(self) -> int:
        return sum(not task.done() for task in self._tasks)

    def holds_all(self, positions: Longs) -> bool:
        return bool((positions[self.wanted] != OUT).all())

    def start(self, workers: int, seconds: float, iterations: int | None) -> None:
        """Under an iteration limit it takes as many steps, here and now, so that it repeats."""
        run = self.run
        if not self._is_of_use or self.holds_all(run.best.positions):
            return
        is_far = np.mean(run.best.positions[self.wanted] == OUT) > FAR_OFF
        until = run.seconds + (FAR_SHARE if is_far else NEAR_SHARE) * seconds

        def go_on(steps: int) -> bool:
            if iterations:
                return steps < iterations and run.poll()
            needless = self._decided or run.over or self.holds_all(run.best.positions)
            return not needless and run.seconds < until

        def work(number: int) -> None:
            verdict = pack(run.encoding, self.wanted, self.seed * workers + number, go_on)
            self._decided |= verdict.impossible or verdict.positions is not None
            if verdict.positions is not None and not self.succeeded:
                run.offer(verdict.positions, run.worth_of(verdict.positions))
                self.succeeded, self.found = True, verdict.positions

        if iterations:
            work(0)
        else:
            pool = ThreadPoolExecutor(workers)
            self._tasks = [pool.submit(work, number) for number in range(workers if is_far else 1)]
            pool.shutdown(wait=False)

    def take(self) -> Longs | None:
        found = self.found
        if found is not None:
            self.found = None
        return found

    def wait(self) -> None:
        for task in wait(self._tasks).done:
            task.result()
