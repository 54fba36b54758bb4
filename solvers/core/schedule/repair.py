"""Puts each lift behind those that are in its way, by exchanging it with them."""

from railcrane.solvers.core.arrays import NONE, Record, Records, fill, row_of, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.timeline import Timeline
from railcrane.solvers.core.tables.limits import KG_PER_FAULT
from railcrane.solvers.core.tables.stowage import faults_for
from railcrane.solvers.core.tables.travel import route_of
from railcrane.solvers.core.tables.yard import FILLS, NOWHERE, Limits, Plan, Spacing, Timing, Yard

# Lifts can block each other in a circle, so the exchanges at one step need a limit.
MOST_EXCHANGES = 32


@inline
def reset_cargo(yard: Yard, cargo: Records) -> None:
    """Give each wagon the cargo that it has before the first lift."""
    for index in range(len(yard.wagons)):
        cargo[index].inbound = yard.wagons[index].inbound_cells
        cargo[index].weight = yard.wagons[index].inbound_weight
        cargo[index].loaded = 0
        cargo[index].awaited = 0


@inline
def must_be_clear(lift: Record, place: Record) -> int:
    """The cells that no inbound unit may hold when this lift is made."""
    return place.in_the_way if lift.effect == FILLS else place.above


@inline
def overload(yard: Yard, lift: Record, place: Record, cargo: Record) -> int:
    """How badly a lift fails to fit beside its wagon's cargo; 0 when it fits."""
    faults = int(cargo.inbound & must_be_clear(lift, place) != 0)
    if lift.effect == FILLS:
        excess = cargo.weight + lift.weight - yard.wagons[unsigned(place.wagon)].payload
        faults += (cargo.loaded & place.cells != 0) + faults_for(excess, KG_PER_FAULT)
    return faults


@inline
def update_cargo(lift: Record, place: Record, cargo: Record) -> None:
    """Apply one lift to its wagon's cargo."""
    if lift.effect == FILLS:
        cargo.loaded |= place.cells
        cargo.weight += lift.weight
    else:
        cargo.inbound &= ~place.cells
        cargo.weight -= lift.weight


@inline
def set_aside(yard: Yard, limits: Limits | None, plan: Plan, timeline: Timeline) -> int:
    """Move the loads left behind to the end of the order. Returns how many lifts remain."""
    if limits is None:
        return len(plan.order)
    count = 0
    for step in range(len(plan.order)):
        lift = plan.order[step]
        if plan.place_of[lift] == NOWHERE:
            continue
        plan.order[step] = plan.order[count]
        plan.order[count] = lift
        count += 1
        if yard.lifts[lift].effect == FILLS:
            place = yard.places[plan.place_of[lift]]
            timeline.cargo[place.wagon].awaited |= place.cells
    return count


@inline
def inbound_top_beside(yard: Yard, spacing: Spacing, lift: int, place: int, side: int) -> int:
    """Find the unload of a long top on the well to one side of a long load, or NONE."""
    wagon = yard.places[place].wagon
    if yard.lifts[lift].effect != FILLS or yard.lifts[lift].feet <= spacing.well_ft[wagon]:
        return NONE
    well = spacing.wells_beside[wagon, side]
    return NONE if well == NONE else spacing.inbound_top[well]


@inline
def top_in_the_way(yard: Yard, limits: Limits | None, cargo: Records, lift: int, place: int) -> int:
    """The unload of a long top that is still on the next well, and in this lift's way, or NONE."""
    if limits is None:
        return NONE
    for side in range(2 if len(limits.spacing.wells_beside) else 0):
        top = inbound_top_beside(yard, limits.spacing, lift, place, side)
        if top != NONE:
            there = yard.places[yard.options[yard.lifts[top].first_option]]
            if cargo[there.wagon].inbound & there.cells:
                return top
    return NONE


@inline
def _step_of(plan: Plan, lift: int, begin: int, end: int) -> int:
    if lift != NONE:
        for step in range(begin, end):
            if plan.order[step] == lift:
                return step
    return NONE


@inline
def _step_at_same_wagon(
    yard: Yard, plan: Plan, cargo: Records, index: int, begin: int, end: int
) -> int:
    lift = yard.lifts[unsigned(index)]
    place = yard.places[unsigned(plan.place_of[unsigned(index)])]
    aboard = cargo[unsigned(place.wagon)]
    unloads = aboard.inbound & must_be_clear(lift, place)
    if not unloads and lift.effect == FILLS:
        too_heavy = aboard.weight + lift.weight > yard.wagons[unsigned(place.wagon)].payload
        unloads = aboard.inbound * too_heavy
    loads = aboard.awaited & ~aboard.loaded & place.below * (lift.effect == FILLS)
    if unloads or loads:
        for step in range(begin, end):
            other = unsigned(plan.order[step])
            there = yard.places[unsigned(plan.place_of[other])]
            wanted = loads if yard.lifts[other].effect == FILLS else unloads
            if there.wagon == place.wagon and there.cells & wanted:
                return step
    return NONE


@inline
def _step_of_predecessor(
    timing: Timing | None, plan: Plan, timeline: Timeline, lift: int, begin: int, end: int
) -> int:
    if timing is None:
        return NONE
    for index in row_of(timing.links.predecessors, lift):
        other = timing.links.predecessors[index]
        if timeline.step_of[other] == NONE:
            step = _step_of(plan, other, begin, end)
            if step != NONE:
                return step
    return NONE


@inline
def step_in_the_way(
    yard: Yard, plan: Plan, timeline: Timeline, lift: int, begin: int, end: int
) -> int:
    """Find a step from `begin` to before `end` that has to come before a lift, or return NONE.

    The timeline has the cargo and the steps of the lifts that are made so far.
    """
    step = _step_of_predecessor(yard.timing, plan, timeline, lift, begin, end)
    if step == NONE:
        step = _step_at_same_wagon(yard, plan, timeline.cargo, lift, begin, end)
    if step == NONE:
        top = top_in_the_way(yard, yard.limits, timeline.cargo, lift, plan.place_of[unsigned(lift)])
        step = _step_of(plan, top, begin, end)
    return step


@inline
def _exchange(yard: Yard, plan: Plan, step: int, later: int) -> None:
    """Lifts at one position also exchange cranes, so that every crane's path stays as it was."""
    one = plan.order[step]
    other = plan.order[later]
    plan.order[step] = other
    plan.order[later] = one
    here = route_of(yard, one, plan.place_of[one])
    there = route_of(yard, other, plan.place_of[other])
    if yard.crane_count > 1 and here.pickup == there.pickup:
        plan.crane_of[one], plan.crane_of[other] = plan.crane_of[other], plan.crane_of[one]


@inline
def repair_order(
    yard: Yard, timing: Timing | None, plan: Plan, timeline: Timeline, count: int
) -> int:
    """Reorder a plan so that it keeps the rules, and return the faults that no order can mend."""
    if timing is not None:
        fill(timeline.step_of, NONE)
    faults = 0
    for step in range(count):
        exchanges = 0
        while True:
            lift = unsigned(plan.order[step])
            place = yard.places[unsigned(plan.place_of[lift])]
            cargo = timeline.cargo[unsigned(place.wagon)]
            later = step_in_the_way(yard, plan, timeline, plan.order[step], step + 1, count)
            if later == NONE or exchanges == MOST_EXCHANGES:
                break
            _exchange(yard, plan, step, later)
            exchanges += 1
        faults += overload(yard, yard.lifts[lift], place, cargo) + (later != NONE)
        update_cargo(yard.lifts[lift], place, cargo)
        if timing is not None:
            timeline.step_of[lift] = step
    return faults
