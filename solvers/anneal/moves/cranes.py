"""Moves for several cranes. Each writes `chain.trial`, and returns whether it is worth scoring.

Waiting for a neighbour cannot be foreseen, so they are sifted by their travel alone.
"""

import numpy as np

from railcrane.solvers.anneal.chain import Chain, Weights, carry_to_gaps, rate_at
from railcrane.solvers.anneal.moves.insertion import gaps_worth_trying
from railcrane.solvers.anneal.moves.relocation import gap_beside_neighbour, may_pair, pick_lifts
from railcrane.solvers.anneal.moves.segment_moves import any_gap, pick_cuts
from railcrane.solvers.core.arrays import NONE, Record
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import chance, randint, uniform
from railcrane.solvers.core.tables.travel import detour, travel
from railcrane.solvers.core.tables.yard import ANYWHERE, NOWHERE, Yard

# The share of moves that are scored whatever travel they add: a crane may have time to spare.
UNSIFTED = 0.1


@inline
def _position(chain: Chain, step: int) -> int:
    return ANYWHERE if step == NONE else chain.steps[step].position


@inline
def _detour(chain: Chain, before: int, position: int, after: int) -> int:
    return detour(_position(chain, before), position, _position(chain, after))


@inline
def _crane_at(chain: Chain, step: int) -> int:
    return chain.current.crane_of[chain.current.order[step]]


@inline
def _find_gap(yard: Yard, chain: Chain, relocation: Record, crane: int, noise: float) -> int:
    """Cheapest insertion beside a lift of this crane, or of any. Returns the travel added."""
    begin, end = gaps_worth_trying(yard, chain, relocation)
    own = chain.step_of[relocation.lift]
    position = yard.places[relocation.place].position
    least = np.inf
    added = 0
    relocation.gap = begin + randint(chain.rng, end - begin + 1)
    for step in range(max(begin - 1, 0), min(end + 1, chain.state[0].steps)):
        if step == own or (crane != NONE and crane != _crane_at(chain, step)):
            continue
        side = randint(chain.rng, 2)
        neighbour = chain.neighbours[step, side]
        if neighbour == own:
            if relocation.place == relocation.old_place:
                continue
            neighbour = chain.neighbours[own, side]
        ticks = _detour(chain, neighbour, position, step)
        if ticks < least and begin <= step + side <= end:
            cost = ticks + noise * uniform(chain.rng)
            if cost < least:
                least = cost
                added = ticks
                relocation.gap = step + side
                relocation.crane = _crane_at(chain, step)
    return added


@inline
def _other_crane(yard: Yard, chain: Chain, crane: int) -> int:
    other = crane + 2 * randint(chain.rng, 2) - 1
    return other if 0 <= other < yard.crane_count else 2 * crane - other


@inline
def _reinsert(yard: Yard, chain: Chain, relocation: Record, handed_over: bool, noise: float) -> int:
    """Choose a relocated lift's gap and crane. Returns the change in travel."""
    extra_travel = 0
    if relocation.old_place != NOWHERE:
        step = relocation.gap
        before = chain.neighbours[step, 0]
        after = chain.neighbours[step, 1]
        extra_travel -= _detour(chain, before, chain.steps[step].position, after)
    if relocation.place != NOWHERE:
        crane = NONE
        if handed_over:
            crane = relocation.crane = _other_crane(yard, chain, relocation.crane)
        extra_travel += _find_gap(yard, chain, relocation, crane, noise)
    return extra_travel


@inline
def relocate_among_cranes(
    yard: Yard, chain: Chain, weights: Weights, threshold: float, noise: float
) -> bool:
    """Loads swap steps, or lifts go to a cheap gap: any crane's, or a neighbouring crane's."""
    if not pick_lifts(yard, chain):
        return False
    relocations = chain.exchange.relocations
    count = chain.exchange.in_use[0]
    first = relocations[0]
    last = relocations[count - 1]
    swapped = count == 2 and first.place == last.old_place and last.place == first.old_place
    swapped = swapped and min(first.place, last.place) != NOWHERE and chance(chain.rng, 0.5)
    handed_over = first.place == first.old_place and chance(chain.rng, 0.4)
    paired = may_pair(yard, yard.timing, chain)
    noise_in_ticks = noise / (weights.crane + 0.5)
    extra_travel = feet = 0
    for number in range(count):
        relocation = relocations[number]
        model = relocations[1 - number].lift if swapped else relocation.lift
        relocation.gap = chain.step_of[model]
        relocation.crane = chain.current.crane_of[model]
        left_behind = int(relocation.place == NOWHERE) - int(relocation.old_place == NOWHERE)
        feet += left_behind * yard.lifts[relocation.lift].feet
        if not swapped:
            extra_travel += _reinsert(yard, chain, relocation, handed_over, noise_in_ticks)
        if paired:
            gap_beside_neighbour(yard, chain, number)
    rate = rate_at(chain, weights, min(first.gap, chain.state[0].steps)) / yard.crane_count
    change = extra_travel * rate + feet * weights.foot
    if change > threshold and not (paired or chance(chain.rng, UNSIFTED)):
        return False
    for number in range(count):
        chain.trial.crane_of[relocations[number].lift] = relocations[number].crane
    carry_to_gaps(chain)
    return True


@inline
def _own_steps(chain: Chain, step: int, most: int) -> int:
    """Put a crane's steps, from this one on, in `chain.picked`. Returns how many."""
    count = 0
    while step != NONE and count < most:
        chain.picked[count] = step
        step = chain.neighbours[step, 1]
        count += 1
    return count


@inline
def move_own_segments(yard: Yard, chain: Chain, weights: Weights, threshold: float) -> bool:
    """2-opt or or-opt within one crane's lifts, which keep the steps that they had."""
    own = chain.picked
    start = min(any_gap(yard, chain), chain.state[0].steps - 1)
    count = _own_steps(chain, start, 2 + randint(chain.rng, 4 << randint(chain.rng, 4)))
    if count < 2:
        return False
    first = own[0]
    last = own[count - 1]
    before = _position(chain, chain.neighbours[first, 0])
    after = _position(chain, chain.neighbours[last, 1])
    head = _position(chain, first)
    tail = _position(chain, last)
    middle = 0 if chance(chain.rng, 0.5) else 1 + randint(chain.rng, count - 1)
    extra_travel = -travel(before, head) - travel(tail, after)
    if middle:
        left = _position(chain, own[middle - 1])
        right = _position(chain, own[middle])
        extra_travel += travel(before, right) + travel(tail, head) + travel(left, after)
        extra_travel -= travel(left, right)
    else:
        extra_travel += travel(before, tail) + travel(head, after)
    change = extra_travel * rate_at(chain, weights, first) / yard.crane_count
    if change > threshold and not chance(chain.rng, UNSIFTED):
        return False
    for index in range(count):
        source = (index + middle) % count if middle else count - 1 - index
        chain.trial.order[own[index]] = chain.current.order[own[source]]
    return True


@inline
def move_slices(yard: Yard, chain: Chain) -> bool:
    """Reverse a slice of time, or swap two neighbouring slices, for all cranes at once."""
    reversal = chance(chain.rng, 0.5)
    begin, middle, end = pick_cuts(yard, chain, reversal)
    if not begin < middle < end <= chain.state[0].steps:
        return False
    for step in range(begin, end):
        rotated = begin + (step - 2 * begin + middle) % (end - begin)
        source = begin + end - 1 - step if reversal else rotated
        chain.trial.order[step] = chain.current.order[source]
    return True
