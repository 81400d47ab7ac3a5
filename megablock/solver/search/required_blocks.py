"""Settles whether the blocks that must be in-house fit together, before the others are planned."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from megablock.solver.kernels.bench import Guide
from megablock.solver.run import Run
from megablock.solver.search.threads import Search

QUICK_ROUNDS, MOVES_PER_BLOCK = 10, 20


def settle_rules(run: Run, seed: int, seconds: float) -> list[int] | None:
    """The blocks in conflict; [] once a plan with all of them is found; None if neither."""
    blocks = run.encoding.arrays.blocks
    trial = Run(run.encoding, seconds, parent=run)
    guide = Guide(np.zeros(len(blocks)), np.zeros(len(blocks)))
    with ThreadPoolExecutor(1) as pool:
        search = Search(trial, guide, seed, 1, pool, among=blocks["required"])
        search.fill()
        search.restart()
        for _round in range(QUICK_ROUNDS):
            if trial.keeps_rules(trial.best.positions) or trial.over:
                break
            search.round(1, 1.0, 1.0, None, MOVES_PER_BLOCK * int(blocks["required"].sum()))

    conflict: list[int] | None = []
    if not trial.keeps_rules(trial.best.positions):
        from megablock.solver.exact.runner import find_conflict  # slow to load

        conflict = find_conflict(trial, seed)
    if trial.keeps_rules(trial.best.positions):
        # The plan that the run began with keeps whatever still fits around them.
        run.offer_what_fits(np.where(blocks["required"], trial.best.positions, run.best.positions))
    return conflict
