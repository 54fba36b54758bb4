"""Fills the wagons as full as it can, by annealing the places alone, whatever the order."""

import math
from typing import NamedTuple

import numpy as np

from railcrane.solvers.anneal.exchange import (
    Exchange,
    keeps_limits,
    leave_behind,
    new_exchange,
    propose_exchange,
    undo_exchange,
)
from railcrane.solvers.anneal.metropolis import chunks, metropolis
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import (
    NONE,
    UNLIMITED,
    Ints,
    Records,
    copy_into,
    record_type,
    records,
)
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import RandomState, chance, randint
from railcrane.solvers.core.tables.stowage import departure_faults, stow_all
from railcrane.solvers.core.tables.yard import NOWHERE, Limits, Yard, blank_plan

# What a load that must go, and a fault, count for beside the feet that are left behind.
MUST_GO_FT = 1000
WORK_PER_MOVE = 2e-7
MOVES_PER_CHUNK = 100_000


# `faults` are those of the loading and `trial_faults` those of the move at hand. `least` is the
# shortfall of the best loading.
TALLY = record_type("faults trial_faults least")


class Filling(NamedTuple):
    yard: Yard
    exchange: Exchange
    worth: Ints
    """By lift: what leaving it behind adds to the shortfall."""
    fault_ft: int
    best: Ints
    tally: Records


class Filler:
    """Keeps the fullest loading of all its runs."""

    def __init__(self, yard: Yard, rng: RandomState) -> None:
        self.place_of = blank_plan(yard).place_of
        self.place_of[yard.loads] = NOWHERE
        fault_ft = int(yard.lifts.soft_worth[yard.loads].sum()) + MUST_GO_FT
        worth = np.array(yard.lifts.soft_worth + fault_ft * (yard.lifts.optional == 0))
        exchange = new_exchange(yard, self.place_of.copy(), rng)
        self._filling = Filling(yard, exchange, worth, fault_ft, self.place_of, records(1, TALLY))
        self.shortfall = self._filling.tally[0].least = UNLIMITED
        """The soft worth that `place_of` leaves behind, and more if it breaks a rule."""

    @property
    def is_valid(self) -> bool:
        """Whether every load that must go has a place."""
        return self.shortfall < self._filling.fault_ft

    def run(self, effort: float, enough: int, clock: Clock) -> None:
        """Make one cooling run, which ends early once no more than `enough` feet are left."""
        hot, cold = TUNING.filling_temperatures
        lifts = self._filling.yard.lifts
        hot *= (lifts.soft_worth / lifts.feet).max()  # the highest rank settles first
        moves = TUNING.filling_moves * effort * (len(self._filling.yard.loads) + 2) ** 2
        for progress, chunk in chunks(moves, MOVES_PER_CHUNK, clock):
            self.shortfall = fill_wagons(self._filling, hot * (cold / hot) ** progress, chunk)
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


@inline
def _try_move(filling: Filling, shortfall: float) -> float:
    yard, exchange, worth, fault_ft, best, _ = filling
    tally = filling.tally[0]
    undo_exchange(yard, exchange)  # the last move, unless it was kept
    if shortfall < tally.least:
        tally.least = int(shortfall)
        copy_into(best, exchange.loading.place_of)
    load = _pick_load(yard, exchange)
    if exchange.loading.place_of[load] != NOWHERE and chance(exchange.rng, 0.02):
        leave_behind(yard, exchange, load)
    elif not propose_exchange(yard, exchange, load, True):
        return math.inf
    tally.trial_faults = _faults(yard, yard.limits, exchange) if tally.faults else 0
    return shortfall + _worth_lost(exchange, worth) + fault_ft * (tally.trial_faults - tally.faults)


@inline
def _keep(filling: Filling) -> bool:
    """Decide whether a move is kept.

    Once no limit is broken, none may be again. That is the slowest test, so it comes last.
    """
    tally = filling.tally[0]
    if not (tally.faults or keeps_limits(filling.yard, filling.exchange)):
        return False
    tally.faults = tally.trial_faults
    filling.exchange.in_use[0] = 0
    return True


@kernel
def fill_wagons(filling: Filling, temperature: float, moves: int) -> int:
    """Make moves at one temperature. Returns the least shortfall so far, which `best` has."""
    yard, exchange, worth, fault_ft, _, tally = filling
    stow_all(yard, exchange.loading, exchange.loading.place_of)
    tally[0].faults = _faults(yard, yard.limits, exchange)
    shortfall = float(fault_ft * tally[0].faults)
    for load in yard.loads:
        shortfall += worth[load] * (exchange.loading.place_of[load] == NOWHERE)
    metropolis(filling, _try_move, _keep, shortfall, exchange.rng, temperature, moves)
    undo_exchange(yard, exchange)
    return tally[0].least
