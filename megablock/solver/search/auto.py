"""The default method: annealing on every core, with a proof of how good its plan is."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from megablock.solver.bound.relaxation import (
    Relaxation,
    find_prices,
    price_ground,
    relax,
    whole_bound,
)
from megablock.solver.encoding.arrays import OUT, Floats
from megablock.solver.run import POLL_SECONDS, Run
from megablock.solver.search.cooling import Cooling, cooling_for, guide_for, typical_worth
from megablock.solver.search.giants import giants, try_both_ways, with_giants_crossed
from megablock.solver.search.packers import Packers
from megablock.solver.search.threads import Search

PRICING_SHARE = 0.1  # of the time limit, as are the next three
BOUND_SHARE = 0.12
FIRST_CYCLE_SHARE = 0.05
GIANTS_SHARE = 0.45
POLISHING_SHARE = 0.3  # of the time that is left, for a packed plan that is not the best so far
MOVES_PER_ROUND = 2_000  # under an iteration limit
# The exact model gets a core on lists this short, or in a yard that holds this few at a time.
EXACT_BLOCKS, EXACT_ON_A_FLOOR = 40, 14
NARROW_BLOCKS, NARROW_ABREAST = 200, 6
# A run has settled after so many moves a block in whole cycles that each gain less than this share.
SETTLING_MOVES, SETTLED_GAIN = 18_000, 0.0003
NOMINAL_SECONDS = 20.0  # what the shares are taken of, in a run that goes on until it settles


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
    run: Run,
    seed: int,
    workers: int,
    iterations: int | None,
    proof_effort: float,
    until_settled: bool,
) -> int:
    """Returns the moves made. Under an iteration limit nothing depends on the clock."""
    encoding = run.encoding
    if (encoding.arrays.blocks["fixed"] != OUT).all():
        run.limit_worth(run.best.worth)
        return 0
    relaxation = relax(encoding)
    seconds = min(run.time_limit, NOMINAL_SECONDS) if until_settled else run.time_limit
    hurry_at = math.inf if iterations else run.seconds + PRICING_SHARE * seconds

    def hurry() -> bool:
        return not run.poll() or run.seconds > hurry_at

    # The search needs its prices the most, so they come first.
    market = relaxation.in_practice()
    paid = None if market is relaxation else find_prices(market, hurry)
    prices, bound = price_ground(relaxation, hurry)
    run.limit_plain_worth(whole_bound(bound))
    surplus = market.best_by_block(market.surpluses(prices if paid is None else paid))
    typical = typical_worth(encoding, surplus)
    style = ANCHORED if encoding.scale.per_change else AFRESH
    cooling, polishing = (cooling_for(encoding, typical, heat) for heat in (style.heat, None))

    # Not a `with`: after Stop, the answer must not wait for HiGHS or CP-SAT to notice.
    prover = ThreadPoolExecutor(1)
    proof: Future[None] | None = None
    packers = Packers(run, surplus, seed)

    def prove(effort: float | None) -> None:
        packers.wait()
        _prove(run, relaxation, prices, seed, workers, math.inf if effort else seconds, effort)

    try:
        with ThreadPoolExecutor(workers) as pool:
            search = Search(run, guide_for(encoding, surplus, typical), seed, workers, pool)
            search.fill(last=giants(encoding.arrays) & (surplus < 0))

            def cores() -> int | None:
                """None cuts the cycle short."""
                busy = packers.busy or (proof is not None and not proof.done())
                return None if packers.found is not None else max(0, workers - busy)

            search.restart()
            _cycle(search, cooling, style.first_moves, FIRST_CYCLE_SHARE, cores, iterations)

            def may_spend(moves: int) -> bool:
                if iterations and search.moves + moves > GIANTS_SHARE * iterations:
                    return False
                search.moves += moves
                return run.poll() and (bool(iterations) or run.seconds < GIANTS_SHARE * seconds)

            decided = None
            if encoding.arrays.blocks["bonus"].any():
                crossed = partial(with_giants_crossed, encoding.arrays, search.guide, cooling)
                run.offer(*crossed(run.best, lambda: not run.poll()))
            elif search.free.sum() > EXACT_BLOCKS:
                decided = try_both_ways(run, search.guide, cooling, typical, pool, may_spend)
            if proof_effort and not run.over:
                packers.start(workers, seconds, iterations)
                if not iterations:
                    proof = prover.submit(prove, None)
            moves, fruitless = SETTLING_MOVES // 12 if until_settled else style.moves, 0
            while run.poll() and search.moves < (iterations or math.inf):
                packed, before = packers.take(), run.best.worth
                is_whole = packers.holds_all(run.best.positions)
                search.restart(None if is_whole else decided if packed is None else packed)
                decided = None
                gently = packed is not None or (is_whole and packers.succeeded)
                share = POLISHING_SHARE if packed is not None and not is_whole else 1.0
                schedule = polishing if gently else cooling
                ran_whole = _cycle(search, schedule, moves, share, cores, iterations)
                gained = run.best.worth - before > SETTLED_GAIN * abs(before)
                fruitless = 0 if gained else fruitless + moves * ran_whole
                run.settled, moves = fruitless >= SETTLING_MOVES, min(2 * moves, style.moves)
                proving = proof is not None and not proof.done() and run.seconds < seconds
                if until_settled and run.settled and not proving:
                    break
        if proof_effort and iterations and not run.over:
            proof = prover.submit(prove, proof_effort)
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
    cores: Callable[[], int | None],
    iterations: int | None,
) -> bool:
    """Cools once, within `share` of what is left of the run. True if it made all its moves."""
    run = search.run
    first_move, began = search.moves, run.seconds
    moves = float(moves_per_block * int(search.free.sum()) * len(search.chains))
    all_moves = moves
    seconds = math.inf if iterations else max(1e-9, share * run.seconds_left)
    if iterations:
        moves = min(moves, share * (iterations - first_move))
    while run.poll():
        progress = max((search.moves - first_move) / moves, (run.seconds - began) / seconds)
        if progress >= 1 or (workers := cores()) is None:
            break
        if workers == 0:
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
    return search.moves - first_move >= all_moves


def _prove(
    run: Run,
    relaxation: Relaxation,
    prices: Floats,
    seed: int,
    workers: int,
    seconds: float,
    effort: float | None,
) -> None:
    """With an `effort` in place of the clock, it is repeatable."""
    from megablock.solver.bound.tightening import tighten_bound  # the solvers are slow to load

    tighten_bound(run, relaxation, prices, BOUND_SHARE * seconds)
    if not run.over and _suits_exact_model(run):
        from megablock.solver.exact.runner import solve_exact

        if effort:
            solve_exact(run, seed, 1, effort=effort)
        else:
            solve_exact(run, seed, 1, run.seconds_left * (0.5 if workers == 1 else 1))


def _suits_exact_model(run: Run) -> bool:
    arrays = run.encoding.arrays
    free = int(np.count_nonzero(arrays.blocks["fixed"] == OUT))
    if arrays.floor:
        return free <= EXACT_ON_A_FLOOR
    narrow = arrays.yard / arrays.blocks["length"].mean() <= NARROW_ABREAST
    return free <= EXACT_BLOCKS or bool(free <= NARROW_BLOCKS and narrow)
