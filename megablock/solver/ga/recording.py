"""Writes down how each repeat of the genetic algorithm goes, in the planner's own scores."""

from collections.abc import Sequence

from megablock.solver.course import Course, GAParameters
from megablock.solver.encoding.arrays import Floats, Longs, Solution
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.result import as_number

MEAN_DECIMALS = 6


class Record:
    """The scores of one repeat by generation, and its best chromosome.

    One thread adds to it, and another may read it meanwhile.
    """

    def __init__(self, encoding: Encoding) -> None:
        self.best: Solution | None = None
        self.keys: Floats | None = None
        self.scores: list[tuple[float | None, float | None]] = []
        scale, arrays = encoding.scale, encoding.arrays
        self._scale, self._floats = scale, (float(scale.score), float(scale.begun))
        # Worth holds tie-breaks, and in a re-plan a bonus for each block that stays where it was.
        # With this added, dividing by `per_score` leaves the score, less the cost of changes.
        ties = scale.per_change * len(arrays.blocks) if scale.per_change < scale.per_score else 0
        self._offset = scale.slack + ties - int(arrays.blocks["bonus"].sum())
        has_rules = arrays.blocks["required"].any()
        self._least_valid = -(arrays.penalty // 2) if has_rules else None

    def add(
        self, population: Floats, fitness: Longs, positions: Longs, is_cut_short: bool
    ) -> Solution | None:
        """Notes a generation, whose best has those `positions`, and gives that if it is a record.

        Of a generation that is cut short only some chromosomes have a fitness, so it is noted only
        if it holds a record.
        """
        fittest = int(fitness.argmax())
        is_better = self.best is None or fitness[fittest] > self.best.worth
        if is_better:
            self.keys = population[fittest].copy()
            self.best = Solution(positions, int(fitness[fittest]))
        if is_better or not is_cut_short:
            self.scores.append(self._best_and_mean(fitness))
        return self.best if is_better else None

    def _best_and_mean(self, fitness: Longs) -> tuple[float | None, float | None]:
        if self._least_valid is not None:
            fitness = fitness[fitness >= self._least_valid]
        if not len(fitness):
            return None, None
        scale, (step, begun) = self._scale, self._floats
        steps = (fitness + self._offset) // scale.per_score
        best = as_number(int(steps.max()) * scale.score + scale.begun)
        mean = round(float(steps.sum(dtype=float)) / len(steps) * step + begun, MEAN_DECIMALS)
        return best, min(best, mean)  # rounding must not lift it above the best


def course_of(records: Sequence[Record], parameters: GAParameters, seed: int) -> Course:
    """Gives the course so far. Among repeats that tie, the first has the best chromosome."""
    scores = [record.scores.copy() for record in records]
    bests = [(record.best.worth, record.keys) for record in records if record.best]
    _worth, keys = max(bests, key=lambda pair: pair[0], default=(0, None))
    return Course(
        parameters=parameters,
        seed=seed,
        best=tuple(tuple(best for best, _mean in own) for own in scores),
        mean=tuple(tuple(mean for _best, mean in own) for own in scores),
        keys=() if keys is None else tuple(keys.tolist()),
    )
