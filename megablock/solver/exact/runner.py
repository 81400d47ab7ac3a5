"""Runs the exact model: for the best plan, or to settle whether fixed choices can all hold."""

import math
import threading
from collections.abc import Callable

import numpy as np
from ortools.sat.python import cp_model

from megablock.solver.exact.floors import FloorModel
from megablock.solver.exact.model import ExactModel
from megablock.solver.exact.rows import RowModel
from megablock.solver.run import POLL_SECONDS, Run

# Past this, one step of CP-SAT's own local search takes minutes and does not hear a stop.
LOCAL_SEARCH_BLOCKS = 500
# While it runs, CP-SAT gives its bound only as a double, out by this share of the terms behind it.
ROUNDING = 2.0**-48


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, run: Run, exact: ExactModel) -> None:
        super().__init__()
        self._run, self._exact = run, exact

    def on_solution_callback(self) -> None:
        positions = self._exact.positions(self.value)
        self._run.offer(positions, self._run.worth_of(positions))


def solve_exact(
    run: Run, seed: int, workers: int, seconds: float = math.inf, effort: float | None = None
) -> None:
    """`effort` is a limit in CP-SAT's own units of work, which makes a run repeatable."""
    until = run.seconds + seconds

    def over() -> bool:
        return run.over or run.seconds > until

    exact = _model_of(run, over)
    if not exact.complete:
        return
    exact.maximise_worth()
    if run.history:
        exact.hint(run.best.positions)
    solver = _new_solver(seed, 1 if effort else workers)
    if len(exact.choices) > LOCAL_SEARCH_BLOCKS:
        solver.parameters.use_feasibility_jump = False
        solver.parameters.ignore_subsolvers.append("ls*")
    if effort:
        solver.parameters.max_deterministic_time = effort
    error = ROUNDING * exact.magnitude
    solver.best_bound_callback = lambda bound: run.limit_worth(math.floor(bound + error + 0.5))
    status = _solve_until(solver, exact, over, _Reporter(run, exact))
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        # The bound as a whole number. CP-SAT minimises, so it is that of the negated worth.
        run.limit_worth(-solver.response_proto.inner_objective_lower_bound)


def find_conflict(run: Run, seed: int) -> list[int] | None:
    """The required blocks that cannot all be built; [] if they can; None if time runs out.

    If they can, a plan with them alone is offered to the run.
    """
    exact = _model_of(run, lambda: run.over)
    if not exact.complete:
        return None
    blocks = run.encoding.arrays.blocks
    for block, choice in zip(blocks, exact.choices, strict=True):
        if not block["required"] and block["fixed"] < 0:
            exact.model.add(choice.built == 0)

    def try_with(numbers: list[int]) -> list[int] | None:
        solver = _new_solver(seed, 1)
        exact.model.clear_assumptions()
        exact.model.add_assumptions([exact.choices[number].built for number in numbers])
        status = _solve_until(solver, exact, lambda: run.over)
        if status == cp_model.INFEASIBLE:
            core = set(solver.sufficient_assumptions_for_infeasibility())
            return [n for n in numbers if exact.choices[n].built.index in core] or numbers
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        positions = exact.positions(solver.value)
        run.offer(positions, run.worth_of(positions))
        return []

    conflict = try_with(np.flatnonzero(blocks["required"]).tolist())
    for number in list(conflict or ()):  # leave out each block that the conflict can do without
        if conflict and number in conflict and len(conflict) > 1 and not run.over:
            conflict = try_with([other for other in conflict if other != number]) or conflict
    return conflict


def _model_of(run: Run, give_up: Callable[[], bool]) -> ExactModel:
    return (FloorModel if run.encoding.arrays.floor else RowModel)(run.encoding, give_up)


def _new_solver(seed: int, workers: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.num_workers = workers
    solver.parameters.absolute_gap_limit = 0
    # Only the fullest linear relaxation proves much here, and few workers would leave it out.
    solver.parameters.linearization_level = 2
    if workers > 1:
        solver.parameters.extra_subsolvers.append("max_lp")
    return solver


def _solve_until(
    solver: cp_model.CpSolver,
    exact: ExactModel,
    over: Callable[[], bool],
    reporter: _Reporter | None = None,
) -> cp_model.CpSolverStatus:
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(POLL_SECONDS):
            if over():
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(exact.model, reporter)
    finally:
        finished.set()
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {exact.model.validate()}")
    return status
