"""Holds windows back until after a break, where that is cheaper than keeping them open through it.

Take a break from b to e. Holding back all tenants that would open from the moment t on gains about

    tenant weight × (W(b) − W(t)) × (e − b)  −  crane weight × (b − t),

where W(t) is the summed priority of the windows that are open at t. This only chooses what to try:
the plan is timed again, and the hold is released unless it pays, alone or with later ones.
"""

from railcrane.solvers.core.arrays import NONE
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.timeline import Timeline
from railcrane.solvers.core.tables.yard import Timing, Yard


@inline
def _open_weight(yard: Yard, timeline: Timeline, moment: int) -> int:
    weight = 0
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        window = timeline.windows[index]
        has_opened = window.last >= 0 and (tenant.started or window.opens < moment)
        if has_opened and moment < window.closes:
            weight += tenant.priority
    return weight


@inline
def _best_cut(yard: Yard, timeline: Timeline, begin: int, end: int) -> int:
    """The opening from which holding back may gain the most, or NONE."""
    waiting = _open_weight(yard, timeline, begin)
    cut = NONE
    if waiting == 0:
        return cut
    most = 0
    for index in range(len(yard.tenants)):
        window = timeline.windows[index]
        if yard.tenants[index].started or window.last < 0 or window.opens >= begin:
            continue
        spared = waiting - _open_weight(yard, timeline, window.opens)
        delay = begin - window.opens
        gain = yard.tenant_weight * spared * (end - begin) - yard.crane_weight * delay
        if gain > most:
            cut = window.opens
            most = gain
    return cut


@inline
def hold_over_break(yard: Yard, timing: Timing | None, timeline: Timeline, first: int) -> int:
    """Hold tenants over the next break where that may gain. Returns its number, or NONE.

    The windows must have been found. Breaks before number `first` have had their turn.
    """
    if timing is None:
        return NONE
    for number in range(first, len(timing.day.breaks)):
        end = timing.day.breaks[number, 1]
        cut = _best_cut(yard, timeline, timing.day.breaks[number, 0], end)
        if cut != NONE:
            for index in range(len(yard.tenants)):
                window = timeline.windows[index]
                if not yard.tenants[index].started and window.opens >= cut:
                    window.held = end
            return number
    return NONE


@inline
def keep_holds(timeline: Timeline) -> None:
    """Remember each window's hold, so that a rejected move can restore it."""
    for window in timeline.windows:
        window.kept_hold = window.held


@inline
def release_holds(timeline: Timeline) -> None:
    """Go back to those that were kept last."""
    for window in timeline.windows:
        window.held = window.kept_hold
