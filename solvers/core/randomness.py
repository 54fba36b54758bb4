"""Random numbers for compiled code, whose state is passed in so that a seed reaches it."""

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.jit import inline

RandomState = NDArray[np.uint64]


def new_random_state(*seeds: int) -> RandomState:
    """A generator's state. The same seeds give the same draws."""
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64).astype(np.uint64)


@inline
def _bits(rng: RandomState) -> int:
    """The high half of a 64-bit linear congruential generator, with Knuth's constants."""
    rng[0] = rng[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(rng[0] >> np.uint64(32))  # type: ignore[return-value]


@inline
def randint(rng: RandomState, limit: int) -> int:
    """A whole number from 0 up to, but without, `limit`."""
    return (_bits(rng) * limit) >> 32


@inline
def uniform(rng: RandomState) -> float:
    """Strictly between 0 and 1."""
    return (_bits(rng) + 0.5) / 4294967296.0


@inline
def chance(rng: RandomState, probability: float) -> bool:
    """True with this probability."""
    return uniform(rng) < probability
