"""The Metropolis loop for one crane. Moves are estimated first, and few are scored in full.

A move that raises the energy by Δ is accepted with probability exp(−Δ / temperature), as in
Kirkpatrick et al. (1983). Drawing the acceptance threshold first lets an estimate reject it early.
"""

import math

from railcrane.solvers.anneal.chain import (
    Chain,
    Weights,
    accept_trial,
    energy_of,
    keep_if_best,
    overdue_at,
    reject_trial,
)
from railcrane.solvers.anneal.exchange import undo_exchange
from railcrane.solvers.anneal.moves.relocation import relocate
from railcrane.solvers.anneal.moves.segment_moves import move_segments
from railcrane.solvers.anneal.moves.tenants import resweep_tenant
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import chance, uniform
from railcrane.solvers.core.schedule.scoring import score_plan
from railcrane.solvers.core.schedule.timeline import Score
from railcrane.solvers.core.tables.stowage import stow_all
from railcrane.solvers.core.tables.yard import Yard


@inline
def _count_late(yard: Yard, chain: Chain, score: Score) -> None:
    late = int(score.makespan > yard.deadline)
    for gap in range(len(yard.lifts), -1, -1):
        late += gap < score.steps and overdue_at(yard, chain, gap) > 0
        chain.late_after[gap] = late


@inline
def _slack(yard: Yard, chain: Chain, weights: Weights, score: Score) -> float:
    waited = score.tenant_time
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        window = chain.windows[index]
        if window.last >= 0:
            opens = 0 if tenant.started else chain.steps[window.first].start
            waited -= tenant.priority * (chain.steps[window.last].end - opens)
    idle = score.makespan - chain.steps[score.steps - 1].end
    broken = weights.fault * (score.faults + score.unmended) + weights.early * score.early
    return max(weights.tenant * waited + weights.crane * idle, 0.0) + broken


@inline
def _propose(yard: Yard, chain: Chain, weights: Weights, threshold: float, noise: float) -> bool:
    roll = uniform(chain.rng) if chain.state[0].steps else TUNING.segments
    if roll < TUNING.segments:
        return move_segments(yard, chain, weights, threshold, roll < TUNING.reversals)
    if roll < TUNING.relocations:
        return relocate(yard, chain, weights, threshold, noise)
    return resweep_tenant(yard, chain)


@kernel
def metropolis(yard: Yard, chain: Chain, weights: Weights, temperature: float, moves: int) -> None:
    """Make moves at one temperature, starting from `chain.trial`."""
    state = chain.state[0]
    state.energy = math.inf
    stow_all(yard, chain.exchange.loading, chain.trial.place_of)
    for move in range(moves):
        threshold = -temperature * math.log(uniform(chain.rng))
        slack = state.slack if chance(chain.rng, TUNING.hopeful_share) else 0.0
        if move and not _propose(yard, chain, weights, threshold + slack, 2 * temperature):
            undo_exchange(yard, chain.exchange)
            continue
        score = score_plan(yard, chain.trial, chain.timeline)
        state.scored += 1
        keep_if_best(yard, chain, score)
        if energy_of(score, weights) > state.energy + threshold:
            reject_trial(yard, chain)
            continue
        was_late = state.lateness
        accept_trial(yard, chain, score, energy_of(score, weights))
        if score.lateness or was_late:
            _count_late(yard, chain, score)
        state.slack = _slack(yard, chain, weights, score)
