"""A floor under the annealer's score, at a fixed count of moves so that no clock matters.

On so long a list luck evens out. The scores, as mean and standard deviation over the seeds:

    as it is             27,114 ± 21   30 seeds, the worst 27,073
    a tenth of the moves 26,843 ± 20    5 seeds
    never cooling        26,815 ± 17    8 seeds
    first fit            25,137 ± 21    3 seeds
"""

import pytest

from benchmarks.generate import generate
from megablock.solver.search.cooling import Cooling
from tests.support.searching import searched

MOVES, FLOOR = 200_000, 26_950


def score(moves=MOVES):
    return searched(generate("quay", 1000, 1), moves, workers=2).objective


def test_the_search_clears_the_floor():
    assert score() >= FLOOR


@pytest.mark.parametrize("moves", [1, MOVES // 10])
def test_a_search_that_is_cut_short_does_not(moves):
    assert score(moves) < FLOOR


def test_a_search_that_never_cools_does_not(monkeypatch):
    falling = Cooling.temperature
    monkeypatch.setattr(Cooling, "temperature", lambda self, _progress: falling(self, 0))
    assert score() < FLOOR
