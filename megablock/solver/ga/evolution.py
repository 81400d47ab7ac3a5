"""The genetic algorithm of Koh, Jang, Choi and Woo."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from megablock.model import Fault, InputError, _
from megablock.solver.encoding.arrays import Floats, Longs, Solution
from megablock.solver.ga.decoder import Decoder
from megablock.solver.kernels.decoding import Flag
from megablock.solver.run import Run, new_flag

MAX_POPULATION = 10_000
MAX_REPEATS = 1_000
MAX_KEYS = 20_000_000


@dataclass(frozen=True, kw_only=True)
class GAParameters:
    """The paper's values. It names no population size or number of generations."""

    population: int = 100
    generations: int = 200
    crossover: float = 0.34
    mutation: float = 0.04
    elites: int = 2
    repeats: int = 10

    def __post_init__(self) -> None:
        faults = [
            Fault(
                _("{what} must be a whole number from {low} to {high:,}.").format(
                    what=what, low=low, high=high
                )
            )
            for what, value, low, high in (
                (_("Population"), self.population, 2, MAX_POPULATION),
                (_("Generations"), self.generations, 0, 10**9),
                (_("Elites"), self.elites, 0, max(1, self.population - 1)),
                (_("Repeats"), self.repeats, 1, MAX_REPEATS),
            )
            if not (isinstance(value, int | np.integer) and low <= value <= high)
        ]
        faults += [
            Fault(_("{what} must be a chance from 0 to 1.", what=what))
            for what, value in ((_("Crossover"), self.crossover), (_("Mutation"), self.mutation))
            if not 0 <= value <= 1
        ]
        if faults:
            raise InputError(faults)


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


def solve_ga(run: Run, parameters: GAParameters, seed: int, workers: int) -> None:
    """Runs the repeats side by side. Under a time limit each gets an equal share of it."""
    if parameters.population * len(run.encoding.problem.blocks) > MAX_KEYS:
        raise InputError(_("The population is too large for a list of this size."))
    halt = new_flag()
    streams = np.random.SeedSequence(seed).spawn(parameters.repeats)

    def repeat(number: int) -> Solution:
        turns_left = math.ceil(parameters.repeats / workers) - number // workers
        until = run.seconds + run.seconds_left / turns_left
        if halt[0]:
            return run.best
        return _evolve(run, parameters, np.random.default_rng(streams[number]), until, halt)

    with ThreadPoolExecutor(workers) as pool:
        repeats = [pool.submit(repeat, number) for number in range(parameters.repeats)]
        run.wait_for(repeats, lambda: halt.fill(True))
    # Among equals the first repeat wins, whichever thread got there first.
    run.best = max(*(each.result() for each in repeats), run.best, key=lambda found: found.worth)


def _evolve(
    run: Run, parameters: GAParameters, rng: np.random.Generator, until: float, halt: Flag
) -> Solution:
    decoder = Decoder(run.encoding)
    population = rng.random((parameters.population, len(decoder.planned)))
    fitness, positions = decoder.fitness(population, halt)
    best = Solution(positions, int(fitness.max()))
    for _generation in range(parameters.generations):
        run.offer(*best)
        run.work_done += 1 / (parameters.repeats * parameters.generations)
        if halt[0] or run.seconds >= until:
            break
        population = breed(population, fitness, parameters, rng)
        fitness, positions = decoder.fitness(population, halt)
        if fitness.max() > best.worth:
            best = Solution(positions, int(fitness.max()))
    run.offer(*best)
    return best
