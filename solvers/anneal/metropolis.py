"""The Metropolis loops, and the chunks in which Python drives them.

A move that raises the energy by Δ is accepted with probability exp(−Δ / temperature), as in
Kirkpatrick et al. (1983). The functions that a loop is given are compiled into it.
"""

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

from railcrane.solvers.anneal.chain import Chain, Weights, keep_if_best, reject_trial
from railcrane.solvers.anneal.exchange import undo_exchange
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import RandomState, chance, uniform
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.schedule.timeline import Score
from railcrane.solvers.core.tables.stowage import stow_all
from railcrane.solvers.core.tables.yard import Yard

State = TypeVar("State")

LEAST_CHUNKS = 40


def chunks(moves: float, largest_chunk: int, clock: Clock) -> Iterator[tuple[float, int]]:
    """Progress from 0 to 1, by moves or by the clock if that is faster, and the next chunk."""
    chunk = max(min(int(moves) // LEAST_CHUNKS, largest_chunk), 2)
    for made in range(0, int(moves), chunk):
        if clock.expired:
            return
        yield min(max(made / moves, clock.used / clock.limit), 1.0), chunk


@inline
def _allowed_rise(rng: RandomState, temperature: float) -> float:
    return -temperature * math.log(uniform(rng))


@inline
def metropolis(
    state: State,
    try_move: Callable[[State, float], float],
    keep: Callable[[State], bool],
    energy: float,
    rng: RandomState,
    temperature: float,
    moves: int,
) -> None:
    """Make moves at one temperature.

    `try_move` takes the energy so far, and gives that of a trial, or infinity if it has none.
    While the energy is infinite, it measures the state as it is. `keep` may still refuse a trial.
    """
    for _ in range(moves):
        reached = try_move(state, energy)
        is_accepted = reached < math.inf and reached <= energy + _allowed_rise(rng, temperature)
        if is_accepted and keep(state):
            energy = reached


@inline
def sifting_metropolis(
    yard: Yard,
    chain: Chain,
    weights: Weights,
    temperature: float,
    moves: int,
    propose: Callable[[Yard, Chain, Weights, float, float], bool],
    accept_below: Callable[[Yard, Chain, Weights, Score, float], bool],
) -> None:
    """Anneal whole plans from `chain.trial`, which are too slow to score after every move.

    The rise that is allowed is drawn first, so that `propose` can reject a move by an estimate.
    """
    state = chain.state[0]
    state.energy = math.inf
    stow_all(yard, chain.exchange.loading, chain.trial.place_of)
    for move in range(moves):
        rise = _allowed_rise(chain.rng, temperature)
        is_hopeful = yard.crane_count == 1 and chance(chain.rng, TUNING.hopeful_share)
        threshold = rise + state.slack if is_hopeful else rise
        if move and not propose(yard, chain, weights, threshold, 2 * temperature):
            undo_exchange(yard, chain.exchange)
            continue
        score = score_plan(yard, chain.trial, chain.timeline)
        state.scored += 1
        keep_if_best(yard, chain, score)
        if not accept_below(yard, chain, weights, score, state.energy + rise):
            reject_trial(yard, chain)
