"""The genetic algorithm of Koh, Jang, Choi and Woo."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from megablock.model import InputError, Plan, _
from megablock.solver.course import Course, GAParameters
from megablock.solver.encoding.arrays import Floats, Longs
from megablock.solver.ga.decoder import Decoder, plan_of
from megablock.solver.ga.recording import Record, course_of
from megablock.solver.kernels.decoding import Flag
from megablock.solver.run import Run, new_flag

MAX_KEYS = 20_000_000
WATCH_SECONDS = 0.5

OnCourse = Callable[[Course, Plan | None], object]


def roulette(fitness: Longs, count: int, rng: np.random.Generator) -> Longs:
    """Draws in proportion to fitness. With negative values the wheel starts at the lowest."""
    shares = fitness.astype(np.float64) - min(0, fitness.min())
    if shares.sum() == 0:
        shares[:] = 1
    wheel = np.cumsum(shares)
    return np.asarray(np.searchsorted(wheel, rng.random(count) * wheel[-1], "right"))


def breed(
    population: Floats, fitness: Longs, parameters: GAParameters, rng: np.random.Generator
) -> Floats:
    """The next generation: the elites unchanged, then children of parents drawn by roulette."""
    size, genes = population.shape
    pairs = math.ceil((size - parameters.elites) / 2)
    mothers, fathers = population[roulette(fitness, 2 * pairs, rng)].reshape(2, pairs, genes)
    cuts = rng.integers(1, max(2, genes), pairs)
    cuts[rng.random(pairs) >= parameters.crossover] = genes
    own = np.arange(genes) < cuts[:, np.newaxis]
    children = np.concatenate([np.where(own, mothers, fathers), np.where(own, fathers, mothers)])
    mutated = rng.random(children.shape) < parameters.mutation
    children[mutated] = rng.random(mutated.sum())
    elites = population[np.argsort(-fitness, kind="stable")[: parameters.elites]]
    return np.concatenate([elites, children])[:size]


def solve_ga(
    run: Run, parameters: GAParameters, seed: int, workers: int, on_course: OnCourse | None = None
) -> Course:
    """Runs the repeats side by side. Under a time limit each gets an equal share of it.

    Twice a second, `on_course` gets the course and the best plan so far, if one keeps the rules.
    """
    if parameters.population * len(run.encoding.problem.blocks) > MAX_KEYS:
        raise InputError(_("The population is too large for a list of this size."))
    halt, given, watched_at = new_flag(), run.best, run.seconds
    streams = np.random.SeedSequence(seed).spawn(parameters.repeats)
    records = [Record(run.encoding) for _stream in streams]

    def repeat(number: int) -> None:
        turns_left = math.ceil(parameters.repeats / workers) - number // workers
        until = run.seconds + run.seconds_left / turns_left
        if not halt[0]:
            rng = np.random.default_rng(streams[number])
            _evolve(run, parameters, rng, until, halt, records[number])

    def watch() -> None:
        nonlocal watched_at
        if on_course is not None and run.seconds > watched_at + WATCH_SECONDS:
            positions = run.best.positions
            has_a_plan = run.best is not given and run.keeps_rules(positions)
            plan = plan_of(run.encoding, positions) if has_a_plan else None
            on_course(course_of(records, parameters, seed), plan)
            watched_at = run.seconds

    with ThreadPoolExecutor(workers) as pool:
        repeats = [pool.submit(repeat, number) for number in range(parameters.repeats)]
        run.wait_for(repeats, lambda: halt.fill(True), watch)
    # Among equals the first repeat wins, whichever thread got there first.
    bests = (record.best for record in records if record.best)
    run.best = max([*bests, run.best], key=lambda found: found.worth)
    return course_of(records, parameters, seed)


def _evolve(
    run: Run,
    parameters: GAParameters,
    rng: np.random.Generator,
    until: float,
    halt: Flag,
    record: Record,
) -> None:
    decoder = Decoder(run.encoding)
    population = rng.random((parameters.population, len(decoder.planned)))
    for generation in range(parameters.generations + 1):
        fitness, positions = decoder.fitness(population, halt)
        if better := record.add(population, fitness, positions, is_cut_short=bool(halt[0])):
            run.offer(*better)
        run.work_done += 1 / (parameters.repeats * (parameters.generations + 1))
        if halt[0] or run.seconds >= until or generation == parameters.generations:
            break
        population = breed(population, fitness, parameters, rng)
