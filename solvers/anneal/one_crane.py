"""Anneals one crane's plan. Moves are estimated first, and few are scored in full."""

from railcrane.solvers.anneal.chain import Chain, Weights, accept_trial, energy_of, overdue_at
from railcrane.solvers.anneal.metropolis import sifting_metropolis
from railcrane.solvers.anneal.moves.relocation import relocate
from railcrane.solvers.anneal.moves.segment_moves import move_segments
from railcrane.solvers.anneal.moves.tenants import resweep_tenant
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import uniform
from railcrane.solvers.core.schedule.timeline import Score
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


@inline
def _accept_below(yard: Yard, chain: Chain, weights: Weights, score: Score, limit: float) -> bool:
    energy = energy_of(score, weights)
    if energy > limit:
        return False
    was_late = chain.state[0].lateness
    accept_trial(yard, chain, score, energy)
    if score.lateness or was_late:
        _count_late(yard, chain, score)
    chain.state[0].slack = _slack(yard, chain, weights, score)
    return True


@kernel
def anneal_one(yard: Yard, chain: Chain, weights: Weights, temperature: float, moves: int) -> None:
    """Make moves at one temperature, starting from `chain.trial`."""
    sifting_metropolis(yard, chain, weights, temperature, moves, _propose, _accept_below)
