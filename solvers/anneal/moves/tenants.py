"""A move that rearranges all of one tenant's lifts."""

from railcrane.solvers.anneal.chain import Chain
from railcrane.solvers.anneal.moves.segment_moves import any_gap
from railcrane.solvers.core.arrays import NONE
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import chance, randint
from railcrane.solvers.core.tables.yard import Yard


@inline
def is_taken(yard: Yard, chain: Chain, step: int, tenant: int, begin: int, end: int) -> bool:
    """Whether a step is in a range, and is the tenant's. NONE stands for any tenant."""
    owner = yard.lifts[chain.current.order[step]].tenant
    return begin <= step < end and tenant in (NONE, owner)


@inline
def sort_along_yard(
    yard: Yard, chain: Chain, tenant: int, begin: int, end: int, direction: int
) -> int:
    """Put the steps that are taken out in `chain.picked`. Returns how many."""
    picked = chain.picked
    count = 0
    for step in range(begin, end):
        if is_taken(yard, chain, step, tenant, begin, end):
            index = count
            position = chain.steps[step].position
            while index and direction * (chain.steps[picked[index - 1]].position - position) > 0:
                picked[index] = picked[index - 1]
                index -= 1
            picked[index] = step
            count += 1
    return count


@inline
def resweep_tenant(yard: Yard, chain: Chain) -> bool:
    """Give one tenant a single sweep: as a block, or merged into the lifts that follow a gap."""
    tenant = randint(chain.rng, len(yard.tenants))
    direction = 2 * randint(chain.rng, 2) - 1
    window = chain.windows[tenant]
    count = sort_along_yard(yard, chain, tenant, window.first, window.last + 1, direction)
    gap = any_gap(yard, chain)
    merged = chance(chain.rng, 0.5)
    order = chain.current.order
    picked = chain.picked
    placed = target = 0
    for step in range(chain.state[0].steps + 1):
        at_end = step == chain.state[0].steps
        if not at_end and yard.lifts[order[step]].tenant == tenant:
            continue
        while step >= gap and placed < count:
            ahead = direction * (chain.steps[picked[placed]].position - chain.steps[step].position)
            if merged and not at_end and ahead >= 0:
                break
            chain.trial.order[target] = order[picked[placed]]
            placed += 1
            target += 1
        if not at_end:
            chain.trial.order[target] = order[step]
            target += 1
    return True
