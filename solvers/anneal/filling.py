"""Fills the wagons as full as it can, by annealing the places alone, whatever the order."""

import math

import numpy as np

from railcrane.solvers.anneal.exchange import (
    Exchange,
    keeps_limits,
    leave_behind,
    new_exchange,
    propose_exchange,
    undo_exchange,
)
from railcrane.solvers.anneal.metropolis import chunks
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, copy_into
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import RandomState, chance, randint, uniform
from railcrane.solvers.core.tables.stowage import departure_faults, stow_all
from railcrane.solvers.core.tables.yard import NOWHERE, Limits, Yard, blank_plan

# What a load that must go, and a fault, count for beside the feet that are left behind.
MUST_GO_FT = 1000
WORK_PER_MOVE = 2e-7
MOVES_PER_CHUNK = 100_000


class Filler:
    """Keeps the fullest loading of all its runs."""

    def __init__(self, yard: Yard, rng: RandomState) -> None:
        self._yard = yard
        self.place_of = blank_plan(yard).place_of
        self.place_of[yard.loads] = NOWHERE
        self.shortfall = UNLIMITED
        """The feet that `place_of` leaves behind, and more if it breaks a rule."""
        self._exchange = new_exchange(yard, self.place_of.copy(), rng)
        loads = yard.lifts[yard.loads]
        must_go_ft = int(loads.feet.sum()) + MUST_GO_FT
        self._worth = np.array(yard.lifts.feet + must_go_ft * (yard.lifts.optional == 0))
        self._must_go_ft = must_go_ft

    @property
    def is_valid(self) -> bool:
        """Whether every load that must go has a place."""
        return self.shortfall < self._must_go_ft

    def run(self, effort: float, enough: int, clock: Clock) -> None:
        """One cooling run, which ends early once no more than `enough` feet are left."""
        yard = self._yard
        hot, cold = TUNING.filling_temperatures
        moves = TUNING.filling_moves * effort * (len(yard.loads) + 2) ** 2
        for progress, chunk in chunks(moves, MOVES_PER_CHUNK, clock):
            temperature = hot * (cold / hot) ** progress
            self.shortfall = fill_wagons(
                yard,
                self._exchange,
                self._worth,
                self.place_of,
                self.shortfall,
                self._must_go_ft,
                temperature,
                chunk,
            )
            clock.spend(chunk * WORK_PER_MOVE)
            if self.shortfall <= enough:
                return


@inline
def _faults(yard: Yard, limits: Limits | None, exchange: Exchange) -> int:
    return 0 if limits is None else departure_faults(yard, limits, exchange.loading)


@inline
def _worth_lost(exchange: Exchange, worth: Ints) -> int:
    lost = 0
    for number in range(exchange.in_use[0]):
        relocation = exchange.relocations[number]
        sign = int(relocation.place == NOWHERE) - int(relocation.old_place == NOWHERE)
        lost += sign * worth[relocation.lift]
    return lost


@inline
def _pick_load(yard: Yard, exchange: Exchange) -> int:
    """Loads that are left behind get more than their share of the moves."""
    load = NONE
    for _ in range(4):
        load = yard.loads[randint(exchange.rng, len(yard.loads))]
        if exchange.loading.place_of[load] == NOWHERE:
            break
    return load


@kernel
def fill_wagons(
    yard: Yard,
    exchange: Exchange,
    worth: Ints,
    best: Ints,
    least: int,
    fault_ft: int,
    temperature: float,
    moves: int,
) -> int:
    """Make moves at one temperature. Returns the least shortfall so far, which `best` has."""
    place_of = exchange.loading.place_of
    stow_all(yard, exchange.loading, place_of)
    faults = _faults(yard, yard.limits, exchange)
    left = 0
    for load in yard.loads:
        left += worth[load] * (place_of[load] == NOWHERE)
    for _ in range(moves):
        if left + fault_ft * faults < least:
            least = left + fault_ft * faults
            copy_into(best, place_of)
        exchange.in_use[0] = 0
        load = _pick_load(yard, exchange)
        if place_of[load] != NOWHERE and chance(exchange.rng, 0.02):
            leave_behind(yard, exchange, load)
        elif not propose_exchange(yard, exchange, load, True):
            undo_exchange(yard, exchange)
            continue
        lost = _worth_lost(exchange, worth)
        then = _faults(yard, yard.limits, exchange) if faults else 0
        change = lost + fault_ft * (then - faults)
        threshold = -temperature * math.log(uniform(exchange.rng))
        if change > threshold or not (faults or keeps_limits(yard, exchange)):
            undo_exchange(yard, exchange)
            continue
        left += lost
        faults = then
    return least
