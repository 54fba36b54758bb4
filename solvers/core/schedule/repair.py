"""Puts each lift behind those that are in its way, by exchanging it with them."""

from railcrane.solvers.core.arrays import NONE, Record, Records, fill, row_of, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.timeline import Timeline
from railcrane.solvers.core.tables.limits import KG_PER_FAULT
from railcrane.solvers.core.tables.stowage import faults_for
from railcrane.solvers.core.tables.travel import route_of
from railcrane.solvers.core.tables.yard import FILLS, NOWHERE, Limits, Plan, Timing, Yard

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
    return place.cells | place.above | place.below if lift.effect == FILLS else place.above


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
def _lift_in_the_way(yard: Yard, plan: Plan, cargo: Record, step: int, count: int) -> int:
    """The next step at the same wagon that has to come before this one, or NONE."""
    lift = yard.lifts[plan.order[step]]
    place = yard.places[plan.place_of[plan.order[step]]]
    unloads = cargo.inbound & must_be_clear(lift, place)
    if not unloads and lift.effect == FILLS:
        too_heavy = cargo.weight + lift.weight > yard.wagons[place.wagon].payload
        unloads = cargo.inbound * too_heavy
    loads = cargo.awaited & ~cargo.loaded & place.below * (lift.effect == FILLS)
    if unloads or loads:
        for later in range(step + 1, count):
            other = unsigned(plan.order[later])
            there = yard.places[unsigned(plan.place_of[other])]
            wanted = loads if yard.lifts[other].effect == FILLS else unloads
            if there.wagon == place.wagon and there.cells & wanted:
                return later
    return NONE


@inline
def _predecessor_to_come(
    timing: Timing | None, plan: Plan, timeline: Timeline, step: int, count: int
) -> int:
    if timing is None:
        return NONE
    for index in row_of(timing.links.predecessors, plan.order[step]):
        other = timing.links.predecessors[index]
        if timeline.step_of[other] == NONE:
            for later in range(step + 1, count):
                if plan.order[later] == other:
                    return later
    return NONE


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
    """Returns the faults that no order can mend."""
    if timing is not None:
        fill(timeline.step_of, NONE)
    faults = 0
    for step in range(count):
        exchanges = 0
        while True:
            lift = unsigned(plan.order[step])
            place = yard.places[unsigned(plan.place_of[lift])]
            cargo = timeline.cargo[unsigned(place.wagon)]
            excess = overload(yard, yard.lifts[lift], place, cargo)
            later = _predecessor_to_come(timing, plan, timeline, step, count)
            if later == NOWHERE and (excess or place.below):
                later = _lift_in_the_way(yard, plan, cargo, step, count)
            if later == NONE or exchanges == MOST_EXCHANGES:
                break
            _exchange(yard, plan, step, later)
            exchanges += 1
        faults += excess + (later != NONE)
        update_cargo(yard.lifts[lift], place, cargo)
        if timing is not None:
            timeline.step_of[lift] = step
    return faults
