"""Random numbers whose state is an array, so that each thread has its own (SplitMix64)."""

import numpy as np
from numpy.typing import NDArray

from megablock.solver.kernels.jit import step

Dice = NDArray[np.uint64]


@step
def _bits(dice: Dice) -> int:
    """32 random bits."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = dice[0]
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(32))  # type: ignore[return-value]


@step
def uniform(dice: Dice) -> float:
    return _bits(dice) * 2.0**-32


@step
def below(dice: Dice, limit: int) -> int:
    return (_bits(dice) * limit) >> 32
