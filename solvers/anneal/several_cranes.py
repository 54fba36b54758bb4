"""Anneals the plan of several cranes, or of lifts with two ends, in the order of their starts."""

from railcrane.solvers.anneal.chain import Chain, Weights, accept_trial, energy_of
from railcrane.solvers.anneal.metropolis import sifting_metropolis
from railcrane.solvers.anneal.moves.cranes import (
    move_own_segments,
    move_slices,
    relocate_among_cranes,
)
from railcrane.solvers.anneal.moves.resweep import resweep
from railcrane.solvers.anneal.moves.turns import note_for_turns, propose_for_turns
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import NONE, fill
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.randomness import uniform
from railcrane.solvers.core.schedule.timeline import Score
from railcrane.solvers.core.tables.travel import route_of
from railcrane.solvers.core.tables.yard import Carrying, Yard


@inline
def _smoothed_energy(yard: Yard, chain: Chain, weights: Weights, score: Score) -> float:
    """Work out a plan's energy, for several cranes.

    Only the last crane sets the makespan, so the others are rewarded for ending sooner.
    """
    timeline = chain.timeline
    ends = chain.by_crane
    fill(ends, 0)
    for step in range(score.steps):
        ends[timeline.tasks[step].crane] = timeline.steps[step].earliest_end
    spare = 0
    for end in ends:
        spare += score.makespan - end
    return energy_of(score, weights) - TUNING.balance_share * weights.crane * spare / len(ends)


@inline
def _sort_by_start(yard: Yard, chain: Chain) -> None:
    """An insertion sort, since the list is nearly in order. Conflicting lifts keep their order."""
    order = chain.trial.order
    steps = chain.timeline.steps
    count = chain.state[0].steps
    for step in range(1, count):
        index = step
        while index and steps[index - 1].start > steps[index].start:
            chain.held_step[0] = steps[index]
            steps[index] = steps[index - 1]
            steps[index - 1] = chain.held_step[0]
            order[index], order[index - 1] = order[index - 1], order[index]
            index -= 1
    for window in chain.timeline.windows:
        window.first = count
        window.last = -1
    for step in range(count):
        lift = order[step]
        window = chain.timeline.windows[route_of(yard, lift, chain.trial.place_of[lift]).tenant]
        window.first = min(window.first, step)
        window.last = step


@inline
def _link_steps(chain: Chain) -> None:
    latest = chain.by_crane
    fill(latest, NONE)
    for step in range(chain.state[0].steps):
        crane = chain.current.crane_of[chain.current.order[step]]
        chain.neighbours[step, 0] = latest[crane]
        chain.neighbours[step, 1] = NONE
        if latest[crane] != NONE:
            chain.neighbours[latest[crane], 1] = step
        latest[crane] = step


@inline
def _mix(carrying: Carrying | None) -> tuple[float, float, float]:
    if carrying is None:
        return TUNING.crane_relocations, TUNING.crane_segments, TUNING.crane_slices
    return TUNING.carrying_mix


@inline
def _propose(yard: Yard, chain: Chain, weights: Weights, threshold: float, noise: float) -> bool:
    if chain.is_previewed and chain.state[0].steps:
        return propose_for_turns(yard, yard.carrying, yard.timing, chain, weights, threshold)
    relocations, segments, slices = _mix(yard.carrying)
    roll = uniform(chain.rng) if chain.state[0].steps else 0.0
    if roll < relocations:
        return relocate_among_cranes(yard, chain, weights, threshold, noise)
    if roll < segments:
        return move_own_segments(yard, chain, weights, threshold)
    if roll < slices:
        return move_slices(yard, chain)
    return resweep(yard, chain)


@inline
def _accept_below(yard: Yard, chain: Chain, weights: Weights, score: Score, limit: float) -> bool:
    energy = _smoothed_energy(yard, chain, weights, score)
    if energy > limit:
        return False
    chain.state[0].steps = score.steps
    _sort_by_start(yard, chain)
    accept_trial(yard, chain, score, energy)
    _link_steps(chain)
    note_for_turns(yard, yard.carrying, yard.timing, chain)
    return True


@kernel
def anneal_many(yard: Yard, chain: Chain, weights: Weights, temperature: float, moves: int) -> None:
    """Make moves at one temperature, starting from `chain.trial`."""
    sifting_metropolis(yard, chain, weights, temperature, moves, _propose, _accept_below)
