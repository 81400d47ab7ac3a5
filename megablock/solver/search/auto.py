"""The default method: annealing on every core, with a proof of how good its plan is."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from megablock.solver.bound.relaxation import Relaxation, price_ground, relax, whole_bound
from megablock.solver.encoding.arrays import OUT, Floats
from megablock.solver.run import POLL_SECONDS, Run
from megablock.solver.search.cooling import Cooling, cooling_for, guide_for, typical_worth
from megablock.solver.search.threads import Search

PRICING_SHARE = 0.1  # of the time limit, as are the next two
BOUND_SHARE = 0.12
FIRST_CYCLE_SHARE = 0.05
MOVES_PER_ROUND = 2_000  # under an iteration limit
EXACT_EFFORT = 2.0  # under an iteration limit
# The exact model gets a core on lists this short, or in a yard that holds this few at a time.
EXACT_BLOCKS = 40
NARROW_BLOCKS, NARROW_ABREAST = 200, 6


@dataclass(frozen=True)
class Style:
    """How hot each cycle of annealing begins, and the most moves that it makes for each block."""

    heat: float
    first_moves: int
    moves: int


AFRESH = Style(heat=1.0, first_moves=150, moves=60_000)
# Near an earlier plan: short, cool cycles, since a plan that has melted does not find its way back.
ANCHORED = Style(heat=0.5, first_moves=50, moves=600)


def solve_auto(
    run: Run, seed: int, workers: int, iterations: int | None, proof_effort: float
) -> int:
    """Returns the moves made. Under an iteration limit nothing depends on the clock."""
    encoding = run.encoding
    if (encoding.arrays.blocks["fixed"] != OUT).all():
        run.limit_worth(run.best.worth)
        return 0
    relaxation = relax(encoding)
    hurry_at = math.inf if iterations else run.seconds + PRICING_SHARE * run.time_limit
    prices, bound = price_ground(relaxation, lambda: not run.poll() or run.seconds > hurry_at)
    run.limit_plain_worth(whole_bound(bound))
    surplus = relaxation.best_by_block(relaxation.surpluses(prices))
    typical = typical_worth(encoding, surplus)
    style = ANCHORED if encoding.scale.per_change else AFRESH
    cooling = cooling_for(encoding, typical, style.heat)

    # Not a `with`: after Stop, the answer must not wait for HiGHS or CP-SAT to notice.
    prover = ThreadPoolExecutor(1)
    proof: Future[None] | None = None
    try:
        with ThreadPoolExecutor(workers) as pool:
            search = Search(run, guide_for(encoding, surplus, typical), seed, workers, pool)
            search.fill()

            def cores() -> int:
                return workers - (proof is not None and not proof.done())

            _cycle(search, cooling, style.first_moves, FIRST_CYCLE_SHARE, cores, iterations)
            if proof_effort and not iterations and not run.over:
                proof = prover.submit(_prove, run, relaxation, prices, seed, workers, None)
            while run.poll() and search.moves < (iterations or math.inf):
                _cycle(search, cooling, style.moves, 1.0, cores, iterations)
        if proof_effort and iterations and not run.over:
            proof = prover.submit(_prove, run, relaxation, prices, seed, workers, proof_effort)
            while not proof.done() and run.poll():
                time.sleep(POLL_SECONDS)
        if proof is not None and proof.done():
            proof.result()
        return search.moves
    finally:
        run.closed = True
        prover.shutdown(wait=False)


def _cycle(
    search: Search,
    cooling: Cooling,
    moves_per_block: int,
    share: float,
    cores: Callable[[], int],
    iterations: int | None,
) -> None:
    """Cools once, from the best plan, within `share` of what is left of the run."""
    run = search.run
    search.restart()
    first_move, began = search.moves, run.seconds
    moves = float(moves_per_block * int(search.free.sum()) * len(search.chains))
    seconds = math.inf if iterations else max(1e-9, share * run.seconds_left)
    if iterations:
        moves = min(moves, share * (iterations - first_move))
    while run.poll():
        progress = max((search.moves - first_move) / moves, (run.seconds - began) / seconds)
        if progress >= 1:
            return
        if (workers := cores()) == 0:
            time.sleep(POLL_SECONDS)
            began += POLL_SECONDS
            seconds = max(1e-9, min(seconds, run.time_limit - began))
            continue
        temperature = cooling.temperature(progress)
        batch = math.ceil(moves / 20 / workers)
        timed = None if iterations or batch < MOVES_PER_ROUND else min(seconds / 150, 0.02)
        nudge = cooling.nudge_at(temperature)
        search.round(workers, temperature, nudge, timed, min(batch, MOVES_PER_ROUND))
        run.work_done = search.moves / iterations if iterations else 0


def _prove(
    run: Run, relaxation: Relaxation, prices: Floats, seed: int, workers: int, effort: float | None
) -> None:
    """With an `effort` in place of the clock, it is repeatable."""
    from megablock.solver.bound.tightening import tighten_bound  # the solvers are slow to load

    tighten_bound(run, relaxation, prices, math.inf if effort else BOUND_SHARE * run.time_limit)
    if not run.over and _suits_exact_model(run):
        from megablock.solver.exact.runner import solve_exact

        if effort:
            solve_exact(run, seed, 1, effort=effort)
        else:
            solve_exact(run, seed, 1, run.seconds_left * (0.5 if workers == 1 else 1))


def _suits_exact_model(run: Run) -> bool:
    arrays = run.encoding.arrays
    free = int(np.count_nonzero(arrays.blocks["fixed"] == OUT))
    narrow = arrays.yard / arrays.blocks["length"].mean() <= NARROW_ABREAST
    return free <= EXACT_BLOCKS or bool(free <= NARROW_BLOCKS and narrow)
