"""Brings each load's place near its stack, by annealing the places alone, whatever the order."""

import math
from typing import NamedTuple

from railcrane.solvers.anneal.exchange import (
    Exchange,
    keeps_limits,
    new_exchange,
    propose_exchange,
    undo_exchange,
)
from railcrane.solvers.anneal.metropolis import chunks, metropolis
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import RandomState, randint
from railcrane.solvers.core.tables.stowage import stow_all
from railcrane.solvers.core.tables.travel import route_of
from railcrane.solvers.core.tables.yard import NOWHERE, Yard

WORK_PER_MOVE = 3e-7
MOVES_PER_CHUNK = 100_000


class NearPlacement(NamedTuple):
    yard: Yard
    exchange: Exchange


def near_places(yard: Yard, place_of: Ints, effort: float, rng: RandomState, clock: Clock) -> Ints:
    """A loading with little carrying. It has the same loads, and breaks no more limits."""
    state = NearPlacement(yard, new_exchange(yard, place_of.copy(), rng))
    lift = float(yard.lifts.handling.mean())
    hot, cold = (heat * lift for heat in TUNING.near_placement_temperatures)
    moves = TUNING.near_placement_moves * effort * len(yard.loads) ** 2
    for progress, chunk in chunks(moves, MOVES_PER_CHUNK, clock):
        _anneal(state, hot * (cold / hot) ** progress, chunk)
        clock.spend(chunk * WORK_PER_MOVE)
    return state.exchange.loading.place_of


@inline
def _try_move(state: NearPlacement, carrying: float) -> float:
    yard, exchange = state
    undo_exchange(yard, exchange)  # the last move, unless it was kept
    load = yard.loads[randint(exchange.rng, len(yard.loads))]
    if not propose_exchange(yard, exchange, load, False):
        return math.inf
    for relocation in exchange.relocations[: exchange.in_use[0]]:
        if NOWHERE in (relocation.place, relocation.old_place):
            return math.inf
        carrying += route_of(yard, relocation.lift, relocation.place).duration
        carrying -= route_of(yard, relocation.lift, relocation.old_place).duration
    return carrying


@inline
def _keep(state: NearPlacement) -> bool:
    if not keeps_limits(state.yard, state.exchange):
        return False
    state.exchange.in_use[0] = 0
    return True


@kernel
def _anneal(state: NearPlacement, temperature: float, moves: int) -> None:
    yard, exchange = state
    stow_all(yard, exchange.loading, exchange.loading.place_of)
    metropolis(state, _try_move, _keep, 0.0, exchange.rng, temperature, moves)
    undo_exchange(yard, exchange)
