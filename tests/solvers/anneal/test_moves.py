"""Each move's estimate, against the full score of the plan that it leads to."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numba import njit

from railcrane.solvers.anneal.chain import Weights, carry_to_gaps, energy_of, new_chain
from railcrane.solvers.anneal.exchange import change_places, note_lift, undo_exchange
from railcrane.solvers.anneal.moves.insertion import estimate_relocation, estimate_swap
from railcrane.solvers.anneal.moves.kicks import squeeze_window
from railcrane.solvers.anneal.moves.segment_estimates import estimate_segments, lay_out
from railcrane.solvers.anneal.moves.segment_moves import apply_segments
from railcrane.solvers.anneal.moves.tenants import resweep_tenant
from railcrane.solvers.anneal.one_crane import anneal_one
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import blank_plan
from railcrane.solvers.generate.generator import Recipe, generate
from tests.support.short_names import with_values
from tests.support.trains import bundled

WEIGHTS = Weights(0.3, 0.7, 1.0, 100.0, 1.0, 1.0, 0.0)
SEEDS = st.integers(0, 10**6)
LIFTS = 12
compiled = njit(_nrt=False)


def started(seed, **recipe):
    """A chain at a random plan. With only unloads or only loads, no lift is in another's way."""
    problem = generate(
        Recipe(seed, **{"unloads": LIFTS, "loads": 0, "tenants": 3, "priorities": True} | recipe)
    )
    model, draw = (
        Model(with_values(problem, crane_start=(seed % 5,) * (seed % 2))),
        np.random.default_rng(seed),
    )
    chain = new_chain(model.yard, new_random_state(seed))
    chain.trial.place_of[:] = model.plan(()).place_of
    draw.shuffle(chain.trial.order)
    anneal_one(model.yard, chain, WEIGHTS, 1.0, 1)
    return model.yard, chain, draw


def true_change(yard, chain):
    return (
        energy_of.py_func(score_plan(yard, chain.trial, chain.timeline), WEIGHTS)
        - chain.state[0].energy
    )


@compiled
def swap_segments(yard, chain, weights, begin, middle, end, turn_later, turn_earlier):
    first, second = lay_out(yard, chain, (begin, middle, end), (turn_later, turn_earlier))
    apply_segments(chain, begin, first, second)
    return estimate_segments(yard, chain, weights, first, second)


@compiled
def relocate(yard, chain, weights, lift, gap):
    note_lift(chain.exchange, lift)
    chain.exchange.relocations[0].gap = gap
    carry_to_gaps(chain)
    return estimate_relocation(yard, chain, weights)


@compiled
def swap_loads(yard, chain, weights, one, other):
    for lift, model in ((one, other), (other, one)):
        note_lift(chain.exchange, lift)
        chain.exchange.relocations[chain.exchange.in_use[0] - 1].gap = chain.step_of[model]
        chain.trial.order[chain.step_of[model]] = lift
        chain.trial.place_of[lift] = chain.current.place_of[model]
    return estimate_swap(
        yard, chain, weights, chain.exchange.relocations[0], chain.exchange.relocations[1]
    )


@compiled
def exchange_and_undo(yard, chain, seen):
    changed = change_places(yard, chain.exchange, False)
    for lift in range(len(seen)):
        seen[lift] = chain.trial.place_of[lift]
    undo_exchange(yard, chain.exchange)
    return changed


@compiled
def resweep(yard, chain):
    return resweep_tenant(yard, chain)


def is_inside_window(yard, chain, lift, step):
    window = chain.windows[yard.lifts.tenant[lift]]
    return window.first < chain.step_of[lift] < window.last and window.first < step < window.last


@pytest.mark.slow
@given(SEEDS, st.booleans(), st.booleans())
def test_2_opt_and_or_opt_are_estimated_exactly(seed, turn_later, turn_earlier):
    yard, chain, draw = started(seed)
    cuts = np.sort(draw.choice(LIFTS + 1, 3, replace=False)).tolist()
    estimate = swap_segments(yard, chain, WEIGHTS, *cuts, turn_later, turn_earlier)
    assert estimate == pytest.approx(true_change(yard, chain), abs=1e-6)


@pytest.mark.slow
def test_a_relocation_within_its_window_is_estimated_exactly():
    compared = 0
    for seed in range(200):
        yard, chain, draw = started(seed)
        lift, gap = draw.integers(LIFTS, size=2).tolist()
        if is_inside_window(yard, chain, lift, gap):
            compared += 1
            assert relocate(yard, chain, WEIGHTS, lift, gap) == pytest.approx(
                true_change(yard, chain), abs=1e-6
            )
    assert compared > 40


def test_a_swap_of_loads_is_exact_within_their_windows_and_else_never_too_dear():
    exact = 0
    for seed in range(200):
        yard, chain, draw = started(seed, unloads=0, loads=LIFTS, destinations=1)
        one, other = draw.choice(LIFTS, 2, replace=False).tolist()
        estimate, change = swap_loads(yard, chain, WEIGHTS, one, other), true_change(yard, chain)
        inside = all(
            is_inside_window(yard, chain, a, chain.step_of[b])
            for a, b in ((one, other), (other, one))
        )
        exact += inside
        assert estimate == pytest.approx(change, abs=1e-6) if inside else estimate <= change + 1e-6
    assert exact > 15


@pytest.mark.slow
def test_an_exchange_keeps_every_place_free_of_conflict_and_can_be_undone():
    made = 0
    for seed in range(100):
        yard, chain, _ = started(seed, loads=LIFTS, twenty_ft=0.5, wagons=12)
        seen = chain.trial.place_of.copy()
        if exchange_and_undo(yard, chain, seen) and not chain.state[0].faults:
            made += 1
            assert (seen != chain.current.place_of).any()
            assert (
                score_plan(
                    yard, chain.current.copy()._replace(place_of=seen), chain.timeline
                ).faults
                == 0
            )
        assert (chain.trial.place_of == chain.current.place_of).all()
    assert made > 20


@settings(max_examples=40)
@given(SEEDS)
def test_a_resweep_puts_one_tenant_in_order_along_the_yard(seed):
    yard, chain, _ = started(seed)
    assert resweep(yard, chain)
    order = chain.trial.order
    assert sorted(order) == list(range(LIFTS))
    runs = [
        np.diff(yard.lifts.wagon[order[yard.lifts.tenant[order] == tenant]]) for tenant in range(3)
    ]
    assert any((run > 0).all() or (run < 0).all() for run in runs)


def test_a_squeeze_shortens_one_window_and_keeps_every_lift():
    yard, draw = Model(bundled("data10")).yard, random.Random(0)
    plan = blank_plan(yard)

    def lengths(order):
        tenants = yard.lifts.tenant[order]
        return np.array([np.ptp(np.flatnonzero(tenants == k)) for k in range(len(yard.tenants))])

    orders = [squeeze_window(yard, plan, draw).order for _ in range(30)]
    assert all(sorted(order) == list(plan.order) for order in orders)
    assert sum((lengths(order) < lengths(plan.order)).any() for order in orders) > 15
