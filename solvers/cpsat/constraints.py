"""One function for each rule, then the redundant constraints, which only help the proof."""

from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.arrays import NONE
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.tables.yard import ANYWHERE, alike_loads
from railcrane.solvers.cpsat.variables import Variables


def clear_the_way(model: cp_model.CpModel, x: Variables) -> None:
    """Make a load wait for the unloads in its place, and a bottom unit for the one above."""
    yard = x.yard
    places = x.stowage.places
    for unload, load, at in x.stowage.in_the_way():
        model.add_implication(at, x.before[unload, load])
    for unload in yard.unloads.tolist():
        own = places[next(iter(x.at[unload]))]
        wagon = yard.wagons[own["wagon"]]
        for under in range(wagon.first_unload, wagon.first_unload + wagon.unload_count):
            if own["cells"] & places[next(iter(x.at[under]))]["above"]:
                model.add_bool_or([x.before[unload, under]])


def bottom_before_top(model: cp_model.CpModel, x: Variables) -> None:
    """Make a load on top wait for the loads under it."""
    places = x.stowage.places
    for wagon, choices in x.stowage.loads_on.items():
        for deck in {places[place]["deck"] for _, place, _ in choices if places[place]["below"]}:
            full = model.new_int_var(0, x.horizon, f"bottom_of_wagon_{wagon}_deck_{deck}_is_on")
            for load, place, at in choices:
                if places[place]["deck"] == deck:
                    on_top = places[place]["tier"] == 2
                    in_turn = x.start[load] >= full if on_top else x.end(load) <= full
                    model.add(in_turn).only_enforce_if(at)


def long_tops_in_turn(model: cp_model.CpModel, x: Variables) -> None:
    """Make a long top wait until one on the next well has come off."""
    if x.yard.limits is None:
        return
    spacing = x.yard.limits.spacing
    for wagon, wells in enumerate(spacing.wells_beside):
        tops = spacing.inbound_top[wells[wells != NONE]]
        for top in tops[tops != NONE].tolist():
            for load, at in x.stowage.long_tops_on(wagon):
                model.add(x.start[load] >= x.end(top)).only_enforce_if(at)


def payload_at_every_moment(model: cp_model.CpModel, x: Variables) -> None:
    """Forbid setting a load down on a wagon that it would overload."""
    x.stowage.keep_payloads(x.start, never=x.horizon + 1)


def ready_times(model: cp_model.CpModel, x: Variables) -> None:
    """Forbid a lift to start before it is ready, or before a crane can be there."""
    yard = x.yard
    for lift, ready in enumerate(yard.lifts.ready.tolist()):
        model.add(x.start[lift] >= ready).only_enforce_if(x.if_made(lift))
        for place, at in x.at[lift].items():
            row = x.stowage.places[place]
            if yard.origin != ANYWHERE:
                travel = abs(int(row["position"]) - yard.origin)
                model.add(x.start[lift] >= travel).only_enforce_if(at)
            if (arrives := int(yard.wagons.arrives[row["wagon"]])) > ready:
                model.add(x.start[lift] >= arrives).only_enforce_if(at)
            if yard.timing is None:
                continue
            pickup, setdown = x.stops(lift, place)
            rail = yard.timing.rail
            earliest = np.maximum(rail.earliest[:, pickup], rail.clear[:, setdown])
            for crane, time in enumerate(earliest.tolist()):
                if time > ready:
                    there = [at, *x.by_crane[lift][crane : crane + 1]]
                    model.add(x.start[lift] >= min(time, x.horizon + 1)).only_enforce_if(there)


def breaks_and_order(model: cp_model.CpModel, x: Variables) -> None:
    """Keep the lifts out of the breaks, and after those that they are linked to."""
    timing = x.yard.timing
    if timing is None:
        return
    model.add(x.makespan >= timing.day.busy)
    for lift in x.lifts:
        for number, (begin, end) in enumerate(timing.day.breaks.tolist()):
            early = model.new_bool_var(f"{lift}_before_break_{number}")
            model.add(x.end(lift) <= begin).only_enforce_if([early, *x.if_made(lift)])
            model.add(x.start[lift] >= end).only_enforce_if([~early, *x.if_made(lift)])
        links = timing.links.predecessors
        for other in links[links[lift] : links[lift + 1]].tolist():
            model.add(x.start[lift] >= x.end(other)).only_enforce_if(x.if_made(lift, other))


