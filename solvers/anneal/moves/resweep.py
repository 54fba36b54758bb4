"""Takes out a tenant or a slice of time, and has all cranes sweep its lifts, a run each."""

from railcrane.solvers.anneal.chain import Chain
from railcrane.solvers.anneal.moves.segment_moves import any_gap, pick_cuts
from railcrane.solvers.anneal.moves.tenants import is_taken, sort_along_yard
from railcrane.solvers.core.arrays import NONE
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import chance, randint
from railcrane.solvers.core.tables.yard import Yard


@inline
def _write_runs(yard: Yard, chain: Chain, target: int, count: int) -> int:
    """Interleave the cranes' runs in the trial order, from `target` on. Returns where they end."""
    cranes = yard.crane_count
    leftward = randint(chain.rng, 1 << cranes) if chance(chain.rng, 0.4) else -randint(chain.rng, 2)
    skew = randint(chain.rng, 3 * cranes) - cranes
    for offset in range(count):
        begin = 0
        for crane in range(cranes):
            end = min(max(((crane + 1) * count + skew) // cranes, begin), count)
            end = count if crane == cranes - 1 else end
            if begin + offset < end:
                index = end - 1 - offset if (leftward >> crane) & 1 else begin + offset
                lift = chain.current.order[chain.picked[index]]
                chain.trial.order[target] = lift
                chain.trial.crane_of[lift] = crane
                target += 1
            begin = end
    return target


@inline
def resweep(yard: Yard, chain: Chain) -> bool:
    """Put a run of lifts in the order of a sweep. Returns whether there is a trial plan."""
    steps = chain.state[0].steps
    tenant = NONE
    begin, _, end = pick_cuts(yard, chain, True)
    gap = begin
    if chance(chain.rng, 0.6):
        tenant = randint(chain.rng, len(yard.tenants))
        begin = chain.windows[tenant].first
        end = chain.windows[tenant].last + 1
        gap = any_gap(yard, chain) if chance(chain.rng, 0.6) else (begin + end) // 2
    count = sort_along_yard(yard, chain, tenant, begin, end, 1)
    if not count:
        return False
    target = 0
    for step in range(steps + 1):
        if step == gap:
            target = _write_runs(yard, chain, target, count)
        if step < steps and not is_taken(yard, chain, step, tenant, begin, end):
            chain.trial.order[target] = chain.current.order[step]
            target += 1
    return True
