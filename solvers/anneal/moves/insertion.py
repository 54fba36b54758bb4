"""Estimates a relocation from its neighbours in the order alone, and finds a cheap gap.

The estimate is exact for one lift that stays inside its window, where the crane never waits.
Otherwise it errs on the low side, so that a good move is seldom missed.
"""

import numpy as np

from railcrane.solvers.anneal.chain import Chain, Weights, overdue_at, position_at, rate_at
from railcrane.solvers.anneal.moves.segment_estimates import first_of
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import Record
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import uniform
from railcrane.solvers.core.schedule.repair import must_be_clear
from railcrane.solvers.core.tables.travel import detour, route_of
from railcrane.solvers.core.tables.yard import NOWHERE, Yard, ready_at


@inline
def _detour(yard: Yard, chain: Chain, before: int, position: int, after: int) -> int:
    return detour(position_at(yard, chain, before), position, position_at(yard, chain, after))


@inline
def _insertion_cost(
    yard: Yard, chain: Chain, weights: Weights, relocation: Record, gap: int
) -> float:
    """The energy of making a lift in a gap, with any time that it adds to its own window."""
    lift = yard.lifts[relocation.lift]
    step = chain.step_of[relocation.lift]
    stays_put = step <= gap <= step + 1 and relocation.old_place != NOWHERE
    before, after = (step - 1, step + 1) if stays_put else (gap - 1, gap)
    position = yard.places[relocation.place].position
    ticks = lift.handling + _detour(yard, chain, before, position, after)
    tenant = yard.tenants[lift.tenant]
    window = chain.windows[lift.tenant]
    outside = 0
    if window.last < 0:
        outside = lift.handling
    elif gap <= window.first and not tenant.started:
        outside = ticks + chain.steps[window.first].start - chain.steps[gap].start
    elif gap > window.last:
        outside = ticks + chain.steps[gap - 1].end - chain.steps[window.last].end
    return ticks * rate_at(chain, weights, gap) + outside * weights.tenant * tenant.priority


@inline
def _first_gap_with_room(yard: Yard, chain: Chain, relocation: Record) -> int:
    place = yard.places[relocation.place]
    wagon = yard.wagons[place.wagon]
    in_the_way = must_be_clear(yard.lifts[relocation.lift], place)
    if not in_the_way:
        return 0
    gap = 0
    for unload in range(wagon.first_unload, wagon.first_unload + wagon.unload_count):
        if yard.places[chain.current.place_of[unload]].cells & in_the_way:
            gap = max(gap, chain.step_of[unload] + 1)
    return gap


@inline
def _gap_at(chain: Chain, time: int) -> int:
    """The first gap that the crane reaches no sooner than this, waiting included."""
    low = 0
    high = chain.state[0].steps
    while low < high:
        middle = (low + high) // 2
        if chain.steps[middle].start + chain.steps[middle].wait < time:
            low = middle + 1
        else:
            high = middle
    return low


@inline
def gaps_worth_trying(yard: Yard, chain: Chain, relocation: Record) -> tuple[int, int]:
    """The first and last gap: in or beside the tenant's window, with room, and in time."""
    lift = yard.lifts[relocation.lift]
    window = chain.windows[route_of(yard, relocation.lift, relocation.place).tenant]
    begin = 0
    end = chain.state[0].steps
    if window.last >= 0:
        begin = max(window.first - TUNING.window_margin, begin)
        end = min(window.last + 1 + TUNING.window_margin, end)
    begin = max(begin, min(_first_gap_with_room(yard, chain, relocation), end))
    if not yard.has_times:
        return begin, end
    earliest = _gap_at(chain, ready_at(yard, relocation.lift, relocation.place) - lift.handling)
    if yard.from_ready:
        begin = min(begin, earliest)
    due = min(lift.due, yard.wagons[yard.places[relocation.place].wagon].due)
    latest = end if yard.allow_late and uniform(chain.rng) < 0.5 else _gap_at(chain, due)
    end = min(max(end, earliest), latest)
    return max(min(max(begin, earliest), end - TUNING.window_margin), 0), end


@inline
def find_gap(yard: Yard, chain: Chain, weights: Weights, relocation: Record, noise: float) -> None:
    """Cheapest insertion, with noise."""
    begin, end = gaps_worth_trying(yard, chain, relocation)
    least = np.inf
    for gap in range(begin, end + 1):
        cost = _insertion_cost(yard, chain, weights, relocation, gap)
        if cost < least:
            cost += noise * uniform(chain.rng)
            if cost < least:
                least = cost
                relocation.gap = gap


@inline
def _freed(yard: Yard, chain: Chain, weights: Weights, step: int) -> float:
    """The energy saved without this step: its lateness, and what it adds to its window."""
    tenant = yard.lifts[chain.current.order[step]].tenant
    window = chain.windows[tenant]
    steps = chain.steps
    ticks = 0
    if window.first == window.last:
        return np.inf
    if step == window.first:
        ticks = steps[first_of(yard, chain, tenant, step + 1, window.last)].end - steps[step].start
    elif step == window.last:
        ticks = steps[step].end - steps[first_of(yard, chain, tenant, step - 1, window.first)].start
    late = max(overdue_at(yard, chain, step), 0)
    return weights.tenant * yard.tenants[tenant].priority * ticks + weights.lateness * late


@inline
def estimate_swap(yard: Yard, chain: Chain, weights: Weights, one: Record, other: Record) -> float:
    """Estimate the change of energy if two loads swap places.

    For loads that take over each other's steps, which leaves the crane's path as it is.
    """
    change = 0.0
    for relocation in (one, other):
        lift = yard.lifts[relocation.lift]
        step = chain.steps[relocation.gap]
        tenant = yard.tenants[lift.tenant]
        window = chain.windows[lift.tenant]
        sooner = 0 if tenant.started else chain.steps[window.first].start - step.start
        outside = max(sooner, step.end - chain.steps[window.last].end, 0)
        change += weights.tenant * tenant.priority * outside
        change -= _freed(yard, chain, weights, chain.step_of[relocation.lift])
    return change


@inline
def estimate_relocation(yard: Yard, chain: Chain, weights: Weights) -> float:
    """The change in energy if each listed lift goes to its gap and its place."""
    change = 0.0
    for number in range(chain.exchange.in_use[0]):
        relocation = chain.exchange.relocations[number]
        lift = yard.lifts[relocation.lift]
        step = chain.step_of[relocation.lift]
        if relocation.old_place == NOWHERE:
            change -= weights.foot * lift.soft_worth
        else:
            spared = _detour(yard, chain, step - 1, chain.steps[step].position, step + 1)
            change -= (lift.handling + spared) * rate_at(chain, weights, step)
            change -= _freed(yard, chain, weights, step)
        if relocation.place == NOWHERE:
            change += weights.foot * lift.soft_worth
        else:
            change += _insertion_cost(yard, chain, weights, relocation, relocation.gap)
    return change
