"""Times one crane's steps, and puts its waiting where that costs the tenants least."""

from railcrane.solvers.core.arrays import UNLIMITED, Records, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.timeline import Timeline
from railcrane.solvers.core.tables.travel import route_of, travel_between
from railcrane.solvers.core.tables.yard import Plan, Yard, ready_at


@inline
def walk(yard: Yard, plan: Plan, timeline: Timeline, count: int) -> None:
    """Time the steps as if the crane never waited, and find each tenant's first and last."""
    for window in timeline.windows:
        window.first = count
        window.last = -1
    clock = 0
    position = yard.origin
    for index in range(count):
        lift = plan.order[index]
        route = route_of(yard, lift, plan.place_of[unsigned(lift)])
        step = timeline.steps[index]
        step.position = route.pickup
        step.start = clock + travel_between(yard.carrying, position, route.pickup)
        step.end = clock = step.start + route.duration
        step.setdown = position = route.setdown
        window = timeline.windows[unsigned(route.tenant)]
        window.first = min(window.first, index)
        window.last = index


@inline
def count_tenants(yard: Yard, plan: Plan, timeline: Timeline, count: int) -> int:
    """Record who is in the yard before each step. Returns the excess over the cap.

    The past may have left too many in the yard. That counts only once another has come. A window
    that opens by its truck's ready time is lengthened by any delay before its end.
    """
    present = open_weight = excess = 0
    has_opened = False
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        if timeline.windows[index].last >= 0:
            present += tenant.started and tenant.takes_room
            open_weight += tenant.priority * (tenant.started or yard.from_ready)
    for index in range(count):
        timeline.steps[index].present = present
        timeline.steps[index].open_weight = open_weight
        lift = plan.order[index]
        owner = route_of(yard, lift, plan.place_of[lift]).tenant
        tenant = yard.tenants[owner]
        window = timeline.windows[owner]
        if window.first == index and not tenant.started:
            present += 1
            open_weight += tenant.priority * (not yard.from_ready)
            has_opened = True
        if has_opened:
            excess += max(present - yard.max_tenants, 0)
        if window.last == index:
            present -= tenant.takes_room
            open_weight -= tenant.priority
    timeline.steps[count].open_weight = 0
    return excess


@inline
def due_at(yard: Yard, plan: Plan, step: int) -> int:
    """The latest end of the lift at a step, by its own due time and its wagon's."""
    lift = plan.order[step]
    return min(yard.lifts[lift].due, yard.wagons[yard.places[plan.place_of[lift]].wagon].due)


@inline
def wait_when_forced(yard: Yard, plan: Plan, steps: Records, count: int) -> int:
    """Start every lift as early as it can be. Returns the total lateness."""
    wait = lateness = 0
    for index in range(count):
        step = steps[index]
        lift = plan.order[index]
        step.wait = wait = max(wait, ready_at(yard, lift, plan.place_of[lift]) - step.start)
        step.due = due_at(yard, plan, index)
        lateness += max(step.end + wait - step.due, 0)
    return lateness


@inline
def wait_where_cheapest(timeline: Timeline, count: int) -> None:
    """Move each tick of waiting to the earlier gap with the least open weight.

    A tick cannot move ahead of a lift that it would make late. The gaps open to it form a window
    that only slides forward, so a monotone queue holds the best one.
    """
    steps = timeline.steps
    queue = timeline.queue
    latest = UNLIMITED
    for index in range(count - 1, -1, -1):
        latest = min(latest, steps[index].due - steps[index].end)
        steps[index].latest_wait = max(latest, steps[index].wait)
    head = tail = placed = 0
    for index in range(count):
        while tail > head and steps[queue[tail - 1]].open_weight >= steps[index].open_weight:
            tail -= 1
        queue[tail] = index
        tail += 1
        needed = steps[index].wait
        steps[index].wait = 0
        while placed < needed:
            gap = steps[queue[head]]
            if gap.latest_wait > placed:
                gap.wait = placed = min(needed, gap.latest_wait)
            else:
                head += 1
    for index in range(1, count):
        steps[index].wait = max(steps[index].wait, steps[index - 1].wait)
