"""Spreads the annealing over the cores.

Blocks of different months cannot meet, so threads work on different stretches of one plan and
their work adds up. The cuts move every round. Cores that a short list has no stretch for anneal
plans of their own.
"""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from numpy.typing import NDArray

from megablock.solver.encoding.arrays import OUT, Ints, Longs
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.bench import Guide, new_bench
from megablock.solver.kernels.layout import load, new_layout
from megablock.solver.run import Run, new_flag

MOST_CUT = 0.4  # the share of blocks that may lie across a cut, and so sit out a round
UNLIMITED_MOVES = 2**62
FILLING_SECONDS = 0.5  # for a first fit, even after the run has ended: half of one is no plan

Mask = NDArray[np.bool_]


class Search:
    def __init__(
        self,
        run: Run,
        guide: Guide,
        seed: int,
        workers: int,
        pool: ThreadPoolExecutor,
        among: Mask | None = None,
    ) -> None:
        self.run, self.guide, self.pool = run, guide, pool
        self.arrays = run.encoding.arrays
        self.free: Mask = self.arrays.blocks["fixed"] == OUT if among is None else among
        self.moves = 0
        self._rng = np.random.default_rng(seed)
        self._layouts = [new_layout(self.arrays) for _worker in range(workers)]
        self._benches = [
            new_bench(self.arrays, int(n)) for n in self._rng.integers(0, 2**62, workers)
        ]
        self._halt = new_flag()
        self._earliest = self.arrays.blocks["earliest"].copy()
        self._finish = self.arrays.blocks["finish"].copy()
        self._middles = np.sort((self._earliest + self._finish)[self.free] // 2)
        self.chains = [run.best.positions.copy() for _chain in range(self._chain_count(workers))]

    def restart(self, positions: Longs | None = None) -> None:
        for chain in self.chains:
            chain[:] = self.run.best.positions if positions is None else positions

    def fill(self, last: Mask | None = None) -> None:
        """Adds to the best plan each outsourced block that finds room, the most urgent first."""
        urgent = np.argsort(-self.guide.urgency, kind="stable")
        if last is not None:
            urgent = urgent[np.argsort(last[urgent], kind="stable")]
        order = urgent[self.free[urgent]].astype(np.int32)
        self._halt.fill(False)
        task = self.pool.submit(self._work, 0, self.run.best.positions, order, len(order), 0.0, 0.0)
        until = self.run.seconds + FILLING_SECONDS
        self.run.wait_for([task], lambda: self._halt.fill(self.run.seconds > until))
        positions = self._layouts[0].position
        self.run.offer(positions, self.run.worth_of(positions))

    def round(
        self, workers: int, temperature: float, nudge: float, seconds: float | None, moves: int
    ) -> None:
        """Each worker anneals for `seconds`, or else for `moves` moves."""
        self.chains.append(self.chains.pop(0))  # so that none goes without when cores are short
        jobs = [
            (chain, part)
            for number, chain in enumerate(self.chains)
            for part in self._parts(len(range(number, workers, len(self.chains))))
        ]
        self._halt.fill(False)
        limit = moves if seconds is None else UNLIMITED_MOVES
        tasks = [
            self.pool.submit(self._work, worker, chain, part, limit, temperature, nudge)
            for worker, (chain, part) in enumerate(jobs)
        ]
        if seconds is not None:
            wait(tasks, timeout=seconds)
            self._halt.fill(True)
        self.run.wait_for(tasks, lambda: self._halt.fill(True))
        self.moves += sum(task.result() for task in tasks)

        for chain in self.chains:
            best = chain.copy()
            for worker, (owner, part) in enumerate(jobs):
                if owner is chain:
                    chain[part] = self._layouts[worker].position[part]
                    best[part] = self._benches[worker].best_positions[part]
            self.run.offer(best, load(self.arrays, self._layouts[0], best))

    def _work(
        self, worker: int, chain: Longs, part: Ints, moves: int, temperature: float, nudge: float
    ) -> int:
        layout, bench = self._layouts[worker], self._benches[worker]
        load(self.arrays, layout, chain)
        layout.frozen.fill(True)
        layout.frozen[part] = False
        return anneal(
            self.arrays, layout, bench, self.guide, part, moves, temperature, nudge, self._halt
        )

    def _chain_count(self, workers: int) -> int:
        begun = np.searchsorted(np.sort(self._earliest[self.free]), self._middles)
        gone = np.searchsorted(self._finish[self.free], self._middles, "right")
        cut_share = max(1.0, float((begun - gone).mean())) / len(self._middles)
        return -(-workers // max(1, int(MOST_CUT / cut_share)))

    def _parts(self, count: int) -> list[Ints]:
        """Sets of blocks, no two of which are ever in the yard together."""
        if count <= 1:
            return [np.flatnonzero(self.free).astype(np.int32)] * count
        shares = (self._rng.random() + np.arange(count)) / count
        cuts = self._middles[(shares * len(self._middles)).astype(int)]
        stretch = np.searchsorted(cuts, self._earliest, "right")
        whole = self.free & (stretch == np.searchsorted(cuts, self._finish, "left"))
        parts = (np.flatnonzero(whole & (stretch % count == n)) for n in range(count))
        return [part.astype(np.int32) for part in parts if len(part)] or self._parts(1)
