"""Moves for several cranes, and for lifts with two ends.

Each writes `chain.trial`, and returns whether it is worth scoring. Waiting for a neighbour cannot
be foreseen, so they are sifted by their travel alone, loaded and empty.
"""

import numpy as np

from railcrane.solvers.anneal.chain import Chain, Weights, carry_to_gaps, rate_at
from railcrane.solvers.anneal.moves.insertion import gaps_worth_trying
from railcrane.solvers.anneal.moves.relocation import gap_beside_neighbour, may_pair, pick_lifts
from railcrane.solvers.anneal.moves.segment_moves import any_gap, pick_cuts
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import NONE, Record
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import chance, randint, uniform
from railcrane.solvers.core.tables.travel import Route, route_of, travel_between
from railcrane.solvers.core.tables.yard import ANYWHERE, NOWHERE, Carrying, Yard

# The share of moves that are scored whatever travel they add: a crane may have time to spare.
UNSIFTED = 0.1


@inline
def _pickup(chain: Chain, step: int) -> int:
    return ANYWHERE if step == NONE else chain.steps[step].position


@inline
def _setdown(chain: Chain, step: int) -> int:
    return ANYWHERE if step == NONE else chain.steps[step].setdown


@inline
def _leg(carrying: Carrying | None, chain: Chain, source: int, target: int) -> int:
    """The empty travel if one step follows another."""
    return travel_between(carrying, _setdown(chain, source), _pickup(chain, target))


@inline
def _detour(carrying: Carrying | None, chain: Chain, before: int, route: Route, after: int) -> int:
    """The empty travel that a lift adds between two steps."""
    there = travel_between(carrying, _setdown(chain, before), route.pickup)
    onward = travel_between(carrying, route.setdown, _pickup(chain, after))
    return there + onward - _leg(carrying, chain, before, after)


@inline
def _travel_at(yard: Yard, chain: Chain, lift: int, place: int, step: int) -> int:
    """Add up the travel that a lift adds, if it is made at a place in the stead of a step."""
    route = route_of(yard, lift, place)
    before = chain.neighbours[step, 0]
    after = chain.neighbours[step, 1]
    loaded = route.duration - yard.lifts[lift].handling
    return loaded + _detour(yard.carrying, chain, before, route, after)


@inline
def _is_hopeful(yard: Yard, carrying: Carrying | None, chain: Chain, extra_travel: int) -> bool:
    """Whether to score a move although its travel speaks against it."""
    if carrying is None:
        return chance(chain.rng, UNSIFTED)
    is_broken = chain.state[0].faults > 0 or chain.state[0].lateness > 0
    most = TUNING.carrying_hope * yard.lifts[0].handling * uniform(chain.rng)
    return (is_broken or extra_travel < most) and chance(chain.rng, UNSIFTED)


@inline
def _stays_put(carrying: Carrying | None, chain: Chain) -> bool:
    """Whether the one lift that is relocated keeps its place and its turn, which is common."""
    if carrying is None:
        return False
    relocation = chain.exchange.relocations[0]
    step = chain.step_of[relocation.lift]
    is_alone = chain.exchange.in_use[0] == 1 and relocation.place == relocation.old_place
    same_crane = relocation.crane == chain.current.crane_of[relocation.lift]
    return is_alone and same_crane and step <= relocation.gap <= step + 1


@inline
def _crane_at(chain: Chain, step: int) -> int:
    return chain.current.crane_of[chain.current.order[step]]


@inline
def _find_gap(yard: Yard, chain: Chain, relocation: Record, crane: int, noise: float) -> int:
    """Cheapest insertion beside a lift of this crane, or of any. Returns the travel added."""
    begin, end = gaps_worth_trying(yard, chain, relocation)
    own = chain.step_of[relocation.lift]
    route = route_of(yard, relocation.lift, relocation.place)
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
        before, after = (step, neighbour) if side else (neighbour, step)
        ticks = _detour(yard.carrying, chain, before, route, after)
        if ticks < least and begin <= step + side <= end:
            cost = ticks + noise * uniform(chain.rng)
            if cost < least:
                least = cost
                added = ticks
                relocation.gap = step + side
                relocation.crane = _crane_at(chain, step)
    return added + route.duration - yard.lifts[relocation.lift].handling


