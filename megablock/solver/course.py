"""The genetic algorithm's settings, and the record of how a run went."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from megablock.model import Fault, InputError, _

MAX_POPULATION = 10_000
MAX_REPEATS = 1_000

Scores = tuple[float | None, ...]


@dataclass(frozen=True, kw_only=True)
class GAParameters:
    """The settings of the genetic algorithm. The defaults are the paper's, where it names any.

    Each of the `repeats` breeds a `population` of chromosomes for so many `generations`.
    `crossover` is the chance that two parents are mixed, and `mutation` that a key is redrawn. The
    best chromosomes, as many as there are `elites`, pass on unchanged.
    """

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


class Generation(NamedTuple):
    """The best and the mean score of one generation. Generation 0 is the one drawn at random.

    Chromosomes that leave out a block which must be built are not counted. If a generation has no
    others, both scores are None.
    """

    repeat: int
    generation: int
    best: float | None
    mean: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Course:
    """How a run of the genetic algorithm went. Iterating over it gives each `Generation`.

    `best` and `mean` hold the scores by repeat, and then by generation. `keys` is the best
    chromosome, as `decode` takes it. In a re-plan, the scores are net of the cost of changes.
    """

    parameters: GAParameters
    seed: int
    best: tuple[Scores, ...]
    mean: tuple[Scores, ...]
    keys: tuple[float, ...] = ()

    def __iter__(self) -> Iterator[Generation]:
        for repeat, (bests, means) in enumerate(zip(self.best, self.mean, strict=True), start=1):
            for generation, scores in enumerate(zip(bests, means, strict=True)):
                yield Generation(repeat, generation, *scores)

    def __len__(self) -> int:
        return sum(map(len, self.best))

    def __bool__(self) -> bool:
        return True  # even if it was stopped before its first generation

    def __repr__(self) -> str:
        return f"<Course of {self.generations_run} of {self.generations_asked} generations>"

    @property
    def generations_asked(self) -> int:
        """Counts the generations that were to be bred, over all repeats."""
        return self.parameters.generations * self.parameters.repeats

    @property
    def generations_run(self) -> int:
        """Counts the generations that were bred, over all repeats."""
        return sum(len(scores[1:]) for scores in self.best)

    @property
    def repeats_finished(self) -> int:
        """Counts the repeats that neither a stop nor a time limit cut short."""
        return sum(len(scores) > self.parameters.generations for scores in self.best)
