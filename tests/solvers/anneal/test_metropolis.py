"""The loop by itself, on two states that lie one unit of energy apart."""

import math

import numba
import numpy as np
import pytest

from railcrane.solvers.anneal.metropolis import metropolis
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import new_random_state

MOVES = 100_000
run = numba.njit(lambda *arguments: metropolis(*arguments))


@inline
def flip(counts, energy):
    """Counts the moves that are tried from the upper state."""
    counts[0] += energy == 1
    return 1 - energy


@inline
def keep(counts):
    return True


@inline
def refuse(counts):
    return False


@pytest.mark.parametrize("temperature", [0.5, 1.0, 4.0])
def test_the_time_in_each_state_follows_boltzmanns_law(temperature):
    counts = np.zeros(1, np.int64)
    run(counts, flip, keep, 0.0, new_random_state(0), temperature, MOVES)
    assert counts[0] / (MOVES - counts[0]) == pytest.approx(math.exp(-1 / temperature), rel=0.03)


def test_a_trial_that_is_refused_leaves_the_energy_as_it_was():
    counts = np.zeros(1, np.int64)
    run(counts, flip, refuse, 0.0, new_random_state(0), 1.0, MOVES)
    assert counts[0] == 0
