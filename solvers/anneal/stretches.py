"""Moves that rearrange stretches of the order and leave the wagons alone.

Each writes `chain.trial` and returns True, unless its estimate is above the allowance.
"""

from solvers.anneal.chain import Chain, Weights, position_at, rate_at
from solvers.core.compiling import helper
from solvers.core.dice import below, chance
from solvers.core.yard import Yard, distance

NEARBY = 5


@helper
def _any_gap(yard: Yard, chain: Chain) -> int:
    """A place to cut the order, often at the edge of a tenant's window."""
    if chance(chain.dice, 0.7):
        return below(chain.dice, len(yard.lifts) + 1)
    span = chain.spans[below(chain.dice, len(yard.tenants))]
    return span.first if chance(chain.dice, 0.5) else span.last + 1


@helper
def _another_gap(yard: Yard, chain: Chain, gap: int) -> int:
    if chance(chain.dice, 0.5):
        return _any_gap(yard, chain)
    return min(max(gap + below(chain.dice, 2 * NEARBY + 1) - NEARBY, 0), len(yard.lifts))


@helper
def _hop(yard: Yard, chain: Chain, source: int, target: int) -> int:
    return distance(position_at(yard, chain, source), position_at(yard, chain, target))


@helper
def _promising(
    yard: Yard, chain: Chain, weights: Weights, begin: int, end: int, travel: int, allowance: float
) -> bool:
    """Judge a change between two gaps by the travel that it adds.

    That is exact when no window opens or closes between them. Otherwise windows may shrink
    by enough to pay for it, so the travel is charged to the crane alone, and now and then waived.
    """
    if travel * rate_at(chain, weights, begin) <= allowance:
        return True
    for span in chain.spans:
        if begin <= span.first < end or begin <= span.last < end:
            return travel * weights.crane <= allowance or chance(chain.dice, 0.05)
    return False


@helper
def _copy_stretch(chain: Chain, target: int, begin: int, end: int, backward: bool) -> int:
    for offset in range(end - begin):
        source = end - 1 - offset if backward else begin + offset
        chain.trial.order[target + offset] = chain.current.order[source]
    return target + end - begin


@helper
def reverse_stretch(yard: Yard, chain: Chain, weights: Weights, allowance: float) -> bool:
    one = _any_gap(yard, chain)
    other = _another_gap(yard, chain, one)
    begin, end = min(one, other), max(one, other)
    if end - begin < 2:
        return False
    travel = _hop(yard, chain, begin - 1, end - 1) + _hop(yard, chain, begin, end)
    travel -= _hop(yard, chain, begin - 1, begin) + _hop(yard, chain, end - 1, end)
    if not _promising(yard, chain, weights, begin, end, travel, allowance):
        return False
    _copy_stretch(chain, begin, begin, end, True)
    return True


@helper
def exchange_stretches(yard: Yard, chain: Chain, weights: Weights, allowance: float) -> bool:
    """Swap two neighbouring stretches, perhaps reversing one. Often one is a single lift."""
    one = _any_gap(yard, chain)
    two = (
        min(one + 1, len(yard.lifts)) if chance(chain.dice, 0.4) else _another_gap(yard, chain, one)
    )
    three = _another_gap(yard, chain, one)
    begin, end = min(one, two, three), max(one, two, three)
    middle = one + two + three - begin - end
    if middle in (begin, end):
        return False
    flip = below(chain.dice, 4)
    left_in, left_out = (middle - 1, begin) if flip == 0 else (begin, middle - 1)
    right_in, right_out = (end - 1, middle) if flip == 1 else (middle, end - 1)
    travel = _hop(yard, chain, begin - 1, right_in) + _hop(yard, chain, right_out, left_in)
    travel += _hop(yard, chain, left_out, end) - _hop(yard, chain, begin - 1, begin)
    travel -= _hop(yard, chain, middle - 1, middle) + _hop(yard, chain, end - 1, end)
    if not _promising(yard, chain, weights, begin, end, travel, allowance):
        return False
    target = _copy_stretch(chain, begin, middle, end, flip == 1)
    _copy_stretch(chain, target, begin, middle, flip == 0)
    return True


@helper
def _sort_tenant(yard: Yard, chain: Chain, tenant: int, direction: int) -> int:
    """Put a tenant's steps in `timeline.queue`, in order along the yard. Returns how many."""
    queue, count = chain.timeline.queue, 0
    for step in range(chain.spans[tenant].first, chain.spans[tenant].last + 1):
        if yard.lifts[chain.current.order[step]].tenant == tenant:
            place, position = count, chain.steps[step].position
            while place and direction * (chain.steps[queue[place - 1]].position - position) > 0:
                queue[place] = queue[place - 1]
                place -= 1
            queue[place] = step
            count += 1
    return count


@helper
def resweep_tenant(yard: Yard, chain: Chain) -> bool:
    """Give one tenant a single sweep: as a block, or merged into the lifts that follow a gap."""
    tenant, direction = below(chain.dice, len(yard.tenants)), 2 * below(chain.dice, 2) - 1
    count, queue = _sort_tenant(yard, chain, tenant, direction), chain.timeline.queue
    gap, merged = _any_gap(yard, chain), chance(chain.dice, 0.5)
    order, placed, target = chain.current.order, 0, 0
    for step in range(len(order) + 1):
        at_end = step == len(order)
        if not at_end and yard.lifts[order[step]].tenant == tenant:
            continue
        while step >= gap and placed < count:
            ahead = direction * (chain.steps[queue[placed]].position - chain.steps[step].position)
            if merged and not at_end and ahead >= 0:
                break
            chain.trial.order[target] = order[queue[placed]]
            placed, target = placed + 1, target + 1
        if not at_end:
            chain.trial.order[target] = order[step]
            target += 1
    return True
