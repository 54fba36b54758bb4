"""Finds a good first plan by annealing who joins which pass.

Moving a whole tenant costs far more than the temperature at which single lifts are arranged,
so on a large train the order of the tenants has to be right before that starts.
"""

import math
from typing import NamedTuple

from railcrane.solvers.anneal.allotment import Allotment, allot
from railcrane.solvers.anneal.chain import Chain, Weights, energy_of
from railcrane.solvers.anneal.metropolis import metropolis
from railcrane.solvers.core.arrays import copy_into
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import RandomState, chance, randint, uniform
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.tables.yard import Limits, Yard
from railcrane.solvers.rules.builder import Builder, Passes
from railcrane.solvers.rules.passes import build


class Construction(NamedTuple):
    yard: Yard
    chain: Chain
    weights: Weights
    builder: Builder
    passes: Passes
    trial: Passes
    allotment: Allotment
    allots: bool
    """Whether loads get their places before the passes are made, rather than on the way."""


@inline
def _copy_passes(target: Passes, source: Passes) -> None:
    copy_into(target.leftward, source.leftward)
    for tenant in range(len(source.joins)):
        copy_into(target.joins[tenant], source.joins[tenant])


@inline
def _move_tenant(passes: Passes, rng: RandomState) -> None:
    """Have a tenant join another's pass or any pass, for one group or for all."""
    tenants, groups = passes.joins.shape
    tenant = randint(rng, tenants)
    only = randint(rng, groups)
    whole = chance(rng, 0.4)
    turn = passes.joins[randint(rng, tenants), randint(rng, groups)]
    if chance(rng, 0.5):
        turn = randint(rng, len(passes.leftward))
    for group in range(groups):
        if whole or group == only:
            passes.joins[tenant, group] = turn


@inline
def _swap_tenants(passes: Passes, rng: RandomState) -> None:
    joins = passes.joins
    one = randint(rng, len(joins))
    other = randint(rng, len(joins))
    for group in range(joins.shape[1]):
        joins[one, group], joins[other, group] = joins[other, group], joins[one, group]


@inline
def _rework_passes(passes: Passes, rng: RandomState) -> None:
    """Turn a run of passes round, or make them in the opposite order, or both."""
    one = randint(rng, len(passes.leftward))
    other = randint(rng, len(passes.leftward))
    first = min(one, other)
    last = max(one, other)
    style = randint(rng, 3)
    for turn in range(first, last + 1):
        passes.leftward[turn] ^= style != 0
    for tenant in range(len(passes.joins)):
        for group in range(passes.joins.shape[1]):
            if style != 1 and first <= passes.joins[tenant, group] <= last:
                passes.joins[tenant, group] = first + last - passes.joins[tenant, group]


@inline
def _change(passes: Passes, rng: RandomState) -> None:
    roll = uniform(rng)
    if roll < 0.55:
        _move_tenant(passes, rng)
    elif roll < 0.7:
        _swap_tenants(passes, rng)
    else:
        _rework_passes(passes, rng)


@inline
def _allot_if_asked(state: Construction, limits: Limits | None, passes: Passes) -> None:
    if limits is None and state.allots:
        allot(state.yard, state.builder, passes, state.allotment)


@inline
def _try_move(state: Construction, energy: float) -> float:
    chain = state.chain
    _copy_passes(state.trial, state.passes)
    changing = energy < math.inf
    while changing:
        _change(state.trial, chain.rng)
        changing = chance(chain.rng, 0.3)
    _allot_if_asked(state, state.yard.limits, state.trial)
    build(state.yard, state.builder, state.trial, chain.trial)
    return energy_of(score_plan(state.yard, chain.trial, chain.timeline), state.weights)


@inline
def _keep(state: Construction) -> bool:
    _copy_passes(state.passes, state.trial)
    return True


@kernel
def anneal_passes(state: Construction, temperature: float, moves: int) -> None:
    """Make moves at one temperature, leaving the arrangement reached in `state.passes`."""
    metropolis(state, _try_move, _keep, math.inf, state.chain.rng, temperature, moves)
