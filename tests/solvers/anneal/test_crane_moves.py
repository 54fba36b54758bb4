"""What each move for several cranes may change, and what it must leave."""

import numpy as np
import pytest
from numba import njit

from railcrane.solvers.anneal.chain import Weights, new_chain
from railcrane.solvers.anneal.moves.cranes import (
    move_own_segments,
    move_slices,
    relocate_among_cranes,
)
from railcrane.solvers.anneal.several_cranes import anneal_many
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.generate.generator import Recipe, generate
from tests.support.short_names import with_values

WEIGHTS = Weights(0.3, 0.7, 1.0, 100.0, 1.0, 1.0, 0.0)
LIFTS = 12
CRANES = 3
ANY_CHANGE = 1e18
RELOCATION, SEGMENTS, SLICES = range(3)


@njit(_nrt=False)
def propose(yard, chain, weights, move):
    if move == RELOCATION:
        return relocate_among_cranes(yard, chain, weights, ANY_CHANGE, 1.0)
    if move == SEGMENTS:
        return move_own_segments(yard, chain, weights, ANY_CHANGE)
    return move_slices(yard, chain)


def proposals(move):
    """The plan before and after one move, from many random plans."""
    made = []
    for seed in range(80):
        problem = generate(Recipe(seed, unloads=LIFTS, loads=0, tenants=3))
        yard = Model(with_values(problem, crane_count=CRANES)).yard
        draw = np.random.default_rng(seed)
        chain = new_chain(yard, new_random_state(seed))
        draw.shuffle(chain.trial.order)
        chain.trial.crane_of[:] = draw.integers(CRANES, size=LIFTS)
        anneal_many(yard, chain, WEIGHTS, 1.0, 1)
        if propose(yard, chain, WEIGHTS, move):
            assert sorted(chain.trial.order) == list(range(LIFTS))
            assert (chain.trial.place_of == chain.current.place_of).all()
            made.append((chain.current, chain.trial))
    assert len(made) > 25
    return made


def is_reversed_or_rotated(before, after):
    (changed,) = np.nonzero(before != after)
    old, new = (order[changed[0] : changed[-1] + 1].tolist() for order in (before, after))
    return new == old[::-1] or any(new == old[cut:] + old[:cut] for cut in range(len(old)))


@pytest.mark.slow
def test_a_relocation_moves_few_lifts_and_hands_some_to_another_crane():
    handed_over = 0
    for before, after in proposals(RELOCATION):
        assert set(after.crane_of) <= set(range(CRANES))
        assert (before.crane_of != after.crane_of).sum() <= 2
        handed_over += (before.crane_of != after.crane_of).any()
    assert handed_over > 10


def test_a_segment_move_reorders_one_cranes_lifts_within_their_steps():
    for before, after in proposals(SEGMENTS):
        assert (before.crane_of == after.crane_of).all()
        crane_at = before.crane_of[before.order]
        (crane,) = set(crane_at[before.order != after.order])
        assert (after.crane_of[after.order] == crane_at).all()
        own = crane_at == crane
        assert is_reversed_or_rotated(before.order[own], after.order[own])


def test_a_slice_move_reverses_or_rotates_one_run_of_steps():
    for before, after in proposals(SLICES):
        assert (before.crane_of == after.crane_of).all()
        assert is_reversed_or_rotated(before.order, after.order)
