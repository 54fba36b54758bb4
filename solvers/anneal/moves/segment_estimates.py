"""Estimates a swap of two segments without replaying the plan.

Times inside a segment keep their differences, so only the windows that open or close in one
have to be looked up. Waiting and the room on wagons are left to the full score.
"""

from typing import NamedTuple

from railcrane.solvers.anneal.chain import Chain, Weights, overdue_at, position_at
from railcrane.solvers.core.arrays import NONE
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.tables.travel import travel
from railcrane.solvers.core.tables.yard import Yard


class Segment(NamedTuple):
    """The current plan's steps from `entry` to `exit`, either way round, and their new start."""

    entry: int
    exit: int
    start: int


@inline
def _start_after(chain: Chain, position: int, free: int, entry: int, exit_: int) -> Segment:
    return Segment(entry, exit_, free + travel(position, chain.steps[entry].position))


@inline
def length_of(chain: Chain, segment: Segment) -> int:
    """The ticks from a segment's first start to its last end, without waiting."""
    first = min(segment.entry, segment.exit)
    last = max(segment.entry, segment.exit)
    return chain.steps[last].end - chain.steps[first].start


@inline
def _new_start(chain: Chain, segment: Segment, step: int) -> int:
    if segment.exit >= segment.entry:
        return segment.start + chain.steps[step].start - chain.steps[segment.entry].start
    return segment.start + chain.steps[segment.entry].end - chain.steps[step].end


@inline
def first_of(yard: Yard, chain: Chain, tenant: int, source: int, target: int) -> int:
    """A tenant's first step on the way from one step to another, or NONE."""
    window = chain.windows[tenant]
    low = max(min(source, target), window.first)
    high = min(max(source, target), window.last)
    for offset in range(high - low + 1):
        step = low + offset if source <= target else high - offset
        if yard.lifts[chain.current.order[step]].tenant == tenant:
            return step
    return NONE


@inline
def _new_edge(
    yard: Yard, chain: Chain, tenant: int, outer: Segment, inner: Segment, closing: bool
) -> int:
    """When a window opens or closes: in the outer segment if it can, or else in the inner."""
    for segment in (outer, inner):
        source, target = (segment.exit, segment.entry) if closing else (segment.entry, segment.exit)
        step = first_of(yard, chain, tenant, source, target)
        if step != NONE:
            handling = chain.steps[step].end - chain.steps[step].start
            return _new_start(chain, segment, step) + closing * handling
    return NONE


@inline
def windows_added(yard: Yard, chain: Chain, first: Segment, second: Segment, delay: int) -> int:
    """The change in weighted tenant time. Every later step moves by `delay`."""
    begin = min(second.entry, second.exit)
    end = max(first.entry, first.exit) + 1
    added = 0
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        window = chain.windows[index]
        if window.last < 0:
            continue
        opens = delay * (window.first >= end)
        closes = delay * (window.last >= end)
        if begin <= window.first < end:
            opens = _new_edge(yard, chain, index, first, second, False)
            opens -= chain.steps[window.first].start
        if begin <= window.last < end:
            closes = _new_edge(yard, chain, index, second, first, True)
            closes -= chain.steps[window.last].end
        added += tenant.priority * (closes if tenant.started else closes - opens)
    return added


@inline
def lay_out(
    yard: Yard, chain: Chain, cuts: tuple[int, int, int], turned: tuple[bool, bool]
) -> tuple[Segment, Segment]:
    """The steps from `middle` to `end`, then those from `begin` to `middle`, at their new times."""
    begin, middle, end = cuts
    turn_later, turn_earlier = turned
    entry, exit_ = (end - 1, middle) if turn_later else (middle, end - 1)
    free = chain.steps[begin - 1].end if begin else 0
    first = _start_after(chain, position_at(yard, chain, begin - 1), free, entry, exit_)
    entry, exit_ = (middle - 1, begin) if turn_earlier else (begin, middle - 1)
    free = first.start + length_of(chain, first)
    return first, _start_after(chain, chain.steps[first.exit].position, free, entry, exit_)


@inline
def estimate_segments(
    yard: Yard, chain: Chain, weights: Weights, first: Segment, second: Segment
) -> float:
    """The change in energy. It is exact where the crane never waits and no lift is in the way."""
    end = max(first.entry, first.exit) + 1
    after = position_at(yard, chain, end)
    arrival = second.start + length_of(chain, second)
    arrival += travel(chain.steps[second.exit].position, after)
    delay = arrival - chain.steps[end - 1].end - travel(chain.steps[end - 1].position, after)
    change = (weights.crane + weights.lateness * chain.late_after[end]) * delay
    return change + weights.tenant * windows_added(yard, chain, first, second, delay)


@inline
def lateness_added(yard: Yard, chain: Chain, weights: Weights, segment: Segment) -> float:
    """The energy of making a segment's lifts late, or of starting them before they are ready."""
    late = early = 0
    for index in range(min(segment.entry, segment.exit), max(segment.entry, segment.exit) + 1):
        step = chain.steps[index]
        lift = chain.current.order[index]
        shift = _new_start(chain, segment, index) - step.start
        overdue = overdue_at(yard, chain, index)
        late += max(overdue + shift, 0) - max(overdue, 0)
        early = max(early, yard.lifts[lift].ready - step.start - shift)
    waiting = max(early - chain.steps[chain.state[0].steps - 1].wait, 0)
    return weights.lateness * late + weights.crane * waiting
