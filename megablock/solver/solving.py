"""`solve`: one way in for every method."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

import numpy as np

from megablock.model import ConflictError, InputError, Plan, Problem, Yard, _, check
from megablock.model.ruled_out import never_fits
from megablock.solver.compiling import prepare
from megablock.solver.course import GAParameters
from megablock.solver.earlier_plan import Anchors
from megablock.solver.encoding.arrays import OUT
from megablock.solver.encoding.encoder import Encoding, encode
from megablock.solver.ga.decoder import plan_of
from megablock.solver.ga.evolution import solve_ga
from megablock.solver.result import Method, Progress, Result, as_number
from megablock.solver.run import POLL_SECONDS, Run
from megablock.solver.run_options import RunOptions, worker_count
from megablock.solver.search.auto import solve_auto
from megablock.solver.search.required_blocks import settle_rules

T = TypeVar("T")

MAX_EXACT_BLOCKS, MAX_EXACT_ON_A_FLOOR = 5_000, 2_000
RULES_SHARE = 0.5  # of the time limit, to find out whether the rules can hold
LEAST_SHARE = 1 / 3  # of the limit, which a search gets however long the other steps take
LATER_BOUND_SHARE = 0.1  # of the limit, for a bound that the search cannot give
GRACE_SECONDS = 0.5  # so that a short list gets the same side steps under any limit


def solve(
    problem: Problem,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    iterations: int | None = None,
    ga: GAParameters | None = None,
    start_from: Plan | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
    until_settled: bool = False,
) -> Result:
    """Plans the yard. Ctrl+C, or `stop` returning true, ends it with the best plan so far.

    Without a `time_limit`, `auto` takes 10 s, `exact` 60 s, and the GA all its generations.
    `iterations` limits `auto` by moves instead, so that a seed repeats its plan. The result is
    never worse than `start_from`; of a plan that no longer fits, as much as fits is used.
    `until_settled` ends `auto` once it has stopped improving, by default within ten minutes.
    """
    limits = method, time_limit, seed, workers, iterations, ga
    options = RunOptions(*limits, on_progress, stop, until_settled)
    return solve_anchored(problem, None, options, start_from)


def solve_anchored(
    problem: Problem, anchors: Anchors | None, options: RunOptions, start_from: Plan | None = None
) -> Result:
    """`solve`, tied to an earlier plan."""
    options.check()
    method, seed, workers = options.method, options.seed, worker_count(options.workers)
    most = MAX_EXACT_ON_A_FLOOR if problem.yard.has_wide_bays else MAX_EXACT_BLOCKS
    if method == "exact" and len(problem.blocks) > most:
        text = _("The exact model takes up to {limit:,} blocks. Use the automatic method.")
        raise InputError(text.format(limit=most))
    began = time.monotonic()
    if lost := [block.label for block in problem.lost_reservations()]:
        text = _("These cannot have the positions that the list gives them: {blocks}.")
        raise InputError(text.format(blocks=", ".join(lost)))
    encoding = encode(problem, anchors, for_the_mean=method == "auto")
    refuse_hopeless_rules(encoding)
    encoded_in = time.monotonic() - began
    prepare(announce_compiling, problem.yard)

    began = time.monotonic() - encoded_in
    stop = None if options.rules_first else options.stop
    run = Run(encoding, options.seconds, stop, options.on_progress, began)
    course = None
    with stopping_on_ctrl_c(lambda: setattr(run, "stopped", True)):
        if given := anchors.plan if anchors and start_from is None else start_from:
            run.offer_what_fits(encoding.positions(given))
        if not run.keeps_rules(run.best.positions):
            _settle_rules(run, seed)
        run.stop = options.stop
        if method == "auto":
            solve_auto(
                run, seed, workers, options.iterations, options.proof_effort, options.until_settled
            )
        elif method == "ga":
            course = solve_ga(run, options.ga or GAParameters(), seed, workers, options.on_course)
        else:
            from megablock.solver.exact.runner import solve_exact  # slow to load

            _in_background(run, lambda: solve_exact(run, seed, workers))
        run.closed = True
        run.poll()
        return replace(_result(run, method, anchors), course=course)


class TimeLimit:
    """Shares one limit, of so many `seconds` from now, among a search and the steps beside it."""

    def __init__(self, seconds: float | None, stop: Callable[[], bool] | None = None) -> None:
        self.seconds, self.stop, self._began = seconds, stop or bool, time.monotonic()

    @classmethod
    def a_moment(cls) -> "TimeLimit":
        """Gives the limit for what follows a Stop, in which a step has only its grace."""
        return cls(0)

    @property
    def spent(self) -> float:
        return time.monotonic() - self._began

    def prepare_solver(self, yard: Yard) -> None:
        """Refuses a limit that makes no sense, and loads the kernels, which no limit covers."""
        RunOptions(time_limit=self.seconds).check()
        began = time.monotonic()
        prepare(announce_compiling, yard)
        self._began += time.monotonic() - began

    def stop_at(self, share: float) -> Callable[[], bool]:
        """Gives the stop rule for a step beside the search that should end by that share."""
        last = math.inf if self.seconds is None else share * self.seconds + GRACE_SECONDS
        return lambda: self.stop() or self.spent > last

    def for_the_search(self, kept_share: float = 0) -> float | None:
        """Gives the seconds that a search may take from now, with a share kept for a later step.

        Checking and comparing its plan goes over the list as preparing it did, so the time spent
        so far is kept back once more.
        """
        if self.seconds is None:
            return None
        return max(LEAST_SHARE * self.seconds, (1 - kept_share) * self.seconds - 2 * self.spent)


@contextmanager
def stopping_on_ctrl_c(stop: Callable[[], object]) -> Iterator[None]:
    """Turns the first Ctrl+C into a call of `stop`, unless the program handles it itself."""
    usual = signal.default_int_handler
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not usual:
        yield
        return

    def on_ctrl_c(*_details: object) -> None:
        signal.signal(signal.SIGINT, usual)
        stop()

    signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def announce_compiling() -> None:
    print(compiling_message(), file=sys.stderr, flush=True)


def compiling_message() -> str:
    return _("Compiling the solver. This happens once, and takes less than half a minute.")


def refuse_hopeless_rules(encoding: Encoding) -> None:
    """Raises `ConflictError` for blocks that must be built, but could not be in an empty yard."""
    problem, possible = encoding.problem, set(encoding.listed_at)
    hopeless = [
        block
        for at, block in enumerate(problem.blocks)
        if block.must_be_built and at not in possible and not problem.is_pinned(block)
    ]
    if hopeless:
        lines = [
            _("{block} must be built in-house, but cannot be.", block=block.label)
            + f" {never_fits(problem, block) or _('It is locked as outsourced.')}"
            for block in hopeless
        ]
        raise ConflictError("\n".join(lines), (block.label for block in hopeless))


def _settle_rules(run: Run, seed: int) -> None:
    """Finds a plan with all the blocks that must be in-house, or names those in conflict."""
    seconds = min(RULES_SHARE * run.time_limit, 10.0)
    conflict = _in_background(run, lambda: settle_rules(run, seed, seconds))
    if conflict:
        names = [run.encoding.block(number).label for number in conflict]
        if len(names) == 1:
            text = _(
                "{blocks} must be built in-house, but fixed blocks or closed ground leave no room."
            )
        else:
            text = _("These blocks cannot all be built in-house: {blocks}.")
        raise ConflictError(text.format(blocks=", ".join(names)), names)


def _in_background(run: Run, work: Callable[[], T]) -> T | None:
    """Keeps this thread free to report and to listen. Returns None if the run ends first."""
    pool = ThreadPoolExecutor(1)
    task = pool.submit(work)
    pool.shutdown(wait=False)
    try:
        while run.poll() and not task.done():
            time.sleep(POLL_SECONDS / 4)
    except BaseException:
        run.closed = True
        raise
    return task.result() if task.done() else None


def _result(run: Run, method: str, anchors: Anchors | None) -> Result:
    encoding, positions = run.encoding, run.best.positions
    problem = encoding.problem
    if not run.keeps_rules(positions):
        left_out = np.flatnonzero(encoding.arrays.blocks["required"] & (positions == OUT))
        names = [encoding.block(number).label for number in left_out.tolist()]
        text = _(
            "No plan that keeps every rule was found in the time, though one may exist. The best "
            "attempt leaves out {blocks}. Allow more time, or lift a rule."
        )
        raise ConflictError(text.format(blocks=", ".join(names)), names, proven=False)
    plan = plan_of(encoding, positions)
    if faults := check(problem, plan):
        raise RuntimeError(f"The solver made a plan that fails the checker: {faults[0]}")
    score = as_number(problem.aim.score(plan))
    only_ties = not (encoding.arrays.risky or (anchors and anchors.change_cost))
    optimal = run.plain_worth >= run.plain_bound or (run.proven and only_ties)
    bound = score if optimal else run.score(run.plain_bound)
    if anchors and anchors.past_notice and problem.aim.stranding_cost:  # it is not of the score
        bound, optimal = None, False
    return replace(
        Result.of(problem, plan, method, bound, optimal),
        seconds=run.seconds,
        stopped=run.stopped,
        settled=run.settled,
        history=tuple(run.history),
    )
