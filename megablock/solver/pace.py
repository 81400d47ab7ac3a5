"""Tells how long the genetic algorithm will take, from a short trial on this computer."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import mean

import numpy as np

from megablock.model import Problem
from megablock.solver.compiling import prepare
from megablock.solver.course import GAParameters
from megablock.solver.encoding.encoder import Encoding, encode
from megablock.solver.ga.decoder import Decoder
from megablock.solver.ga.evolution import breed
from megablock.solver.run import new_flag
from megablock.solver.run_options import core_count

FEW, MANY = 3, 50  # chromosomes in the two populations that are timed
TRIAL_SECONDS = 0.1


@dataclass(frozen=True)
class Pace:
    """The seconds that a generation takes on one of the `cores`, while all of them are busy."""

    per_generation: float
    per_chromosome: float
    cores: int

    def of_one_repeat(self, parameters: GAParameters) -> float:
        """Estimates the seconds of a single repeat."""
        generation = self.per_generation + parameters.population * self.per_chromosome
        return (parameters.generations + 1) * generation

    def of_a_run(self, parameters: GAParameters) -> float:
        """Estimates the seconds of all repeats, which share the cores."""
        return math.ceil(parameters.repeats / self.cores) * self.of_one_repeat(parameters)


def measure_pace(problem: Problem) -> Pace:
    """Breeds a small and a larger population on every core, for a tenth of a second each."""
    encoding, cores = encode(problem), core_count()
    prepare(yard=problem.yard)
    with ThreadPoolExecutor(cores) as pool:
        few, many = (
            mean(pool.map(_seconds_a_generation, [encoding] * cores, [size] * cores))
            for size in (FEW, MANY)
        )
    per_chromosome = max(0.0, many - few) / (MANY - FEW)
    return Pace(max(0.0, few - FEW * per_chromosome), per_chromosome, cores)


def _seconds_a_generation(encoding: Encoding, size: int) -> float:
    decoder, rng = Decoder(encoding), np.random.default_rng(0)
    population, parameters = rng.random((size, len(decoder.planned))), GAParameters(population=size)
    began, count = time.perf_counter(), 0
    while not count or time.perf_counter() < began + TRIAL_SECONDS:
        population = breed(population, decoder.fitness(population, new_flag())[0], parameters, rng)
        count += 1
    return (time.perf_counter() - began) / count
