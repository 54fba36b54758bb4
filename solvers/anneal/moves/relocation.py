"""Relocation: lifts move to other gaps of the order, and loads to other places."""

from railcrane.solvers.anneal.chain import Chain, Weights, carry_to_gaps
from railcrane.solvers.anneal.exchange import change_places, note_lift, wagon_at
from railcrane.solvers.anneal.moves.insertion import estimate_relocation, estimate_swap, find_gap
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import chance, randint, uniform
from railcrane.solvers.core.tables.twins import NO_TWIN
from railcrane.solvers.core.tables.yard import NOWHERE, Timing, Yard

# A roll below the first swaps two loads' steps. One below the second keeps their gaps.
SWAP = 0.2
KEEP = 0.35


@inline
def pick_lifts(yard: Yard, chain: Chain) -> bool:
    """List in `chain.exchange` either one lift, or the loads of an exchange."""
    steps = chain.state[0].steps
    has_loads = len(yard.loads) > 0
    if has_loads and not (steps and chance(chain.rng, TUNING.same_place_share)):
        return change_places(yard, chain.exchange, chain.state[0].faults > 0)
    step = randint(chain.rng, steps)
    note_lift(chain.exchange, chain.current.order[step])
    if step + 1 < steps and chain.steps[step + 1].joined and chance(chain.rng, 0.7):
        note_lift(chain.exchange, chain.current.order[step + 1])
    return True


@inline
def may_pair(yard: Yard, timing: Timing | None, chain: Chain) -> bool:
    """Whether the first lift listed could be half of a twin lift, which no estimate sees.

    Now and then this also changes whether that lift is kept alone.
    """
    if timing is None:
        return False
    lift = chain.exchange.relocations[0].lift
    if yard.lifts[lift].twin_group == NO_TWIN:
        return False
    if not chance(chain.rng, 0.3):
        return False
    chain.trial.alone[lift] = chance(chain.rng, 0.1)
    return True


@inline
def gap_beside_neighbour(yard: Yard, chain: Chain, number: int) -> None:
    """Put a lift just after another of its kind at the same wagon, if there is one."""
    relocation = chain.exchange.relocations[number]
    if relocation.place == NOWHERE:
        return
    lift = yard.lifts[relocation.lift]
    wagon = yard.places[relocation.place].wagon
    for step in range(chain.windows[lift.tenant].first, chain.windows[lift.tenant].last + 1):
        other = chain.current.order[step]
        place = chain.trial.place_of[other]
        alike = yard.lifts[other].tenant == lift.tenant and yard.lifts[other].wagon == lift.wagon
        if alike and other != relocation.lift and wagon_at(yard, place) == wagon:
            relocation.gap = step + 1
            relocation.crane = chain.current.crane_of[other]
            return


@inline
def relocate(yard: Yard, chain: Chain, weights: Weights, threshold: float, noise: float) -> bool:
    """Writes `chain.trial` and returns True, unless the change is estimated above the threshold."""
    if not pick_lifts(yard, chain):
        return False
    relocations = chain.exchange.relocations
    count = chain.exchange.in_use[0]
    first = relocations[0]
    last = relocations[count - 1]
    in_place = first.place == first.old_place
    style = 1.0 if in_place else uniform(chain.rng)
    for number in range(count):
        relocation = relocations[number]
        relocation.gap = chain.step_of[relocation.lift]
        if relocation.place != NOWHERE and (style > KEEP or relocation.old_place == NOWHERE):
            find_gap(yard, chain, weights, relocation, noise)
    all_made = min(first.place, first.old_place, last.place, last.old_place) != NOWHERE
    swapped = style < SWAP and count > 1 and all_made
    if swapped:
        first.gap, last.gap = last.gap, first.gap
    if may_pair(yard, yard.timing, chain):
        for number in range(count):
            gap_beside_neighbour(yard, chain, number)
    elif in_place and 0 <= first.gap - chain.step_of[first.lift] <= 1:
        return False
    else:
        if swapped:
            change = estimate_swap(yard, chain, weights, first, last)
        else:
            change = estimate_relocation(yard, chain, weights)
        is_level = abs(change) < 1e-9
        if change > threshold or (is_level and not chance(chain.rng, TUNING.level_relocations)):
            return False
    carry_to_gaps(chain)
    return True