@inline
def _other_crane(yard: Yard, chain: Chain, crane: int) -> int:
    other = crane + 2 * randint(chain.rng, 2) - 1
    return other if 0 <= other < yard.crane_count else 2 * crane - other


@inline
def _reinsert(yard: Yard, chain: Chain, relocation: Record, handed_over: bool, noise: float) -> int:
    """Choose a relocated lift's gap and crane. Returns the travel that it adds there."""
    crane = NONE
    if handed_over:
        crane = relocation.crane = _other_crane(yard, chain, relocation.crane)
    return _find_gap(yard, chain, relocation, crane, noise)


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
    in_place = first.place == first.old_place
    handed_over = in_place and yard.crane_count > 1 and chance(chain.rng, 0.4)
    paired = may_pair(yard, yard.timing, chain)
    noise_in_ticks = noise / (weights.crane + 0.5)
    extra_travel = feet = 0
    for number in range(count):
        relocation = relocations[number]
        model = relocations[1 - number].lift if swapped else relocation.lift
        relocation.gap = chain.step_of[model]
        relocation.crane = chain.current.crane_of[model]
        left_behind = int(relocation.place == NOWHERE) - int(relocation.old_place == NOWHERE)
        feet += left_behind * yard.lifts[relocation.lift].soft_worth
        lift = relocation.lift
        if relocation.old_place != NOWHERE:
            extra_travel -= _travel_at(yard, chain, lift, relocation.old_place, chain.step_of[lift])
        if swapped:
            extra_travel += _travel_at(yard, chain, lift, relocation.place, relocation.gap)
        elif relocation.place != NOWHERE:
            extra_travel += _reinsert(yard, chain, relocation, handed_over, noise_in_ticks)
        if paired:
            gap_beside_neighbour(yard, chain, number)
    rate = rate_at(chain, weights, min(first.gap, chain.state[0].steps)) / yard.crane_count
    change = extra_travel * rate + feet * weights.foot
    if change > threshold and not (paired or _is_hopeful(yard, yard.carrying, chain, extra_travel)):
        return False
    if not paired and _stays_put(yard.carrying, chain):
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
def _turning(carrying: Carrying | None, chain: Chain, count: int) -> int:
    """The travel that is added between the picked steps if they are made in the opposite order."""
    if carrying is None:
        return 0
    added = 0
    for index in range(1, count):
        earlier = chain.picked[index - 1]
        later = chain.picked[index]
        added += _leg(carrying, chain, later, earlier) - _leg(carrying, chain, earlier, later)
    return added


@inline
def move_own_segments(yard: Yard, chain: Chain, weights: Weights, threshold: float) -> bool:
    """Make a 2-opt or or-opt move within one crane's lifts, which keep their steps."""
    own = chain.picked
    start = min(any_gap(yard, chain), chain.state[0].steps - 1)
    count = _own_steps(chain, start, 2 + randint(chain.rng, 4 << randint(chain.rng, 4)))
    if count < 2:
        return False
    first = own[0]
    last = own[count - 1]
    before = chain.neighbours[first, 0]
    after = chain.neighbours[last, 1]
    carrying = yard.carrying
    middle = 0 if chance(chain.rng, 0.5) else 1 + randint(chain.rng, count - 1)
    extra_travel = -_leg(carrying, chain, before, first) - _leg(carrying, chain, last, after)
    if middle:
        left = own[middle - 1]
        right = own[middle]
        extra_travel += _leg(carrying, chain, before, right) + _leg(carrying, chain, last, first)
        extra_travel += _leg(carrying, chain, left, after) - _leg(carrying, chain, left, right)
    else:
        extra_travel += _leg(carrying, chain, before, last) + _leg(carrying, chain, first, after)
        extra_travel += _turning(carrying, chain, count)
    change = extra_travel * rate_at(chain, weights, first) / yard.crane_count
    if change > threshold and not _is_hopeful(yard, carrying, chain, extra_travel):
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