def windows(model: cp_model.CpModel, x: Variables) -> None:
    """Make each tenant's window hold all its lifts."""
    for tenant, members in enumerate(x.members):
        opens = x.opens[tenant]
        closes = x.closes[tenant]
        model.add(opens == 0 if x.yard.tenants.started[tenant] else opens <= closes)
        for lift, conditions, since in members:
            model.add(opens <= x.start[lift]).only_enforce_if(conditions)
            model.add(closes >= x.end(lift)).only_enforce_if(conditions)
            if x.yard.from_ready:
                model.add(x.since[tenant] <= since).only_enforce_if(conditions)
        if x.yard.from_ready:
            model.add(x.since[tenant] <= opens)
        model.add(x.makespan >= closes)


def cap_on_tenants(model: cp_model.CpModel, x: Variables) -> None:
    """Let at most `max_tenants` windows overlap."""
    yard = x.yard
    lingering = [] if yard.timing is None else yard.timing.day.lingering.tolist()
    if yard.max_tenants >= len(x.opens) + len(lingering):
        return
    visits = [model.new_fixed_size_interval_var(0, leaves, "last_lift") for leaves in lingering]
    for tenant, (opens, closes) in enumerate(zip(x.opens, x.closes, strict=True)):
        if not yard.tenants.takes_room[tenant]:
            continue
        leaves = model.new_int_var(0, x.horizon, f"tenant_{tenant}_leaves")
        length = model.new_int_var(0, x.horizon, f"tenant_{tenant}_stays")
        model.add_max_equality(leaves, [closes, 0])
        visits.append(model.new_interval_var(opens, length, leaves, f"tenant_{tenant}_visit"))
    demands = [1] * len(visits)
    # The past may have left too many in the yard. The excess is barred from the next opening on.
    present = int(yard.tenants.started @ yard.tenants.takes_room) + len(lingering)
    if excess := max(present - yard.max_tenants, 0):
        since = model.new_int_var(0, x.horizon, "next_opening")
        for tenant in np.flatnonzero(yard.tenants.started == 0).tolist():
            for lift, conditions, _ in x.members[tenant]:
                model.add(since <= x.start[lift]).only_enforce_if(conditions)
        visits.append(model.new_fixed_size_interval_var(since, x.horizon + 1, "excess"))
        demands.append(excess)
    model.add_cumulative(visits, demands, yard.max_tenants + excess)


def one_lift_at_a_time(model: cp_model.CpModel, x: Variables) -> None:
    """Let no more lifts overlap than there are cranes. It is implied, but propagates better."""
    if x.twin:
        return
    intervals = [
        model.new_optional_fixed_size_interval_var(
            x.start[lift], x.handling[lift], x.made[lift], f"lift_{lift}"
        )
        for lift in x.lifts
    ]
    model.add_cumulative(intervals, [1] * len(intervals), x.yard.crane_count)


def windows_cover_own_work(model: cp_model.CpModel, x: Variables) -> None:
    """Make a lone crane's window hold its lifts and the travel between its outermost wagons."""
    work = Workload(x.yard)
    model.add(x.makespan >= work.least_makespan())
    for tenant, members in enumerate(x.members):
        lifts = [member.lift for member in members]
        length = x.closes[tenant] - x.since[tenant] - int(x.yard.tenants.since[tenant])
        model.add(length >= work.least_window(tenant))
        is_plain = x.yard.crane_count == 1 and x.yard.carrying is None and not x.twin
        if not is_plain or np.any(x.yard.lifts.optional[lifts]):
            continue
        leftmost = model.new_int_var(0, max(x.rail), f"tenant_{tenant}_leftmost")
        rightmost = model.new_int_var(0, max(x.rail), f"tenant_{tenant}_rightmost")
        model.add_min_equality(leftmost, [x.position[lift] for lift in lifts])
        model.add_max_equality(rightmost, [x.position[lift] for lift in lifts])
        model.add(length >= sum(x.handling[lift] for lift in lifts) + rightmost - leftmost)


def alike_loads_in_order(model: cp_model.CpModel, x: Variables) -> None:
    """Break symmetry: loads that can change places are made in the order of their numbers."""
    for loads in alike_loads(x.yard):
        for one, other in pairwise(loads):
            model.add_implication(x.made[other], x.made[one])
            model.add(x.start[one] <= x.start[other]).only_enforce_if(x.if_made(other))
            model.add_bool_or([~x.before[other, one], ~x.made[other]])


RULES = (
    clear_the_way,
    bottom_before_top,
    long_tops_in_turn,
    payload_at_every_moment,
    ready_times,
    breaks_and_order,
    windows,
    cap_on_tenants,
)
REDUNDANT = (one_lift_at_a_time, windows_cover_own_work, alike_loads_in_order)
